//! What an `Alignment` says of its columns, and a `MultipleFit` of its members.

use rayon::prelude::*;
use rhai::{Array, Dynamic, Map};

use super::examples::after_family;
use super::indices::index;
use super::structure_types::insertion;
use crate::model::pairs_among;
use crate::report::visual::conservation;
use crate::script::api::{Api, array};
use crate::script::call::Call;
use crate::script::failure::Outcome;
use crate::script::session::Session;
use crate::script::suggestions::closest;
use crate::superpose::{Fit, MultipleFit};
use crate::{Alignment, Error, ResidueNumber, Result, Sequence};

/// By its index or its name.
fn row_named(call: &Call, alignment: &Alignment) -> Result<usize> {
    let Ok(name) = call.text(1) else {
        let position = call.whole(1).map_err(|_| call.refuse(1, "a row's index or name"))?;
        return index(position, alignment.len(), "row");
    };
    let names = || alignment.rows().iter().map(Sequence::name);
    names().position(|it| it == name).ok_or_else(|| {
        let longer = || names().find(|it| it.starts_with(&name));
        let hint =
            closest(&name, names()).or_else(longer).map(|meant| format!("did you mean {meant}?"));
        Error::new(format!("there is no row named '{name}'")).with_any_hint(hint)
    })
}

