//! The files that go into an index: named one by one, in folders, in lists and in tar archives.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;
use walkdir::WalkDir;

use super::chain::titled_chains;
use crate::formats::{self, unreadable};
use crate::model::Polymer;
use crate::model::limits::FILE_BYTES;
use crate::{Error, Member, Result};

/// In counting progress, this much of an archive is taken for one file.
const BYTES_PER_STEP: u64 = 64 << 10;

/// One structure file.
pub(super) enum Input {
    File(PathBuf),
    /// From an archive: its name there, after the archive's, and its contents.
    Packed(String, Vec<u8>),
}

impl Input {
    /// Each protein chain, with its title.
    pub(super) fn chains(&self) -> Result<Vec<(String, Member)>> {
        match self {
            Self::File(path) => match formats::split_selection(path) {
                Some((file, selection)) => selected_chains(file, selection),
                None => formats::read_chains(path),
            },
            Self::Packed(name, bytes) => formats::parse_chains(bytes, name),
        }
    }

    pub(super) fn path(&self) -> &Path {
        match self {
            Self::File(path) => path,
            Self::Packed(name, _) => Path::new(name),
        }
    }

    pub(super) fn bytes_held(&self) -> usize {
        match self {
            Self::File(_) => 0,
            Self::Packed(_, bytes) => bytes.len(),
        }
    }
}

fn selected_chains(file: &Path, selection: &str) -> Result<Vec<(String, Member)>> {
    let mut chains = titled_chains(&formats::read_structure(file, Some(selection))?);
    chains.retain(|(_, chain)| chain.polymer() == Polymer::Protein);
    if chains.is_empty() {
        return Err(Error::new("the selection holds no protein").in_file(file.display()));
    }
    Ok(chains)
}

enum Listed {
    File(PathBuf),
    /// With its steps of progress.
    Archive(PathBuf, usize),
    Unreadable(Error),
}

/// The files and archives, in an order that depends on their names alone.
#[derive(Default)]
pub(super) struct Sources(Vec<Listed>);

pub(super) fn is_archive(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    [".tar", ".tar.gz", ".tgz"].iter().any(|ending| name.ends_with(ending))
}

/// The file that `@list` names.
pub(super) fn list_named(source: &Path) -> Option<&Path> {
    source.to_str()?.strip_prefix('@').filter(|_| !source.exists()).map(Path::new)
}

fn is_hidden(name: &std::ffi::OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

impl Sources {
    pub(super) fn list(sources: &[PathBuf], monitor: &crate::Monitor) -> Result<Self> {
        let mut all = Self::default();
        for source in sources {
            let Some(list) = list_named(source) else {
                all.add(source, monitor)?;
                continue;
            };
            let text = formats::read_text(list)?;
            for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
                all.add(Path::new(line), monitor)?;
            }
        }
        Ok(all)
    }

    fn add(&mut self, path: &Path, monitor: &crate::Monitor) -> Result<()> {
        if !path.is_dir() {
            self.add_file(path.to_owned());
            return monitor.check();
        }
        let by_name = |a: &walkdir::DirEntry, b: &walkdir::DirEntry| {
            a.path().as_os_str().cmp(b.path().as_os_str())
        };
        let walk = WalkDir::new(path).min_depth(1).follow_links(true).sort_by(by_name).into_iter();
        for found in walk.filter_entry(|entry| !is_hidden(entry.file_name())) {
            monitor.check()?;
            match found {
                Ok(entry) if entry.file_type().is_file() => self.add_file(entry.into_path()),
                Ok(_) => {}
                Err(error) => {
                    let name = error.path().unwrap_or(path).display().to_string();
                    // Otherwise it is a link to a folder that is being listed already.
                    let cause = error.into_io_error().map(|error| unreadable(error).in_file(name));
                    self.0.extend(cause.map(Listed::Unreadable));
                }
            }
        }
        Ok(())
    }

    fn add_file(&mut self, path: PathBuf) {
        self.0.push(if is_archive(&path) {
            let steps = path.metadata().map_or(0, |found| found.len() / BYTES_PER_STEP);
            Listed::Archive(path, steps as usize + 1)
        } else {
            Listed::File(path)
        });
    }

    /// Leaves out a file, such as the index itself where it lies among its sources.
    pub(super) fn without(mut self, file: &Path) -> Self {
        let real = file.canonicalize().ok();
        let is_it =
            |path: &Path| path.file_name() == file.file_name() && path.canonicalize().ok() == real;
        self.0.retain(
            |listed| !matches!(listed, Listed::File(path) if real.is_some() && is_it(path)),
        );
        self
    }

    pub(super) fn steps(&self) -> usize {
        self.0.iter().map(|it| if let Listed::Archive(_, steps) = it { *steps } else { 1 }).sum()
    }

    /// Hands over each file, or why it cannot be had, with the steps that are done by then.
    pub(super) fn each(
        self,
        mut take: impl FnMut(Result<Input>, usize) -> Result<()>,
    ) -> Result<()> {
        let mut done = 0;
        for listed in self.0 {
            match listed {
                Listed::File(path) => take(Ok(Input::File(path)), done)?,
                Listed::Unreadable(error) => take(Err(error), done)?,
                Listed::Archive(path, steps) => {
                    unpack(&path, |input, within| take(input, done + within))?;
                    done += steps - 1;
                }
            }
            done += 1;
        }
        Ok(())
    }
}

