//! Which entries go on from one stage to the next.

/// How many entries pass each stage.
#[derive(Clone, Copy)]
pub(super) struct Quotas {
    pub(super) after_scan: usize,
    pub(super) after_vectors: usize,
}

impl Quotas {
    /// For the `top` hits among so many entries.
    pub(super) fn new(top: usize, entries: usize) -> Self {
        const LEAST_SUPERPOSED: usize = 300;
        const ENTRIES_PER_PLACE: usize = 150;
        const MOST_PLACES: usize = 20_000;

        let after_vectors = top.max(LEAST_SUPERPOSED);
        let places = (entries / ENTRIES_PER_PLACE).min(MOST_PLACES);
        // The stage by vectors costs a third of the last, so it must drop enough to be worth it.
        let more = if places >= after_vectors / 3 { places } else { 0 };
        Self { after_scan: after_vectors + more, after_vectors }
    }
}

/// What a chain of so many segments gains in the scan by chance, in nats.
pub(super) fn scan_handicap(segments: u32) -> f32 {
    3.0 * libm::logf(segments as f32)
}

/// The same for the alignment by vectors.
pub(super) fn vector_handicap(residues: usize) -> f32 {
    5.0 * libm::logf(residues as f32)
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
