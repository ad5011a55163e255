//! The tables that `tests/bench/search_model/learn.py` learns from, made by the search's own code.
//! That program runs these tests, with its folder in `SEQUOIA_LEARNING`.

use std::path::PathBuf;

use rayon::prelude::*;

use super::comparison::{Comparer, QueryProfile};
use super::descriptors::describe;
use super::encoder::Encoder;
use super::evidence::features;
use super::scan::{Batch, LANES, side_by_side};
use super::shortlist::{Quotas, Shortlist, scan_handicap};
use crate::simd::level;
use crate::superpose::geometry::lanes::{Position, centred};

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var("SEQUOIA_LEARNING").unwrap()).join(name)
}

fn read(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap()
}

fn write(name: &str, numbers: &[f32]) {
    assert!(!numbers.is_empty() && numbers.iter().all(|number| number.is_finite()));
    let bytes: Vec<u8> = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
    std::fs::write(path(name), bytes).unwrap();
}

/// A line for each domain: its letters, and then its coordinates.
fn domains() -> Vec<(Vec<Position>, Vec<u8>)> {
    let domain = |line: &str| {
        let (letters, rest) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = rest.split(' ').map(|word| word.parse().unwrap()).collect();
        (centred(numbers.as_chunks().0).0, letters.into())
    };
    read("traces.txt").lines().map(domain).collect()
}

/// A row for each residue.
#[test]
#[ignore = "a step of learn.py"]
fn write_descriptors() {
    let rows =
        domains().into_iter().map(|(positions, letters)| describe(level(), &positions, &letters));
    write("descriptors.bin", &rows.collect::<Vec<_>>().concat());
}

/// A row for each pair that a search would superpose: the query, the target and the features.
#[test]
#[ignore = "a step of learn.py"]
fn write_features() {
    let encoder = Encoder::parse(&read("residues.txt"), &read("segments.txt"));
    let encode = |(positions, amino_acids): (Vec<Position>, Vec<u8>)| {
        let segments = encoder.encode(level(), &positions, &amino_acids).1;
        let letters = encoder.letters(level(), &segments);
        (QueryProfile::new(level(), &encoder, positions, amino_acids), letters)
    };
    let (profiles, letters): (Vec<_>, Vec<_>) = domains().into_par_iter().map(encode).unzip();
    let mut order: Vec<usize> = (0..letters.len()).collect();
    order.sort_by_key(|&domain| letters[domain].len());
    let batch = |domains: &[usize]| {
        let own: Vec<_> = domains.iter().map(|&domain| letters[domain].as_slice()).collect();
        (own.iter().map(|it| it.len() as u32).collect::<Vec<_>>(), side_by_side(&own))
    };
    let batches: Vec<_> = order.chunks(LANES).map(batch).collect();

    let rows = |query: usize| {
        let (profile, mut comparer) = (&profiles[query], Comparer::new(level()));
        let ranks = batches.iter().flat_map(|(lengths, columns)| {
            let scores = profile.segments.scores(level(), Batch { lengths, columns });
            scores.zip(lengths).map(|(score, &segments)| score - scan_handicap(segments))
        });
        let mut list = Shortlist::new(Quotas::new(1, order.len()).after_vectors);
        list.offer(ranks.zip(order.iter().copied()));
        let mut rows = Vec::new();
        for target in list.finish() {
            let trace = profiles[target].trace();
            if let Some(found) = comparer.compare(profile, trace) {
                rows.extend([query as f32, target as f32]);
                rows.extend(features(&comparer, profile.trace(), trace, &found));
            }
        }
        rows
    };
    let queries: Vec<usize> = read("queries.txt").lines().map(|it| it.parse().unwrap()).collect();
    write("features.bin", &queries.into_par_iter().map(rows).collect::<Vec<_>>().concat());
}
