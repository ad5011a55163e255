//! The web page: one file that holds its data, style and scripts.

use serde_json::{Value, json};

use super::Subject;
use super::columns::{Columns, LetterCounts};
use super::headline::Headline;
use super::palette::{CLASSES, SHADE_OPACITY, letter_colour, member_colour};
use super::text::{GENERATOR, fill, markup, row_name};
use super::traces::{best_view, chain_starts};
use crate::{Member, Monitor, Result, Transform};

/// In this order, since they share one scope.
const SCRIPT: &str = concat!(
    include_str!("page/report.js"),
    include_str!("page/pointing.js"),
    include_str!("page/surface.js"),
    include_str!("page/layout.js"),
    include_str!("page/cells.js"),
    include_str!("page/alignment.js"),
    include_str!("page/plot.js"),
    include_str!("page/camera.js"),
    include_str!("page/tubes.js"),
    include_str!("page/traces.js"),
    include_str!("page/readout.js"),
    include_str!("page/start.js"),
);

pub(super) fn page(
    subject: &Subject,
    columns: &Columns,
    headline: &Headline,
    monitor: &Monitor,
) -> Result<String> {
    let mut figures = String::new();
    for measure in &headline.measures {
        let [name, value, basis] = [measure.name, &measure.value, &measure.basis].map(markup);
        figures += &format!("<div><dt>{name}</dt><dd>{value} <small>{basis}</small></dd></div>");
    }
    let classes = CLASSES.map(|(_, name, colour)| swatch(&colour.to_string(), name));
    let (plot_title, plot_key) = plot_caption(subject, columns);
    let kind = if subject.overlay().is_some() { "overlay" } else { "alignment" };
    Ok(fill(
        include_str!("page/page.html"),
        &[
            ("generator", GENERATOR),
            ("kind", kind),
            ("title", &markup(&headline.title)),
            ("figures", &figures),
            ("caution", &markup(headline.caution.as_deref().unwrap_or_default())),
            ("plot_title", plot_title),
            ("plot_key", &plot_key),
            ("ruler", &markup(&columns.ruler)),
            ("strip_key", &strip_key(subject)),
            ("classes", &classes.concat()),
            ("style", include_str!("page/page.css")),
            ("data", &data(subject, columns, monitor)?),
            ("script", SCRIPT),
        ],
    ))
}

fn swatch(colour: &str, meaning: &str) -> String {
    format!("<span><i style=\"background: {colour}\"></i>{meaning}</span>")
}

/// What the strip under the ruler means.
fn strip_key(subject: &Subject) -> String {
    let bar = |colour, meaning| swatch(&format!("var({colour}); height: 4px"), meaning);
    match subject {
        Subject::Overlay { .. } => bar("--accent", "equivalent"),
        Subject::Sequences(rows) if rows.confidence().is_some() => bar("--second", "confidence"),
        Subject::Sequences(_) => String::new(),
    }
}

fn plot_caption(subject: &Subject, columns: &Columns) -> (&'static str, String) {
    let key =
        |strong, weak| swatch("var(--accent)", strong) + swatch("var(--faint)", weak).as_str();
    match (&columns.distance, subject.alignment().len()) {
        (Some(_), 2) => ("C-alpha distance", key("equivalent", "aligned only")),
        (Some(_), _) => {
            ("C-alpha distance, RMS over pairs", key("core: equivalent in all", "other"))
        }
        (None, _) if subject.alignment().confidence().is_some() => {
            let key = swatch("var(--accent)", "conservation")
                + swatch("var(--second)", "confidence").as_str();
            ("Conservation and confidence", key)
        }
        (None, _) => ("Conservation", String::new()),
    }
}

/// The `ReportData` of page/report.js, as JSON that cannot end its script element.
fn data(subject: &Subject, columns: &Columns, monitor: &Monitor) -> Result<String> {
    let alignment = subject.alignment();
    let overlay = subject.overlay().map(|overlay| (overlay, best_view(overlay)));
    // Each row becomes text at once, since a tree of values is many times larger.
    let mut rows = Vec::new();
    for (index, row) in alignment.rows().iter().enumerate() {
        monitor.check()?;
        let row = json!({
            "name": row_name(index, row),
            "title": if row.title().is_empty() { row_name(index, row) } else { row.title().into() },
            "text": row.text(),
            "first": row.first(),
            "numbers": author_numbers(subject, index),
            "trace": overlay.map(|(overlay, view)| trace(index, &overlay.members()[index], &view)),
        });
        rows.push(row.to_string());
    }
    let rounded = |value: f64| (value * 1e3).round() / 1e3;
    let shades = |counts: &LetterCounts| {
        (b'A'..=b'Z').map(|l| counts.shade(l).to_string()).collect::<String>()
    };
    let colours = (b'A'..=b'Z').map(|letter| Some(letter_colour(letter)?.to_string()));
    let letter_counts = || columns.letter_counts.iter();
    let confidence =
        alignment.confidence().map(|all| Value::from_iter(all.iter().map(|&c| rounded(c.into()))));
    let distance =
        columns.distance.as_ref().map(|all| Value::from_iter(all.iter().map(|d| d.map(rounded))));
    let rest = json!({
        "letterColours": Value::from_iter(colours),
        "shadeOpacity": SHADE_OPACITY,
        "shades": Value::from_iter(letter_counts().map(shades)),
        "conservation": Value::from_iter(letter_counts().map(|counts| rounded(counts.conservation()))),
        "confidence": confidence,
        "equivalent": columns.equivalent,
        "distance": distance,
        "ticks": columns.ticks,
    });
    let fields = rest.to_string().split_off(1);
    Ok(format!("{{\"rows\":[{}],{fields}", rows.join(",\n")).replace('<', "\\u003c"))
}

/// Nothing for a row whose numbers only count up from its first.
fn author_numbers(subject: &Subject, index: usize) -> Option<Vec<String>> {
    let row = &subject.alignment().rows()[index];
    (subject.overlay().is_some() || row.numbered_origin().is_some())
        .then(|| (0..row.len()).map(|residue| subject.number(index, residue).to_string()).collect())
}

fn trace(index: usize, member: &Member, view: &Transform) -> Value {
    let residues = || member.residues().iter();
    let coordinates = residues().flat_map(|residue| view.apply(residue.position()));
    json!({
        "colour": member_colour(index).to_string(),
        "chains": Value::from_iter(residues().map(|residue| residue.chain())),
        "types": Value::from_iter(residues().map(|residue| residue.name())),
        "xyz": Value::from_iter(coordinates.map(|x| (100.0 * x).round() as i32)),
        "starts": chain_starts(member),
    })
}
