//! SEARCH for queries that are files or values.

use std::path::Path;

use rayon::prelude::*;

use super::batch::{Source, report_skipped};
use crate::search::{Hit, QUERIES_PER_PASS, Query, Search, Wanted, open_or_build};
use crate::{Error, Monitor, Result};

pub(crate) struct SearchOptions {
    pub(crate) top: usize,
    pub(crate) evalue: f64,
    /// In all shards, if the index is one.
    pub(crate) entries: Option<usize>,
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self { top: 100, evalue: 10.0, entries: None }
    }
}

/// The queries of one pass over `all` sources. Of several, one that cannot be used is skipped.
fn load(sources: &[Source], all: usize, monitor: &Monitor) -> Result<Vec<Query>> {
    let load = |source: &Source| match monitor.check().and_then(|()| source.load()) {
        Ok(structure) => Query::each_in(&structure),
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
    let mut passes =
        sources.chunks(QUERIES_PER_PASS).map(|pass| load(pass, sources.len(), monitor));
    // A mistyped query should not wait for a folder to be indexed.
    let first = passes.next().transpose()?;
    let opened = open_or_build(index, monitor)?;
    let (own, entries) = (opened.entries(), options.entries.unwrap_or(opened.entries()));
    if entries < own {
        let cause =
            format!("this index alone has {own} entries, so its whole cannot have {entries}");
        return Err(Error::new(cause).in_file(index.display()));
    }
    let wanted = Wanted { top: options.top, evalue: options.evalue, entries };
    let search = Search::new(&opened, wanted, sources.len(), monitor);
    let (mut hits, mut searched) = (Vec::new(), 0);
    for queries in first.map(Ok).into_iter().chain(passes) {
        let queries = queries?;
        searched += queries.len();
        hits.extend(search.hits(&queries)?);
    }
    if searched == 0 && !sources.is_empty() {
        return Err(Error::new("none of the queries could be used"));
    }
    Ok(hits)
}
