//! Reports to look at: a web page, a figure, and scripts for molecular viewers.

pub(crate) mod charts;
mod chimerax;
mod columns;
mod coordinates;
mod drawing;
mod headline;
mod hits;
mod html;
mod ligands;
mod page_data;
mod palette;
mod parts;
mod pymol;
mod scene;
mod subject;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod traces;

use std::path::{Path, PathBuf};

use crate::formats::write_file;
use crate::search::SharedHit;
use crate::superpose::Criteria;
use crate::{Error, Monitor, Result};
use columns::Columns;
pub(crate) use columns::conservation;
use headline::Headline;
use scene::Scene;
pub(crate) use subject::Subject;

/// The formats, each named as its file extension.
pub(crate) const REPORT_FORMATS: &[&str] = &["html", "svg", "pml", "cxc"];

/// Writes a report, in `format` or else as the extension says, and returns the files written.
pub(crate) fn write_report(
    subject: &Subject,
    path: &Path,
    format: Option<&str>,
    monitor: &Monitor,
) -> Result<Vec<PathBuf>> {
    let format = choose_format(path, format)?;
    if subject.alignment().rows().iter().all(|row| row.is_empty()) {
        return Err(Error::new("there is nothing to report")
            .with_hint("run ALIGN or OVERLAY first, or read an alignment into ALIGN"));
    }
    subject.alignment().require_aligned("the report's alignment")?;
    let columns = Columns::of(subject, monitor)?;
    let headline = Headline::of(subject, &columns, monitor)?;
    let text = match format {
        "html" => html::page(&html::marks(subject, &columns, &headline, monitor)?),
        "svg" => svg::figure(subject, &columns, &headline, monitor)?,
        _ => {
            let scene = Scene::of(subject, &columns, &headline).ok_or_else(|| {
                Error::new(format!(
                    "a .{format} report shows structures, and there are only sequences"
                ))
                .with_hint("superpose some with OVERLAY or ALIGN FAMILY, or write .html or .svg")
            })?;
            return write_scene(&scene, format, path, monitor);
        }
    };
    write_text(&text, path, monitor)
}

/// As [`write_report`], for the hits of a search. `criteria` decide which pairs are equivalent.
pub(crate) fn write_hits_report(
    hits: &[SharedHit],
    criteria: &Criteria,
    path: &Path,
    format: Option<&str>,
    monitor: &Monitor,
) -> Result<Vec<PathBuf>> {
    match choose_format(path, format)? {
        _ if hits.is_empty() => Err(Error::new("there is nothing to report: the array is empty")),
        "html" => write_text(&hits::page(hits, criteria, monitor)?, path, monitor),
        "svg" => Err(Error::new("a figure shows one alignment, not a list of hits")
            .with_hint("write .html, or give it one hit's fit")),
        format => write_scene(&hits::scene(hits, criteria), format, path, monitor),
    }
}

fn write_scene(
    scene: &Scene,
    format: &str,
    path: &Path,
    monitor: &Monitor,
) -> Result<Vec<PathBuf>> {
    if format == "pml" {
        return write_text(&pymol::script(scene, monitor)?, path, monitor);
    }
    chimerax::write(scene, path).map_err(|error| error.in_file(path.display()))
}

fn write_text(text: &str, path: &Path, monitor: &Monitor) -> Result<Vec<PathBuf>> {
    monitor.check()?;
    write_file(path, text.as_bytes())?;
    Ok(vec![path.to_owned()])
}

fn choose_format(path: &Path, format: Option<&str>) -> Result<&'static str> {
    let extension = text::extension_of(path);
    let typed = format
        .or(extension.as_deref())
        .map(|typed| typed.trim_start_matches('.').to_ascii_lowercase());
    let wanted = typed.as_deref().map(|typed| if typed == "htm" { "html" } else { typed });
    REPORT_FORMATS.iter().copied().find(|&known| Some(known) == wanted).ok_or_else(|| {
        let cause = match &typed {
            Some(typed) => format!("{typed:?} is not a format for a report"),
            None => "the name does not say which kind of report to write".to_owned(),
        };
        Error::new(cause).in_file(path.display()).with_hint(
            "use .html for a web page, .svg for a figure, .pml for PyMOL or .cxc for ChimeraX",
        )
    })
}
