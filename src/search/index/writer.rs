//! Writes an index a block at a time.

use std::collections::HashSet;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufWriter, Seek, Write};

use super::layout::{Block, HEADER, IndexHeader, IndexRecord, Letters, directory_bytes, end_of};
use super::reader::Index;
use super::record::{read_title, write_chain};
use crate::formats::unwritable;
use crate::search::chain::IndexedChain;
use crate::search::encoder::{Encoder, SegmentLetters};
use crate::{Monitor, Result};

/// A block ends at either of these: enough to sort by length, and little enough to stay in the cache.
const BLOCK_ENTRIES: usize = 4096;
const BLOCK_BYTES: usize = 16 << 20;

/// A chain, ready to be written.
pub(in crate::search) struct IndexEntry {
    letters: Vec<SegmentLetters>,
    record: Vec<u8>,
    fingerprint: u64,
    title: String,
}

fn fingerprint(chain: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(chain);
    hasher.finish()
}

impl IndexEntry {
    /// None if too few of its residues can be compared.
    pub(in crate::search) fn new(encoder: &Encoder, chain: &IndexedChain) -> Option<Self> {
        let compared = chain.compared()?;
        let (vectors, segments) =
            encoder.encode(crate::simd::level(), &compared.positions, &compared.amino_acids);
        let mut bytes = Vec::new();
        write_chain(chain, &mut bytes);
        Some(Self {
            letters: encoder.letters(crate::simd::level(), &segments),
            record: IndexRecord { vectors: &vectors, chain: &bytes }.bytes(),
            fingerprint: fingerprint(&bytes),
            title: chain.title.clone(),
        })
    }
}

pub(in crate::search) struct IndexWriter<'a> {
    out: BufWriter<&'a File>,
    blocks: Vec<Block>,
    pending: Vec<IndexEntry>,
    pending_bytes: usize,
    fingerprints: HashSet<u64>,
    /// The fingerprints of the titles alone.
    titles: HashSet<u64>,
    /// How many added entries have the title of an earlier one, and the first such title.
    pub(in crate::search) namesakes: Option<(usize, String)>,
}

impl<'a> IndexWriter<'a> {
    /// Until `finish`, the header is blank, so that the file is taken for no index.
    pub(in crate::search) fn new(file: &'a File) -> Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 20, file);
        out.write_all(&[0; HEADER]).map_err(unwritable)?;
        let (blocks, pending, pending_bytes, fingerprints, titles) = Default::default();
        Ok(Self { out, blocks, pending, pending_bytes, fingerprints, titles, namesakes: None })
    }

    /// Starts with the entries of another index.
    pub(in crate::search) fn copy(&mut self, index: &Index, monitor: &Monitor) -> Result<()> {
        debug_assert!(self.blocks.is_empty(), "the blocks keep their places");
        let mut room = Vec::new();
        for block in &index.blocks {
            monitor.progress("copying the index", self.blocks.len(), index.blocks.len())?;
            index.each_record(block, |record| {
                self.fingerprints.insert(fingerprint(record.chain));
                self.titles.extend(read_title(record.chain).map(|it| fingerprint(it.as_bytes())));
            })?;
            for part in [block.letters, block.records] {
                self.out.write_all(index.read(part, &mut room)?).map_err(unwritable)?;
            }
            self.blocks.push(*block);
        }
        Ok(())
    }

    /// False if the same chain, with the same name, is there already.
    pub(in crate::search) fn add(&mut self, entry: IndexEntry) -> Result<bool> {
        if !self.fingerprints.insert(entry.fingerprint) {
            return Ok(false);
        }
        if !self.titles.insert(fingerprint(entry.title.as_bytes())) {
            self.namesakes.get_or_insert_with(|| (0, entry.title.clone())).0 += 1;
        }
        self.pending_bytes += entry.record.len();
        self.pending.push(entry);
        if self.pending.len() == BLOCK_ENTRIES || self.pending_bytes >= BLOCK_BYTES {
            self.write_block().map_err(unwritable)?;
        }
        Ok(true)
    }

    fn write_block(&mut self) -> io::Result<()> {
        let mut entries = std::mem::take(&mut self.pending);
        entries.sort_by_key(|entry| entry.letters.len());
        let letters: Vec<_> = entries.iter().map(|entry| entry.letters.as_slice()).collect();
        let letters = Letters::bytes(&letters, entries.iter().map(|it| it.record.len() as u32));
        let sizes = [entries.len(), letters.len(), std::mem::take(&mut self.pending_bytes)];
        self.blocks.push(Block::at(end_of(&self.blocks), sizes.map(|size| size as u32)));
        self.out.write_all(&letters)?;
        entries.iter().try_for_each(|entry| self.out.write_all(&entry.record))
    }

    pub(in crate::search) fn finish(mut self) -> io::Result<()> {
        if !self.pending.is_empty() {
            self.write_block()?;
        }
        let directory = directory_bytes(&self.blocks);
        let size = end_of(&self.blocks) + directory.len() as u64;
        self.out.write_all(&directory)?;
        self.out.rewind()?;
        self.out.write_all(&IndexHeader { size, blocks: self.blocks.len() as u64 }.bytes())?;
        self.out.flush()
    }
}
