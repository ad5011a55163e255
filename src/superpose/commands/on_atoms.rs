//! The least-squares fit on chosen atoms, perhaps without its outliers.

use super::lone::lone_members;
use super::pair_by::PairBy;
use crate::model::{Error, Member, Monitor, Result, Structure, Transform};
use crate::superpose::atoms::{AtomPair, ChosenAtoms};
use crate::superpose::fit::Fit;
use crate::superpose::geometry::least_squares::unique_fit;
use crate::superpose::pairing::pairs::{Deviation, IndexPair, Pairing};

const FEWEST_ATOMS: usize = 3;
/// As in PyMOL's `align`.
const REJECTION_CYCLES: usize = 5;
/// Below this RMSD, in ångströms, an outlier is only a rounding error.
const EXACT: f64 = 1e-3;
/// Each choice of the symmetric names and each fit lowers the RMSD, so few rounds are needed.
const MOST_ROUNDS: usize = 10;

#[derive(Clone, Debug, Default)]
pub(crate) struct FitOptions {
    /// A selection of the fixed structure's atoms; the C-alphas if there is none.
    pub(crate) on: Option<String>,
    pub(crate) pair_by: PairBy,
    /// Atoms further apart than this many times the RMSD are dropped, and the rest fitted again.
    pub(crate) reject: Option<f64>,
}

/// The equivalences of the result are the pairs of residues that hold a fitted atom.
pub(crate) fn superpose_on(
    fixed: &Structure,
    mobile: &Structure,
    options: &FitOptions,
    monitor: &Monitor,
) -> Result<Fit> {
    let structures = lone_members("superpose", fixed, mobile)?;
    let members = structures.each_ref().map(|structure| &structure.members()[0]);
    let pairing =
        Pairing::rigid(&options.pair_by.matches(&structures, monitor)?, Transform::default());
    let mut atoms = alpha_carbons(members, &pairing);
    if let Some(selection) = &options.on {
        let chosen = ChosenAtoms::new(members[0], members[1], selection)?;
        atoms = settled(&chosen, &pairing, fit(&atoms).unwrap_or_default());
        chosen.report(atoms.len())?;
        chosen.report_ligands(&fit(&atoms)?);
    }
    let mut motion = fit(&atoms)?;
    let (paired, mut cycles, mut converged) = (atoms.len(), 0, true);
    if let Some(limit) = options.reject {
        (cycles, converged) = reject_outliers(&mut atoms, &mut motion, limit);
    }
    if options.on.is_some() || options.reject.is_some() {
        let (count, rmsd) = (atoms.len(), rmsd(&atoms, &motion));
        let rejected = options.reject.map(|_| format!(", after rejecting {}", paired - count));
        log::info!(
            "fitted {count} atoms to an RMSD of {rmsd:.3} A{}",
            rejected.unwrap_or_default()
        );
    }
    let mut pairs: Vec<IndexPair> = pairing.pairs().to_vec();
    atoms.iter().filter_map(|atom| atom.residues).for_each(|it| pairs[it].equivalent = true);
    let [fixed, mobile] = &structures;
    let fit = Fit::from_marked_pairing(fixed, mobile, Pairing::new(pairs, vec![motion]));
    if matches!(options.pair_by, PairBy::Sequence | PairBy::Structure) {
        fit.report_chains();
    }
    if fit.equivalences() == 0 {
        log::warn!(
            "no fitted atom belongs to a residue, so the fit's rmsd of 0 measures nothing; rmsd_of \
             measures any atoms, and rmsd_all the C-alphas"
        );
    }
    Ok(fit.with_cycles(cycles, converged))
}

fn alpha_carbons([fixed, mobile]: [&Member; 2], pairing: &Pairing) -> Vec<AtomPair> {
    let pair = |(index, (fixed, mobile))| AtomPair {
        fixed,
        mobile,
        residues: Some(index),
        is_ambiguous: false,
    };
    pairing.points(0, fixed, mobile).into_iter().enumerate().map(pair).collect()
}

/// The pairs of atoms, with their ambiguities settled under their own best fit. The atoms that
/// have none are fitted first, since `start` may be far out where a domain has moved.
fn settled(chosen: &ChosenAtoms, pairing: &Pairing, start: Transform) -> Vec<AtomPair> {
    let under = |motion| chosen.paired(&Pairing::new(pairing.pairs().to_vec(), vec![motion]));
    let mut atoms = under(start);
    let plain: Vec<AtomPair> = atoms.iter().copied().filter(|atom| !atom.is_ambiguous).collect();
    if let Ok(motion) = fit(&plain) {
        atoms = under(motion);
    }
    for _ in 0..MOST_ROUNDS {
        match fit(&atoms).map(under) {
            Ok(next) if next != atoms => atoms = next,
            _ => break,
        }
    }
    atoms
}

fn fit(atoms: &[AtomPair]) -> Result<Transform> {
    if atoms.len() < FEWEST_ATOMS {
        let count = atoms.len();
        return Err(Error::new(format!(
            "a fit needs at least {FEWEST_ATOMS} pairs of atoms, and has {count}"
        )));
    }
    unique_fit(atoms.iter().map(|it| (it.fixed, it.mobile, 1.0))).ok_or_else(|| {
        Error::new("the atoms lie in a line (collinear), so no one rotation fits best")
    })
}

fn rmsd(atoms: &[AtomPair], motion: &Transform) -> f64 {
    Deviation::new(atoms.len(), atoms.iter().map(|atom| atom.squared_distance(motion)).sum()).rmsd
}

/// Returns the number of cycles that dropped atoms, and whether no outlier is left.
fn reject_outliers(atoms: &mut Vec<AtomPair>, motion: &mut Transform, limit: f64) -> (usize, bool) {
    let mut cycles = 0;
    loop {
        let deviation = rmsd(atoms, motion);
        let is_close = |atom: &AtomPair| atom.squared_distance(motion).sqrt() <= limit * deviation;
        let kept: Vec<AtomPair> = atoms.iter().copied().filter(is_close).collect();
        if kept.len() == atoms.len() || deviation < EXACT {
            return (cycles, true);
        }
        match fit(&kept) {
            Ok(refitted) if cycles < REJECTION_CYCLES => (*atoms, *motion) = (kept, refitted),
            _ => return (cycles, false),
        }
        cycles += 1;
    }
}
