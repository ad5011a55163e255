use rand::RngExt;

use super::super::band::Band;
use super::super::distance::{GAP_PRICES, LocalScorer};
use super::super::expected_accuracy::{Match, heaviest_path, summed};
use super::super::pair_hmm::{CUTOFF, HmmBuffers, LANES, PairHmm, ProfilePosition};
use super::super::scoring::{Gaps, dot};
use super::Evolution;
use crate::{Monitor, simd};

const GAPS: Gaps = Gaps { open: [0.05, 0.01], extend: [0.4, 0.9] };

type QueryPair = [Vec<ProfilePosition>; 2];

/// The summed odds of the alignments that match each pair of positions, and of all alignments.
type PathSums = (Vec<Vec<f64>>, f64);

/// Profiles that tend to match along the diagonal, with every number of every position drawn at
/// random.
fn queries(source: &mut Evolution, longest: usize) -> QueryPair {
    let random = &mut source.0;
    let kinds: Vec<usize> = (0..longest).map(|_| random.random_range(0..20)).collect();
    [(); 2].map(|()| {
        let length = random.random_range(1..=longest);
        let mut between = |low: f32, high: f32| random.random_range(low..high);
        let position = |i: usize| ProfilePosition {
            vector: std::array::from_fn(|k| between(0.0, if k == kinds[i] { 6.0 } else { 0.25 })),
            context: [between(-0.6, 0.6), between(-0.6, 0.6)],
            deletion: between(0.3, 3.0),
            insertion: between(0.3, 3.0),
            start: if i == 0 { 1.0 } else { between(0.001, 0.5) },
            finish: if i + 1 == length { 1.0 } else { between(0.001, 0.5) },
        };
        (0..length).map(position).collect()
    })
}

fn match_odds([a, b]: &QueryPair, (i, j): (usize, usize)) -> f64 {
    let context = a[i].context[0] * b[j].context[0] + a[i].context[1] * b[j].context[1];
    f64::from(dot(&a[i].vector, &b[j].vector) * (1.0 + context))
}

fn start_odds([a, b]: &QueryPair, (i, j): (usize, usize)) -> f64 {
    f64::from(a[i].start * b[j].start) * f64::from(i == 0 || j == 0)
}

fn finish_odds([a, b]: &QueryPair, (i, j): (usize, usize)) -> f64 {
    f64::from(a[i].finish * b[j].finish) * f64::from(i + 1 == a.len() || j + 1 == b.len())
}

/// The matches that may follow one, each with the odds of the gap between them.
fn steps([a, b]: &QueryPair, (i, j): (usize, usize)) -> Vec<((usize, usize), f64)> {
    let gap = |left_out: &[ProfilePosition], insertion: &ProfilePosition| {
        let more = left_out.len() as i32 - 2;
        let ends = left_out[0].deletion
            * left_out[left_out.len() - 1].deletion
            * insertion.insertion
            * insertion.insertion;
        f64::from(ends * (0..2).map(|k| GAPS.open[k] * GAPS.extend[k].powi(more)).sum::<f32>())
    };
    if i + 1 == a.len() || j + 1 == b.len() {
        return Vec::new();
    }
    let down = (i + 2..a.len()).map(|to| ((to, j + 1), gap(&a[i..to], &b[j])));
    let across = (j + 2..b.len()).map(|to| ((i + 1, to), gap(&b[j..to], &a[i])));
    down.chain(across).chain([((i + 1, j + 1), 1.0)]).collect()
}

fn cells([a, b]: &QueryPair) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j)))
}

fn zeros([a, b]: &QueryPair) -> Vec<Vec<f64>> {
    vec![vec![0.0; b.len()]; a.len()]
}

/// Writes out every alignment.
fn brute_force(queries: &QueryPair) -> PathSums {
    let (mut through, mut total) = (zeros(queries), 0.0);
    let mut unfinished: Vec<_> =
        cells(queries).map(|cell| (vec![cell], start_odds(queries, cell))).collect();
    while let Some((path, odds)) = unfinished.pop() {
        let last = path[path.len() - 1];
        let odds = odds * match_odds(queries, last);
        let finished = odds * finish_odds(queries, last);
        total += finished;
        path.iter().for_each(|&(i, j)| through[i][j] += finished);
        for (next, step) in steps(queries, last) {
            unfinished.push(([&path[..], &[next]].concat(), odds * step));
        }
    }
    (through, total)
}

/// Forward and backward sums in double precision, with no gap states and no scaling.
fn plain(queries: &QueryPair) -> PathSums {
    let (mut forward, mut backward, mut total) = (zeros(queries), zeros(queries), 0.0);
    for cell @ (i, j) in cells(queries) {
        forward[i][j] = (forward[i][j] + start_odds(queries, cell)) * match_odds(queries, cell);
        total += forward[i][j] * finish_odds(queries, cell);
        for ((k, l), step) in steps(queries, cell) {
            forward[k][l] += forward[i][j] * step;
        }
    }
    for cell @ (i, j) in cells(queries).rev() {
        let onward = |((k, l), step): ((usize, usize), f64)| {
            step * match_odds(queries, (k, l)) * backward[k][l]
        };
        backward[i][j] =
            finish_odds(queries, cell) + steps(queries, cell).into_iter().map(onward).sum::<f64>();
        forward[i][j] *= backward[i][j];
    }
    (forward, total)
}

