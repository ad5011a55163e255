//! One figure for each pair of named things, as `all_vs_all` gives them.

use std::collections::HashMap;

use super::{Monitor, Result, Tree};

#[derive(Default)]
pub(crate) struct PairTable {
    /// What the figure is called.
    field: String,
    /// In order of first appearance.
    names: Vec<String>,
    places: HashMap<String, usize>,
    values: HashMap<[usize; 2], f64>,
}

impl PairTable {
    pub(crate) fn new(field: &str) -> Self {
        Self { field: field.to_owned(), ..Self::default() }
    }

    /// The figure of `first` against `second`, which need not be that of the two reversed.
    pub(crate) fn insert(&mut self, first: &str, second: &str, value: Option<f64>) {
        let pair = [first, second].map(|name| {
            self.places.get(name).copied().unwrap_or_else(|| {
                self.places.insert(name.to_owned(), self.names.len());
                self.names.push(name.to_owned());
                self.names.len() - 1
            })
        });
        self.values.extend(value.map(|value| (pair, value)));
    }

    pub(crate) fn field(&self) -> &str {
        &self.field
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether the figure falls with likeness, as its name tells.
    pub(crate) fn is_distance(&self) -> bool {
        ["rmsd", "dist"].iter().any(|word| self.field.to_lowercase().contains(word))
    }

    /// The lowest and the highest figure.
    pub(crate) fn range(&self) -> [f64; 2] {
        let values = || self.values.values().copied();
        [values().reduce(f64::min), values().reduce(f64::max)].map(Option::unwrap_or_default)
    }

    /// The figure of a thing against itself: 0 for a distance, 1 for a share, or else the highest.
    pub(crate) fn best(&self) -> f64 {
        let [low, high] = self.range();
        if self.is_distance() { low.min(0.0) } else { high.max(1.0) }
    }

    /// The figure of the pair in this order or, failing that, in the other.
    pub(crate) fn value(&self, i: usize, j: usize) -> Option<f64> {
        self.values.get(&[i, j]).or_else(|| self.values.get(&[j, i])).copied()
    }

    /// A pair's distance is how far its figure falls short of the best, both ways averaged.
    pub(crate) fn tree(&self, monitor: &Monitor) -> Result<Tree> {
        let (best, [low, high], count) = (self.best(), self.range(), self.names.len());
        let is_counted =
            |&&[i, j]: &&[usize; 2]| i < j || (i > j && !self.values.contains_key(&[j, i]));
        let (given, all) = (self.values.keys().filter(is_counted).count(), pairs_among(count));
        let worst = if self.is_distance() { high } else { low };
        let distance = |i, j| {
            let both = self.value(i, j).zip(self.value(j, i));
            (both.map_or(worst, |(a, b)| a.midpoint(b)) - best).abs()
        };
        let tree = Tree::new(self.names.clone(), distance, monitor)?;
        if given < all {
            log::warn!(
                "{} of the {all} pairs have no {}, so the tree takes them to be as unlike as the most unlike pair",
                all - given,
                self.field
            );
        }
        Ok(tree)
    }
}

pub(crate) fn pairs_among(count: usize) -> usize {
    count * count.saturating_sub(1) / 2
}
