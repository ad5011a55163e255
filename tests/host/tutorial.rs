//! The classic tutorial, whose figures come from SEQUOIA 1.0.1.

use crate::support::{Folder, assert_holds, project};

const ALIGNED: &str = ">test1\n---MQFKHFKLATLAAALAFSANSFADIT-*\n\
                       >test2\n----MKTSIRYALLAAALTAATPALADITV*\n\
                       >test3\nMKLRISSLGPVALLASSMMLAFGAQAA---*\n";

#[test]
fn gives_the_original_figures_under_both_matrices() {
    for (matrix, [sigma1, score1, sigma2, score2]) in [
        ("sequoia62", ["2.08357", "44.6169", "3.54753", "30.4856"]),
        ("blosum62", ["2.08207", "45.0976", "3.56044", "32.0658"]),
    ] {
        let folder = Folder::new();
        let out = folder.eval(&format!("read matrix {matrix}\n@test.inp")).ok();
        let report = |sigma, score| {
            format!(
                "standard deviation of {sigma}\n0 gaps added to make alignment\nAlignment score is {score}\n"
            )
        };
        assert_holds(&out, &[&report(sigma1, score1), &report(sigma2, score2)]);
        assert_eq!(folder.read("test.align"), ALIGNED);
    }
}

#[test]
fn the_batch_file_runs_in_all_three_ways() {
    let batch = Folder::new().read("test.inp");
    for (arguments, input) in
        [(&["test.inp"][..], ""), (&[], "@test.inp\nprint(\"not reached\");"), (&[], &batch)]
    {
        let folder = Folder::new();
        assert!(folder.piped(arguments, input).ok().ends_with("Program terminated by user\n"));
        assert_eq!(folder.read("test.align"), ALIGNED);
    }
}

#[test]
fn both_spellings_print_and_write_the_same() {
    for script in ["scripts/tutorial.inp", "scripts/tutorial.rhai"] {
        let folder = Folder::new();
        let out = folder.run(&[project(script).to_str().unwrap()]).ok();
        assert_holds(
            &out,
            &["  1) MQFKHFKLATLAAALAFSANSFADIT- 26\n  2) -MKTSIRYALLAAALTAATPALADITV 26\n"],
        );
        assert!(
            out.ends_with(
                "      1   2   3\n  1) 100  40  16\n  2)  40 100  30\n  3)  16  30 100\n"
            ),
            "{out}"
        );
        assert_eq!(folder.read("test.align"), ALIGNED);
        assert_eq!(
            folder.read("test.pretty"),
            "  1) (w=1) test1\n  2) (w=1) test2\n  3) (w=1) test3\n\n              \
             .         .         .         .         .50\n  \
             1) ---MQFKHFKLATLAAALAFSANSFADIT- 26\n  \
             2) ----MKTSIRYALLAAALTAATPALADITV 26\n  \
             3) MKLRISSLGPVALLASSMMLAFGAQAA--- 27\n                * **          *\n"
        );
    }
}
