//! BinaryCIF: the categories of a CIF file in MessagePack, each column packed by a list of encodings.
//!
//! It is turned into the text that it stands for, so that one reader serves both.

use std::fmt::Write;

use rmpv::ValueRef;

use super::cif::push_value;
use super::mmcif_read;
use super::models::StructureEntry;
use crate::formats::text::excerpt;
use crate::model::limits::{FILE_BYTES, out_of_memory, require_memory};
use crate::{Error, Result};

/// The format nests about a dozen deep, and the decoder counts some levels twice.
const DEEPEST: usize = 64;
/// The most values in a category. As text, each takes at least two bytes.
const MOST_VALUES: usize = FILE_BYTES / 2;

/// A small map whose first key is one of the file's three.
pub(in crate::formats) fn is_signature(bytes: &[u8]) -> bool {
    let ([0x81..=0x8f, rest @ ..] | [0xde, 0, _, rest @ ..]) = bytes else {
        return false;
    };
    [&b"\xa7version"[..], b"\xa7encoder", b"\xaadataBlocks"].iter().any(|key| rest.starts_with(key))
}

/// Reads the result of [`to_text`], whose lines would mean nothing to the user.
pub(in crate::formats) fn read(text: &str, name: &str) -> Result<StructureEntry> {
    mmcif_read::read(text, name).map_err(|error| Error::new(error.cause()))
}

pub(in crate::formats) fn to_text(mut bytes: &[u8]) -> Result<String> {
    let file = rmpv::decode::read_value_ref_with_max_depth(&mut bytes, DEEPEST)
        .map_err(|_| damaged("it is cut off, or is not MessagePack"))?;
    let mut text = String::new();
    for block in MessageMap(&file).list("dataBlocks")? {
        text += "data_block\n";
        for category in block.list("categories")? {
            push_category(&mut text, category)?;
        }
    }
    Ok(text)
}

fn damaged(how: &str) -> Error {
    Error::new(format!("this BinaryCIF file is damaged: {how}"))
        .with_hint("download or copy it again")
}

/// A MessagePack map.
#[derive(Clone, Copy)]
struct MessageMap<'a>(&'a ValueRef<'a>);

impl<'a> MessageMap<'a> {
    fn find(self, key: &str) -> Option<&'a ValueRef<'a>> {
        let ValueRef::Map(entries) = self.0 else {
            return None;
        };
        let entry = entries.iter().find(|(own, _)| bytes_of(own) == Some(key.as_bytes()));
        entry.map(|(_, value)| value).filter(|value| !matches!(value, ValueRef::Nil))
    }

    fn get<T>(self, key: &str, convert: impl Fn(&'a ValueRef<'a>) -> Option<T>) -> Result<T> {
        self.find(key)
            .and_then(convert)
            .ok_or_else(|| damaged(&format!("'{key}' is missing or wrong")))
    }

    fn list(self, key: &str) -> Result<impl DoubleEndedIterator<Item = Self>> {
        self.get(key, |value| Some(value.as_array()?.iter().map(MessageMap)))
    }

    fn text(self, key: &str) -> Result<&'a str> {
        self.get(key, |value| std::str::from_utf8(bytes_of(value)?).ok())
    }

    /// JavaScript's encoders write a whole number as an integer, whatever its type.
    fn number(self, key: &str) -> Result<f64> {
        self.get(key, |value| match *value {
            ValueRef::Integer(number) => number.as_f64(),
            ValueRef::F32(number) => Some(number.into()),
            ValueRef::F64(number) => Some(number),
            _ => None,
        })
    }

    /// The numbers under the key `data`, unpacked by the list under the key `encoding`.
    fn numbers(self, data: &str, encoding: &str, most: usize) -> Result<NumberArray> {
        unpack(self.get(data, bytes_of)?, self.list(encoding)?, most)
    }
}

fn bytes_of<'a>(value: &'a ValueRef<'a>) -> Option<&'a [u8]> {
    match value {
        ValueRef::String(text) => Some(text.as_bytes()),
        ValueRef::Binary(bytes) => Some(bytes),
        _ => None,
    }
}

