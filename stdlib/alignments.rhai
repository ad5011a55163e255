// Improving and extending the alignment in ALIGN.

/// `anneal(from: float, to: float, rounds: int) -> Alignment`
///
/// Runs OPTIMIZE `rounds` times while SUBOPTIMAL falls evenly from `from` to `to`. ALIGN is left
/// with the best `sp_score` seen, never worse than at the start. SUBOPTIMAL is restored.
///
///     align = align_all(sequences("proteases.fa"));
///     print(anneal(5, 0, 10).sp_score);
fn anneal(from, to, rounds) {
    from = to_number(from).to_float();
    to = to_number(to).to_float();
    rounds = to_count(rounds, "anneal: rounds");
    undone_on_error(|| {
        let best = filled("align");
        let best_score = best.sp_score;
        let rows = [];
        for round in 1..=rounds {
            let share = if rounds == 1 { 1.0 } else { (round - 1.0) / (rounds - 1.0) };
            let slack = from * (1.0 - share) + to * share;
            let score = with_vars(#{ suboptimal: slack }, || optimize().score);
            if score > best_score {
                best = align;
                best_score = score;
            }
            rows.push(#{ round: round, suboptimal: slack, score: score, best: best_score });
            note(`round ${fixed(round, 0, 3)}  SUBOPTIMAL ${fixed(slack, 3, 7)}  ` +
                `score ${fixed(score, 1, 10)}  best ${fixed(best_score, 1, 10)}`);
        }
        align = best;
        set_trace(rows);
        best
    })
}

/// `add_sequences(more, options?: Map) -> Alignment`
///
/// Adds sequences to ALIGN by MERGE, one at a time and the most similar first, keeping what is
/// aligned intact. `more` is a file name, a sequence, an alignment or an array of sequences. With
/// the options `#{ keep_width: true }`, residues that would need new columns are left out.
///
///     let all = sequences("proteases.fa");
///     align = align_all(all.rows(0..5));
///     add_sequences(all.rows(5..8), #{ keep_width: true });
fn add_sequences(more, options) {
    let keep_width = with_defaults(options, #{ keep_width: false }, "add_sequences").keep_width;
    let grown = filled("align");
    let ranked = [];
    for row in if type_of(more) == "string" { sequences(more) } else { alignment(more) } {
        row.text = row.residues;
        ranked.push(#{ row: row, similarity: similarity(row, grown), place: ranked.len });
    }
    ranked.sort(|a, b| if a.similarity == b.similarity { a.place - b.place } else { sign(b.similarity - a.similarity) });
    each_with_progress("adding sequences", ranked, |next| {
        let merged = merge(grown, next.row).alignment;
        grown = if keep_width { without_insertions(merged, grown) } else { merged };
    });
    align = grown;
    grown
}

fn add_sequences(more) {
    add_sequences(more, #{})
}
