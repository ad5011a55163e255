//! Which chain of one member is which of another: by their sequences and, among copies, by their
//! names or their places.

use std::collections::HashMap;
use std::rc::Rc;

use super::by_sequence::{kinship, likeliest_matches, tm_score_of};
use super::columns::Cloud;
use super::pairs::{Counted, Pairing};
use super::register::register;
use crate::model::{Member, Monitor, Point, Result, Transform, squared_distance};
use crate::superpose::geometry::least_squares::fit_pairs;
use crate::superpose::search::complex::best_assignment;

/// Beside a likeness of up to 1, what a name or a place counts: enough to decide among copies.
const TIE_BREAK: f64 = 0.1;
/// The same for being of one length, which tells a chain from a fragment of it.
const EQUAL_LENGTH: f64 = 0.2;
/// Copies give up their names only if that lowers the RMSD by this many ångströms.
const CLEARLY_CLOSER: f64 = 1.0;
/// Two chains whose centres lie this far apart, in ångströms, are half in one place.
const HALF_APART: f64 = 10.0;
/// Chains that are cut in other places pair this many times more residues when they are joined.
const BETTER_JOINED: f64 = 1.1;
/// What the TM-score must gain for chains of no evident kinship to be paired in order after all.
const CLEARLY_HIGHER: f64 = 0.03;
/// From this TM-score on that is not tried, since aligning whole complexes is slow.
const GOOD_FIT: f64 = 0.8;

/// The `(fixed, mobile)` indices of two members of several chains each, with no chain in two pairs
/// of chains. `None` if they are better taken whole, or have no related chains.
pub(crate) fn matches_by_chain(
    members: [&Member; 2],
    monitor: &Monitor,
) -> Result<Option<Vec<(usize, usize)>>> {
    let chains = members.map(Chain::all_of);
    if chains.iter().any(|all| all.len() < 2) {
        return Ok(None);
    }
    let table = ChainTable { members, kin: kin_of(&chains, monitor)?, chains };
    let choice = table.best_choice(monitor)?;
    let matches = table.matches(&choice);
    // Remote relatives may fail the test of kinship one by one, and yet fit together.
    if !matches.is_empty() && table.chains.iter().any(|all| all.len() > choice.len()) {
        let score = tm_score_of(members, &matches);
        if score < GOOD_FIT
            && tm_score_of(members, &likeliest_matches(members, monitor)?) > score + CLEARLY_HIGHER
        {
            return Ok(None);
        }
    }
    let is_better = |whole: Vec<_>| whole.len() as f64 > BETTER_JOINED * matches.len() as f64;
    let is_cut_otherwise = || {
        members.iter().all(|member| member.residues.len() > matches.len())
            && register(members[0], members[1]).is_some_and(is_better)
    };
    Ok((!matches.is_empty() && !is_cut_otherwise()).then_some(matches))
}

struct Chain {
    /// Of its residues, in the whole member.
    indices: Vec<usize>,
    alone: Member,
    centre: Point,
    /// The first chain of its member with the same letters and numbers.
    original: usize,
}

impl Chain {
    fn all_of(member: &Member) -> Vec<Self> {
        let mut originals = HashMap::new();
        let chain = |(place, indices): (usize, Vec<usize>)| {
            let (alone, mut cloud) = (member.reordered(&indices), Cloud::default());
            alone.residues.iter().for_each(|residue| cloud.add(residue.position()));
            let key: Vec<_> =
                alone.residues.iter().map(|own| (own.polymer, own.letter, own.number)).collect();
            let original = *originals.entry(key).or_insert(place);
            Self { indices, alone, centre: cloud.centre, original }
        };
        member.chain_indices().into_iter().enumerate().map(chain).collect()
    }
}

/// Two related chains.
struct Kin {
    /// Counted along each chain.
    matches: Vec<(usize, usize)>,
    /// 1 for one molecule.
    likeness: f64,
}

/// A row for each fixed chain, and a column for each mobile one.
type KinTable = Vec<Vec<Option<Rc<Kin>>>>;

