//! What surrounds a session's values, and tells a damaged or newer file before any is read.

use std::io::{Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;

use super::codec::{Reader, Stored, Writer, damaged, require};
use crate::formats::checksum;
use crate::formats::input::read_bytes;
use crate::formats::output::write_file;
use crate::model::limits::FILE_BYTES;
use crate::{Error, Result};

const MARK: &str = "SEQUOIA session, version ";
const VERSION: u64 = 1;

/// The bytes of a value, before they are deflated.
fn encode(value: &impl Stored) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.put(value);
    writer.finish()
}

fn decode<T: Stored>(bytes: &[u8]) -> Result<T> {
    let mut reader = Reader::new(bytes);
    let value = reader.take()?;
    require(reader.is_at_end(), "it goes on after its end")?;
    Ok(value)
}

fn wrap(body: &[u8]) -> Result<Vec<u8>> {
    if body.len() > FILE_BYTES {
        let limit = FILE_BYTES >> 30;
        return Err(Error::new(format!("the session is larger than the limit of {limit} GiB")));
    }
    let heading = format!("{MARK}{VERSION}\n").into_bytes();
    let mut encoder = DeflateEncoder::new(heading, Compression::fast());
    let bytes = encoder.write_all(body).and_then(|()| encoder.finish());
    let mut bytes = bytes.map_err(|error| Error::new(error.to_string()))?;
    bytes.extend(checksum(&bytes).to_le_bytes());
    Ok(bytes)
}

fn unwrap(bytes: &[u8]) -> Result<Vec<u8>> {
    let Some(rest) = bytes.strip_prefix(MARK.as_bytes()) else {
        return Err(Error::new("this is not a session that SAVE wrote")
            .with_hint("READ reads sequences and structures, and RUN runs a script"));
    };
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let version = String::from_utf8_lossy(&rest[..digits]).parse::<u64>().unwrap_or(0);
    if version > VERSION {
        let cause = format!("this session has version {version}, and is newer than this program");
        return Err(Error::new(cause).with_hint("a later SEQUOIA can load it"));
    }
    let (checked, stated) = bytes.split_last_chunk().ok_or_else(|| damaged("it is cut off"))?;
    require(checksum(checked).to_le_bytes() == *stated, "it is cut off, or has been changed")?;
    let packed = checked.get(MARK.len() + digits + 1..).filter(|_| version == VERSION);
    let packed = packed.ok_or_else(|| damaged("it has no version"))?;
    let mut body = Vec::new();
    let inflated = DeflateDecoder::new(packed).take(FILE_BYTES as u64).read_to_end(&mut body);
    inflated.map_err(|error| damaged(&error.to_string()))?;
    Ok(body)
}

pub(crate) fn write(path: &Path, session: &impl Stored) -> Result<()> {
    write_file(path, &wrap(&encode(session)).map_err(|error| error.in_file(path.display()))?)
}

pub(crate) fn read<T: Stored>(path: &Path) -> Result<T> {
    let session = read_bytes(path).and_then(|bytes| decode(&unwrap(&bytes)?));
    session.map_err(|error| error.in_file(path.display()))
}
