//! From a file to text: gzip, encodings, line ends and the limits on size, all in one place.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;
use memchr::{memchr, memchr3, memrchr2};

use super::foreign::binary_kind;
use super::paths::reason;
use super::text::{excerpt, line_at};
use crate::model::limits::{FILE_BYTES, LINE_BYTES, out_of_memory, require_memory};
use crate::{Error, Result};

pub(crate) const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];
/// The path by which every reader takes standard input, on any system.
pub(crate) const STANDARD_INPUT: &str = "/dev/stdin";

/// The text of a file, unpacked and decoded, with `\n` at the end of its lines.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let name = path.to_string_lossy();
    read_bytes(path).and_then(|bytes| decode(bytes, &name)).map_err(|error| error.in_file(name))
}

/// [`read_text`] for the contents of a file.
pub(crate) fn decode_text(bytes: &[u8], name: &str) -> Result<String> {
    copy_bytes(bytes).and_then(|bytes| decode(bytes, name)).map_err(|error| error.in_file(name))
}

/// Undoes what web pages and word processors do to pasted data: odd spaces and invisible marks.
pub(super) fn without_typography(text: String) -> Result<String> {
    if text.is_ascii() {
        return Ok(text);
    }
    require_memory(2 * text.len())?;
    let plain = |character| match character {
        '\u{feff}' | '\u{200b}' | '\u{ad}' => None,
        '\u{a0}' | '\u{2002}'..='\u{200a}' | '\u{202f}' | '\u{3000}' => Some(' '),
        '\u{2028}' | '\u{2029}' | '\u{85}' => Some('\n'),
        '\u{2212}' => Some('-'),
        _ => Some(character),
    };
    Ok(text.chars().filter_map(plain).collect())
}

/// Takes out a terminal's colour codes, which a saved `grep --color=always` leaves in every line.
pub(super) fn without_colour_codes(text: String, name: &str) -> Result<String> {
    const START: &str = "\x1b[";
    let Some(first) = memchr::memmem::find(text.as_bytes(), START.as_bytes()) else {
        return Ok(text);
    };
    require_memory(text.len())?;
    let mut plain = text[..first].to_owned();
    for piece in text[first..].split(START).skip(1) {
        let after_numbers = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        match after_numbers.strip_prefix(['m', 'K']) {
            Some(rest) => plain += rest,
            None => plain.extend([START, piece]),
        }
    }
    if plain.len() < text.len() {
        let line = line_at(text.as_bytes(), first);
        log::info!("{name}: terminal colour codes, from line {line} on, are passed over");
    }
    Ok(plain)
}

pub(crate) fn unreadable(error: io::Error) -> Error {
    Error::new(format!("cannot be read: {}", reason(&error)))
}

fn too_large() -> Error {
    Error::new(format!("holds more than the limit of {} GiB of text", FILE_BYTES >> 30))
}

fn line_too_long() -> Error {
    Error::new(format!("a line is longer than the limit of {} MiB", LINE_BYTES >> 20))
}

/// The contents of a file, unpacked.
pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    // Windows has no such file, and elsewhere it cannot be opened if it is a socket.
    if path == Path::new(STANDARD_INPUT) {
        return read_limited(io::stdin().lock(), 0, unreadable).and_then(unpack);
    }
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    read_limited(file, usize::try_from(size).unwrap_or(usize::MAX), unreadable).and_then(unpack)
}

/// [`read_bytes`] for the contents of a file.
pub(super) fn copy_bytes(bytes: &[u8]) -> Result<Vec<u8>> {
    read_limited(bytes, bytes.len(), unreadable).and_then(unpack)
}

/// Reads in steps, so that an endless source is refused as soon as it passes a limit.
fn read_limited(
    mut source: impl Read,
    expected: usize,
    failed: fn(io::Error) -> Error,
) -> Result<Vec<u8>> {
    if expected > FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected + 1).map_err(|_| out_of_memory())?;
    loop {
        if bytes.len() == bytes.capacity() {
            let more = (bytes.len() / 2).max(1 << 16);
            bytes.try_reserve_exact(more).map_err(|_| out_of_memory())?;
        }
        let room = (bytes.capacity() - bytes.len()).min(LINE_BYTES);
        let count = source.by_ref().take(room as u64).read_to_end(&mut bytes).map_err(failed)?;
        if bytes.len() > FILE_BYTES {
            return Err(too_large());
        }
        let tail = bytes.len().checked_sub(LINE_BYTES + 1).map(|start| &bytes[start..]);
        if tail.is_some_and(|tail| memrchr2(b'\n', b'\r', tail).is_none()) {
            return Err(line_too_long());
        }
        if count < room {
            return Ok(bytes);
        }
    }
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>> {
    /// Few real files shrink more than this.
    const USUAL_RATIO: usize = 8;
    let damaged = |error: io::Error| {
        let state =
            if error.kind() == io::ErrorKind::UnexpectedEof { "cut off" } else { "damaged" };
        Error::new(format!("this gzip file is {state}")).with_hint("download or copy it again")
    };
    let usual = packed.len().saturating_mul(USUAL_RATIO).max(LINE_BYTES);
    // The last four bytes give the size, unless the file has several members, is cut off, or lies.
    let stated = packed.last_chunk().map_or(0, |&size| u32::from_le_bytes(size) as usize);
    if stated < usual.min(FILE_BYTES) {
        let bytes = read_limited(MultiGzDecoder::new(packed).take(usual as u64), stated, damaged)?;
        if bytes.len() < usual {
            return Ok(bytes);
        }
    }
    // Measure a suspect file without keeping it, so that a bomb costs no memory.
    let mut all = MultiGzDecoder::new(packed).take(FILE_BYTES as u64 + 1);
    let size = io::copy(&mut all, &mut io::sink()).map_err(damaged)?;
    read_limited(MultiGzDecoder::new(packed), size as usize, damaged)
}

