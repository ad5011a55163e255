//! INDEX, SEARCH and their results.

use std::path::PathBuf;

use rhai::{Array, Dynamic};

use super::collections::source;
use crate::report::{Describe, hit_table};
use crate::script::api::{Api, array};
use crate::script::call::Call;
use crate::script::syntax::{Command, Role};
use crate::search::{Index, IndexOptions, Indexed, SharedHit, build_index};
use crate::workspace::{Contents, Register, SearchOptions, Source, search};
use crate::{Error, Result};

/// The items of an array, or any other value alone.
fn one_or_many(call: &Call, index: usize) -> Array {
    call.array(index).unwrap_or_else(|_| vec![call.value(index).flatten_clone()])
}

fn index(call: &Call, sources: usize, file: usize) -> Result<Indexed> {
    let path = |item| call.for_option("each source", item).path(0);
    let sources: Vec<PathBuf> =
        one_or_many(call, sources).into_iter().map(path).collect::<Result<_>>()?;
    let given = call.options(2, &["add", "paths"])?;
    let is_on = |key| given.get(key, Call::switch).map(Option::unwrap_or_default);
    let options = IndexOptions { add: is_on("add")?, paths: is_on("paths")? };
    if call.names_stream(file) {
        return Err(Error::new("an index cannot be written to standard output"));
    }
    let file = call.path(file)?;
    call.session.watched(|monitor| build_index(&sources, &file, options, monitor))
}

fn search_options(call: &Call) -> Result<SearchOptions> {
    let (options, usual) =
        (call.options(2, &["top", "evalue", "entries", "paths"])?, SearchOptions::default());
    let evalue = |call: &Call, index| {
        call.real(index)
            .ok()
            .filter(|&it| it >= 0.0)
            .ok_or_else(|| call.refuse(index, "a number from 0 up"))
    };
    Ok(SearchOptions {
        top: options.get("top", Call::count)?.unwrap_or(usual.top),
        evalue: options.get("evalue", evalue)?.unwrap_or(usual.evalue),
        entries: options.get("entries", Call::count)?,
        paths: options.get("paths", Call::switch)?.unwrap_or(usual.paths),
    })
}

fn hits(call: &Call, queries: &[Source], index: usize) -> Result<Array> {
    let (index, options) = (call.path(index)?, search_options(call)?);
    let hits = call.session.watched(|monitor| search(queries, &index, &options, monitor))?;
    Ok(array(hits.into_iter().map(SharedHit::new)))
}

fn register_commands(api: &mut Api) {
    api.command(Command {
        name: "INDEX",
        usage: "FILE SOURCE...",
        roles: &[Role::File, Role::Words],
        help: "Writes an index for SEARCH, of every protein chain in the sources: structure files, \
               folders with all below them, tar archives and @LIST.",
        example: "index all.index zinc_fingers trypsin.pdb elastase.pdb",
        ..Command::PLAIN
    })
    .function("write_index(file: String, sources: Array) -> Indexed", |call| {
        Ok(index(call, 1, 0)?)
    });
    api.topic(
        "Writes an index as INDEX does, from one source or an array. With the option `add` it \
         extends the index, and with `paths` each name starts with its file's folder.",
        "build_index([\"zinc_fingers\"], \"all.index\");\n\
         print(build_index(\"trypsin.pdb\", \"all.index\", #{ add: true }).entries);",
    )
    .function("build_index(sources, file: String, options?: Map) -> Indexed", |call| {
        Ok(index(call, 0, 1)?)
    });
    api.topic(
        "How many chains an index holds.",
        "build_index(\"zinc_fingers\", \"all.index\");\nprint(index_entries(\"all.index\"));",
    )
    .function("index_entries(file: String) -> int", |call| {
        Ok(Index::open(&call.path(0)?)?.entries() as i64)
    });
    api.command(Command {
        name: "SEARCH",
        usage: "INDEX",
        roles: &[Role::File],
        shown_by: "__show_hits",
        help: "Lists the relatives of STRUCT1 in an index or a folder, the best first.",
        example: "read struct1 zinc_fingers/zf_1znf.pdb\nsearch zinc_fingers",
        ..Command::PLAIN
    })
    .in_rhai(
        "Finds the relatives of STRUCT1, or of files or structures (one or an array), in an index \
         or a folder. Gives the Hits query by query, the best first. The options are `top` (100 \
         for each query), `evalue` (10 at most), `paths` as in `build_index`, and for a shard \
         `entries`, the size of the whole.",
        r#"for hit in search("zinc_fingers/zf_1znf.pdb", "zinc_fingers", #{ top: 3 }) { print(hit); }"#,
    )
    .function("search(index: String) -> Array", |call| {
        let filled = call.session.workspace.borrow().filled(Register::Struct1)?;
        let query = match filled {
            Contents::Structure(query) => Some(Source::Value(query)),
            Contents::Sequences(_) => None,
        };
        Ok(hits(call, query.as_slice(), 0)?)
    })
    .function("search(queries, index: String, options?: Map) -> Array", |call| {
        let queries: Vec<Source> = one_or_many(call, 0).into_iter().map(source).collect::<Result<_>>()?;
        Ok(hits(call, &queries, 1)?)
    });
    api.internal("__show_hits(hits)", |call| {
        let hits: Vec<SharedHit> =
            call.array(0)?.into_iter().filter_map(Dynamic::try_cast).collect();
        call.session.output.line(&hit_table(&hits.iter().map(AsRef::as_ref).collect::<Vec<_>>()));
        Ok(())
    });
}

