//! The result of every structure command, and its figures.

use std::sync::{Arc, OnceLock};

use super::columns::{Counted, Match, matched_points, matches, trace};
use super::frames::{Frames, turn_of};
use super::lddt::lddt;
use super::least_squares::squared_distance;
use super::pairing::{Deviation, Pairing};
use super::scores::{TmFit, chance_level, reported_tm_score};
use crate::model::{Alignment, GAP, Member, ResidueNumber, Sequence, Structure, Transform};
use crate::simd;

/// Two structures, aligned and placed. Copies are cheap, and each figure is worked out once, when
/// it is first asked for.
///
/// Where a structure has several members, the counts and RMSDs cover every pair of a fixed and a
/// mobile member, as SUPERPOSE does. All other figures compare the first member of each.
#[derive(Clone, Debug)]
pub struct Fit {
    figures: Arc<Figures>,
    cycles: usize,
    converged: bool,
    rmsd_before: Option<f64>,
}

#[derive(Debug)]
struct Figures {
    pairing: Pairing,
    transform: Transform,
    equivalent: OnceLock<Deviation>,
    aligned: OnceLock<Deviation>,
    by_shorter: OnceLock<TmFit>,
    by_longer: OnceLock<TmFit>,
    lddt: OnceLock<f64>,
    pairs: OnceLock<Vec<Pair>>,
}

/// Two residues that share a column, one from the first member of each structure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The column of the alignment, counted from 0.
    pub column: usize,
    /// The author's number for the fixed residue.
    pub fixed: ResidueNumber,
    /// The author's number for the mobile residue.
    pub mobile: ResidueNumber,
    /// The fixed residue's place among its member's residues, counted from 0.
    pub fixed_index: usize,
    /// The mobile residue's place among its member's residues, counted from 0.
    pub mobile_index: usize,
    /// Between the C-alpha atoms, in ångströms.
    pub distance: f64,
    /// The turn between the backbone frames, in degrees.
    pub angle: f64,
    /// Whether both residues are upper case.
    pub equivalent: bool,
}

impl Fit {
    pub(super) fn new(pairing: Pairing, transform: Transform) -> Self {
        let figures = Figures {
            pairing,
            transform,
            equivalent: OnceLock::new(),
            aligned: OnceLock::new(),
            by_shorter: OnceLock::new(),
            by_longer: OnceLock::new(),
            lddt: OnceLock::new(),
            pairs: OnceLock::new(),
        };
        Self { figures: Arc::new(figures), cycles: 0, converged: true, rmsd_before: None }
    }

    pub(super) fn with_cycles(mut self, cycles: usize, converged: bool) -> Self {
        (self.cycles, self.converged) = (cycles, converged);
        self
    }

    pub(super) fn with_rmsd_before(mut self, rmsd: f64) -> Self {
        self.rmsd_before = Some(rmsd);
        self
    }

    /// The fixed structure's rows and then the mobile one's. Upper case marks the equivalences.
    pub fn alignment(&self) -> &Alignment {
        &self.figures.pairing.alignment
    }

    /// The motion that takes the mobile structure, as it was given, onto the fixed one.
    pub fn transform(&self) -> Transform {
        self.figures.transform
    }

    /// The fixed structure's members and then the mobile one's, moved, under the alignment.
    pub fn overlay(&self) -> Structure {
        let Pairing { fixed, mobile, .. } = &self.figures.pairing;
        let moved = (mobile.members().iter()).map(|member| member.transformed(&self.transform()));
        let own_rows = (fixed.alignment().rows().iter()).chain(mobile.alignment().rows());
        let rows = own_rows.zip(self.alignment().rows());
        Structure::new(
            fixed.members().iter().cloned().chain(moved).collect(),
            Alignment::new(rows.map(|(own, row)| laid_out_like(own, row)).collect()),
        )
    }

    /// The number of pairs in which both residues are upper case.
    pub fn equivalences(&self) -> usize {
        self.deviation(Counted::UpperCase).pairs
    }

    /// The C-alpha RMSD over the equivalences, in ångströms; 0 if there is none.
    pub fn rmsd(&self) -> f64 {
        self.deviation(Counted::UpperCase).rmsd
    }

    /// The number of pairs that share a column, whatever their case.
    pub fn aligned(&self) -> usize {
        self.deviation(Counted::All).pairs
    }

    /// The C-alpha RMSD over all aligned pairs, under [`transform`](Self::transform).
    pub fn rmsd_all(&self) -> f64 {
        self.deviation(Counted::All).rmsd
    }

    /// The TM-score by the length of the fixed chain. Like every TM-score here it judges the
    /// alignment: it covers all aligned pairs, under the best superposition for them, which need
    /// not be [`transform`](Self::transform).
    pub fn tm1(&self) -> f64 {
        self.tm_by(self.lengths().0)
    }

    /// The TM-score by the length of the mobile chain.
    pub fn tm2(&self) -> f64 {
        self.tm_by(self.lengths().1)
    }

    /// The TM-score by the length of the shorter chain.
    pub fn tm_score(&self) -> f64 {
        self.best_by_shorter().score
    }

