//! `Sequence`, `Alignment` and `Matrix`.

use rhai::Dynamic;

use super::examples::after_family;
use super::indices::{chosen, index};
use super::printing::blocks;
use crate::model::GAP;
use crate::script::api::Api;
use crate::script::call::{Call, contents_of, describe, number_of};
use crate::script::failure::Outcome;
use crate::script::lists;
use crate::workspace::Setting;
use crate::{Alignment, Error, Matrix, Sequence, formats};

/// The rows cut to these columns, each renumbered to its first residue there.
fn columns(alignment: &Alignment, columns: &[usize]) -> Alignment {
    let mut cut = alignment.keep_columns(columns);
    let start = columns.first().copied().unwrap_or(0);
    // A row from a structure has kept the author's numbers.
    let counted =
        alignment.rows().iter().enumerate().filter(|(_, row)| row.numbered_origin().is_none());
    for (index, whole) in counted {
        let skipped = whole.bytes().iter().take(start).filter(|&&letter| letter != GAP).count();
        let mut row = cut.rows()[index].clone();
        row.set_first(whole.first().saturating_add(skipped as i32));
        let is_rising = columns.is_sorted_by(|a, b| a < b);
        cut.set_row(index, if is_rising { row.numbered_as(whole, columns) } else { row });
    }
    cut
}

/// `merged` without the columns that were put into `base`, whose rows come first in it.
fn without_insertions(merged: &Alignment, base: &Alignment) -> Alignment {
    let mut kept = Vec::new();
    for column in 0..merged.width() {
        let same = |(old, new): (&Sequence, &Sequence)| {
            old.bytes().get(kept.len()) == new.bytes().get(column)
        };
        if base.rows().iter().zip(merged.rows()).all(same) {
            kept.push(column);
        }
    }
    merged.keep_columns(&kept)
}

fn wrong_value(property: &str, wanted: &str, value: &Dynamic) -> Error {
    Error::new(format!("a sequence's {property} must be {wanted}, not {}", describe(value)))
}

fn register_sequence(api: &mut Api) {
    api.kind::<Sequence>(
        "Sequence",
        "One row: letters and gaps, with a title and a weight.",
        |row, _| format!(">{}\n{}", row.title(), row.text()),
    )
    .property("name: String", "The title's first word.", |row| row.name().to_owned())
    .property("title: String", "The whole title. Can be set.", |row| row.title().to_owned())
    .property("text: String", "The letters with their gaps. Can be set.", |row| {
        row.text().to_owned()
    })
    .property("residues: String", "The letters without gaps.", Sequence::residues)
    .property("first: int", "The number of the first residue. Can be set.", |row| {
        i64::from(row.first())
    })
    .property("weight: float", "How much the row counts. Can be set.", Sequence::weight)
    .property("len: int", "The number of residues.", |row| row.len() as i64);
    api.comparable::<Sequence>(PartialEq::eq);

    let text = |property: &str, value: &Dynamic| {
        value.clone().into_string().map_err(|_| wrong_value(property, "text", value))
    };
    api.engine.register_set("title", move |row: &mut Sequence, value: Dynamic| -> Outcome<()> {
        row.set_title(&text("title", &value)?);
        Ok(())
    });
    api.engine.register_set("text", move |row: &mut Sequence, value: Dynamic| -> Outcome<()> {
        *row = row.with_letters(Sequence::new(row.title(), &text("text", &value)?)?.bytes());
        Ok(())
    });
    api.engine.register_set("first", |row: &mut Sequence, value: Dynamic| -> Outcome<()> {
        let first =
            number_of(&value).and_then(Setting::whole).and_then(|first| first.try_into().ok());
        row.set_first(
            first
                .ok_or_else(|| wrong_value("first", "a whole number within two billion", &value))?,
        );
        Ok(())
    });
    api.engine.register_set("weight", |row: &mut Sequence, value: Dynamic| -> Outcome<()> {
        let weight = number_of(&value).and_then(Setting::real);
        Ok(row.set_weight(weight.ok_or_else(|| wrong_value("weight", "a number", &value))?)?)
    });
    api.topic(
        "Makes a sequence from letters and gaps.",
        r#"seq1 = sequence("signal", "MKT-SIRY");"#,
    )
    .function("sequence(title: String, text: String) -> Sequence", |call| {
        Ok(Sequence::new(&call.text(0)?, &call.text(1)?)?)
    });
}

