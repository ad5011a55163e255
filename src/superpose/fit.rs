//! The result of every structure command, and its figures.

mod construction;
pub(super) mod parts;

use std::sync::{Arc, OnceLock};

use super::atoms::deviation_of;
use super::geometry::frames::{have_backbones, member_frames, turn_of};
use super::mode::Mode;
use super::pair::{ChainName, Pair};
use super::pairing::aligned::AlignedStructures;
use super::pairing::columns::trace;
use super::pairing::pairs::{Counted, Deviation, IndexPair, Pairing};
use super::scores::gdt::{Gdt, gdt};
use super::scores::lddt::{lddt_by_shorter, lddt_of_each};
use super::scores::scale::{Scale, bent_chance_level};
use super::scores::tm_objective::TmFit;
use super::scores::tm_score::reported_tm_score;
use crate::model::{Alignment, GAP, Member, Residue, Result, Sequence, Structure, Transform};
use crate::simd;

/// Two structures, aligned and placed. Copies are cheap, and each figure is worked out once, when
/// it is first asked for.
///
/// Where a structure has several members, the counts and RMSDs cover every pair of a fixed and a
/// mobile member, as SUPERPOSE does. All other figures compare the first member of each.
///
/// ```
/// use sequoia::superpose::{Criteria, auto_overlay};
/// use sequoia::{Monitor, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let fit = auto_overlay(&fixed, &mobile, None, &Criteria::default(), &Monitor::default())?;
/// assert!(fit.tm_score() > 0.8 && fit.lddt() > 0.6 && !fit.is_chance());
/// assert!(fit.equivalences() < fit.aligned() && fit.rmsd() < fit.rmsd_all());
/// for pair in fit.pairs().iter().filter(|pair| !pair.equivalent) {
///     println!("{} lies {:.1} Å from {}", pair.fixed, pair.distance, pair.mobile);
/// }
/// assert_eq!(fit.overlay().alignment(), fit.alignment());
/// # Ok::<(), sequoia::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fit {
    figures: Arc<Figures>,
    cycles: usize,
    converged: bool,
    rmsd_before: Option<f64>,
    mode: Mode,
    /// What OVERLAY AUTO scores, where another mode has compared itself with that.
    plain_tm_score: Option<f64>,
}

#[derive(Debug)]
struct Figures {
    /// The first member of each structure, as it was given.
    members: [Member; 2],
    /// Of those two.
    pairing: Pairing,
    /// All the members, with the mobile residues in the order of their rows.
    rows: AlignedStructures,
    scale: Scale,
    equivalent: OnceLock<Deviation>,
    aligned: OnceLock<Deviation>,
    by_shorter: OnceLock<TmFit>,
    by_longer: OnceLock<TmFit>,
    lddt: OnceLock<f64>,
    gdt: OnceLock<Gdt>,
    pairs: OnceLock<Vec<Pair>>,
}

impl Fit {
    /// The fixed structure's rows and then the mobile one's. Upper case marks the equivalences.
    pub fn alignment(&self) -> &Alignment {
        &self.figures.rows.alignment
    }

    /// The motion that takes the mobile structure, as it was given, onto the fixed one. Of
    /// several rigid bodies, it is the largest one's.
    pub fn transform(&self) -> Transform {
        self.figures.pairing.motions()[0]
    }

    /// The fixed structure's members and then the mobile one's, moved, under the alignment.
    pub fn overlay(&self) -> Structure {
        let AlignedStructures { fixed, mobile, .. } = &self.figures.rows;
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
        self.deviation(Counted::Equivalent).pairs
    }

    /// The C-alpha RMSD over the equivalences, in ångströms; 0 if there is none.
    pub fn rmsd(&self) -> f64 {
        self.deviation(Counted::Equivalent).rmsd
    }

    /// The number of pairs that share a column, whatever their case.
    pub fn aligned(&self) -> usize {
        self.deviation(Counted::All).pairs
    }

    /// The C-alpha RMSD over all aligned pairs, each under the transform of its rigid body.
    pub fn rmsd_all(&self) -> f64 {
        self.deviation(Counted::All).rmsd
    }

