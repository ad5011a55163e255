//! One row seen in the light of its group: the sites that the pair HMM aligns.
//!
//! The row decides which columns are there. The group decides most of what each one looks like, and
//! where gaps are likely.

use super::pair_hmm::Site;
use super::parameters::{CONTEXT, KNOWN_GAP, LOOP_DISCOUNT, NEW_GAP, OWN_RESIDUE, SPARSE_DISCOUNT};
use super::profile::Profile;
use super::scoring::{Scoring, add_residue, dot};

/// The weights of the residues on either side of a place where a gap might open, from the nearest.
const GAP_WINDOW: [f32; 4] = [1.0, 0.55, 0.3, 0.15];

/// The weights of a site's neighbours in its context, from the nearest.
const CONTEXT_WINDOW: [f32; 5] = [1.0, 0.9, 0.7, 0.5, 0.3];

/// Keeps the factor that two contexts give well above 0.
const MOST_CONTEXT: f32 = 0.6;

/// Keeps the sums from growing faster than the pair HMM rescales them.
const MOST_GAP_FACTOR: f32 = 6.0;

pub(super) fn track(profile: &Profile, row: usize, scoring: &Scoring) -> Vec<Site> {
    let site = |(column, residue): (usize, usize)| {
        let composition = profile.columns[column].composition;
        let mut vector = composition.map(|share| share * (1.0 - OWN_RESIDUE));
        add_residue(&mut vector, residue, OWN_RESIDUE);
        Site { vector, column: column as u32, ..Site::default() }
    };
    let mut sites: Vec<Site> = profile.rows[row].placed().map(site).collect();
    let [looseness, helicity] = [&scoring.looseness, &scoring.helicity]
        .map(|scale| sites.iter().map(|site| dot(&site.vector, scale)).collect::<Vec<f32>>());
    let columns = &profile.rows[row].columns;
    let last = sites.len() - 1;
    for (i, site) in sites.iter_mut().enumerate() {
        let [previous, here, next] =
            [i.saturating_sub(1), i, last.min(i + 1)].map(|i| columns[i] as usize);
        let column = &profile.columns[here];

        site.context =
            [(&looseness, CONTEXT), (&helicity, CONTEXT / 2.0)].map(|(values, scale)| {
                let around = window_sum(&values[..i], &values[i + 1..], &CONTEXT_WINDOW);
                (scale * around).clamp(-MOST_CONTEXT, MOST_CONTEXT)
            });

        let loose = window_sum(&looseness[..=i], &looseness[i + 1..], &GAP_WINDOW);
        let sparse = 1.0 + SPARSE_DISCOUNT * (1.0 - column.filled);
        let discount = (-LOOP_DISCOUNT * loose).exp() / sparse;
        site.vector = site.vector.map(|share| share * discount);

        // A gap meets this factor twice, on opening and on closing.
        let base = (loose / 2.0 - NEW_GAP * profile.diversity).exp();
        let factor = |known: f32| (base * (1.0 + KNOWN_GAP * known)).min(MOST_GAP_FACTOR);
        let skipped = profile.columns[here..next].iter().skip(1);
        let inserted = skipped.fold(0.0, |most, column| column.filled.max(most)).sqrt();
        let deleted = (column.filled - profile.columns[next].filled).abs().sqrt();
        site.host = factor(inserted);
        site.edge = factor(inserted + deleted);

        let beginning = column.begun - profile.columns[previous].begun;
        let ending = profile.columns[next].ended - column.ended;
        site.start = scoring.overhang(i) + KNOWN_GAP * beginning;
        site.finish = scoring.overhang(last - i) + KNOWN_GAP * ending;
    }
    sites
}

/// The weighted sum of the values nearest to a place, on both sides of it.
fn window_sum(before: &[f32], after: &[f32], weights: &[f32]) -> f32 {
    let product = |(value, weight): (&f32, &f32)| value * weight;
    before.iter().rev().zip(weights).map(product).sum::<f32>()
        + after.iter().zip(weights).map(product).sum::<f32>()
}
