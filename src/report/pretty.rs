//! What PRINT shows of an alignment: blocks under a ruler, and the table of identities.

use std::fmt::Write;

use super::Figure;
use super::residue_class::ResidueClass;
use crate::model::polymer::alphabet::column_polymers;
use crate::model::{GAP, Polymer};
use crate::{Alignment, Error, Monitor, Result};

/// A wider table of identities would take gigabytes as text.
const MOST_ROWS_IN_TABLE: usize = 10_000;

/// The terminal's own palette, so that it suits light and dark themes alike.
fn colour_code(class: Option<ResidueClass>) -> &'static str {
    match class {
        Some(ResidueClass::Hydrophobic | ResidueClass::Thymine) => "34",
        Some(ResidueClass::Aromatic) => "36",
        Some(ResidueClass::Positive | ResidueClass::Guanine) => "31",
        Some(ResidueClass::Negative) => "35",
        Some(ResidueClass::Polar | ResidueClass::Adenine) => "32",
        Some(ResidueClass::Cysteine) => "91",
        Some(ResidueClass::Glycine | ResidueClass::Proline | ResidueClass::Cytosine) => "33",
        None => "39",
    }
}

/// Gaps and lower case are dim, so that the equivalent stretches stand out.
fn push_coloured(text: &mut String, letters: &[u8], polymers: &[Polymer]) {
    let mut in_force = None;
    for (&letter, &polymer) in letters.iter().zip(polymers) {
        let intensity = if letter.is_ascii_uppercase() { 0 } else { 2 };
        let colour = colour_code(ResidueClass::of(letter, polymer));
        if in_force.replace((intensity, colour)) != Some((intensity, colour)) {
            let _ = write!(text, "\x1b[0;{intensity};{colour}m");
        }
        text.push(letter.into());
    }
    text.push_str("\x1b[0m");
}

fn number_width(alignment: &Alignment) -> usize {
    alignment.len().to_string().len().max(3)
}

/// A star for each column where all rows, two or more, have the same residue.
fn stars(alignment: &Alignment) -> Vec<u8> {
    let mut marks = vec![b' '; alignment.width()];
    let [first, others @ ..] = alignment.rows() else {
        return marks;
    };
    for (column, letter) in first.bytes().iter().enumerate() {
        let agrees = |row: &crate::Sequence| {
            row.bytes().get(column).is_some_and(|other| other.eq_ignore_ascii_case(letter))
        };
        if *letter != GAP && !others.is_empty() && others.iter().all(agrees) {
            marks[column] = b'*';
        }
    }
    marks
}

/// The numbered titles with their weights, a line each.
pub(crate) fn titles(alignment: &Alignment) -> String {
    let digits = number_width(alignment);
    let mut text = String::new();
    for (row, number) in alignment.rows().iter().zip(1..) {
        let _ = writeln!(text, "{number:>digits$}) (w={}) {}", Figure(row.weight()), row.title());
    }
    text
}

pub(crate) fn pretty(alignment: &Alignment, block_width: usize, coloured: bool) -> String {
    if alignment.is_empty() {
        return "(no sequences)\n".to_owned();
    }
    let (digits, width) = (number_width(alignment), alignment.width());
    let margin = " ".repeat(digits + 2);
    let marks = stars(alignment);
    let polymers = coloured.then(|| column_polymers(alignment, 0..width));
    let mut residues_shown = vec![0; alignment.len()];
    let mut text = titles(alignment);
    for start in (0..width).step_by(block_width) {
        let end = width.min(start + block_width);
        // The ruler keeps its length in a short last block, unless blocks are absurdly wide.
        let ruler_end = (start + block_width).min(end + 200);
        let ruler: String = (start + 1..=ruler_end)
            .map(|column| if column % 10 == 0 { '.' } else { ' ' })
            .collect();
        let _ = writeln!(text, "\n{margin}{ruler}{ruler_end}");
        for ((row, shown), number) in alignment.rows().iter().zip(&mut residues_shown).zip(1..) {
            let letters = &row.bytes()[start.min(row.width())..end.min(row.width())];
            *shown += letters.iter().filter(|&&letter| letter != GAP).count();
            let last = match shown.checked_sub(1) {
                Some(residue) => row.number(residue).to_string(),
                None => (i64::from(row.first()) - 1).to_string(),
            };
            let _ = write!(text, "{number:>digits$}) ");
            if let Some(polymers) = &polymers {
                push_coloured(&mut text, letters, &polymers[start..]);
            } else {
                text.extend(letters.iter().copied().map(char::from));
            }
            let padding = end - start - letters.len();
            let _ = writeln!(text, "{} {last}", " ".repeat(padding));
        }
        let starred = format!("{margin}{}", String::from_utf8_lossy(&marks[start..end]));
        let _ = writeln!(text, "{}", starred.trim_end());
        if let Some(confidence) = alignment.confidence() {
            let tenth = |value: &f32| char::from(b'0' + (value * 10.0).clamp(0.0, 9.0) as u8);
            let tenths: String = confidence[start..end].iter().map(tenth).collect();
            let _ = writeln!(text, "{margin}{tenths} confidence");
        }
    }
    text
}

/// Percent identities, cut down to whole numbers.
pub(crate) fn identities(alignment: &Alignment, monitor: &Monitor) -> Result<String> {
    let (rows, digits) = (alignment.rows(), number_width(alignment));
    if rows.len() > MOST_ROWS_IN_TABLE {
        let cause = format!("a table of identities is limited to {MOST_ROWS_IN_TABLE} rows");
        return Err(Error::new(cause).with_hint("identity(i, j) gives single values"));
    }
    let mut text = format!("Percent sequence identities:\n{:digits$} ", "");
    for number in 1..=rows.len() {
        let _ = write!(text, " {number:>digits$}");
    }
    for (index, row) in rows.iter().enumerate() {
        monitor.progress("comparing rows", index, rows.len())?;
        let _ = write!(text, "\n{:>digits$})", index + 1);
        for other in rows {
            let (same, shared) = row.matches(other);
            let _ = write!(text, " {:>digits$}", 100 * same / shared.max(1));
        }
    }
    text.push('\n');
    Ok(text)
}
