//! Small learnt networks: dense layers with a rectifier between them.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};

/// A layer's outputs are a multiple of this.
const WIDTH: usize = 16;
/// Rows that share each load of the weights.
const ROWS: usize = 4;

/// The tables in a file of `learnt/`: lines of numbers, with a blank line between tables.
pub(super) fn tables(text: &str) -> Vec<Vec<Vec<f32>>> {
    let number = |word: &str| word.parse().expect("the learnt tables hold only numbers");
    let row = |line: &str| line.split(' ').map(number).collect();
    let table = |text: &str| text.lines().filter(|line| !line.starts_with('#')).map(row).collect();
    text.split("\n\n").map(table).collect()
}

pub(super) struct Layer {
    inputs: usize,
    /// For each group of outputs, a line of weights for each input, and then the biases.
    groups: Vec<Vec<[f32; WIDTH]>>,
}

impl Layer {
    /// From a row for each input and a last one of biases.
    pub(super) fn new(rows: &[Vec<f32>]) -> Self {
        let group = |k: usize| rows.iter().map(|row| row.as_chunks().0[k]).collect();
        Self { inputs: rows.len() - 1, groups: (0..rows[0].len() / WIDTH).map(group).collect() }
    }

    pub(super) fn outputs(&self) -> usize {
        self.groups.len() * WIDTH
    }

    /// The outputs for each row of inputs.
    pub(super) fn linear(&self, level: Level, rows: &[f32]) -> Vec<f32> {
        dispatch!(level, simd => self.apply(simd, rows, f32::MIN))
    }

    /// The same, with zero in place of what is negative.
    pub(super) fn rectified(&self, level: Level, rows: &[f32]) -> Vec<f32> {
        dispatch!(level, simd => self.apply(simd, rows, 0.0))
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, rows: &[f32], least: f32) -> Vec<f32> {
        let (inputs, outputs, count) = (self.inputs, self.outputs(), rows.len() / self.inputs);
        let mut out = vec![0.0; count * outputs];
        for (group, lines) in self.groups.iter().enumerate() {
            let (weights, biases) = (&lines[..inputs], f32x16::simd_from(simd, lines[inputs]));
            for first in (0..count).step_by(ROWS) {
                // Past the end, the last row is done again.
                let places: [usize; ROWS] = std::array::from_fn(|k| (first + k).min(count - 1));
                let row = |k: usize| &rows[places[k] * inputs..][..inputs];
                let rows: [&[f32]; ROWS] = [row(0), row(1), row(2), row(3)];
                let mut sums = [biases; ROWS];
                for input in 0..inputs {
                    let line = f32x16::simd_from(simd, weights[input]);
                    for k in 0..ROWS {
                        sums[k] = line.mul_add(rows[k][input], sums[k]);
                    }
                }
                for k in 0..ROWS {
                    sums[k]
                        .max(least)
                        .store_slice(&mut out[places[k] * outputs + group * WIDTH..][..WIDTH]);
                }
            }
        }
        out
    }
}
