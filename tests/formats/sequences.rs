//! Each sequence format, with the quirks of the programs that write it.

use crate::support::*;

#[test]
fn sequoias_own_format() {
    let read = alignment("> A rich one\n#17 GG DF\nHI*\n>b\n#-3--ab.~*\n");
    assert_eq!(listing(&read), "A=GGDFHI b=--ab--");
    assert_eq!([read.rows()[0].first(), read.rows()[1].first()], [17, -3]);
    assert_eq!(
        written_rows(&read, "sequoia").unwrap(),
        ">A rich one\n#17GGDFHI*\n>b\n#-3--ab--*\n"
    );
    assert_eq!(written_rows(&read, "fasta").unwrap(), ">A rich one\nGGDFHI\n>b\n--ab--\n");
}

#[test]
fn fasta_keeps_every_letter_and_passes_over_layout() {
    assert_eq!(rows(">a\nUOBZJXuobzjx"), "a=UOBZJXuobzjx");
    assert_eq!(rows("; old\n>a\n; note\n  1 mkvlaagivg lll\n 14 WW 15\n//\n"), "a=mkvlaagivglllWW");
    assert_has(&sequence_error(">a\nMK\n>b\nM%K\n"), "line 4: '%' in 'b'");
    assert_has(&sequence_error(">a\nMK*>b\nMK\n"), "middle of a line");
}

#[test]
fn doubtful_fasta_is_read_with_a_warning() {
    for (text, expected, warning) in [
        (">a\nMK\n>hollow\n>c\nML\n", "a=MK c=ML", "left out: 'hollow'"),
        (">a\nMK\n>a\nML\n", "a=MK a=ML", "duplicate names, all kept: 'a'"),
        (">a\nM-KL\n>b\nML\n", "a=M-KL b=ML--", "padded with gaps at the end, to 4 columns: 'b'"),
        (">a\nMK* a remark\n", "a=MK", "line 2: ignoring"),
        ("MKV\n>a\nML\n", "a=ML", "line 1: ignoring"),
    ] {
        assert_has(&messages(|| assert_eq!(rows(text), expected)), warning);
    }
    assert_has(&sequence_error(">hollow\n"), "'hollow'");
}

#[test]
fn an_unaligned_set_stays_as_it_is() {
    let text = ">a\nMKVL\n>b\nml\n";
    assert_eq!(messages(|| assert_eq!(rows(text), "a=MKVL b=ml")), "");
    assert_has(&written_rows(&alignment(text), "clustal").unwrap_err().to_string(), "ALIGN ALL");
}

#[test]
fn a3m_insertions_get_columns() {
    let text = "#3\t1\n>ss_pred\nCHH\n>ss_conf\n987\n>q\nMKV\n>a\nMggK-w\n>b\nyMpKV\n\0";
    let told = messages(|| assert_eq!(rows(text), "q=-M--KV- a=-MggK-w b=yMp-KV-"));
    assert_has(&told, "ss_conf, ss_pred");
    assert_eq!(
        written_rows(&alignment(text), "a2m").unwrap(),
        ">q\n.M..KV.\n>a\n.MggK-w\n>b\nyMp.KV.\n"
    );
}

#[test]
fn pir_with_and_without_descriptions() {
    let modeller = "C; a comment\n>P1;1abc\nstructureX:1abc:17:A:20:B::: 2.0:0.2\nMK/V\nL*\n\n>P1;target\nsequence:target::::::::\nMK/-L*\n";
    assert_eq!(rows(modeller), "1abc=MK-VL target=MK--L");
    assert_eq!(alignment(modeller).rows()[0].first(), 17);
    assert_eq!(
        rows(">P1;a\nKINASE\n MK VL*\nC;Species: none\n>F1;b\n\nML\n*\n>P1;c\nMW*\n"),
        "a=MKVL b=ML c=MW"
    );
    assert_eq!(rows(">P1;a\nMK\nVL\n"), "P1;a=MKVL");
}

#[test]
fn clustal_under_any_header() {
    let blocks = "a   MKVLAAGI 8\nb   MK--AAGI 6\n    **  ****\n\na   WY 10\nb   WF 8\n    *:\n";
    for header in [
        "CLUSTAL W (1.83)\n\n",
        "MUSCLE (3.8) multiple sequence alignment\n\n",
        "T-COFFEE, Version_11\n\n",
        "",
    ] {
        assert_eq!(rows(format!("{header}{blocks}")), "a=MKVLAAGIWY b=MK--AAGIWF", "{header}");
    }
    assert_eq!(
        rows("CLUSTAL\n\nConservation: 9 9\na MK\na ML\nConsensus_ss: hh\n\na V\na W\n"),
        "a=MKV a=MLW"
    );
}

#[test]
fn stockholm_in_blocks_with_markup() {
    let text = "# STOCKHOLM 1.0\n#=GS a DE first row\na MK.\n#=GR a SS HH.\nb Mkv\n#=GC RF xx.\n\na L\nb -\n//\n";
    assert_eq!(rows(text), "a=MK-L b=Mkv-");
    assert_eq!(alignment(text).rows()[0].title(), "a first row");
    assert_has(&messages(|| alignment(text.repeat(2))), "only the first");
    assert_has(&messages(|| alignment(text.replace("//", ""))), "cut off");
}