enum NumberArray {
    Whole(Vec<i64>),
    Real(Vec<f64>),
    /// Kept apart, so that they print with their own few digits.
    Single(Vec<f32>),
}

impl NumberArray {
    fn whole(self) -> Result<Vec<i64>> {
        match self {
            Self::Whole(numbers) => Ok(numbers),
            Self::Real(_) | Self::Single(_) => Err(damaged("fractions stand for whole numbers")),
        }
    }
}

/// Undoes the encodings, last first. `most` bounds what a run may expand to.
fn unpack<'a>(
    bytes: &[u8],
    encodings: impl DoubleEndedIterator<Item = MessageMap<'a>>,
    most: usize,
) -> Result<NumberArray> {
    let mut steps = encodings.rev();
    let last = steps.next().ok_or_else(|| damaged("a column has no encoding"))?;
    let mut numbers = byte_array(bytes, last.number("type")? as u8)?;
    for step in steps {
        let mut whole = numbers.whole()?;
        let scaled = |scale: &dyn Fn(f64) -> f64| {
            NumberArray::Real(whole.iter().map(|&number| scale(number as f64)).collect())
        };
        numbers = match step.text("kind")? {
            "FixedPoint" => {
                let factor = step.number("factor")?;
                scaled(&|number| number / factor)
            }
            "IntervalQuantization" => {
                let low = step.number("min")?;
                let size = (step.number("max")? - low) / (step.number("numSteps")? - 1.0);
                scaled(&|number| low + size * number)
            }
            "Delta" => {
                let mut sum = step.number("origin")? as i64;
                for number in &mut whole {
                    sum = sum.wrapping_add(*number);
                    *number = sum;
                }
                NumberArray::Whole(whole)
            }
            "RunLength" => NumberArray::Whole(expand_runs(&whole, most)?),
            "IntegerPacking" => NumberArray::Whole(join_parts(&whole, step)?),
            kind => return Err(damaged(&format!("'{}' is no known encoding", excerpt(kind)))),
        };
    }
    Ok(numbers)
}

fn byte_array(bytes: &[u8], code: u8) -> Result<NumberArray> {
    fn each<const N: usize, T>(bytes: &[u8], value: impl Fn([u8; N]) -> T) -> Vec<T> {
        bytes.as_chunks().0.iter().map(|&chunk| value(chunk)).collect()
    }
    require_memory(8 * bytes.len())?;
    Ok(match code {
        1 => NumberArray::Whole(each(bytes, |chunk| i8::from_le_bytes(chunk).into())),
        2 => NumberArray::Whole(each(bytes, |chunk| i16::from_le_bytes(chunk).into())),
        3 => NumberArray::Whole(each(bytes, |chunk| i32::from_le_bytes(chunk).into())),
        4 => NumberArray::Whole(each(bytes, |chunk| u8::from_le_bytes(chunk).into())),
        5 => NumberArray::Whole(each(bytes, |chunk| u16::from_le_bytes(chunk).into())),
        6 => NumberArray::Whole(each(bytes, |chunk| u32::from_le_bytes(chunk).into())),
        32 => NumberArray::Single(each(bytes, f32::from_le_bytes)),
        33 => NumberArray::Real(each(bytes, f64::from_le_bytes)),
        _ => return Err(damaged(&format!("{code} is no known type of number"))),
    })
}

/// Pairs of a value and a count.
fn expand_runs(pairs: &[i64], most: usize) -> Result<Vec<i64>> {
    let mut numbers = Vec::new();
    for &[value, count] in pairs.as_chunks().0 {
        // Runs of runs hold a value and a count for each row.
        let count = usize::try_from(count).ok().filter(|count| *count <= 2 * most - numbers.len());
        let count = count.ok_or_else(|| damaged("a run is longer than its column"))?;
        numbers.try_reserve(count).map_err(|_| out_of_memory())?;
        numbers.extend(std::iter::repeat_n(value, count));
    }
    Ok(numbers)
}

