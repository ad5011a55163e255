//! `Structure`, `Residue` and `Transform`.

use std::any::TypeId;

use rhai::{Array, Dynamic, Module};

use super::indices::index;
use crate::model::squared_distance;
use crate::report::Describe;
use crate::script::api::{Api, array};
use crate::script::call::{Call, number_of};
use crate::script::failure::Outcome;
use crate::workspace::{LARGEST_SETTING, Setting};
use crate::{
    Error, Point, Residue, ResidueNumber, Result, Sequence, Structure, Transform, formats,
};

fn point_of(value: &Dynamic) -> Option<Point> {
    let coordinate = |item: &Dynamic| {
        number_of(item).and_then(Setting::real).filter(|x| x.abs() <= LARGEST_SETTING)
    };
    let numbers: Option<Vec<f64>> = value.as_array_ref().ok()?.iter().map(coordinate).collect();
    numbers?.try_into().ok()
}

fn point(call: &Call, argument: usize) -> Result<Point> {
    point_of(call.value(argument))
        .ok_or_else(|| call.refuse(argument, "an array of three numbers, each within 1e9"))
}

pub(super) fn insertion(number: ResidueNumber) -> String {
    number.insertion.map(String::from).unwrap_or_default()
}

fn register_structure(api: &mut Api) {
    api.kind::<Structure>(
        "Structure",
        "One molecule or complex, or several superposed and aligned. `s[i]` gives one member, and `for` visits each.",
        |structure, _| structure.describe(),
    )
    .property("len: int", "The number of members.", |structure| structure.len() as i64)
    .property("name: String", "The first member's name.", |structure| {
        structure.alignment().rows().first().map_or("", Sequence::name).to_owned()
    })
    .property("sequence: String", "The first member's letters.", |structure| {
        structure
            .members()
            .iter()
            .take(1)
            .flat_map(|member| member.residues())
            .map(Residue::letter)
            .collect::<String>()
    })
    .property("chains: Array", "The protein chains in the first member's model or, with none, its nucleic chains.", |structure| {
        array(structure.chains())
    })
    .list("residues: Array", "The first member's residues.", |structure| structure.members().first().map_or(0, |member| member.residues().len()), |structure, index| structure.members()[0].residue_with_atoms(index))
    .property("alignment: Alignment", "One row for each member.", |structure| {
        structure.alignment().clone()
    });
    api.comparable::<Structure>(PartialEq::eq);
    let mut members = Module::new();
    members.set_iter(TypeId::of::<Structure>(), |value| {
        let structure: Structure = value.cast();
        Box::new(
            (0..structure.len()).map(move |index| Dynamic::from(structure.member_alone(index))),
        )
    });
    api.engine.register_global_module(members.into());
    api.engine.register_indexer_get(
        |structure: &mut Structure, position: i64| -> Outcome<Structure> {
            Ok(structure.member_alone(index(position, structure.len(), "member")?))
        },
    );

    api.kind::<Residue>("Residue", "One amino acid or nucleotide of a structure.", |residue, _| {
        format!("{} {}{}", residue.name(), residue.chain(), residue.number())
    })
    .property("chain: String", "The author's chain name.", |residue| residue.chain().to_owned())
    .property("number: int", "The author's number.", |residue| i64::from(residue.number().number))
    .property("insertion: String", "The insertion code, or empty.", |residue| {
        insertion(residue.number())
    })
    .property("name: String", "The name in the file, such as MSE.", |residue| {
        residue.name().to_owned()
    })
    .property("letter: String", "The one-letter code.", |residue| residue.letter().to_string())
    .property(
        "position: Array",
        "The x, y and z of the C-alpha, or of a nucleotide's C3'.",
        |residue| array(residue.position()),
    );
    api.comparable::<Residue>(PartialEq::eq);

    api.topic(
        "Reads a structure: by default its first protein chain or, with no protein, its first nucleic chain.",
        r#"print(structure("trypsin.pdb", "A:16-120"));"#,
    )
    .function("structure(file: String, selection?: String) -> Structure", |call| {
        Ok(formats::read_structure(call.input_path(0)?, call.optional(1, Call::word)?.as_deref())?)
    });
    api.topic(
        "Chooses the residues of a structure that are compared: those that hold a selected atom.",
        r#"struct1 = structure("trypsin.pdb").select("A:16-120");"#,
    )
    .function("select(structure: Structure, selection: String) -> Structure", |call| {
        Ok(call.structure(0)?.select(&call.word(1)?)?)
    });
    api.topic(
        "Moves every atom of a structure, or one point.",
        "let turn = transform([0, 0, 1], 90, [5, 0, 0]);\nwrite(structure(\"trypsin.pdb\").transformed(turn), \"turned.pdb\");",
    )
    .function("transformed(structure: Structure, motion: Transform) -> Structure", |call| {
        let motion: Transform = call.cast(1, "a transform")?;
        if call.value(0).is_array() {
            return Ok(Dynamic::from(array(motion.apply(point(call, 0)?))));
        }
        Ok(Dynamic::from(call.structure(0)?.transformed(&motion)))
    });
}

fn register_transform(api: &mut Api) {
    api.kind::<Transform>(
        "Transform",
        "A rotation and then a translation. `a * b` moves by `b` first and then by `a`.",
        |transform, _| transform.describe(),
    )
    .property("rotation: Array", "The matrix, as three rows.", |transform| -> Array {
        array(transform.rotation().map(array))
    })
    .property("translation: Array", "The shift, in ångströms.", |transform| {
        array(transform.translation())
    })
    .property("angle: float", "The angle of the rotation, in degrees.", Transform::angle)
    .property("axis: Array", "The unit axis of the rotation.", |transform| array(transform.axis()));
    api.comparable::<Transform>(PartialEq::eq);
    api.engine.register_fn("*", |second: Transform, first: Transform| second * first);

    let example =
        "let turn = transform([0, 0, 1], 90, [5, 0, 0]);\nprint((turn * turn.inverse()).angle);";
    api.topic("Makes a turn about an axis through the origin, followed by a shift.", example)
        .function("transform(axis: Array, degrees: float, shift: Array) -> Transform", |call| {
            let axis = point(call, 0)?;
            if axis == [0.0; 3] && call.real(1)? != 0.0 {
                return Err(Error::new("a turn needs an axis, and [0, 0, 0] is none").into());
            }
            Ok(Transform::from_axis_angle(axis, call.real(1)? % 360.0, point(call, 2)?))
        });
    api.topic("The motion that undoes this one.", example)
        .function("inverse(motion: Transform) -> Transform", |call| {
            Ok(call.cast::<Transform>(0, "a transform")?.inverse())
        });
}

fn distance(call: &Call) -> Outcome<f64> {
    let position = |argument: usize| -> Outcome<Point> {
        let position = call.session.property(call.value(argument), "position")?;
        let position = position.unwrap_or_else(|| call.value(argument).flatten_clone());
        let refusal = || call.refuse(argument, "three numbers, or something with a position");
        Ok(point_of(&position).ok_or_else(refusal)?)
    };
    Ok(squared_distance(position(0)?, position(1)?).sqrt())
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "The distance between two points, each an array of x, y and z, or a residue or anything \
         else with a `position`.",
        "let s = structure(\"trypsin.pdb\");\nprint(distance(s.residues[0], s.residues[1].position));",
    )
    .function("distance(p, q) -> float", distance);
    register_structure(api);
    register_transform(api);
}
