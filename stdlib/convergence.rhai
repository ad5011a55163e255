// Repeating OVERLAY until it settles.

/// `converge(rounds?: int) -> Fit`
///
/// Repeats OVERLAY until the alignment stops changing, for at most `rounds` (20) rounds. If the
/// alignments go round in a cycle, or never settle, it keeps the one with the best TM-score.
/// SUBOPTIMAL is 0 meanwhile, since random draws would never settle.
///
///     read("struct1", "trypsin.pdb");
///     read("struct2", "elastase.pdb");
///     dcutoff = 8;
///     print(converge());
fn converge(rounds) {
    rounds = to_count(rounds, "converge: rounds");
    let settle = || {
        let states = [];
        let rows = [];
        for round in 1..=rounds {
            let fit = overlay();
            rows.push(#{
                round: round, dcutoff: dcutoff,
                tm_score: fit.tm_score, rmsd: fit.rmsd, equivalences: fit.equivalences,
            });
            set_trace(rows);
            note(`DCUTOFF ${fixed(dcutoff, 1, 4)}  round ${fixed(round, 0, 2)}  ` +
                `RMSD ${fixed(fit.rmsd, 3)} A over ${fixed(fit.equivalences, 0, 3)} pairs  ` +
                `TM-score ${fixed(fit.tm_score, 4)} by ${min(fit.length1, fit.length2)} residues`);
            let seen = states.index_of(|state| state.fit.alignment == fit.alignment);
            if seen == states.len - 1 && seen >= 0 {
                return fit;
            }
            if seen >= 0 {
                note(`  the last ${states.len - seen} alignments form a cycle; keeping the best of them`);
                states = states.extract(seen);
                break;
            }
            states.push(#{ fit: fit, saved: snapshot() });
            if round == rounds && rounds > 1 {
                warn(`the alignment still changed after ${rounds} rounds; keeping the best of them`);
            }
        }
        let best = states[0];
        for state in states {
            if state.fit.tm_score > best.fit.tm_score {
                best = state;
            }
        }
        restore(best.saved);
        best.fit
    };
    undone_on_error(|| with_vars(#{ suboptimal: 0 }, settle))
}

fn converge() {
    converge(20)
}

/// `step_dcutoff(from: float, to: float, step: float) -> Fit`
///
/// Converges at each DCUTOFF from `from` down to `to`, which is always the last. If a step loses
/// the equivalences, it stops with a warning and keeps the last fit that held. DCUTOFF is restored.
///
///     read("struct1", "trypsin.pdb");
///     read("struct2", "protease_sgt.pdb");
///     print(step_dcutoff(10, 4, 2));
fn step_dcutoff(from, to, step) {
    from = to_number(from).to_float();
    to = to_number(to).to_float();
    step = to_number(step).to_float().abs();
    if from < to || to <= 0.0 || step == 0.0 {
        fail(
            `step_dcutoff cannot go from ${from} to ${to} in steps of ${step}`,
            "it steps down to a positive distance, as in step_dcutoff(10, 4, 2)"
        );
    }
    // The small allowance keeps 0.1 + 0.2 from adding a step.
    let steps = ((from - to) / step - 1e-9).ceiling().to_int();
    let held;
    let rows = [];
    for index in 0..=steps {
        let cutoff = if index == steps { to } else { from - index * step };
        try {
            held = with_vars(#{ dcutoff: cutoff }, || converge());
        } catch (error) {
            if held == () {
                throw;
            }
            warn(`stopped before DCUTOFF ${cutoff}: ${error.message}`);
            break;
        }
        for row in trace() {
            row.round = rows.len + 1;
            row.step = index + 1;
            rows.push(row);
        }
    }
    set_trace(rows);
    held
}
