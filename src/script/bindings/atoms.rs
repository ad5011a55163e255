//! `Atom` and `Contact`, and what a `Structure` and a `Residue` know of their atoms.

use rhai::{Array, Dynamic};

use super::structure_types::insertion;
use crate::model::Polymer;
use crate::model::selection::Selection;
use crate::model::{Contact, PlacedAtom};
use crate::script::api::{Api, array};
use crate::script::call::{Call, describe, number_of};
use crate::script::failure::Outcome;
use crate::workspace::{LARGEST_SETTING, Setting};
use crate::{Error, Member, Residue, Result, Structure};

/// The decimal that the file held: 70.1, where a plain widening gives 70.0999984741211.
fn as_written(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::from(value))
}

fn letter(letter: Option<u8>) -> String {
    letter.map(char::from).into_iter().collect()
}

fn label(atom: &PlacedAtom) -> String {
    let group = atom.group();
    format!("{} {}{} {}", group.name, group.chain, group.number, atom.atom().name.as_str())
}

fn register_atom(api: &mut Api) {
    api.kind::<PlacedAtom>("Atom", "One atom of a structure's model.", |atom, _| label(atom))
        .property("name: String", "Its name, such as CA.", |it| it.atom().name.as_str().to_owned())
        .property("element: String", "Its element, in upper case.", |it| it.element().to_owned())
        .property("position: Array", "Its x, y and z, as placed.", |it| array(it.position()))
        .property("b: float", "Its B-factor, or pLDDT.", |it| as_written(it.atom().b_factor))
        .property("occupancy: float", "Its occupancy.", |it| as_written(it.atom().occupancy))
        .property("alternate: String", "The letter of its alternate location, or empty.", |it| {
            letter(Some(it.atom().alternate).filter(|&it| it != b' '))
        })
        .property("chain: String", "The author's chain name.", |it| it.group().chain.to_string())
        .property("number: int", "The author's number for its residue.", |it| {
            i64::from(it.group().number.number)
        })
        .property("insertion: String", "Its residue's insertion code, or empty.", |it| {
            insertion(it.group().number)
        })
        .property("residue_name: String", "Its residue's name, such as SER or HOH.", |it| {
            it.group().name.to_string()
        })
        .property("letter: String", "Its residue's one-letter code; empty in a ligand.", |it| {
            letter(it.letter())
        })
        .property("ss: String", "Its residue's DSSP letter; empty in a ligand.", |it| {
            letter(it.secondary_structure())
        })
        .printed_as_row();
    api.comparable::<PlacedAtom>(PartialEq::eq);
    api.kind::<Contact>("Contact", "Two atoms that lie close.", |contact, _| {
        let [first, second] = contact.atoms.each_ref().map(label);
        format!("{first} with {second}: {:.3} A", contact.distance)
    })
    .property("first: Atom", "The atom of the first selection.", |it| it.atoms[0].clone())
    .property("second: Atom", "The atom of the second.", |it| it.atoms[1].clone())
    .property("distance: float", "Between them, in ångströms.", |it| it.distance);
}

fn register_residue(api: &mut Api) {
    fn of_site<T: Default>(residue: &Residue, get: impl Fn(&Member, usize) -> T) -> T {
        residue.site().map(|(member, site)| get(member, site)).unwrap_or_default()
    }
    api.extend::<Residue>()
        .property("atoms: Array", "Its atoms, in every alternate location.", |residue| {
            of_site(residue, |member, site| {
                array(PlacedAtom::all_of(member, member.atoms.atoms_of(site)))
            })
        })
        .property("b: float", "The B-factor, or pLDDT, of its C-alpha.", |residue| {
            of_site(residue, |member, site| as_written(member.atoms.alpha_carbon_of(site).b_factor))
        })
        .property("ss: String", "Its DSSP letter, or `-`.", |residue| {
            letter(
                of_site(residue, |member, site| Some(member.atoms.secondary_structure()[site]))
                    .or(Some(b'-')),
            )
        });
}

