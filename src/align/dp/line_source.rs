//! Where the dynamic programming gets a table's rows.

/// A source of the table's rows, in the units and the order of a grid.
pub(in crate::align) trait LineSource {
    /// `scratch` has the length of a line, and may be used to hold it.
    fn line<'s>(&'s mut self, row: usize, scratch: &'s mut [i32]) -> &'s [i32];
}
