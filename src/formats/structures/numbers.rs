//! Numbers in structure files: quick decimals, and hybrid-36 for those that outgrow a PDB column.

use crate::model::limits::FARTHEST;

const POWERS_OF_TEN: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// A finite number. Up to 15 digits, one division gives exactly what [`str::parse`] would.
pub(super) fn decimal(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    if unsigned.len() >= POWERS_OF_TEN.len() {
        return unusual_decimal(text);
    }
    let (mut digits, mut places) = (0_i64, None);
    for (index, &byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if places.is_none() => places = Some(unsigned.len() - index - 1),
            _ => return unusual_decimal(text),
        }
    }
    let size = digits as f64 / POWERS_OF_TEN[places.unwrap_or(0)];
    let has_digits = unsigned.len() > usize::from(places.is_some());
    has_digits.then_some(if unsigned.len() < text.len() { -size } else { size })
}

/// Takes exponents, and the uncertainty in brackets that CIF allows: `1.234(5)`.
#[cold]
fn unusual_decimal(text: &str) -> Option<f64> {
    let bracketed = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let number = bracketed.map_or(text, |(number, _)| number);
    number.parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn coordinate(text: &str) -> Option<f64> {
    decimal(text).filter(|value| value.abs() < FARTHEST)
}

/// An occupancy or a B factor. Programs put anything in those columns, so a fault is not an error.
pub(super) fn decimal_or(text: &str, usual: f32) -> f32 {
    coordinate(text).map_or(usual, |value| value as f32)
}

/// A PDB column in its usual shape: right-justified, with `PLACES` decimals and up to 7 digits.
/// This is most of the
/// work of reading a file, so all its bytes are handled at once, as one word.
#[inline(always)]
pub(super) fn usual_column<const WIDTH: usize, const PLACES: usize>(
    line: &str,
    start: usize,
) -> Option<f64> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let mut bytes = [b' '; 8];
    bytes[8 - WIDTH..].copy_from_slice(line.as_bytes().get(start..start + WIDTH)?);
    let mut word = u64::from_le_bytes(bytes);
    if PLACES > 0 {
        let point = 7 - PLACES;
        if bytes[point] != b'.' {
            return None;
        }
        // Close up the point, which lets a space in on the left.
        let (whole, fraction) = (word & ((1 << (8 * point)) - 1), word & (!0 << (8 * point) << 8));
        word = fraction | whole << 8 | u64::from(b' ');
    }
    // Digits have bit 4 set, and a space and a minus do not.
    let lead = (word & (0x10 * EACH)).trailing_zeros() & !7;
    let tail = u64::MAX.checked_shl(lead)?;
    let sign = (word ^ (0x20 * EACH)) & !tail;
    let negative = sign == u64::from(b'-' ^ b' ') << lead >> 8;
    let digits = (word ^ (0x30 * EACH)) & tail;
    let above_nine = (digits.wrapping_add(0x76 * EACH) | digits) & (0x80 * EACH);
    if above_nine != 0 || lead as usize > 8 * (8 - PLACES) || (sign != 0) != negative {
        return None;
    }
    // Join neighbours into numbers of two digits, then four, then eight.
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let all = (fours.wrapping_mul(10_000) + (fours >> 32)) as u32;
    Some(f64::from(all) / POWERS_OF_TEN[PLACES] * [1.0, -1.0][usize::from(negative)])
}

/// Appends a number with `places` decimals, right-justified. Returns whether it fitted `width`.
pub(super) fn push_fixed(out: &mut String, value: f64, places: usize, width: usize) -> bool {
    let scaled = (value * POWERS_OF_TEN[places]).round() as i64;
    let mut text = [b' '; 24];
    let (mut rest, mut length) = (scaled.unsigned_abs(), 0);
    let mut put = |byte| {
        text[length] = byte;
        length += 1;
    };
    for place in 0.. {
        if place == places && places > 0 {
            put(b'.');
        }
        put(b'0' + (rest % 10) as u8);
        rest /= 10;
        if rest == 0 && place >= places {
            break;
        }
    }
    if scaled < 0 {
        put(b'-');
    }
    out.extend(text[..length.max(width)].iter().rev().map(|&byte| char::from(byte)));
    length <= width
}

/// Where the decimal numbers of a column end, and how many numbers each case of letters adds.
fn hybrid_ranges(width: u32) -> (i32, i32) {
    (10_i32.pow(width), 26 * 36_i32.pow(width - 1))
}

/// Reads a column of 4 or 5 characters: 9999 is followed by A000, and ZZZZ by a000.
pub(super) fn from_hybrid36(text: &str, width: u32) -> Option<i32> {
    let first = text.bytes().next()?;
    if !first.is_ascii_alphabetic() {
        return text.parse().ok();
    }
    let (decimal_end, span) = hybrid_ranges(width);
    let value = i32::from_str_radix(text, 36).ok().filter(|_| text.len() == width as usize)?;
    let start = decimal_end + if first.is_ascii_lowercase() { span } else { 0 };
    Some(start + value - 10 * 36_i32.pow(width - 1))
}

/// An atom's number in a PDB file; 0 if it cannot be read.
pub(super) fn serial(text: &str) -> u32 {
    from_hybrid36(text, 5).and_then(|serial| serial.try_into().ok()).unwrap_or(0)
}

/// Appends a column of 4 or 5 characters. Returns whether the number fitted.
pub(super) fn push_hybrid36(out: &mut String, number: i32, width: u32) -> bool {
    let (decimal_end, span) = hybrid_ranges(width);
    if number < decimal_end {
        return push_fixed(out, number.into(), 0, width as usize);
    }
    let beyond = number - decimal_end;
    let value = beyond % span + 10 * 36_i32.pow(width - 1);
    let digit = |place| char::from_digit((value / 36_i32.pow(place) % 36) as u32, 36);
    let digits = (0..width).rev().filter_map(digit);
    out.extend(digits.map(|digit| if beyond < span { digit.to_ascii_uppercase() } else { digit }));
    beyond < 2 * span
}
