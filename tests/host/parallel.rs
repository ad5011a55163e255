//! `parallel_map`, whose every outcome must be the same on one thread and on several.

use crate::support::{Folder, Outcome, STRUCTURES, assert_holds};

#[track_caller]
fn run(folder: &Folder, file: &str, code: &str) -> Outcome {
    folder.write(file, code);
    let [one, many] = ["1", "3"]
        .map(|threads| folder.run(&["--threads", threads, "--memory", "64", file, "word"]));
    assert_eq!((one.status, &one.out, &one.err), (many.status, &many.out, &many.err));
    many
}

#[track_caller]
fn rhai(code: &str) -> Outcome {
    run(&Folder::new(), "script.rhai", code)
}

#[test]
fn results_and_output_come_in_order() {
    let run = rhai(
        "print(parallel_map(0..4, |i| { sleep(0.03 * (3 - i)); print(i); note(i); #{}.x > 1; i * i }));",
    );
    assert_holds(&run.err, &["0\nwarning", "\n1\n2\n3\n"]);
    assert_eq!(run.ok(), "0\n1\n2\n3\n[0, 1, 4, 9]\n");
}

#[test]
fn items_run_on_other_threads_at_once() {
    // Each item waits for the other's file, which one thread would never write.
    let code = "print(parallel_map([0, 1], |i| { write_text(`${i}`, \"\"); \
                (0..3000).to_array().some(|n| { sleep(0.01); is_file(`${1 - i}`) }) }));";
    assert_eq!(Folder::new().run(&["--threads", "2", "-e", code]).ok(), "[true, true]\n");
}

#[cfg(unix)]
#[test]
fn a_programs_output_keeps_its_place() {
    assert_eq!(rhai("parallel_map([2, 0], |i| system(`sleep 0.${i}; echo ${i}`));").ok(), "2\n0\n");
}

