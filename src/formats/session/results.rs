//! Fits, shuffles and the random stream in a session.

use super::codec::{Reader, Stored, Writer, damaged, require, stored_as, stored_fields};
use crate::align::{Draws, Significance};
use crate::superpose::pairing::aligned::AlignedStructures;
use crate::superpose::pairing::pairs::{IndexPair, Pairing, is_one_to_one};
use crate::superpose::{Fit, FitParts, Mode, holds_rows};
use crate::{Result, Transform};

stored_as! {
    Draws: ([u8; 32], (u64, u128)), |draws| draws.state(), |state| Some(Draws::from_state(state));
    Significance: ((f64, f64), Vec<f64>), |test| ((test.score, test.rounding), test.scores.clone()),
        |((score, rounding), all)| (all.len() > 1).then(|| Significance::new(score, all, rounding));
    Mode: String, |mode| mode.name().into(),
        |name| Mode::ALL.iter().copied().find(|mode| mode.name() == name);
    Fit: FitParts, Fit::parts, |parts| Some(Fit::from_parts(parts));
}

stored_fields!(IndexPair { fixed, mobile, equivalent, body });
stored_fields!(AlignedStructures { fixed, mobile, alignment });
stored_fields!(
    FitParts { fixed, mobile, pairing, rows, cycles, converged, rmsd_before, mode, plain_tm_score },
    check_fit
);

impl Stored for Pairing {
    fn put(&self, writer: &mut Writer) {
        writer.put_list(self.pairs());
        writer.put_list(self.motions());
    }

    fn take(reader: &mut Reader) -> Result<Self> {
        let (pairs, motions): (Vec<IndexPair>, Vec<Transform>) = reader.take()?;

        require(
            is_one_to_one(&pairs)
                && !motions.is_empty()
                && pairs.iter().all(|pair| pair.body < motions.len()),
            "a fit's pairs are not one to one",
        )?;
        Ok(Self::new(pairs, motions))
    }
}

fn check_fit(FitParts { fixed, mobile, pairing, rows, .. }: &FitParts) -> Result<()> {
    let lengths = [fixed, mobile].map(|member| Some(member.residues.len()));
    let in_rows = [&rows.fixed, &rows.mobile].map(|it| Some(it.members().first()?.residues.len()));
    require(
        lengths == in_rows
            && pairing.matches().all(|(i, j)| Some(i) < lengths[0] && Some(j) < lengths[1])
            && holds_rows(&rows.alignment, &rows.fixed, &rows.mobile),
        "a fit is not one of its structures",
    )
}
