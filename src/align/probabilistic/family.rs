//! Progressive alignment of a family.

use super::group::{Group, Layout, Row};
use super::join::Joiner;
use super::knobs::*;
use super::tree::Tree;
use crate::{Monitor, Result};

pub(super) fn align(rows: &[Row], monitor: &Monitor) -> Result<Group> {
    let sequences: Vec<&[u8]> = rows.iter().map(|row| &*row.residues).collect();
    let tree = Tree::new(&sequences, monitor)?;
    follow(&tree, rows, &Joiner::new(monitor))
}

fn follow(tree: &Tree, rows: &[Row], joiner: &Joiner) -> Result<Group> {
    match tree {
        Tree::Leaf(row) => Ok(Group::compact(vec![rows[*row].clone()])),
        Tree::Fork(pair) => {
            let (first, second) = rayon::join(
                || follow(&pair[0], rows, joiner),
                || follow(&pair[1], rows, joiner),
            );
            let (first, second) = (first?, second?);
            let path = joiner.path([&first, &second], k!(fb, 1) as usize)?;
            let layout = Layout::new(&path, [first.width, second.width]);
            Ok(first.joined(second, &layout))
        }
    }
}
