//! ALIGN FAMILY, from files to registers.

use std::collections::HashSet;

use sequoia::formats::{parse_structure, read_structure};
use sequoia::superpose::{Criteria, FamilyPart, align_family};
use sequoia::{Alignment, Monitor, Sequence, Structure};

use crate::support::{Folder, assert_holds, last_line, project};

fn example(name: &str) -> Structure {
    read_structure(project(&format!("scripts/data/{name}.pdb")), None).unwrap()
}

/// An example's C-alpha atoms alone, all called UNK, and each where `place` puts it, if anywhere.
fn bare(name: &str, place: impl Fn(usize, [f64; 3]) -> Option<[f64; 3]>) -> Structure {
    let structure = example(name);
    let residues = structure.members()[0].residues().iter().enumerate();
    let lines = residues.filter_map(|(index, residue)| {
        let [x, y, z] = place(index, residue.position())?;
        Some(format!("ATOM  {index:5}  CA  UNK A{index:4}    {x:8.3}{y:8.3}{z:8.3}  1.00  0.00\n"))
    });
    parse_structure(lines.collect::<String>().as_bytes(), name, None).unwrap()
}

fn aligned<const N: usize>(parts: [FamilyPart; N]) -> Alignment {
    align_family(&parts, &Criteria::default(), &Monitor::default()).unwrap().alignment
}

/// The residues, by their indices, that two rows put in one column.
fn pairs(alignment: &Alignment, first: usize, second: usize) -> HashSet<(usize, usize)> {
    let numbered = |row: &Sequence| {
        let mut next = 0..;
        row.text().chars().map(|c| if c == '-' { None } else { next.next() }).collect::<Vec<_>>()
    };
    let [first, second] = [first, second].map(|row| numbered(&alignment.rows()[row]));
    first.into_iter().zip(second).filter_map(|(a, b)| a.zip(b)).collect()
}

#[test]
fn any_mix_fills_align_in_order_and_overlay_with_the_structures() {
    let printed = Folder::new().eval(
        r#"align_family(["test1.seq", "trypsin.pdb", sequences("proteases.fa").rows(5..7), structure("elastase.pdb")]);
        fn names(rows) { rows.rows.map(|row| row.name) }
        print(names(align) == ["test1", "trypsin"] + names(sequences("proteases.fa").rows(5..7)) + ["elastase"]);
        print(names(overlay.alignment));
        print(align.confidence.len == align.width);
        print(overlay.alignment[1].residues == align[4].residues);"#,
    );
    assert_eq!(printed.ok(), "true\n[\"trypsin\", \"elastase\"]\ntrue\ntrue\n");
}

#[test]
fn the_classic_line_takes_folders_patterns_registers_and_selections() {
    let rows = |line: &str| {
        last_line("read seq1 test1.seq\n", &format!("{line}\nprint([align.len, overlay.len]);"))
    };
    assert_eq!(rows("align family zinc_fingers"), "[6, 6]");
    assert_eq!(rows("ALIGN FAMILY zinc_fingers/zf_1z*.pdb seq1"), "[3, 2]");
    assert_eq!(rows("align family zinc_fingers\nalign family test1.seq test2.seq"), "[2, 0]");
    assert_eq!(
        last_line("align family trypsin.pdb:20-60 test1.seq\n", "print(align[0].first);"),
        "20"
    );
}

#[test]
fn the_overlay_is_superposed_and_the_first_structure_stays() {
    let parts = ["trypsin", "elastase", "protease_sgt"].map(|name| example(name).into());
    let family = align_family(&parts, &Criteria::default(), &Monitor::default()).unwrap();
    let members = family.overlay.members();
    assert_eq!(members[0], example("trypsin").members()[0]);
    for other in [1, 2] {
        let is_close = |&(i, j): &(usize, usize)| {
            let [a, b] = [&members[0].residues()[i], &members[other].residues()[j]];
            (0..3).map(|k| (a.position()[k] - b.position()[k]).powi(2)).sum::<f64>() < 4.0
        };
        assert!(pairs(&family.alignment, 0, other).into_iter().filter(is_close).count() > 150);
    }
}

#[test]
fn bare_unknown_residues_align_as_the_whole_models_do() {
    let whole = pairs(&aligned(["trypsin", "protease_sgt"].map(|name| example(name).into())), 0, 1);
    let traces = ["trypsin", "protease_sgt"].map(|name| bare(name, |_, at| Some(at)).into());
    assert!(10 * pairs(&aligned(traces), 0, 1).intersection(&whole).count() > 9 * whole.len());
}

#[test]
fn a_hinge_costs_nothing() {
    let turned =
        |index, [x, y, z]: [f64; 3]| Some(if index < 110 { [x, y, z] } else { [y + 60.0, z, x] });
    let found = aligned([bare("trypsin", |_, at| Some(at)).into(), bare("trypsin", turned).into()]);
    let same = pairs(&found, 0, 1).iter().filter(|(i, j)| i == j).count();
    assert!(same + 5 >= found.rows()[0].len(), "{same}");
}

