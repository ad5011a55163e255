//! What is known of residues and gaps before any sequence is seen.

use super::parameters::{
    CONTRAST, HYDROPHILIC, LONG_GAP, LONG_GAP_EXTEND, OVERHANG, REWARD, SHORT_GAP,
    SHORT_GAP_EXTEND, TURN,
};
use crate::Matrix;
use crate::model::AMINO_ACIDS;

/// The number of standard residue types.
pub(super) const TYPES: usize = AMINO_ACIDS.len();

/// A number for each type, in the order of [`AMINO_ACIDS`].
pub(super) type Vector = [f32; TYPES];

/// The type of a residue of which nothing is known.
const UNKNOWN: usize = TYPES;

/// How common each type is: the frequencies behind BLOSUM62.
pub(super) const BACKGROUND: Vector = [
    0.074, 0.052, 0.045, 0.054, 0.025, 0.034, 0.054, 0.074, 0.026, 0.068, 0.099, 0.058, 0.025,
    0.047, 0.039, 0.057, 0.051, 0.013, 0.032, 0.073,
];

/// Kyte and Doolittle's (1982) hydropathy.
const HYDROPATHY: Vector = [
    1.8, -4.5, -3.5, -3.5, 2.5, -3.5, -3.5, -0.4, -3.2, 4.5, 3.8, -3.9, 1.9, 2.8, -1.6, -0.8, -0.7,
    -0.9, -1.3, 4.2,
];

/// Fauchère and Pliska's (1983) hydrophobicity, which unlike hydropathy counts the aromatic rings.
const TRANSFER_ENERGY: Vector = [
    0.31, -1.01, -0.60, -0.77, 1.54, -0.22, -0.64, 0.0, 0.13, 1.80, 1.70, -0.99, 1.23, 1.79, 0.72,
    -0.04, 0.26, 2.25, 0.96, 1.22,
];

/// What each type costs in a helix, in kcal/mol (Pace and Scholtz 1998). Proline's 3.16 is cut
/// down, so that it does not swamp its neighbours.
const HELIX_COST: Vector = [
    0.0, 0.21, 0.65, 0.69, 0.68, 0.39, 0.40, 1.0, 0.61, 0.41, 0.21, 0.26, 0.24, 0.54, 1.5, 0.50,
    0.66, 0.49, 0.53, 0.61,
];

/// Up to this length, the parameters hold as they were tuned.
const DOMAIN_LENGTH: f32 = 600.0;

/// A letter's place in [`AMINO_ACIDS`]. A rare or ambiguous one counts as its commonest relative.
pub(crate) fn encode(letter: u8) -> u8 {
    let letter = match letter.to_ascii_uppercase() {
        b'B' => b'D',
        b'Z' => b'E',
        b'J' => b'L',
        b'U' => b'C',
        b'O' => b'K',
        other => other,
    };
    let place = AMINO_ACIDS.iter().position(|&known| known == letter);
    place.unwrap_or(UNKNOWN) as u8
}

pub(super) fn dot(a: &Vector, b: &Vector) -> f32 {
    // Four separate sums, which the compiler may keep in one vector.
    let mut sums = [0.0; 4];
    for (a, b) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0) {
        for k in 0..4 {
            sums[k] += a[k] * b[k];
        }
    }
    sums.iter().sum()
}

pub(super) fn add_scaled(sum: &mut Vector, factor: f32, term: &Vector) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}

/// Adds a residue to a composition. An unknown one is spread over all types.
pub(super) fn add_residue(shares: &mut Vector, residue: usize, weight: f32) {
    match shares.get_mut(residue) {
        Some(share) => *share += weight,
        None => add_scaled(shares, weight, &BACKGROUND),
    }
}

/// The odds of opening and of extending a short and a long gap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gaps {
    pub open: [f32; 2],
    pub extend: [f32; 2],
}

impl Gaps {
    /// The gaps for profiles of up to `length` positions, and the factor that rewards each match.
    ///
    /// Beyond the length of a domain, long gaps stretch and the reward fades. Otherwise the odds of
    /// an insertion of whole domains would fall out of the range of single precision.
    pub(super) fn for_length(length: usize) -> (Self, f32) {
        let fade = (DOMAIN_LENGTH / length as f32).powi(2).min(1.0);
        let gaps = Self {
            open: [SHORT_GAP, LONG_GAP * fade],
            extend: [SHORT_GAP_EXTEND, LONG_GAP_EXTEND.powf(fade)],
        };
        (gaps, (REWARD * fade).exp())
    }
}

