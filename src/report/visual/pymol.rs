//! A PyMOL script that holds its own coordinates.

use std::ops::RangeInclusive;

use super::coordinates::{Coordinates, PALE, Stretches};
use super::headline::Headline;
use super::palette::member_colour;
use super::text::{GENERATOR, fill, plain_word, python_string};
use crate::{Monitor, Result, Structure};

/// PyMOL's time for a line grows with the square of its length.
const RECORDS_PER_LINE: usize = 50;

/// The user's text appears only in Python strings, never in a comment, where PyMOL would run
/// whatever follows a semicolon. A line that starts with `/` is Python, and is not echoed.
pub(super) fn script(
    overlay: &Structure,
    equivalent: &[f64],
    headline: &Headline,
    monitor: &Monitor,
) -> Result<String> {
    let mut members = String::new();
    let rows = overlay.alignment().rows();
    for (index, (member, row)) in overlay.members().iter().zip(rows).enumerate() {
        monitor.progress("writing", index, overlay.len())?;
        let coordinates = Coordinates::of(&overlay.member_alone(index))?;
        let [compared, core] =
            coordinates.compared_and_core(0, member, row, equivalent).map(python_list);
        let lines: Vec<&str> = coordinates.text.split_inclusive('\n').collect();
        for piece in lines.chunks(RECORDS_PER_LINE) {
            members += &format!("/sequoia_text.append({})\n", python_string(&piece.concat()));
        }
        let name = plain_word(row.name(), "member");
        let colour = member_colour(index);
        members += &format!(
            "/sequoia_member(\"{name}\", \"0x{:06x}\", \"0x{:06x}\", {compared}, {core}, \"{}\")\n",
            colour.0,
            colour.tint(PALE).0,
            coordinates.extension,
        );
    }
    let summary = python_string(&headline.lines().join("\n"));
    let values = [("generator", GENERATOR), ("members", &members), ("summary", &summary)];
    Ok(fill(include_str!("pymol.pml"), &values))
}

fn python_list(stretches: Stretches) -> String {
    let pairs = stretches.into_iter().map(RangeInclusive::into_inner);
    format!("{:?}", pairs.collect::<Vec<_>>())
}