/// Checks the kernel at every level, with the whole table and from checkpoints.
fn check_posteriors(
    pairs: &[QueryPair],
    sums: fn(&QueryPair) -> PathSums,
    buffers: &mut HmmBuffers,
) {
    let longest = |side: usize| pairs.iter().map(|pair| pair[side].len()).max().unwrap();
    let whole = Band::whole(longest(0), longest(1));
    let wanted: Vec<PathSums> = pairs.iter().map(sums).collect();
    for level in simd::levels() {
        for most_cells in [usize::MAX / 2, 0] {
            let hmm = PairHmm { gaps: GAPS, level, most_cells };
            let found = hmm.posteriors(pairs, &whole, buffers, &Monitor::default()).unwrap();
            assert_eq!(found.len(), pairs.len());
            for ((found, (through, total)), queries) in found.iter().zip(&wanted).zip(pairs) {
                assert!((f64::from(found.log_odds) - total.ln()).abs() < 1e-3);
                let mut table = zeros(queries);
                for link in &found.links {
                    table[link.first as usize][link.second as usize] += f64::from(link.weight);
                }
                for (i, j) in cells(queries) {
                    let (found, wanted) = (table[i][j], through[i][j] / total);
                    let slack = if found == 0.0 { f64::from(CUTOFF) } else { 0.0 };
                    assert!(
                        (found - wanted).abs() < slack + 1e-4,
                        "{level:?}: {found} for {wanted}"
                    );
                }
            }
        }
    }
}

#[test]
fn posteriors_equal_a_count_of_all_alignments() {
    let (mut source, mut buffers) = (Evolution::new(1), HmmBuffers::default());
    for count in (1..=LANES).cycle().take(24) {
        let pairs: Vec<QueryPair> = (0..count).map(|_| queries(&mut source, 7)).collect();
        check_posteriors(&pairs, brute_force, &mut buffers);
    }
}

#[test]
fn posteriors_equal_plain_sums_beyond_single_precision() {
    let mut source = Evolution::new(2);
    let pairs: Vec<QueryPair> = (0..LANES).map(|_| queries(&mut source, 90)).collect();
    assert!(pairs.iter().any(|pair| plain(pair).1 > f64::from(f32::MAX)));
    check_posteriors(&pairs, plain, &mut HmmBuffers::default());
}

#[test]
fn the_path_is_the_heaviest_through_the_summed_table() {
    let random = &mut Evolution::new(3).0;
    for _ in 0..200 {
        let [height, width] = [(); 2].map(|()| random.random_range(1..12_usize));
        let mut table = vec![vec![0.0_f32; width]; height];
        let mut links = Vec::new();
        for _ in 0..random.random_range(0..60) {
            let (i, j) = (random.random_range(0..height), random.random_range(0..width));
            let weight = f32::from(random.random_range(1..9_u8));
            table[i][j] += weight;
            links.push(Match { first: i as u32, second: j as u32, weight });
        }
        let mut best = vec![vec![0.0_f32; width + 1]; height + 1];
        for (i, row) in table.iter().enumerate() {
            for (j, weight) in row.iter().enumerate() {
                best[i + 1][j + 1] = (best[i][j] + weight).max(best[i][j + 1]).max(best[i + 1][j]);
            }
        }
        let path = heaviest_path(&summed(&links, [height, width]), width);
        assert!(path.is_sorted_by(|a, b| a.first < b.first && a.second < b.second));
        let weights = path.iter().map(|link| table[link.first as usize][link.second as usize]);
        assert_eq!(weights.sum::<f32>(), best[height][width]);
    }
}

fn plain_local_score(scorer: &LocalScorer, a: &[u8], b: &[u8]) -> i16 {
    let [open, extend] = GAP_PRICES;
    let mut table = vec![vec![[0_i16; 3]; b.len() + 1]; a.len() + 1];
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            let down = (table[i][j + 1][0] - open).max(table[i][j + 1][1] - extend);
            let across = (table[i + 1][j][0] - open).max(table[i + 1][j][2] - extend);
            let matched = table[i][j][0] + scorer.scores[usize::from(x)][usize::from(y)];
            table[i + 1][j + 1] = [matched.max(down).max(across).max(0), down, across];
        }
    }
    table.iter().flatten().map(|cell| cell[0]).max().unwrap()
}

#[test]
fn local_scores_equal_plain_ones_at_every_level() {
    let random = &mut Evolution::new(4).0;
    let sequence =
        |_| (0..random.random_range(0..70)).map(|_| random.random_range(15..=20)).collect();
    let sequences: Vec<Vec<u8>> = (0..13).map(sequence).collect();
    let sequences: Vec<&[u8]> = sequences.iter().map(Vec::as_slice).collect();
    for level in simd::levels() {
        let scorer = LocalScorer { level, ..LocalScorer::new() };
        let found = scorer.local_scores(&sequences, &sequences, &Monitor::default()).unwrap();
        for (query, found) in sequences.iter().zip(found) {
            for (target, found) in sequences.iter().zip(found) {
                assert_eq!(found, plain_local_score(&scorer, query, target), "{level:?}");
            }
        }
    }
}
