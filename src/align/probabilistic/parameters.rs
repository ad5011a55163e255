//! Every number that was tuned on reference alignments. `docs/methods-merge.md` says how.

/// Scales the log odds of residue pairs.
pub(super) const CONTRAST: f32 = 1.1;
/// Added to the log odds of every match, which makes a long gap or overhang dearer.
pub(super) const REWARD: f32 = 0.25;

/// The odds of opening a short gap.
pub(super) const SHORT_GAP: f32 = 0.005;
/// The odds of extending it.
pub(super) const SHORT_GAP_EXTEND: f32 = 0.35;
/// The odds of opening a long gap.
pub(super) const LONG_GAP: f32 = 0.0016;
/// The odds of extending it.
pub(super) const LONG_GAP_EXTEND: f32 = 0.905;
/// The odds of an overhang, however long.
pub(super) const OVERHANG: f32 = 0.001;

/// A residue's loop propensity for each unit of hydropathy below the mean.
pub(super) const HYDROPHILIC: f32 = 0.07;
/// The further loop propensity of glycine and proline. The other small residues have half as much.
pub(super) const TURN: f32 = 0.45;
/// How much less a match is worth in a likely loop, which draws the whole of a gap there.
pub(super) const LOOP_DISCOUNT: f32 = 0.25;
/// How much alike surroundings count, by their loop and helix propensities.
pub(super) const CONTEXT: f32 = 0.58;

/// The share of a row's own residue in its position; the rest is the column's composition.
pub(super) const OWN_RESIDUE: f32 = 0.25;
/// How fast a group's compositions replace the matrix as its diversity grows.
pub(super) const SHARPNESS: f32 = 0.35;
/// How much likelier a gap or an end is where the group has one already.
pub(super) const KNOWN_GAP: f32 = 6.0;
/// How fast other gaps become unlikely as the group's diversity grows.
pub(super) const NEW_GAP: f32 = 0.8;
/// How much less a match is worth in a column that is mostly gaps.
pub(super) const SPARSE_DISCOUNT: f32 = 1.2;
/// The power of likeness by which nearer rows count for more.
pub(super) const NEARNESS: f32 = 3.5;
