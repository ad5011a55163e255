//! The lengths by which likeness is judged and sought, which depend on the kind of polymer.

use crate::model::{Member, Polymer};

/// Every length, in ångströms, that the scores and the search take from the kind of polymer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    d0: fn(usize) -> f64,
    chance: ChanceCurve,
    /// Residues closer than this are neighbours, whose distance the LDDT tests.
    pub(crate) inclusion_radius: f32,
    /// The least d0 for judging kinship: a smaller one makes even close relatives look poor.
    pub(crate) least_kinship_d0: f64,
    /// A residue this near to a column of a profile may join it, however small d0 is.
    pub(crate) least_reach: f64,
    pub(crate) search: SearchDistances,
}

/// `floor + per_residue / shorter + per_spare x (1 - shorter / longer)`.
#[derive(Clone, Copy, Debug)]
struct ChanceCurve {
    floor: f64,
    /// Short chains often look alike.
    per_residue: f64,
    /// A longer partner offers more places to try.
    per_spare: f64,
}

/// The lengths that steer the search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SearchDistances {
    /// The cost of a seed that leaves the whole shorter chain hanging over an end.
    pub(crate) overhang_cost: f32,
    /// Seeds are sorted into grades of unlikeness, this many to the ångström.
    pub(crate) grades_per_angstrom: f32,
    /// How far apart (RMS) two seeds must put the chain to count as two.
    pub(crate) seeds_apart: f32,
    /// The same for motions that have been fitted.
    pub(crate) solutions_apart: f32,
    /// The finest grid for coarse chains.
    pub(crate) least_grid_step: f32,
    /// Coarse points cannot be expected to come closer than this.
    pub(crate) least_coarse_d0: f32,
    /// Added to d0 to forgive a motion that is still rough.
    pub(crate) rough_slack: f32,
    /// A distance to a neighbour that is out by this much earns nothing.
    pub(crate) local_tolerance: f32,
    /// Scales what the last alignments give up for fewer breaks and better local agreement.
    pub(crate) tidiness: f32,
}

impl Scale {
    /// For C-alpha atoms. The chance curve was fitted to pieces of 4 to 200 residues from 68
    /// domains unlike each other.
    pub(crate) const PROTEIN: Self = Self {
        d0: protein_d0,
        chance: ChanceCurve { floor: 0.36, per_residue: 2.7, per_spare: 0.16 },
        inclusion_radius: 15.0,
        least_kinship_d0: 3.5,
        least_reach: 8.0,
        search: SearchDistances {
            overhang_cost: 7.0,
            grades_per_angstrom: 10.0,
            seeds_apart: 3.0,
            solutions_apart: 1.0,
            least_grid_step: 1.16,
            least_coarse_d0: 3.0,
            rough_slack: 0.7,
            local_tolerance: 4.0,
            tidiness: 1.0,
        },
    };

    /// For C3' atoms. The chance curve is from `tests/bench/nucleic_chance.py`.
    pub(crate) const NUCLEIC: Self = Self {
        d0: nucleic_d0,
        chance: ChanceCurve { floor: 0.29, per_residue: 0.9, per_spare: 0.065 },
        inclusion_radius: 30.0,
        least_kinship_d0: 3.5,
        least_reach: 10.0,
        search: SearchDistances {
            overhang_cost: 7.0,
            grades_per_angstrom: 7.0,
            seeds_apart: 3.0,
            solutions_apart: 1.0,
            least_grid_step: 1.16,
            least_coarse_d0: 3.0,
            rough_slack: 0.7,
            local_tolerance: 4.0,
            // Nucleotides lie so far apart that a wrong register seldom scores.
            tidiness: 0.1,
        },
    };

    pub(crate) fn of(polymer: Polymer) -> Self {
        match polymer {
            Polymer::Protein => Self::PROTEIN,
            Polymer::Nucleic => Self::NUCLEIC,
        }
    }

    /// The scale for comparing these members: that of most residues of the shortest.
    pub(crate) fn for_members<'a>(members: impl IntoIterator<Item = &'a Member>) -> Self {
        let shortest = members.into_iter().min_by_key(|member| member.residues.len());
        let residues = shortest.map_or(&[][..], Member::residues);
        let nucleotides = residues.iter().filter(|residue| residue.polymer == Polymer::Nucleic);
        if 2 * nucleotides.count() > residues.len() { Self::NUCLEIC } else { Self::PROTEIN }
    }

    /// The distance at which a pair scores one half, for a chain of this length.
    pub(crate) fn d0(&self, length: usize) -> f64 {
        (self.d0)(length)
    }

    /// The TM-score, by the shorter chain, that the search passes for about one in twenty pairs of
    /// unrelated chains.
    pub(crate) fn chance_level(&self, shorter: usize, longer: usize) -> f64 {
        /// A near-perfect match is never called chance.
        const HIGHEST: f64 = 0.98;

        let ChanceCurve { floor, per_residue, per_spare } = self.chance;
        let spare = 1.0 - shorter as f64 / longer as f64;
        (floor + per_residue / shorter as f64 + per_spare * spare).min(HIGHEST)
    }
}

/// The [chance level](Scale::chance_level) of a fit with several rigid bodies, from that of one.
pub(crate) fn bent_chance_level(rigid: f64, bodies: usize) -> f64 {
    /// Between unrelated chains, one further body in twenty leaves less of what was missing from 1.
    const LEFT_BY_A_BODY: f64 = 2.0 / 3.0;
    /// Unrelated chains gain little from more.
    const MOST_COUNTED: usize = 4;

    1.0 - (1.0 - rigid) * LEFT_BY_A_BODY.powi(bodies.min(MOST_COUNTED) as i32 - 1)
}

/// The formula of Zhang and Skolnick (2004, Proteins 57:702).
fn protein_d0(length: usize) -> f64 {
    const LEAST: f64 = 0.5;

    (1.24 * (length as f64 - 15.0).cbrt() - 1.8).max(LEAST)
}

/// The formula of Gong, Zhang and Zhang (2019, Bioinformatics 35:4459).
fn nucleic_d0(length: usize) -> f64 {
    match length {
        0..12 => 0.3,
        12..16 => 0.4,
        16..20 => 0.5,
        20..24 => 0.6,
        24..30 => 0.7,
        _ => 0.6 * (length as f64 - 0.5).sqrt() - 2.5,
    }
}
