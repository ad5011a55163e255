//! The path of greatest expected accuracy through sparse match probabilities.

/// How strongly a column of one group belongs with a column of another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Match {
    pub first: u32,
    pub second: u32,
    pub weight: f32,
}

impl Match {
    pub(crate) fn indices(&self) -> (usize, usize) {
        (self.first as usize, self.second as usize)
    }
}

/// Adds up the matches between the same two columns. The result rises by first column.
pub(crate) fn summed(links: &[Match], widths: [usize; 2]) -> Vec<Match> {
    let mut ends = vec![0; widths[0] + 1];
    for link in links {
        ends[link.first as usize + 1] += 1;
    }
    for column in 0..widths[0] {
        ends[column + 1] += ends[column];
    }
    let mut sorted = links.to_vec();
    for link in links {
        let end = &mut ends[link.first as usize];
        sorted[*end] = *link;
        *end += 1;
    }
    let mut sums: Vec<Match> = Vec::new();
    let mut places = vec![usize::MAX; widths[1]];
    for link in sorted {
        let place = &mut places[link.second as usize];
        match sums.get_mut(*place) {
            Some(sum) if sum.first == link.first => sum.weight += link.weight,
            _ => {
                *place = sums.len();
                sums.push(link);
            }
        }
    }
    sums
}

/// The heaviest set of matches that rises in both columns (Holmes and Durbin 1998), from matches
/// that rise by first column: best(match) = weight + the best of the matches above and to the left.
/// A Fenwick tree of prefix maxima makes the cost O(matches x log width).
pub(crate) fn heaviest_path(links: &[Match], second_width: usize) -> Vec<Match> {
    type Best = (f64, Option<u32>);
    let left_of = |tree: &[Best], mut column: usize| {
        let mut best: Best = (0.0, None);
        while column > 0 {
            if tree[column].0 > best.0 {
                best = tree[column];
            }
            column &= column - 1;
        }
        best
    };
    let mut tree: Vec<Best> = vec![(0.0, None); second_width + 1];
    let mut before: Vec<Best> = Vec::with_capacity(links.len());
    for row in links.chunk_by(|a, b| a.first == b.first) {
        let start = before.len();
        before.extend(row.iter().map(|link| left_of(&tree, link.second as usize)));
        for (index, link) in (start..).zip(row) {
            let total = before[index].0 + f64::from(link.weight);
            let mut column = link.second as usize + 1;
            while column <= second_width && tree[column].0 < total {
                tree[column] = (total, Some(index as u32));
                column += column & column.wrapping_neg();
            }
        }
    }
    let last = left_of(&tree, second_width).1;
    let mut path: Vec<Match> = std::iter::successors(last, |&index| before[index as usize].1)
        .map(|index| links[index as usize])
        .collect();
    path.reverse();
    path
}
