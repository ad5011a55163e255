//! Signs other than letters: stops, unknown residues, chain breaks, and dots.

use sequoia::{Alignment, Monitor, align};

use crate::support::*;

#[test]
fn a_stop_within_a_row_is_an_unknown_residue() {
    for text in [">a\nMK*LW\n", ">a\nMK*\nLW*\n", ">a\nMK\n*LW**\n", ">P1;a\n\nMK*LW*\n"] {
        assert_has(&messages(|| assert_eq!(rows(text), "a=MKXLW")), "read as X: 'a'");
    }
    assert_eq!(rows("CLUSTAL\n\na M*L*\nb MKLW\n"), "a=MXL- b=MKLW");
    assert_eq!(messages(|| assert_eq!(rows(">a\nMK*--\n>b\nMKLWW*\n"), "a=MK--- b=MKLWW")), "");
}

#[test]
fn a_remark_after_the_closing_star_is_no_part_of_the_row() {
    for remark in [" from the manual", "\nEdited\nLW", " SEE THE NOTES", " (partial)"] {
        let text = format!(">a\nMK*{remark}\n>b\nML*\n");
        assert_has(&messages(|| assert_eq!(rows(&text), "a=MK b=ML")), "ignoring");
    }
}

#[test]
fn unknown_marks_and_underscores_in_every_format() {
    for text in [
        ">a\nM?!_W\n>b\nMKLVW\n",
        "# STOCKHOLM 1.0\na M?!_W\nb MKLVW\n//\n",
        "CLUSTAL\n\na M?!_W\nb MKLVW\n",
        "2 5\na M?!_W\nb MKLVW\n",
    ] {
        assert_eq!(rows(text), "a=MXX-W b=MKLVW");
    }
}

#[test]
fn a_complex_gives_a_row_for_each_chain() {
    for text in
        [">ab heavy and light\nMKVL:\nWY:E\n>c\nML\n", ">ab heavy and light\nMKVL/WY/E*\n>c\nML\n"]
    {
        assert_has(
            &messages(|| assert_eq!(rows(text), "ab_1=MKVL ab_2=WY ab_3=E c=ML")),
            "each chain",
        );
        assert_eq!(alignment(text).rows()[1].title(), "ab_2 heavy and light");
    }
    assert_eq!(rows(">a\nMK/LW\n>b\nM-/LW\n"), "a=MK-LW b=M--LW");
    assert_eq!(rows("MKVLAAGIVGW:EEFHIKLMNPQ\n"), "in_1=MKVLAAGIVGW in_2=EEFHIKLMNPQ");
}

#[test]
fn a_dot_in_phylip_repeats_the_first_row_unless_that_has_dots() {
    assert_eq!(rows("3 6\na MK-\nb .R.\nc -.W\n\nLWE\n..D\nF..\n"), "a=MK-LWE b=MR-LWD c=-KWFWE");
    assert_eq!(rows("2 4\na MK.W\nb .KLW\n"), "a=MK-W b=-KLW");
}

const MODELLER: &str = "\
>P1;known
structureX:known:4A:H:+9:L::::
MKW-/EF-/..w*
>P1;wanted
sequence:wanted::::::::
MRWY/EFH/.-w*
";

#[test]
fn modellers_signs_survive_a_round_trip() {
    let read = alignment(MODELLER);
    assert_eq!(listing(&read), "known=MKW--EF----w wanted=MRWY-EFH---w");
    assert_eq!(read.rows()[0].first(), 4);
    assert_eq!(written_rows(&read, "pir").unwrap(), MODELLER);
}

#[test]
fn modellers_signs_get_columns_again_once_their_gaps_are_closed() {
    let read = alignment(MODELLER);
    let [known, wanted] = [0, 1].map(|row| Alignment::from(read.rows()[row].ungapped()));
    let merged = align::merge(&known, &wanted, &Monitor::default()).unwrap().alignment;
    let out = written_rows(&merged, "pir").unwrap();
    let texts: Vec<&str> = out.lines().filter(|line| line.ends_with('*')).collect();
    assert_eq!(texts[0].len(), texts[1].len());
    assert_eq!(texts.concat().replace('-', ""), "MKW/EF/..w*MRWY/EFH/.w*");
}

#[test]
fn pir_from_a_structure_tells_modeller_where_its_atoms_are() {
    let text = chain('A', 5, "ALA GLY") + &*chain('B', 20, "TRP SER");
    let both = written(&structure(&text, "*"), "pir").unwrap();
    assert_eq!(both, ">P1;1abc\nstructureX:1abc:5:A:21:B::::\nAG/WS*\n");
    let rows =
        [structure(&text, "B").alignment().rows(), alignment(">t a: b\nWT\n").rows()].concat();
    assert_eq!(
        written_rows(&Alignment::new(rows), "pir").unwrap(),
        ">P1;1abc_B\nstructureX:1abc:20:B:21:B::::\nWS*\n>P1;t\nsequence:t:::::a; b:::\nWT*\n"
    );
}
