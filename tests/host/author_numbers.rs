//! Rows that came from a structure show the author's numbers. Trypsin's run from 16 to 245, with
//! jumps and insertion codes.

use crate::support::{Folder, assert_holds, last_line};

const PAIR: &str = "read struct1 trypsin.pdb\nread struct2 elastase.pdb\n";

/// The number at the end of each block of one printed row.
fn printed_numbers(script: &str, row: usize) -> Vec<String> {
    let out = Folder::new().eval(script).ok();
    let blocks = out.lines().filter(|line| line.starts_with(&format!("{row:3}) ")));
    let letters = blocks.filter(|line| !line.contains("(w="));
    letters.map(|line| line.rsplit(' ').next().unwrap().to_owned()).collect()
}

#[test]
fn every_command_keeps_them() {
    let cases = [
        ("print seq1", 1),
        ("align\nprint align", 1),
        ("merge\nprint align", 1),
        ("overlay auto\nprint align", 1),
        ("align\noptimize\nprint align", 1),
        ("align\nsplit 1\nalign\nprint align", 1),
        ("seq1 = alignment([seq2[0], seq1[0]]);\nalign all\nprint align", 2),
        ("overlay auto\nadd_sequences(\"test1.seq\");\nprint align", 1),
        ("align = seq2;\nadd_sequences(seq1);\nprint align", 2),
    ];
    for (commands, row) in cases {
        let numbers = printed_numbers(&format!("{PAIR}{commands}"), row);
        assert_eq!(numbers.last().unwrap(), "245", "{commands}");
    }
}

#[test]
fn each_block_ends_at_its_own_residue_and_a_cut_keeps_the_numbers() {
    let every = printed_numbers(&format!("{PAIR}set pretty_length 1\nprint seq1"), 1);
    let listed = "let all = \"\"; for r in struct1.residues { all += `${r.number}${r.insertion} `; } print(all);";
    assert_eq!(every.join(" "), last_line(PAIR, listed).trim());
    let cut = format!("{PAIR}seq1 = seq1.columns(100..200);\nset pretty_length 1\nprint seq1");
    assert_eq!(printed_numbers(&cut, 1), every[100..200]);
}

#[test]
fn a_first_number_of_the_users_own_counts_up() {
    let numbers = printed_numbers(&format!("{PAIR}seq1[0].first = 1;\nprint seq1"), 1);
    assert_eq!(numbers, ["50", "100", "150", "200", "223"]);
}

#[test]
fn reports_of_a_mixed_family_show_them() {
    let folder = Folder::new();
    let script = "overlay auto\nadd_sequences(\"test1.seq\");\nreport a.svg\nreport a.html";
    folder.eval(&format!("{PAIR}{script}")).ok();
    assert_holds(&folder.read("a.svg"), &[">245<"]);
    assert_holds(&folder.read("a.html"), &["\"244\",\"245\"]"]);
}
