//! A PyMOL script that holds its own coordinates.

use std::ops::RangeInclusive;

use super::coordinates::{Coordinates, Stretches};
use super::palette::Colour;
use super::scene::Scene;
use super::text::{GENERATOR, fill, python_string};
use super::traces::cartoon_kinds;
use crate::{Monitor, Result};

/// PyMOL's time for a line grows with the square of its length.
const RECORDS_PER_LINE: usize = 50;

/// The user's text appears only in Python strings, never in a comment, where PyMOL would run
/// whatever follows a semicolon. A line that starts with `/` is Python, and is not echoed.
pub(super) fn script(scene: &Scene, monitor: &Monitor) -> Result<String> {
    let mut members = String::new();
    for (index, (member, object)) in scene.overlay.members().iter().zip(&scene.objects).enumerate()
    {
        monitor.progress("writing", index, scene.objects.len())?;
        let coordinates = Coordinates::of(&scene.overlay.member_alone(index))?;
        let atoms = |residues: &[usize]| python_list(coordinates.stretches(0, member, residues));
        let lines: Vec<&str> = coordinates.text.split_inclusive('\n').collect();
        for piece in lines.chunks(RECORDS_PER_LINE) {
            members += &format!("/sequoia_text.append({})\n", python_string(&piece.concat()));
        }
        let quoted = |colour: Colour| format!("\"0x{:06x}\"", colour.0);
        let paints = (object.paints.iter())
            .map(|(colour, residues)| format!("({}, {})", quoted(*colour), atoms(residues)));
        // PyMOL finds no helices or strands in a trace of C-alphas, such as a search's hits are.
        let kinds = cartoon_kinds(member);
        let secondary = b"HE"
            .map(|kind| atoms(&Vec::from_iter((0..kinds.len()).filter(|&at| kinds[at] == kind))));
        members += &format!(
            "/sequoia_member(\"{}\", {}, [{}], {}, {}, [{}], \"{}\", {})\n",
            object.name,
            quoted(object.pale),
            paints.collect::<Vec<_>>().join(", "),
            python_list(coordinates.compared(0, member)),
            atoms(&object.core),
            secondary.join(", "),
            coordinates.extension,
            u8::from(object.is_shown),
        );
    }
    let summary = python_string(&scene.summary.join("\n"));
    let values = [("generator", GENERATOR), ("members", &members), ("summary", &summary)];
    Ok(fill(include_str!("pymol.pml"), &values))
}

fn python_list(stretches: Stretches) -> String {
    let pairs = stretches.into_iter().map(RangeInclusive::into_inner);
    format!("{:?}", pairs.collect::<Vec<_>>())
}
