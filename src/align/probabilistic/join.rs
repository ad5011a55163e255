//! The evidence for joining two groups, from a sample of pairs of their rows.

use std::sync::Mutex;

use rayon::prelude::*;

use super::chain::{Link, heaviest, summed};
use super::group::Group;
use super::knobs::*;
use super::pair_hmm::*;
use super::profile::Profile;
use super::scoring::*;
use crate::{Monitor, Result};

pub(super) struct Joiner<'a> {
    pub hmm: PairHmm,
    pub odds: Odds,
    spare: Mutex<Vec<Workspace>>,
    pub monitor: &'a Monitor,
}

impl<'a> Joiner<'a> {
    pub fn new(monitor: &'a Monitor) -> Self {
        let gaps = Gaps {
            open: [k!(o1, 0.02), k!(o2, 0.004)],
            extend: [k!(e1, 0.5), k!(e2, 0.9)],
            overhang: k!(over, 0.1),
        };
        let hmm = PairHmm {
            gaps,
            level: crate::simd::level(),
            most_cells: 1 << 21,
        };
        Self {
            hmm,
            odds: Odds::new(1.0),
            spare: Mutex::default(),
            monitor,
        }
    }

    pub fn pair(&self, profiles: [&Profile; 2], rows: [usize; 2]) -> [Vec<Site>; 2] {
        let mut first = profiles[0].track(rows[0], &self.odds);
        let mut second = profiles[1].track(rows[1], &self.odds);
        let sharp = k!(sharp, 0.0) * (profiles[0].diversity + profiles[1].diversity);
        for site in &mut first {
            let mut v = self.odds.against(&site.vector);
            for a in 0..TYPES {
                v[a] += sharp * (site.vector[a] / BACKGROUND[a] - v[a]);
            }
            site.vector = v;
        }
        let comp = k!(comp, 0.0);
        if comp != 0.0 {
            let mean = |t: &[Site], prior: Vector| {
                let mut m = prior.map(|x| x * 30.0);
                for s in t {
                    add_scaled(&mut m, 1.0, &s.vector);
                }
                m.map(|x| x / (t.len() as f32 + 30.0))
            };
            let (m1, m2) = (mean(&first, [1.0; TYPES]), mean(&second, BACKGROUND));
            let all = dot(&m1, &m2);
            for s in &mut first {
                let f = (dot(&s.vector, &BACKGROUND) / dot(&s.vector, &m2) * all.sqrt()).powf(comp);
                s.vector = s.vector.map(|x| x * f);
            }
            for s in &mut second {
                let f =
                    (s.vector.iter().sum::<f32>() / dot(&s.vector, &m1) * all.sqrt()).powf(comp);
                s.vector = s.vector.map(|x| x * f);
            }
        }
        [first, second]
    }

    pub fn run(&self, pairs: &[[Vec<Site>; 2]]) -> Result<Vec<Posterior>> {
        let spare = || {
            self.spare
                .lock()
                .unwrap_or_else(|poisoned| poisoned.into_inner())
        };
        let mut workspace = spare().pop().unwrap_or_default();
        let found = self.hmm.posteriors(pairs, &mut workspace, self.monitor);
        spare().push(workspace);
        found
    }

    pub fn evidence(&self, groups: [&Group; 2], batches: usize) -> Result<Vec<Link>> {
        let profiles = groups.map(Profile::new);
        let sizes = groups.map(|group| group.rows.len());
        let count = batches * LANES;
        let mut pairs: Vec<([usize; 2], f32)> = Vec::new();
        if sizes[0] * sizes[1] <= count {
            for (a, wa) in profiles[0].weights.iter().enumerate() {
                for (b, wb) in profiles[1].weights.iter().enumerate() {
                    pairs.push(([a, b], wa * wb));
                }
            }
        } else {
            let (a, b) = (
                profiles[0].sample(count, 0.5),
                profiles[1].sample(count, 0.5),
            );
            pairs.extend((0..count).map(|n| ([a[n], b[n * 5 % count]], 1.0 / count as f32)));
        }
        let found: Vec<Vec<Posterior>> = pairs
            .par_chunks(LANES)
            .map(|batch| {
                let tracks: Vec<_> = batch
                    .iter()
                    .map(|pair| self.pair([&profiles[0], &profiles[1]], pair.0))
                    .collect();
                self.run(&tracks)
            })
            .collect::<Result<_>>()?;
        let mut links = Vec::new();
        let best = found
            .iter()
            .flatten()
            .fold(f32::MIN, |m, p| m.max(p.log_odds));
        for (posterior, (_, weight)) in found.iter().flatten().zip(&pairs) {
            let weight = weight
                * ((posterior.log_odds.max(0.0) + 10.0) / (best.max(0.0) + 10.0))
                    .powf(k!(zpow, 0.0));
            links.extend(posterior.links.iter().map(|link| Link {
                weight: link.weight * weight,
                ..*link
            }));
        }
        Ok(summed(&links, groups.map(|group| group.width)))
    }

    pub fn path(&self, groups: [&Group; 2], batches: usize) -> Result<Vec<Link>> {
        Ok(heaviest(&self.evidence(groups, batches)?, groups[1].width))
    }
}
