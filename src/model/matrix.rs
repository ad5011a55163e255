//! Residue comparison matrices.

use std::sync::Arc;

use super::AMINO_ACIDS;
use super::polymer::alphabet::ONLY_AMINO_ACIDS;

/// The published tables, as lower triangles with a letter at the start of each row.
const PUBLISHED: [(&str, &str); 5] = [
    ("blosum45", include_str!("matrices/blosum45.txt")),
    ("blosum62", include_str!("matrices/blosum62.txt")),
    ("blosum80", include_str!("matrices/blosum80.txt")),
    ("pam250", include_str!("matrices/pam250.txt")),
    ("gonnet", include_str!("matrices/gonnet.txt")),
];

/// A score for each pair of letters. A letter that the matrix lacks scores 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix(Arc<Table>);

#[derive(Debug, PartialEq)]
struct Table {
    name: String,
    letters: Vec<u8>,
    scores: [[f64; 26]; 26],
}

impl Matrix {
    pub(crate) const NUCLEOTIDE: &str = "nucleotide";
    /// The names that [`Matrix::builtin`] knows.
    pub(crate) const BUILTIN_NAMES: [&str; 7] =
        ["blosum45", "blosum62", "blosum80", "pam250", "gonnet", "sequoia62", Self::NUCLEOTIDE];

    /// `letters` are upper-case ASCII letters; `score` takes two positions in that list.
    pub(crate) fn from_fn(name: &str, letters: &[u8], score: impl Fn(usize, usize) -> f64) -> Self {
        let mut scores = [[0.0; 26]; 26];
        for (i, &a) in letters.iter().enumerate() {
            for (j, &b) in letters.iter().enumerate() {
                scores[usize::from(a - b'A')][usize::from(b - b'A')] = score(i, j);
            }
        }
        let name = name.replace(char::is_control, " ");
        Self(Arc::new(Table { name, letters: letters.to_vec(), scores }))
    }

    /// One of `blosum45`, `blosum62`, `blosum80`, `pam250`, `gonnet`, `sequoia62` and `nucleotide`
    /// (also `dna` or `rna`), in any case.
    pub fn builtin(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("sequoia62") {
            return Some(Self::sequoia62());
        }
        if [Self::NUCLEOTIDE, "dna", "rna"].iter().any(|known| known.eq_ignore_ascii_case(name)) {
            return Some(Self::nucleotide());
        }
        let (name, text) = PUBLISHED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))?;
        Some(Self::from_triangle(name, text))
    }

    fn from_triangle(name: &str, text: &str) -> Self {
        let letters: Vec<u8> = text.lines().map(|line| line.as_bytes()[0]).collect();
        let numbers = |line: &str| line.split_whitespace().flat_map(str::parse).collect();
        let rows: Vec<Vec<f64>> = text.lines().map(numbers).collect();
        Self::from_fn(name, &letters, |i, j| rows[i.max(j)][i.min(j)])
    }

    /// The original program's copy of BLOSUM62, with its two slips, for reproducing old results.
    fn sequoia62() -> Self {
        let published = Self::default();
        Self::from_fn("sequoia62", AMINO_ACIDS, |i, j| match &[AMINO_ACIDS[i], AMINO_ACIDS[j]] {
            b"LR" | b"RL" => 2.0,
            b"DY" | b"YD" => -2.0,
            &[a, b] => published.score(a.into(), b.into()),
        })
    }

    /// 5 for the same base and -4 for another. U is T, inosine is G, and a code that stands for
    /// several bases scores their mean.
    pub(crate) fn nucleotide() -> Self {
        const LETTERS: &[u8] = b"ACGTUIRYSWKMBDHVN";
        const BASES: &str = "A C G T T G AG CT CG AT GT AC CGT AGT ACT ACG ACGT";

        let bases: Vec<&str> = BASES.split(' ').collect();
        Self::from_fn(Self::NUCLEOTIDE, LETTERS, |i, j| {
            let shared = bases[i].chars().filter(|&base| bases[j].contains(base)).count();
            let same = shared as f64 / (bases[i].len() * bases[j].len()) as f64;
            (100.0 * (5.0 * same - 4.0 * (1.0 - same))).round() / 100.0
        })
    }

    /// Whether it scores letters that only amino acids have.
    pub(crate) fn is_for_proteins(&self) -> bool {
        self.letters().iter().any(|letter| ONLY_AMINO_ACIDS.contains(letter))
    }

    /// The built-in name, or the title in the file.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The letters that have scores, in the order of the source.
    pub(crate) fn letters(&self) -> &[u8] {
        &self.0.letters
    }

    /// The scores, indexed by letter from A.
    pub(crate) fn table(&self) -> &[[f64; 26]; 26] {
        &self.0.scores
    }

    /// The score of two letters, in either case.
    pub fn score(&self, a: char, b: char) -> f64 {
        if !(a.is_ascii_alphabetic() && b.is_ascii_alphabetic()) {
            return 0.0;
        }
        let index = |letter: char| usize::from(letter.to_ascii_uppercase() as u8 - b'A');
        self.0.scores[index(a)][index(b)]
    }
}

impl Default for Matrix {
    /// BLOSUM62.
    fn default() -> Self {
        let (name, text) = PUBLISHED[1];
        Self::from_triangle(name, text)
    }
}