/// Counts the bytes that pass.
struct CountingReader<'a>(File, &'a Cell<u64>);

impl Read for CountingReader<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(bytes).inspect(|&count| self.1.set(self.1.get() + count as u64))
    }
}

fn open_archive<'a>(path: &Path, passed: &'a Cell<u64>) -> io::Result<Box<dyn Read + 'a>> {
    let mut source = BufReader::with_capacity(1 << 16, CountingReader(File::open(path)?, passed));
    let is_gzip = source.fill_buf()?.starts_with(&formats::GZIP_MARK);
    Ok(if is_gzip { Box::new(MultiGzDecoder::new(source)) } else { Box::new(source) })
}

/// Nothing is written to disk. What comes before a fault in the archive is kept.
fn unpack(path: &Path, mut take: impl FnMut(Result<Input>, usize) -> Result<()>) -> Result<()> {
    let passed = Cell::new(0);
    let mut take = |input| take(input, (passed.get() / BYTES_PER_STEP) as usize);
    let mut archive = match open_archive(path, &passed) {
        Ok(source) => tar::Archive::new(source),
        Err(error) => return take(Err(unreadable(error).in_file(path.display()))),
    };
    let broken = || {
        Err(Error::new("the rest of this tar archive is cut off or damaged")
            .in_file(path.display()))
    };
    let Ok(entries) = archive.entries() else {
        return take(broken());
    };
    for entry in entries {
        match entry.and_then(|entry| member(path, entry)) {
            Ok(Some(input)) => take(input)?,
            Ok(None) => {}
            Err(_) => return take(broken()),
        }
    }
    // A whole archive ends in two blank blocks, of which one is left. Gzip's checksum comes last.
    match io::copy(&mut archive.into_inner(), &mut io::sink()) {
        Ok(1..) => Ok(()),
        _ => take(broken()),
    }
}

/// None for a folder, a link or a hidden file.
fn member(archive: &Path, mut entry: tar::Entry<impl Read>) -> io::Result<Option<Result<Input>>> {
    let inside = entry.path()?.into_owned();
    if !entry.header().entry_type().is_file() || inside.file_name().is_none_or(is_hidden) {
        return Ok(None);
    }
    let name = format!("{}/{}", archive.display(), inside.display());
    if entry.size() > FILE_BYTES as u64 {
        return Ok(Some(Err(Error::new("it is too large for a structure file").in_file(name))));
    }
    let mut bytes = Vec::with_capacity(entry.size().min(1 << 24) as usize);
    if entry.read_to_end(&mut bytes)? as u64 != entry.size() {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(Some(Ok(Input::Packed(name, bytes))))
}
