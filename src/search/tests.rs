//! Each kernel against a plain version, at every level that this machine has.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::contacts::{self, REACH, REMOTE, TOLERANCE};
use super::descriptors::{DESCRIPTORS, describe};
use super::encoder::{ALPHABETS, Encoder, LETTERS, ResidueVector, SegmentLetters};
use super::local_alignment::{Cells, GapCosts, LocalAligner, NEVER, striped};
use super::network::Layer;
use super::scan::{Batch, GAP, LANES, ScanProfile, side_by_side};
use super::shortlist::Shortlist;
use super::similarity::{Closeness, ResidueProfile, TOLL, UNITS, vector_score};
use crate::Transform;
use crate::simd::levels;
use crate::superpose::geometry::lanes::{BLOCK, Motion, Position};

fn list<T>(count: usize, item: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(item).take(count).collect()
}

/// A chain that wanders, but stays near the origin.
fn coil(random: &mut ChaCha8Rng, count: usize) -> Vec<Position> {
    let mut place = Position::zeros();
    list(count, || {
        let step = Position::from_fn(|_, _| random.random_range(-1.0..1.0)) - place * 0.03;
        place += step.normalize() * 3.8;
        place
    })
}

fn some_motion() -> Motion {
    Transform::from_axis_angle([1.0, 2.0, 3.0], 70.0, [4.0, -2.0, 1.0]).into()
}

fn plain_scan(profile: &[[[i8; LETTERS]; ALPHABETS]], entry: &[SegmentLetters]) -> i32 {
    let (mut table, mut best) = (vec![vec![0; entry.len() + 1]; profile.len() + 1], 0);
    for (i, scores) in profile.iter().enumerate() {
        for (j, letters) in entry.iter().enumerate() {
            let share = |k: usize| scores[k][usize::from(letters[k / 2] >> (k % 2 * 4) & 15)];
            let matched = table[i][j] + (0..ALPHABETS).map(|k| i32::from(share(k))).sum::<i32>();
            let passed = table[i][j + 1].max(table[i + 1][j]) - i32::from(GAP);
            table[i + 1][j + 1] = matched.max(passed).max(0);
            best = best.max(matched);
        }
    }
    best
}

#[test]
fn the_scan_equals_the_plain_recurrence() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    for (count, least) in [(1, -15), (7, -15), (LANES, -15), (LANES, -5)] {
        let scores =
            || std::array::from_fn(|_| std::array::from_fn(|_| random.random_range(least..10)));
        let profile = ScanProfile(list(40, scores));
        let mut entries: Vec<Vec<SegmentLetters>> =
            list(count, || list(random.random_range(1..50), || random.random()));
        entries.sort_by_key(Vec::len);
        let lengths: Vec<u32> = entries.iter().map(|entry| entry.len() as u32).collect();
        let columns = side_by_side(&entries.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let wanted: Vec<f32> =
            entries.iter().map(|it| plain_scan(&profile.0, it) as f32 / 4.0).collect();
        assert!(least < -5 || wanted[count - 1] > 64.0, "a score must pass what a byte holds");
        for level in levels() {
            let found = profile.scores(level, Batch { lengths: &lengths, columns: &columns });
            assert_eq!(found.collect::<Vec<_>>(), wanted);
        }
    }
}

fn break_cost(from: (usize, usize), to: (usize, usize), gaps: GapCosts) -> i32 {
    match (to.0 - from.0 + to.1 - from.1 - 2) as i32 {
        0 => 0,
        passed => gaps.open + gaps.extend * passed,
    }
}

/// Tries every earlier pair before each.
fn plain_alignment(scores: &[Vec<i32>], gaps: GapCosts) -> i32 {
    let mut matched = scores.to_vec();
    for i in 0..scores.len() {
        for j in 0..scores[i].len() {
            let earlier = (0..i).flat_map(|a| (0..j).map(move |b| (a, b)));
            let leads = earlier.map(|(a, b)| matched[a][b] - break_cost((a, b), (i, j), gaps));
            matched[i][j] += leads.fold(0, i32::max);
        }
    }
    matched.concat().into_iter().fold(0, i32::max)
}

