//! ALIGN FAMILY: structures and sequences in one alignment. `docs/methods-family.md` describes the
//! method.
//!
//! Each structure is measured once for its `shape`. For a pair, a `guide` alignment gives
//! superpositions, under which pairs of residues get `features`, and `forward_backward` turns those
//! into match probabilities. The `library` hands these to the aligner of ALIGN ALL, and the
//! `superposition` follows from its result.

mod features;
#[cfg(test)]
#[path = "../../../../tests/bench/fit_family.rs"]
mod fit_family;
mod forward_backward;
mod guide;
mod library;
mod parameters;
mod shape;
mod superposition;

use rayon::prelude::*;

use self::library::Library;
use self::parameters::FITTED;
use self::shape::ChainShape;
use super::multiple::with_core_marked;
use super::strangers::warn_of_strangers;
use crate::align::align_with_evidence;
use crate::model::polymer::alphabet::require_protein;
use crate::model::{Alignment, Member, Monitor, Result, Structure};
use crate::superpose::criteria::Criteria;
use crate::superpose::pairing::columns::require_usable;

/// Some of the rows of a family: sequences, or the members of a structure.
#[derive(Clone, Debug)]
pub struct FamilyPart {
    rows: Alignment,
    /// One for each row, or none.
    members: Vec<Member>,
    is_kept: bool,
}

impl FamilyPart {
    /// The same rows, to stay aligned with each other as they are.
    #[must_use]
    pub fn kept(self) -> Self {
        Self { is_kept: true, ..self }
    }
}

impl From<Alignment> for FamilyPart {
    fn from(rows: Alignment) -> Self {
        Self { rows, members: Vec::new(), is_kept: false }
    }
}

impl From<Structure> for FamilyPart {
    fn from(structure: Structure) -> Self {
        Self { members: structure.members().to_vec(), ..structure.alignment().clone().into() }
    }
}

/// What [`align_family`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Family {
    /// All the rows, in the order given, with a confidence for each column.
    pub alignment: Alignment,
    /// The rows that have a structure, superposed in the frame of the first, with their common core
    /// in upper case. It is empty if none has.
    pub overlay: Structure,
}

/// ALIGN FAMILY: aligns protein structures and sequences, each kind helping the other, and
/// superposes the structures. Residues with no counterpart are left unpaired. `criteria` decide
/// only which of the structures' residues are upper case, as in
/// [`overlay_many`](crate::superpose::overlay_many).
///
/// ```
/// use sequoia::formats::{read_sequences, read_structure};
/// use sequoia::superpose::{Criteria, align_family};
///
/// let parts = [
///     read_structure("scripts/data/trypsin.pdb", None)?.into(),
///     read_structure("scripts/data/elastase.pdb", None)?.into(),
///     read_sequences("scripts/data/proteases.fa")?.into(),
/// ];
/// let family = align_family(&parts, &Criteria::default(), &Default::default())?;
/// assert!(family.overlay.len() == 2 && family.alignment.len() > 2);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn align_family(
    parts: &[FamilyPart],
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<Family> {
    criteria.validate()?;
    let (mut rows, mut members, mut kept) = (Vec::new(), Vec::new(), Vec::new());
    for part in parts {
        check(part)?;
        if part.is_kept {
            kept.push(rows.len()..rows.len() + part.rows.len());
        }
        rows.extend(part.rows.rows().iter().cloned());
        members.extend((0..part.rows.len()).map(|index| part.members.get(index)));
    }
    let shape = |member: &Option<&Member>| monitor.check().map(|()| member.map(ChainShape::new));
    let shapes = members.par_iter().map(shape).collect::<Result<_>>()?;
    let library = Library::new(shapes, FITTED, monitor)?;
    let evidence = members.iter().any(Option::is_some).then_some(&library as _);
    let alignment = align_with_evidence(&Alignment::new(rows), &kept, evidence, monitor)?;

    let (places, members): (Vec<usize>, Vec<&Member>) =
        members.iter().enumerate().filter_map(|(row, member)| Some((row, (*member)?))).unzip();
    let own = Alignment::new(places.iter().map(|&row| alignment.rows()[row].clone()).collect());
    let (overlay, strangers) =
        superposition::superposed(&members, own.without_empty_columns(), monitor)?;
    warn_of_strangers(&overlay, &strangers);
    let overlay = with_core_marked(&overlay, criteria);

    // A structure's row is the overlay's: it shows the core, and remembers where its member lies.
    let mut marked = places.iter().zip(overlay.alignment().rows()).peekable();
    let mut place = 0..;
    let alignment = alignment.map_rows(|row| {
        let place = place.next();
        match marked.next_if(|(own, _)| Some(**own) == place) {
            Some((_, marked)) => marked.spread(row.columns(), row.width()),
            None => row.clone(),
        }
    });
    Ok(Family { alignment, overlay })
}

fn check(part: &FamilyPart) -> Result<()> {
    let Some(first) = part.rows.rows().first() else { return Ok(()) };
    let name = format!("'{}'", first.name());
    if part.is_kept {
        part.rows.require_aligned(&format!("the alignment to keep, which starts with {name},"))?;
    }
    if !part.members.is_empty() {
        require_usable(&Structure::new(part.members.clone(), part.rows.clone()), &name)?;
    }
    require_protein(&[&part.rows], "ALIGN FAMILY")
}
