//! Alignments as Kalign, Multalin, HMMER, EMBOSS, ColabFold and phylogeny programs have them.

use crate::support::*;

const TITLED: &str = "\
a hemoglobin     MKVLAEGH
b 12 (OS=Ant)    MK--AEGH

a hemoglobin     WY
b 12 (OS=Ant)    WF
";

#[test]
fn whole_titles_before_the_letters_are_not_residues() {
    let msf = " x MSF: 10 ..\n Name: a hemoglobin  Len: 10\n Name: b 12 (OS=Ant)  Len: 10\n//\n";
    for header in ["Kalign (3.3.5) multiple sequence alignment\n\n", "CLUSTAL W\n\n", msf] {
        let read = alignment(format!("{header}{TITLED}"));
        assert_eq!(listing(&read), "a=MKVLAEGHWY b=MK--AEGHWF");
        assert_eq!(read.rows()[1].title(), "b 12 (OS=Ant)");
    }
    assert_eq!(rows("CLUSTAL\n\na alpha     MKW\nb gamma     M-W\n"), "a=MKW b=M-W");
    assert_eq!(
        rows("CLUSTAL\n\na  MKVLA EGHWY C 11\nb  MK--A EGHWF C 9\n"),
        "a=MKVLAEGHWYC b=MK--AEGHWFC"
    );
}

#[test]
fn short_rows_are_read_under_the_header_of_a_program() {
    for header in
        ["Kalign (2.0) alignment in ClustalW format", "T-COFFEE, Version_11", "My alignment"]
    {
        assert_eq!(rows(format!("{header}\n\na  MKW\nb  M-W\n")), "a=MKW b=M-W");
    }
    assert_eq!(rows("Kalign (2.0) alignment\na  MKW\nb  M-W\n"), "a=MKW b=M-W");
    assert_has(&sequence_error("Shopping\n\nred wine\ngreen peas\n"), "plain text");
}

#[test]
fn a_programs_consensus_is_dropped_and_the_users_is_kept() {
    let header = " x MSF: 3 ..\n Name: a Len: 3\n Name: Consensus Len: 3\n//\n";
    for text in [
        format!("{header} a MIW\n Consensus M!#\n"),
        format!("{header} a MIW\n Consensus Mi.\n"),
        "CLUSTAL\n\na    MIW\ncons *: \n".to_owned(),
    ] {
        assert_has(&messages(|| assert_eq!(rows(&text), "a=MIW")), "consensus row");
    }
    let own = alignment(">a\nMIW\n>Consensus\nMiW\n");
    for format in ["msf", "clustal"] {
        assert_eq!(alignment(written_rows(&own, format).unwrap()), own);
    }
}

#[test]
fn selex_has_annotations_and_spaces_for_gaps() {
    let text = "# made up\n#=RF  xx..xx\na     MKlvAE\n#=SS  HH..HH\nb      K  A\n\n#=RF  xx\na     WY\nb     _F\n";
    assert_eq!(rows(text), "a=MKlvAEWY b=-K--A--F");
    assert_eq!(rows("#=GS a DE pasted\na MK\n#=GC RF xx\n//\n"), "a=MK");
}

#[test]
fn nexus_plain_or_interleaved() {
    let file = |format: &str, matrix: &str| {
        format!(
            "#nexus\n[a [nested] ; comment]\nbegin taxa; dimensions ntax=2; taxlabels a b; end;\n\
             Begin Characters;\ndimensions nchar = 6;\nformat datatype=protein {format};\n\
             matrix\n{matrix};\nend;\nbegin trees; tree t = (a,b); end;\n"
        )
    };
    for (format, matrix) in [
        ("", "a MKVLAE\n'b''s row' MK-XAD"),
        ("interleave=no", "a\nMKV LAE\n'b''s row'\nMK-\n?AD\n"),
        ("interleave", "a MKV [3]\n'b''s row' MK-\n\na LAE\n'b''s row' {I L}AD\n"),
        ("", "a MKV\n'b''s row' MK-\na LAE\n'b''s row' (IL)AD\n"),
        ("gap=# missing = 0 matchchar=.", "a MKVLAE\n'b''s row' ..#0.D\n"),
    ] {
        let read = alignment(file(format, matrix));
        assert_eq!(listing(&read), "a=MKVLAE b's=MK-XAD", "{matrix}");
        assert_eq!(read.rows()[1].title(), "b's row");
    }
    assert_has(&sequence_error(file("", "a MKVLAE\n")), "line 7: the matrix is not 2 rows of 6");
    assert_has(&sequence_error(file("transpose", "")), "TRANSPOSE");
    assert_has(&sequence_error("#NEXUS\nbegin trees; tree t = (a,b); end;"), "no DATA");
}

#[test]
fn a_report_of_needle_or_water() {
    let pair = "\
#=======================================
# Aligned_sequences: 2
# 1: a_name_that_is_cut
# 2: a_name_that_is_cut_too
# Length: 7
#=======================================

a_name_that_i     11 MKVL     14

a_name_that_i      0 ----      0

a_name_that_i     15 AEW     17
                     |:|
a_name_that_i      1 ADW      3
";
    let read = alignment(pair);
    assert_eq!(listing(&read), "a_name_that_is_cut=MKVLAEW a_name_that_is_cut_too=----ADW");
    assert_eq!([read.rows()[0].first(), read.rows()[1].first()], [11, 1]);
    assert_has(&messages(|| assert_eq!(alignment(pair.repeat(2)), read)), "only the first");
    assert_has(&sequence_error(&pair[..pair.len() - 12]), "cut off");
    let titled = "# STOCKHOLM 1.0\n#=GS a DE # Aligned_sequences: 2\na MKV\n//\n";
    assert_eq!(listing(&alignment(titled)), "a=MKV");
}

#[test]
fn of_several_queries_in_a3m_the_first_is_read() {
    for text in [
        ">101\nMKV\n>hit\nMaK-\n\0>102\nWYEF\n>other\nW-EF\n",
        ">101\nMKV\n>hit\nMaK-\n>102\nWYE\n>other\nW-E\n",
        ">101\nMKV\n>hit\nMaK-\n>second\nWYEF\n",
    ] {
        assert_has(&messages(|| assert_eq!(rows(text), "101=M-KV hit=MaK-")), "several queries");
    }
    assert_eq!(rows(">101\nMKV\n>102\nMKVL\n>103\nMK\n"), "101=MKV 102=MKVL 103=MK");
    assert_eq!(rows(">a\nMKV\n>tagged\nhhMKV\n>b\nWYEF\n"), "a=MKV tagged=hhMKV b=WYEF");
}

#[test]
fn a_column_of_a2m_or_a3m_is_all_match_or_all_insert() {
    let mixed = alignment(">q\nMk-v-W\n>a\nMKLa-w\n>b\nM-l-eW\n");
    let a2m =
        || assert_eq!(written_rows(&mixed, "a2m").unwrap(), ">q\nMK-v.W\n>a\nMKLa.W\n>b\nM-L.eW\n");
    assert_has(&messages(a2m), "3 column(s) are written in capitals");
    assert_eq!(written_rows(&mixed, "a3m").unwrap(), ">q\nMKVW\n>a\nMKlAW\n>b\nM-l-eW\n");
    assert_eq!(written_rows(&alignment(">a\nmk-\n"), "a2m").unwrap(), ">a\nMK-\n");
    let a3m = ">q\nMKV\n>a\nMggK-w\n>b\nyMpKV\n";
    assert_eq!(written_rows(&alignment(a3m), "a3m").unwrap(), a3m);
}
