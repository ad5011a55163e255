//! SEARCH for queries that are files or values.

use std::collections::HashSet;
use std::path::Path;

use rayon::prelude::*;

use super::batch::{Source, report_skipped};
use crate::model::wording::counted;
use crate::search::{
    Hit, QUERIES_PER_PASS, Query, Search, Wanted, open_or_build, warn_of_namesakes,
};
use crate::{Error, Monitor, Result, formats};

pub(crate) struct SearchOptions {
    pub(crate) top: usize,
    pub(crate) evalue: f64,
    /// In all shards, if the index is one.
    pub(crate) entries: Option<usize>,
    /// Start each name with the folder of its file.
    pub(crate) paths: bool,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { top: 100, evalue: 10.0, entries: None, paths: false }
    }
}

/// The queries of one pass over `all` sources. Of several, one that cannot be used is skipped.
fn load(sources: &[Source], all: usize, paths: bool, monitor: &Monitor) -> Result<Vec<Query>> {
    let read = |source: &Source| match source.file().and_then(formats::split_selection) {
        Some((file, selection)) => formats::read_structure(file, Some(selection)),
        None => source.load(),
    };
    let load = |source: &Source| match monitor.check().and_then(|()| read(source)) {
        Ok(structure) => Query::each_in(&structure, source.file().filter(|_| paths)),
        Err(error) => vec![Err(error)],
    };
    let loaded: Vec<Result<Query>> = sources.par_iter().flat_map_iter(load).collect();
    let (is_alone, mut queries) = (all == 1 && loaded.len() == 1, Vec::new());
    for query in loaded {
        match query {
            Ok(query) if all > QUERIES_PER_PASS => queries.push(query.without_atoms()),
            Ok(query) => queries.push(query),
            Err(error) if is_alone || error.is_interrupted() => return Err(error),
            Err(error) => report_skipped(&error),
        }
    }
    Ok(queries)
}

/// The hits, query by query and the best first. `index` may also be a folder, a list or an archive.
pub(crate) fn search(
    sources: &[Source],
    index: &Path,
    options: &SearchOptions,
    monitor: &Monitor,
) -> Result<Vec<Hit>> {
    let mut passes = sources
        .chunks(QUERIES_PER_PASS)
        .map(|pass| load(pass, sources.len(), options.paths, monitor));
    // A mistyped query should not wait for a folder to be indexed.
    let first = passes.next().transpose()?;
    let opened = open_or_build(index, options.paths, monitor)?;
    let (own, entries) = (opened.entries(), options.entries.unwrap_or(opened.entries()));
    if entries < own {
        let cause =
            format!("this index alone has {own} entries, so its whole cannot have {entries}");
        return Err(Error::new(cause).in_file(index.display()));
    }
    let wanted = Wanted { top: options.top, evalue: options.evalue, entries };
    let search = Search::new(&opened, wanted, sources.len(), monitor);
    let (mut hits, mut full_lists) = (Vec::new(), 0);
    let (mut titles, mut namesakes) = (HashSet::new(), Vec::new());
    for queries in first.map(Ok).into_iter().chain(passes) {
        let queries = queries?;
        let own_titles = queries.iter().map(|query| query.title().to_owned());
        namesakes.extend(own_titles.filter(|title| !titles.insert(title.clone())));
        for list in search.hits(&queries)? {
            full_lists += usize::from(list.len() == options.top);
            hits.extend(list);
        }
    }
    if titles.is_empty() && !sources.is_empty() {
        return Err(Error::new("none of the queries could be used"));
    }
    if let Some(title) = namesakes.first() {
        warn_of_namesakes(namesakes.len(), title, "queries", options.paths);
    }
    // Whoever chose the number knows that it cuts.
    if full_lists > 0 && own > options.top && options.top == SearchOptions::default().top {
        log::info!(
            "{} of hits stopped at {}; the option top (--top) allows more",
            counted(full_lists, "list"),
            options.top
        );
    }
    Ok(hits)
}
