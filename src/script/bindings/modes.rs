//! OVERLAY FLEXIBLE and OVERLAY PERMUTED, what their fits add, and a mode chosen by its name.

use rhai::Dynamic;

use super::examples::{after_structures, with_structures};
use super::structure_types::insertion;
use crate::Error;
use crate::report::body_ranges;
use crate::script::api::{Api, array};
use crate::script::call::Call;
use crate::script::failure::Outcome;
use crate::script::syntax::{Command, Role};
use crate::superpose::{self, Fit, Mode, RigidBody};

/// A mode on STRUCT1 and STRUCT2.
pub(super) fn on_registers(call: &Call, mode: Mode) -> Outcome<Fit> {
    Ok(call.session.command(|workspace, monitor| workspace.overlay_by(mode, monitor))?)
}

/// A mode on the two structures that start at argument `first`.
pub(super) fn on_values(call: &Call, mode: Mode, first: usize) -> Outcome<Fit> {
    let (fixed, mobile) = (call.structure(first)?, call.structure(first + 1)?);
    let criteria = call.criteria();
    let search = |monitor: &_| superpose::overlay_by(mode, &fixed, &mobile, &criteria, monitor);
    Ok(call.session.watched(search).inspect(superpose::warn_if_unmeasured)?)
}

fn overlay_flexible(call: &Call) -> Outcome<Fit> {
    match call.optional(0, Call::word)?.map(|word| word.to_ascii_lowercase()).as_deref() {
        None | Some("whole") => on_registers(call, Mode::Flexible),
        Some("bent") => {
            Ok(call.session.command(|workspace, monitor| workspace.overlay_bent(monitor))?)
        }
        Some(word) => {
            Err(Error::new(format!("OVERLAY FLEXIBLE takes WHOLE or BENT, not '{word}'")).into())
        }
    }
}

fn register_commands(api: &mut Api) {
    api.command(Command {
        name: "OVERLAY FLEXIBLE",
        usage: "[WHOLE|BENT]",
        roles: &[Role::Word],
        help: "As OVERLAY AUTO, but STRUCT2 may bend at hinges, into as few rigid bodies as the gain \
               justifies. Fills ALIGN and OVERLAY. There STRUCT2 is whole and lies as its largest \
               body does, or with BENT each body lies on its partner.",
        example: with_structures!("overlay flexible bent\nwrite overlay bent.pdb"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Finds the rigid bodies of STRUCT2 on STRUCT1, and leaves OVERLAY \"whole\" or \"bent\"; or \
         those of two values, without touching the registers.",
        "let fit = overlay_flexible(structure(\"trypsin.pdb\"), structure(\"elastase.pdb\"));\n\
         for body in fit.bodies { print(body); }",
    )
    .function("overlay_flexible(shape?: String) -> Fit", overlay_flexible)
    .function("overlay_flexible(fixed: Structure, mobile: Structure) -> Fit", |call| {
        on_values(call, Mode::Flexible, 0)
    });
    api.command(Command {
        name: "OVERLAY PERMUTED",
        help: "As OVERLAY AUTO, but STRUCT2 may start anywhere and wrap round, if that gains more \
               than luck would. Fills ALIGN and OVERLAY, where its row then starts at the cut.",
        example: with_structures!("overlay permuted\nprint align"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Seeks a circular permutation of STRUCT2 on STRUCT1, or of two values without touching the \
         registers.",
        r#"print(overlay_permuted(structure("trypsin.pdb"), structure("elastase.pdb")).cut == ());"#,
    )
    .function("overlay_permuted() -> Fit", |call| on_registers(call, Mode::Permuted))
    .function("overlay_permuted(fixed: Structure, mobile: Structure) -> Fit", |call| {
        on_values(call, Mode::Permuted, 0)
    });
    api.topic(
        "Runs the OVERLAY command whose second word is `mode`, on the registers or on two values.",
        &after_structures("for mode in overlay_modes() { print(overlay_by(mode).tm_score); }"),
    )
    .function("overlay_by(mode: String) -> Fit", |call| on_registers(call, call.text(0)?.parse()?))
    .function("overlay_by(mode: String, fixed: Structure, mobile: Structure) -> Fit", |call| {
        on_values(call, call.text(0)?.parse()?, 1)
    });
    api.topic(
        "The modes of `overlay_by`, `all_vs_all` and `one_vs_all`.",
        "print(overlay_modes());",
    )
    .function("overlay_modes() -> Array", |_| {
        Ok(array(Mode::ALL.iter().map(|mode| mode.name().to_owned())))
    });
}

/// A rigid body with its residues' numbers, which only its fit knows.
#[derive(Clone)]
struct NumberedBody {
    body: RigidBody,
    ranges: [String; 2],
}

fn register_results(api: &mut Api) {
    api.extend::<Fit>()
        .property(
            "bodies: Array",
            "The rigid bodies, the largest first; one unless the fit is flexible.",
            |fit| {
                array(
                    fit.bodies()
                        .into_iter()
                        .map(|body| NumberedBody { ranges: body_ranges(fit, &body), body }),
                )
            },
        )
        .property("hinges: Array", "The first Pair after each hinge.", |fit| array(fit.hinges()))
        .property(
            "bent: Structure",
            "As `overlay`, with each body moved by its own transform.",
            Fit::bent,
        )
        .property(
            "rigid_tm_score: float",
            "OVERLAY AUTO's `tm_score` beside a flexible or permuted one; otherwise `tm_score`.",
            Fit::rigid_tm_score,
        )
        .property(
            "cut: int",
            "The number of the residue at which a permuted second structure starts, or `()`.",
            |fit| fit.cut().map_or(Dynamic::UNIT, |cut| i64::from(cut.number().number).into()),
        )
        .property("cut_insertion: String", "Its insertion code, or empty.", |fit| {
            fit.cut().map(|cut| insertion(cut.number())).unwrap_or_default()
        });
    api.kind::<NumberedBody>(
        "Body",
        "A part of the second structure that moves as one.",
        |own, _| {
            let ([first, second], RigidBody { rmsd, angle, .. }) = (&own.ranges, &own.body);
            format!("{first} with {second}: RMSD {rmsd:.3} A, turned {angle:.1} degrees")
        },
    )
    .property("residues: Array", "Its paired residues, in the second structure.", |own| {
        array(own.body.residues.clone())
    })
    .property("selection1: String", "Its segments in the first structure.", |own| {
        own.ranges[0].clone()
    })
    .property("selection2: String", "Its segments in the second.", |own| own.ranges[1].clone())
    .property("transform: Transform", "What moves it onto the first structure.", |own| {
        own.body.transform
    })
    .property("rmsd: float", "The RMSD over its pairs, so moved.", |own| own.body.rmsd)
    .property("angle: float", "How far it turns against the first body, in degrees.", |own| {
        own.body.angle
    });
}

pub(super) fn register(api: &mut Api) {
    register_commands(api);
    register_results(api);
}
