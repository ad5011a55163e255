//! INDEX: streams structure files into an index, on all threads.

use std::fs::File;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::chain::{IndexedChain, LEAST_RESIDUES, with_folder};
use super::encoder::Encoder;
use super::index::reader::{Index, is_index};
use super::index::writer::{IndexEntry, IndexWriter};
use super::learnt;
use super::sources::{Input, Sources, is_archive, list_named};
use crate::formats::{Format, split_selection, temporary_beside, unwritable};
use crate::model::wording::counted;
use crate::{Error, Monitor, Result};

/// Enough files for each thread that waiting for the slowest costs little.
const FILES_PER_THREAD: usize = 128;
const MOST_BYTES_HELD: usize = 128 << 20;
/// Further files that cannot be read are only counted.
const MOST_WARNINGS: usize = 20;

/// What INDEX did.
#[derive(Clone, Debug, Default)]
pub(crate) struct Indexed {
    pub(crate) file: String,
    /// All that the index now holds.
    pub(crate) entries: usize,
    pub(crate) added: usize,
    /// Files that could not be read.
    pub(crate) skipped: usize,
}

pub(crate) struct IndexOptions {
    /// Extend the index instead of replacing it.
    pub(crate) add: bool,
    /// Start each name with the folder of its file.
    pub(crate) paths: bool,
}

/// Writes or extends `file`. It changes only once all is written.
pub(crate) fn build_index(
    sources: &[PathBuf],
    file: &Path,
    IndexOptions { add, paths }: IndexOptions,
    monitor: &Monitor,
) -> Result<Indexed> {
    let earlier = (add && file.exists()).then(|| Index::open(file)).transpose()?;
    let is_empty = |found: std::fs::Metadata| found.is_file() && found.len() == 0;
    if !is_index(file) && !file.metadata().map_or(true, is_empty) {
        return Err(Error::new("this is not an index, so it is not replaced by one")
            .with_hint(
                "the index to write comes first, as in INDEX FILE SOURCES, but last in build_index",
            )
            .in_file(file.display()));
    }
    if add && earlier.is_none() {
        log::info!("{}: there is no index to add to, so a new one is made", file.display());
    }
    let target = file.canonicalize().unwrap_or(file.to_owned());
    let build = || {
        let temporary = temporary_beside(&target).map_err(unwritable)?;
        let sources = Sources::list(sources, monitor)?.without(file);
        let indexed = write(sources, earlier.as_ref(), temporary.as_file(), paths, monitor)?;
        // This also closes it: Windows replaces no file that is open.
        if earlier.is_some_and(|earlier| !earlier.is_still(&target)) {
            return Err(Error::new(
                "another program changed this index meanwhile, so nothing is added",
            ));
        }
        temporary.persist(&target).map_err(|failure| unwritable(failure.error))?;
        Ok(Indexed { file: file.display().to_string(), ..indexed })
    };
    build()
        .map_err(|error| if error.is_interrupted() { error } else { error.in_file(file.display()) })
}

/// The index of that name, or one that is made for the moment from any source of INDEX.
pub(crate) fn open_or_build(path: &Path, paths: bool, monitor: &Monitor) -> Result<Index> {
    let is_collection = path.is_dir() || is_archive(path) || list_named(path).is_some();
    let file = split_selection(path).map_or(path, |(file, _)| file);
    let is_structure = file.is_file() && Format::of_path(file).is_some_and(Format::holds_structure);
    if is_index(path) || !(is_collection || is_structure) {
        let index = Index::open(path)?;
        return index.check_if_small(monitor).map(|()| index);
    }
    if is_structure {
        log::info!("{} is no index, so only its own chains are searched", path.display());
    }
    let folder = std::env::temp_dir();
    let file = tempfile::tempfile().map_err(|error| unwritable(error).in_file(folder.display()))?;
    write(Sources::list(&[path.to_owned()], monitor)?, None, &file, paths, monitor)?;
    Index::from_file(file, path.display().to_string())
}

