//! Trees of likeness, by average linkage (UPGMA).

use std::sync::Arc;

use rayon::prelude::*;

use super::{Alignment, Error, Monitor, Result, Sequence};

/// The distances of all pairs of this many take 400 MB.
const MOST_LEAVES: usize = 10_000;

/// A rooted tree. Its nodes are numbered: first the leaves, and then the joins.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Tree {
    names: Arc<[String]>,
    /// By rising height; the last is the root.
    joins: Arc<[Join]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Join {
    /// The one that holds the earlier leaf comes first.
    pub(crate) children: [usize; 2],
    /// The mean distance between the leaves of one child and those of the other.
    pub(crate) height: f64,
}

impl Tree {
    /// `distance(i, j)`, for i < j, must be finite and not negative. It costs O(n²).
    pub(crate) fn new(
        names: Vec<String>,
        distance: impl Fn(usize, usize) -> f64 + Sync,
        monitor: &Monitor,
    ) -> Result<Self> {
        let count = names.len();
        if !(1..=MOST_LEAVES).contains(&count) {
            return Err(Error::new(format!("a tree takes 1 to {MOST_LEAVES} leaves, not {count}")));
        }
        let mut distances = Vec::with_capacity(count * (count - 1) / 2);
        for i in 0..count {
            monitor.progress("measuring distances", i, count)?;
            distances.par_extend(
                (i + 1..count).into_par_iter().with_min_len(64).map(|j| distance(i, j)),
            );
        }
        let steps = kodama::linkage(&mut distances, count, kodama::Method::Average);
        let mut first_leaves: Vec<usize> = (0..count).collect();
        let join = |step: &kodama::Step<f64>| {
            let mut children = [step.cluster1, step.cluster2];
            children.sort_by_key(|&child| first_leaves[child]);
            first_leaves.push(first_leaves[children[0]]);
            Join { children, height: step.dissimilarity }
        };
        Ok(Self { joins: steps.steps().iter().map(join).collect(), names: names.into() })
    }

    /// The distance of two rows is 1 less their identity.
    pub(crate) fn of_alignment(alignment: &Alignment, monitor: &Monitor) -> Result<Self> {
        alignment.require_aligned("the tree's alignment")?;
        let rows = alignment.rows();
        Self::new(Sequence::telling_names(rows), |i, j| 1.0 - rows[i].identity(&rows[j]), monitor)
    }

    /// Of the leaves, as they were given.
    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn joins(&self) -> &[Join] {
        &self.joins
    }

    fn root(&self) -> usize {
        self.names.len() + self.joins.len() - 1
    }

    fn join(&self, node: usize) -> Option<&Join> {
        self.joins.get(node.checked_sub(self.names.len())?)
    }

    pub(crate) fn height(&self, node: usize) -> f64 {
        self.join(node).map_or(0.0, |join| join.height)
    }

    /// From left to right, the highest nodes under `top` that are no higher than `threshold`.
    fn cut(&self, top: usize, threshold: f64) -> Vec<usize> {
        let (mut nodes, mut waiting) = (Vec::new(), vec![top]);
        while let Some(node) = waiting.pop() {
            match self.join(node).filter(|join| join.height > threshold) {
                Some(join) => waiting.extend(join.children.iter().rev()),
                None => nodes.push(node),
            }
        }
        nodes
    }

    /// The leaves from left to right.
    pub(crate) fn order(&self) -> Vec<usize> {
        self.cut(self.root(), f64::NEG_INFINITY)
    }

    /// The leaves of each group that is joined at no more than `threshold`, in the tree's order.
    pub(crate) fn clusters(&self, threshold: f64) -> Vec<Vec<usize>> {
        let tops = self.cut(self.root(), threshold);
        tops.into_iter().map(|top| self.cut(top, f64::NEG_INFINITY)).collect()
    }

    /// The way from one leaf to another is as long as the height at which they join.
    pub(crate) fn newick(&self) -> String {
        enum NewickPiece {
            Node(usize),
            /// A branch's length, and the sign after it.
            End(f64, char),
        }
        // A tree may be as deep as it is wide, so this keeps a stack of its own.
        let (mut text, mut waiting) = (String::new(), vec![NewickPiece::Node(self.root())]);
        while let Some(piece) = waiting.pop() {
            match piece {
                NewickPiece::End(length, sign) => text += &format!(":{length:.6}{sign}"),
                NewickPiece::Node(node) => match self.join(node) {
                    None => text += &label(&self.names[node]),
                    Some(&Join { children: [left, right], height }) => {
                        text.push('(');
                        for (child, sign) in [(right, ')'), (left, ',')] {
                            let length = (height - self.height(child)).max(0.0) / 2.0;
                            waiting
                                .extend([NewickPiece::End(length, sign), NewickPiece::Node(child)]);
                        }
                    }
                },
            }
        }
        text + ";"
    }
}

/// A name in quotes, if it holds a sign of Newick's.
fn label(name: &str) -> String {
    let is_special = |c: char| c.is_whitespace() || c.is_control() || "()[]':;,\"".contains(c);
    if !name.is_empty() && !name.contains(is_special) {
        return name.to_owned();
    }
    // Readers take a line at a time, and Biopython lets a backslash hide the quote after it.
    let name = name.replace(char::is_control, " ").replace('\'', "''");
    format!("'{name}'").replace("\\'", "\\ '")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_a_line(names: &[&str], places: &[f64]) -> Tree {
        let names = names.iter().map(|&name| name.to_owned()).collect();
        Tree::new(names, |i, j| (places[i] - places[j]).abs(), &Monitor::default()).unwrap()
    }

    #[test]
    fn groups_join_at_their_mean_distance() {
        let tree = on_a_line(&["a", "b c", "it's", "d"], &[0.0, 10.0, 2.0, 14.0]);
        let newick =
            "((a:1.000000,'it''s':1.000000):4.500000,('b c':2.000000,d:2.000000):3.500000);";
        assert_eq!(tree.newick(), newick);
        assert_eq!(tree.order(), [0, 2, 1, 3]);
        assert_eq!(tree.clusters(2.0), [vec![0, 2], vec![1], vec![3]]);
        assert_eq!(tree.clusters(11.0).len(), 1);
    }

    #[test]
    fn one_leaf_is_a_tree() {
        let tree = on_a_line(&["a"], &[0.0]);
        assert_eq!((tree.newick().as_str(), tree.clusters(0.0)), ("a;", vec![vec![0]]));
    }
}
