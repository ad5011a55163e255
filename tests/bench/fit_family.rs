//! Fits the numbers in `src/superpose/commands/family/parameters.rs`, and cross-validates them by
//! family. It reads the crate's private parts, so it is compiled as an ignored unit test:
//!
//! ```text
//! BENCHMARK=folder cargo test --release --lib fit_family -- --ignored --nocapture
//! ```
//!
//! The folder holds expert.tsv, homstrad.tsv, references/ and structures/.

use std::collections::HashSet;
use std::path::Path;

use nalgebra::{SMatrix, SVector};

use super::features::FeatureTable;
use super::forward_backward::probabilities;
use super::library::Library;
use super::parameters::{FEATURES, FITTED, FamilyParameters, PairWeights};
use super::shape::ChainShape;
use crate::align::{EvidenceWeights, align_with_evidence};
use crate::formats::{read_sequences, read_structure};
use crate::model::{Alignment, Member, Monitor, Sequence, Transform};
use crate::superpose::pairing::pairs::Pairing;

const WEIGHTS: usize = FEATURES + 4;
type WeightVector = SVector<f64, WEIGHTS>;

/// Where every fit starts: round numbers that owe nothing to the references. The least
/// probability only trades precision for recall, and is a choice; `family_confidence.py`
/// tests the chance of a wrong guide.
const NEUTRAL: FamilyParameters = FamilyParameters {
    pair: PairWeights {
        features: [0.0, 0.0, 0.5, -0.5, 0.0, 0.5, 0.5, 0.5, 0.0],
        gap_end: -2.0,
        regular_gap_end: 0.0,
        gap_extension: -0.1,
        double_overhang: -2.0,
    },
    wrong_guide: FITTED.wrong_guide,
    evidence: EvidenceWeights {
        structure_share: 0.8,
        least_probability: FITTED.evidence.least_probability,
        overhang: 0.0,
        regular_gap: 0.0,
        secondary_context: 0.0,
        burial_context: 0.0,
    },
};

pub(super) struct Case {
    pub is_expert: bool,
    pub reference: Alignment,
    members: Vec<Member>,
}

impl Case {
    /// With structures for all rows, or for the first half.
    pub(super) fn library(&self, parameters: FamilyParameters, is_mixed: bool) -> Library {
        let count = if is_mixed { self.members.len().div_ceil(2) } else { self.members.len() };
        let shape = |row: usize| (row < count).then(|| ChainShape::new(&self.members[row]));
        let shapes = (0..self.members.len()).map(shape).collect();
        Library::new(shapes, parameters, &Monitor::default()).unwrap()
    }

    /// Recall and precision over all pairs of rows.
    pub(super) fn accuracy(&self, library: &Library) -> [f64; 2] {
        let found = align_with_evidence(&self.reference, &[], Some(library), &Monitor::default());
        let (found, mut counts) = (found.unwrap(), [0; 3]);
        for (a, b) in (0..found.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let [wanted, found] =
                [&self.reference, &found].map(|all| pairs(&all.rows()[a], &all.rows()[b]));
            let right = wanted.intersection(&found).count();
            counts = [counts[0] + right, counts[1] + wanted.len(), counts[2] + found.len()];
        }
        [counts[1], counts[2]].map(|all| counts[0] as f64 / all.max(1) as f64)
    }
}

fn pairs(first: &Sequence, second: &Sequence) -> HashSet<(usize, usize)> {
    Pairing::of_rows(first, second, Transform::default()).matches().collect()
}

pub(super) fn read_cases(folder: &Path) -> Vec<Case> {
    let mut cases = Vec::new();
    for task in ["expert", "homstrad"] {
        for line in
            std::fs::read_to_string(folder.join(format!("{task}.tsv"))).unwrap().lines().skip(1)
        {
            let name = line.split('\t').next().unwrap();
            let reference = read_sequences(folder.join(format!("references/{name}.fa"))).unwrap();
            let member = |row: &Sequence| {
                let path = folder.join(format!("structures/{}.pdb.gz", row.name()));
                read_structure(path, None).unwrap().members()[0].clone()
            };
            let members = reference.rows().iter().map(member).collect();
            cases.push(Case { is_expert: task == "expert", reference, members });
        }
    }
    cases
}

fn to_vector(pair: &PairWeights) -> WeightVector {
    let gaps = [pair.gap_end, pair.regular_gap_end, pair.gap_extension, pair.double_overhang];
    WeightVector::from_iterator(pair.features.into_iter().chain(gaps).map(f64::from))
}

fn to_weights(vector: &WeightVector) -> PairWeights {
    let [features @ .., gap_end, regular_gap_end, gap_extension, double_overhang]: [f32; WEIGHTS] =
        vector.cast().into();
    PairWeights { features, gap_end, regular_gap_end, gap_extension, double_overhang }
}

/// A table, whether the reference pairs each of its cells, and how much a cell counts.
struct Example(FeatureTable, Vec<bool>, f64);

