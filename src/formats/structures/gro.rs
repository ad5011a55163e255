//! GROMACS's coordinate files: frames of a title, a count, the atoms and the box, in nanometres.

use nalgebra::Vector3;

use super::models::{EntryBuilder, ModelBuilder, StructureEntry};
use super::numbers::{coordinate, decimal};
use crate::formats::text::{excerpt, numbered_lines};
use crate::model::atoms::{Atom, AtomName, Atoms, Crystal, Group};
use crate::model::elements;
use crate::model::limits::FARTHEST;
use crate::model::polymer::ALPHA_STEP;
use crate::model::residue_names::{is_nucleotide, letter};
use crate::{Error, Point, ResidueNumber, Result};

/// The residue's number and name and the atom's name and number take five columns each.
const LABELS: usize = 20;

/// The title may be anything, so the mark is a count with an atom below it.
pub(in crate::formats) fn is_start(_line: &str, text: &str) -> bool {
    let mut lines = numbered_lines(text).map(|(_, line)| line);
    lines.nth(1).and_then(count_in).is_some() && lines.next().and_then(parse_atom).is_some()
}

fn count_in(line: &str) -> Option<usize> {
    line.trim().parse().ok()
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<StructureEntry> {
    let mut entry = EntryBuilder { loosely_labelled: true, ..EntryBuilder::default() };
    let mut lines = numbered_lines(text.trim_end());
    while let Some((title, _)) = lines.next() {
        let count = lines.next().and_then(|(_, line)| count_in(line)).filter(|&count| count > 0);
        let count = count.ok_or_else(|| {
            Error::new("a frame must start with a title and the number of its atoms")
                .at_line(title)
                .with_hint("the count of the frame above may be too small")
        })?;
        let mut model = ModelBuilder::default();
        for found in 0..count {
            let Some((number, line)) = lines.next() else {
                let cause = format!("the file ends after {found} of {count} atoms");
                return Err(Error::new(cause).with_hint("it may be cut off"));
            };
            add_atom(&mut model, line).map_err(|error| error.at_line(number))?;
        }
        let last = lines.next();
        if let Some((number, _)) = last.filter(|(_, line)| parse_atom(line).is_some()) {
            let cause = format!("the frame has more atoms than its count of {count}");
            return Err(Error::new(cause).at_line(number));
        }
        if entry.models.is_empty() {
            let edges = last.and_then(|(_, line)| box_edges(line));
            if edges.is_some_and(|edges| is_wrapped(&model.content, edges)) {
                log::warn!(
                    "{name}: a chain is cut by the edge of the periodic box; make it whole first, with gmx trjconv -pbc mol"
                );
            }
            entry.header.crystal = edges.map(crystal);
        }
        model.number = i32::try_from(entry.models.len() + 1).ok();
        entry.add_model(model)?;
    }
    entry.finish(name)
}

fn add_atom(model: &mut ModelBuilder, line: &str) -> Result<()> {
    let Some((number, name, atom)) = parse_atom(line) else {
        return Err(Error::new(format!("cannot read the atom in '{}'", excerpt(line)))
            .with_hint("the frame may have fewer atoms than its count, or be cut off"));
    };
    let last = model.content.groups.last();
    if last.is_none_or(|last| (last.number, last.name.as_str()) != (number, name)) {
        let hetero = letter(name).is_none() && !is_nucleotide(name);
        model.start_group(Group { name: name.into(), number, hetero, ..Group::default() })?;
    }
    model.add_atom(atom)
}

/// The residue's number and name, and the atom. The width of the numbers is as far as their points
/// are apart.
fn parse_atom(line: &str) -> Option<(ResidueNumber, &str, Atom)> {
    let label = |index: usize| line.get(5 * index..5 * index + 5).map(str::trim_ascii);
    let numbers = line.get(LABELS..)?;
    let width = numbers.split('.').nth(1)?.len() + 1;
    let axis = |index: usize| {
        let nanometres = decimal(numbers.get(width * index..width * (index + 1))?.trim_ascii())?;
        Some(angstroms(nanometres)).filter(|value| value.abs() < FARTHEST)
    };
    let atom = Atom {
        name: AtomName::new(label(2)?)?,
        position: [axis(0)?, axis(1)?, axis(2)?],
        occupancy: 1.0,
        b_factor: 0.0,
        serial: label(3)?.parse().ok()?,
        element: elements::UNSTATED,
        alternate: b' ',
        charge: 0,
    };
    let name = label(1).filter(|name| !name.is_empty())?;
    Some((ResidueNumber::parse(label(0)?)?, name, atom))
}

/// Without the digits that multiplying in binary would add.
fn angstroms(nanometres: f64) -> f64 {
    (nanometres * 1e9).round() / 1e8
}

/// The box's three vectors, from its diagonal and, if it is oblique, six more numbers.
fn box_edges(line: &str) -> Option<[Vector3<f64>; 3]> {
    let mut values = [0.0; 9];
    for (value, word) in values.iter_mut().zip(line.split_whitespace()) {
        *value = angstroms(coordinate(word)?);
    }
    let [ax, by, cz, ay, az, bx, bz, cx, cy] = values;
    let edges = [[ax, ay, az], [bx, by, bz], [cx, cy, cz]].map(Vector3::from);
    (ax > 0.0 && by > 0.0 && cz > 0.0).then_some(edges)
}

fn crystal([a, b, c]: [Vector3<f64>; 3]) -> Crystal {
    let angle = |u: Vector3<f64>, v| u.angle(&v).to_degrees();
    let cell = [a.norm(), b.norm(), c.norm(), angle(b, c), angle(a, c), angle(a, b)];
    Crystal { cell: cell.map(|value| (value * 1e4).round() / 1e4), space_group: "P 1".into() }
}

/// Whether neighbouring C-alphas are neighbours only across the edge of the box.
fn is_wrapped(model: &Atoms, edges: [Vector3<f64>; 3]) -> bool {
    let residues = model.groups.iter().filter(|group| !group.hetero);
    let trace: Vec<Point> = residues.filter_map(|group| model.atom_of(group, "CA")).collect();
    trace.windows(2).any(|pair| {
        let step = Vector3::from(pair[1]) - Vector3::from(pair[0]);
        let nearest = (0..3)
            .rev()
            .fold(step, |step, axis| step - edges[axis] * (step[axis] / edges[axis][axis]).round());
        step.norm() > ALPHA_STEP && nearest.norm() < ALPHA_STEP
    })
}
