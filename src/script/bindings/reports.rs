//! REPORT.

use std::path::{Path, PathBuf};

use rhai::Dynamic;

use super::examples::with_structures;
use super::receipt::{Receipt, split_name};
use crate::report::visual::{Subject, write_hits_report, write_report};
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::syntax::{Command, Role};
use crate::search::SharedHit;
use crate::superpose::{Fit, MultipleFit};
use crate::workspace::Contents;
use crate::{Error, Result};

enum Reported {
    One(Subject),
    Hits(Vec<SharedHit>),
}

impl Reported {
    /// From the first argument.
    fn given(call: &Call) -> Result<Self> {
        let value = call.value(0);
        let hit = |item: &Dynamic| item.read_lock::<SharedHit>().map(|hit| hit.clone());
        let hits = value.as_array_ref().ok().and_then(|items| items.iter().map(hit).collect());
        if let Some(hits) = hits {
            return Ok(Self::Hits(hits));
        }
        let fit = value.read_lock::<Fit>().map(|fit| fit.clone());
        if let Some(fit) = fit.or_else(|| Some(hit(value)?.fit(&call.criteria()))) {
            return Ok(Self::One(Subject::of_fit(&fit)));
        }
        if let Some(many) = value.read_lock::<MultipleFit>() {
            return Ok(Self::One(Subject::Overlay { overlay: many.overlay.clone(), fit: None }));
        }
        Ok(Self::One(match call.contents(0)? {
            Contents::Sequences(alignment) => Subject::Sequences(alignment),
            Contents::Structure(overlay) => Subject::Overlay { overlay, fit: None },
        }))
    }

    fn write(&self, call: &Call, path: &Path, format: Option<&str>) -> Result<Vec<PathBuf>> {
        call.session.watched(|monitor| match self {
            Self::One(subject) => write_report(subject, path, format, monitor),
            Self::Hits(hits) => write_hits_report(hits, &call.criteria(), path, format, monitor),
        })
    }
}

fn print_report(call: &Call, subject: &Reported, format: &str) -> Result<Receipt> {
    let failed = |error: std::io::Error| Error::new(format!("cannot make the report: {error}"));
    let folder = tempfile::tempdir().map_err(failed)?;
    let path = folder.path().join("report");
    let files = subject.write(call, &path, Some(format));
    if files.map_err(|error| error.in_file("-"))?.len() > 1 {
        return Err(Error::new(format!("a {format} report is several files, so it needs a name")));
    }
    call.session.output.text(&std::fs::read_to_string(path).map_err(failed)?);
    Ok(Receipt::default())
}

fn report(call: &Call) -> Result<Receipt> {
    let names_subject = call.has(1) && (!call.value(0).is_string() || call.register(0).is_ok());
    let (subject, file) = if names_subject {
        (Reported::given(call)?, 1)
    } else {
        (Reported::One(call.session.workspace.borrow().subject()?), 0)
    };
    let (path, format) = (call.path(file)?, call.optional(file + 1, Call::text)?);
    if call.names_stream(file) {
        return print_report(call, &subject, format.as_deref().unwrap_or("html"));
    }
    let written = subject.write(call, &path, format.as_deref());
    let written = written.map_err(|error| split_name(error, format.as_deref()))?;
    let files: Vec<String> = written.iter().map(|path| path.display().to_string()).collect();
    Ok(Receipt { message: format!("Wrote {}", files.join(" and ")), count: files.len(), files })
}

pub(super) fn register(api: &mut Api) {
    api.command(Command {
        name: "REPORT",
        usage: "FILE [FORMAT]",
        roles: &[Role::File, Role::Word],
        help: "Shows the overlay, or else ALIGN, as a page (.html), a figure (.svg), or a script \
               for PyMOL (.pml) or ChimeraX (.cxc).",
        example: with_structures!("overlay auto\nreport overlay.html"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Writes a page, a figure or a viewer script of the overlay, or else of ALIGN. An alignment, \
         a structure, a fit or the hits of a search given before the file is shown instead.",
        r#"report(align_all(sequences("proteases.fa")), "family.svg");"#,
    )
    .function("report(file: String) -> Receipt", |call| Ok(report(call)?))
    .function("report(value, file: String, format?: String) -> Receipt", |call| Ok(report(call)?));
}
