//! Seeded structures for the tests of this folder.

mod classic;
mod multiple;
mod pairing;
mod scores;
mod table;

use nalgebra::Vector3;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::pairing::columns::trace;
use super::scores::scale::Scale;
use crate::model::{
    AMINO_ACIDS, Alignment, Member, Point, Residue, ResidueNumber, Sequence, Structure, Transform,
    squared_distance,
};

fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn offset(rng: &mut ChaCha8Rng, size: f64) -> Point {
    [(); 3].map(|()| rng.random_range(-1.0..1.0) * size)
}

fn random_motion(rng: &mut ChaCha8Rng) -> Transform {
    let degrees = rng.random_range(0.0..180.0);
    Transform::from_axis_angle(offset(rng, 1.0), degrees, offset(rng, 50.0))
}

/// A compact chain that does not cross itself, in steps of 3.8 Å.
fn coil(rng: &mut ChaCha8Rng, length: usize) -> Vec<Point> {
    let mut points = vec![[0.0; 3]];
    let mut radius = 3.2 * (length as f64).cbrt();
    while points.len() < length {
        let step = Vector3::from(offset(rng, 1.0)).normalize() * 3.8;
        let (last, earlier) = points.split_last().unwrap();
        let next = Vector3::from(*last) + step;
        let is_clear = |at: &Point| squared_distance(*at, next.into()) > 20.0;
        if next.norm() < radius && earlier.iter().all(is_clear) {
            points.push(next.into());
        } else if rng.random_range(0..40) == 0 {
            points.truncate(points.len().saturating_sub(3).max(1));
            radius += 0.02;
        }
    }
    points
}

/// A structure with C-alpha atoms alone.
fn bare(points: &[Point]) -> Structure {
    let residue = |(index, &alpha_carbon): (usize, &Point)| Residue {
        chain: "A".into(),
        number: ResidueNumber { number: index as i32 + 11, insertion: None },
        name: "UNK".into(),
        letter: AMINO_ACIDS[index * 7 % 20],
        polymer: crate::model::Polymer::Protein,
        alpha_carbon,
        source: Default::default(),
        backbone: None,
    };
    from_residues(points.iter().enumerate().map(residue).collect())
}

/// A coil with N and C atoms too.
fn protein(rng: &mut ChaCha8Rng, length: usize) -> Structure {
    let coil = bare(&coil(rng, length));
    edited(&coil, |_, residue| {
        let centre = Vector3::from(residue.alpha_carbon);
        let bond = |()| (centre + Vector3::from(offset(rng, 1.0)).normalize() * 1.5).into();
        residue.backbone = Some([(); 2].map(bond));
    })
}

fn from_residues(residues: Vec<Residue>) -> Structure {
    let letters: Vec<u8> = residues.iter().map(|residue| residue.letter).collect();
    let member = Member::from_residues(residues.into());
    Structure::new(vec![member], Sequence::from_letters("test", letters).into())
}

/// The first member, with `edit` done to each residue.
fn edited(structure: &Structure, mut edit: impl FnMut(usize, &mut Residue)) -> Structure {
    let mut residues = structure.members()[0].residues.to_vec();
    for (index, residue) in residues.iter_mut().enumerate() {
        edit(index, residue);
    }
    from_residues(residues)
}

fn shift(residue: &mut Residue, by: Point) {
    let motion = Transform::from_axis_angle([0.0; 3], 0.0, by);
    residue.alpha_carbon = motion.apply(residue.alpha_carbon);
    residue.backbone = (residue.backbone).map(|atoms| atoms.map(|atom| motion.apply(atom)));
}

/// Each residue shifted by up to `size` along each axis.
fn shaken(structure: &Structure, rng: &mut ChaCha8Rng, size: f64) -> Structure {
    edited(structure, |_, residue| shift(residue, offset(rng, size)))
}

fn without(structure: &Structure, cut: std::ops::Range<usize>) -> Structure {
    let mut residues = structure.members()[0].residues.to_vec();
    residues.drain(cut);
    from_residues(residues)
}

/// Column k with column k, as far as both reach.
fn side_by_side(fixed: &Structure, mobile: &Structure) -> Alignment {
    let shared = fixed.alignment().width().min(mobile.alignment().width());
    let matches: Vec<_> = (0..shared).map(|k| (k, k)).collect();
    fixed.alignment().joined(mobile.alignment(), &matches)
}

/// Two structures as the members of one, where they lie.
fn together(first: &Structure, second: &Structure, alignment: Alignment) -> Structure {
    Structure::new([first.members(), second.members()].concat(), alignment)
}

fn points(structure: &Structure, member: usize) -> Vec<Point> {
    trace(&structure.members()[member])
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[track_caller]
fn assert_same_motion(found: &Transform, expected: &Transform, tolerance: f64) {
    assert_near((found.rotation - expected.rotation).norm(), 0.0, tolerance);
    assert_near((found.translation - expected.translation).norm(), 0.0, 100.0 * tolerance);
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(work)
}
