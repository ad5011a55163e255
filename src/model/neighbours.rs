//! Finds the points near a place, with a k-d tree (Bentley 1975). Unlike a grid, it needs no
//! distance in advance and does not mind outliers.

use std::ops::{ControlFlow, Range};

use super::{Point, squared_distance};

const LEAF: usize = 16;

/// Built in O(n log n). A point at exactly the distance asked for counts as within it.
pub(crate) struct NeighbourTree {
    /// Each point with its index, ordered so that a node's children are the halves of its range.
    points: Vec<(Point, usize)>,
    /// The lowest and highest corner of each node. The children of node k are 2k + 1 and 2k + 2.
    boxes: Vec<[Point; 2]>,
}

impl NeighbourTree {
    pub(crate) fn new(points: impl IntoIterator<Item = Point>) -> Self {
        let mut points: Vec<(Point, usize)> = points.into_iter().zip(0..).collect();
        let mut boxes = vec![[[0.0; 3]; 2]; 2 * points.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut points, &mut boxes, 0);
        Self { points, boxes }
    }

    pub(crate) fn any_within(&self, place: Point, distance: f64) -> bool {
        self.search(place, distance, &mut |_, _| ControlFlow::Break(())).is_break()
    }

    /// Calls `visit(index, squared distance)` for each point within `distance`, in no given order.
    pub(crate) fn each_within(
        &self,
        place: Point,
        distance: f64,
        mut visit: impl FnMut(usize, f64),
    ) {
        let _ = self.search(place, distance, &mut |index, squared| {
            visit(index, squared);
            ControlFlow::Continue(())
        });
    }

    fn search(&self, place: Point, distance: f64, visit: &mut impl Visit) -> ControlFlow<()> {
        let limit = distance * distance;
        if self.squared_gap(0, place) > limit {
            return ControlFlow::Continue(());
        }
        self.descend(0, 0..self.points.len(), place, limit, visit)
    }

    fn descend(
        &self,
        node: usize,
        range: Range<usize>,
        place: Point,
        limit: f64,
        visit: &mut impl Visit,
    ) -> ControlFlow<()> {
        if range.len() <= LEAF {
            return self.points[range].iter().try_for_each(|&(point, index)| {
                let squared = squared_distance(point, place);
                if squared <= limit { visit(index, squared) } else { ControlFlow::Continue(()) }
            });
        }
        let middle = range.start + range.len() / 2;
        let mut children = [(2 * node + 1, range.start..middle), (2 * node + 2, middle..range.end)]
            .map(|(child, range)| (self.squared_gap(child, place), child, range));
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (gap, child, range) in children {
            if gap <= limit {
                self.descend(child, range, place, limit, visit)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// From a place to the box of a node.
    fn squared_gap(&self, node: usize, place: Point) -> f64 {
        let [low, high] = self.boxes[node];
        let gap = |axis: usize| (low[axis] - place[axis]).max(place[axis] - high[axis]).max(0.0);
        (0..3).map(|axis| gap(axis).powi(2)).sum()
    }
}

trait Visit: FnMut(usize, f64) -> ControlFlow<()> {}
impl<F: FnMut(usize, f64) -> ControlFlow<()>> Visit for F {}

/// Halves the points across the longest side of their box.
fn build(points: &mut [(Point, usize)], boxes: &mut [[Point; 2]], node: usize) {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for (point, _) in points.iter() {
        for axis in 0..3 {
            (low[axis], high[axis]) = (low[axis].min(point[axis]), high[axis].max(point[axis]));
        }
    }
    boxes[node] = [low, high];
    if points.len() > LEAF {
        let side = |axis: &usize| high[*axis] - low[*axis];
        let axis = (0..3).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
        let middle = points.len() / 2;
        points.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (first, second) = points.split_at_mut(middle);
        build(first, boxes, 2 * node + 1);
        build(second, boxes, 2 * node + 2);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_tree_finds_what_a_scan_does() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for count in [0, 1, 16, 17, 33, 64, 65, 500] {
            // Whole coordinates give ties, and points at exactly the distance.
            let mut point = || [(); 3].map(|()| f64::from(random.random_range(0..12)));
            let points: Vec<Point> = (0..count).map(|_| point()).collect();
            let tree = NeighbourTree::new(points.iter().copied());
            for distance in [0.0, 1.0, 3.0, 5.0, 50.0] {
                let (place, mut found) = (point(), Vec::new());
                tree.each_within(place, distance, |index, _| found.push(index));
                found.sort_unstable();
                let is_near =
                    |&index: &usize| squared_distance(points[index], place) <= distance * distance;
                assert_eq!(found, (0..count).filter(is_near).collect::<Vec<_>>());
                assert_eq!(tree.any_within(place, distance), !found.is_empty());
            }
        }
    }
}
