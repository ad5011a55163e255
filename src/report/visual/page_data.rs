//! The `ReportData` of page/report.js.

use serde_json::{Value, json};

use super::Subject;
use super::columns::{Columns, LetterCounts};
use super::headline::Headline;
use super::ligands::Ligands;
use super::palette::{SHADE_OPACITY, letter_colour, member_colour};
use super::parts::Parts;
use super::text::{row_name, script_json};
use super::traces::{base_edges, best_view, cartoon_kinds, chain_starts};
use crate::model::{Polymer, Tree};
use crate::{Alignment, Member, Monitor, Point, Result, Structure, Transform};

/// More chains than this share colours.
const CHAIN_COLOURS: usize = 62;
/// A tree's cost grows with the square of its rows.
const ROWS_IN_TREE: std::ops::RangeInclusive<usize> = 3..=3000;

fn rounded(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}

/// As JSON that cannot end its script element.
pub(super) fn page_data(
    subject: &Subject,
    columns: &Columns,
    headline: &Headline,
    monitor: &Monitor,
) -> Result<String> {
    let alignment = subject.alignment();
    let traces = subject.overlay().map(|overlay| Traces {
        kinds: overlay.members().iter().map(cartoon_kinds).collect(),
        view: best_view(overlay),
        whole: subject.whole(),
        overlay,
        columns,
        headline,
    });
    // Each row becomes text at once, since a tree of values is many times larger.
    let mut rows = Vec::new();
    for (index, row) in alignment.rows().iter().enumerate() {
        monitor.progress("writing", index, alignment.len())?;
        let member = subject.member_of(index);
        let numbers = (member.is_some() || row.numbered_origin().is_some()).then(|| {
            Value::from_iter((0..row.len()).map(|at| subject.number(index, at).to_string()))
        });
        let row = json!({
            "name": row_name(index, row),
            "title": if row.title().is_empty() { row_name(index, row) } else { row.title().into() },
            "text": row.text(),
            "first": row.first(),
            "numbers": numbers,
            "trace": traces.as_ref().zip(member).map(|(traces, member)| traces.of(member)),
        });
        rows.push(row.to_string());
    }
    let each_column = |figure: fn(&LetterCounts) -> Value| {
        Value::from_iter(columns.letter_counts.iter().map(figure))
    };
    let alphabet = |polymer: Polymer, size: usize| {
        let colour = |letter| Some(letter_colour(letter, polymer)?.to_string());
        json!({ "size": size, "colours": Value::from_iter((b'A'..=b'Z').map(colour)) })
    };
    let confidence =
        alignment.confidence().map(|all| Value::from_iter(all.iter().map(|&c| rounded(c.into()))));
    let distance =
        columns.distance.as_ref().map(|all| Value::from_iter(all.iter().map(|d| d.map(rounded))));
    let rest = json!({
        "alphabets": [alphabet(Polymer::Protein, 20), alphabet(Polymer::Nucleic, 4)],
        "alphabetOf": each_column(|counts| u8::from(counts.polymer == Polymer::Nucleic).into()),
        "shadeOpacity": SHADE_OPACITY,
        "palette": Value::from_iter((0..CHAIN_COLOURS).map(|it| member_colour(it).to_string())),
        "shades": each_column(|counts| {
            (b'A'..=b'Z').map(|letter| counts.shade(letter).to_string()).collect::<String>().into()
        }),
        "conservation": each_column(|counts| rounded(counts.conservation()).into()),
        "occupancy": each_column(|counts| rounded(counts.occupancy()).into()),
        "confidence": confidence,
        "equivalent": columns.equivalent,
        "distance": distance,
        "ticks": columns.ticks,
        "secondaryStructure": traces.as_ref().and_then(Traces::commonest_kinds),
        "parts": columns.parts.as_ref().map(parts),
        "tree": tree(alignment, monitor)?,
    });
    let fields = rest.to_string().split_off(1);
    Ok(script_json(&format!("{{\"rows\":[{}],{fields}", rows.join(",\n"))))
}

