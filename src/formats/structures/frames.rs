//! Trajectories whose frames follow one another with no MODEL or END between them.

use super::models::ModelBuilder;
use crate::model::atoms::{Atoms, Group};
use crate::model::residue_names::is_water;
use crate::model::squared_distance;
use crate::{Point, Result};

/// One model for each frame; the model itself if it holds only one.
pub(super) fn split(model: ModelBuilder) -> Result<Vec<ModelBuilder>> {
    let starts = frame_starts(&model.content);
    if starts.len() == 1 {
        return Ok(vec![model]);
    }
    let ends = starts.iter().skip(1).copied().chain([model.content.groups.len()]);
    let frame = |(&start, end)| model.with_groups(start..end);
    starts.iter().zip(ends).map(frame).collect()
}

/// The first group of each frame. The copies of a chain in an oligomer repeat its residues too, but
/// their atoms are numbered on, and they lie apart.
fn frame_starts(model: &Atoms) -> Vec<usize> {
    let groups = &model.groups;
    let first_atom = |group: &Group| &model.atoms[group.atoms.start];
    let same = |a: &Group, b: &Group| {
        a.number == b.number
            && (&a.name, &a.chain, &a.segment) == (&b.name, &b.chain, &b.segment)
            && first_atom(a).alternate == first_atom(b).alternate
    };
    let repeats = (1..groups.len()).filter(|&index| same(&groups[index], &groups[0]));
    let bounds: Vec<usize> = repeats.chain([groups.len()]).collect();
    fn solute(groups: &[Group]) -> impl Iterator<Item = &Group> {
        groups.iter().filter(|group| !is_water(&group.name))
    }
    let mut starts = vec![0];
    if bounds.len() == 1 {
        return starts;
    }
    let first: Vec<&Group> = solute(&groups[..bounds[0]]).collect();
    let points = |groups: &[&Group]| -> Vec<Point> {
        groups.iter().map(|group| first_atom(group).position).collect()
    };
    let mut previous = points(&first);
    for (&start, &end) in bounds.iter().zip(&bounds[1..]) {
        let copy: Vec<&Group> = solute(&groups[start..end]).take(first.len()).collect();
        let is_copy = first.len() > 1
            && copy.len() == first.len()
            && copy.iter().zip(&first).all(|(a, b)| same(a, b));
        let serial = first_atom(&groups[start]).serial;
        let renumbered = serial == model.atoms[0].serial
            && serial < model.atoms[groups[start].atoms.start - 1].serial;
        if is_copy && (renumbered || overlap(&previous, &points(&copy))) {
            previous = points(&copy);
            starts.push(start);
        }
    }
    starts
}

/// Whether two copies of a molecule take up the same space, as no two chains can.
fn overlap(first: &[Point], second: &[Point]) -> bool {
    /// The strands of a fibril, which are the closest of chains, lie 4.8 Å apart.
    const CLOSEST_CHAINS: f64 = 4.0;
    let count = first.len() as f64;
    let centre = |points: &[Point]| {
        [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / count)
    };
    let middle = centre(first);
    let shift: f64 = first.iter().zip(second).map(|(&a, &b)| squared_distance(a, b)).sum();
    // Chains that wind round each other share a centre, but then their residues lie far apart.
    let spread: f64 = first.iter().map(|&point| squared_distance(point, middle)).sum();
    squared_distance(middle, centre(second)) < CLOSEST_CHAINS.powi(2)
        && shift < spread.max(count * CLOSEST_CHAINS.powi(2))
}
