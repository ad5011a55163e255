//! SEARCH: every entry meets the scan, the best of them are aligned by their vectors, and the best
//! of those are superposed and judged.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::comparison::{Comparer, Trace};
use super::evidence::features;
use super::hit::{Hit, Target};
use super::index::layout::{Extent, IndexRecord};
use super::index::reader::Index;
use super::index::record::read_chain;
use super::learnt;
use super::query::Query;
use super::shortlist::{Quotas, Shortlist, scan_handicap, vector_handicap};
use super::significance::evalue;
use crate::model::Counter;
use crate::{Monitor, Result, simd};

/// Queries that share one pass over the index.
pub(crate) const QUERIES_PER_PASS: usize = 256;
/// A thread takes this many entries at a time.
const SHARE: usize = 16;
/// A second round barely changes the ranking, but it betters the alignments that anyone will read.
const LEAST_SCORE_REALIGNED: f64 = 7.0;

/// Which hits are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    /// For each query.
    pub(crate) top: usize,
    pub(crate) evalue: f64,
    /// What the E-values are for: the index's own entries, or those of all its shards.
    pub(crate) entries: usize,
}

/// One search of an index, for queries that come a pass at a time.
pub(crate) struct Search<'a> {
    index: &'a Index,
    wanted: Wanted,
    quotas: Quotas,
    progress: Counter<'a>,
    /// Their tables are costly to set up, so each thread's is used again.
    idle: Mutex<Vec<Comparer>>,
}

impl<'a> Search<'a> {
    /// In counting progress, a query's later stages weigh as much as the scan of this many blocks.
    const LATER_STEPS: usize = 20;

    pub(crate) fn new(
        index: &'a Index,
        wanted: Wanted,
        queries: usize,
        monitor: &'a Monitor,
    ) -> Self {
        let progress =
            monitor.counter("searching", queries * (index.blocks.len() + Self::LATER_STEPS));
        Self {
            index,
            wanted,
            quotas: Quotas::new(wanted.top, index.entries()),
            progress,
            idle: Mutex::default(),
        }
    }

    /// Each query's, the best first.
    pub(crate) fn hits(&self, queries: &[Query]) -> Result<Vec<Vec<Hit>>> {
        let finish = |(query, scanned): (&Query, Vec<Extent>)| {
            let hits = self.superpose(query, &self.align_by_vectors(query, scanned)?)?;
            self.progress.advance(Self::LATER_STEPS).map(|()| hits)
        };
        queries.par_iter().zip(self.scan(queries)?).with_max_len(1).map(finish).collect()
    }

    fn scan(&self, queries: &[Query]) -> Result<Vec<Vec<Extent>>> {
        let new_list = |_| Mutex::new(Shortlist::new(self.quotas.after_scan));
        let (lists, level): (Vec<_>, _) = (queries.iter().map(new_list).collect(), simd::level());
        self.index.blocks.par_iter().with_max_len(1).try_for_each(|block| {
            let letters = self.index.letters(block)?;
            let lengths = letters.batches().flat_map(|batch| batch.lengths);
            let handicaps: Vec<f32> = lengths.map(|&segments| scan_handicap(segments)).collect();
            queries.par_iter().zip(&lists).try_for_each(|(query, list)| {
                let mut scores = Vec::with_capacity(handicaps.len());
                for batch in letters.batches() {
                    scores.extend(query.profile.segments.scores(level, batch));
                }
                let ranks = scores.iter().zip(&handicaps).map(|(score, handicap)| score - handicap);
                let ranked = ranks.zip(letters.records.iter().copied());
                locked(list).offer(ranked);
                self.progress.advance(1)
            })
        })?;
        let finish = |list: Mutex<Shortlist<_>>| {
            list.into_inner().unwrap_or_else(PoisonError::into_inner).finish()
        };
        Ok(lists.into_iter().map(finish).collect())
    }

    /// What `work` makes of each entry, in order.
    fn each<T: Send>(
        &self,
        entries: &[Extent],
        work: impl Fn(&mut Comparer, IndexRecord) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let share = |entries: &[Extent]| {
            let idle = locked(&self.idle).pop();
            let (mut comparer, mut bytes) =
                (idle.unwrap_or_else(|| Comparer::new(simd::level())), Vec::new());
            let one = |&entry: &Extent| {
                self.progress.monitor.check()?;
                work(&mut comparer, self.index.record(entry, &mut bytes)?)
            };
            let results: Result<Vec<T>> = entries.iter().map(one).collect();
            locked(&self.idle).push(comparer);
            results
        };
        let shares: Vec<Vec<T>> = entries.par_chunks(SHARE).map(share).collect::<Result<_>>()?;
        Ok(shares.into_iter().flatten().collect())
    }

    fn align_by_vectors(&self, query: &Query, entries: Vec<Extent>) -> Result<Vec<Extent>> {
        if entries.len() <= self.quotas.after_vectors {
            return Ok(entries);
        }
        let ranks = self.each(&entries, |comparer, IndexRecord { vectors, .. }| {
            Ok(comparer.vector_score(&query.profile, vectors) - vector_handicap(vectors.len()))
        })?;
        let mut list = Shortlist::new(self.quotas.after_vectors);
        list.offer(ranks.into_iter().zip(entries));
        Ok(list.finish())
    }

    fn superpose(&self, query: &Query, entries: &[Extent]) -> Result<Vec<Hit>> {
        let hits = self.each(entries, |comparer, record| self.judge(comparer, query, record))?;
        let mut hits: Vec<Hit> = hits.into_iter().flatten().collect();
        hits.sort_by(|a, b| {
            b.score.total_cmp(&a.score).then_with(|| a.target.title.cmp(&b.target.title))
        });
        hits.truncate(self.wanted.top);
        Ok(hits)
    }

    fn judge(
        &self,
        comparer: &mut Comparer,
        query: &Query,
        record: IndexRecord,
    ) -> Result<Option<Hit>> {
        let unpack = || {
            let chain = read_chain(record.chain)?;
            let compared =
                chain.compared().filter(|it| it.indices.len() == record.vectors.len())?;
            Some(Target { packed: record.chain, chain, compared })
        };
        let target = unpack().ok_or_else(|| self.index.damaged())?;
        let (positions, amino_acids) = (&target.compared.positions, &target.compared.amino_acids);
        let trace = Trace { positions, amino_acids, vectors: record.vectors };
        let Some(mut found) = comparer.compare(&query.profile, trace) else {
            return Ok(None);
        };
        let score =
            learnt::ranking().score(&features(comparer, query.profile.trace(), trace, &found));
        let evalue = evalue(score, self.wanted.entries);
        if evalue > self.wanted.evalue {
            return Ok(None);
        }
        if score >= LEAST_SCORE_REALIGNED {
            comparer.realign(&query.profile, trace, &mut found);
        }
        Ok(Some(Hit::new(comparer, (query, &target), &found, (score, evalue))))
    }
}

/// No work can fail while it holds one of these locks.
fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
