//! What a molecular viewer is to show: the members, and the colour of each residue.

use super::Subject;
use super::columns::Columns;
use super::headline::Headline;
use super::palette::{Colour, member_colour};
use super::parts::Parts;
use super::text::{full_name, plain_word};
use crate::{Alignment, Sequence, Structure};

/// How strong a colour is outside the core.
const PALE: f64 = 0.25;
/// How strong a part's colour is on the fixed member.
const FIXED_SIDE: f64 = 0.5;

pub(super) struct Scene {
    pub(super) overlay: Structure,
    /// One for each member.
    pub(super) objects: Vec<SceneObject>,
    /// The title and the figures.
    pub(super) summary: Vec<String>,
}

pub(super) struct SceneObject {
    /// Safe in any viewer's language.
    pub(super) name: String,
    /// Of every atom that `paints` leaves alone.
    pub(super) pale: Colour,
    /// Colours, each with the indices of its residues.
    pub(super) paints: Vec<(Colour, Vec<usize>)>,
    pub(super) core: Vec<usize>,
    pub(super) is_shown: bool,
}

impl SceneObject {
    /// Strong in the columns that are `is_core`.
    fn new(index: usize, row: &Sequence, is_core: impl Fn(usize) -> bool) -> Self {
        let residues = row.columns().enumerate().filter(|&(_, column)| is_core(column));
        let core: Vec<usize> = residues.map(|(residue, _)| residue).collect();
        Self {
            name: plain_word(full_name(row), "member"),
            pale: member_colour(index).tint(PALE),
            paints: vec![(member_colour(index), core.clone())],
            core,
            is_shown: true,
        }
    }
}

impl Scene {
    /// Nothing if the subject has no structure.
    pub(super) fn of(subject: &Subject, columns: &Columns, headline: &Headline) -> Option<Self> {
        let (mut overlay, equivalent) = (subject.overlay()?.clone(), columns.equivalent.as_ref()?);
        let whole = subject.whole();
        if let Some(whole) = &whole {
            let members = [overlay.members(), &whole.members()[1..]].concat();
            let rows = [overlay.alignment().rows(), &whole.alignment().rows()[1..]].concat();
            overlay = Structure::new(members, Alignment::new(rows));
        }
        let members = overlay.members().iter().zip(overlay.alignment().rows());
        let object = |(index, (member, row))| {
            let mut object = SceneObject::new(index, row, |column| equivalent[column] == 1.0);
            if let Some(parts) = &columns.parts {
                let own = parts.by_residue(member, row);
                let paint = |part: usize| {
                    let residues = (0..own.len()).filter(|&residue| own[residue] == Some(part));
                    let strength = if index == 0 { FIXED_SIDE } else { 1.0 };
                    (Parts::colour(part).tint(strength), residues.collect())
                };
                object.paints = (0..parts.rows.len()).map(paint).collect();
            }
            if whole.is_some() && index == 2 {
                (object.name, object.is_shown) = (format!("{}_whole", object.name), false);
                object.core.clear();
            }
            object
        };
        let objects = members.enumerate().map(object).collect();
        let mut summary = headline.lines();
        summary.extend(columns.parts.iter().flat_map(Parts::lines));
        Some(Self { overlay, objects, summary })
    }

    /// Members that have little in common, each strong where it is itself upper case.
    pub(super) fn of_each_own(overlay: Structure, summary: Vec<String>) -> Self {
        let object = |(index, row): (usize, &Sequence)| {
            SceneObject::new(index, row, |column| row.bytes()[column].is_ascii_uppercase())
        };
        let objects = overlay.alignment().rows().iter().enumerate().map(object).collect();
        Self { overlay, objects, summary }
    }
}
