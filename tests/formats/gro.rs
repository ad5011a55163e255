//! GROMACS's coordinate files.

use crate::support::*;

const FRAME: &str = "\
10 20
    4
    7LYSH    CA    1   0.146   1.000  -0.200  0.1227 -0.0580  0.0434
    8GLY     CA    2   0.526   1.000  -0.200  0.1227 -0.0580  0.0434
    9SOL     OW    3   2.000   2.000   2.000  0.1227 -0.0580  0.0434
   10CA      CA    4   0.900   1.000  -0.200  0.1227 -0.0580  0.0434
   3.00000   4.00000   5.00000
";

#[test]
fn nanometres_become_angstroms_under_any_title() {
    for title in ["10 20", "", "TITLE made by trjconv t= 0.0", "<protein>", ">a"] {
        let text = FRAME.replacen("10 20", title, 1);
        assert_eq!(letters(&text), "KG");
        assert_eq!(structure(&text, "").members()[0].residues()[0].position(), [1.46, 10.0, -2.0]);
    }
    let out = written(&structure(FRAME, ""), "pdb").unwrap();
    assert_has(&out, "CRYST1   30.000   40.000   50.000  90.00  90.00  90.00 P 1");
}

#[test]
fn frames_are_models_and_numbers_may_be_wider() {
    let precise = "t\n1\n    7TRP     CA    1-100.12345-200.00000   3.00000\n1 1 1\n";
    assert_eq!(
        structure(precise, "").members()[0].residues()[0].position(),
        [-1001.2345, -2000.0, 30.0]
    );
    assert_eq!(structure(&FRAME.repeat(3), "model=all").len(), 3);
}

#[test]
fn a_wrong_count_and_a_wrapped_chain_are_reported() {
    assert_has(
        &structure_error(&FRAME.replace("    4\n", "    3\n"), ""),
        "line 6: the frame has more",
    );
    assert_has(&structure_error(&FRAME.replace("    4\n", "    5\n"), ""), "line 7: cannot read");
    assert_has(&messages(|| structure(&FRAME.replace("0.526", "2.766"), "")), "periodic box");
}