#[test]
fn each_item_has_its_own_state() {
    let code = r#"gpen = 3;
        let count = 0;
        let list = [];
        let table = #{ rows: [[1]] };
        let add = || list.push(1);
        let seen = parallel_map(0..6, |i| {
            gpen += 1; count += 1; add.call(); ARGS.push(i);
            with_vars(#{}, || table.rows[0].push(2));
            [gpen, count, list.len, table.rows[0].len, ARGS.len]
        });
        print([seen.dedup(), gpen, count, list, ARGS]);"#;
    assert_eq!(rhai(code).ok(), "[[[4.0, 1, 1, 2, 2]], 3.0, 0, [], [\"word\"]]\n");
}

#[test]
fn the_random_stream_is_seeded_by_item() {
    let code = "let first = rand(); random_seed = random_seed;\n\
                let drawn = parallel_map(0..5, |i| parallel_map(0..2, |j| rand()));\nprint(drawn);\n\
                print([drawn.reduce(|all, two| all + two, []).sort().dedup().len, rand() == first]);";
    assert!(rhai(code).ok().ends_with("[10, true]\n"));
}

#[test]
fn functions_imports_and_constants_are_there() {
    let folder = Folder::new();
    folder.write("lib/inner.rhai", "fn one() { 1 }").write(
        "lib/tools.rhai",
        "import \"inner\" as inner;\nprint(\"loaded\");\nconst TEN = 10;\nexport const HALF = 0.5;\n\
         private fn ten() { global::TEN }\nfn eleven() { ten() + inner::one() }\n\
         fn each(items) { parallel_map(items, |x| x + ten()) }",
    );
    let code = "import \"lib/tools\" as tools;\nconst TWO = 2;\nfn twice(x) { global::TWO * x }\n\
                fn late(x) { import \"lib/inner\" as m; m::one() }\nlet factorial;\n\
                factorial = |n| if n < 2 { 1 } else { n * call(factorial, n - 1) };\n\
                print(parallel_map([3, 4], |x| twice(x) + tools::eleven() + tools::HALF + call(factorial, x)));\n\
                print(parallel_map([1, 2], twice) + parallel_map([1, 2], Fn(\"late\")) + tools::each([1, 2]));\n\
                print(parallel_map([1, 2], |x| |y| x + y).map(|f| f.call(1)));";
    for file in ["script.rhai", "script.inp"] {
        assert_eq!(
            run(&folder, file, code).ok(),
            "loaded\n[23.5, 43.5]\n[2, 4, 1, 1, 11, 12]\n[2, 3]\n"
        );
    }
}

#[test]
fn the_function_may_have_any_form_that_map_allows() {
    let code = "print([5, 6].parallel_map(|x, i| x + i) + [5, 6].parallel_map(|| this) + [1, 2].parallel_map(Fn(\"is_odd\")));";
    assert_eq!(rhai(code).ok(), "[5, 7, 5, 6, true, false]\n");
    assert_holds(
        &rhai("parallel_map([1, 2], |a, b, c| a);").failed(),
        &["another number of arguments"],
    );
}

#[test]
fn our_values_cross_both_ways() {
    let code = "let fit = auto_overlay();\n\
                let values = [fit, fit.pairs[0], fit.transform, struct1, struct1.residues[0], align, align[0], matrix, \
                snapshot(), set(\"gpen\"), 1..3, 'c', blob(2), #{ a: [()] }];\n\
                let back = parallel_map(values, |value| [value, struct2.name]);\n\
                print(back.all(|it, i| `${it[0]}` == `${values[i]}` && it[1] == struct2.name));";
    assert_eq!(rhai(&format!("{STRUCTURES}{code}")).ok(), "true\n");
}

#[test]
fn the_first_error_names_its_item_and_line() {
    let code = "parallel_map([\"trypsin.pdb\", \"a.pdb\", \"b.pdb\"], |file| {\n    print(file);\n    \
                if file == \"b.pdb\" { loop {} }\n    structure(file)\n});";
    let run = rhai(code);
    assert_eq!(run.out, "trypsin.pdb\na.pdb\n");
    assert_holds(&run.failed(), &["item 1 (\"a.pdb\")", "script.rhai:4:5"]);
    let code = "let all = parallel_map([1, 0, 2], |n| 4 / n, #{ keep_going: true });\n\
                print([all[0], type_of(all[1]), \"item 1 (0)\" in all[1], all[2]]);";
    assert_eq!(rhai(code).ok(), "[4, \"Error\", true, 2]\n");
}

#[test]
fn quit_recursion_and_memory_stop_it() {
    let run = rhai(
        "parallel_map(0..4, |i| { print(i); if i == 1 { quit(3); } }, #{ keep_going: true }); print(9);",
    );
    assert_eq!((run.status, run.out.as_str()), (3, "0\n1\n"));
    assert_holds(
        &rhai("fn f(x) { f(x) } parallel_map([1, 2], f);").failed(),
        &["item 0", "endless recursion"],
    );
    for work in ["|i| { let a = []; loop { a.push(a); } }", "|i| blob(1000000)"] {
        let code =
            format!("parallel_map(0..500, {work}, #{{ keep_going: {} }});", work.contains("loop"));
        let run = Folder::new().run(&["--threads", "2", "--memory", "32", "-e", &code]);
        assert_holds(&run.failed(), &["memory limit"]);
    }
}

#[test]
fn an_interruption_stops_every_item() {
    let mut host = sequoia::Host::new();
    let monitor = host.monitor();
    let stopper = std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(200));
        monitor.interrupt();
    });
    assert!(
        host.run("parallel_map(0..4, |i| { loop {} }, #{ keep_going: true });")
            .unwrap_err()
            .is_interrupted()
    );
    stopper.join().unwrap();
    host.monitor().reset();
    assert_eq!(host.eval::<i64>("parallel_map(0..4, |i| i).sum()").unwrap(), 6);
}

#[test]
fn an_embedding_programs_functions_and_types_work() {
    let mut host = sequoia::Host::new();
    host.engine_mut()
        .register_fn("boxed", std::rc::Rc::<i64>::new)
        .register_fn("open", |it: std::rc::Rc<i64>| *it);
    let code = "let two = boxed(2); parallel_map([1, 2], |x| boxed(x * open(two))).map(|it| open(it)).sum()";
    assert_eq!(host.eval::<i64>(code).unwrap(), 6);
}
