//! Copies a model's chains by the operators of an assembly, and names the copies.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use compact_str::{CompactString, format_compact};

use super::description::{Assemblies, key_of};
use super::operators::expand;
use crate::formats::text::excerpt;
use crate::model::atoms::{Atom, Atoms, Group, Header, chain_label, distinct};
use crate::model::limits::{is_in_range, require_memory};
use crate::model::selection::list_chains;
use crate::model::{Error, Result, Transform};

/// The most atoms in an assembly.
const MOST_ATOMS: usize = 10_000_000;

/// One operator's image of some groups.
struct Image<'a> {
    /// The same for all images by one motion.
    operator: usize,
    motion: Transform,
    groups: &'a [usize],
}

/// The assembly of this name, as a model of its own. `file` is for the note that tells of it.
pub(in crate::formats::structures) fn build(
    assemblies: &Assemblies,
    name: &str,
    model: &Atoms,
    file: Option<&str>,
) -> Result<Atoms> {
    let parts: Vec<_> = assemblies.parts.iter().filter(|part| part.assembly == name).collect();
    if parts.is_empty() {
        return Err(no_such_assembly(assemblies, name));
    }
    let molecules = molecules(assemblies, model);
    let (mut listed, mut atoms) = (Vec::new(), 0);
    for part in parts {
        let chains: HashSet<&str> = part.chains.split(',').map(str::trim).collect();
        let mut groups: Vec<usize> =
            chains.iter().filter_map(|chain| molecules.get(chain)).flatten().copied().collect();
        groups.sort_unstable();
        let motions = expand(&part.operators, &assemblies.matrices)?;
        let size: usize = groups.iter().map(|&group| model.groups[group].atoms.len()).sum();
        atoms += motions.len() * size.max(1);
        if atoms > MOST_ATOMS {
            let cause = format!("assembly {name} has more than the limit of {MOST_ATOMS} atoms");
            return Err(Error::new(cause));
        }
        listed.push((groups, motions));
    }
    require_memory(4 * size_of::<Atom>() * atoms)?;

    let mut operators = HashMap::new();
    let mut images = Vec::new();
    for (groups, motions) in &listed {
        for &motion in motions {
            let numbers = motion.rotation.iter().chain(&motion.translation);
            let key: Vec<u64> = numbers.map(|number| (number + 0.0).to_bits()).collect();
            let next = operators.len();
            images.push(Image { operator: *operators.entry(key).or_insert(next), motion, groups });
        }
    }
    let names = name_copies(model, &images);
    let mut built = copy_groups(model, &images, &names)?;
    built.find_residues();
    if built.sites.is_empty() {
        return Err(Error::new(format!("assembly {name} holds none of the file's polymer chains")));
    }
    if let Some(file) = file {
        note_copies(&built, &names, &format!("{file}: assembly {name}"));
    }
    Ok(built)
}

fn no_such_assembly(assemblies: &Assemblies, name: &str) -> Error {
    let names = distinct(assemblies.parts.iter().map(|part| part.assembly.as_str()));
    let hint = match names.len() {
        0 => "the file has no REMARK 350 or _pdbx_struct_assembly_gen; `polymer` selects the \
              chains that it holds"
            .to_owned(),
        _ => format!("the file's assemblies are {}", list_chains(&names)),
    };
    Error::new(format!("there is no assembly {}", excerpt(name))).with_hint(hint)
}

/// The groups that go by each name in an assembly's lists.
fn molecules<'a>(assemblies: &'a Assemblies, model: &'a Atoms) -> HashMap<&'a str, Vec<usize>> {
    let labels: HashMap<_, _> = assemblies.labels.iter().map(|(key, label)| (key, label)).collect();
    let mut molecules: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, group) in model.groups.iter().enumerate() {
        let label = labels.get(&key_of(group)).filter(|label| !label.is_empty());
        molecules
            .entry(label.map_or(chain_label(&group.chain), |label| label))
            .or_default()
            .push(index);
    }
    molecules
}

/// The new name for each chain under each operator.
type CopyNames<'a> = HashMap<(&'a str, usize), CompactString>;

