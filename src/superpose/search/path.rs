//! A path through the table of two chains.

/// Matched (row, column) indices, both rising. Rows are the shorter chain's.
pub(crate) type MatchPath = Vec<(usize, usize)>;

/// How often the run of matches is interrupted.
pub(crate) fn breaks(path: &[(usize, usize)]) -> usize {
    let broken = |pair: &&[(usize, usize)]| pair[1] != (pair[0].0 + 1, pair[0].1 + 1);
    path.windows(2).filter(broken).count()
}
