//! Counts and lists, as messages give them.

/// Such as "1 pair" and "2 pairs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The names of at most so many items, as in "A, B and 7 more".
pub(crate) fn first_names<T>(
    items: impl IntoIterator<Item = T>,
    most: usize,
    name: impl FnMut(T) -> String,
) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(most).map(name).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
