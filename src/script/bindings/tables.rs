//! Tab-separated tables.
//!
//! A cell that holds a tab, a quote or a line break is quoted. Text that a spreadsheet would run
//! as a formula gets a leading `'`, which `read_tsv` takes off again.

use rhai::{Array, Dynamic, Map};

use crate::formats::tables::{Cell, EMPTY_ROW, HeaderLine, TableOptions, cell_text, read_table};
use crate::script::api::Api;
use crate::script::call::{Call, describe};
use crate::script::suggestions::did_you_mean;
use crate::{Error, Result};

fn line<'a>(call: &Call, values: impl IntoIterator<Item = &'a Dynamic>) -> String {
    let cell = |value: &Dynamic| match call.printed(value) {
        // Without a sign, 1e16 would be read back as a PDB code.
        text if value.is_float() && !text.contains("e-") => text.replace('e', "e+"),
        text => cell_text(text),
    };
    values.into_iter().map(cell).collect::<Vec<_>>().join("\t")
}

/// Warns of each column that none of the rows with named fields has.
fn warn_of_unknown_columns(call: &Call, rows: &[Dynamic], names: &[String]) {
    let named = || rows.iter().filter(|row| !row.is_array());
    let Some(first) = named().next() else { return };
    for name in names {
        if named().all(|row| matches!(call.session.property(row, name), Ok(None))) {
            let fields = call.session.fields_of(first).unwrap_or_default();
            let hint = did_you_mean(name, fields.keys().map(|key| key.as_str()));
            let hint = hint.map(|hint| format!("; {hint}")).unwrap_or_default();
            log::warn!("no row has a field '{name}', so that column is empty{hint}");
        }
    }
}

fn write_tsv(call: &Call) -> Result<()> {
    let rows = call.array(1)?;
    let fields = |row: &Dynamic| call.session.fields_of(row);
    let mut columns = call.optional(2, Call::array)?.unwrap_or_default();
    if columns.is_empty() {
        let keys: std::collections::BTreeSet<_> =
            rows.iter().filter_map(fields).flat_map(Map::into_keys).collect();
        columns = keys.into_iter().map(|key| key.as_str().into()).collect();
    }
    let mut text = if columns.is_empty() { String::new() } else { line(call, &columns) + "\n" };
    let names: Vec<String> = columns.iter().map(Dynamic::to_string).collect();
    for row in &rows {
        // Only the wanted properties are read, since others may be costly.
        let field =
            |name: &String| call.session.property(row, name).ok().flatten().unwrap_or_default();

        let cells: Array = match row.as_array_ref() {
            Ok(cells) => cells.clone(),
            _ if row.is_map() || call.session.kind_of(row).is_some() => {
                names.iter().map(field).collect()
            }
            _ => {
                return Err(Error::new(format!(
                    "a table's row must be a map or an array, not {}",
                    describe(row)
                )));
            }
        };
        let line = line(call, &cells);
        if !cells.is_empty() && line.bytes().all(|byte| byte == b'\t') {
            text += EMPTY_ROW;
        }
        text.extend([&line, "\n"]);
    }
    warn_of_unknown_columns(call, &rows, &names);
    let file = call.word(0).unwrap_or_default();
    if file.to_lowercase().trim_end_matches(".gz").ends_with(".csv") {
        log::warn!("{file}: the extension suggests commas, but the cells are parted by tabs");
    }
    call.write_text(0, &text)
}

fn table_options(call: &Call) -> Result<TableOptions> {
    let options = call.options(1, &["separator", "decimal", "header"])?;
    let wrong = |key, wanted| Error::new(format!("the option {key} of read_tsv must be {wanted}"));
    let separator = |text: String| match *text.as_bytes() {
        [mark] if !b"\"\n\r".contains(&mark) => Ok(mark),
        _ => Err(wrong("separator", "one character, such as \",\"")),
    };
    let decimal = |text: String| match text.as_str() {
        "." => Ok('.'),
        "," => Ok(','),
        _ => Err(wrong("decimal", "\".\" or \",\"")),
    };
    let header = |call: &Call, index| match call.switch(index) {
        Ok(false) => Ok(HeaderLine::Absent),
        _ => (call.count(index).map(HeaderLine::At))
            .map_err(|_| call.refuse(index, "a line's number from 1 up, or false")),
    };
    Ok(TableOptions {
        separator: options.get("separator", Call::text)?.map(separator).transpose()?,
        decimal: options.get("decimal", Call::text)?.map(decimal).transpose()?,
        header: options.get("header", header)?.unwrap_or_default(),
    })
}

fn read_tsv(call: &Call) -> Result<Array> {
    let options = table_options(call)?;
    let columns = read_table(&call.input_path(0)?, &options)?;
    let count = columns.first().map_or(0, |(_, cells)| cells.len());
    let (names, mut columns): (Vec<String>, Vec<_>) =
        columns.into_iter().map(|(name, cells)| (name, cells.into_iter())).unzip();
    let next_row = |_| {
        let values = columns.iter_mut().filter_map(Iterator::next).map(value_of);
        if options.header == HeaderLine::Absent {
            return Dynamic::from_array(values.collect());
        }
        Dynamic::from_map(names.iter().map(|name| name.as_str().into()).zip(values).collect())
    };
    Ok((0..count).map(next_row).collect())
}

fn value_of(cell: Cell) -> Dynamic {
    match cell {
        Cell::Missing => Dynamic::UNIT,
        Cell::Flag(flag) => flag.into(),
        Cell::Whole(number) => number.into(),
        Cell::Real(number) => number.into(),
        Cell::Text(text) => text.into(),
    }
}

pub(super) fn register(api: &mut Api) {
    let example = "write_tsv(\"scores.tsv\", [#{ name: \"a\", z: 4.5 }], [\"name\", \"z\"]);\nprint(read_tsv(\"scores.tsv\")[0].z);";
    api.topic(
        "Writes maps, results or arrays as a tab-separated table. `columns` chooses and orders the \
         fields; without it they go in alphabetical order.",
        example,
    )
    .function("write_tsv(file: String, rows: Array, columns?: Array)", |call| Ok(write_tsv(call)?));
    api.topic(
        "Reads a table with a header as an array of maps. A column of numbers becomes numbers, \
         with `()` for an empty cell or NA. The options `separator`, `decimal` and `header` (its \
         line) are worked out unless given. With `header: false` each row is an array.",
        example,
    )
    .function("read_tsv(file: String, options?: Map) -> Array", |call| Ok(read_tsv(call)?));
    api.topic(
        "One row of a table, for streaming. Text that holds a tab or looks like a formula is made safe.",
        r#"print(tsv_line(["1abc.pdb", 0.75]));"#,
    )
    .function("tsv_line(cells: Array) -> String", |call| Ok(line(call, &call.array(0)?)));
}