fn register_types(api: &mut Api) {
    api.kind::<Indexed>("Indexed", "The result of `build_index`.", |it, _| it.describe())
        .property("file: String", "The index.", |it| it.file.clone())
        .property("entries: int", "The chains that it now holds.", |it| it.entries as i64)
        .property("added: int", "Those of them that are new.", |it| it.added as i64)
        .property("skipped: int", "The files that could not be read.", |it| it.skipped as i64);
    api.kind::<SharedHit>(
        "Hit",
        "A chain that `search` found, and its alignment with the query.",
        |hit, _| hit.describe(),
    )
    .property("query: String", "The query's name.", |hit| hit.query.title.clone())
    .property("target: String", "The name of the chain that was found.", |hit| {
        hit.target.title.clone()
    })
    .property(
        "evalue: float",
        "How many chains of other folds are expected to score as well.",
        |hit| hit.evalue,
    )
    .property("score: float", "In bits, whatever the size of the index.", |hit| hit.score)
    .property("tm1: float", "The TM-score by the query's length.", |hit| hit.query.tm_score)
    .property("tm2: float", "The TM-score by the target's length.", |hit| hit.target.tm_score)
    .property("lddt: float", "The LDDT of the shorter chain.", |hit| hit.lddt)
    .property("identity: float", "The share of the pairs that are the same amino acid.", |hit| {
        hit.identity()
    })
    .property("aligned: int", "The pairs of residues.", |hit| hit.pairs.len() as i64)
    .property("identical: int", "The pairs that are the same amino acid.", |hit| {
        hit.identical as i64
    })
    .property("gaps: int", "The gaps between the pairs, in both chains.", |hit| hit.gaps() as i64)
    .property("rmsd: float", "Over all the pairs, in ångströms.", |hit| hit.rmsd)
    .property("length1: int", "The query's residues.", |hit| hit.query.length as i64)
    .property("length2: int", "The target's residues.", |hit| hit.target.length as i64)
    .property("query_start: int", "The query's first aligned residue, counted from 1.", |hit| {
        *hit.query.positions.start() as i64
    })
    .property("query_end: int", "Its last.", |hit| *hit.query.positions.end() as i64)
    .property("target_start: int", "The target's first aligned residue, counted from 1.", |hit| {
        *hit.target.positions.start() as i64
    })
    .property("target_end: int", "Its last.", |hit| *hit.target.positions.end() as i64)
    .property(
        "query_range: String",
        "The query's aligned stretch as a selection, such as `A:16-245`.",
        |hit| hit.query.selection(),
    )
    .property("target_range: String", "The same for the target.", |hit| hit.target.selection())
    .property("transform: Transform", "Moves `structure` onto the query.", |hit| hit.transform)
    .property("structure: Structure", "The target's C-alphas, where its file had them.", |hit| {
        hit.structure()
    })
    .computed(
        "fit: Fit",
        "The hit's own alignment and superposition, to print or report.",
        |hit, session| Ok(Dynamic::from(hit.fit(&session.workspace.borrow().variables().criteria))),
    )
    .printed_as_row();
    api.comparable::<SharedHit>(|a, b| a == b);
}

pub(super) fn register(api: &mut Api) {
    register_commands(api);
    register_types(api);
}
