//! From the models of a file to the members that are compared.

use std::sync::Arc;

use super::models::{Model, StructureEntry};
use super::{assembly, overlay};
use crate::formats::paths::stem;
use crate::model::atoms::Atoms;
use crate::model::residue_names::is_nucleotide;
use crate::model::selection::{Models, Selection, chain_label, list_chains};
use crate::{Error, Member, Result, Structure};

pub(in crate::formats) fn select(
    entry: &StructureEntry,
    selection: &Selection,
    name: &str,
) -> Result<Structure> {
    members(entry, selection, name, note_other_chains)
}

/// For a caller that wants the whole file, to whom no chain is left out.
pub(in crate::formats) fn every_model(entry: &StructureEntry, name: &str) -> Result<Structure> {
    select_quietly(entry, &Selection::parse("model=all")?, name)
}

/// [`select`] for a caller that leaves no chain out.
pub(super) fn select_quietly(
    entry: &StructureEntry,
    selection: &Selection,
    name: &str,
) -> Result<Structure> {
    members(entry, selection, name, |_, _| {})
}

fn members(
    entry: &StructureEntry,
    selection: &Selection,
    name: &str,
    note_default_chain: fn(&Model, &str),
) -> Result<Structure> {
    let chosen = choose_models(entry, selection.models)?;
    let is_default = !selection.names_residues() && selection.assembly.is_none();
    if is_default {
        let asked = if selection.models.is_some() { chosen.clone() } else { entry.usual_models() };
        if let Some(overlay) = overlay::restore(entry, &asked, name)? {
            return Ok(overlay);
        }
    }
    let (mut members, mut rows) = (Vec::new(), Vec::new());
    for model in &chosen {
        let atoms = assembled(entry, model, selection, members.is_empty().then_some(name))?;
        let sites = if is_default || selection.names_residues() {
            selection.sites(&atoms, &atoms.group_of(0).chain)?
        } else {
            (0..atoms.sites.len()).collect()
        };
        if members.is_empty() {
            selection.note_chains(&atoms, &sites);
        }
        let usual = atoms.group_of(0).chain.clone();
        let atoms = selection.with_locations_first(atoms, &usual)?;
        let member = Member { is_default, ..Member::from_sites(atoms, &sites) };
        let mut title = match selection.models {
            Some(_) => entry.title_of(model, name),
            None => stem(name).to_owned(),
        };
        if selection.names_residues() {
            title += &member.chain_suffix();
        }
        rows.push(member.plain_row(&title));
        members.push(member);
    }
    if is_default {
        note_default_chain(chosen[0], name);
    }
    if selection.models.is_none() {
        note_other_models(entry, chosen[0], name);
    }
    Structure::matched_by_number(members, &rows)
}

/// The model's atoms, or the assembly of them that is selected. `file` is for the note on that.
pub(super) fn assembled(
    entry: &StructureEntry,
    model: &Model,
    selection: &Selection,
    file: Option<&str>,
) -> Result<Arc<Atoms>> {
    Ok(match &selection.assembly {
        Some(wanted) => Arc::new(assembly::build(&entry.assemblies, wanted, &model.atoms, file)?),
        None => Arc::clone(&model.atoms),
    })
}

pub(super) fn note_other_models(entry: &StructureEntry, used: &Model, name: &str) {
    if let count @ 2.. = entry.models.len() {
        log::info!(
            "{name}: using model {} of {count} models; model=N or model=all selects others",
            used.number
        );
    }
}

/// At least one model, each with a chain.
fn choose_models(entry: &StructureEntry, wanted: Option<Models>) -> Result<Vec<&Model>> {
    let mut models = entry.polymers();
    if models.is_empty() {
        return Err(no_chain(entry));
    }
    let (first, last) = (models[0].number, models[models.len() - 1].number);
    match wanted {
        None => models = entry.usual_models()[..1].to_vec(),
        Some(Models::All) => models = entry.usual_models(),
        Some(Models::One(number)) => {
            models.retain(|model| model.number == number);
            if models.is_empty() {
                let hint = if first == last {
                    format!("the only model with a chain is {first}")
                } else {
                    format!("the models run from {first} to {last}")
                };
                return Err(Error::new(format!("there is no model {number}")).with_hint(hint));
            }
        }
    }
    Ok(models)
}

pub(super) fn no_chain(entry: &StructureEntry) -> Error {
    let mut groups = entry.models.iter().flat_map(|model| &model.atoms.groups);
    Error::new(if entry.models.is_empty() {
        "the file holds no atoms"
    } else if groups.any(|group| is_nucleotide(&group.name)) {
        "there is no protein here, only nucleic acid (DNA or RNA) with no chain of C3' atoms"
    } else {
        "there is no protein here: no chain of amino acids with C-alpha (CA) atoms"
    })
}

/// Says what the default choice leaves out, or joins.
fn note_other_chains(model: &Model, name: &str) {
    let (atoms, chains) = (&model.atoms, model.atoms.chains());
    let used = chain_label(chains[0]);
    let beside = atoms.chains.iter().filter(|chain| chain.polymer != atoms.chains[0].polymer);
    let nucleic: Vec<&str> = beside.map(|chain| chain.name.as_str()).collect();
    let listed = |kind: &str, names: &[&str]| {
        let plural = if names.len() == 1 { "" } else { "s" };
        (!names.is_empty()).then(|| format!("{kind}{plural} {}", list_chains(names)))
    };
    let left = [listed("chain", &chains[1..]), listed("nucleic chain", &nucleic)];
    let left = left.into_iter().flatten().collect::<Vec<_>>().join(" and ");
    if !left.is_empty() {
        let next = chains.get(1).map_or("nucleic", |chain| chain_label(chain));
        let all = if nucleic.is_empty() { "*" } else { "polymer" };
        log::info!(
            "{name}: using chain {used} and leaving out {left}; a selection such as {next} or {all} chooses others"
        );
    }
    let groups = atoms.usual_sites().map(|site| atoms.group_of(site));
    let own: Vec<_> = groups.filter(|group| group.chain == chains[0]).collect();
    let segments: Vec<_> = own.chunk_by(|a, b| a.segment == b.segment).collect();
    // Where it changes with nearly every residue, the field holds a counter.
    if 2 * segments.len() > own.len() {
        return;
    }
    let mut joints = segments.windows(2).map(|pair| (pair[0][pair[0].len() - 1], pair[1][0]));
    if let Some((a, b)) = joints.find(|(a, b)| a.number.number > b.number.number) {
        let segments = list_chains(&[&a.segment, &b.segment]);
        log::info!(
            "{name}: chain {used} joins segments that are numbered apart ({segments}); select one by its name"
        );
    }
}
