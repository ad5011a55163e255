//! What a conversion takes of a structure file: all or the selected atoms, or a row for each chain.

use std::sync::Arc;

use super::members::{assembled, every_model, no_chain, note_other_models, select_quietly};
use super::models::{Model, ModelBuilder, StructureEntry};
use super::overlay::first_chain;
use crate::model::Polymer;
use crate::model::atoms::{Atoms, Chain, Group, chain_label};
use crate::model::selection::{Models, Selection, list_chains};
use crate::{Alignment, Error, Member, Result, Sequence, Structure};

/// The atoms to write. A member may have no residues, so this is no structure to compare.
pub(in crate::formats) fn atoms(
    entry: &StructureEntry,
    selection: &Selection,
    name: &str,
) -> Result<Structure> {
    let has_only_chains = entry.usual_models().len() == entry.models.len();
    if has_only_chains && !selection.names_residues() {
        return selected(entry, selection, name);
    }
    let (mut members, mut rows) = (Vec::new(), Vec::new());
    for model in models(entry, selection, name)? {
        let file = members.is_empty().then_some(name);
        let mut atoms = assembled(entry, model, selection, file)?;
        if selection.names_residues() {
            atoms = Arc::new(cut_out(&atoms, selection, file)?);
        }
        let member = Member::from_sites(Arc::clone(&atoms), &first_chain(&atoms));
        rows.push(member.plain_row(&entry.title_of(model, name)));
        members.push(member);
    }
    Structure::matched_by_number(members, &rows)
}

/// With no selection, every model.
fn selected(entry: &StructureEntry, selection: &Selection, name: &str) -> Result<Structure> {
    if *selection == Selection::default() {
        return every_model(entry, name);
    }
    select_quietly(entry, selection, name)
}

/// The models that are asked for, whether they have a chain or not.
fn models<'a>(
    entry: &'a StructureEntry,
    selection: &Selection,
    name: &str,
) -> Result<Vec<&'a Model>> {
    let first = entry.models.first().ok_or_else(|| no_chain(entry))?;
    match selection.models {
        Some(Models::One(number)) => {
            let found = entry.models.iter().find(|model| model.number == number);
            Ok(vec![found.ok_or_else(|| Error::new(format!("there is no model {number}")))?])
        }
        None if *selection != Selection::default() => {
            let usual = entry.usual_models().first().copied().unwrap_or(first);
            note_other_models(entry, usual, name);
            Ok(vec![usual])
        }
        None | Some(Models::All) => Ok(entry.models.iter().collect()),
    }
}

/// A model of the selected atoms alone. `file` is for the note that counts them.
fn cut_out(model: &Atoms, selection: &Selection, file: Option<&str>) -> Result<Atoms> {
    let usual = model.chains().first().copied().unwrap_or_default();
    let mut chosen = selection.atoms(model, usual)?.required()?;
    if selection.is_short(model, usual) {
        chosen.extend(attached_atoms(model, &chosen));
        chosen.sort_unstable();
    }
    let is_chosen = |atom: &usize| chosen.binary_search(atom).is_ok();
    let has_chosen = |&group: &usize| model.groups[group].atoms.clone().any(|it| is_chosen(&it));
    let groups = (0..model.groups.len()).filter(has_chosen);
    let mut part = ModelBuilder::part_of(model, groups, is_chosen)?.content;
    if let Some(file) = file {
        let has_others = |groups: &[Group]| groups.iter().any(|group| !group.polymer);
        let lost_others = has_others(&model.groups) && !has_others(&part.groups);
        log::info!(
            "{file}: the selection keeps {} of {} atoms{}",
            chosen.len(),
            model.atoms.len(),
            if lost_others { ", and no ligand or water" } else { "" }
        );
    }
    part.groups.iter_mut().for_each(|group| group.polymer = false);
    part.find_residues();
    Ok(part)
}

