//! A ChimeraX command file. It cannot hold coordinates, so they go in a file beside it.

use std::fs;
use std::path::{Path, PathBuf};

use super::coordinates::{Coordinates, Stretches};
use super::palette::Colour;
use super::scene::Scene;
use super::text::{GENERATOR, plain_word};
use crate::formats::{checksum, write_file};
use crate::{Error, Result};

/// Returns the script's path and then the coordinates'.
///
/// The coordinates are named after their checksum. So they take no other file's place, and an
/// older script that was renamed still finds its own.
pub(super) fn write(scene: &Scene, path: &Path) -> Result<Vec<PathBuf>> {
    if fs::metadata(path).is_ok_and(|found| !found.is_file())
        || path.starts_with("/dev/fd")
        || path == Path::new("/dev/stdout")
    {
        return Err(Error::new(
            "a ChimeraX script must be an ordinary file, with its coordinates beside it",
        )
        .with_hint("give a file name that ends in .cxc"));
    }
    let coordinates = Coordinates::of(&scene.overlay)?;
    let checksum = checksum(coordinates.text.as_bytes());
    let stem = plain_word(&path.file_stem().unwrap_or_default().to_string_lossy(), "overlay");
    let name = format!("{stem}-{:08x}.{}", checksum, coordinates.extension);
    // A model number of its own lets the overlay join a session that has other models.
    let model = format!("#{}", 100 + checksum % 900);
    let script = script(scene, &coordinates, &name, &model);

    let beside = path.with_file_name(&name);
    let is_new = fs::symlink_metadata(&beside).is_err();
    if is_new {
        write_file(&beside, coordinates.text.as_bytes())?;
    } else if !fs::read(&beside).is_ok_and(|found| found == coordinates.text.as_bytes()) {
        return Err(Error::new(format!(
            "the script's coordinates would replace {name}, which differs"
        ))
        .with_hint("move that file away, or give the script another name"));
    }
    write_file(path, script.as_bytes()).inspect_err(|_| {
        if is_new {
            fs::remove_file(&beside).ok();
        }
    })?;
    Ok(vec![path.to_owned(), beside])
}

fn script(scene: &Scene, coordinates: &Coordinates, file: &str, model: &str) -> String {
    let mut lines = vec![
        format!("# An overlay for ChimeraX, written by {GENERATOR}. Keep {file} beside it."),
        "# Each member is strong in colour in the equivalent core and pale elsewhere, or else"
            .into(),
        "# coloured by its matched chains, rigid bodies or sides of a cut.".into(),
        "# Ligands are sticks. Other chains and water are loaded, but hidden.".into(),
    ];
    lines.extend(scene.summary.iter().map(|line| comment(line)));
    lines.extend([
        format!("open \"{file}\" id {model}"),
        format!("hide {model} target ac"),
        "select clear".into(),
    ]);
    let Scene { overlay, objects, .. } = scene;
    let mut core_selections = Vec::new();
    for (index, (member, object)) in overlay.members().iter().zip(objects).enumerate() {
        let own =
            if overlay.len() == 1 { model.to_owned() } else { format!("{model}.{}", index + 1) };
        let atoms = |stretches: Stretches| {
            let specify = |(first, last)| {
                // A term with no model of its own is tested on the atoms of every model.
                format!("{own}@@serial_number>={first} & {own}@@serial_number<={last}")
            };
            stretches.into_iter().map(|run| specify(run.into_inner())).collect::<Vec<_>>()
        };
        let of = |residues: &[usize]| atoms(coordinates.stretches(index, member, residues));
        lines.push(format!("\nrename {own} \"{}\"", object.name));
        lines.push(format!("color {own} {}", rgb(object.pale)));
        let compared = atoms(coordinates.compared(index, member));
        lines.extend(compared.iter().map(|atoms| format!("cartoon {atoms}")));
        for (colour, residues) in &object.paints {
            lines
                .extend(of(residues).iter().map(|atoms| format!("color {atoms} {}", rgb(*colour))));
        }
        let ligands = format!("{own} & (ligand | ions)");
        lines.extend([format!("show {ligands} atoms"), format!("color {ligands} byhetero")]);
        lines.extend((!object.is_shown).then(|| format!("hide {own} models")));
        core_selections.extend(of(&object.core).iter().map(|atoms| format!("select add {atoms}")));
    }
    if !core_selections.is_empty() {
        lines.push(String::new());
        lines.append(&mut core_selections);
        lines.extend(["name frozen core sel".into(), "select clear".into()]);
    }
    lines.push(format!("view {model}\n"));
    lines.join("\n")
}

/// `#rrggbb` would look like one more model number.
fn rgb(colour: Colour) -> String {
    let [_, red, green, blue] = colour.0.to_be_bytes();
    format!("rgb({red},{green},{blue})")
}

/// Keeps only what cannot end a comment or stand for an argument.
fn comment(text: &str) -> String {
    let harmless = |c: char| c.is_alphanumeric() || " .,:%'_-–".contains(c);
    format!("# {}", text.replace(|c| !harmless(c), "_"))
}
