//! The title and the few figures that head every report.

use super::Subject;
use super::columns::{Columns, LetterCounts};
use super::text::row_name;
use crate::model::pairs_among;
use crate::model::wording::counted;
use crate::superpose::{self, Fit, Mode, summarize};
use crate::{Alignment, Monitor, Result, Structure, Transform};

/// Such as "RMSD", "0.84 Å", "over 180 equivalent pairs".
pub(super) struct Measure {
    pub(super) name: &'static str,
    pub(super) value: String,
    pub(super) basis: String,
}

fn measure(name: &'static str, value: impl ToString, basis: impl ToString) -> Measure {
    Measure { name, value: value.to_string(), basis: basis.to_string() }
}

pub(super) struct Headline {
    pub(super) title: String,
    pub(super) measures: Vec<Measure>,
    /// Why the result should not be trusted.
    pub(super) caution: Option<String>,
    /// Each member against the first, itself included, unless there is one fit of two.
    pub(super) against_first: Vec<Fit>,
}

impl Headline {
    pub(super) fn of(subject: &Subject, columns: &Columns, monitor: &Monitor) -> Result<Self> {
        let rows = subject.alignment().rows();
        let names: Vec<String> =
            rows.iter().take(3).enumerate().map(|(i, row)| row_name(i, row)).collect();
        let title = match (&names[..], subject) {
            ([only], _) => only.clone(),
            ([first, second], _) => format!("{first} and {second}"),
            (_, Subject::Sequences(_)) => counted(rows.len(), "sequence"),
            (_, Subject::Overlay { .. }) => counted(rows.len(), "structure"),
            (_, Subject::Mixed { rows: own, .. }) => {
                let others = counted(rows.len() - own.len(), "sequence");
                format!("{} and {others}", counted(own.len(), "structure"))
            }
        };
        let against_first = match subject.overlay() {
            Some(overlay) if overlay.len() > 1 + usize::from(subject.fit().is_some()) => {
                against_first(overlay, monitor)?
            }
            _ => Vec::new(),
        };
        let (measures, caution) = match (subject.fit(), subject.overlay()) {
            (Some(fit), _) => of_fit(fit, &names),
            (_, Some(overlay)) if overlay.len() > 1 => (
                of_family(overlay, &columns.letter_counts, monitor)?,
                chance_members(&against_first),
            ),
            _ => (of_sequences(subject.alignment(), &columns.letter_counts), None),
        };
        Ok(Self { title, measures, caution, against_first })
    }

    /// Each measure as a phrase.
    pub(super) fn phrases(&self) -> impl Iterator<Item = String> + '_ {
        (self.measures.iter()).map(|m| format!("{} {} {}", m.name, m.value, m.basis))
    }

    /// The title, the measures and the caution.
    pub(super) fn lines(&self) -> Vec<String> {
        let title = std::iter::once(self.title.clone());
        title.chain(self.phrases()).chain(self.caution.clone()).collect()
    }
}

const CHANCE: &str =
    "no better than chance: unrelated chains of these lengths often score as well.";

fn percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

fn rmsd(value: f64, pairs: usize, noun: &str) -> Measure {
    let value = if pairs == 0 { "none".to_owned() } else { format!("{value:.2} Å") };
    measure("RMSD", value, format!("over {}", counted(pairs, noun)))
}

fn of_fit(fit: &Fit, names: &[String]) -> (Vec<Measure>, Option<String>) {
    // With more than two members these figures compare the first member of each side.
    let (sides, between) = match names {
        [first, second] if first != second => ([first.as_str(), second.as_str()], None),
        [_, _] => (["the first", "the second"], None),
        _ => (["STRUCT1's first", "STRUCT2's first"], Some("between those two")),
    };
    let tm = |score: f64, side: &str, length: usize| {
        let name = if fit.mode() == Mode::Flexible { "Flexible TM-score" } else { "TM-score" };
        measure(name, format!("{score:.3}"), format!("by {side}, length {length}"))
    };
    let mut measures = vec![
        tm(fit.tm1(), sides[0], fit.lengths().0),
        tm(fit.tm2(), sides[1], fit.lengths().1),
        measure("LDDT", format!("{:.3}", fit.lddt()), between.unwrap_or("by the shorter")),
        measure("Identity", percent(fit.identity()), between.unwrap_or("of aligned pairs")),
        rmsd(fit.rmsd(), fit.equivalences(), "equivalent pair"),
        rmsd(fit.rmsd_all(), fit.aligned(), "aligned pair"),
    ];
    let plain = match fit.mode() {
        Mode::Flexible => Some("Rigid TM-score"),
        Mode::Permuted => Some("Uncut TM-score"),
        Mode::Auto | Mode::Complex => None,
    };
    if let Some(name) = plain {
        measures.insert(2, measure(name, format!("{:.3}", fit.rigid_tm_score()), "by the shorter"));
    }
    (measures, fit.is_chance().then(|| format!("This fit is {CHANCE}")))
}

