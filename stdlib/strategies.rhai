// Trying more than once, and keeping the best.

/// `anneal_overlay(from: float, to: float, rounds: int, score?: Fn) -> Fit`
///
/// Runs OVERLAY `rounds` times while SUBOPTIMAL falls evenly from `from` to `to`, and leaves the
/// registers with the best fit seen, never worse than the superposition at the start. `score` takes
/// a Fit and gives a number, higher for better; without it the TM-score decides. SUBOPTIMAL is restored.
///
///     read("struct1", "trypsin.pdb");
///     read("struct2", "protease_sgt.pdb");
///     print(anneal_overlay(5, 0, 6, |fit| fit.equivalences / (1 + fit.rmsd)));
fn anneal_overlay(from, to, rounds, score) {
    from = to_number(from).to_float();
    to = to_number(to).to_float();
    rounds = to_count(rounds, "anneal_overlay: rounds");
    if from < 0.0 || to < 0.0 {
        fail(`anneal_overlay cannot take SUBOPTIMAL from ${from} to ${to}`, "it is never below 0");
    }
    let scored = |fit| #{
        fit: fit,
        score: to_number(if arity(score) == 0 { score.call() } else { score.call(fit) }),
        saved: snapshot(),
    };
    undone_on_error(|| {
        let present;
        if overlay.len > 0 {
            // This fails if ALIGN has since been filled with something else.
            try { present = fit(); } catch {}
        }
        let best = if present != () { scored.call(present) };
        let rows = [];
        for round in 1..=rounds {
            let share = if rounds == 1 { 1.0 } else { (round - 1.0) / (rounds - 1.0) };
            let slack = from * (1.0 - share) + to * share;
            let fit;
            try {
                fit = with_vars(#{ suboptimal: slack }, || overlay());
            } catch (error) {
                if best == () {
                    throw;
                }
                note(`round ${fixed(round, 0, 3)}  went back to the best: ${error.message}`);
                restore(best.saved);
                continue;
            }
            let latest = scored.call(fit);
            if best == () || latest.score > best.score {
                best = latest;
            }
            rows.push(#{
                round: round, suboptimal: slack, dcutoff: dcutoff, score: latest.score, best: best.score,
                tm_score: fit.tm_score, rmsd: fit.rmsd, equivalences: fit.equivalences,
            });
            note(`round ${fixed(round, 0, 3)}  SUBOPTIMAL ${fixed(slack, 3, 7)}  ` +
                `score ${fixed(latest.score, 4, 10)}  best ${fixed(best.score, 4, 10)}`);
        }
        restore(best.saved);
        set_trace(rows);
        best.fit
    })
}

fn anneal_overlay(from, to, rounds) {
    anneal_overlay(from, to, rounds, |fit| fit.tm_score)
}

/// `best_of(starts, f: Fn, score?: Fn) -> ?`
///
/// Calls `f` with each of the starts (an array, a range or a count), each time from the present
/// registers and variables. It returns the best result, and leaves the registers as that call did.
/// `score` takes a result and gives a number, higher for better; without it a number counts as
/// itself, and anything else by its `tm_score`, `mean_tm`, `sp_score` or `score`. A start that
/// fails is skipped with a warning, unless all do.
///
///     read("struct1", "trypsin.pdb");
///     read("struct2", "protease_sgt.pdb");
///     print(best_of([2, 10], |penalty| {
///         with_vars(#{ gpen: penalty }, || align());
///         step_dcutoff(10, 4, 3)
///     }));
fn best_of(starts, f, score) {
    if type_of(starts) == "i64" {
        starts = 0..starts;
    }
    let takes_start = arity(f) > 0;
    undone_on_error(|| {
        let before = snapshot();
        let best;
        let rows = [];
        let failures = [];
        for (start, index) in starts {
            restore(before);
            let result;
            try {
                result = if takes_start { f.call(start) } else { f.call() };
            } catch (error) {
                failures.push(#{ round: index + 1, error: error });
                continue;
            }
            let value = to_number(if arity(score) == 0 { score.call() } else { score.call(result) });
            if best == () || value > best.score {
                best = #{ score: value, result: result, saved: snapshot() };
            }
            let row = #{ round: index + 1, score: value, best: best.score };
            if type_of(start) in ["i64", "f64", "bool", "string"] {
                row.start = start;
            }
            rows.push(row);
        }
        if best == () {
            if failures.is_empty() {
                fail("best_of needs at least one start");
            }
            throw failures[0].error;
        }
        for failure in failures {
            let error = failure.error;
            let cause = if type_of(error) in ["Error", "map"] { error.message } else { error };
            warn(`best_of skipped start ${failure.round}: ${cause}`);
        }
        restore(best.saved);
        set_trace(rows);
        best.result
    })
}

fn best_of(starts, f) {
    best_of(starts, f, |result| switch type_of(result) {
        "i64" | "f64" => result,
        "Fit" => result.tm_score,
        "MultipleFit" => result.mean_tm,
        "Alignment" => result.sp_score,
        "Aligned" | "Merged" | "Optimized" | "Shuffled" => result.score,
        "map" if "tm_score" in result => result.tm_score,
        "map" if "score" in result => result.score,
        _ => fail(
            `best_of cannot tell how good a result of type ${type_of(result)} is`,
            "end f with its result and no ;, or give a score such as |result| -result.rmsd"
        ),
    })
}
