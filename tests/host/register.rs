//! Models of one molecule stay in register, and an ALIGN that is older than the structures is noted.

use std::ops::Range;

use crate::support::Folder;

/// Trypsin's C-alphas without those at `missing`, each moved by `shift` of its index. `renumber`
/// counts what is left from 1.
fn model(
    folder: &Folder,
    missing: Range<usize>,
    renumber: bool,
    shift: impl Fn(usize) -> [f64; 3],
) -> String {
    let whole = folder.read("trypsin.pdb");
    let alphas = whole.lines().filter(|line| line.starts_with("ATOM") && &line[12..16] == " CA ");
    let kept = alphas.enumerate().filter(|(index, _)| !missing.contains(index));
    let line = |((index, line), count): ((usize, &str), usize)| {
        let number = if renumber { format!("{count:4} ") } else { line[22..27].to_owned() };
        let at = |axis: usize| line[30 + 8 * axis..][..8].trim().parse::<f64>().unwrap();
        let [x, y, z] = [0, 1, 2].map(|axis| at(axis) + shift(index)[axis]);
        format!("{}{number}   {x:8.3}{y:8.3}{z:8.3}{}\n", &line[..22], &line[54..])
    };
    kept.zip(1..).map(line).collect()
}

/// The last 25 residues slide along their own path, so that by distance they pair out of step.
fn loose_tail(folder: &Folder, missing: Range<usize>, slide: usize) -> String {
    let whole = model(folder, 0..0, false, |_| [0.0; 3]);
    let at = |index: usize, axis: usize| -> f64 {
        whole.lines().nth(index).unwrap()[30 + 8 * axis..][..8].trim().parse().unwrap()
    };
    let slid = |index: usize| if index >= 198 { index - slide } else { index };
    model(folder, missing, false, |index| [0, 1, 2].map(|k| at(slid(index), k) - at(index, k)))
}

#[test]
fn a_missing_loop_near_either_end_mispairs_nothing() {
    let folder = Folder::new();
    for (missing, renumber) in
        [(208..220, false), (208..220, true), (2..9, true), (215..222, false)]
    {
        let left = 223 - missing.len();
        folder.write("part.pdb", model(&folder, missing, renumber, |_| [3.0, 0.0, 0.0]));
        for (first, second) in [("trypsin", "part"), ("part", "trypsin")] {
            for command in ["superpose", "overlay"] {
                let out = folder.eval(&format!(
                    "read(\"struct1\", \"{first}.pdb\"); read(\"struct2\", \"{second}.pdb\");
                     let fit = {command}(); print(`${{fit.aligned}} ${{fixed(fit.rmsd_all, 2)}}`);"
                ));
                assert_eq!(out.ok(), format!("{left} 0.00\n"), "{command} {second} on {first}");
            }
        }
    }
}

#[test]
fn models_stay_in_register_alone_and_among_other_proteins() {
    let folder = Folder::new();
    for (name, missing, slide) in [("a", 60..70, 0), ("b", 0..0, 3), ("c", 0..5, 6)] {
        folder.write(&format!("{name}.pdb"), loose_tail(&folder, missing, slide));
    }
    let script = r#"
        let many = overlay_all(ARGS);
        print(many.alignment.rows([0, 1, 2]).without_empty_columns().width);
        print(many.core > 100);"#;
    for others in [&[][..], &["elastase.pdb", "protease_sgt.pdb"]] {
        let words = [&["-e", script, "a.pdb", "b.pdb", "c.pdb"], others].concat();
        assert_eq!(folder.run(&words).ok(), "223\ntrue\n");
    }
}

#[test]
fn backbones_written_as_all_glycine_are_aligned_by_structure() {
    let folder = Folder::new();
    for (name, missing) in [("a.pdb", 0..10), ("b.pdb", 213..223)] {
        let named = model(&folder, missing, true, |_| [0.0; 3]);
        let bare = named.lines().map(|line| format!("{}GLY{}\n", &line[..17], &line[20..]));
        folder.write(name, bare.collect::<String>());
    }
    assert_eq!(folder.eval("print(overlay_all([\"a.pdb\", \"b.pdb\"]).core);").ok(), "203\n");
}

#[test]
fn an_align_older_than_the_structures_is_noted() {
    const NOTE: &str = "ALIGN is older than the structures";
    let folder = Folder::new();
    folder
        .write("a.pdb", loose_tail(&folder, 0..0, 3))
        .write("b.pdb", loose_tail(&folder, 0..0, 6));
    let notes = |commands: &str| {
        let start = "read struct1 trypsin.pdb\nread struct2 a.pdb\noverlay auto\n";
        folder.eval(&format!("{start}{commands}")).err.matches(NOTE).count()
    };
    assert_eq!(notes("read struct2 b.pdb\nsuperpose"), 1);
    assert_eq!(notes("read struct1 b.pdb\noverlay\noverlay"), 1);
    assert_eq!(notes("read struct2 b.pdb\nequivalence\nsuperpose"), 1);
    assert_eq!(notes("read struct2 b.pdb\nalign\nsuperpose"), 0);
    assert_eq!(notes("read struct2 b.pdb\noverlay auto\nsuperpose"), 0);
    assert_eq!(notes("read struct2 a.pdb\nsuperpose\noverlay"), 0);
}
