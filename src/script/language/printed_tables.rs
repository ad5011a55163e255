//! Prints an array of maps, or of values such as pairs, as a table.

use std::any::TypeId;
use std::collections::BTreeSet;
use std::rc::Rc;

use rhai::{Array, Dynamic, Map, NativeCallContext};

use crate::report::Figure;
use crate::script::api::Api;
use crate::script::failure::{Outcome, printable};
use crate::script::session::Session;

const DECIMALS: usize = 4;
/// The types of property that fit in a cell.
const PLAIN_KINDS: [&str; 5] = ["String", "int", "float", "bool", "Array"];

/// The names of the columns and the fields of each row, if the items make a table.
fn rows(items: &Array, session: &Session) -> Option<(Vec<String>, Vec<Map>)> {
    let id = items.first()?.type_id();
    items.iter().all(|item| item.type_id() == id).then_some(())?;
    if let Some(kind) = session.kind_of(&items[0]).filter(|kind| kind.is_row) {
        let plain = kind.properties.iter().filter(|property| PLAIN_KINDS.contains(&property.kind));
        let names: Vec<String> = plain.map(|property| property.name.to_owned()).collect();
        let row = |item: &Dynamic| {
            let cell = |name: &String| Some((name.into(), session.property(item, name).ok()??));
            names.iter().filter_map(cell).collect()
        };
        let rows = items.iter().map(row).collect();
        return Some((names, rows));
    }
    let maps: Vec<Map> =
        items.iter().map(|item| Some(item.as_map_ref().ok()?.clone())).collect::<Option<_>>()?;
    let keys: BTreeSet<&str> = maps.iter().flat_map(Map::keys).map(|key| key.as_str()).collect();
    let mut names: Vec<String> = keys.into_iter().map(String::from).collect();
    // A map has no order of its own, and the texts are what name a row.
    names.sort_by_key(|name| !maps[0].get(name.as_str()).is_some_and(Dynamic::is_string));
    (!names.is_empty()).then_some((names, maps))
}

/// The heading and the cells, all of one width. Numbers go to the right, with their points in line.
fn column(name: &str, rows: &[Map], context: &NativeCallContext) -> Outcome<Vec<String>> {
    let missing = Dynamic::UNIT;
    let values = || rows.iter().map(|row| row.get(name).unwrap_or(&missing));
    let needed = |real: f64| {
        format!("{real:.DECIMALS$}")
            .rsplit_once('.')
            .map_or(0, |it| it.1.trim_end_matches('0').len())
    };
    let decimals = values().filter_map(|it| it.as_float().ok()).map(needed).fold(1, usize::max);
    let cell = |value: &Dynamic| match value.as_float() {
        Ok(real) if real == 0.0 || (1e-3..1e9).contains(&real.abs()) => {
            Ok(format!("{real:.decimals$}"))
        }
        Ok(real) => Ok(Figure(real).to_string()),
        Err(_) => context.call_native_fn::<String>("to_string", (value.clone(),)),
    };
    let texts = [Ok(name.to_owned())].into_iter().chain(values().map(cell));
    let texts: Vec<String> =
        texts.map(|text| Ok(printable(&text?).replace('\n', "; "))).collect::<Outcome<_>>()?;
    let width = texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
    let is_numeric = values().all(|value| value.is_int() || value.is_float() || value.is_unit());
    let padded = |text: String| {
        let padding = " ".repeat(width - text.chars().count());
        if is_numeric { [padding, text] } else { [text, padding] }.concat()
    };
    Ok(texts.into_iter().map(padded).collect())
}

pub(super) fn register(api: &mut Api) {
    let session = Rc::clone(api.session);
    api.engine.register_raw_fn("print", [TypeId::of::<Array>()], move |context, arguments| {
        let table = arguments[0].as_array_ref().ok().and_then(|items| rows(&items, &session));
        let Some((names, rows)) = table else {
            return context.call_native_fn_raw("to_string", true, arguments);
        };
        let columns: Vec<_> =
            names.iter().map(|name| column(name, &rows, &context)).collect::<Outcome<_>>()?;
        let line = |row: usize| {
            let cells: Vec<&str> = columns.iter().map(|cells| cells[row].as_str()).collect();
            cells.join("  ").trim_end().to_owned()
        };
        Ok((0..=rows.len()).map(line).collect::<Vec<_>>().join("\n").into())
    });
}