    /// The TM-score by the length of the fixed chain. Like every TM-score here it judges the
    /// alignment: it covers all aligned pairs, under the best superposition for them, which need
    /// not be [`transform`](Self::transform). Each rigid body has a superposition of its own.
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
            let (matches, scale) = (self.figures.pairing.matches(), &self.figures.scale);
            lddt_by_shorter(simd::level(), &fixed, &mobile, matches, scale)
        })
    }

    /// The LDDT of each pair's own distances.
    fn lddt_of_pairs(&self) -> Vec<f64> {
        let Figures { members, pairing, scale, .. } = &*self.figures;
        let [fixed, mobile] = members.each_ref().map(trace);
        if fixed.len() <= mobile.len() {
            return lddt_of_each(&fixed, &mobile, &Vec::from_iter(pairing.matches()), scale);
        }
        lddt_of_each(
            &mobile,
            &fixed,
            &Vec::from_iter(pairing.matches().map(|(i, j)| (j, i))),
            scale,
        )
    }

    /// GDT_TS and GDT_HA by the fixed chain's length, each cutoff under its best rigid superposition.
    pub(crate) fn gdt(&self) -> &Gdt {
        self.figures.gdt.get_or_init(|| {
            let (fixed, mobile) = self.first_members();
            let points = |(i, j): (usize, usize)| {
                (fixed.residues[i].position(), mobile.residues[j].position())
            };
            gdt(&Vec::from_iter(self.pairing().matches().map(points)), fixed.residues.len())
        })
    }

    /// The RMSD between the chosen atoms of the fixed member and their partners, as placed.
    pub(crate) fn rmsd_of(&self, selection: &str) -> Result<f64> {
        Ok(deviation_of(self.figures.members.each_ref(), self.pairing(), selection)?.rmsd)
    }

    /// The share, from 0 to 1, of the aligned pairs that have the same letter.
    pub fn identity(&self) -> f64 {
        let (fixed, mobile) = self.figures.rows.rows();
        fixed[0].identity(&mobile[0])
    }

    /// Every aligned pair, in order.
    pub fn pairs(&self) -> &[Pair] {
        self.figures.pairs.get_or_init(|| {
            let Figures { pairing, rows, .. } = &*self.figures;
            let (fixed, mobile) = self.first_members();
            let from_backbone = have_backbones(&rows.fixed, &rows.mobile);
            let [fixed_frames, mobile_frames] =
                [fixed, mobile].map(|member| member_frames(member, from_backbone));
            let turns: Vec<_> = pairing.motions().iter().map(turn_of).collect();
            let columns: Vec<usize> = self.alignment().rows()[0].columns().collect();
            let describe = |(pair, lddt): (&IndexPair, f64)| {
                let (a, b) = (&fixed.residues[pair.fixed], &mobile.residues[pair.mobile]);
                let turned = turns[pair.body] * mobile_frames[pair.mobile];
                Pair {
                    column: columns[pair.fixed],
                    fixed: a.number,
                    mobile: b.number,
                    fixed_index: pair.fixed,
                    mobile_index: pair.mobile,
                    distance: pairing.squared_distance(pair, fixed, mobile).sqrt(),
                    angle: fixed_frames[pair.fixed].angle_to(&turned).to_degrees(),
                    lddt,
                    equivalent: pair.equivalent,
                    body: pair.body,
                    chains: [a, b].map(|residue| ChainName::new(residue.chain())),
                }
            };
            pairing.pairs().iter().zip(self.lddt_of_pairs()).map(describe).collect()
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

    /// Whether unrelated chains of these lengths often reach this TM-score, with as many rigid bodies.
    pub fn is_chance(&self) -> bool {
        let (first, second) = self.lengths();
        let level = self.figures.scale.chance_level(first.min(second), first.max(second));
        match self.pairing().motions().len() {
            1 => self.tm_score() < level,
            bodies => {
                self.rigid_tm_score() < level && self.tm_score() < bent_chance_level(level, bodies)
            }
        }
    }

    /// The TM-score by the shorter chain of one rigid body in order. After a flexible or permuted
    /// search it is OVERLAY AUTO's; for any other fit it is [`tm_score`](Self::tm_score).
    pub fn rigid_tm_score(&self) -> f64 {
        self.plain_tm_score.unwrap_or_else(|| self.tm_score())
    }

    /// If the pairs are a circular permutation, the mobile residue that they start at.
    pub fn cut(&self) -> Option<&Residue> {
        self.pairing().wrap().map(|index| &self.first_members().1.residues[index])
    }

    pub(crate) fn mode(&self) -> Mode {
        self.mode
    }

    /// The pairing of the first member of each structure.
    pub(crate) fn pairing(&self) -> &Pairing {
        &self.figures.pairing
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

    /// Each rigid body scores under its own best superposition. The motion is the first one's.
    fn search_tm(&self, length: usize) -> TmFit {
        let Figures { pairing, scale, members: [fixed, mobile], .. } = &*self.figures;
        let bodies = pairing.motions().iter().enumerate().map(|(body, motion)| {
            reported_tm_score(&pairing.points(body, fixed, mobile), length, scale, motion)
        });
        let add = |sum: TmFit, body: TmFit| TmFit { score: sum.score + body.score, ..sum };
        bodies.reduce(add).unwrap_or_default()
    }

    fn deviation(&self, counted: Counted) -> &Deviation {
        let Figures { pairing, rows, members: [fixed, mobile], .. } = &*self.figures;
        let cell = match counted {
            Counted::All => &self.figures.aligned,
            Counted::Equivalent => &self.figures.equivalent,
        };
        cell.get_or_init(|| match rows.alignment.len() {
            2 => pairing.deviation(counted, fixed, mobile),
            _ => rows.deviation(counted, &self.transform()),
        })
    }

    /// As they were given.
    pub(crate) fn first_members(&self) -> (&Member, &Member) {
        self.figures.members.each_ref().into()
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
