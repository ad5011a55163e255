//! What each command says of its result.
//!
//! Users' scripts search the reports of TABULATE and ALIGN for the original's phrases, so those
//! are kept to the letter.

use std::fmt::Write;

use super::Figure;
use super::modes::{member_ranges, mode_lines};
use crate::align::{Aligned, Merged, Significance, TableSummary};
use crate::superpose::{Fit, Mode, MultipleFit};
use crate::{Alignment, Structure, Transform};

/// A result in words, with no line break at the end.
pub(crate) trait Describe {
    fn describe(&self) -> String;
}

fn table_line(mean: f64, sigma: f64) -> String {
    let (mean, sigma) = (Figure(mean), Figure(sigma));
    format!("Mean residue alignment score = {mean} with a standard deviation of {sigma}")
}

fn path_lines(gaps: usize, score: f64) -> String {
    format!("{gaps} gaps added to make alignment\nAlignment score is {}", Figure(score))
}

/// The size of an alignment, and its mean confidence where it has one.
pub(crate) fn alignment_summary(alignment: &Alignment) -> String {
    let mut text = format!("{} sequence(s) in {} columns", alignment.len(), alignment.width());
    if let Some(confidence) = alignment.confidence().filter(|all| !all.is_empty()) {
        let mean = confidence.iter().sum::<f32>() / confidence.len() as f32;
        let _ = write!(text, ", with a mean confidence of {mean:.2}");
    }
    text
}

impl Describe for TableSummary {
    fn describe(&self) -> String {
        table_line(self.mean, self.sigma)
    }
}

impl Describe for Aligned {
    fn describe(&self) -> String {
        format!("{}\n{}", table_line(self.mean, self.sigma), path_lines(self.gaps, self.score))
    }
}

impl Describe for Merged {
    fn describe(&self) -> String {
        let summary = alignment_summary(&self.alignment);
        format!("Merged {summary}\n{}", path_lines(self.gaps, self.score))
    }
}

fn histogram(scores: &[f64]) -> String {
    const LONGEST_BAR: usize = 50;
    let low = scores.iter().copied().fold(f64::INFINITY, f64::min);
    let high = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let bins = if high > low { scores.len().isqrt().clamp(2, 20) } else { 1 };
    let step = (high - low) / bins as f64;
    let mut counts = vec![0_usize; bins];
    for score in scores {
        counts[(((score - low) / step) as usize).min(bins - 1)] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(0).max(LONGEST_BAR);
    let mut text = format!("{:>10}    {:<10} {:>8}", "score from", "to", "shuffles");
    for (bin, count) in counts.into_iter().enumerate() {
        let (from, to) = (low + step * bin as f64, low + step * (bin + 1) as f64);
        let bar = "#".repeat((count * LONGEST_BAR).div_ceil(tallest));
        let line = format!("{from:>10.2} .. {to:<10.2} {count:>8} {bar}");
        let _ = write!(text, "\n{}", line.trim_end());
    }
    text
}

impl Describe for Significance {
    fn describe(&self) -> String {
        format!(
            "Unshuffled score = {}\n\
             {} shuffles: mean = {}, variance = {}, skewness = {}, kurtosis = {}\n{}\n\
             z = {} (standard deviation = {})\n\
             Extreme-value fit: lambda = {}, mu = {}, P = {}",
            Figure(self.score),
            self.scores.len(),
            Figure(self.mean),
            Figure(self.variance),
            Figure(self.skewness),
            Figure(self.kurtosis),
            histogram(&self.scores),
            Figure(self.z),
            Figure(self.sd),
            Figure(self.lambda),
            Figure(self.mu),
            Figure(self.p_value),
        )
    }
}

impl Describe for Transform {
    fn describe(&self) -> String {
        let [x, y, z] = self.axis();
        let mut text = format!(
            "Rotation of {:.2} degrees about ({x:.4}, {y:.4}, {z:.4}), then translation:",
            self.angle()
        );
        for ([a, b, c], shift) in self.rotation().into_iter().zip(self.translation()) {
            let _ = write!(text, "\n  {a:10.6} {b:10.6} {c:10.6}   {shift:10.4}");
        }
        text
    }
}

impl Describe for Fit {
    fn describe(&self) -> String {
        let mut text = String::new();
        let (equivalences, (first, second)) = (self.equivalences(), self.lengths());
        if let Some(before) = self.rmsd_before() {
            let _ = writeln!(text, "{}", self.transform().describe());
            let _ = writeln!(text, "RMSD {before:.3} A over {equivalences} pairs before the fit");
        }
        let _ = match equivalences {
            0 => writeln!(text, "No equivalent pairs"),
            _ => writeln!(text, "RMSD {:.3} A over {equivalences} equivalent pairs", self.rmsd()),
        };
        let _ = match self.aligned() {
            0 => write!(text, "No aligned pairs"),
            pairs => write!(text, "RMSD {:.3} A over {pairs} aligned pairs", self.rmsd_all()),
        };
        text.push_str(match self.alignment().len() {
            2 => ", ",
            _ => ", between all members of the two\nBetween the first member of each: ",
        });
        let _ = write!(
            text,
            "{:.1}% identical, LDDT {:.4}\n\
             {}TM-score {:.4} by the first length ({first}), {:.4} by the second ({second})",
            100.0 * self.identity(),
            self.lddt(),
            if self.mode() == Mode::Flexible { "Flexible " } else { "" },
            self.tm1(),
            self.tm2(),
        );
        for line in mode_lines(self) {
            let _ = write!(text, "\n{line}");
        }
        if !self.converged() {
            let _ = write!(text, "\nThe equivalences still changed after {} cycles", self.cycles());
        }
        if self.is_chance() {
            text.push_str("\nThis fit is no better than chance");
        }
        text
    }
}

impl Describe for MultipleFit {
    fn describe(&self) -> String {
        let core = match self.core {
            0 => "no common core".to_owned(),
            core => {
                format!("a common core of {core} residues, RMSD {:.3} A over them", self.core_rmsd)
            }
        };
        format!(
            "{} structures with {core}\n\
             Mean pairwise TM-score {:.4}, by the shorter length of each pair",
            self.overlay.len(),
            self.mean_tm
        )
    }
}

impl Describe for Structure {
    fn describe(&self) -> String {
        let mut text = format!("{} structure(s)", self.len());
        for (member, row) in self.members().iter().zip(self.alignment().rows()) {
            let spans = member_ranges(member);
            let _ = write!(text, "\n  {}: {} residues, {spans}", row.title(), row.len());
        }
        text
    }
}

/// PRINT STRUCTSTATS: each aligned pair of the first member of each side.
pub(crate) fn structstats(fit: &Fit, fixed: &Structure, mobile: &Structure) -> String {
    let mut text = format!(
        "{:>6}  {:<12}  {:<12}  {:>8}  {:>6}  equivalent\n",
        "column", "STRUCT1", "STRUCT2", "distance", "angle"
    );
    let label = |structure: &Structure, index: usize| {
        let residue = &structure.members()[0].residues()[index];
        format!("{:<3} {:>1} {:>5}", residue.name(), residue.chain(), residue.number())
    };
    for pair in fit.pairs() {
        let _ = writeln!(
            text,
            "{:>6}  {:<12}  {:<12}  {:>8.3}  {:>6.1}  {}",
            pair.column + 1,
            label(fixed, pair.fixed_index),
            label(mobile, pair.mobile_index),
            pair.distance,
            pair.angle,
            if pair.equivalent { "yes" } else { "no" }
        );
    }
    format!("{text}{}\n", fit.describe())
}
