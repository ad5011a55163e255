//! Tab-separated tables.
//!
//! A cell that holds a tab, a quote or a line break is quoted. Text that a spreadsheet would run
//! as a formula gets a leading `'`, which `read_tsv` takes off again.

use rhai::{Array, Dynamic, Map};

use crate::script::api::{Api, array};
use crate::script::call::{Call, describe};
use crate::{Error, Result, formats};

const FORMULA_STARTS: [char; 5] = ['=', '+', '-', '@', '\''];

/// A cell that is plainly a number. `007` and the PDB code `1e10` are text.
fn number(cell: &str) -> Option<Dynamic> {
    if let Ok(whole) = cell.parse::<i64>() {
        return (whole.to_string() == cell).then(|| whole.into());
    }
    let is_marked = cell.contains('.') || cell.contains("e-") || cell.contains("e+");
    cell.parse::<f64>().ok().filter(|_| is_marked).map(Dynamic::from)
}

fn line<'a>(call: &Call, values: impl IntoIterator<Item = &'a Dynamic>) -> String {
    let cell = |value: &Dynamic| {
        let mut text = call.printed(value);
        if text.starts_with(FORMULA_STARTS) && number(&text).is_none() {
            text.insert(0, '\'');
        }
        if text.contains(['\t', '"', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    values.into_iter().map(cell).collect::<Vec<_>>().join("\t")
}

fn write_tsv(call: &Call) -> Result<()> {
    let rows = call.array(1)?;
    let fields = |row: &Dynamic| {
        row.as_map_ref().map(|map| map.clone()).ok().or_else(|| call.session.properties_of(row))
    };
    let mut columns = call.optional(2, Call::array)?.unwrap_or_default();
    if columns.is_empty() {
        let keys: std::collections::BTreeSet<_> =
            rows.iter().filter_map(fields).flat_map(Map::into_keys).collect();
        columns = keys.into_iter().map(|key| key.as_str().into()).collect();
    }
    let mut text = if columns.is_empty() { String::new() } else { line(call, &columns) + "\n" };
    for row in &rows {
        let cells: Array = match (row.as_array_ref(), fields(row)) {
            (Ok(cells), _) => cells.clone(),
            (_, Some(map)) => columns
                .iter()
                .map(|name| map.get(name.to_string().as_str()).cloned().unwrap_or_default())
                .collect(),
            _ => {
                return Err(Error::new(format!(
                    "a table's row must be a map or an array, not {}",
                    describe(row)
                )));
            }
        };
        text += &(line(call, &cells) + "\n");
    }
    call.write_text(0, &text)
}

fn read_tsv(text: &str) -> Result<Array> {
    let mut reader =
        csv::ReaderBuilder::new().delimiter(b'\t').flexible(true).from_reader(text.as_bytes());
    let unreadable = |error: csv::Error| Error::new(error.to_string());
    let header = reader.headers().map_err(unreadable)?.clone();
    let mut seen = std::collections::HashSet::new();
    if let Some(name) = header.iter().find(|name| !seen.insert(*name)) {
        return Err(Error::new(format!("two columns are named '{name}'")).at_line(1));
    }
    let records: Vec<csv::StringRecord> =
        reader.into_records().collect::<Result<_, _>>().map_err(unreadable)?;
    if let Some(long) =
        records.iter().find(|record| record.iter().skip(header.len()).any(|cell| !cell.is_empty()))
    {
        let cause =
            format!("this row has {} cells, and the header has {}", long.len(), header.len());
        return Err(Error::new(cause).at_line(long.position().map_or(0, |at| at.line() as usize)));
    }
    let plain = |cell: &str| {
        cell.strip_prefix('\'')
            .filter(|rest| rest.starts_with(FORMULA_STARTS))
            .unwrap_or(cell)
            .to_owned()
    };
    let typed = |cell: &str| {
        number(cell)
            .or(cell.parse::<bool>().ok().map(Dynamic::from))
            .or(cell.is_empty().then_some(Dynamic::UNIT))
    };
    let mut rows = vec![Map::new(); records.len()];
    for (column, name) in header.iter().enumerate() {
        let cells = || records.iter().map(|record| record.get(column).unwrap_or(""));
        // A column is converted whole or not at all, so that one name among many stays text.
        let values: Option<Array> = cells().map(typed).collect();
        let values = values.unwrap_or_else(|| cells().map(|cell| plain(cell).into()).collect());
        for (row, value) in rows.iter_mut().zip(values) {
            row.insert(plain(name).into(), value);
        }
    }
    Ok(array(rows))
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
        "Reads a table with a header as an array of maps. A column of numbers becomes numbers.",
        example,
    )
    .function("read_tsv(file: String) -> Array", |call| {
        let path = call.input_path(0)?;
        Ok(read_tsv(&formats::read_text(&path)?).map_err(|error| error.in_file(path.display()))?)
    });
    api.topic(
        "One row of a table, for streaming. Text that holds a tab or looks like a formula is made safe.",
        r#"print(tsv_line(["1abc.pdb", 0.75]));"#,
    )
    .function("tsv_line(cells: Array) -> String", |call| Ok(line(call, &call.array(0)?)));
}