fn parts(parts: &Parts) -> Value {
    json!({
        "name": parts.name,
        "labels": Value::from_iter(parts.rows.iter().map(|row| row[0].as_str())),
        "colours": Value::from_iter((0..parts.rows.len()).map(|it| Parts::colour(it).to_string())),
        "byColumn": parts.by_column,
    })
}

fn tree(alignment: &Alignment, monitor: &Monitor) -> Result<Option<Value>> {
    if !ROWS_IN_TREE.contains(&alignment.len()) {
        return Ok(None);
    }
    let tree = Tree::of_alignment(alignment, monitor)?;
    let joins = (tree.joins().iter())
        .map(|join| json!([join.children[0], join.children[1], rounded(join.height)]));
    Ok(Some(json!({ "order": tree.order(), "joins": Value::from_iter(joins) })))
}

struct Traces<'a> {
    overlay: &'a Structure,
    whole: Option<Structure>,
    view: Transform,
    /// For each member.
    kinds: Vec<Vec<u8>>,
    columns: &'a Columns,
    headline: &'a Headline,
}

impl Traces<'_> {
    fn of(&self, index: usize) -> Value {
        let (member, row) =
            (&self.overlay.members()[index], &self.overlay.alignment().rows()[index]);
        let residues = || member.residues().iter();
        let b_factor = |residue: usize| {
            let atom = |&site: &usize| member.atoms.alpha_carbon_of(site);
            member.sites.get(residue).map_or(0.0, |site| rounded(atom(site).b_factor.into()))
        };
        let likeness = self.headline.against_first.get(index);
        let whole = self.whole.as_ref().filter(|_| index > 0);
        json!({
            "colour": member_colour(index).to_string(),
            "chains": Value::from_iter(residues().map(|residue| residue.chain())),
            "types": Value::from_iter(residues().map(|residue| residue.name())),
            "kinds": String::from_utf8_lossy(&self.kinds[index]),
            "b": Value::from_iter((0..row.len()).map(b_factor)),
            "parts": self.columns.parts.as_ref().map(|parts| parts.by_residue(member, row)),
            "starts": chain_starts(member),
            "likeness": likeness.map(|fit| [fit.identity(), fit.tm_score(), fit.rmsd_all()].map(rounded)),
            "shape": self.shape(member),
            "whole": whole.map(|whole| self.shape(&whole.members()[index])),
        })
    }

    fn shape(&self, member: &Member) -> Value {
        let seen = |point: Point| self.view.apply(point).map(|x| (100.0 * x).round() as i64);
        let base = |(residue, edge): (usize, Point)| {
            Value::from_iter([residue as i64].into_iter().chain(seen(edge)))
        };
        let Ligands { positions, elements, bonds } = Ligands::of(member);
        json!({
            "xyz": Value::from_iter(member.residues().iter().flat_map(|it| seen(it.position()))),
            "bases": Value::from_iter(base_edges(member).map(base)),
            "ligands": {
                "xyz": Value::from_iter(positions.into_iter().flat_map(seen)),
                "elements": elements,
                "bonds": bonds,
            },
        })
    }

    /// For each column, H or E if most of its residues are, a space if it has none, and
    /// otherwise `-`. Nothing where there is neither helix nor strand.
    fn commonest_kinds(&self) -> Option<String> {
        let mut counts = vec![[0; 3]; self.overlay.alignment().width()];
        for (row, kinds) in self.overlay.alignment().rows().iter().zip(&self.kinds) {
            for (column, kind) in row.columns().zip(kinds) {
                counts[column][b"HE".iter().position(|it| it == kind).unwrap_or(2)] += 1;
            }
        }
        let commonest = |[helix, strand, other]: [usize; 3]| match helix + strand + other {
            0 => ' ',
            all if 2 * helix > all => 'H',
            all if 2 * strand > all => 'E',
            _ => '-',
        };
        Some(counts.into_iter().map(commonest).collect::<String>())
            .filter(|it| it.contains(['H', 'E']))
    }
}
