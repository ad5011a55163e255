//! OVERLAY AUTO, or another mode, over many pairs of files, on all threads, in constant memory for each pair.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use rayon::prelude::*;

use crate::model::pairs_among;
use crate::superpose::{self, Criteria, Fit, Mode};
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
                structure.alignment().rows().first().map_or("", |row| row.title()).to_owned()
            }
        }
    }

    pub(super) fn file(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub(crate) fn load(&self) -> Result<Structure> {
        match self {
            Self::File(path) => formats::read_structure(path, None),
            Self::Value(structure) => Ok(structure.clone()),
        }
    }

    /// One after another, so that their notes come in order.
    pub(crate) fn load_all(sources: &[Self], monitor: &Monitor) -> Result<Vec<Structure>> {
        let read = monitor.counter("reading structures", sources.len());
        sources.iter().map(|source| read.advance(1).and_then(|()| source.load())).collect()
    }

    fn load_without_atoms(&self, mode: Mode) -> Result<Structure> {
        let structure = match (self, mode) {
            (Self::File(path), Mode::Complex) => formats::read_structure(path, Some("polymer"))?,
            (Self::Value(own), Mode::Complex) => {
                own.with_every_chain().unwrap_or_else(|| own.clone())
            }
            _ => self.load()?,
        };
        Ok(structure.without_atoms())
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
pub(crate) struct PairBatch {
    pub(crate) sources: Vec<Source>,
    pub(crate) query_only: bool,
    pub(crate) shard: Shard,
    pub(crate) mode: Mode,
    pub(crate) criteria: Criteria,
}

/// What became of a pair that was not interrupted.
enum PairOutcome {
    Fit(Fit),
    /// A file could not be read. The error is here unless it was reported when the file was held.
    Unread(Option<Error>),
    Refused(Error),
}

impl PairBatch {
    /// The shard's pairs, as each first source with the range of its partners. Pairs are numbered
    /// over all the listed files, readable or not, so that shards agree.
    fn runs(&self) -> Vec<(usize, Range<usize>)> {
        let count = self.sources.len();
        let others = count.saturating_sub(1);
        let wanted = self.shard.of(if self.query_only { others } else { pairs_among(count) });
        let (mut runs, mut before) = (Vec::new(), 0);
        for first in 0..others {
            let own = before..before + others - first;
            let partner = |pair: usize| first + 1 + pair.clamp(own.start, own.end) - own.start;
            let partners = partner(wanted.start)..partner(wanted.end);
            if !partners.is_empty() {
                runs.push((first, partners));
            }
            before = own.end;
        }
        runs
    }

    /// Reads, once, each file that the shard uses many times; the targets of a query are left to
    /// be read as their turn comes. One that cannot be read is reported and skipped, unless it is
    /// the query.
    fn hold(
        &self,
        runs: &[(usize, Range<usize>)],
        monitor: &Monitor,
    ) -> Result<Vec<Option<Structure>>> {
        let mut needed = vec![false; if self.query_only { 1 } else { self.sources.len() }];
        if self.query_only {
            needed[0] = !runs.is_empty();
        } else if let Some((first, partners)) = runs.first() {
            needed[*first] = true;
            needed[partners.clone()].fill(true);
            // Every later run starts just after its own first, so the second covers the others.
            if let Some((second, partners)) = runs.get(1) {
                needed[*second..partners.end].fill(true);
            }
        }
        let read = monitor.counter("reading structures", needed.iter().filter(|&&is| is).count());
        let load = |(source, &needed): (&Source, &bool)| -> Result<Option<Result<Structure>>> {
            read.advance(usize::from(needed))?;
            Ok(needed.then(|| source.load_without_atoms(self.mode)))
        };
        let loaded: Vec<_> =
            self.sources.par_iter().zip(&needed).map(load).collect::<Result<_>>()?;
        if let Some(Some(Err(error))) = loaded.first().filter(|_| self.query_only) {
            return Err(error.clone());
        }
        let held: Vec<_> = loaded
            .into_iter()
            .map(|structure| structure?.inspect_err(report_skipped).ok())
            .collect();
        if !runs.is_empty() && held.iter().all(Option::is_none) {
            return Err(nothing_read());
        }
        Ok(held)
    }

    fn compare(
        &self,
        held: &[Option<Structure>],
        (first, second): (usize, usize),
        monitor: &Monitor,
    ) -> Result<PairOutcome> {
        let mobile = match held.get(second) {
            Some(held) => held.clone().ok_or(None),
            None => self.sources[second].load_without_atoms(self.mode).map_err(Some),
        };
        let (fixed, mobile) = match (&held[first], mobile) {
            (Some(fixed), Ok(mobile)) => (fixed, mobile),
            (_, mobile) => return Ok(PairOutcome::Unread(mobile.err().flatten())),
        };
        match superpose::overlay_by(self.mode, fixed, &mobile, &self.criteria, monitor) {
            Ok(fit) => {
                // The scores are computed when first read, and here that is in parallel.
                let _ = (fit.tm1(), fit.tm2(), fit.lddt());
                Ok(PairOutcome::Fit(fit))
            }
            Err(error) if error.is_interrupted() => Err(error),
            Err(error) => Ok(PairOutcome::Refused(error)),
        }
    }

    /// An empty table would pass for a result.
    fn warn_of_no_pair(&self) {
        match self.sources.as_slice() {
            [] => log::warn!("there is no pair to compare, since the list is empty"),
            [Source::File(folder)] if folder.is_dir() => log::warn!(
                "there is no pair to compare: {} is a folder, whose files structure_files lists",
                folder.display()
            ),
            [only] => log::warn!("there is no pair to compare, only {}", only.label()),
            _ => {}
        }
    }

    /// Calls `take(first, second, fit)` for each pair, in order, on the calling thread.
    pub(crate) fn run<E: From<Error>>(
        &self,
        monitor: &Monitor,
        mut take: impl FnMut(&str, &str, &Fit) -> Result<(), E>,
    ) -> Result<(), E> {
        self.warn_of_no_pair();
        let runs = self.runs();
        let held = self.hold(&runs, monitor)?;
        let total = runs.iter().map(|(_, partners)| partners.len()).sum();
        let mut pairs = runs.into_iter().flat_map(|(i, partners)| partners.map(move |j| (i, j)));
        let (compared, silent) = (monitor.counter("comparing pairs", total), monitor.silent());
        let compare = |&pair: &(usize, usize)| {
            compared.advance(1)?;
            self.compare(&held, pair, &silent)
        };
        let mut unread_targets = 0;
        let mut hand_over = |((i, j), outcome): ((usize, usize), PairOutcome)| {
            let [first, second] = [i, j].map(|index| self.sources[index].label());
            match outcome {
                PairOutcome::Fit(fit) => take(&first, &second, &fit)?,
                PairOutcome::Refused(error) => {
                    log::warn!("skipped {first} with {second}: {}", error.headline());
                }
                PairOutcome::Unread(error) => {
                    unread_targets += error.iter().inspect(|error| report_skipped(error)).count();
                }
            }
            Ok::<(), E>(())
        };
        let round_size = PAIRS_PER_THREAD * rayon::current_num_threads();
        let mut finished = Vec::new();
        loop {
            let round: Vec<(usize, usize)> = pairs.by_ref().take(round_size).collect();
            let mut outcomes = Ok(Vec::new());
            // The other threads start on this round while this one hands over the last.
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| outcomes = round.par_iter().with_max_len(1).map(compare).collect());
                finished.drain(..).try_for_each(&mut hand_over)
            })?;
            if round.is_empty() {
                break;
            }
            finished = round.into_iter().zip(outcomes?).collect();
        }
        if total > 0 && unread_targets == total { Err(nothing_read().into()) } else { Ok(()) }
    }
}

pub(super) fn report_skipped(error: &Error) {
    log::warn!("skipped {}", error.headline());
}

/// An empty table would pass for a result.
fn nothing_read() -> Error {
    Error::new("none of the files could be read")
}
