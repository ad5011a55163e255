//! What INDEX and SEARCH print.

use super::Describe;
use crate::model::wording::counted;
use crate::search::{Hit, Indexed};

impl Describe for Indexed {
    fn describe(&self) -> String {
        let mut text = format!("Indexed {} in {}", counted(self.added, "chain"), self.file);
        if self.entries > self.added {
            text += &format!(", which now holds {}", self.entries);
        }
        if self.skipped > 0 {
            text += &format!("; skipped {} that could not be read", counted(self.skipped, "file"));
        }
        text
    }
}

/// Two digits are as many as an E-value has.
fn evalue_text(evalue: f64) -> String {
    match evalue {
        10.0.. => format!("{evalue:.0}"),
        1.0.. => format!("{evalue:.1}"),
        0.1.. => format!("{evalue:.2}"),
        _ => format!("{evalue:.1e}"),
    }
}

impl Describe for Hit {
    fn describe(&self) -> String {
        let (query, target, aligned) = (&self.query, &self.target, self.pairs.len());
        format!(
            "{} finds {}: E-value {}, TM-scores {:.3} and {:.3}, {aligned} pairs, {:.0}% identical",
            query.title,
            target.title,
            evalue_text(self.evalue),
            query.tm_score,
            target.tm_score,
            100.0 * self.identity(),
        )
    }
}

/// One query's hits, in columns.
pub(crate) fn hit_table(hits: &[&Hit]) -> String {
    if hits.is_empty() {
        return "No hits".to_owned();
    }
    let header =
        ["Target", "E-value", "Score", "TM1", "TM2", "LDDT", "Identity", "In query", "In target"];
    let cells = |hit: &&Hit| {
        [
            hit.target.title.clone(),
            evalue_text(hit.evalue),
            format!("{:.1}", hit.score),
            format!("{:.3}", hit.query.tm_score),
            format!("{:.3}", hit.target.tm_score),
            format!("{:.3}", hit.lddt),
            format!("{:.0}%", 100.0 * hit.identity()),
            hit.query.selection(),
            hit.target.selection(),
        ]
    };
    let rows: Vec<_> =
        [header.map(String::from)].into_iter().chain(hits.iter().map(cells)).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    let cell = |(column, text): (usize, &String)| match (column, widths[column]) {
        (1..=6, width) => format!("{text:>width$}"),
        (_, width) => format!("{text:<width$}"),
    };
    let line = |row: &[String; 9]| {
        row.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