#[test]
fn local_alignment_finds_the_best_path() {
    let (random, mut aligner) = (&mut ChaCha8Rng::seed_from_u64(2), LocalAligner::default());
    for case in 0..60 {
        let (rows, columns) = (random.random_range(1..20), random.random_range(1..45usize));
        let gaps = GapCosts { open: random.random_range(0..12), extend: case % 3 };
        let scores = list(rows, || list(columns, || random.random_range(-30..12)));
        let cells: Vec<i32> = scores.iter().flat_map(|row| striped(row, NEVER)).collect();
        let table: Vec<Cells> = cells.as_chunks().0.iter().map(|&cells| Cells(cells)).collect();
        let (depth, best) = (columns.div_ceil(BLOCK), plain_alignment(&scores, gaps));
        for level in levels() {
            assert_eq!(aligner.fill(level, &table, depth, gaps), best);
            let path = aligner.path(&table, depth, gaps);
            assert!(path.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1));
            let costs: i32 = path.windows(2).map(|two| break_cost(two[0], two[1], gaps)).sum();
            assert_eq!(path.iter().map(|&(i, j)| scores[i][j]).sum::<i32>() - costs, best);
        }
    }
}

#[test]
fn the_tables_of_scores_equal_their_formulas() {
    let random = &mut ChaCha8Rng::seed_from_u64(3);
    let [own, others] = [21, 5].map(|count| list::<ResidueVector>(count, || random.random()));
    let [here, there] = [21, 5].map(|count| coil(random, count));
    let (profile, motion) = (ResidueProfile::new(&own, &here), some_motion());
    let closeness = Closeness { d0: 4.0, height: 3.0, toll: 0.5, vector_share: 0.25 };
    for level in levels() {
        let [mut alike, mut near] = [(); 2].map(|()| vec![Cells::default(); 3 * others.len()]);
        profile.by_vectors(level, &others, &mut alike);
        profile.by_distances(level, (&there, &motion), closeness, &alike, &mut near);
        for (i, j) in (0..others.len()).flat_map(|i| (0..own.len()).map(move |j| (i, j))) {
            let cell = |table: &[Cells]| table[3 * i + j % 3].0[j / 3];
            assert_eq!(cell(&alike), vector_score(&others[i], &own[j]) - TOLL);
            let term = 1.0 / (1.0 + (motion.apply(&there[i]) - here[j]).norm_squared() / 16.0);
            let wanted = UNITS * (3.0 * term - 0.5) + 0.25 * cell(&alike) as f32;
            assert!((cell(&near) as f32 - wanted).abs() < 1.1);
        }
    }
}

#[test]
fn contacts_equal_their_plain_sums() {
    let random = &mut ChaCha8Rng::seed_from_u64(4);
    let (first, second) = (coil(random, 43), coil(random, 43));
    let mut wanted = [0.0; 4];
    for (i, j) in (0..43).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let [x, y] = [&first, &second].map(|chain| (chain[i] - chain[j]).norm_squared());
        let count = f32::from(x < REACH * REACH) + f32::from(y < REACH * REACH);
        let kept = count / (1.0 + (x - y).powi(2) / (2.0 * (x + y + 1.0) * TOLERANCE.powi(2)));
        let remote = f32::from(j - i >= REMOTE);
        let terms = [count, kept, count * remote, kept * remote];
        wanted = std::array::from_fn(|k| wanted[k] + terms[k]);
    }
    for level in levels() {
        let sums = contacts::compare(level, &first, &second);
        let found = [sums.all, sums.kept, sums.remote, sums.remote_kept];
        assert!((0..4).all(|k| wanted[k] > 0.0 && (found[k] / wanted[k] - 1.0).abs() < 1e-4));
    }
}

