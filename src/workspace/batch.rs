//! OVERLAY AUTO over many pairs of files, on all threads, in constant memory for each pair.

use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;

use rayon::prelude::*;

use crate::superpose::{self, Criteria, Fit};
use crate::{Error, Monitor, Result, Structure, formats};

/// Enough pairs for each thread that waiting for the slowest costs little.
const PAIRS_PER_THREAD: usize = 128;

/// A structure to compare, and what the table calls it.
pub(crate) enum Source {
    File(PathBuf),
    Value(Structure),
}

impl Source {
    fn label(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Value(structure) => {
                structure.alignment().rows().first().map_or("", |row| row.name()).to_owned()
            }
        }
    }

    pub(crate) fn load(&self) -> Result<Structure> {
        match self {
            Self::File(path) => formats::read_structure(path, None),
            Self::Value(structure) => Ok(structure.clone()),
        }
    }
}

/// Part `number` of `count` of the pairs. The parts follow one another, so that their rows,
/// joined in order, are those of the whole.
#[derive(Clone, Copy)]
pub(crate) struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    fn of(self, pairs: usize) -> Range<usize> {
        let edge = |part: usize| (pairs as u128 * part as u128 / self.count as u128) as usize;
        edge(self.number - 1)..edge(self.number)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('/').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
        match parts {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err(Error::new(format!("'{text}' is not a shard"))
                .with_hint("3/16 is the third part of sixteen; parts count from 1")),
        }
    }
}

/// Every pair of `sources`, or with `query_only` the first against each of the others.
pub(crate) struct Batch {
    pub(crate) sources: Vec<Source>,
    pub(crate) query_only: bool,
    pub(crate) shard: Shard,
    pub(crate) criteria: Criteria,
}

impl Batch {
    /// Pairs are numbered over all the listed files, readable or not, so that shards agree.
    fn pairs(&self) -> (usize, impl Iterator<Item = (usize, usize)>) {
        let count = self.sources.len();
        let all = count.saturating_sub(1);
        let range = self.shard.of(if self.query_only { all } else { all * count / 2 });
        let (mut first, mut skipped) = (0, range.start);
        while first < all && skipped >= all - first {
            skipped -= all - first;
            first += 1;
        }
        let pairs = (first..count).flat_map(move |i| (i + 1..count).map(move |j| (i, j)));
        (range.len(), pairs.skip(skipped).take(range.len()))
    }

    /// Reads each file that the shard needs, once. One that cannot be read is reported and
    /// skipped, unless it is the query.
    fn load(&self, monitor: &Monitor) -> Result<Vec<Option<Structure>>> {
        let mut needed = vec![false; self.sources.len()];
        for (i, j) in self.pairs().1 {
            (needed[i], needed[j]) = (true, true);
        }
        let read = monitor.counter("reading structures", needed.iter().filter(|&&is| is).count());
        let load = |(source, &needed): (&Source, &bool)| -> Result<Option<Result<Structure>>> {
            read.advance(usize::from(needed))?;
            Ok(needed.then(|| source.load().map(|structure| structure.without_atoms())))
        };
        let loaded: Vec<_> =
            self.sources.par_iter().zip(&needed).map(load).collect::<Result<_>>()?;
        if let Some(Some(Err(error))) = loaded.first().filter(|_| self.query_only) {
            return Err(error.clone());
        }
        let keep = |structure: Option<Result<Structure>>| {
            structure?.inspect_err(|error| log::warn!("skipped {}", error.headline())).ok()
        };
        Ok(loaded.into_iter().map(keep).collect())
    }

    /// Calls `take(first, second, fit)` for each pair, in order, on the calling thread.
    pub(crate) fn run<E: From<Error>>(
        &self,
        monitor: &Monitor,
        mut take: impl FnMut(&str, &str, &Fit) -> Result<(), E>,
    ) -> Result<(), E> {
        let structures = self.load(monitor)?;
        let is_whole = self.shard.count == 1 && self.sources.len() > 1;
        if is_whole && structures.iter().all(Option::is_none) {
            return Err(Error::new("none of the files could be read").into());
        }
        let labels: Vec<String> = self.sources.iter().map(Source::label).collect();
        let (total, mut pairs) = self.pairs();
        let compared = monitor.counter("comparing pairs", total);
        let (silent, criteria) = (monitor.silent(), &self.criteria);
        let compare = |&(i, j): &(usize, usize)| -> Result<Option<Fit>> {
            compared.advance(1)?;
            let (Some(fixed), Some(mobile)) = (&structures[i], &structures[j]) else {
                return Ok(None);
            };
            match superpose::auto_overlay(fixed, mobile, None, criteria, &silent) {
                Ok(fit) => {
                    // The scores are computed when first read, and here that is in parallel.
                    let _ = (fit.tm1(), fit.tm2(), fit.lddt());
                    Ok(Some(fit))
                }
                Err(error) if error.is_interrupted() => Err(error),
                Err(error) => {
                    log::warn!("skipped {} with {}: {}", labels[i], labels[j], error.headline());
                    Ok(None)
                }
            }
        };
        let round_size = PAIRS_PER_THREAD * rayon::current_num_threads();
        let mut finished: Vec<((usize, usize), Option<Fit>)> = Vec::new();
        loop {
            let round: Vec<(usize, usize)> = pairs.by_ref().take(round_size).collect();
            let mut fits = Ok(Vec::new());
            // The other threads start on this round while this one hands over the last.
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| fits = round.par_iter().with_max_len(1).map(compare).collect());
                finished.drain(..).try_for_each(|((i, j), fit)| {
                    fit.map_or(Ok(()), |fit| take(&labels[i], &labels[j], &fit))
                })
            })?;
            if round.is_empty() {
                return Ok(());
            }
            finished = round.into_iter().zip(fits?).collect();
        }
    }
}
