//! Made-up chains and complexes, as PDB text.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sequoia::{Point, Transform};

pub(crate) fn random(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(crate) fn any_motion(random: &mut ChaCha8Rng, reach: f64) -> Transform {
    let mut point = |size: f64| [(); 3].map(|()| random.random_range(-size..size));
    let (axis, shift) = (point(1.0), point(reach));
    Transform::from_axis_angle(axis, random.random_range(0.0..180.0), shift)
}

/// A trace of C-alpha or C3' atoms, with the name of each residue.
#[derive(Clone)]
pub(crate) struct Trace {
    atom: &'static str,
    pub(crate) residues: Vec<(&'static str, Point)>,
}

impl Trace {
    pub(crate) fn protein(seed: u64, length: usize) -> Self {
        Self::walk(seed, length, " CA ", 3.8, &["ALA", "GLU", "LEU", "LYS", "PHE", "SER", "TRP"])
    }

    pub(crate) fn rna(seed: u64, length: usize) -> Self {
        Self::walk(seed, length, " C3'", 6.0, &["A", "C", "G", "U"])
    }

    pub(crate) fn dna(seed: u64, length: usize) -> Self {
        Self::walk(seed, length, " C3'", 6.0, &["DA", "DC", "DG", "DT"])
    }

    /// A stiff random walk that is drawn back to the origin.
    fn walk(
        seed: u64,
        length: usize,
        atom: &'static str,
        step: f64,
        names: &[&'static str],
    ) -> Self {
        let (mut random, mut at, mut heading) = (random(seed), [0.0; 3], [0.0; 3]);
        let mut next = |_| {
            for axis in 0..3 {
                heading[axis] += random.random_range(-0.8..0.8) - 0.08 * at[axis] / step;
            }
            let norm = heading.iter().map(|x: &f64| x * x).sum::<f64>().sqrt();
            heading = heading.map(|x| x / norm);
            at = [0, 1, 2].map(|axis| at[axis] + step * heading[axis]);
            (names[random.random_range(0..names.len())], at)
        };
        Self { atom, residues: (0..length).map(&mut next).collect() }
    }

    /// The same points as the other kind of polymer.
    pub(crate) fn as_rna(&self) -> Self {
        Self { atom: " C3'", residues: self.residues.iter().map(|&(_, at)| ("G", at)).collect() }
    }

    pub(crate) fn moved(&self, motion: &Transform) -> Self {
        let residues = self.residues.iter().map(|&(name, at)| (name, motion.apply(at)));
        Self { residues: residues.collect(), ..*self }
    }

    pub(crate) fn shifted(&self, shift: Point) -> Self {
        self.moved(&Transform::from_axis_angle([0.0; 3], 0.0, shift))
    }
}

/// The name of the chain at this place in a file, for up to 62.
pub(crate) fn chain_name(place: usize) -> char {
    ('A'..='Z').chain('a'..='z').chain('0'..='9').nth(place).unwrap()
}

/// The chains, named in order and numbered from 1.
pub(crate) fn pdb(chains: &[Trace]) -> String {
    let mut text = String::new();
    for (place, Trace { atom, residues }) in chains.iter().enumerate() {
        for ((name, [x, y, z]), number) in residues.iter().zip(1..) {
            let residue = format!("{name:>3} {}{number:4}", chain_name(place));
            writeln!(text, "ATOM      1 {atom} {residue}    {x:8.3}{y:8.3}{z:8.3}").unwrap();
        }
        text += "TER\n";
    }
    text
}
