//! ALIGN FAMILY, and the words and values that it takes.

use std::path::{Path, PathBuf};

use rhai::Dynamic;

use super::files::matching_names;
use crate::script::api::Api;
use crate::script::call::{Call, contents_of, describe};
use crate::script::failure::Outcome;
use crate::script::syntax::{Command, Role};
use crate::workspace::{Contents, FamilyItem, Keep, Register, expand_home, family_parts};
use crate::{Alignment, Error, Result, superpose};

/// What a word stands for. A file of just that name always comes first.
fn items_named(word: &str, call: &Call) -> Result<Vec<FamilyItem>> {
    let path = expand_home(word);
    let files = |pattern: &str| -> Result<Vec<PathBuf>> {
        let paths = matching_names(pattern, call)?.into_iter().map(PathBuf::from);
        Ok(paths.filter(|path| path.is_file()).collect())
    };
    if path.is_dir() {
        let folder = glob::Pattern::escape(path.to_string_lossy().trim_end_matches('/'));
        let listed = files(&format!("{folder}/*"))?;
        if listed.is_empty() {
            return Err(Error::new(format!("the folder {word} holds no file")));
        }
        return Ok(listed.into_iter().map(FamilyItem::Listed).collect());
    }
    if path.exists() {
        return Ok(vec![FamilyItem::File(path, None)]);
    }
    if let Some(register) = Register::named(word) {
        return Ok(vec![FamilyItem::Value(call.session.snapshot().filled(register)?)]);
    }
    let mut halves =
        word.match_indices(':').map(|(at, _)| (expand_home(&word[..at]), &word[at + 1..]));
    if let Some((file, selection)) = halves.find(|(file, _)| file.is_file()) {
        return Ok(vec![FamilyItem::File(file, Some(selection.to_owned()))]);
    }
    let mut matching = files(&path.to_string_lossy())?;
    if matching.is_empty() {
        // Reading the name will say what is wrong with it.
        matching.push(path);
    }
    Ok(matching.into_iter().map(|file| FamilyItem::File(file, None)).collect())
}

/// Arrays within the array count as their items.
fn add_items(
    given: &[Dynamic],
    keep: Keep,
    call: &Call,
    items: &mut Vec<(FamilyItem, Keep)>,
) -> Result<()> {
    let is_keep = |value: &Dynamic| {
        let word = value.as_immutable_string_ref();
        word.is_ok_and(|word| {
            word.eq_ignore_ascii_case("keep") && !Path::new(word.as_str()).is_file()
        })
    };
    if given.last().is_some_and(is_keep) {
        return Err(Error::new("KEEP must be followed by the alignment to keep"));
    }
    for (index, value) in given.iter().enumerate().filter(|(_, value)| !is_keep(value)) {
        let keep = if given[..index].last().is_some_and(is_keep) { Keep::Yes } else { keep };
        if let Ok(word) = value.as_immutable_string_ref() {
            items.extend(items_named(&word, call)?.into_iter().map(|item| (item, keep)));
        } else if let Ok(inner) = value.as_array_ref() {
            add_items(&inner, keep, call, items)?;
        } else {
            let contents = contents_of(value).ok_or_else(|| {
                let cause = format!(
                    "a family is made of files, folders, structures and sequences, not {}",
                    describe(value)
                );
                Error::new(cause)
            })?;
            items.push((FamilyItem::Value(contents), keep));
        }
    }
    Ok(())
}

fn align_family(call: &Call) -> Outcome<Alignment> {
    let keep_all = call.options(1, &["keep"])?.get("keep", Call::switch)?.unwrap_or(false);
    let keep = if keep_all { Keep::IfAligned } else { Keep::No };
    let mut items = Vec::new();
    add_items(&[call.value(0).clone()], keep, call, &mut items)?;
    let criteria = call.criteria();
    Ok(call.session.command(|workspace, monitor| {
        let family = superpose::align_family(&family_parts(&items, monitor)?, &criteria, monitor)?;
        workspace.fill(Register::Overlay, Contents::Structure(family.overlay))?;
        workspace.fill(Register::Align, Contents::Sequences(family.alignment.clone()))?;
        Ok(family.alignment)
    })?)
}

pub(super) fn register(api: &mut Api) {
    api.command(Command {
        name: "ALIGN FAMILY",
        usage: "FILE...",
        roles: &[Role::Words],
        help: "Aligns structures and sequences together into ALIGN, in the order given and with a \
               confidence for each column, and superposes the structures into OVERLAY. A FILE may \
               also be a folder, a pattern such as *.pdb, a register, or FILE:SELECTION. The word \
               KEEP before an alignment keeps it intact.",
        example: "align family trypsin.pdb elastase.pdb proteases.fa\nprint align",
        shown_by: "__show_summary",
        ..Command::PLAIN
    })
    .in_rhai(
        "Aligns structures and sequences together into ALIGN, and superposes the structures into \
         OVERLAY. The items are files, folders, structures, alignments and sequences. The word \
         \"keep\" before an alignment keeps it intact, and the option `keep: true` keeps them all.",
        r#"print(align_family(["trypsin.pdb", structure("elastase.pdb"), "proteases.fa"]));"#,
    )
    .function("align_family(items: Array, options?: Map) -> Alignment", align_family);
}