/// The last round's table of each case's first and last row, so that all families count alike.
fn examples(cases: &[&Case], parameters: FamilyParameters) -> Vec<Example> {
    let example = |case: &&Case| {
        let ends = [0, case.members.len() - 1];
        let shapes = ends.map(|row| Some(ChainShape::new(&case.members[row]))).into();
        let library = Library::new(shapes, parameters, &Monitor::default()).unwrap();
        let table = library.table([0, 1], None).unwrap();
        let wanted = pairs(&case.reference.rows()[0], &case.reference.rows()[ends[1]]);
        let rows = table.band.rows.iter().enumerate();
        let cells = rows.flat_map(|(i, columns)| columns.clone().map(move |j| (i, j)));
        let labels = cells.map(|cell| wanted.contains(&cell)).collect();
        Example(table, labels, (wanted.len().max(1) as f64).recip())
    };
    cases.iter().map(example).collect()
}

/// One Fisher scoring step on the log loss of the match probabilities. These are taken to be wrong
/// outright now and then, so that a pair whose guide is in another register does not rule the fit.
fn scoring_step(examples: &[Example], weights: &WeightVector) -> WeightVector {
    const OUTRIGHT: f64 = 0.02;
    const NUDGE: f64 = 1e-3;
    const RIDGE: f64 = 0.05;

    let mut information = SMatrix::<f64, WEIGHTS, WEIGHTS>::identity() * RIDGE;
    let mut gradient = -weights * RIDGE;
    for Example(table, labels, share) in examples {
        let at = |weights: &WeightVector| probabilities(table, &to_weights(weights));
        let here = at(weights);
        let nudged: [_; WEIGHTS] =
            std::array::from_fn(|k| at(&(weights + WeightVector::ith(k, NUDGE))));
        for (cell, (&p, &label)) in here.iter().zip(labels).enumerate().filter(|x| *x.1.0 > 1e-5) {
            let slope = WeightVector::from_fn(|k, _| f64::from(nudged[k][cell] - p) / NUDGE);
            let (yes, no) = (f64::from(p) + OUTRIGHT, 1.0 - f64::from(p) + OUTRIGHT);
            gradient += slope * (share * if label { yes.recip() } else { -no.recip() });
            information += slope * slope.transpose() * (share / (yes * no));
        }
    }
    information.cholesky().unwrap().solve(&gradient)
}

/// The tables depend on the weights, so the two are worked out in turn.
pub(super) fn fit_pair_weights(cases: &[&Case]) -> FamilyParameters {
    const LONGEST_STEP: f64 = 1.0;

    let mut parameters = NEUTRAL;
    for _ in 0..3 {
        let (examples, mut weights) = (examples(cases, parameters), to_vector(&parameters.pair));
        for _ in 0..3 {
            weights += scoring_step(&examples, &weights).cap_magnitude(LONGEST_STEP);
        }
        parameters.pair = to_weights(&weights);
    }
    parameters
}

pub(super) fn mean(figures: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    let figures: Vec<[f64; 2]> = figures.collect();
    [0, 1].map(|k| figures.iter().map(|pair| pair[k]).sum::<f64>() / figures.len() as f64)
}

/// One pass of a coordinate search, for the recall of families given half as sequences.
pub(super) fn fit_evidence_weights(
    cases: &[&Case],
    mut best: FamilyParameters,
) -> FamilyParameters {
    type Field = fn(&mut EvidenceWeights) -> &mut f32;
    let grid: [(Field, &[f32]); 5] = [
        (|weights| &mut weights.overhang, &[0.01, 0.05, 0.2]),
        (|weights| &mut weights.regular_gap, &[0.0, 0.6]),
        (|weights| &mut weights.secondary_context, &[0.0, 0.3]),
        (|weights| &mut weights.burial_context, &[0.2, 0.4]),
        (|weights| &mut weights.structure_share, &[0.7, 0.9]),
    ];
    let mixed = cases.iter().filter(|case| case.members.len() > 2);
    let mut mixed: Vec<_> = mixed.map(|case| (case, case.library(best, true))).collect();
    for (field, values) in grid {
        let tried = values.iter().map(|&value| {
            let mut parameters = best;
            *field(&mut parameters.evidence) = value;
            let [recall, _] = mean(mixed.iter_mut().map(|(case, library)| {
                library.parameters = parameters;
                case.accuracy(library)
            }));
            (recall, parameters)
        });
        best = tried.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
    }
    best
}

/// Each case comes with the parameters to align it by.
pub(super) fn report(title: &str, cases: &[(&Case, FamilyParameters)]) {
    for task in ["expert", "homstrad", "mixed"] {
        let chosen = cases.iter().filter(|(case, _)| match task {
            "mixed" => case.members.len() > 2,
            _ => case.is_expert == (task == "expert"),
        });
        let [recall, precision] =
            mean(chosen.map(|(case, parameters)| {
                case.accuracy(&case.library(*parameters, task == "mixed"))
            }));
        println!("{title}: {task} recall {recall:.4}, precision {precision:.4}");
    }
}

#[test]
#[ignore = "needs the benchmark, and a minute"]
fn fit_family() {
    let cases = read_cases(Path::new(&std::env::var("BENCHMARK").expect("BENCHMARK is not set")));
    let fit = |cases: Vec<&Case>| fit_evidence_weights(&cases, fit_pair_weights(&cases));
    let halves = [0, 1].map(|half| fit(cases.iter().skip(half).step_by(2).collect()));
    let by_other_half = halves.into_iter().rev().cycle();
    report("cross-validated", &cases.iter().zip(by_other_half).collect::<Vec<_>>());
    let whole = fit(cases.iter().collect());
    report("fitted on all", &cases.iter().map(|case| (case, whole)).collect::<Vec<_>>());
    println!("{whole:#.2?}");
}