/// The atoms of a chain that are no residue's, such as a cap's, a chromophore's or those of a second
/// residue type, where the residues beside them are `chosen`.
fn attached_atoms(model: &Atoms, chosen: &[usize]) -> Vec<usize> {
    let mut is_site = vec![false; model.groups.len()];
    model.sites.iter().for_each(|site| is_site[site.group] = true);
    let is_chosen = |group: &Group| chosen.binary_search(&group.atoms.start).is_ok();
    let (mut attached, mut start) = (Vec::new(), 0);
    for run in is_site.chunk_by(|a, b| a == b) {
        let (end, groups) = (start + run.len(), &model.groups);
        let beside = [start.checked_sub(1).map(|at| &groups[at]), groups.get(end)];
        for group in groups[start..end].iter().filter(|group| !run[0] && group.polymer) {
            let own: Vec<&Group> =
                beside.into_iter().flatten().filter(|it| it.same_chain(group)).collect();
            let first_type = own.iter().find(|it| it.same_position(group));
            if first_type
                .map_or(!own.is_empty() && own.iter().all(|it| is_chosen(it)), |it| is_chosen(it))
            {
                attached.extend(group.atoms.clone());
            }
        }
        start = end;
    }
    attached
}

/// Names what the file says of its atoms that a written one will not.
pub(in crate::formats) fn note_losses(entry: &StructureEntry, keeps_bonds: bool, name: &str) {
    let has_bonds = entry.models.iter().any(|model| !model.atoms.bonds.is_empty());
    let mut lost: Vec<&str> = entry.passed_over.iter().copied().collect();
    lost.extend((has_bonds && !keeps_bonds).then_some("bonds (CONECT)"));
    lost.extend((!entry.assemblies.is_empty()).then_some("assembly operators"));
    if !lost.is_empty() {
        log::info!("{name}: these records are not carried over: {}", lost.join(", "));
    }
}

/// A row for each chain, or for each model of a whole file that has several.
pub(in crate::formats) fn rows(
    entry: &StructureEntry,
    selection: &Selection,
    must_align: bool,
    name: &str,
) -> Result<Alignment> {
    let structure = selected(entry, selection, name)?;
    let (members, compared) = (structure.members(), structure.alignment());
    let is_chosen = selection.names_residues() || selection.assembly.is_some();
    let chains_of = |member: &Member| {
        let mut is_wanted = vec![!is_chosen; member.atoms.sites.len()];
        member.sites.iter().for_each(|&site| is_wanted[site] = true);
        let wanted = |chain: &Chain| Chain {
            sites: chain.sites.iter().copied().filter(|&site| is_wanted[site]).collect(),
            ..chain.clone()
        };
        member.atoms.chains.iter().map(wanted).filter(|it| !it.sites.is_empty()).collect::<Vec<_>>()
    };
    if members.iter().all(|member| chains_of(member).len() == 1) {
        return Ok(compared.clone());
    }
    if members.len() > 1 && !is_chosen {
        log::info!(
            "each row is one model's compared chain; {name}:polymer,model=all gives every chain"
        );
        return Ok(compared.clone());
    }
    let split = |(member, row): (&Member, &Sequence)| {
        let suffix = if selection.names_residues() { member.chain_suffix() } else { String::new() };
        let title = row.title().strip_suffix(&suffix).unwrap_or(row.title());
        chain_rows(member, &chains_of(member), title)
    };
    let each = Alignment::new(members.iter().zip(compared.rows()).flat_map(split).collect());
    if must_align && !each.is_aligned() {
        log::warn!(
            "{name}: this format holds only alignments, so it gets one row for {}; FASTA takes one for each chain",
            list_chains(&members[0].chains())
        );
        return Ok(compared.clone());
    }
    Ok(each)
}

fn chain_rows(member: &Member, chains: &[Chain], title: &str) -> Vec<Sequence> {
    let row = |chain: &Chain| {
        let is_twin = |other: &Chain| other.name == chain.name && other.polymer != chain.polymer;
        let is_marked = chain.polymer == Polymer::Nucleic && chains.iter().any(is_twin);
        let mark = if is_marked { "_nucleic" } else { "" };
        let title = format!("{title}_{}{mark}", chain_label(&chain.name));
        member.with_sites(&chain.sites).plain_row(&title)
    };
    chains.iter().map(row).collect()
}
