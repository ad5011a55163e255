//! Lines and pieces of a decoded file, as every reader needs them.

use memchr::memchr_iter;

/// The lines, each with its number.
pub(super) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let unfinished = (!text.ends_with('\n')).then_some(text.len());
    let mut start = 0;
    (1..).zip(memchr_iter(b'\n', text.as_bytes()).chain(unfinished).map(move |end| {
        let line = &text[start..end];
        start = end + 1;
        line
    }))
}

/// The number of the line that holds this byte.
pub(super) fn line_at(text: &[u8], offset: usize) -> usize {
    memchr_iter(b'\n', &text[..offset]).count() + 1
}

pub(super) fn starts_with_any_case(text: &str, start: &str) -> bool {
    text.as_bytes().get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
}

/// The start of some text from a file, safe to show on a terminal.
pub(super) fn excerpt(text: &str) -> String {
    const MOST: usize = 60;
    let shown = text.chars().take(MOST).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(MOST).map(|_| '…')).collect()
}
