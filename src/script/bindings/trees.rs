//! `Tree`, and the tables of pairs that one is made from.

use rhai::{Array, Dynamic};

use super::rows::Rows;
use crate::model::{PairTable, Tree};
use crate::script::api::{Api, array};
use crate::script::call::Call;
use crate::script::failure::Outcome;
use crate::{Error, Result};

/// The `field` of the rows that are the first argument, each of which names a `first` and a `second`.
pub(super) fn pair_table(call: &Call, field: &str) -> Outcome<PairTable> {
    let rows = Rows::of(call, 0)?;
    let hint = "each row names a pair, as those of all_vs_all do";
    let [first, second] = ["first", "second"].map(|side| rows.texts(side, Some(hint)));
    let (pairs, values) = (first?.into_iter().zip(second?), rows.numbers(field)?);
    // `tm1` of a pair is `tm2` of the same pair reversed.
    let twins = [('1', '2'), ('2', '1')].iter().find_map(|&(own, other)| {
        rows.numbers(&format!("{}{other}", field.strip_suffix(own)?)).ok()
    });
    let mut table = PairTable::new(field);
    for (index, (first, second)) in pairs.enumerate() {
        table.insert(&first, &second, values[index]);
        table.insert(&second, &first, twins.as_ref().and_then(|twins| twins[index]));
    }
    Ok(table)
}

fn tree(call: &Call) -> Outcome<Tree> {
    let is_table =
        call.value(0).as_array_ref().is_ok_and(|rows| rows.first().is_none_or(Dynamic::is_map));
    if is_table || call.has(1) {
        let table =
            pair_table(call, call.optional(1, Call::text)?.as_deref().unwrap_or("tm_score"))?;
        return Ok(call.session.watched(|monitor| table.tree(monitor))?);
    }
    let alignment = call.alignment(0)?;
    Ok(call.session.watched(|monitor| Tree::of_alignment(&alignment, monitor))?)
}

fn named(tree: &Tree, leaves: Vec<usize>) -> Array {
    array(leaves.into_iter().map(|leaf| tree.names()[leaf].clone()))
}

/// The text that WRITE gives a tree, whose one format is Newick.
pub(super) fn newick_text(call: &Call, tree: &Tree) -> Result<String> {
    let is_newick = |name: &str| ["newick", "nwk"].contains(&name.to_lowercase().as_str());
    if let Some(format) = call.optional(2, Call::text)?.filter(|format| !is_newick(format)) {
        return Err(Error::new(format!("a tree is written as newick, not as {format}")));
    }
    let path = call.optional(1, Call::path)?.unwrap_or_default();
    if path
        .extension()
        .is_some_and(|it| ["svg", "html", "png", "pdf"].iter().any(|kind| it == *kind))
    {
        return Err(Error::new("a tree is written as text, in a file such as tree.nwk")
            .in_file(path.display())
            .with_hint("heatmap(rows, field, file) draws one"));
    }
    Ok(tree.newick() + "\n")
}

pub(super) fn register(api: &mut Api) {
    api.kind::<Tree>(
        "Tree",
        "The result of `tree`. `write` puts it in a `.nwk` file.",
        |tree, _| tree.newick(),
    )
    .property("newick: String", "The tree in Newick's format.", Tree::newick)
    .property("order: Array", "The names, with like ones side by side.", |tree| {
        named(tree, tree.order())
    })
    .property("len: int", "The number of leaves.", |tree| tree.names().len() as i64);
    api.comparable::<Tree>(PartialEq::eq);
    api.topic(
        "Joins the rows of an alignment, or the structures of a table of pairs, by average linkage. \
         The distance is 1 less the identity, or 1 less `tm_score` or another field. An RMSD is a \
         distance as it is.",
        "write(tree(align_all(sequences(\"proteases.fa\"))), \"proteases.nwk\");\n\
         print(tree(all_vs_all(glob(\"zinc_fingers/*.pdb\")), \"rmsd_all\").order);",
    )
    .function("tree(alignment_or_rows, field?: String) -> Tree", tree);
    api.topic(
        "The groups of names that are joined at no more than this distance. For an identity or a \
         TM-score of 0.7, that is 0.3.",
        "print(tree(align_all(sequences(\"proteases.fa\"))).clusters(0.6));",
    )
    .function("clusters(tree: Tree, threshold: float) -> Array", |call| {
        let tree: Tree = call.cast(0, "a tree")?;
        Ok(array(tree.clusters(call.real(1)?).into_iter().map(|leaves| named(&tree, leaves))))
    });
}