/// A chain's first copy keeps its name. The others take unused letters and digits if there are
/// enough, so that a PDB file can hold them, and otherwise the name and a number: A2, A3.
fn name_copies<'a>(model: &'a Atoms, images: &[Image]) -> CopyNames<'a> {
    let chains_of = |image: &Image| {
        let chains = distinct(image.groups.iter().map(|&group| model.groups[group].chain.as_str()));
        chains.into_iter().map(|chain| (chain, image.operator)).collect::<Vec<_>>()
    };
    let mut seen = HashSet::new();
    let copies: Vec<(&str, usize)> =
        images.iter().flat_map(chains_of).filter(|&copy| seen.insert(copy)).collect();
    let mut taken: HashSet<CompactString> = model.groups.iter().map(|g| g.chain.clone()).collect();
    let mut letters: Vec<CompactString> = (('A'..='Z').chain('a'..='z').chain('0'..='9').rev())
        .map(|letter| format_compact!("{letter}"))
        .filter(|letter| !taken.contains(letter))
        .collect();
    if letters.len() + distinct(copies.iter().map(|copy| copy.0)).len() < copies.len() {
        letters.clear();
    }
    let mut counts: HashMap<&str, usize> = HashMap::new();
    let name = |copy @ (chain, _): (&'a str, usize)| {
        let count = counts.entry(chain).or_default();
        let name = loop {
            *count += 1;
            if *count == 1 {
                break chain.into();
            }
            let name = letters.pop().unwrap_or_else(|| format_compact!("{chain}{count}"));
            if taken.insert(name.clone()) {
                break name;
            }
        };
        (copy, name)
    };
    copies.into_iter().map(name).collect()
}

fn copy_groups(model: &Atoms, images: &[Image], names: &CopyNames) -> Result<Atoms> {
    let mut built = Atoms::default();
    let mut copied = HashSet::new();
    for Image { operator, motion, groups } in images {
        let mut places = HashMap::new();
        let fresh = groups.iter().filter(|&&group| copied.insert((group, operator)));
        for group in fresh.map(|&group| &model.groups[group]) {
            let start = built.atoms.len();
            for index in group.atoms.clone() {
                let place = built.atoms.len();
                if let Some(tensor) = model.tensor_of(index) {
                    built.tensors.push((place, motion.turn_tensor(tensor)));
                }
                if !model.bonds.is_empty() {
                    places.insert(index, place);
                }
                let position = motion.apply(model.atoms[index].position);
                if !is_in_range(&position) {
                    return Err(Error::new("an operator of the assembly moves atoms out of range"));
                }
                built.atoms.push(Atom { position, ..model.atoms[index].clone() });
            }
            let chain = names[&(group.chain.as_str(), *operator)].clone();
            built.groups.push(Group { chain, atoms: start..built.atoms.len(), ..group.clone() });
        }
        let moved = |[a, b]: &[usize; 2]| Some([*places.get(a)?, *places.get(b)?]);
        built.bonds.extend(model.bonds.iter().filter_map(moved));
    }
    let old = &*model.header;
    let sequence = |(&(chain, _), name): (&(&str, usize), &CompactString)| {
        Some((name.clone(), old.sequences.get(chain)?.clone()))
    };
    // The lattice would put a second copy of each chain where the assembly has one.
    let sequences = names.iter().filter_map(sequence).collect();
    built.header = Arc::new(Header { crystal: None, sequences, ..old.clone() });
    Ok(built)
}

fn note_copies(built: &Atoms, names: &CopyNames, subject: &str) {
    let originals: HashMap<&str, &str> =
        names.iter().map(|(&(chain, _), name)| (name.as_str(), chain)).collect();
    let chains = distinct(built.groups.iter().filter(|g| g.polymer).map(|g| g.chain.as_str()));
    let describe = |&chain: &&str| match originals[chain] {
        original if original == chain => chain_label(chain).to_owned(),
        original => format!("{chain} (a copy of {})", chain_label(original)),
    };
    let described: Vec<String> = chains.iter().map(describe).collect();
    let list = list_chains(&described.iter().map(String::as_str).collect::<Vec<_>>());
    log::info!("{subject} has {} chain(s): {list}", chains.len());
}
