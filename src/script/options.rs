//! A function's map of options, in which a misspelt key is an error.

use rhai::Map;

use super::call::Call;
use super::suggestions::did_you_mean;
use crate::{Error, Result};

pub(super) struct Options<'c, 'a, 'b> {
    call: &'c Call<'a, 'b>,
    given: Map,
}

pub(super) fn refuse_unknown_keys(function: &str, given: &Map, known: &[&str]) -> Result<()> {
    let Some(key) = given.keys().find(|key| !known.contains(&key.as_str())) else {
        return Ok(());
    };
    let hint = did_you_mean(key, known.iter().copied())
        .unwrap_or_else(|| format!("it takes {}", known.join(", ")));
    Err(Error::new(format!("{function} does not know the option '{key}'")).with_hint(hint))
}

impl<'a, 'b> Call<'a, 'b> {
    /// The map at `index`, which may be left out, and may hold only the `known` keys.
    pub(super) fn options(&self, index: usize, known: &[&str]) -> Result<Options<'_, 'a, 'b>> {
        let given =
            if self.has(index) { self.cast(index, "a map, written #{ }")? } else { Map::new() };
        refuse_unknown_keys(self.signature.name, &given, known)?;
        Ok(Options { call: self, given })
    }
}

impl<'a, 'b> Options<'_, 'a, 'b> {
    /// Converts an option as an argument would be, as in `options.get("cutoff", Call::real)`.
    pub(super) fn get<T>(
        &self,
        key: &'static str,
        convert: impl FnOnce(&Call<'a, 'b>, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        let converted =
            |value: &rhai::Dynamic| convert(&self.call.for_option(key, value.flatten_clone()), 0);
        self.given.get(key).map(converted).transpose()
    }
}
