//! OVERLAY COMPLEX, and the matched chains of a fit.

use super::examples::with_structures;
use super::modes::{on_registers, on_values};
use crate::report::chain_match_line;
use crate::script::api::{Api, array};
use crate::script::syntax::Command;
use crate::superpose::{ChainMatch, Fit, Mode};

pub(super) fn register(api: &mut Api) {
    api.command(Command {
        name: "OVERLAY COMPLEX",
        help: "Finds one motion for all chains of STRUCT2, and matches them one to one with those of \
               STRUCT1, whatever their names, order and number. A structure that was read with no \
               selection takes in every polymer chain of its file. Fills OVERLAY and ALIGN.",
        example: with_structures!("overlay complex\nwrite overlay both.pdb"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Matches the chains of STRUCT2 with those of STRUCT1 under one motion, or those of two \
         values without touching the registers.",
        "let fit = overlay_complex(structure(\"trypsin.pdb\"), structure(\"elastase.pdb\"));\n\
         for pair in fit.chains { print(`${pair.chain1} ${pair.chain2} ${pair.tm_score}`); }",
    )
    .function("overlay_complex() -> Fit", |call| on_registers(call, Mode::Complex))
    .function("overlay_complex(fixed: Structure, mobile: Structure) -> Fit", |call| {
        on_values(call, Mode::Complex, 0)
    });
    api.extend::<Fit>()
        .property("chains: Array", "The matched chains, each a ChainMatch.", |fit| {
            array(fit.chains())
        })
        .property("unmatched1: Array", "The first structure's chains with no partner.", |fit| {
            array(fit.unmatched_chains().0)
        })
        .property("unmatched2: Array", "The second's.", |fit| array(fit.unmatched_chains().1));
    api.kind::<ChainMatch>(
        "ChainMatch",
        "Two chains that a fit pairs, with their figures as it has placed them.",
        |own, _| chain_match_line(own),
    )
    .property("chain1: String", "The chain in the first structure.", |own| own.fixed.clone())
    .property("chain2: String", "The chain in the second.", |own| own.mobile.clone())
    .property("length1: int", "The first chain's residues.", |own| own.lengths.0 as i64)
    .property("length2: int", "The second chain's.", |own| own.lengths.1 as i64)
    .property("aligned: int", "The number of their pairs.", |own| own.aligned as i64)
    .property("rmsd: float", "The RMSD over those pairs.", |own| own.rmsd)
    .property("identity: float", "The share of them with the same letter, from 0 to 1.", |own| {
        own.identity
    })
    .property("tm_score: float", "The TM-score by the shorter of the two chains.", |own| {
        own.tm_score
    })
    .printed_as_row();
}