fn register_alignment(api: &mut Api) {
    api.kind::<Alignment>(
        "Alignment",
        "Rows of one width, or a set not yet aligned. `a[i]` gets and sets a row, and `for` visits each.",
        |alignment, session| blocks(alignment, session, false).trim_end().to_owned(),
    )
    .property("len: int", "The number of rows.", |alignment| alignment.len() as i64)
    .property("width: int", "The number of columns.", |alignment| alignment.width() as i64)
    .list("rows: Array", "The rows, as an array of sequences. Can be set.", Alignment::len, |alignment, index| alignment.rows()[index].clone())
    .property("is_aligned: bool", "Whether all rows have the same width.", Alignment::is_aligned)
    .list("confidence: Array", "From 0 to 1 for each column, after MERGE, ALIGN ALL or ALIGN FAMILY; otherwise empty.", |alignment| alignment.confidence().map_or(0, <[f32]>::len), |alignment, column| f64::from(alignment.confidence().unwrap_or_default()[column]))
    .computed("sp_score: float", "The weighted sum-of-pairs score under the present matrix, GPEN and EPEN.", |alignment, session| {
        Ok(session.watched(|monitor| session.workspace.borrow().sp_score(alignment, monitor))?.into())
    });
    api.comparable::<Alignment>(|a, b| a.rows() == b.rows());
    api.engine.register_iterator::<Alignment>();
    lists::register_setter::<Alignment>(api.engine);
    api.engine.register_set("rows", |alignment: &mut Alignment, value: Dynamic| -> Outcome<()> {
        let refusal = || Error::new(format!("rows must be sequences, not {}", describe(&value)));
        let rows = contents_of(&value).ok_or_else(refusal)?.alignment().clone();
        // Rhai writes a property back after any method, and that must not drop the confidence.
        if rows.rows() != alignment.rows() {
            *alignment = rows;
        }
        Ok(())
    });
    api.engine.register_indexer_get(|alignment: &mut Alignment, row: i64| -> Outcome<Sequence> {
        Ok(alignment.rows()[index(row, alignment.len(), "row")?].clone())
    });
    api.engine.register_indexer_set(
        |alignment: &mut Alignment, row: i64, value: Dynamic| -> Outcome<()> {
            let refusal = Error::new(format!("a row must be a sequence, not {}", describe(&value)));
            let (row, value) =
                (index(row, alignment.len(), "row")?, value.try_cast().ok_or(refusal)?);
            if alignment.rows()[row] != value {
                alignment.set_row(row, value);
            }
            Ok(())
        },
    );

    let given = |call: &Call| call.cast::<Alignment>(0, "an alignment");
    api.topic(
        "Reads sequences or an alignment, in any format.",
        r#"for row in sequences("proteases.fa") { print(row.name); }"#,
    )
    .function("sequences(file: String) -> Alignment", |call| {
        Ok(formats::read_sequences(call.input_path(0)?)?)
    });
    api.topic(
        "Stacks sequences and alignments, as they are.",
        r#"align = alignment([sequence("a", "MK-T"), sequence("b", "MKST")]);"#,
    )
    .function("alignment(rows: Array) -> Alignment", |call| {
        let contents =
            contents_of(call.value(0)).ok_or_else(|| call.refuse(0, "an array of sequences"))?;
        Ok(contents.alignment().clone())
    });
    api.topic(
        "The share, from 0 to 1, of identical residues among the columns where rows i and j both have one.",
        &after_family("print(family.identity(0, 1));"),
    )
    .function("identity(alignment: Alignment, i: int, j: int) -> float", move |call| {
        let alignment = given(call)?;
        let row = |argument| Ok::<_, Error>(alignment.rows()[index(call.whole(argument)?, alignment.len(), "row")?].clone());
        let pair = Alignment::new(vec![row(1)?, row(2)?]);
        if !pair.is_aligned() {
            pair.require_aligned("the pair")?;
        }
        Ok(pair.rows()[0].identity(&pair.rows()[1]))
    });
    api.topic(
        "Chooses rows, by a range or an array of indices.",
        &after_family("print(family.rows([0, 2]).without_empty_columns());"),
    )
    .function("rows(alignment: Alignment, which) -> Alignment", move |call| {
        let alignment = given(call)?;
        let rows = chosen(call, 1, alignment.len(), "row")?;
        Ok(Alignment::new(rows.into_iter().map(|row| alignment.rows()[row].clone()).collect()))
    });
    api.topic(
        "Chooses columns, by a range or an array of indices.",
        &after_family("print(family.columns(10..60));"),
    )
    .function("columns(alignment: Alignment, which) -> Alignment", move |call| {
        let alignment = given(call)?;
        Ok(columns(&alignment, &chosen(call, 1, alignment.width(), "column")?))
    });
    api.topic(
        "Leaves out the columns that hold only gaps.",
        &after_family("print(family.rows(0..2).without_empty_columns().width);"),
    )
    .function("without_empty_columns(alignment: Alignment) -> Alignment", move |call| {
        Ok(given(call)?.without_empty_columns())
    });
    api.topic(
        "Leaves out the columns that MERGE put into `base`, whose rows come first in `merged`.",
        &after_family("let base = family.rows(0..3);\nprint(without_insertions(merge(base, family[5]).alignment, base).width);"),
    )
    .function("without_insertions(merged: Alignment, base: Alignment) -> Alignment", |call| {
        Ok(without_insertions(&call.alignment(0)?, &call.alignment(1)?))
    });
}

fn register_matrix(api: &mut Api) {
    api.kind::<Matrix>("Matrix", "A score for each pair of letters.", |matrix, _| {
        formats::matrix_text(matrix).trim_end().to_owned()
    })
    .property("name: String", "The built-in name, or the file's title.", |matrix| {
        matrix.name().to_owned()
    });
    api.comparable::<Matrix>(PartialEq::eq);
    api.topic(
        "The score of two letters; 0 if the matrix lacks one.",
        r#"print(matrix.score("A", "W"));"#,
    )
    .function("score(matrix: Matrix, a: String, b: String) -> float", |call| {
        let letter = |argument| {
            call.text(argument)?.parse::<char>().map_err(|_| call.refuse(argument, "one letter"))
        };
        Ok(call.cast::<Matrix>(0, "a matrix")?.score(letter(1)?, letter(2)?))
    });
}

pub(super) fn register(api: &mut Api) {
    register_sequence(api);
    register_alignment(api);
    register_matrix(api);
}
