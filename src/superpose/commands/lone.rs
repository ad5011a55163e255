//! What the commands that compare one member with one other ask of their structures.

use crate::model::{Error, Point, Result, Structure};
use crate::superpose::mode::Mode;
use crate::superpose::pairing::aligned::require_both_usable;
use crate::superpose::pairing::columns::trace;
use crate::superpose::scores::scale::Scale;

/// The first member of each structure, with a note if that leaves others out.
pub(super) fn lone_members(
    command: &str,
    fixed: &Structure,
    mobile: &Structure,
) -> Result<[Structure; 2]> {
    require_both_usable(fixed, mobile)?;
    Ok([first_member(command, fixed, "first"), first_member(command, mobile, "second")])
}

fn first_member(command: &str, structure: &Structure, which: &str) -> Structure {
    if structure.len() > 1 {
        log::info!(
            "{command} uses only '{}' of the {which} structure's {} members; model=N selects another",
            structure.alignment().rows()[0].name(),
            structure.len()
        );
    }
    structure.member_alone(0)
}

/// [`lone_members`] for a mode that searches many times, with their traces and their scale. It
/// refuses chains that would take minutes or gigabytes.
pub(super) fn small_members(
    mode: Mode,
    fixed: &Structure,
    mobile: &Structure,
) -> Result<([Structure; 2], [Vec<Point>; 2], Scale)> {
    const MOST_RESIDUES: usize = 5000;

    let both = lone_members(&mode.command(), fixed, mobile)?;
    let members = both.each_ref().map(|structure| &structure.members()[0]);
    let (traces, scale) = (members.map(trace), Scale::for_members(members));
    let [fixed, mobile] = traces.each_ref().map(Vec::len);
    if fixed.max(mobile) <= MOST_RESIDUES {
        return Ok((both, traces, scale));
    }
    Err(Error::new(format!(
        "structures of {fixed} and {mobile} residues are too large for {}, which takes at most \
         {MOST_RESIDUES} in each",
        mode.command()
    ))
    .with_hint("select one chain or domain of each, as in `read struct1 FILE A:1-500`"))
}
