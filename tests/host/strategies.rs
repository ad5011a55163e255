//! `trace`, `anneal_overlay`, `best_of`, and the ready-made script that uses them.

use crate::support::{Folder, assert_holds, last_line, project};

const FINGERS: &str =
    "read(`struct1`, `zinc_fingers/zf_1ard.pdb`);\nread(`struct2`, `zinc_fingers/zf_1sp1.pdb`);\n";

#[test]
fn strategies_leave_their_rounds() {
    let code = "let empty = trace().len;
        let last = step_dcutoff(8, 4, 4);
        let rows = trace();
        let counted = rows.all(|row, index| row.round == index + 1);
        print([empty, counted, rows[0].dcutoff, rows[-1].dcutoff, rows[-1].step, rows[-1].tm_score == last.tm_score]);";
    assert_eq!(last_line(FINGERS, code), "[0, true, 8.0, 4.0, 2, true]");
    let code = "converge(); let saved = snapshot(); anneal(4, 0, 3); restore(saved);
        try { anneal(1, 0, 0); } catch {}
        print(trace().map(|row| row.suboptimal));";
    assert_eq!(last_line(FINGERS, code), "[4.0, 2.0, 0.0]");
}

#[test]
fn anneal_overlay_keeps_the_best_and_never_loses_ground() {
    let code = "let start = auto_overlay();
        let best = anneal_overlay(50, 10, 4);
        print([best.tm_score >= start.tm_score, best.alignment == align, suboptimal, trace().len]);";
    assert_eq!(last_line(FINGERS, code), "[true, true, 0.1, 4]");
    // A score of one's own, which here prefers the worst.
    let code = "let worst = anneal_overlay(50, 0, 6, |fit| -fit.tm_score);
        let scores = trace().map(|row| row.tm_score);
        print([scores.all(|it| it >= worst.tm_score), scores.some(|it| it > worst.tm_score), worst.alignment == align]);";
    assert_eq!(last_line(FINGERS, code), "[true, true, true]");
}

#[test]
fn best_of_starts_each_afresh_and_keeps_the_winners_registers() {
    let code = "let best = best_of([1, 7, 3], |step| { gpen += step; gpen });
        print([best, gpen, trace().map(|row| row.start), best_of(1..4, |x| x, |x| -x), best_of(3, || 5)]);";
    assert_eq!(last_line("", code), "[17.0, 17.0, [1, 7, 3], 1, 5]");
}

#[test]
fn best_of_tells_of_failures() {
    let folder = Folder::new();
    let run = folder.eval("print(best_of([2, -1, 1], |value| { gpen = value; value }));");
    assert_holds(&run.err, &["skipped start 2", "GPEN must be"]);
    assert_eq!(run.ok(), "2\n");
    for (code, cause) in [
        ("best_of([1, 2], |x| overlay());", "STRUCT1 is empty"),
        ("best_of([], |x| x);", "at least one start"),
        ("best_of([1], |x| { x; });", "cannot tell how good"),
        ("best_of([1], |x| x, |x| `high`);", "a number is needed"),
    ] {
        assert_holds(&folder.eval(&code.replace("{ x; }", "()")).failed(), &[cause]);
    }
}

#[test]
fn a_users_function_of_a_new_name_leaves_the_strategies_alone() {
    let code = "fn trace() { 1 }\nfn set_trace(rows) { throw `mine`; }\n\
                print([step_dcutoff(8, 4, 4).tm_score > 0.3, trace()]);";
    assert_eq!(last_line(FINGERS, code), "[true, 1]");
}

#[test]
fn the_pairs_script_does_not_depend_on_the_thread_count() {
    let folder = Folder::new();
    let pair = |name| format!("zinc_fingers/zf_1ard.pdb\tzinc_fingers/zf_{name}.pdb\n");
    folder.write("pairs.txt", [pair("1sp1"), pair("absent"), pair("1znf")].concat());
    let script = project("scripts/anneal_pairs.rhai");
    let run = |threads| {
        let flags = ["pairs.txt", "--starts", "2,10", "--rounds", "2", "-o", "out"];
        folder.run(&[&["--threads", threads, script.to_str().unwrap()], &flags[..]].concat())
    };
    let one = run("1");
    assert!(one.err.lines().count() == 1 && one.err.contains("zf_absent"), "{one:?}");
    let table = one.ok();
    assert_eq!((table.lines().count(), &table), (3, &run("2").ok()));
    assert_holds(&folder.read("out/3.fa"), &[">zf_1znf"]);
}