#[test]
fn a_stretch_with_no_counterpart_is_left_unpaired() {
    let stretch = 100..125;
    let astray = |index, at| {
        Some(if stretch.contains(&index) { [3.8 * index as f64, 0.0, 0.0] } else { at })
    };
    let found = aligned([bare("trypsin", |_, at| Some(at)).into(), bare("trypsin", astray).into()]);
    let (inside, outside): (Vec<_>, Vec<_>) =
        pairs(&found, 0, 1).into_iter().partition(|pair| stretch.contains(&pair.1));
    assert!(inside.len() < 5 && outside.len() > 185, "{} {}", inside.len(), outside.len());
}

#[test]
fn a_copy_of_a_structures_sequence_follows_the_structure() {
    let [first, second] = ["trypsin", "protease_sgt"].map(example);
    let alone = pairs(&aligned([first.clone().into(), second.clone().into()]), 0, 1);
    let copies = [&second, &first].map(|structure| structure.alignment().clone().into());
    let [a, b] = copies;
    let found = aligned([a, b, first.into(), second.into()]);
    assert_eq!((pairs(&found, 2, 3), pairs(&found, 1, 0)), (alone.clone(), alone));
}

#[test]
fn a_kept_alignment_stays_intact_and_another_is_made_afresh() {
    let folder = Folder::new();
    folder.write("odd.fa", ">a\nIVGGYTCGANT-----------\n>b\n-----------IVGGYTCGANT\n");
    let identity = |line: &str| folder.eval(&format!("{line}\nalign.identity(1, 2) + 0"));
    let afresh = identity("align family trypsin.pdb odd.fa elastase.pdb");
    assert_holds(&afresh.err, &["'a' is made afresh"]);
    assert!(afresh.ok().ends_with("1.0\n"));
    for line in [
        "align family trypsin.pdb KEEP odd.fa elastase.pdb",
        r#"align_family(["trypsin.pdb", "odd.fa", "proteases.fa"], #{ keep: true });"#,
    ] {
        assert!(identity(line).ok().ends_with("0.0\n"), "{line}");
    }
}

#[test]
fn chains_of_a_few_residues_or_of_coinciding_atoms_are_aligned() {
    for length in 1..5 {
        let short = bare("trypsin", |index, at| (index < length).then_some(at));
        let heap = bare("elastase", |index, _| (index < 40).then_some([1.0; 3]));
        let found =
            aligned([short.clone().into(), heap.into(), short.into(), example("trypsin").into()]);
        assert!(found.confidence().unwrap().iter().all(|value| (0.0..=1.0).contains(value)));
        assert_eq!(found.rows()[0].len(), length);
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let folder = Folder::new();
    let script = "align family zinc_fingers test1.seq\nprint align\nprint(align.confidence);";
    let [one, three] = ["1", "3"].map(|count| folder.run(&["--threads", count, "-e", script]).ok());
    assert_eq!(one, three);
}

#[test]
fn strangers_and_unreadable_files_are_told_of() {
    let folder = Folder::new();
    folder.write("zinc_fingers/notes.txt", "");
    let outcome = folder.eval("align family zinc_fingers trypsin.pdb:100-135");
    assert_holds(&outcome.err, &["skipped", "notes.txt", "may not belong to the family: 'trypsin"]);
    assert_eq!(folder.eval("align family trypsin.pdb elastase.pdb").err, "");
}

#[test]
fn bad_items_are_refused_by_name() {
    let cases = [
        ("align family trypsin.pdb absent.pdb", "absent.pdb"),
        ("align family trypsin.pdb keep", "KEEP must be followed"),
        ("align family trypsin.pdb keep proteases.fa", "is not aligned"),
        ("align family seq1", "SEQ1 is empty"),
        ("align_family([])", "no residues"),
        ("align_family([1])", "a family is made of"),
        ("align_family([`trypsin.pdb`], #{ kept: true })", "it takes keep"),
    ];
    for (line, cause) in cases {
        assert_holds(&Folder::new().eval(line).failed(), &[cause]);
    }
}

#[test]
fn the_one_line_command_uses_structures() {
    let folder = Folder::new();
    let printed =
        folder.run(&["align", "trypsin.pdb", "test1.seq", "elastase.pdb", "--overlay", "o.pdb"]);
    let script =
        "align_family([`trypsin.pdb`, `test1.seq`, `elastase.pdb`]); write(align, `-`, `fasta`);";
    assert_eq!(printed.ok(), folder.eval(script).ok());
    assert_eq!(read_structure(folder.path("o.pdb"), None).unwrap().len(), 2);
}