fn of_family(
    overlay: &Structure,
    letter_counts: &[LetterCounts],
    monitor: &Monitor,
) -> Result<Vec<Measure>> {
    let summary = summarize(overlay, monitor)?;
    let lengths = || overlay.members().iter().map(|member| member.residues().len());
    let (shortest, longest) = (lengths().min().unwrap_or(0), lengths().max().unwrap_or(0));
    let by = match overlay.len() {
        2 => format!("by the shorter, length {shortest}"),
        _ if shortest == longest => format!("by length {shortest}"),
        _ => format!("by each pair's shorter, lengths {shortest}–{longest}"),
    };
    let name = if overlay.len() == 2 { "TM-score" } else { "Mean TM-score" };
    Ok(vec![
        measure(name, format!("{:.3}", summary.mean_tm), by),
        measure("Core", summary.core, format!("of {}", counted(letter_counts.len(), "column"))),
        rmsd(summary.core_rmsd, summary.core * pairs_among(overlay.len()), "core pair"),
        identity(letter_counts),
    ])
}

fn against_first(overlay: &Structure, monitor: &Monitor) -> Result<Vec<Fit>> {
    let (rows, first) = (overlay.alignment().rows(), overlay.member_alone(0));
    let measured = |index: usize| {
        monitor.progress("scoring", index, rows.len())?;
        let pair = Alignment::new(vec![rows[0].clone(), rows[index].clone()]);
        superpose::measure(&first, &overlay.member_alone(index), &pair, &Transform::default())
    };
    (0..rows.len()).map(measured).collect()
}

/// A mean would hide one member that does not belong, so each is judged against the first.
fn chance_members(against_first: &[Fit]) -> Option<String> {
    const MOST_NAMED: usize = 5;
    let name = |index: usize| row_name(index, &against_first[index].alignment().rows()[1]);
    let by_chance = (1..against_first.len()).filter(|&index| against_first[index].is_chance());
    let mut names: Vec<String> = by_chance.map(name).collect();
    if names.len() > MOST_NAMED {
        let others = names.split_off(MOST_NAMED - 1).len();
        names.push(format!("and {others} others"));
    }
    let (names, first) = (names.join(", "), name(0));
    (!names.is_empty()).then(|| format!("The fit of {names} to {first} is {CHANCE}"))
}

fn identity(letter_counts: &[LetterCounts]) -> Measure {
    let add = |sum: (usize, usize), pairs: (usize, usize)| (sum.0 + pairs.0, sum.1 + pairs.1);
    let (identical, aligned) = letter_counts.iter().map(LetterCounts::pairs).fold((0, 0), add);
    measure("Identity", percent(identical as f64 / aligned.max(1) as f64), "of aligned pairs")
}

fn of_sequences(alignment: &Alignment, letter_counts: &[LetterCounts]) -> Vec<Measure> {
    if let [only] = alignment.rows() {
        return vec![measure("Length", only.len(), "residues")];
    }
    let invariant = letter_counts.iter().filter(|counts| counts.is_invariant()).count();
    let mut measures = vec![
        measure("Width", letter_counts.len(), "columns"),
        identity(letter_counts),
        measure("Invariant", invariant, "columns"),
    ];
    if let Some(confidence) = alignment.confidence() {
        let mean =
            confidence.iter().copied().map(f64::from).sum::<f64>() / letter_counts.len() as f64;
        measures.push(measure("Confidence", percent(mean), "on average"));
    }
    measures
}