fn equivalents(call: &Call) -> Result<Array> {
    let alignment = call.alignment(0)?;
    let refusal = || call.refuse(2, r#"a residue's number, such as 57, "60A" or "B:57""#);
    let word = call.word(2).map_err(|_| refusal())?;
    let (chain, number) =
        word.split_once(':').map_or((None, &*word), |(chain, rest)| (Some(chain), rest));
    let number = ResidueNumber::parse(number).ok_or_else(refusal)?;
    let residues = alignment.equivalents(row_named(call, &alignment)?, chain, number)?;
    let described = |row: &Sequence, residue: usize| {
        let letter = row.letters().nth(residue).unwrap_or_default().to_ascii_uppercase();
        Dynamic::from(Map::from([
            ("name".into(), row.name().into()),
            ("letter".into(), char::from(letter).to_string().into()),
            ("chain".into(), row.chain_of(residue).unwrap_or_default().into()),
            ("number".into(), i64::from(row.number(residue).number).into()),
            ("insertion".into(), insertion(row.number(residue)).into()),
            ("index".into(), (residue as i64).into()),
        ]))
    };
    let each = alignment.rows().iter().zip(residues);
    Ok(each.map(|(row, residue)| residue.map_or(Dynamic::UNIT, |it| described(row, it))).collect())
}

fn occupancies(alignment: &Alignment, session: &Session) -> Outcome<Dynamic> {
    alignment.require_aligned("the alignment")?;
    let checked =
        |column| session.monitor.check().map(|()| Dynamic::from(alignment.occupancy(column)));
    Ok((0..alignment.width()).map(checked).collect::<Result<Array>>()?.into())
}

pub(super) fn register_alignment(api: &mut Api) {
    let width = |alignment: &Alignment| if alignment.is_aligned() { alignment.width() } else { 0 };
    api.extend::<Alignment>()
        .computed(
            "conservation: Array",
            "For each column, from 0 to 1, how well its rows agree: 1 for each pair with one letter, \
             a half for one class, and 0 with a gap.",
            |alignment, _| {
                alignment.require_aligned("the alignment")?;
                Ok(array(conservation(alignment, 0..alignment.width())).into())
            },
        )
        .indexed("conservation", width, |alignment, column| conservation(alignment, column..column + 1)[0])
        .computed("occupancy: Array", "For each column, the share of rows with a residue.", |alignment, session| {
            occupancies(alignment, session)
        })
        .indexed("occupancy", width, Alignment::occupancy);

    api.topic(
        "Leaves out the columns in which less than this share of the rows have a residue. The \
         residues keep their numbers.",
        &after_family("print(family.trimmed(0.9).width);"),
    )
    .function("trimmed(alignment: Alignment, least_occupancy: float) -> Alignment", |call| {
        let least = call.real(1).ok().filter(|least| (0.0..=1.0).contains(least));
        Ok(call
            .alignment(0)?
            .trimmed(least.ok_or_else(|| call.refuse(1, "a share from 0 to 1"))?)?)
    });
    api.topic(
        "The residue of each row in the column of one residue, as a map of `name`, `letter`, `chain`, \
         `number`, `insertion` and `index`, or `()` for a gap. `row` is an index or a name, and \
         `number` is like 57, \"60A\" or \"B:57\".",
        "let fit = auto_overlay(structure(\"trypsin.pdb\"), structure(\"elastase.pdb\"));\n\
         print(fit.alignment.equivalents(\"trypsin\", 189));",
    )
    .function("equivalents(alignment: Alignment, row, number) -> Array", |call| Ok(equivalents(call)?));
}

/// A member's name, and its place too if another has the same.
fn member_name(many: &MultipleFit, member: usize) -> String {
    let rows = many.overlay.alignment().rows();
    let name = rows[member].name();
    let is_shared = rows.iter().filter(|row| row.name() == name).count() > 1;
    if is_shared { format!("{name}#{}", member + 1) } else { name.to_owned() }
}

fn pair_count(many: &MultipleFit) -> usize {
    pairs_among(many.overlay.len())
}

/// The pairs go in the order of `all_vs_all`.
fn pair_at(many: &MultipleFit, mut index: usize) -> ([usize; 2], Fit) {
    let (mut first, last) = (0, many.overlay.len() - 1);
    while index >= last - first {
        (index, first) = (index - (last - first), first + 1);
    }
    let members = [first, first + 1 + index];
    let fit = many.pair(members);
    // The scores are computed when first read, which may be in parallel here.
    let _ = (fit.tm1(), fit.tm2(), fit.lddt());
    (members, fit)
}

fn pair_row(many: &MultipleFit, (members, fit): &([usize; 2], Fit)) -> Map {
    let [first, second] = members.map(|member| member_name(many, member).into());
    let whole = |count: usize| Dynamic::from(count as i64);
    let fields = [
        ("first", first),
        ("second", second),
        ("length1", whole(fit.lengths().0)),
        ("length2", whole(fit.lengths().1)),
        ("tm1", fit.tm1().into()),
        ("tm2", fit.tm2().into()),
        ("tm_score", fit.tm_score().into()),
        ("lddt", fit.lddt().into()),
        ("aligned", whole(fit.aligned())),
        ("rmsd_all", fit.rmsd_all().into()),
        ("equivalences", whole(fit.equivalences())),
        ("rmsd", fit.rmsd().into()),
        ("identity", fit.identity().into()),
        ("is_chance", fit.is_chance().into()),
    ];
    fields.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

fn pairs(many: &MultipleFit, session: &Session) -> Outcome<Dynamic> {
    const BATCH: usize = 512;

    let (count, mut rows) = (pair_count(many), Vec::new());
    session.watched(|monitor| {
        (0..count).step_by(BATCH).try_for_each(|start| {
            let batch = (start..count.min(start + BATCH)).into_par_iter();
            let fits: Vec<_> = batch.map(|index| pair_at(many, index)).collect();
            rows.extend(fits.iter().map(|pair| pair_row(many, pair)));
            monitor.progress("scoring pairs", rows.len(), count)
        })
    })?;
    Ok(array(rows).into())
}

pub(super) fn register(api: &mut Api) {
    api.extend::<MultipleFit>()
        .property(
            "rmsf: Array",
            "For each column, the root-mean-square distance of its C-alphas from their mean; 0 with only one.",
            |many| array(many.rmsf()),
        )
        .indexed("rmsf", |many| many.overlay.alignment().width(), MultipleFit::rmsf_at)
        .computed("medoid: int", "The index of the member with the least mean RMSD to the others.", |many, session| {
            Ok((session.watched(|monitor| many.medoid(monitor))? as i64).into())
        })
        .computed("pairs: Array", "Each pair of members as they lie, in rows like those of `all_vs_all`.", pairs)
        .indexed("pairs", pair_count, |many, index| pair_row(many, &pair_at(many, index)));
}