/// A number too large for its one or two bytes is a sum, of which all but the last term are extreme.
fn join_parts(parts: &[i64], step: MessageMap<'_>) -> Result<Vec<i64>> {
    let range: i64 = if step.number("byteCount")? == 1.0 { 1 << 8 } else { 1 << 16 };
    let unsigned = matches!(step.find("isUnsigned"), Some(ValueRef::Boolean(true)));
    let extremes = if unsigned { [range - 1; 2] } else { [range / 2 - 1, -range / 2] };
    let sums = parts.split_inclusive(|part| !extremes.contains(part));
    Ok(sums.map(|terms| terms.iter().fold(0_i64, |sum, &term| sum.wrapping_add(term))).collect())
}

struct DecodedColumn {
    values: NumberArray,
    /// If the column holds text, what its values are indices into, quoted and with a space after.
    words: Option<Vec<String>>,
    /// Not 0 where the value is absent. Empty if none is.
    mask: Vec<i64>,
}

impl DecodedColumn {
    fn decode(column: MessageMap<'_>, rows: usize) -> Result<Self> {
        let mask = match column.find("mask") {
            Some(mask) => MessageMap(mask).numbers("data", "encoding", rows)?.whole()?,
            None => Vec::new(),
        };
        let data = column.get("data", |data| Some(MessageMap(data)))?;
        let mut encodings = data.list("encoding")?;
        let strings = encodings.next().filter(|first| first.text("kind") == Ok("StringArray"));
        let Some(strings) = strings else {
            return Ok(Self { values: data.numbers("data", "encoding", rows)?, words: None, mask });
        };
        let values = unpack(data.get("data", bytes_of)?, strings.list("dataEncoding")?, rows)?;
        let all: Vec<char> = strings.text("stringData")?.chars().collect();
        let offsets =
            strings.numbers("offsets", "offsetEncoding", all.len() + rows + 2)?.whole()?;
        if !offsets.is_sorted() {
            return Err(damaged("the strings of a column are out of order"));
        }
        require_memory(64 * offsets.len())?;
        let word = |ends: &[i64]| {
            let [start, end] = [ends[0], ends[1]].map(|end| (end as usize).min(all.len()));
            let value: String = all.get(start..end).unwrap_or_default().iter().collect();
            let value = value.replace("\n;", "\n ;");
            let mut word = String::new();
            push_value(&mut word, if value == "." || value == "?" { "" } else { &value }, "?");
            word
        };
        Ok(Self { values, words: Some(offsets.windows(2).map(word).collect()), mask })
    }

    /// `None` if the column is too short.
    fn push(&self, out: &mut String, row: usize) -> Option<()> {
        let written = match (&self.values, &self.words) {
            _ if self.mask.get(row).is_some_and(|&mark| mark != 0) => out.write_str("? "),
            (NumberArray::Whole(indices), Some(words)) => {
                out.write_str(words.get(*indices.get(row)? as usize).map_or("? ", String::as_str))
            }
            (NumberArray::Whole(numbers), None) => write!(out, "{} ", numbers.get(row)?),
            (NumberArray::Real(numbers), _) => write!(out, "{} ", numbers.get(row)?),
            (NumberArray::Single(numbers), _) => write!(out, "{} ", numbers.get(row)?),
        };
        written.ok()
    }
}

fn push_category(out: &mut String, category: MessageMap<'_>) -> Result<()> {
    let too_large = || Error::new(format!("holds more than {} GiB as text", FILE_BYTES >> 30));
    let name = category.text("name")?.trim_start_matches('_');
    let (rows, width) = (category.number("rowCount")? as usize, category.list("columns")?.count());
    if rows == 0 || width == 0 {
        return Ok(());
    }
    if rows.saturating_mul(width) > MOST_VALUES {
        return Err(too_large());
    }
    require_memory(24 * rows * width)?;
    *out += "loop_\n";
    let mut columns = Vec::new();
    for column in category.list("columns")? {
        let tag = format!("_{name}.{}", column.text("name")?);
        *out += &tag.replace(|c: char| c <= ' ', "_");
        out.push('\n');
        columns.push(DecodedColumn::decode(column, rows)?);
    }
    for row in 0..rows {
        for column in &columns {
            column.push(out, row).ok_or_else(|| {
                damaged(&format!("a column of _{} has fewer than its {rows} rows", excerpt(name)))
            })?;
            if out.len() > FILE_BYTES {
                return Err(too_large());
            }
        }
        out.push('\n');
    }
    Ok(())
}
