//! Reads an index a part at a time, and checks each part that it reads.

use std::fs::File;
use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::layout::{
    Block, CHECKSUM, Extent, HEADER, IndexHeader, IndexRecord, Letters, SIGNATURE, VERSION, end_of,
    parse_directory,
};
use crate::formats::unreadable;
use crate::model::limits::require_memory;
use crate::{Error, Monitor, Result};

pub(crate) struct Index {
    file: File,
    name: String,
    header: IndexHeader,
    pub(in crate::search) blocks: Vec<Block>,
}

#[cfg(unix)]
fn read_at(file: &File, bytes: &mut [u8], start: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, start)
}

#[cfg(not(unix))]
fn read_at(mut file: &File, bytes: &mut [u8], start: u64) -> io::Result<()> {
    use std::io::{Read, Seek};
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock();
    file.seek(io::SeekFrom::Start(start)).and_then(|_| file.read_exact(bytes))
}

fn broken(state: &str) -> Error {
    Error::new(format!("this index is {state}"))
        .with_hint("copy it again, or build it anew with INDEX")
}

/// Whether the file starts as an index does, whatever follows.
pub(in crate::search) fn is_index(path: &Path) -> bool {
    let mut start = [0; SIGNATURE.len()];
    path.is_file()
        && File::open(path).is_ok_and(|file| read_at(&file, &mut start, 0).is_ok())
        && start == *SIGNATURE
}

fn read_header(file: &File) -> Result<IndexHeader> {
    let size = file.metadata().map_err(unreadable)?.len();
    let mut bytes = vec![0; size.min(HEADER as u64) as usize];
    read_at(file, &mut bytes, 0).map_err(unreadable)?;
    if bytes.is_empty() || bytes.iter().zip(SIGNATURE).any(|(found, wanted)| found != wanted) {
        let cause = if bytes.is_empty() { "the file is empty" } else { "this is not an index" };
        return Err(Error::new(cause).with_hint("INDEX makes one from structure files"));
    }
    let version = bytes.get(SIGNATURE.len()..).and_then(|rest| rest.first_chunk());
    if let Some(version) = version.map(|&it| u32::from_le_bytes(it)).filter(|&it| it > VERSION) {
        let cause = format!(
            "this index has version {version} of the format, which is newer than this SEQUOIA's {VERSION}"
        );
        return Err(Error::new(cause).with_hint("use a newer SEQUOIA, or build it anew with INDEX"));
    }
    if bytes.len() < HEADER {
        return Err(broken("cut off"));
    }
    match IndexHeader::parse(&bytes) {
        Some(header) if header.size == size => Ok(header),
        Some(header) if header.size > size => Err(broken("cut off")),
        _ => Err(broken("damaged")),
    }
}

impl Index {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| unreadable(error).in_file(path.display()))?;
        Self::from_file(file, path.display().to_string())
    }

    pub(in crate::search) fn from_file(file: File, name: String) -> Result<Self> {
        let header = read_header(&file).map_err(|error| error.in_file(&name))?;
        let mut index = Self { file, name, header, blocks: Vec::new() };
        let directory = || {
            let size = u32::try_from(header.blocks).ok()?.checked_mul(Block::LISTED as u32)?;
            let size = size.checked_add(CHECKSUM as u32)?;
            Some(Extent { start: header.size.checked_sub(size.into())?, size })
        };
        let directory = directory().ok_or_else(|| index.damaged())?;
        let blocks = parse_directory(index.read(directory, &mut Vec::new())?);
        let blocks = blocks.filter(|blocks| end_of(blocks) == directory.start);
        index.blocks = blocks.ok_or_else(|| index.damaged())?;
        Ok(index)
    }

    pub(crate) fn entries(&self) -> usize {
        self.blocks.iter().map(|block| block.entries as usize).sum()
    }

    /// Whether the file of that name has not been replaced by another index since this was opened.
    pub(in crate::search) fn is_still(&self, path: &Path) -> bool {
        Self::open(path).is_ok_and(|now| now.blocks == self.blocks)
    }

    pub(in crate::search) fn damaged(&self) -> Error {
        broken("damaged").in_file(&self.name)
    }

    pub(super) fn read<'b>(&self, part: Extent, room: &'b mut Vec<u8>) -> Result<&'b [u8]> {
        let size = part.size as usize;
        if room.len() < size {
            require_memory(size)?;
            room.resize(size, 0);
        }
        read_at(&self.file, &mut room[..size], part.start).map_err(|error| {
            let is_short = error.kind() == io::ErrorKind::UnexpectedEof;
            if is_short { broken("cut off") } else { unreadable(error) }.in_file(&self.name)
        })?;
        Ok(&room[..size])
    }

    pub(in crate::search) fn letters(&self, block: &Block) -> Result<Letters> {
        Letters::parse(self.read(block.letters, &mut Vec::new())?, block)
            .ok_or_else(|| self.damaged())
    }

    pub(in crate::search) fn record<'b>(
        &self,
        at: Extent,
        room: &'b mut Vec<u8>,
    ) -> Result<IndexRecord<'b>> {
        IndexRecord::parse(self.read(at, room)?).ok_or_else(|| self.damaged())
    }

    /// Hands over each record of a block, which is thus checked whole.
    pub(super) fn each_record(
        &self,
        block: &Block,
        mut take: impl FnMut(IndexRecord),
    ) -> Result<()> {
        /// Records that are read at once, and stay in the cache.
        const RUN: usize = 64;

        let mut room = Vec::new();
        for run in self.letters(block)?.records.chunks(RUN) {
            let whole = Extent { start: run[0].start, size: run.iter().map(|it| it.size).sum() };
            let mut rest = self.read(whole, &mut room)?;
            for record in run {
                let part = rest.split_off(..record.size as usize);
                take(part.and_then(IndexRecord::parse).ok_or_else(|| self.damaged())?);
            }
        }
        Ok(())
    }

    /// Checks also what a search may not read, unless that would take longer than the search.
    pub(in crate::search) fn check_if_small(&self, monitor: &Monitor) -> Result<()> {
        const MOST_BYTES: u64 = 512 << 20;

        if self.header.size > MOST_BYTES {
            return Ok(());
        }
        self.blocks
            .par_iter()
            .try_for_each(|block| monitor.check().and_then(|()| self.each_record(block, |_| ())))
    }
}