fn write(
    sources: Sources,
    earlier: Option<&Index>,
    file: &File,
    paths: bool,
    monitor: &Monitor,
) -> Result<Indexed> {
    let (mut writer, mut tally) = (IndexWriter::new(file)?, Tally::default());
    if let Some(earlier) = earlier {
        writer.copy(earlier, monitor)?;
    }
    let (encoder, steps) = (learnt::encoder(), sources.steps());
    let mut write_round = |round: Vec<Result<Input>>| -> Result<()> {
        let encode = |input: Result<Input>| {
            monitor.check().map(|()| input.and_then(|input| encode(encoder, &input, paths)))
        };
        let files: Vec<_> =
            round.into_par_iter().with_max_len(4).map(encode).collect::<Result<_>>()?;
        files.into_iter().try_for_each(|file| tally.write(file, &mut writer))
    };
    let (mut round, mut held) = (Vec::new(), 0);
    sources.each(|input, done| {
        held += input.as_ref().map_or(0, Input::bytes_held);
        round.push(input);
        if round.len() >= FILES_PER_THREAD * rayon::current_num_threads() || held >= MOST_BYTES_HELD
        {
            write_round(std::mem::take(&mut round))?;
            held = 0;
            monitor.progress("indexing", done, steps)?;
        }
        Ok(())
    })?;
    write_round(round)?;
    tally.report();
    if let Some((count, title)) = &writer.namesakes {
        warn_of_namesakes(*count, title, "indexed chains", paths);
    }
    if tally.added + tally.repeated == 0 {
        return Err(Error::new("there is no protein chain to index")
            .with_hint("sources are structure files, folders, tar archives and @LIST"));
    }
    writer.finish().map_err(unwritable)?;
    let entries = tally.added + earlier.map_or(0, Index::entries);
    Ok(Indexed { file: String::new(), entries, added: tally.added, skipped: tally.skipped })
}

/// Warns that `count` chains have the name of an earlier one, such as `title`.
pub(crate) fn warn_of_namesakes(count: usize, title: &str, chains: &str, paths: bool) {
    let more = if count > 1 { format!(" ({count} repeats in all)") } else { String::new() };
    let mend = if paths { "" } else { "; the option paths (--paths) adds their folders" };
    log::warn!("several {chains} are named '{title}'{more}, so their hits look alike{mend}");
}

/// A chain's entry, if it is long enough, and how many of its residues are doubtful.
type Encoded = (Option<IndexEntry>, usize);

fn encode(encoder: &Encoder, input: &Input, paths: bool) -> Result<Vec<Encoded>> {
    let file = paths.then(|| input.path());
    let indexed = |(title, member)| IndexedChain::new(with_folder(title, file), &member);
    let chains = input.chains()?.into_iter().map(indexed);
    Ok(chains.map(|chain| (IndexEntry::new(encoder, &chain), chain.doubtful())).collect())
}

#[derive(Default)]
struct Tally {
    added: usize,
    skipped: usize,
    repeated: usize,
    short: usize,
    /// Chains with residues of low pLDDT.
    masked: usize,
}

impl Tally {
    fn write(&mut self, file: Result<Vec<Encoded>>, writer: &mut IndexWriter) -> Result<()> {
        if let Err(error) = &file {
            self.skipped += 1;
            if self.skipped <= MOST_WARNINGS {
                log::warn!("skipped {}", error.headline());
            } else {
                log::debug!("skipped {}", error.headline());
            }
        }
        for (entry, doubtful) in file.unwrap_or_default() {
            match entry.map(|entry| writer.add(entry)).transpose()? {
                None => self.short += 1,
                Some(false) => self.repeated += 1,
                Some(true) => {
                    self.added += 1;
                    self.masked += usize::from(doubtful > 0);
                }
            }
        }
        Ok(())
    }

    fn report(&self) {
        let chains = |count| counted(count, "chain");
        if self.skipped > MOST_WARNINGS {
            log::warn!("skipped {} files in all; --verbose names each", self.skipped);
        }
        if self.short > 0 {
            let chains = chains(self.short);
            log::info!("left out {chains} with fewer than {LEAST_RESIDUES} residues to compare");
        }
        if self.repeated > 0 {
            let chains = chains(self.repeated);
            log::info!("left out {chains} that the index has already, by name and coordinates");
        }
        if self.masked > 0 {
            let chains = chains(self.masked);
            log::info!(
                "in {chains} the B-factors seem to be pLDDTs, and residues with low ones are not compared"
            );
        }
    }
}
