//! Helices and strands, estimated from C-alphas alone.

use super::dssp::dihedral;
use crate::model::neighbours::NeighbourTree;
use crate::model::polymer::ALPHA_STEP;
use crate::model::{Point, within};

/// In a helix, C-alphas i and i + 3 are closer than this.
const HELICAL_TURN: f64 = 6.0;
/// In a strand, C-alphas i - 1 and i + 1 are further apart than this.
const EXTENDED: f64 = 5.8;
/// How close partners in a sheet lie, and how close their neighbours.
const BRIDGE: [f64; 2] = [5.8, 6.0];

/// `H`, `E` or `-` for each C-alpha. As in DSSP, a helix takes two turns in a row, and a strand
/// needs a partner.
pub(super) fn estimate(trace: &[Point]) -> Vec<u8> {
    let is_unbroken = |first: usize, last: usize| {
        let is_step = |pair: &[Point]| within(pair[0], pair[1], ALPHA_STEP);
        trace.get(first..=last).is_some_and(|stretch| stretch.windows(2).all(is_step))
    };
    let near = |i: usize, j: usize, distance: f64| within(trace[i], trace[j], distance);
    let is_extended = |&i: &usize| is_unbroken(i - 1, i + 1) && !near(i - 1, i + 1, EXTENDED);
    let extended: Vec<usize> = (1..trace.len()).filter(is_extended).collect();
    let tree = NeighbourTree::new(extended.iter().map(|&index| trace[index]));
    let mut letters = vec![b'-'; trace.len()];
    for &i in &extended {
        tree.each_within(trace[i], BRIDGE[0], |other, _| {
            let j = extended[other];
            let flanks =
                |before, after| near(i - 1, before, BRIDGE[1]) && near(i + 1, after, BRIDGE[1]);
            let apart = i.abs_diff(j);
            if (apart > 2 && flanks(j - 1, j + 1)) || (apart > 4 && flanks(j + 1, j - 1)) {
                letters[i] = b'E';
            }
        });
    }
    let is_right_handed = |i: usize| dihedral([0, 1, 2, 3].map(|k| trace[i + k].into())) > 0.0;
    let is_turn =
        |i: usize| is_unbroken(i, i + 3) && near(i, i + 3, HELICAL_TURN) && is_right_handed(i);
    for start in (1..trace.len()).filter(|&start| is_turn(start - 1) && is_turn(start)) {
        letters[start..start + 3].fill(b'H');
    }
    letters
}