    /// The number of residues in the fixed chain and in the mobile one.
    pub fn lengths(&self) -> (usize, usize) {
        let (fixed, mobile) = self.first_members();
        (fixed.residues.len(), mobile.residues.len())
    }

    /// The share, from 0 to 1, of the shorter chain's C-alpha distances under 15 Å that the
    /// alignment preserves, averaged over tolerances of 0.5, 1, 2 and 4 Å.
    pub fn lddt(&self) -> f64 {
        *self.figures.lddt.get_or_init(|| {
            let (fixed, mobile) = self.first_members();
            let (fixed, mobile) = (trace(fixed), trace(mobile));
            let matches = self.matches().into_iter().map(|m| (m.fixed, m.mobile));
            if fixed.len() <= mobile.len() {
                lddt(simd::level(), &fixed, &mobile, matches)
            } else {
                lddt(simd::level(), &mobile, &fixed, matches.map(|(i, j)| (j, i)))
            }
        })
    }

    /// The share, from 0 to 1, of the aligned pairs that are the same amino acid.
    pub fn identity(&self) -> f64 {
        let (fixed, mobile) = self.first_rows();
        fixed.identity(mobile)
    }

    /// Every aligned pair, in order.
    pub fn pairs(&self) -> &[Pair] {
        self.figures.pairs.get_or_init(|| {
            let frames = Frames::new(&self.figures.pairing.fixed, &self.figures.pairing.mobile);
            let (motion, turn) = (self.transform(), turn_of(&self.transform()));
            let (fixed, mobile) = self.first_members();
            let rows = <[&Sequence; 2]>::from(self.first_rows());
            let describe = |pair: Match| {
                let (a, b) = (&fixed.residues[pair.fixed], &mobile.residues[pair.mobile]);
                let turned = turn * frames.mobile[0][pair.mobile];
                Pair {
                    column: pair.column,
                    fixed: a.number,
                    mobile: b.number,
                    fixed_index: pair.fixed,
                    mobile_index: pair.mobile,
                    distance: squared_distance(a.alpha_carbon, motion.apply(b.alpha_carbon)).sqrt(),
                    angle: frames.fixed[0][pair.fixed].angle_to(&turned).to_degrees(),
                    equivalent: (rows.iter()).all(|r| r.bytes()[pair.column].is_ascii_uppercase()),
                }
            };
            self.matches().into_iter().map(describe).collect()
        })
    }

    /// How many rounds of EQUIVALENCE and SUPERPOSE an OVERLAY took; 0 for any other command.
    pub fn cycles(&self) -> usize {
        self.cycles
    }

    /// False if an OVERLAY's equivalences were still changing when its cycles ended.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// Whether unrelated proteins of these lengths often reach this TM-score.
    pub fn is_chance(&self) -> bool {
        let (first, second) = self.lengths();
        self.tm_score() < chance_level(first.min(second), first.max(second))
    }

    /// The RMSD over the equivalences before SUPERPOSE moved the mobile structure.
    pub(crate) fn rmsd_before(&self) -> Option<f64> {
        self.rmsd_before
    }

    /// The TM-score by the shorter chain, with the superposition that gives it.
    pub(super) fn best_by_shorter(&self) -> &TmFit {
        let (first, second) = self.lengths();
        (self.figures.by_shorter).get_or_init(|| self.search_tm(first.min(second)))
    }

    fn tm_by(&self, length: usize) -> f64 {
        let (first, second) = self.lengths();
        if length == first.min(second) {
            return self.tm_score();
        }
        (self.figures.by_longer.get_or_init(|| self.search_tm(length))).score
    }

    fn search_tm(&self, length: usize) -> TmFit {
        let (fixed, mobile) = self.first_members();
        let points = matched_points(fixed, mobile, &self.matches());
        reported_tm_score(&points, length, &self.transform())
    }

    fn deviation(&self, counted: Counted) -> &Deviation {
        let cell = match counted {
            Counted::All => &self.figures.aligned,
            Counted::UpperCase => &self.figures.equivalent,
        };
        cell.get_or_init(|| self.figures.pairing.deviation(counted, &self.transform()))
    }

    fn first_members(&self) -> (&Member, &Member) {
        let Pairing { fixed, mobile, .. } = &self.figures.pairing;
        (&fixed.members()[0], &mobile.members()[0])
    }

    fn first_rows(&self) -> (&Sequence, &Sequence) {
        let (fixed, mobile) = self.figures.pairing.rows();
        (&fixed[0], &mobile[0])
    }

    fn matches(&self) -> Vec<Match> {
        let (fixed, mobile) = self.first_rows();
        matches(fixed, mobile)
    }
}

/// A member's own row with the gaps and capitals of `model`, whose title may be anything and
/// which may have X for some residues.
fn laid_out_like(own: &Sequence, model: &Sequence) -> Sequence {
    let mut text = model.bytes().to_vec();
    let places = text.iter_mut().filter(|place| **place != GAP);
    for (place, letter) in places.zip(own.letters()) {
        *place = if place.is_ascii_uppercase() {
            letter.to_ascii_uppercase()
        } else {
            letter.to_ascii_lowercase()
        };
    }
    own.with_letters(text)
}