#[test]
fn msf_with_a_wrong_length() {
    let header =
        "PileUp\n\n MSF: 99 Type: P Check: 0 ..\n Name: a oo Len: 99\n Name: 2 Len: 1\n//\n";
    assert_eq!(rows(format!("{header}\n  1   4\n a MK V.\n 2 ~~ VL\n\n a W\n")), "a=MKV-W 2=--VL-");
    assert_has(&sequence_error(format!("{header}a MK\n")), "names '2'");
}

#[test]
fn phylip_in_all_four_layouts() {
    for (text, names) in [
        ("2 6\nHomo sap  MKV\nabcdefghijM-V\n\nLLW\nL?W\n", ["Homo sap", "abcdefghij"]),
        ("2 6 I\na_very_long_name MKV\nb M-V\n LLW\n LXW\n", ["a_very_long_name", "b"]),
        ("2 6\nHomo sap  MKV\nLLW\nabcdefghijM-\nVLXW\n", ["Homo sap", "abcdefghij"]),
        ("2 6\nfirst\nMKVLLW\nsecond\nM-VLXW\n", ["first", "second"]),
    ] {
        let read = alignment(text);
        let found: Vec<_> = read.rows().iter().map(|row| (row.title(), row.text())).collect();
        assert_eq!(found, [(names[0], "MKVLLW"), (names[1], "M-VLXW")]);
    }
    assert_has(&sequence_error("3 4\na MKVL\nb MKVL\n"), "not 3 rows of 4 columns");
    assert_has(&sequence_error("99999999999 99999999999\na M\n"), "PHYLIP");
}

#[test]
fn written_names_are_never_cut_and_never_collide() {
    let read = alignment(
        ">long_name_number_1\nMK\n>long_name_number_2\nML\n>a\nMV\n>a\nMW\n>a_2\nMY\n>#b\nMF\n",
    );
    for format in ["phylip", "clustal", "stockholm", "msf"] {
        let expected = "long_name_number_1=MK long_name_number_2=ML a=MV a_3=MW a_2=MY _#b_=MF";
        let check = || assert_eq!(rows(written_rows(&read, format).unwrap()), expected);
        assert_has(&messages(check), "'a' is written as 'a_3'");
    }
}

#[test]
fn bare_letters_and_database_entries() {
    assert_eq!(rows("MKVLU\nAAG*\n"), "in=MKVLUAAG");
    assert_eq!(rows("#17MKV LA\n"), "in=MKVLA");
    assert_eq!(rows("ORIGIN\n  1 mkvlaagivg lllu\n//\n"), "in=mkvlaagivglllu");
    assert_eq!(
        rows("        10         20         30\nMKVLAAGIVG MKVLAAGIVG WW\n"),
        "in=MKVLAAGIVGMKVLAAGIVGWW"
    );
    assert_eq!(
        rows("ID   ABC_HUMAN  Reviewed;\nDE   Made up\nSQ   SEQUENCE 4 AA;\n     MK VL\n//\n"),
        "ABC_HUMAN=MKVL"
    );
    assert_eq!(
        rows("LOCUS       XP_1  4 aa\nDEFINITION  Made up\nORIGIN\n   1 mkvl\n//\n"),
        "XP_1=mkvl"
    );
}

#[test]
fn prose_is_not_a_sequence() {
    for text in [
        "404 Not Found",
        "NOT FOUND",
        "Forbidden",
        "read seq1 a.fa\nalign\n",
        "align\nquit\n",
        "MET ALA GLY",
        "Myoglobin\nMGLSDGEWQL\n",
        "no such entry\n",
    ] {
        assert_has(&sequence_error(text), "plain text");
    }
}

#[test]
fn dna_is_recognised_but_a_short_peptide_is_not() {
    let gene = "ATGGCCAAGTTGACCAGTGCCGTTCCGGTGCTCNNN";
    for text in [format!(">g\n{gene}\n"), gene.to_lowercase().replace('t', "u")] {
        assert_has(&messages(|| alignment(&text)), "read as DNA or RNA");
    }
    assert_has(&messages(|| alignment(format!(">g\n{gene}*\n"))), "read as protein");
    assert_eq!(messages(|| assert_eq!(rows(">p\nGATTACA\n"), "p=GATTACA")), "");
    assert_eq!(alignment(format!(">silk\n{}\n", "GAGAGA".repeat(20))).width(), 120);
}

#[test]
fn gaps_alone_are_not_an_alignment() {
    for text in [">a\n-", ">P1;a\n\n-*", "CLUSTAL\na ..", "1 2\na -*"] {
        assert_has(&sequence_error(text), "only gaps");
    }
    assert_eq!(rows(">a\n--\n>b\nMK\n"), "a=-- b=MK");
}