/// Two chains that each have their own molecule on the other side are not aligned with each other.
fn kin_of([fixed, mobile]: &[Vec<Chain>; 2], monitor: &Monitor) -> Result<KinTable> {
    let originals = |chains: &[Chain]| -> Vec<usize> {
        (0..chains.len()).filter(|&place| chains[place].original == place).collect()
    };
    let (rows, columns) = (originals(fixed), originals(mobile));
    let cells = rows.iter().flat_map(|&i| columns.iter().map(move |&j| (i, j)));
    let cells = cells.filter(|&(i, j)| fixed[i].alone.polymer() == mobile[j].alone.polymer());
    let mut found = HashMap::new();
    let mut has_twin = [vec![false; fixed.len()], vec![false; mobile.len()]];
    for (i, j) in cells.clone() {
        monitor.check()?;
        if let Some(matches) = register(&fixed[i].alone, &mobile[j].alone) {
            found.insert((i, j), Rc::new(Kin { matches, likeness: 1.0 }));
            (has_twin[0][i], has_twin[1][j]) = (true, true);
        }
    }
    for (i, j) in cells.filter(|&(i, j)| !(has_twin[0][i] && has_twin[1][j])) {
        let both = [&fixed[i].alone, &mobile[j].alone];
        let matches = likeliest_matches(both, &monitor.silent())?;
        if let Some(likeness) = kinship(both, &matches) {
            found.insert((i, j), Rc::new(Kin { matches, likeness }));
        }
    }
    let row = |own: &Chain| {
        mobile.iter().map(|other| found.get(&(own.original, other.original)).cloned()).collect()
    };
    Ok(fixed.iter().map(row).collect())
}

struct ChainTable<'a> {
    members: [&'a Member; 2],
    chains: [Vec<Chain>; 2],
    kin: KinTable,
}

impl ChainTable<'_> {
    /// Copies pair by name, and failing that by order. The longest chain is then laid on each of
    /// its relatives in turn, to see if the copies that this brings together fit clearly better.
    fn best_choice(&self, monitor: &Monitor) -> Result<Vec<(usize, usize)>> {
        let [fixed, mobile] = &self.chains;
        let mut best = self.choice(|i, j| {
            let is_namesake = fixed[i].alone.usual_chain() == mobile[j].alone.usual_chain();
            0.75 * f64::from(is_namesake) + 0.25 / (1 + i.abs_diff(j)) as f64
        });
        let anchor = best.iter().map(|&(i, _)| i).max_by_key(|&i| fixed[i].indices.len());
        let Some(anchor) = anchor else { return Ok(best) };
        let mut to_beat = self.fit(&best).1 - CLEARLY_CLOSER;
        for partner in (0..mobile.len()).filter(|&j| self.kin[anchor][j].is_some()) {
            monitor.check()?;
            if to_beat <= 0.0 {
                break;
            }
            let (motion, _) = self.fit(&[(anchor, partner)]);
            let centres: Vec<Point> = mobile.iter().map(|own| motion.apply(own.centre)).collect();
            let rival = self.choice(|i, j| {
                (1.0 + squared_distance(fixed[i].centre, centres[j]) / HALF_APART.powi(2)).recip()
            });
            let (_, rmsd) = self.fit(&rival);
            if rmsd < to_beat {
                (best, to_beat) = (rival, rmsd);
            }
        }
        Ok(best)
    }

    /// The pairs of chains that are most alike. `preference` runs from 0 to 1.
    fn choice(&self, preference: impl Fn(usize, usize) -> f64) -> Vec<(usize, usize)> {
        let [fixed, mobile] = &self.chains;
        best_assignment(fixed.len(), mobile.len(), |i, j| {
            let (m, n) = (fixed[i].indices.len() as f64, mobile[j].indices.len() as f64);
            let gain = |kin: &Rc<Kin>| {
                kin.likeness + EQUAL_LENGTH * m.min(n) / m.max(n) + TIE_BREAK * preference(i, j)
            };
            self.kin[i][j].as_ref().map_or(0.0, gain) as f32
        })
    }

    fn matches(&self, choice: &[(usize, usize)]) -> Vec<(usize, usize)> {
        let mut all = Vec::new();
        for &(i, j) in choice {
            let (own, other) = (&self.chains[0][i].indices, &self.chains[1][j].indices);
            let matches = self.kin[i][j].iter().flat_map(|kin| &kin.matches);
            all.extend(matches.map(|&(a, b)| (own[a], other[b])));
        }
        all
    }

    /// The least-squares motion of these pairs of chains, and its RMSD.
    fn fit(&self, choice: &[(usize, usize)]) -> (Transform, f64) {
        let ([fixed, mobile], matches) = (self.members, self.matches(choice));
        let points = Pairing::rigid(&matches, Transform::default()).points(0, fixed, mobile);
        let motion = fit_pairs(&points).unwrap_or_default();
        (motion, Pairing::rigid(&matches, motion).deviation(Counted::All, fixed, mobile).rmsd)
    }
}
