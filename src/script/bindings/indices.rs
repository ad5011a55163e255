//! Indices and ranges of them, checked against what they choose from.

use std::ops::{Range, RangeInclusive};

use crate::script::call::Call;
use crate::{Error, Result};

/// An index among `count` things. A negative one counts from the end, as in Rhai's arrays.
pub(super) fn index(position: i64, count: usize, thing: &str) -> Result<usize> {
    let from_start = if position < 0 { position.saturating_add(count as i64) } else { position };
    usize::try_from(from_start).ok().filter(|&index| index < count).ok_or_else(|| {
        let hint = if count == 0 {
            "it is empty".to_owned()
        } else {
            format!("indices run from 0 to {}", count - 1)
        };
        Error::new(format!("there is no {thing} {position} among {count}")).with_hint(hint)
    })
}

/// The indices that a range or an array chooses.
pub(super) fn chosen(
    call: &Call,
    argument: usize,
    count: usize,
    thing: &str,
) -> Result<Vec<usize>> {
    let check = |position: i64| index(position, count, thing);
    if let Ok(range) = call.cast::<Range<i64>>(argument, "") {
        return range.map(check).collect();
    }
    if let Ok(range) = call.cast::<RangeInclusive<i64>>(argument, "") {
        return range.map(check).collect();
    }
    let refusal = || call.refuse(argument, "a range or an array of indices");
    let positions = call.array(argument).map_err(|_| refusal())?;
    positions.iter().map(|position| check(position.as_int().map_err(|_| refusal())?)).collect()
}
