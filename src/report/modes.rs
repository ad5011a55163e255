//! What the fit of each mode says beyond its figures.

use super::chains::complex_lines;
use crate::superpose::{Fit, Mode, Pair, RigidBody};
use crate::{Member, Residue, ResidueNumber};

/// A residue as a selection names it: `A:27`.
fn place(chain: &str, number: ResidueNumber) -> String {
    if chain.is_empty() { number.to_string() } else { format!("{chain}:{number}") }
}

/// Runs of residues as a selection, such as `A:1-29,A:60-121`.
pub(super) fn ranges<'a>(runs: impl Iterator<Item = &'a [Residue]>) -> String {
    let runs = runs.flat_map(|run| run.chunk_by(|a, b| a.chain() == b.chain()));
    let range = |run: &[Residue]| {
        format!("{}-{}", place(run[0].chain(), run[0].number()), run[run.len() - 1].number())
    };
    runs.map(range).collect::<Vec<_>>().join(",")
}

/// A member's residues as ranges. A new one starts where it has wrapped round.
pub(super) fn member_ranges(member: &Member) -> String {
    let (residues, sites) = (member.residues(), &member.sites);
    let turns = (1..sites.len()).filter(|&index| sites[index] < sites[index - 1]);
    let bounds: Vec<usize> = [0].into_iter().chain(turns).chain([residues.len()]).collect();
    ranges(bounds.windows(2).map(|run| &residues[run[0]..run[1]]))
}

/// A body's segments in the fixed structure and in the mobile one, as selections.
pub(crate) fn body_ranges(fit: &Fit, body: &RigidBody) -> [String; 2] {
    let (fixed, mobile) = fit.first_members();
    let side = |residues: &[Residue], index: fn(&Pair) -> usize| {
        let pairs = body.segments.iter().map(|segment| &fit.pairs()[segment.clone()]);
        // A permuted or a complex fit may turn back within a segment.
        let runs = pairs.flat_map(|pairs| pairs.chunk_by(|p, q| index(p) < index(q)));
        ranges(runs.map(|run| &residues[index(&run[0])..=index(&run[run.len() - 1])]))
    };
    [
        side(fixed.residues(), |pair| pair.fixed_index),
        side(mobile.residues(), |pair| pair.mobile_index),
    ]
}

/// The lines that follow the figures.
pub(super) fn mode_lines(fit: &Fit) -> Vec<String> {
    match fit.mode() {
        Mode::Auto => Vec::new(),
        Mode::Complex => complex_lines(fit),
        Mode::Flexible => flexible_lines(fit),
        Mode::Permuted => vec![cut_line(fit)],
    }
}

fn flexible_lines(fit: &Fit) -> Vec<String> {
    let (bodies, rigid) = (fit.bodies(), fit.rigid_tm_score());
    let mut lines = vec![format!(
        "By the shorter length: flexible TM-score {:.4}, rigid TM-score {rigid:.4}",
        fit.tm_score()
    )];
    if bodies.len() == 1 {
        lines.push("One rigid body: no hinge gains enough".to_owned());
        return lines;
    }
    for (index, body) in bodies.iter().enumerate() {
        let [first, second] = body_ranges(fit, body);
        let turn =
            if index == 0 { String::new() } else { format!(", turned {:.1} degrees", body.angle) };
        let (pairs, rmsd) = (body.residues.len(), body.rmsd);
        lines.push(format!(
            "Body {index}: {first} with {second}, RMSD {rmsd:.3} A over {pairs} pairs{turn}"
        ));
    }
    lines.extend(fit.hinges().iter().map(|pair| {
        format!(
            "Hinge before {} of the first structure and {} of the second",
            place(pair.fixed_chain(), pair.fixed),
            place(pair.mobile_chain(), pair.mobile)
        )
    }));
    lines
}

fn cut_line(fit: &Fit) -> String {
    let Some(cut) = fit.cut() else {
        return "No circular permutation: no cut gains enough, so this is the plain alignment"
            .to_owned();
    };
    format!(
        "Circular permutation: the second structure is cut before residue {}, and starts there\n\
         By the shorter length: TM-score {:.4} with the cut, {:.4} without",
        place(cut.chain(), cut.number()),
        fit.tm_score(),
        fit.rigid_tm_score()
    )
}