/// Tables over the residue types.
pub(super) struct Scoring {
    /// How much likelier two types are to be aligned than to meet by chance.
    odds: [Vector; TYPES],
    /// How much each type suggests a loop, and a helix. Both are 0 on average.
    pub loop_propensity: Vector,
    pub helix_propensity: Vector,
    /// How much each type suggests the core. It is 0 on average.
    pub burial_propensity: Vector,
    /// The odds of an overhang of 0, 1, 2, ... positions, until they no longer change.
    overhangs: Vec<f32>,
}

impl Scoring {
    pub(super) fn new() -> Self {
        let loop_propensity = std::array::from_fn(|residue| {
            let turn = match AMINO_ACIDS[residue] {
                b'G' | b'P' => TURN,
                b'A' | b'D' | b'N' | b'S' => TURN / 2.0,
                _ => 0.0,
            };
            turn - HYDROPHILIC * HYDROPATHY[residue]
        });
        let centred = |scale: Vector| {
            let mean = dot(&scale, &BACKGROUND);
            scale.map(|value| value - mean)
        };
        // An overhang is never dearer than a gap, or end residues would be torn off to avoid it.
        let as_gap =
            |more| SHORT_GAP * SHORT_GAP_EXTEND.powi(more) + LONG_GAP * LONG_GAP_EXTEND.powi(more);
        let overhangs = (0..64).map(|more| OVERHANG + as_gap(more));
        Self {
            odds: pair_odds(),
            loop_propensity: centred(loop_propensity),
            helix_propensity: centred(HELIX_COST.map(|cost| -cost)),
            burial_propensity: centred(TRANSFER_ENERGY),
            overhangs: std::iter::once(1.0).chain(overhangs).collect(),
        }
    }

    /// The odds of an overhang of this many positions.
    pub(super) fn overhang(&self, length: usize) -> f32 {
        self.overhangs.get(length).copied().unwrap_or(OVERHANG)
    }

    /// The mean odds of each type against residues in these shares. `sharpness`, from 0 to 1, is
    /// how far the shares are trusted to show all the variation there is, with no help from a
    /// matrix.
    pub(super) fn odds_against(&self, shares: &Vector, sharpness: f32) -> Vector {
        let mut odds = std::array::from_fn(|a| sharpness * shares[a] / BACKGROUND[a]);
        for (&share, row) in shares.iter().zip(&self.odds) {
            add_scaled(&mut odds, (1.0 - sharpness) * share, row);
        }
        odds
    }
}

/// The natural logarithm of the odds that two residues are aligned, by their [`encode`]d types.
pub(crate) struct LetterOdds([Vector; TYPES]);

impl LetterOdds {
    pub(crate) fn new() -> Self {
        Self(pair_odds().map(|row| row.map(f32::ln)))
    }

    /// 0 if either is unknown.
    #[inline]
    pub(crate) fn of(&self, first: u8, second: u8) -> f32 {
        let row = self.0.get(usize::from(first));
        row.and_then(|row| row.get(usize::from(second))).copied().unwrap_or(0.0)
    }
}

/// The mean of two published tables of log odds, scaled so that every type has mean odds of 1.
fn pair_odds() -> [Vector; TYPES] {
    use std::f32::consts::{LN_2, LN_10};
    let tables = [("gonnet", LN_10 / 10.0), ("blosum62", LN_2 / 2.0)];
    let tables = tables.map(|(name, unit)| (Matrix::builtin(name).unwrap_or_default(), unit));
    let mut odds = AMINO_ACIDS.map(|a| {
        AMINO_ACIDS.map(|b| {
            let nats =
                |(matrix, unit): &(Matrix, f32)| unit * matrix.score(a.into(), b.into()) as f32;
            (CONTRAST * tables.iter().map(nats).sum::<f32>() / 2.0).exp()
        })
    });
    for _ in 0..8 {
        let means = odds.map(|row| dot(&row, &BACKGROUND).sqrt());
        for (row, own) in odds.iter_mut().zip(means) {
            for (value, other) in row.iter_mut().zip(means) {
                *value /= own * other;
            }
        }
    }
    odds
}
