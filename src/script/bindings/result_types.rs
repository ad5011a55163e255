//! What the commands return. Each prints as its classic line reports it.

use rhai::Dynamic;

use super::receipt::Receipt;
use super::structure_types::insertion;
use crate::align::{Aligned, Merged, TableSummary};
use crate::report::Describe;
use crate::script::api::{Api, array};
use crate::script::failure::ScriptError;
use crate::script::session::Session;
use crate::superpose::{Fit, MultipleFit, Pair};
use crate::workspace::{Optimized, Shuffled};

fn described<T: Describe>(result: &T, _: &Session) -> String {
    result.describe()
}

pub(super) fn register_sequence_results(api: &mut Api) {
    api.kind::<TableSummary>("Table", "The result of `tabulate` and `stabulate`.", described)
        .property("rows: int", "The columns of the first input.", |table| table.rows as i64)
        .property("columns: int", "The columns of the second input.", |table| table.columns as i64)
        .property("mean: float", "The mean score.", |table| table.mean)
        .property(
            "sigma: float",
            "The standard deviation, the unit of GPEN, EPEN and SUBOPTIMAL.",
            |table| table.sigma,
        );
    api.kind::<Aligned>("Aligned", "The result of `align` and `salign`.", described)
        .property(
            "alignment: Alignment",
            "The first input's rows and then the second's.",
            |result| result.alignment.clone(),
        )
        .property("score: float", "The score of the path taken.", |result| result.score)
        .property("gaps: int", "The gaps opened, those at the ends aside.", |result| {
            result.gaps as i64
        })
        .property("sigma: float", "The standard deviation of the score table.", |result| {
            result.sigma
        });
    api.kind::<Merged>("Merged", "The result of `merge`.", described)
        .property(
            "alignment: Alignment",
            "Both inputs, with a confidence for each column.",
            |result| result.alignment.clone(),
        )
        .property(
            "score: float",
            "The expected number of right residue pairs between a row of each input.",
            |result| result.score,
        )
        .property("gaps: int", "The gaps opened, those at the ends aside.", |result| {
            result.gaps as i64
        });
    api.kind::<Optimized>("Optimized", "The result of `optimize`.", described)
        .property("alignment: Alignment", "The new alignment.", |result| result.alignment.clone())
        .property("score: float", "Its `sp_score`.", |result| result.score)
        .property("previous: float", "The `sp_score` before.", |result| result.previous);
    api.kind::<Shuffled>("Shuffled", "The result of `random`.", described)
        .property("score: float", "The best score of the unshuffled pair.", |result| {
            result.test.score
        })
        .property("mean: float", "The mean of the shuffled scores.", |result| result.test.mean)
        .property("sd: float", "Their standard deviation.", |result| result.test.sd)
        .property("variance: float", "Their variance.", |result| result.test.variance)
        .property("skewness: float", "Their skewness.", |result| result.test.skewness)
        .property("kurtosis: float", "Their kurtosis.", |result| result.test.kurtosis)
        .property("z: float", "How many deviations `score` lies above the mean.", |result| {
            result.test.z
        })
        .property("lambda: float", "The scale of the extreme-value fit.", |result| {
            result.test.lambda
        })
        .property("mu: float", "The mode of the extreme-value fit.", |result| result.test.mu)
        .property("p_value: float", "The chance that a shuffle scores as well.", |result| {
            result.test.p_value
        })
        .property(
            "delta_sigma: float",
            "The gain since the last run of this size, in deviations; `()` without one.",
            |result| result.delta_sigma.map_or(Dynamic::UNIT, Dynamic::from),
        )
        .list(
            "scores: Array",
            "The score of each shuffle.",
            |result| result.test.scores.len(),
            |result, index| result.test.scores[index],
        );
}