fn atoms(structure: &Structure, text: &str) -> Result<Array> {
    let selection = Selection::parse(text)?;
    let picked = if selection.models.is_some() { structure.picked(&selection)? } else { 0..1 };
    let mut all = Vec::new();
    for member in &structure.members()[picked] {
        let chosen = if selection.names_residues() {
            member.listed_atoms(&selection)?
        } else {
            (0..member.atoms.atoms.len()).collect()
        };
        all.extend(PlacedAtom::all_of(member, chosen));
    }
    Ok(array(all))
}

/// The selections and the distance start at argument `first`.
fn contacts(call: &Call, structure: &Structure, first: usize) -> Outcome<Array> {
    let selection = |index| Selection::of_atoms(&call.word(index)?);
    let (selections, distance) =
        ([selection(first)?, selection(first + 1)?], call.real(first + 2)?);
    if distance < 0.0 {
        return Err(call.refuse(first + 2, "a number from 0 up").into());
    }
    let member = &structure.members()[0];
    Ok(array(call.session.watched(|monitor| member.contacts(&selections, distance, monitor))?))
}

fn with_b(call: &Call) -> Result<Structure> {
    let value = |(index, item): (usize, &Dynamic)| {
        let number = number_of(item).and_then(Setting::real).or(item.is_unit().then_some(0.0));
        number.filter(|it| it.abs() <= LARGEST_SETTING).map(|it| it as f32).ok_or_else(|| {
            Error::new(format!(
                "with_b: values[{index}] must be a number within 1e9, not {}",
                describe(item)
            ))
        })
    };
    let values: Vec<f32> = call.array(1)?.iter().enumerate().map(value).collect::<Result<_>>()?;
    call.structure(0)?.with_b(&values)
}

pub(super) fn register(api: &mut Api) {
    register_atom(api);
    register_residue(api);
    api.extend::<Structure>()
        .list(
            "atoms: Array",
            "Every atom of the first member's model.",
            |structure| structure.members().first().map_or(0, |member| member.atoms.atoms.len()),
            |structure, index| PlacedAtom::new(&structure.members()[0], index),
        )
        .property(
            "secondary_structure: String",
            "A DSSP letter for each residue of the first member, with `-` for none.",
            |structure| {
                if structure.members().first().is_some_and(|it| it.polymer() == Polymer::Nucleic) {
                    log::warn!("secondary structure is for proteins; nucleotides all get `-`");
                }
                let letters =
                    structure.members().iter().take(1).flat_map(Member::secondary_structure);
                letters.map(char::from).collect::<String>()
            },
        );
    api.topic(
        "The chosen atoms of the first member's whole model, whether they are compared or not.",
        r#"print(structure("trypsin.pdb").atoms("resi 57+102+195 and sidechain"));"#,
    )
    .function("atoms(structure: Structure, selection: String) -> Array", |call| {
        Ok(atoms(&call.structure(0)?, &call.word(1)?)?)
    });
    api.topic(
        "Each pair of an atom of one selection and an atom of another that lie within a distance, \
         as a Contact. With no structure, it looks in STRUCT1.",
        r#"print(structure("trypsin.pdb").contacts("resi 57", "resi 102+195", 3.2));"#,
    )
    .function(
        "contacts(structure: Structure, first: String, second: String, distance: float) -> Array",
        |call| contacts(call, &call.structure(0)?, 1),
    )
    .function("contacts(first: String, second: String, distance: float) -> Array", |call| {
        let structure = call.session.workspace.borrow().structures().0.clone();
        if structure.is_empty() {
            let hint = "structure.contacts(first, second, distance) takes any structure";
            return Err(Error::new("STRUCT1 is empty").with_hint(hint).into());
        }
        contacts(call, &structure, 0)
    });
    api.topic(
        "The structure with these values as its B-factors, by which a viewer colours the written \
         file: one for each residue, each column or each atom. Other atoms, and `()`, get 0.",
        "let s = structure(\"trypsin.pdb\");\nwrite(s.with_b(s.residues.map(|r| r.number)), \"rainbow.pdb\");",
    )
    .function("with_b(structure: Structure, values: Array) -> Structure", |call| Ok(with_b(call)?));
}
