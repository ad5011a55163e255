//! The safe write: a file holds either what it held before or all of what is new.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::input::GZIP_MARK;
use super::paths::{is_gz, reason};
use crate::{Error, Result};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// Replaces a file through a temporary one beside it, keeping its permissions. Follows symbolic
/// links, writes straight to a device or pipe, and compresses if the name ends in `.gz`.
pub(crate) fn write_file(path: &Path, contents: &[u8]) -> Result<()> {
    let written = if is_gz(path) {
        gzip(contents).and_then(|packed| store(path, &packed))
    } else {
        store(path, contents)
    };
    written.map_err(|error| unwritable(error).in_file(path.display()))
}

/// Adds to a file in the way that it began: as a further gzip member, or as it is. The name decides
/// for a new one.
pub(crate) fn append_file(path: &Path, contents: &[u8]) -> Result<()> {
    let append = || {
        let mut file = OpenOptions::new().create(true).append(true).open(path)?;
        let mut start = [0; GZIP_MARK.len()];
        let is_packed = if file.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
            File::open(path).and_then(|mut old| old.read_exact(&mut start)).is_ok()
                && start == GZIP_MARK
        } else {
            is_gz(path)
        };
        if is_packed { file.write_all(&gzip(contents)?) } else { file.write_all(contents) }
    };
    append().map_err(|error| unwritable(error).in_file(path.display()))
}

pub(crate) fn unwritable(error: io::Error) -> Error {
    let reason = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        _ => reason(&error),
    };
    Error::new(format!("cannot be written: {reason}"))
}

fn gzip(contents: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(contents)?;
    encoder.finish()
}

fn store(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut target = PathBuf::from(path);
    for _ in 0..MOST_LINKS {
        // These name open descriptors. Where one leads to a file, the shell has that file open, and
        // replacing it would lose everything else that is printed.
        if target == Path::new("/dev/stdout") {
            let mut out = io::stdout().lock();
            return out.write_all(contents).and_then(|()| out.flush());
        } else if target == Path::new("/dev/stderr") {
            return io::stderr().write_all(contents);
        } else if target.starts_with("/dev/fd") || target.starts_with("/proc/self/fd") {
            return OpenOptions::new().append(true).open(target)?.write_all(contents);
        }
        match fs::symlink_metadata(&target) {
            Ok(found) if found.is_symlink() => {
                target = folder_of(&target).join(fs::read_link(&target)?)
            }
            Ok(found) => {
                // Opening also refuses a read-only file, which a rename would replace regardless.
                let mut file = OpenOptions::new().write(true).open(&target)?;
                if !found.is_file() {
                    return file.write_all(contents);
                }
                drop(file);
                return replace(&target, contents);
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return replace(&target, contents);
            }
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// A file to fill and then rename to `target`, with that one's permissions if it exists.
pub(crate) fn temporary_beside(target: &Path) -> io::Result<tempfile::NamedTempFile> {
    // Created like any new file, so that the umask applies and the error is the system's own.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let temporary =
        tempfile::Builder::new().prefix(".sequoia").make_in(folder_of(target), create)?;
    if let Ok(found) = target.metadata() {
        // FAT and some network file systems have no permissions to keep.
        temporary.as_file().set_permissions(found.permissions()).ok();
    }
    Ok(temporary)
}

fn replace(target: &Path, contents: &[u8]) -> io::Result<()> {
    let mut temporary = temporary_beside(target)?;
    temporary.as_file_mut().write_all(contents)?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}
