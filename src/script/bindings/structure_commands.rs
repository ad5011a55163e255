//! The commands over structures.

use super::atom_fits::superpose_values;
use super::examples::{after_structures, with_structures};
use super::modes::on_values;
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::failure::Outcome;
use crate::script::syntax::Command;
use crate::superpose::{Fit, Mode};
use crate::workspace::Workspace;
use crate::{Monitor, Result};

pub(super) fn register(api: &mut Api) {
    let fitting = |command: fn(&mut Workspace, &Monitor) -> Result<Fit>| {
        move |call: &Call| -> Outcome<Fit> { Ok(call.session.command(command)?) }
    };
    api.topic(
        "Measures the present superposition and ALIGN, and changes nothing.",
        &after_structures("auto_overlay();\nprint(fit().tm_score);"),
    )
    .function("fit() -> Fit", fitting(|workspace, _| workspace.fit()));
    api.command(Command {
        name: "SUPERPOSE",
        help: "Fits STRUCT2 on STRUCT1 by least squares over the upper-case pairs of ALIGN, and \
               fills OVERLAY. Runs ALIGN first if ALIGN does not hold these structures.",
        example: with_structures!("superpose\nwrite overlay both.pdb"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Fits STRUCT2 on STRUCT1, or one value on another without touching the registers. The option \
         `on` is a selection of the fixed structure's atoms, in place of the C-alphas. `pair_by` is \
         \"sequence\", \"number\", \"structure\" or an Alignment. `reject` drops atoms that are more \
         than that many times the RMSD apart, in up to five cycles.",
        r#"print(superpose(structure("trypsin.pdb"), structure("elastase.pdb"), #{ on: "backbone", reject: 2.0 }));"#,
    )
    .function("superpose() -> Fit", fitting(Workspace::superpose))
    .function("superpose(fixed: Structure, mobile: Structure, options?: Map) -> Fit", superpose_values);
    api.command(Command {
        name: "EQUIVALENCE",
        help: "Puts the structurally equivalent pairs of ALIGN in upper case and all else in lower \
               case. DCUTOFF, ACUTOFF, USEANGLE and RUNLENGTH apply.",
        example: with_structures!("overlay auto\nset dcutoff 2\nequivalence"),
        ..Command::PLAIN
    })
    .function("equivalence() -> Fit", fitting(|workspace, _| workspace.equivalence()));
    api.command(Command {
        name: "OVERLAY",
        help: "Superposes STRUCT2 on STRUCT1 from the pairs in ALIGN, refits until the \
               equivalences settle, and aligns by structure. Fills OVERLAY and ALIGN.",
        example: with_structures!("set dcutoff 8\noverlay\nset dcutoff 4\noverlay"),
        ..Command::PLAIN
    })
    .function("overlay() -> Fit", fitting(Workspace::overlay));
    api.command(Command {
        name: "OVERLAY AUTO",
        help: "Finds the best superposition of STRUCT2 on STRUCT1, with no starting alignment and \
               nothing to tune. Fills OVERLAY and ALIGN.",
        example: with_structures!("overlay auto\nprint align"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Finds the best superposition of STRUCT2 on STRUCT1, or of two values without touching the \
         registers.",
        r#"print(auto_overlay(structure("trypsin.pdb"), structure("elastase.pdb")));"#,
    )
    .function("auto_overlay() -> Fit", fitting(Workspace::auto_overlay))
    .function("auto_overlay(fixed: Structure, mobile: Structure) -> Fit", |call| {
        on_values(call, Mode::Auto, 0)
    });
    api.command(Command {
        name: "STABULATE",
        help: "Reports the mean and deviation of SALIGN's score table. SALIGN makes its own, so \
               this is never needed first.",
        example: with_structures!("superpose\nstabulate"),
        ..Command::PLAIN
    })
    .function("stabulate() -> Table", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.stabulate(monitor))?)
    });
    api.command(Command {
        name: "SALIGN",
        help: "Aligns STRUCT1 with STRUCT2 into ALIGN by where their residues lie, as last \
               superposed.",
        example: with_structures!("superpose\nset dcutoff 10\nsalign"),
        ..Command::PLAIN
    })
    .function("salign() -> Aligned", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.salign(monitor))?)
    });
}
