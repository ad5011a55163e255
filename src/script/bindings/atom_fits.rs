//! Fitting on some atoms, and measuring on others.

use crate::Result;
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::failure::Outcome;
use crate::superpose::{self, Fit, FitOptions, Pair, PairBy};

fn pair_by(call: &Call, index: usize) -> Result<PairBy> {
    let refusal = || call.refuse(index, r#""sequence", "number", "structure" or an alignment"#);
    match call.text(index).map(|word| word.to_lowercase()).as_deref() {
        Ok("sequence") => Ok(PairBy::Sequence),
        Ok("number") => Ok(PairBy::Number),
        Ok("structure") => Ok(PairBy::Structure),
        Ok(_) => Err(refusal()),
        Err(_) => call.alignment(index).map(PairBy::Rows).map_err(|_| refusal()),
    }
}

/// At 1 or less, some atom would be an outlier however good the fit.
fn reject(call: &Call, index: usize) -> Result<f64> {
    call.real(index).ok().filter(|&limit| limit >= 1.0).ok_or_else(|| {
        call.refuse(index, "a number from 1 up")
            .with_hint("it is a multiple of the RMSD; PyMOL's is 2")
    })
}

pub(super) fn superpose_values(call: &Call) -> Outcome<Fit> {
    let (fixed, mobile) = (call.structure(0)?, call.structure(1)?);
    let given = call.options(2, &["on", "pair_by", "reject"])?;
    let options = FitOptions {
        on: given.get("on", Call::word)?,
        pair_by: given.get("pair_by", pair_by)?.unwrap_or_default(),
        reject: given.get("reject", reject)?,
    };
    Ok(call
        .session
        .watched(|monitor| superpose::superpose_on(&fixed, &mobile, &options, monitor))?)
}

pub(super) fn register(api: &mut Api) {
    api.extend::<Fit>()
        .property("gdt_ts: float", "GDT_TS, from 0 to 1, by the first length.", |fit| {
            fit.gdt().total_score
        })
        .property("gdt_ha: float", "GDT_HA, from 0 to 1, by the first length.", |fit| {
            fit.gdt().high_accuracy
        });
    api.extend::<Pair>().property(
        "lddt: float",
        "The LDDT of this pair's own distances.",
        |pair| pair.lddt,
    );
    api.topic(
        "The RMSD between the chosen atoms of the first structure and their partners, as the fit \
         has placed them. Ligands pair by name and nearness, and symmetric atoms whichever way is \
         closer.",
        "let fit = auto_overlay(structure(\"trypsin.pdb\"), structure(\"elastase.pdb\"));\n\
         print(fit.rmsd_of(\"resi 57+102+195 and sidechain\"));",
    )
    .function("rmsd_of(fit: Fit, selection: String) -> float", |call| {
        Ok(call.cast::<Fit>(0, "a fit")?.rmsd_of(&call.word(1)?)?)
    });
}
