//! Files of several aligned members.

use crate::support::*;

fn overlay() -> String {
    let notes = "1 TITLE first%20one%27s\n1 RESIDUES 2-4\n1 ROW gS-\n1 ROW W\n1 WEIGHT 2.5\n2 TITLE second\n2 RESIDUES 1-3\n2 ROW -TVy\n2 FIRST 70";
    each_line(notes, |note| format!("REMARK 999 SEQUOIA {note}"))
        + &*model(1, &(chain('A', 1, "ALA") + &*chain('B', 5, "GLY SER TRP")))
        + &*model(2, &chain('A', 7, "THR VAL TYR"))
}

#[test]
fn an_overlay_comes_back_whole_in_both_formats() {
    let read = structure(&overlay(), "");
    let rows = read.alignment().rows();
    assert_eq!(listing(read.alignment()), "first=gS-W second=-TVy");
    assert_eq!((rows[0].title(), rows[0].weight(), rows[1].first()), ("first one's", 2.5, 70));
    assert_eq!(numbers(&read), "B5 B6 B7");
    for format in ["pdb", "mmcif"] {
        let again = structure(&written(&read, format).unwrap(), "");
        assert_eq!(again.alignment(), read.alignment());
        assert!(
            again.members().iter().zip(read.members()).all(|(a, b)| a.residues() == b.residues())
        );
    }
}

#[test]
fn members_can_be_picked_and_narrowed() {
    let read = structure(&overlay(), "");
    assert_eq!(listing(structure(&overlay(), "model=2").alignment()), "second=TVy");
    assert_eq!(listing(read.select("model=2").unwrap().alignment()), "second=TVy");
    assert_eq!(listing(read.select("6-7").unwrap().alignment()), "first=SW second=T-");
    assert_eq!(listing(read.select("A").unwrap().alignment()), "first=---A second=TVY-");
}

#[test]
fn a_lone_member_keeps_its_selection() {
    let read = structure(&overlay(), "B:6-7");
    for format in ["pdb", "mmcif"] {
        assert_eq!(numbers(&structure(&written(&read, format).unwrap(), "")), "B6 B7");
    }
}

#[test]
fn an_edited_overlay_is_read_as_a_plain_file_with_a_warning() {
    let edited = overlay().replace("VAL", "PHE");
    assert_has(&messages(|| assert_eq!(structure(&edited, "").len(), 1)), "no longer match");
}

#[test]
fn the_originals_overlays_are_read() {
    let gap = "REMARK GAP\n";
    let (first, second) = (chain('A', 1, "ALA GLY"), chain('A', 3, "SER"));
    let text = format!(
        "MODEL 1\n{first}{gap}{second}{gap}ENDMDL\nMODEL 2\n{gap}{}ENDMDL\n",
        chain('B', 1, "GLY TRP SER THR")
    );
    assert_eq!(listing(structure(&text, "").alignment()), "1abc_model1=AG-S- 1abc_model2=-GWST");
    let gapless = format!("MODEL 1\n{first}ENDMDL\nMODEL 2\n{first}ENDMDL\n");
    assert_eq!(structure(&gapless, "").len(), 2);
}
