//! Clustal alignments, under the header of any program.

use super::blocks::{Blocks, is_consensus, is_ruler, push_name, unique_names};
use super::records::Record;
use crate::formats::text::{numbered_lines, starts_with_any_case};
use crate::model::GAP;
use crate::model::limits::push;
use crate::{Alignment, Error, Result};

const COLUMNS: usize = 60;

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    starts_with_any_case(line, "CLUSTAL ")
        || starts_with_any_case(line, "CLUSTALW")
        || line == "CLUSTAL"
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let is_header = |line: &str| starts_with_any_case(line.trim_start(), "CLUSTAL");
    blocks_of(numbered_lines(text).skip_while(|(_, line)| !is_header(line)).skip(1))?.finish(name)
}

/// Whether the text is blocks under some other first line (MUSCLE, PROBCONS, Kalign), or none.
pub(in crate::formats) fn is_unmarked(text: &str) -> bool {
    unmarked_start(text).is_some()
}

pub(in crate::formats) fn read_unmarked(text: &str, name: &str) -> Result<Vec<Record>> {
    blocks_of(unmarked_lines(text).skip(unmarked_start(text).unwrap_or(0)))?.finish(name)
}

/// From the first line that is not blank, without comments.
fn unmarked_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = numbered_lines(text).filter(|(_, line)| !line.starts_with("# ") && *line != "#");
    lines.skip_while(|(_, line)| line.trim().is_empty())
}

/// How many lines come before the blocks. With no program named, they must be exactly an alignment.
fn unmarked_start(text: &str) -> Option<usize> {
    /// Narrower than this, a list of pairs of words might pass for an alignment.
    const NARROWEST: usize = 10;
    const PROGRAMS: [&str; 8] =
        ["kalign", "muscle", "probcons", "msaprobs", "t-coffee", "mafft", "prank", "promals"];
    let is_row = |line: &str| {
        let mut words = line.split_whitespace().skip(1).filter(|word| !is_ruler(word));
        words.next().is_some_and(|word| Record::default().extend(word).is_ok())
            && words.next().is_none()
    };
    let mut lines = unmarked_lines(text).map(|(_, line)| line);
    let (first, stands_alone) = (lines.next()?, lines.next()?.trim().is_empty());
    let header = first.trim().to_ascii_lowercase();
    let names_program = PROGRAMS.iter().any(|name| header.starts_with(name));
    if header.contains("multiple sequence alignment")
        || (!is_row(first)
            && header.contains("alignment")
            && (names_program || header.contains("clustal")))
    {
        return Some(1);
    }
    let start = usize::from(!is_row(first) || stands_alone);
    let body = unmarked_lines(text).skip(start);
    if !body.clone().all(|(_, line)| is_markup(line) || is_row(line)) {
        return None;
    }
    let is_headed = stands_alone && (names_program || header.contains("alignment"));
    let widths = blocks_of(body).ok()?.widths();
    let is_even = widths.len() > 1 && widths.iter().all(|&width| width == widths[0]);
    (is_even && (is_headed || widths[0] >= NARROWEST)).then_some(start)
}

/// A blank line, marks of conservation, a ruler, or PROMALS's `Conservation:` and `Consensus_ss:`.
fn is_markup(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or("");
    line.bytes().all(|byte| b"*:. \t".contains(&byte))
        || is_ruler(line)
        || (first.starts_with("Cons") && first.ends_with(':'))
}

fn blocks_of<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Blocks<'a>> {
    let (mut blocks, mut block) = (Blocks::default(), Vec::new());
    for (number, line) in lines.chain([(0, "")]) {
        if line.starts_with("CLUSTAL ") {
            return Err(Error::new("a second alignment starts here")
                .at_line(number)
                .with_hint("give each its own file"));
        } else if !is_markup(line) {
            push(&mut block, (number, line.trim()))?;
            continue;
        }
        let titled = has_titles(&block);
        for (number, line) in block.drain(..) {
            match split_title(line).filter(|_| titled && !is_summary(line)) {
                Some((title, letters)) => blocks.add_row(number, title.trim_end(), letters)?,
                None => blocks.add(number, line)?,
            }
        }
        blocks.add(number, "")?;
    }
    Ok(blocks)
}

fn is_summary(line: &str) -> bool {
    line.split_whitespace().next().is_some_and(is_consensus)
}

/// All before the last word that is no number, and that word.
fn split_title(line: &str) -> Option<(&str, &str)> {
    let uncounted = line.rsplit_once(char::is_whitespace).filter(|(_, last)| is_ruler(last));
    let line = uncounted.map_or(line, |(rest, _)| rest.trim_end());
    let letters = line.rsplit_once(char::is_whitespace)?.1;
    Some(line.split_at(line.len() - letters.len()))
}

/// Whether the words between the names and the last word of each line are titles, as Kalign writes
/// them. Other programs part the letters themselves into groups there.
fn has_titles(block: &[(usize, &str)]) -> bool {
    let rows = || {
        block.iter().filter(|(_, line)| !is_summary(line)).filter_map(|(_, line)| split_title(line))
    };
    let between = |title: &str| -> Vec<usize> {
        title.split_whitespace().skip(1).filter(|word| !is_ruler(word)).map(str::len).collect()
    };
    let Some((first_title, first_letters)) = rows().next() else {
        return false;
    };
    let first_words = between(first_title);
    let are_groups = rows().all(|(title, _)| {
        between(title) == first_words && (first_words.is_empty() || !title.ends_with("   "))
    });
    !are_groups && rows().all(|(_, letters)| letters.len() == first_letters.len())
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let (names, width) = unique_names(alignment);
    let (rows, indent) = (alignment.rows(), width.max(10) + 6);
    let mut out = String::from("CLUSTAL W multiple sequence alignment\n\n");
    let total = alignment.width();
    for start in (0..total).step_by(COLUMNS) {
        let columns = start..total.min(start + COLUMNS);
        out.push('\n');
        for (name, row) in names.iter().zip(rows) {
            push_name(&mut out, name, indent);
            out += &row.text()[columns.clone()];
            out.push('\n');
        }
        push_name(&mut out, "", indent);
        out.extend(columns.map(|column| {
            let top = rows[0].bytes()[column];
            let same = rows.iter().all(|row| row.bytes()[column].eq_ignore_ascii_case(&top));
            if same && top != GAP { '*' } else { ' ' }
        }));
        out.push('\n');
    }
    out
}
