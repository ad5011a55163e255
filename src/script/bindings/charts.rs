//! `plot` and `heatmap`.

use rhai::Dynamic;

use super::receipt::{Receipt, deliver};
use super::rows::Rows;
use super::trees::pair_table;
use crate::Result;
use crate::report::visual::charts::{Medium, Plot, Series, heatmap};
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::failure::Outcome;

fn medium(call: &Call, file: usize) -> Result<Medium> {
    if call.names_stream(file) { Ok(Medium::Svg) } else { Medium::of_path(&call.path(file)?) }
}

fn y_fields(call: &Call) -> Result<Vec<String>> {
    let word = |field: &Dynamic| (field.is_string() || field.is_int()).then(|| field.to_string());
    let fields = call.array(2).unwrap_or_else(|_| vec![call.value(2).clone()]);
    let words: Option<Vec<String>> = fields.iter().map(word).collect();
    words
        .filter(|it| !it.is_empty())
        .ok_or_else(|| call.refuse(2, "a field's name, or an array of them"))
}

fn plot(call: &Call) -> Outcome<Dynamic> {
    let (rows, name) = (Rows::of(call, 0)?, call.word(1)?);
    let (x, categories) = if rows.cells(&name, None)?.iter().any(Dynamic::is_string) {
        Series::of_categories(name.clone(), rows.texts(&name, None)?)
    } else {
        (Series { values: rows.numbers(&name)?, name }, Vec::new())
    };
    let series = |name: String| Ok(Series { values: rows.numbers(&name)?, name });
    let plot =
        Plot::new(x, categories, y_fields(call)?.into_iter().map(series).collect::<Outcome<_>>()?)?;
    if !call.has(3) {
        call.session.output.text(&plot.in_letters());
        return Ok(Dynamic::UNIT);
    }
    Ok(Dynamic::from(deliver(call, 3, &plot.drawn(medium(call, 3)?))?))
}

fn draw_heatmap(call: &Call) -> Outcome<Receipt> {
    let (table, medium) = (pair_table(call, &call.text(1)?)?, medium(call, 2)?);
    Ok(deliver(call, 2, &call.session.watched(|monitor| heatmap(&table, medium, monitor))?)?)
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "Plots one field of the rows, or an array of fields, against another: in a figure (.svg), a \
         page (.html) or, with no file, the terminal. The rows are maps, arrays or values such as \
         Pair. Points are joined where x only rises or only falls.",
        "let fit = auto_overlay(structure(\"trypsin.pdb\"), structure(\"elastase.pdb\"));\n\
         plot(fit.pairs, \"number1\", \"distance\");\n\
         plot(fit.pairs, \"number1\", [\"distance\", \"lddt\"], \"pairs.svg\");",
    )
    .function("plot(rows: Array, x: String, y, file?: String) -> ?", plot);
    api.topic(
        "Draws one field of a table of pairs, ordered by its tree, as a figure (.svg) or a page (.html).",
        r#"heatmap(all_vs_all(glob("zinc_fingers/*.pdb")), "tm_score", "fingers.svg");"#,
    )
    .function("heatmap(rows: Array, field: String, file: String) -> Receipt", draw_heatmap);
}
