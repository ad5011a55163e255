//! `sequoia overlay`, `align` and `convert`, and `-` for the standard streams.

use serde_json::Value;

use crate::support::{Folder, Outcome, assert_holds, project};

const PAIR: &str = "overlay zinc_fingers/zf_1ard.pdb zinc_fingers/zf_1paa.pdb";

fn piped(folder: &Folder, line: &str, input: impl AsRef<[u8]>) -> Outcome {
    folder.piped(&line.split(' ').collect::<Vec<_>>(), input)
}

fn run(folder: &Folder, line: &str) -> Outcome {
    piped(folder, line, "")
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn titles(fasta: &str) -> Vec<&str> {
    fasta.lines().filter_map(|line| line.strip_prefix('>')).collect()
}

/// A file `moved.pdb`, which is a finger turned by 90 degrees about z and shifted by 5 along it.
fn with_moved_copy() -> Folder {
    let folder = Folder::new();
    let code = "write(structure(`zinc_fingers/zf_1ard.pdb`).transformed(transform([0, 0, 1], 90, [0, 0, 5])), `moved.pdb`);";
    folder.eval(code).ok();
    folder
}

#[track_caller]
fn assert_moves_back(transform: &Value) {
    let near = |value: &Value, wanted: f64| (value.as_f64().unwrap() - wanted).abs() < 1e-3;
    assert!(near(&transform["rotation"][0][1], 1.0) && near(&transform["translation"][2], -5.0));
}

#[test]
fn overlay_prints_only_json_while_it_writes_files() {
    let folder = with_moved_copy();
    let line = "overlay zinc_fingers/zf_1ard.pdb moved.pdb --json -o both.cif --report page.html";
    let printed = run(&folder, line).ok();
    let fit = json(&printed);
    assert!(fit["tm_score"].as_f64().unwrap() > 0.999 && printed.len() < 1000, "{printed}");
    assert_eq!(fit["rows"][1], "RSFVCEVCTRAFARQEHLKRHYRSHTNEK");
    assert_moves_back(&fit["transform"]);
    assert_holds(&folder.read("both.cif"), &["_atom_site"]);
    assert_holds(&folder.read("page.html"), &["moved"]);
}

#[test]
fn overlay_takes_more_structures() {
    let line = "overlay zinc_fingers/zf_1ard.pdb zinc_fingers/zf_1paa.pdb moved.pdb --json";
    let many = json(&run(&with_moved_copy(), line).ok());
    assert_eq!(many["names"][2], "moved");
    assert!(many["core"].as_u64().unwrap() > 15 && many["transforms"][2]["rotation"].is_array());
}

#[test]
fn overlay_takes_selections_and_streams() {
    let folder = Folder::new();
    folder.write("odd:name.pdb", folder.read("trypsin.pdb"));
    let line = "overlay odd:name.pdb:A:16-25 -:16-27 --json";
    let fit = json(&piped(&folder, line, folder.read("elastase.pdb")).ok());
    assert_eq!((&fit["length1"], &fit["length2"]), (&10.into(), &12.into()));
    let both = run(&folder, &format!("{PAIR} -o -")).ok();
    assert!(both.matches("ENDMDL").count() == 2 && !both.contains("RMSD"));
    assert_eq!(titles(&run(&folder, &format!("{PAIR} -o - --format fasta")).ok()).len(), 2);
    assert_holds(&run(&folder, &format!("{PAIR} --report -")).ok(), &["</html>"]);
    let twice = piped(&folder, "overlay - -", folder.read("elastase.pdb"));
    assert_holds(&twice.failed(), &["read already"]);
}

#[test]
fn a_wrong_call_has_status_2_and_a_bad_file_status_1() {
    let folder = Folder::new();
    for line in
        ["overlay", "overlay a", "overlay a b --json -o -", "align", "convert a", "convert a b c"]
    {
        let refused = run(&folder, line);
        assert_eq!((refused.status, refused.out.as_str()), (2, ""), "{line}");
        assert_holds(&refused.err, &["Usage: sequoia"]);
    }
    assert_holds(&run(&folder, "overlay trypsin.pdb absent.pdb").failed(), &["absent.pdb"]);
    assert_holds(&run(&folder, "convert test1.seq a.pdb").failed(), &["no atoms"]);
    assert_holds(&run(&folder, "overlya a b").failed(), &["did you mean sequoia overlay?"]);
    assert_holds(&run(&folder, "overlay trypsin.pdb A elastase.pdb").failed(), &["trypsin.pdb:A"]);
}

#[test]
fn the_programs_flags_may_follow_the_command() {
    let folder = Folder::new();
    assert_holds(&run(&folder, "convert test1.seq a.fa").err, &["a.fa"]);
    let quiet = run(&folder, "convert --threads 1 test1.seq -q b.fa --color=never");
    assert_eq!((quiet.status, quiet.err.as_str()), (0, ""));
    assert_eq!(folder.read("a.fa"), folder.read("b.fa"));
}

#[test]
fn align_prints_fasta_and_can_keep_an_alignment() {
    let folder = Folder::new();
    let printed = piped(&folder, "align test1.seq - test3.seq", folder.read("test2.seq")).ok();
    assert_eq!(titles(&printed), ["test1", "test2", "test3"]);
    let widths: Vec<usize> = printed.lines().skip(1).step_by(2).map(str::len).collect();
    assert!(widths == [widths[0]; 3] && !printed.contains('*'), "{printed}");
    folder.write("odd.fa", ">a\nMKTSIRY-------\n>b\n-------MKTSIRY\n");
    let first_rows = |line| {
        run(&folder, line).ok();
        folder.eval("sequences(`out.aln`).identity(0, 1) + 0").ok()
    };
    assert_eq!(first_rows("align odd.fa test2.seq -o out.aln"), "1.0\n");
    assert_eq!(first_rows("align odd.fa test2.seq -o out.aln --keep"), "0.0\n");
}

#[test]
fn convert_keeps_every_model_and_chain() {
    let folder = Folder::new();
    let atoms = |text: &str| text.lines().filter(|line| line.starts_with("ATOM")).count();
    let first = folder.read("zinc_fingers/zf_1ard.pdb").replace("END", "");
    let chains = format!("{first}{}", folder.read("zinc_fingers/zf_1paa.pdb"));
    folder.write("chains.pdb", &chains);
    folder.write("models.pdb", format!("MODEL 1\n{first}ENDMDL\nMODEL 2\n{first}ENDMDL\n"));
    for (name, count) in [("chains", atoms(&chains)), ("models", 2 * atoms(&first))] {
        let there = run(&folder, &format!("convert {name}.pdb out.cif.gz"));
        assert!(there.status == 0 && !there.err.contains("leaving out"), "{there:?}");
        let packed = std::fs::read(folder.path("out.cif.gz")).unwrap();
        assert_eq!(atoms(&piped(&folder, "convert - -", packed).ok()), count);
    }
    assert_eq!(
        titles(&run(&folder, "convert chains.pdb - --format fa").ok()),
        ["chains_D", "chains_K"]
    );
    assert_eq!(titles(&run(&folder, "convert chains.pdb:K - --format fa").ok()), ["chains_K"]);
}

#[test]
fn read_and_write_take_a_dash() {
    let folder = Folder::new();
    let code = "read(`align`, `-`);\nwrite align - fasta\nwrite -\nwrite_text(`./-`, `file`);";
    assert_eq!(folder.piped(&["-e", code], ">a\nMK\n").ok(), ">a\nMK\n>a\nMK*\n");
    assert_eq!(folder.read("-"), "file");
    let run = folder.piped(&[], "read seq1 -\nprint(1)\n");
    assert_eq!(run.out, "1\n");
    assert_holds(&run.failed(), &["holds the commands"]);
}

#[test]
fn each_command_has_help_and_completions_and_can_be_copied() {
    let folder = Folder::new();
    let (help, completions) =
        (run(&folder, "--help").ok(), run(&folder, "--completions fish").ok());
    for entry in project("stdlib/commands").read_dir().unwrap().map(Result::unwrap) {
        let path = entry.path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        assert_holds(&help, &[&format!("\n  {name} ")]);
        assert_holds(&completions, &[&format!("subcommand {name}")]);
        let own_help = folder.run(&[name, "--help"]).ok();
        let copy = folder.run(&[path.to_str().unwrap(), "--help"]).ok();
        assert_eq!(copy.replace(&format!("{name}.rhai"), name), own_help);
    }
    assert_holds(&completions, &["-l json"]);
    std::fs::copy(project("stdlib/commands/overlay.rhai"), folder.path("mine.rhai")).unwrap();
    assert_eq!(run(&folder, &PAIR.replace("overlay", "mine.rhai")).ok(), run(&folder, PAIR).ok());
}

#[test]
fn a_folder_does_not_hide_a_command() {
    let folder = Folder::new();
    folder.write("align/notes.txt", "");
    assert_eq!(titles(&run(&folder, "align test1.seq test2.seq").ok()), ["test1", "test2"]);
}

#[test]
fn only_a_script_hides_a_command() {
    let folder = Folder::new();
    let table = "1\t".repeat(12);
    for data in ["", "\n", ">a\nMK\n", "CLUSTAL W\n", "{\"rmsd\":1}", "\0\0\x01", &table] {
        let printed = run(folder.write("align", data), "align test1.seq test2.seq").ok();
        assert_eq!(titles(&printed), ["test1", "test2"], "{data}");
    }
    let hidden = run(folder.write("align", "# a script\nprint(1)"), "align test1.seq");
    assert_holds(&hidden.err, &["running the file ./align"]);
    assert_eq!(hidden.ok(), "1\n");
}

#[test]
fn a_folders_other_files_are_skipped() {
    let folder = Folder::new();
    folder.write("set/README", "Two fingers, and 1 row.").write("set/c.fa", ">c\nYKCGLCERSF\n");
    folder.write("set/a.pdb", folder.read("zinc_fingers/zf_1ard.pdb"));
    folder.write("set/b", folder.read("zinc_fingers/zf_1paa.pdb"));
    let overlay = run(&folder, "overlay set --json");
    assert_holds(&overlay.err, &["skipped", "set/README, set/c.fa"]);
    assert_eq!(json(&overlay.ok())["second"], "b");
    let aligned = run(&folder, "align set");
    assert_holds(&aligned.err, &["set/README"]);
    assert_eq!(titles(&aligned.ok()), ["a", "b", "c"]);
    assert_eq!(folder.eval("print(structure_files([\"set\"]).len);").ok(), "4\n");
}

#[test]
fn files_whose_names_differ_after_a_space_give_rows_that_differ() {
    let folder = Folder::new();
    folder.write("run 2.pdb", folder.read("zinc_fingers/zf_1ard.pdb"));
    folder.write("run 1.pdb", folder.read("zinc_fingers/zf_1paa.pdb"));
    let aligned =
        |format| folder.run(&["align", "run 2.pdb", "run 1.pdb", "--format", format]).ok();
    assert_eq!(titles(&aligned("fasta")), ["run 2", "run 1"]);
    let names: Vec<String> =
        aligned("phylip").lines().skip(1).map(|line| line[..5].into()).collect();
    assert_eq!(names, ["run_2", "run_1"]);
    assert_holds(&folder.run(&["search", "run 1.pdb", "run 2.pdb"]).ok(), &["\nrun 1\trun 2\t"]);
}

const LIGAND: &str = "\
HETATM 9001  C1  EOH D 901      30.000  30.000  30.000  1.00 10.00           C
HETATM 9002  O   EOH D 901      31.400  30.000  30.000  1.00 10.00           O
";

/// A finger as chain D, its ligand, and two strands X and Y.
fn with_complex() -> Folder {
    let folder = Folder::new();
    let finger = folder.read("zinc_fingers/zf_1ard.pdb");
    let mut text: String =
        finger.split_inclusive('\n').filter(|line| line.starts_with("ATOM")).collect();
    for (chain, y, bases) in [('X', 50.0, "ACGT"), ('Y', 60.0, "GGC")] {
        for (base, number) in bases.chars().zip(1..) {
            let place = format!("{:8.3}{y:8.3}{:8.3}", 6.0 * f64::from(number), 0.0);
            text +=
                &format!("ATOM      1  C3'  D{base} {chain}{number:4}    {place}  1.00  0.00\n");
        }
    }
    folder.write("all.pdb", text + LIGAND);
    folder
}

#[test]
fn convert_cuts_out_a_selection() {
    let folder = with_complex();
    let cut = |selection: &str| {
        let text = folder.run(&["convert", &format!("all.pdb:{selection}"), "-"]).ok();
        assert!(!text.contains("REMARK"), "{text}");
        let atoms = text.lines().filter(|line| line.starts_with("ATOM") || line.starts_with("HET"));
        let mut residues: Vec<String> = atoms.map(|line| line[21..26].replace(' ', "")).collect();
        residues.dedup();
        residues.join(" ")
    };
    assert_eq!(cut("D:105-107"), "D105 D106 D107");
    assert_eq!(cut("Y"), "Y1 Y2 Y3");
    assert_eq!(cut("chain D and resi 105+901"), "D105 D901");
    assert_eq!(cut("resn EOH"), "D901");
    assert_holds(&run(&folder, "convert all.pdb:Y y.cif").err, &["keeps 3 of", "no ligand"]);
    assert_holds(&run(&folder, "convert all.pdb:Q y.cif").failed(), &["no chain Q"]);
}

#[test]
fn a_second_residue_type_is_cut_out_with_its_position() {
    let folder = Folder::new();
    let whole = folder.read("trypsin.pdb");
    let is_own = |line: &&str| line.starts_with("ATOM") && &line[22..27] == "  20 ";
    let own: Vec<&str> = whole.lines().filter(is_own).collect();
    let located = |place: &str| {
        own.iter()
            .map(|line| format!("{}{place}{}\n", &line[..16], &line[20..]))
            .collect::<String>()
    };
    let both = located("ATYR") + located("BPHE").as_str();
    folder.write("two.pdb", whole.replace(&(own.join("\n") + "\n"), &both));
    let second_types =
        |range| run(&folder, &format!("convert two.pdb:{range} -")).ok().matches("BPHE").count();
    assert_eq!(["16-20", "20-25", "21-25"].map(second_types), [own.len(), own.len(), 0]);
    let chosen = folder.eval("structure(\"two.pdb\", \"not alt A\");");
    assert_holds(&chosen.err, &["another residue type at 20"]);
}

#[test]
fn convert_takes_ligands_alone() {
    let folder = Folder::new();
    folder.write("poses.pdb", format!("MODEL 1\n{LIGAND}ENDMDL\nMODEL 2\n{LIGAND}ENDMDL\n"));
    let there = run(&folder, "convert poses.pdb poses.cif");
    assert!(there.status == 0 && !there.err.contains("PyMOL"), "{there:?}");
    assert_eq!(run(&folder, "convert poses.cif -").ok().matches("EOH D 901").count(), 4);
    assert_eq!(run(&folder, "convert poses.cif:model=2 -").ok().matches("EOH D 901").count(), 2);
    assert_holds(&run(&folder, "convert poses.cif a.fa").failed(), &["no protein"]);
}

#[test]
fn nucleic_chains_are_not_lost_in_silence() {
    let folder = with_complex();
    let rows = |line| run(&folder, line).ok();
    assert_eq!(titles(&rows("convert all.pdb - --format fasta")), ["all_D", "all_X", "all_Y"]);
    assert_eq!(rows("convert all.pdb:nucleic - --format fasta"), ">all_X\nACGT\n>all_Y\nGGC\n");
    assert_holds(&run(&folder, "convert all.pdb a.aln").err, &["one row for D"]);
    assert_holds(&folder.eval("read struct1 all.pdb").err, &["leaving out nucleic chains X, Y"]);
    assert_holds(&run(&folder, "align all.pdb:X all.pdb:Y").failed(), &["sequoia overlay"]);
}

#[test]
fn convert_names_the_records_that_it_loses() {
    let folder = with_complex();
    assert!(!run(&folder, "convert all.pdb a.cif").err.contains("note"));
    let header = "SSBOND   1 CYS D  106    CYS D  109\nMTRIX1   1  1.000000\n";
    folder.write("rich.pdb", format!("{header}{}CONECT 9001 9002\n", folder.read("all.pdb")));
    assert_holds(&run(&folder, "convert rich.pdb b.pdb").err, &["NCS operators, disulfides\n"]);
    assert_holds(&run(&folder, "convert rich.pdb b.cif").err, &["bonds (CONECT)"]);
    folder.write("rich.cif", folder.read("a.cif") + "_struct_conn.id disulf1\n");
    assert_holds(&run(&folder, "convert rich.cif b.pdb").err, &["disulfides and links"]);
}

#[test]
fn only_an_overlay_gets_advice_on_pymol() {
    let folder = with_complex();
    folder.write(
        "nmr.pdb",
        format!("MODEL 1\n{0}ENDMDL\nMODEL 2\n{0}ENDMDL\n", folder.read("all.pdb")),
    );
    assert!(!run(&folder, "convert nmr.pdb a.cif").err.contains("PyMOL"));
    assert_holds(&run(&folder, &format!("{PAIR} -o both.pdb")).err, &["PyMOL"]);
}