pub(super) fn register_structure_results(api: &mut Api) {
    api.kind::<Fit>(
        "Fit",
        "The result of `superpose`, `equivalence`, `fit` and each kind of `overlay`.",
        described,
    )
    .property(
        "alignment: Alignment",
        "The alignment, with equivalent residues in upper case.",
        |fit| fit.alignment().clone(),
    )
    .property(
        "transform: Transform",
        "What moves the second structure onto the first.",
        Fit::transform,
    )
    .property(
        "overlay: Structure",
        "The first structure's members, and the second's moved.",
        Fit::overlay,
    )
    .property("equivalences: int", "The number of equivalent pairs.", |fit| {
        fit.equivalences() as i64
    })
    .property("rmsd: float", "The C-alpha RMSD over the equivalent pairs; 0 if `equivalences` is 0.", Fit::rmsd)
    .property("aligned: int", "The number of aligned pairs, in either case.", |fit| {
        fit.aligned() as i64
    })
    .property("rmsd_all: float", "The C-alpha RMSD over the aligned pairs; 0 if `aligned` is 0.", Fit::rmsd_all)
    .property("length1: int", "The residues of the first structure.", |fit| fit.lengths().0 as i64)
    .property("length2: int", "The residues of the second structure.", |fit| fit.lengths().1 as i64)
    .property("tm1: float", "The TM-score by the first length.", Fit::tm1)
    .property("tm2: float", "The TM-score by the second length.", Fit::tm2)
    .property("tm_score: float", "The TM-score by the shorter length.", Fit::tm_score)
    .property(
        "lddt: float",
        "The share of the shorter chain's local distances that are kept.",
        Fit::lddt,
    )
    .property(
        "identity: float",
        "The share of aligned pairs that are identical, from 0 to 1.",
        Fit::identity,
    )
    .property("is_chance: bool", "Whether unrelated chains would fit as well.", Fit::is_chance)
    .list(
        "pairs: Array",
        "Each aligned pair of the first member of each side.",
        |fit| fit.pairs().len(),
        |fit, index| fit.pairs()[index],
    )
    .property("cycles: int", "How often OVERLAY refitted.", |fit| fit.cycles() as i64)
    .property("converged: bool", "Whether the equivalences settled within one OVERLAY, or the outliers within one `superpose`. It says nothing of `converge`.", Fit::converged);
    api.kind::<Pair>("Pair", "Two aligned residues.", |pair, _| {
        format!(
            "{} with {}: {:.3} A, {:.1} degrees",
            pair.fixed, pair.mobile, pair.distance, pair.angle
        )
    })
    .property("column: int", "The column of the alignment, from 0.", |pair| pair.column as i64)
    .property("number1: int", "The author's number in the first structure.", |pair| {
        i64::from(pair.fixed.number)
    })
    .property("number2: int", "The author's number in the second.", |pair| {
        i64::from(pair.mobile.number)
    })
    .property("insertion1: String", "The insertion code in the first, or empty.", |pair| {
        insertion(pair.fixed)
    })
    .property("insertion2: String", "The insertion code in the second, or empty.", |pair| {
        insertion(pair.mobile)
    })
    .property("chain1: String", "The chain in the first structure.", |pair| {
        pair.fixed_chain().to_owned()
    })
    .property("chain2: String", "The chain in the second.", |pair| pair.mobile_chain().to_owned())
    .property("body: int", "The rigid body, from 0.", |pair| pair.body as i64)
    .property("index1: int", "The index in the first structure's `residues`.", |pair| {
        pair.fixed_index as i64
    })
    .property("index2: int", "The index in the second's.", |pair| pair.mobile_index as i64)
    .property("distance: float", "Between the C-alphas (or C3' atoms), in ångströms.", |pair| {
        pair.distance
    })
    .property("angle: float", "Between the backbone frames, in degrees.", |pair| pair.angle)
    .property("equivalent: bool", "Whether the pair is in upper case.", |pair| pair.equivalent)
    .printed_as_row();
    api.kind::<MultipleFit>("MultipleFit", "The result of `overlay_all`.", described)
        .property("overlay: Structure", "All the members, superposed.", |many| many.overlay.clone())
        .property("alignment: Alignment", "Their alignment, with the core in upper case.", |many| {
            many.overlay.alignment().clone()
        })
        .property("core: int", "The columns that are equivalent in all members.", |many| {
            many.core as i64
        })
        .property(
            "core_rmsd: float",
            "The RMSD over the core and all pairs of members; 0 if `core` is 0.",
            |many| many.core_rmsd,
        )
        .property(
            "mean_tm: float",
            "The mean TM-score of all pairs, each by its shorter length.",
            |many| many.mean_tm,
        );
}

fn error_text(error: &ScriptError) -> String {
    match error.hint() {
        Some(hint) => format!("{} ({hint})", error.message()),
        None => error.message().to_owned(),
    }
}

pub(super) fn register(api: &mut Api) {
    api.kind::<Receipt>(
        "Receipt",
        "The result of a command that has no figures to give.",
        |receipt, _| receipt.message.clone(),
    )
    .property("message: String", "What the classic line prints.", |receipt| receipt.message.clone())
    .property("count: int", "How many things were read, written or changed.", |receipt| {
        receipt.count as i64
    })
    .property("files: Array", "The files read or written.", |receipt| array(receipt.files.clone()));
    api.kind::<ScriptError>(
        "Error",
        "What `catch` receives when one of SEQUOIA's functions fails. `\"text\" in error` searches it.",
        |error, _| error_text(error),
    )
    .property("message: String", "The cause.", |error| error.message().to_owned())
    .property("hint: String", "The mend, or empty.", |error| error.hint().unwrap_or_default().to_owned());
    api.engine.register_fn("contains", |error: ScriptError, text: &str| {
        error_text(&error).contains(text)
    });
}
