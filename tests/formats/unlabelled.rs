//! Chains, frames and residues that a file does not label, or labels out of their columns.

use crate::support::*;

/// The same residues, `shift` ångströms to the side.
fn aside(text: &str, shift: f64) -> String {
    text.replace("   1.500", &format!("{:8.3}", 1.5 + shift))
}

/// The atoms numbered through.
fn numbered(text: &str) -> String {
    let number = |(line, serial): (&str, usize)| match line.get(11..) {
        Some(rest) => format!("{}{serial:5}{rest}\n", &line[..6]),
        None => format!("{line}\n"),
    };
    text.lines().zip(1..).map(number).collect()
}

fn chains(text: &str) -> String {
    let read = structure(text, "");
    let one = |name: &String| {
        let name = if name.is_empty() { "_" } else { name };
        format!("{name}={}", read.select(name).unwrap().alignment().rows()[0].text())
    };
    read.chains().iter().map(one).collect::<Vec<_>>().join(" ")
}

/// A peptide whose columns 18 to 26 are spelled by `labels`, from each residue's name and number.
fn spelled(first: i32, labels: impl Fn(&str, i32) -> String) -> String {
    let names = ["HIS", "LYS", "GLY", "ASP", "XYZ"].into_iter().zip(0..);
    names
        .map(|(name, place)| residue("ATOM", &(labels(name, first + place) + " "), place))
        .collect()
}

#[test]
fn a_chain_of_two_letters_keeps_the_residues_that_look_like_force_field_names() {
    for chain in ["AA", "HB", "Px"] {
        let text = spelled(1, |name, number| format!("{name}{chain}{number:4}"));
        assert_eq!(chains(&text), format!("{chain}=HKGDX"));
    }
    assert_eq!(chains(&chain('A', 1, "HISA LYSH GLY ASPP SERP ALA")), "A=HKGDXA");
}

#[test]
fn shifted_columns_are_read_though_the_numbers_touch() {
    for (chain, first) in [(" A1", 1), (" A1", 998), (" LONG", 1200), ("ABC", 7), (" B", 10_000)] {
        let text = spelled(first, |name, number| format!("{name}{chain}{number:4}"));
        for (y, z) in [(-160.25, -170.5), (1160.25, 1170.5), (1.5, -2.25)] {
            let far = text.replace("   1.500  -2.250", &format!("{y:8.3}{z:8.3}"));
            let read = structure(&far, "");
            assert_eq!(chains(&far), format!("{}=HKGDX", chain.trim()), "{far}");
            let last = &read.members()[0].residues()[4];
            assert_eq!((last.number().number, last.position()), (first + 4, [15.2, y, z]));
        }
    }
}

#[test]
fn ter_parts_chains_that_have_no_names_of_their_own() {
    let two = |label, second| {
        chain(label, 1, "ALA GLY TRP") + "TER\n" + &*aside(&chain(label, second, "SER THR"), 40.0)
    };
    for second in [1, 4, 201] {
        assert_eq!(chains(&two(' ', second)), "_=AGW B=ST");
    }
    assert_eq!(chains(&two('A', 1)), "A=AGW B=ST");
    assert_eq!(chains(&two('B', 4)), "B=AGW C=ST");
    assert_has(&messages(|| assert_eq!(letters(&two(' ', 4)), "AGW")), "chain _ is 2 molecules");
    assert_eq!(chains(&two(' ', 1).replace("TER\n", "")), "_=AGW B=ST");
}

#[test]
fn ter_at_a_missing_loop_parts_nothing() {
    assert_eq!(
        chains(&(chain(' ', 1, "ALA GLY") + "TER\n" + &*chain(' ', 9, "SER THR"))),
        "_=AGST"
    );
    let renumbered = chain('A', 1, "ALA GLY") + "TER\n" + &*aside(&chain('A', 3, "SER THR"), 12.0);
    assert_eq!(chains(&renumbered), "A=AGST");
    let fusion =
        chain('A', 1, "ALA GLY") + &*chain('A', 1001, "TRP TRP") + &*chain('A', 9, "SER THR");
    assert_eq!(chains(&fusion), "A=AGWWST");
}

#[test]
fn frames_without_model_records_are_models() {
    for (label, between) in [('A', "TER\n"), ('A', ""), (' ', "TER\n")] {
        let frame = chain(label, 1, "ALA GLY TRP SER") + between;
        let fitted = numbered(&[0.0, 0.3, 0.6].map(|shift| aside(&frame, shift)).concat());
        let drifting = [0.0, 30.0, 60.0].map(|shift| numbered(&aside(&frame, shift))).concat();
        for text in [fitted, drifting] {
            assert_has(&messages(|| assert_eq!(letters(&text), "AGWS")), "each repeat is a model");
            let all = structure(&text, "*,model=all");
            assert_eq!(
                listing(all.alignment()),
                "1abc_model1=AGWS 1abc_model2=AGWS 1abc_model3=AGWS"
            );
        }
    }
}

#[test]
fn copies_that_lie_apart_are_chains_in_each_frame() {
    let copy = chain(' ', 1, "ALA GLY TRP") + "TER\n";
    let dimer = copy.clone() + &*aside(&copy, 4.8);
    assert_eq!(chains(&numbered(&dimer)), "_=AGW B=AGW");
    let twice = numbered(&dimer.repeat(2));
    assert_eq!(
        listing(structure(&twice, "B,model=all").alignment()),
        "1abc_model1_B=AGW 1abc_model2_B=AGW"
    );
}

#[test]
fn hetatm_residues_listed_last_return_to_their_places() {
    let late = |name: &str, number| residue("HETATM", &format!("{name} A{number:4}"), number);
    let protein = chain('A', 2, "GLY") + &*chain('A', 5, "TRP SER") + &*chain('A', 20, "ALA THR");
    let others = chain('B', 40, "VAL VAL") + &*atom("HETATM", " O", "HOH A 300", 99.0);
    let listed = [("MSE", 1), ("SEP", 3), ("XYZ", 4), ("MSE", 12), ("PTR", 22), ("TRP", 200)];
    let listed = listed.map(|(name, number)| late(name, number)).concat();
    for between in ["", "TER\n", &format!("TER\n{others}")] {
        let text = format!("{protein}{between}{listed}");
        assert_has(&messages(|| assert_eq!(letters(&text), "MGSXWSMATY")), "put back");
        let read = structure(&text, "");
        assert_eq!(numbers(&read), "A1 A2 A3 A4 A5 A6 A12 A20 A21 A22");
        let out = written(&read, "pdb").unwrap();
        let first_ter = out.lines().find(|line| line.starts_with("TER")).unwrap();
        assert_has(first_ter, "PTR A  22");
    }
}

#[test]
fn an_overlay_keeps_the_residues_that_its_alignment_counts() {
    let notes = "REMARK 999 SEQUOIA   1 RESIDUES 1-4\nREMARK 999 SEQUOIA   1 ROW agAG\n";
    let text = notes.to_owned() + &*chain('A', 1, "ALA GLY").repeat(2);
    assert_eq!(listing(structure(&text, "").alignment()), "1abc=agAG");
}

#[test]
fn ter_parts_the_strands_of_a_duplex() {
    let base =
        |name: &str, number: i32, x| atom("ATOM", " C3'", &format!(" {name}  {number:4}"), x);
    let first = base("DC", 1, 0.0) + &*base("DA", 2, 6.0);
    let second = aside(&(base("DT", 3, 6.0) + &*base("DG", 4, 0.0)), 15.0);
    assert_eq!(chains(&format!("{first}TER\n{second}")).to_uppercase(), "_=CA B=TG");
}
