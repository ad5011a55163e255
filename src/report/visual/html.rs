//! The web page: one file that holds its data, style and scripts.

use super::Subject;
use super::columns::Columns;
use super::headline::Headline;
use super::page_data::page_data;
use super::parts::Parts;
use super::text::{GENERATOR, fill, markup};
use crate::{Monitor, Result};

const STYLE: &str = include_str!("page/page.css");

/// In this order, since they share one scope.
const SCRIPT: &str = concat!(
    include_str!("page/report.js"),
    include_str!("page/pointing.js"),
    include_str!("page/surface.js"),
    include_str!("page/table.js"),
    include_str!("page/shown.js"),
    include_str!("page/tracks.js"),
    include_str!("page/layout.js"),
    include_str!("page/cells.js"),
    include_str!("page/tree.js"),
    include_str!("page/alignment.js"),
    include_str!("page/plot.js"),
    include_str!("page/camera.js"),
    include_str!("page/raster.js"),
    include_str!("page/cartoon.js"),
    include_str!("page/figure.js"),
    include_str!("page/colouring.js"),
    include_str!("page/members.js"),
    include_str!("page/traces.js"),
    include_str!("page/readout.js"),
    include_str!("page/start.js"),
);

/// A page of ours. What `marks` does not fill stays in it.
pub(super) fn document(body: &str, script: &str, marks: &[(&str, &str)]) -> String {
    let common = [("generator", GENERATOR), ("style", STYLE), ("script", script)];
    fill(&[include_str!("page/head.html"), body].concat(), &[marks, &common].concat())
}

/// The page with the values that are the same in every report, and `marks` for the others.
pub(super) fn page(marks: &[(&str, String)]) -> String {
    let marks: Vec<_> = marks.iter().map(|(name, value)| (*name, value.as_str())).collect();
    document(include_str!("page/page.html"), SCRIPT, &marks)
}

/// What one report puts in the page's marks.
pub(super) fn marks(
    subject: &Subject,
    columns: &Columns,
    headline: &Headline,
    monitor: &Monitor,
) -> Result<Vec<(&'static str, String)>> {
    let mut figures = String::new();
    for measure in &headline.measures {
        let [name, value, basis] = [measure.name, &measure.value, &measure.basis].map(markup);
        figures += &format!("<div><dt>{name}</dt><dd>{value} <small>{basis}</small></dd></div>");
    }
    let (plot_title, plot_key) = plot_caption(subject, columns);
    let kind = if subject.overlay().is_some() { "overlay" } else { "alignment" };
    Ok(vec![
        ("kind", kind.to_owned()),
        ("title", markup(&headline.title)),
        ("figures", figures),
        ("caution", markup(headline.caution.as_deref().unwrap_or_default())),
        ("parts", columns.parts.as_ref().map(parts_table).unwrap_or_default()),
        ("plot_title", plot_title.to_owned()),
        ("plot_key", plot_key),
        ("ruler", markup(&columns.ruler)),
        ("strip_key", strip_key(subject)),
        ("classes", columns.class_key().map(|(name, it)| swatch(&it.to_string(), name)).collect()),
        ("data", page_data(subject, columns, headline, monitor)?),
    ])
}

fn parts_table(parts: &Parts) -> String {
    let mut table = format!("<table id=\"parts\" aria-label=\"{}\"><tr>", parts.name);
    table.extend(parts.headings.iter().map(|heading| format!("<th>{heading}</th>")));
    for (part, row) in parts.rows.iter().enumerate() {
        table += &format!(
            "</tr><tr><td>{}</td>",
            swatch(&Parts::colour(part).to_string(), &markup(&row[0]))
        );
        table.extend(row[1..].iter().map(|cell| format!("<td>{}</td>", markup(cell))));
    }
    let left_out = markup(parts.left_out.as_deref().unwrap_or_default());
    format!("{table}</tr></table><p class=\"key\">{left_out}</p>")
}

fn swatch(colour: &str, meaning: &str) -> String {
    format!("<span><i style=\"background: {colour}\"></i>{meaning}</span>")
}

/// What the strip under the ruler means.
fn strip_key(subject: &Subject) -> String {
    let bar = |colour, meaning| swatch(&format!("var({colour}); height: 4px"), meaning);
    match subject {
        Subject::Overlay { .. } | Subject::Mixed { .. } => bar("--accent", "equivalent"),
        Subject::Sequences(rows) if rows.confidence().is_some() => bar("--second", "confidence"),
        Subject::Sequences(_) => String::new(),
    }
}

fn plot_caption(subject: &Subject, columns: &Columns) -> (&'static str, String) {
    let key =
        |strong, weak| swatch("var(--accent)", strong) + swatch("var(--faint)", weak).as_str();
    match (&columns.distance, subject.overlay().map_or(0, |overlay| overlay.len())) {
        (Some(_), 2) => ("Distance", key("equivalent", "aligned only")),
        (Some(_), _) => ("Distance, RMS over pairs", key("core: equivalent in all", "other")),
        (None, _) if subject.alignment().confidence().is_some() => {
            let key = swatch("var(--accent)", "conservation")
                + swatch("var(--second)", "confidence").as_str();
            ("Conservation and confidence", key)
        }
        (None, _) => ("Conservation", String::new()),
    }
}
