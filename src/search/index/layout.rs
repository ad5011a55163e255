//! The parts of an index, each of which ends in a checksum. `docs/search.md` gives the layout.

use crate::formats::checksum;
use crate::search::encoder::{ResidueVector, SegmentLetters, VECTOR};
use crate::search::scan::{Batch, Column, LANES, side_by_side};

pub(super) const SIGNATURE: &[u8; 16] = b"\x89SEQUOIA index\n\0";
/// It changes with the layout, and with what the encoder makes of a chain.
pub(super) const VERSION: u32 = 1;
pub(super) const CHECKSUM: usize = 4;
pub(super) const HEADER: usize = SIGNATURE.len() + 4 + 2 * 8 + CHECKSUM;

fn sealed(mut part: Vec<u8>) -> Vec<u8> {
    part.extend(checksum(&part).to_le_bytes());
    part
}

/// A part without its checksum, if that is right. A fuzzer could never guess one.
fn unsealed(part: &[u8]) -> Option<&[u8]> {
    let (contents, &sum) = part.split_last_chunk()?;
    (cfg!(fuzzing) || checksum(contents).to_le_bytes() == sum).then_some(contents)
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u32> {
    bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word))
}

/// A stretch of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search) struct Extent {
    pub(super) start: u64,
    pub(super) size: u32,
}

impl Extent {
    pub(super) fn end(self) -> u64 {
        self.start + u64::from(self.size)
    }
}

/// What the header says after the version.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct IndexHeader {
    /// Of the whole file.
    pub(super) size: u64,
    pub(super) blocks: u64,
}

impl IndexHeader {
    pub(super) fn bytes(self) -> Vec<u8> {
        let (size, blocks) = (self.size.to_le_bytes(), self.blocks.to_le_bytes());
        sealed([&SIGNATURE[..], &VERSION.to_le_bytes(), &size, &blocks].concat())
    }

    pub(super) fn parse(part: &[u8]) -> Option<Self> {
        let (rest, &blocks) = unsealed(part)?.split_last_chunk()?;
        Some(Self {
            size: u64::from_le_bytes(*rest.last_chunk()?),
            blocks: u64::from_le_bytes(blocks),
        })
    }
}

/// Some thousands of entries: their letters, and after those a record for each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::search) struct Block {
    pub(super) entries: u32,
    pub(super) letters: Extent,
    pub(super) records: Extent,
}

impl Block {
    /// The bytes that it takes in the directory.
    pub(super) const LISTED: usize = 12;

    pub(super) fn at(start: u64, [entries, letters, records]: [u32; 3]) -> Self {
        let letters = Extent { start, size: letters };
        Self { entries, letters, records: Extent { start: letters.end(), size: records } }
    }
}

/// Where the blocks end.
pub(super) fn end_of(blocks: &[Block]) -> u64 {
    blocks.last().map_or(HEADER as u64, |block| block.records.end())
}

pub(super) fn directory_bytes(blocks: &[Block]) -> Vec<u8> {
    let sizes = blocks.iter().flat_map(|it| [it.entries, it.letters.size, it.records.size]);
    sealed(sizes.flat_map(u32::to_le_bytes).collect())
}

pub(super) fn parse_directory(part: &[u8]) -> Option<Vec<Block>> {
    let mut blocks = Vec::new();
    for &sizes in words(unsealed(part)?).collect::<Vec<_>>().as_chunks().0 {
        blocks.push(Block::at(end_of(&blocks), sizes));
    }
    Some(blocks)
}

/// What the scan reads of a block. The entries go from the shortest to the longest.
pub(in crate::search) struct Letters {
    /// In segments.
    lengths: Vec<u32>,
    pub(in crate::search) records: Vec<Extent>,
    columns: Vec<Column>,
}

impl Letters {
    /// From each entry's letters and the size of its record.
    pub(super) fn bytes(
        letters: &[&[SegmentLetters]],
        sizes: impl Iterator<Item = u32>,
    ) -> Vec<u8> {
        let lengths = letters.iter().map(|letters| letters.len() as u32);
        let mut part: Vec<u8> = lengths.chain(sizes).flat_map(u32::to_le_bytes).collect();
        for batch in letters.chunks(LANES) {
            part.extend(side_by_side(batch).as_flattened().as_flattened());
        }
        sealed(part)
    }

    pub(super) fn parse(part: &[u8], block: &Block) -> Option<Self> {
        let (mut rest, table) = (unsealed(part)?, (block.entries as usize).checked_mul(4)?);
        let lengths: Vec<u32> = words(rest.split_off(..table)?).collect();
        let mut end = block.records.start;
        let next = |size: u32| {
            let record = Extent { start: end, size };
            end = record.end();
            record
        };
        let records: Vec<Extent> = words(rest.split_off(..table)?).map(next).collect();
        let columns: u64 =
            lengths.chunks(LANES).map(|batch| u64::from(batch[batch.len() - 1])).sum();
        let is_sound = lengths.is_sorted()
            && lengths.first().is_some_and(|&shortest| shortest > 0)
            && end == block.records.end()
            && columns.checked_mul(size_of::<Column>() as u64) == Some(rest.len() as u64);
        is_sound.then(|| Self {
            lengths,
            records,
            columns: rest.as_chunks().0.as_chunks().0.to_vec(),
        })
    }

    pub(in crate::search) fn batches(&self) -> impl Iterator<Item = Batch<'_>> {
        let mut rest = self.columns.as_slice();
        self.lengths.chunks(LANES).map(move |lengths| {
            let columns;
            (columns, rest) = rest.split_at(lengths[lengths.len() - 1] as usize);
            Batch { lengths, columns }
        })
    }
}

/// What the later stages read of an entry.
pub(in crate::search) struct IndexRecord<'a> {
    /// One for each residue that is compared.
    pub(in crate::search) vectors: &'a [ResidueVector],
    pub(in crate::search) chain: &'a [u8],
}

impl<'a> IndexRecord<'a> {
    pub(super) fn bytes(&self) -> Vec<u8> {
        let count = (self.vectors.len() as u32).to_le_bytes();
        let mut part =
            Vec::with_capacity(4 + VECTOR * self.vectors.len() + self.chain.len() + CHECKSUM);
        [&count, self.vectors.as_flattened(), self.chain]
            .into_iter()
            .for_each(|it| part.extend(it));
        sealed(part)
    }

    pub(super) fn parse(part: &'a [u8]) -> Option<Self> {
        let (&count, rest) = unsealed(part)?.split_first_chunk()?;
        let size = (u32::from_le_bytes(count) as usize).checked_mul(VECTOR)?;
        let (vectors, chain) = rest.split_at_checked(size)?;
        Some(Self { vectors: vectors.as_chunks().0, chain })
    }
}
