//! The hits of a search: a table that opens each one's overlay, or a scene of the best of them.

use serde_json::{Value, json};

use super::columns::Columns;
use super::headline::Headline;
use super::html;
use super::scene::Scene;
use super::subject::Subject;
use super::text::{markup, script_json};
use crate::model::wording::counted;
use crate::search::{Hit, SharedHit};
use crate::superpose::Criteria;
use crate::{Alignment, Monitor, Result, Structure};

/// Each hit adds some 50 KB to the page.
const MOST_ON_PAGE: usize = 300;
/// More are a tangle in a viewer.
const MOST_IN_SCENE: usize = 20;

const HEADINGS: [&str; 10] = [
    "Query",
    "Target",
    "E-value",
    "Score",
    "TM by query",
    "TM by target",
    "LDDT",
    "Identity",
    "In query",
    "In target",
];

/// What each cell of a hit's row sorts by, and what it shows.
fn cells(hit: &Hit) -> [(Value, String); HEADINGS.len()] {
    let text = |text: String| (text.as_str().into(), text);
    let share = |value: f64| (value.into(), format!("{value:.3}"));
    [
        text(hit.query.title.clone()),
        text(hit.target.title.clone()),
        (hit.evalue.into(), format!("{:.1e}", hit.evalue)),
        (hit.score.into(), format!("{:.1}", hit.score)),
        share(hit.query.tm_score),
        share(hit.target.tm_score),
        share(hit.lddt),
        (hit.identity().into(), format!("{:.0}%", 100.0 * hit.identity())),
        text(hit.query.selection()),
        text(hit.target.selection()),
    ]
}

fn warn_of_rest(shown: usize, all: usize) {
    if shown < all {
        log::warn!("the report shows only {shown} of the {all} hits; give it those that you want");
    }
}

pub(super) fn page(hits: &[SharedHit], criteria: &Criteria, monitor: &Monitor) -> Result<String> {
    let shown = &hits[..hits.len().min(MOST_ON_PAGE)];
    warn_of_rest(shown.len(), hits.len());
    let (written, silent) = (monitor.counter("writing", shown.len()), monitor.silent());
    let entry = |hit: &SharedHit| -> Result<Value> {
        written.advance(1)?;
        let subject = Subject::of_fit(&hit.fit(criteria));
        let columns = Columns::of(&subject, &silent)?;
        let headline = Headline::of(&subject, &columns, &silent)?;
        let marks = html::marks(&subject, &columns, &headline, &silent)?;
        let (values, cells): (Vec<_>, Vec<_>) = cells(hit).into_iter().unzip();
        Ok(json!({ "values": values, "cells": cells, "marks": Value::from_iter(marks) }))
    };
    let entries = shown.iter().map(entry).collect::<Result<Vec<_>>>()?;
    let data = json!({ "headings": HEADINGS, "page": html::page(&[]), "hits": entries });
    let queries = shown.chunk_by(|a, b| a.query.title == b.query.title).count();
    let whose =
        if queries == 1 { shown[0].query.title.clone() } else { format!("{queries} queries") };
    Ok(html::document(
        include_str!("page/hits.html"),
        concat!(include_str!("page/table.js"), include_str!("page/hits.js")),
        &[
            ("title", &markup(&format!("{} of {whose}", counted(shown.len(), "hit")))),
            ("data", &script_json(&data.to_string())),
        ],
    ))
}

/// The first query, with its best hits laid on it and aligned through it.
pub(super) fn scene(hits: &[SharedHit], criteria: &Criteria) -> Scene {
    let of_first = hits.iter().filter(|hit| hit.query.title == hits[0].query.title);
    let shown: Vec<&SharedHit> = of_first.take(MOST_IN_SCENE).collect();
    warn_of_rest(shown.len(), hits.len());
    let query = hits[0].fit(criteria).overlay().members()[0].clone();
    let mut alignment = Alignment::from(query.plain_row(&hits[0].query.title));
    let (mut members, mut summary) = (vec![query], Vec::new());
    for hit in shown {
        let fit = hit.fit(criteria);
        let target = fit.overlay().member_alone(1);
        let columns: Vec<usize> = alignment.rows()[0].columns().collect();
        let shared: Vec<_> = fit.pairing().matches().map(|(i, j)| (columns[i], j)).collect();
        alignment = alignment.joined(target.alignment(), &shared);
        members.push(target.members()[0].clone());
        let figures =
            HEADINGS.iter().zip(cells(hit)).map(|(name, cell)| format!("{name} {}", cell.1));
        summary.push(figures.collect::<Vec<_>>().join(", "));
    }
    Scene::of_each_own(Structure::new(members, alignment), summary)
}
