//! The columns of a table whose rows are maps, arrays or results.

use rhai::{Array, Dynamic};

use crate::script::call::{Call, describe, number_of};
use crate::script::failure::Outcome;
use crate::script::suggestions::did_you_mean;
use crate::workspace::Setting;
use crate::{Error, Result};

/// Differences and sums of larger numbers would overflow.
const LARGEST: f64 = 1e100;

/// At least one row.
pub(super) struct Rows<'c, 'a, 'b> {
    call: &'c Call<'a, 'b>,
    rows: Array,
}

impl<'c, 'a, 'b> Rows<'c, 'a, 'b> {
    pub(super) fn of(call: &'c Call<'a, 'b>, argument: usize) -> Result<Self> {
        let rows = call.array(argument)?;
        if rows.is_empty() {
            return Err(Error::new(format!("{}: there are no rows", call.signature.name)));
        }
        Ok(Self { call, rows })
    }

    /// `()` where a row lacks the field, which some row must have. An array's fields are 0, 1 and so on.
    pub(super) fn cells(&self, field: &str, hint: Option<&str>) -> Outcome<Vec<Dynamic>> {
        let cell = |row: &Dynamic| match row.as_array_ref() {
            Ok(cells) => Ok(field.parse().ok().and_then(|it: usize| cells.get(it).cloned())),
            Err(_) => self.call.session.property(row, field),
        };
        let cells: Vec<Option<Dynamic>> = self.rows.iter().map(cell).collect::<Outcome<_>>()?;
        if cells.iter().all(Option::is_none) {
            let cause = format!("{}: the rows have no field '{field}'", self.call.signature.name);
            return Err(Error::new(cause)
                .with_hint(hint.map_or_else(|| self.fields(field), String::from))
                .into());
        }
        Ok(cells.into_iter().map(Option::unwrap_or_default).collect())
    }

    /// What the first row has in place of a field.
    fn fields(&self, missing: &str) -> String {
        let first = &self.rows[0];
        let Some(map) = self.call.session.fields_of(first) else {
            return format!(
                "a row is a map such as #{{ x: 1, y: 2 }}, and the first is {}",
                describe(first)
            );
        };
        let names: Vec<&str> = map.keys().map(|key| key.as_str()).collect();
        did_you_mean(missing, names.iter().copied())
            .unwrap_or_else(|| format!("they have {}", names.join(", ")))
    }

    pub(super) fn texts(&self, field: &str, hint: Option<&str>) -> Outcome<Vec<String>> {
        Ok(self.cells(field, hint)?.iter().map(|cell| self.call.printed(cell)).collect())
    }

    /// `None` for `()`, and for a number that is not finite. A switch counts as 0 or 1.
    pub(super) fn numbers(&self, field: &str) -> Outcome<Vec<Option<f64>>> {
        let function = self.call.signature.name;
        let number = |(index, cell): (usize, &Dynamic)| {
            if cell.is_unit() || cell.as_float().is_ok_and(|it| !it.is_finite()) {
                return Ok(None);
            }
            let number =
                number_of(cell).and_then(Setting::real).or(cell.as_bool().ok().map(f64::from));
            number.filter(|it| it.abs() <= LARGEST).map(Some).ok_or_else(|| {
                let given = describe(cell);
                Error::new(format!("{function}: '{field}' of row {index} must be a number within 1e100, not {given}"))
            })
        };
        let numbers: Vec<_> =
            self.cells(field, None)?.iter().enumerate().map(number).collect::<Result<_>>()?;
        if numbers.iter().all(Option::is_none) {
            return Err(Error::new(format!("{function}: no row has a number for '{field}'")).into());
        }
        Ok(numbers)
    }
}
