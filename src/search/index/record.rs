//! A chain in bytes. `docs/search.md` gives the layout.

use crate::ResidueNumber;
use crate::search::chain::{ChainResidue, IndexedChain};

/// A residue's first byte holds its letter, counted from A, and these flags.
const LETTER: u8 = 31;
const DOUBTFUL: u8 = 32;
/// The number is not the last one's plus one, or has an insertion code, and so follows.
const NUMBERED: u8 = 64;

pub(in crate::search) fn write_chain(chain: &IndexedChain, out: &mut Vec<u8>) {
    for text in [&chain.title, &chain.name] {
        write_number(text.len() as i64, out);
        out.extend(text.as_bytes());
    }
    let (mut number, mut place) = (0i32, [0i64; 3]);
    for residue in &chain.residues {
        let is_next = residue.number == plain(number.wrapping_add(1));
        let flags = DOUBTFUL * u8::from(residue.is_doubtful) + NUMBERED * u8::from(!is_next);
        out.push(residue.letter - b'A' + flags);
        if !is_next {
            write_number(residue.number.number.into(), out);
            write_number(residue.number.insertion.map_or(0, u32::from).into(), out);
        }
        for (now, before) in residue.place.into_iter().zip(place) {
            write_number(now.wrapping_sub(before), out);
        }
        (number, place) = (residue.number.number, residue.place);
    }
}

/// None if the bytes are no chain.
pub(in crate::search) fn read_chain(mut bytes: &[u8]) -> Option<IndexedChain> {
    let (title, name) = (read_text(&mut bytes)?, read_text(&mut bytes)?);
    let mut residues = Vec::with_capacity(bytes.len() / 6);
    let (mut number, mut place) = (plain(0), [0i64; 3]);
    while let Some(&first) = bytes.split_off_first() {
        number = if first & NUMBERED == 0 {
            plain(number.number.wrapping_add(1))
        } else {
            let number = read_number(&mut bytes)?.try_into().ok()?;
            let code = char::from_u32(read_number(&mut bytes)?.try_into().ok()?)?;
            ResidueNumber { number, insertion: (code != '\0').then_some(code) }
        };
        for x in &mut place {
            *x = x.wrapping_add(read_number(&mut bytes)?);
        }
        let letter = Some(b'A' + (first & LETTER)).filter(u8::is_ascii_uppercase)?;
        residues.push(ChainResidue { letter, number, place, is_doubtful: first & DOUBTFUL != 0 });
    }
    Some(IndexedChain { title, name, residues })
}

pub(super) fn read_title(mut bytes: &[u8]) -> Option<String> {
    read_text(&mut bytes)
}

fn plain(number: i32) -> ResidueNumber {
    ResidueNumber { number, insertion: None }
}

/// The sign goes in the lowest bit, and then seven bits go to a byte, the lowest first.
fn write_number(number: i64, out: &mut Vec<u8>) {
    let mut bits = (number << 1 ^ number >> 63) as u64;
    while bits >= 128 {
        out.push(bits as u8 | 128);
        bits >>= 7;
    }
    out.push(bits as u8);
}

#[inline]
fn read_number(bytes: &mut &[u8]) -> Option<i64> {
    let mut bits = 0;
    for shift in (0..64).step_by(7) {
        let byte = *bytes.split_off_first()?;
        bits |= u64::from(byte & 127) << shift;
        if byte < 128 {
            return Some((bits >> 1) as i64 ^ -((bits & 1) as i64));
        }
    }
    None
}

fn read_text(bytes: &mut &[u8]) -> Option<String> {
    let length: usize = read_number(bytes)?.try_into().ok()?;
    String::from_utf8(bytes.split_off(..length)?.to_vec()).ok()
}
