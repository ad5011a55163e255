//! Which entries go on from one stage to the next.

use super::encoder::SEGMENT;

/// How many entries pass each stage.
#[derive(Clone, Copy)]
pub(super) struct Quotas {
    pub(super) after_scan: usize,
    pub(super) after_vectors: usize,
}

impl Quotas {
    /// For the `top` hits among so many entries.
    pub(super) fn new(top: usize, entries: usize) -> Self {
        const LEAST_COMPARED: usize = 300;
        const MOST_FOR_SIZE: usize = 20_000;

        let after_vectors = top.max(LEAST_COMPARED);
        let for_size = (entries / 200).min(MOST_FOR_SIZE);
        Self { after_scan: after_vectors.saturating_mul(2).saturating_add(for_size), after_vectors }
    }
}

/// The scan's score, less what a chain of so many segments gains by chance.
pub(super) fn scan_rank(score: f32, segments: u32) -> f32 {
    score - 3.0 * libm::logf((segments as usize * SEGMENT) as f32)
}

/// The same for the score by vectors.
pub(super) fn vector_rank(score: f32, residues: usize) -> f32 {
    score - 5.0 * libm::logf(residues as f32)
}

/// The highest of the items offered, whatever order they come in. Of equals, the first item wins.
pub(super) struct Shortlist<T> {
    quota: usize,
    items: Vec<(f32, T)>,
    /// Nothing lower can be among the highest.
    least: f32,
}

impl<T: Ord> Shortlist<T> {
    pub(super) fn new(quota: usize) -> Self {
        Self { quota, items: Vec::new(), least: f32::MIN }
    }

    pub(super) fn offer(&mut self, items: impl IntoIterator<Item = (f32, T)>) {
        for item in items {
            if item.0 >= self.least {
                self.items.push(item);
                if self.items.len() / 2 > self.quota {
                    self.trim();
                }
            }
        }
    }

    fn trim(&mut self) {
        if self.items.len() > self.quota {
            let order = |a: &(f32, T), b: &(f32, T)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
            self.least = self.items.select_nth_unstable_by(self.quota, order).1.0;
            self.items.truncate(self.quota);
        }
    }

    /// In the items' own order.
    pub(super) fn finish(mut self) -> Vec<T> {
        self.trim();
        let mut items: Vec<T> = self.items.into_iter().map(|(_, item)| item).collect();
        items.sort_unstable();
        items
    }
}
