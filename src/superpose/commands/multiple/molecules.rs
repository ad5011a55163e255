//! Models of one molecule, gathered so that they stay in register.
//!
//! By distance alone, a loose tail would pair with other residues in every model.

use std::collections::HashMap;

use crate::model::{Member, Monitor, Point, Residue, Result, Transform};
use crate::superpose::commands::profile::PlacedChain;
use crate::superpose::pairing::columns::{Cloud, trace};
use crate::superpose::pairing::register::{register, words};
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::best_tm_score;

/// Every member, as a model of some molecule.
pub(super) struct Molecules<'a> {
    members: &'a [Member],
    molecules: Vec<Molecule>,
}

struct Molecule {
    /// Each residue that some model has, from the first that has it and in the first model's frame.
    whole: Member,
    models: Vec<Conformer>,
}

struct Conformer {
    member: usize,
    /// The index in `whole` of each residue.
    places: Vec<usize>,
    /// Onto `whole`.
    motion: Transform,
}

impl<'a> Molecules<'a> {
    pub(super) fn of(members: &'a [Member], scale: &Scale, monitor: &Monitor) -> Result<Self> {
        let mut molecules: Vec<Molecule> = Vec::new();
        let mut by_word: HashMap<u64, Vec<usize>> = HashMap::new();
        let sorted = monitor.counter("sorting structures", members.len());
        for (index, member) in members.iter().enumerate() {
            sorted.advance(1)?;
            // Only the molecule that shares most words is tried, so the cost stays nearly linear.
            let own = words(member);
            let mut shared = vec![0_usize; molecules.len()];
            for &molecule in own.iter().filter_map(|word| by_word.get(word)).flatten() {
                shared[molecule] += 1;
            }
            let likeliest = (0..shared.len()).rev().max_by_key(|&molecule| shared[molecule]);
            let matched = likeliest.and_then(|molecule| {
                Some((molecule, register(&molecules[molecule].whole, member)?))
            });
            if let Some((molecule, matches)) = matched {
                molecules[molecule].add(index, member, &matches, scale);
                continue;
            }
            for word in own {
                by_word.entry(word).or_default().push(molecules.len());
            }
            let places = (0..member.residues.len()).collect();
            let first = Conformer { member: index, places, motion: Transform::default() };
            molecules.push(Molecule { whole: member.clone(), models: vec![first] });
        }
        for molecule in molecules.iter_mut().filter(|molecule| molecule.models.len() > 2) {
            molecule.fit_on_mean(members, scale, monitor)?;
        }
        Ok(Self { members, molecules })
    }

    /// One chain for each molecule.
    pub(super) fn whole(&self) -> impl Iterator<Item = &Member> {
        self.molecules.iter().map(|molecule| &molecule.whole)
    }

    /// Whether no other member is a model of this one's molecule.
    pub(super) fn is_only_model(&self, member: usize) -> bool {
        self.molecules.iter().any(|own| matches!(&own.models[..], [only] if only.member == member))
    }

    /// The place of each member, given that of each [`whole`](Self::whole) chain.
    pub(super) fn place_models(&self, chains: &[PlacedChain]) -> Vec<PlacedChain> {
        let mut placed = Vec::with_capacity(self.members.len());
        for (molecule, chain) in self.molecules.iter().zip(chains) {
            placed.extend(molecule.models.iter().map(|model| {
                let columns = model.places.iter().map(|&place| chain.columns[place]).collect();
                let points = trace(&self.members[model.member]);
                (model.member, PlacedChain { points, motion: chain.motion * model.motion, columns })
            }));
        }
        placed.sort_by_key(|(member, _)| *member);
        placed.into_iter().map(|(_, chain)| chain).collect()
    }
}

/// The superposition of the highest TM-score, which loose parts do not pull askew.
fn best_motion(pairs: &[(Point, Point)], near: &Transform, scale: &Scale) -> Transform {
    best_tm_score(pairs, pairs.len(), scale, near).transform
}

impl Molecule {
    /// `matches` pairs residues of `whole` with those of `member`.
    fn add(&mut self, index: usize, member: &Member, matches: &[(usize, usize)], scale: &Scale) {
        let points = |&(i, j): &(usize, usize)| {
            (self.whole.residues[i].position(), member.residues[j].position())
        };
        let pairs: Vec<_> = matches.iter().map(points).collect();
        let motion = best_motion(&pairs, &Transform::default(), scale);

        let (old, new) = (&self.whole.residues, member.transformed(&motion).residues);
        let mut residues: Vec<Residue> = Vec::with_capacity(old.len());
        let (mut moved, mut places) = (Vec::new(), Vec::new());
        for &(i, j) in matches.iter().chain(&[(old.len(), new.len())]) {
            for (own, taken, upto) in [(old, &mut moved, i), (&new, &mut places, j)] {
                for residue in &own[taken.len()..upto] {
                    taken.push(residues.len());
                    residues.push(residue.clone());
                }
            }
            if let Some(shared) = old.get(i) {
                moved.push(residues.len());
                places.push(residues.len());
                residues.push(shared.clone());
            }
        }
        if residues.len() > old.len() {
            for place in self.models.iter_mut().flat_map(|model| &mut model.places) {
                *place = moved[*place];
            }
            self.whole = Member::from_residues(residues.into());
        }
        self.models.push(Conformer { member: index, places, motion });
    }

    /// Fits every model on the mean of all, so that the first counts for no more than the others.
    fn fit_on_mean(&mut self, members: &[Member], scale: &Scale, monitor: &Monitor) -> Result<()> {
        let mut mean = vec![Cloud::default(); self.whole.residues.len()];
        for model in &self.models {
            for (&place, point) in model.places.iter().zip(trace(&members[model.member])) {
                mean[place].add(model.motion.apply(point));
            }
        }
        for model in &mut self.models {
            monitor.check()?;
            let centres = model.places.iter().map(|&place| mean[place].centre);
            let pairs: Vec<_> = centres.zip(trace(&members[model.member])).collect();
            model.motion = best_motion(&pairs, &model.motion, scale);
        }
        Ok(())
    }
}