fn unpack(mut bytes: Vec<u8>) -> Result<Vec<u8>> {
    // Twice, because a browser may compress a download that was compressed already.
    for _ in 0..2 {
        if bytes.starts_with(&GZIP_MARK) {
            bytes = gunzip(&bytes)?;
        }
    }
    Ok(bytes)
}

/// Text in any encoding, with `\n` at the end of its lines.
pub(super) fn decode(bytes: Vec<u8>, name: &str) -> Result<String> {
    if let Some(error) = binary_kind(&bytes) {
        return Err(error);
    }
    let mut bytes = from_wide_encoding(&bytes, name)?.map_or(bytes, String::into_bytes);
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    // One pass over a large file shows that it needs neither.
    if memchr3(b'\r', 0, 0x1a, &bytes).is_some() {
        unify_line_ends(&mut bytes);
        drop_padding(&mut bytes)?;
    }
    check_line_lengths(&bytes)?;
    String::from_utf8(bytes)
        .or_else(|error| from_code_page(error.as_bytes(), error.utf8_error().valid_up_to(), name))
}

/// Keeps all that is UTF-8, and takes the other bytes, which start at `first`, for Windows-1252.
/// Nothing in a file names its code page, so that is a guess.
fn from_code_page(bytes: &[u8], first: usize, name: &str) -> Result<String> {
    require_memory(3 * bytes.len())?;
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    let before = text[..first].trim_end_matches(|c: char| !c.is_whitespace());
    let word = excerpt(text[before.len()..].split_whitespace().next().unwrap_or_default());
    log::warn!(
        "{name}, line {}: bytes that are not UTF-8 are read as Latin-1 (Windows-1252), as in '{word}'; if that is wrong, save the file as UTF-8",
        line_at(bytes, first)
    );
    Ok(text)
}

/// Decodes UTF-16 and UTF-32, known by a byte-order mark or by the zeros between ASCII letters.
fn from_wide_encoding(bytes: &[u8], name: &str) -> Result<Option<String>> {
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let character = |&bytes| char::from_u32(unit(bytes)).unwrap_or(char::REPLACEMENT_CHARACTER);
        require_memory(2 * bytes.len())?;
        Ok(Some(bytes.as_chunks().0.iter().map(character).collect()))
    };
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] => return utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => return utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [9..=126, 0, 9..=126, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 9..=126, 0, 9..=126, ..] => UTF_16BE,
        _ => return Ok(None),
    };
    require_memory(2 * bytes.len())?;
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if is_damaged {
        log::warn!("{name}: some of this UTF-16 is damaged or cut off, and is read as \u{fffd}");
    }
    Ok(Some(text.into_owned()))
}

/// Turns CR LF, a lone CR, and the CR CR LF of a file converted twice into LF, in place.
fn unify_line_ends(bytes: &mut Vec<u8>) {
    let (mut read, mut written) = (0, 0);
    while let Some(length) = memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        read += length;
        read += match bytes[read..] {
            [_, b'\r', b'\n', ..] => 3,
            [_, b'\n', ..] => 2,
            _ => 1,
        };
        bytes[written + length] = b'\n';
        written += length + 1;
    }
    bytes.drain(written..read);
}

/// Drops the end-of-file mark of DOS, and the NUL that MMseqs2 and HH-suite put after an entry. A
/// lone NUL within a line is what a C program prints for a blank chain.
fn drop_padding(bytes: &mut Vec<u8>) -> Result<()> {
    while bytes.pop_if(|last| matches!(last, 0 | 0x1a)).is_some() {}
    if memchr(0, bytes).is_none() {
        return Ok(());
    }
    if bytes.windows(2).any(|pair| matches!(pair, [0, 0] | [1..=8, _])) {
        return Err(Error::new("this seems to be binary data, not text"));
    }
    let mut previous = b'\n';
    bytes.retain_mut(|byte| {
        let between_lines = (previous, *byte) == (b'\n', 0);
        previous = *byte;
        *byte = if *byte == 0 { b' ' } else { *byte };
        !between_lines
    });
    Ok(())
}

fn check_line_lengths(bytes: &[u8]) -> Result<()> {
    let mut start = 0;
    while let Some(window) = bytes.get(start..=start + LINE_BYTES) {
        let end = memchr::memrchr(b'\n', window);
        start += end.ok_or_else(|| line_too_long().at_line(line_at(bytes, start)))? + 1;
    }
    Ok(())
}