#[test]
fn a_layer_equals_its_plain_sums() {
    let random = &mut ChaCha8Rng::seed_from_u64(5);
    let rows = list(8, || list(32, || random.random_range(-1.0..1.0f32)));
    let (layer, inputs) = (Layer::new(&rows), list(7 * 6, || random.random_range(-1.0..1.0f32)));
    for level in levels() {
        let (linear, rectified) = (layer.linear(level, &inputs), layer.rectified(level, &inputs));
        for (row, k) in (0..6).flat_map(|row| (0..32).map(move |k| (row, k))) {
            let sum = rows[7][k] + (0..7).map(|i| inputs[7 * row + i] * rows[i][k]).sum::<f32>();
            assert!((linear[32 * row + k] - sum).abs() < 1e-5);
            assert!((rectified[32 * row + k] - sum.max(0.0)).abs() < 1e-5);
        }
    }
}

#[test]
fn a_segment_gets_its_nearest_letters() {
    let random = &mut ChaCha8Rng::seed_from_u64(8);
    let encoder =
        Encoder::parse(include_str!("learnt/residues.txt"), include_str!("learnt/segments.txt"));
    let segments = list(20, || std::array::from_fn(|_| random.random_range(-3.0..3.0)));
    for level in levels() {
        for (letters, vector) in encoder.letters(level, &segments).iter().zip(&segments) {
            for k in 0..ALPHABETS {
                let offset =
                    |axis: usize, letter: usize| encoder.centres[axis][letter] - vector[axis];
                let distance = |letter| offset(2 * k, letter).hypot(offset(2 * k + 1, letter));
                let chosen = distance(usize::from(letters[k / 2] >> (k % 2 * 4) & 15));
                assert!((0..LETTERS).all(|letter| chosen < distance(letter) + 1e-4));
            }
        }
    }
}

#[test]
fn descriptors_count_neighbours_and_ignore_motion_but_not_a_mirror() {
    let chain = coil(&mut ChaCha8Rng::seed_from_u64(6), 45);
    let moved: Vec<Position> = chain.iter().map(|point| some_motion().apply(point)).collect();
    let mirrored: Vec<Position> = chain.iter().map(|point| -point).collect();
    let wanted = describe(levels()[0], &chain, &[b'A'; 45]);
    for (i, row) in wanted.chunks(DESCRIPTORS).enumerate() {
        let weight = |other: &Position| ((7.5 - (other - chain[i]).norm()) / 3.0).clamp(0.0, 1.0);
        let before: f32 = chain[..i.saturating_sub(3)].iter().map(weight).sum();
        assert!((row[40] - before / (1.0 + before).sqrt()).abs() < 1e-4);
    }
    for level in levels() {
        let furthest = |chain: &[Position]| {
            let found = describe(level, chain, &[b'A'; 45]);
            found.iter().zip(&wanted).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
        };
        assert!(furthest(&moved) < 1e-3 && furthest(&mirrored) > 0.5);
        assert!(describe(level, &[Position::zeros(); 9], &[b'X'; 9]).iter().all(|x| x.is_finite()));
    }
}

#[test]
fn a_shortlist_keeps_the_same_items_in_any_order() {
    let random = &mut ChaCha8Rng::seed_from_u64(7);
    let mut items: Vec<(f32, usize)> =
        (0..500).map(|k| (random.random_range(0..9) as f32, k)).collect();
    let chosen = |items: &[(f32, usize)]| {
        let mut list = Shortlist::new(20);
        list.offer(items.iter().copied());
        list.finish()
    };
    let wanted: Vec<usize> =
        items.iter().filter(|it| it.0 == 8.0).map(|it| it.1).take(20).collect();
    assert_eq!(chosen(&items), wanted);
    items.reverse();
    assert_eq!(chosen(&items), wanted);
}
