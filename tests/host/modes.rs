//! OVERLAY FLEXIBLE and OVERLAY PERMUTED, on real chains that have been bent and cut in known ways.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sequoia::superpose::{Criteria, Fit, auto_overlay, overlay_flexible, overlay_permuted};
use sequoia::{Monitor, Point, Structure, Transform, formats};

use crate::support::{Folder, assert_holds, project};

/// The ATOM lines of each residue of an example file.
struct Pdb(Vec<Vec<String>>);

fn position(line: &str) -> Point {
    [30, 38, 46].map(|start| line[start..start + 8].trim().parse().unwrap())
}

impl Pdb {
    fn of(name: &str) -> Self {
        let text = std::fs::read_to_string(project("scripts/data").join(name)).unwrap();
        let lines: Vec<_> =
            text.lines().filter(|line| line.starts_with("ATOM")).map(String::from).collect();
        Self(lines.chunk_by(|a, b| a[21..27] == b[21..27]).map(<[_]>::to_vec).collect())
    }

    /// These residues turned about an axis through the first of them.
    fn bent(self, residues: std::ops::Range<usize>, axis: Point, degrees: f64) -> Self {
        let pivot = Transform::from_axis_angle([0.0; 3], 0.0, position(&self.0[residues.start][0]));
        let motion = pivot * Transform::from_axis_angle(axis, degrees, [0.0; 3]) * pivot.inverse();
        self.moved(residues, motion)
    }

    fn moved(mut self, residues: std::ops::Range<usize>, motion: Transform) -> Self {
        for line in self.0[residues].iter_mut().flatten() {
            let [x, y, z] = motion.apply(position(line));
            line.replace_range(30..54, &format!("{x:8.3}{y:8.3}{z:8.3}"));
        }
        self
    }

    /// The chain starting at this residue, and numbered anew from 1.
    fn started_at(mut self, residue: usize) -> Self {
        self.0.rotate_left(residue);
        for (lines, number) in self.0.iter_mut().zip(1..) {
            lines.iter_mut().for_each(|line| line.replace_range(22..27, &format!("{number:4} ")));
        }
        self
    }

    /// Only the C-alpha atoms, with one name for every residue.
    fn bare(mut self, name: &str) -> Self {
        for lines in &mut self.0 {
            lines.retain(|line| &line[12..16] == " CA ");
            lines.iter_mut().for_each(|line| line.replace_range(17..20, name));
        }
        self
    }

    fn text(&self) -> String {
        self.0.concat().join("\n") + "\nEND\n"
    }

    fn structure(&self) -> Structure {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("made.pdb");
        std::fs::write(&path, self.text()).unwrap();
        formats::read_structure(path, None).unwrap()
    }
}

fn trypsin() -> Pdb {
    Pdb::of("trypsin.pdb")
}

type Search = fn(&Structure, &Structure, &Criteria, &Monitor) -> sequoia::Result<Fit>;

fn run(search: Search, fixed: &Pdb, mobile: &Pdb) -> Fit {
    search(&fixed.structure(), &mobile.structure(), &Criteria::default(), &Monitor::default())
        .unwrap()
}

fn axes() -> impl Strategy<Value = Point> {
    (0.2..1.0, -1.0..1.0, -1.0..1.0).prop_map(Point::from)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), cases: 4, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_known_hinge_is_recovered(hinge in 50..170_usize, axis in axes(), degrees in 30.0..150.0, is_bare: bool) {
        let length = trypsin().0.len();
        let mobile = trypsin().bent(hinge..length, axis, degrees);
        let fit = run(overlay_flexible, &trypsin(), &if is_bare { mobile.bare("UNK") } else { mobile });
        let (bodies, hinges) = (fit.bodies(), fit.hinges());
        prop_assert_eq!((bodies.len(), hinges.len(), fit.aligned()), (2, 1, length));
        prop_assert!(hinges[0].fixed_index.abs_diff(hinge) <= 1);
        prop_assert!((bodies[1].angle - degrees).abs() < 0.5);
        prop_assert!(bodies[0].residues.len() >= bodies[1].residues.len());
        prop_assert!(fit.tm_score() > 0.999 && fit.rigid_tm_score() < 0.95);
    }

    #[test]
    fn a_known_cut_is_recovered(start in 5..215_usize, lost in 0..20_usize, is_mobile_shorter: bool) {
        let (mut fixed, mut mobile) = (trypsin(), trypsin().started_at(start));
        let length = fixed.0.len();
        // The loss is from the middle of the longer piece, well away from the cut.
        let middle = if 2 * start > length { start / 2 } else { (start + length) / 2 };
        let (shorter, first) =
            if is_mobile_shorter { (&mut mobile, (middle + length - start) % length) } else { (&mut fixed, middle) };
        shorter.0.drain(first..first + lost);
        let fit = run(overlay_permuted, &fixed, &mobile);
        prop_assert_eq!(fit.cut().unwrap().number().number as usize, length - start + 1);
        prop_assert!(fit.tm_score() > 0.999 && fit.aligned() == length - lost);
    }
}

#[test]
fn a_body_may_be_two_segments() {
    let fit = run(overlay_flexible, &trypsin(), &trypsin().bent(80..140, [1.0, 2.0, 0.0], 70.0));
    let segments: Vec<usize> = fit.bodies().iter().map(|body| body.segments.len()).collect();
    assert_eq!(segments, [2, 1]);
}

#[test]
fn a_string_of_many_domains_is_followed_to_its_end() {
    // Seven zinc fingers far apart in a row, and the same with each turned another way.
    let string = |degrees: f64| {
        let finger = |k: usize| {
            let finger = Pdb::of("zinc_fingers/zf_1ard.pdb").bare("UNK");
            let (all, step) = (0..finger.0.len(), k as f64);
            let shift = [60.0 * step, degrees * (step % 3.0), 0.0];
            finger.moved(all, Transform::from_axis_angle([1.0, step, 2.0], degrees * step, shift)).0
        };
        Pdb((0..7).flat_map(finger).collect()).started_at(0)
    };
    let fit = run(overlay_flexible, &string(0.0), &string(50.0));
    assert!(fit.bodies().len() == 7 && fit.tm_score() > 0.999, "{}", fit.tm_score());
}

#[test]
fn a_relative_is_followed_round_a_hinge_and_across_a_cut() {
    let elastase = || Pdb::of("elastase.pdb");
    let plain = run(overlay_flexible, &trypsin(), &elastase()).tm_score();
    let bent = elastase().bent(120..elastase().0.len(), [0.0, 1.0, 1.0], 100.0);
    let flexible = run(overlay_flexible, &trypsin(), &bent);
    assert!(flexible.bodies().len() == 2 && flexible.tm_score() > plain - 0.01);
    assert!(
        run(overlay_permuted, &trypsin(), &elastase().started_at(100)).tm_score() > plain - 0.01
    );
}

#[test]
fn with_no_real_gain_the_alignment_is_the_plain_one() {
    let auto: Search =
        |fixed, mobile, criteria, monitor| auto_overlay(fixed, mobile, None, criteria, monitor);
    let other = Pdb::of("protease_sgt.pdb");
    let plain = run(auto, &trypsin(), &other);
    for search in [overlay_flexible as Search, overlay_permuted] {
        let fit = run(search, &trypsin(), &other);
        assert_eq!((fit.alignment(), fit.rigid_tm_score()), (plain.alignment(), plain.tm_score()));
        assert!(fit.cut().is_none() && fit.bodies().len() == 1);
    }
}

#[test]
fn two_conformers_pair_by_sequence_even_where_nothing_fits() {
    let mut mobile = trypsin();
    for residue in 100..112 {
        mobile = mobile.bent(residue..112, [1.0, residue as f64 % 3.0, 1.0], 80.0);
    }
    let fit = run(overlay_flexible, &trypsin(), &mobile);
    assert_eq!((fit.aligned(), fit.identity()), (mobile.0.len(), 1.0));
}

#[test]
fn backbones_that_are_all_glycine_are_not_taken_for_conformers() {
    let [fixed, mobile] = ["trypsin.pdb", "protease_sgt.pdb"].map(|name| Pdb::of(name).bare("GLY"));
    let fit = run(overlay_flexible, &fixed, &mobile);
    assert_eq!(fit.tm_score(), fit.rigid_tm_score());
}

#[test]
fn tiny_chains_are_aligned_whole() {
    for (search, length) in [overlay_flexible as Search, overlay_permuted]
        .into_iter()
        .flat_map(|s| [1, 2, 3, 5].map(|n| (s, n)))
    {
        let piece = Pdb(trypsin().0[..length].to_vec());
        for other in [&piece, &Pdb(trypsin().0[..30].to_vec())] {
            assert_eq!(run(search, &piece, other).aligned(), length);
            assert_eq!(run(search, other, &piece).bent().len(), 2);
        }
    }
}

fn folder() -> Folder {
    let (folder, length) = (Folder::new(), trypsin().0.len());
    folder.write("own.pdb", trypsin().started_at(0).text());
    folder.write(
        "hinged.pdb",
        trypsin().started_at(0).bent(130..length, [1.0, 0.0, 1.0], 60.0).text(),
    );
    folder.write("cut.pdb", trypsin().started_at(90).text());
    folder
}

#[test]
fn a_flexible_overlay_is_written_whole_or_bent_and_read_back() {
    let out = folder().eval(
        r#"read struct1 own.pdb
        read struct2 hinged.pdb
        overlay flexible
        print(`standing ${fit().bodies.len} ${equivalence().bodies.len} ${fit().pairs[-1].body}`);
        for shape in ["whole", "bent"] {
            let made = overlay_flexible(shape);
            for file in [shape + ".pdb", shape + ".cif"] {
                write(overlay, file);
                let back = structure(file);
                let worst = 0.0;
                for pair in zip(back[0].residues, back[1].residues, |a, b| [a.position, b.position]) {
                    worst = max(worst, abs(pair[0][0] - pair[1][0]));
                }
                print(`${file} ${back.alignment == made.alignment} ${worst < 0.5}`);
            }
        }"#,
    );
    assert_holds(
        &out.ok(),
        &[
            "Flexible TM-score 1.0000",
            "rigid TM-score 0.",
            "Body 0: A:1-130 with A:1-130",
            "turned 60.0 degrees",
            "Hinge before A:131",
            "standing 2 2 1",
            "whole.pdb true false\nwhole.cif true false\nbent.pdb true true\nbent.cif true true",
        ],
    );
}

#[test]
fn a_permutation_is_named_and_serves_the_other_commands_even_when_read_back() {
    let folder = folder();
    let reads = "read struct1 own.pdb\nread struct2 cut.pdb\n";
    let figures = "for f in [fit(), equivalence(), superpose(), overlay(), { salign(); fit() }] {
        print(`${f.cut} ${f.pairs[0].index2} ${f.pairs[0].chain2} ${f.aligned} ${f.rmsd < 0.01}`);
    }";
    let (length, writes) = (trypsin().0.len(), "write overlay both.pdb\nwrite align both.fa\n");
    let expected = format!("{} {} A {length} true\n", length - 89, length - 90).repeat(5);
    let made = folder.eval(&format!("{reads}overlay permuted\n{writes}{figures}")).ok();
    assert_holds(&made, &[&format!("cut before residue A:{}", length - 89), &expected]);
    let back = folder.eval(&format!("{reads}read overlay both.pdb\nread align both.fa\n{figures}"));
    assert_eq!(back.err, "");
    assert_holds(
        &back.ok(),
        &[&expected, &format!("A:{}-{length},A:1-{}", length - 89, length - 90)],
    );
}

#[test]
fn overlay_auto_names_the_mode_that_would_do_better() {
    let folder = folder();
    let note = |file: &str| {
        folder.eval(&format!("read struct1 own.pdb\nread struct2 {file}\noverlay auto")).err
    };
    assert_holds(&note("hinged.pdb"), &["OVERLAY FLEXIBLE"]);
    assert_holds(&note("cut.pdb"), &["OVERLAY PERMUTED"]);
    assert!(!note("elastase.pdb").contains("OVERLAY"));
}

#[test]
fn the_one_line_command_has_a_flag_for_each_mode() {
    let folder = folder();
    let json = |file, flag| folder.run(&["overlay", "own.pdb", file, flag, "--json"]).ok();
    assert_holds(
        &json("hinged.pdb", "--flexible"),
        &["rigid_tm_score", r#""selection2":"A:1-130""#],
    );
    assert_holds(
        &json("cut.pdb", "--permuted"),
        &[&format!(r#""cut":{}"#, trypsin().0.len() - 89)],
    );
    let both = folder.run(&["overlay", "own.pdb", "cut.pdb", "--flexible", "--permuted"]);
    assert_eq!(both.status, 2, "{}", both.err);
}

#[test]
fn the_batch_functions_take_a_mode() {
    let folder = folder();
    let out = folder.eval(
        r#"print(all_vs_all(["own.pdb", "cut.pdb"], #{ mode: "permuted" })[0].tm_score > 0.99);
        print(one_vs_all("own.pdb", ["hinged.pdb"], #{ mode: "flexible" })[0].tm_score > 0.99);"#,
    );
    assert_eq!(out.ok(), "true\ntrue\n");
    let error = folder.eval(r#"all_vs_all(["own.pdb", "cut.pdb"], #{ mode: "bendy" })"#).failed();
    assert_holds(&error, &["no mode 'bendy'", "flexible"]);
}

#[test]
fn other_members_are_left_out_with_a_note_and_long_chains_are_refused() {
    let folder = folder();
    let atom = |k: usize| {
        let [x, y] = [k % 100, k / 100].map(|step| 3.8 * step as f64);
        format!("ATOM  {k:5}  CA  ALA A{k:4}    {x:8.3}{y:8.3}   0.000  1.00  0.00           C\n")
    };
    folder.write("long.pdb", (1..=5001).map(atom).collect::<String>());
    for mode in ["flexible", "permuted"] {
        let several = folder.eval(&format!(
            "struct1 = overlay_many(glob(\"zinc_fingers/*.pdb\").extract(0, 2)).overlay;\nstruct2 = struct1[1];\noverlay {mode}"
        ));
        assert_holds(&several.err, &["of the first structure's 2 members"]);
        several.ok();
        let long =
            folder.eval(&format!("read struct1 own.pdb\nread struct2 long.pdb\noverlay {mode}"));
        assert_holds(&long.failed(), &["5001 residues", "at most 5000"]);
    }
}

#[test]
fn hinges_do_not_lift_unrelated_chains_above_chance() {
    let [fixed, mobile] = ["A:120-190", "A:0-70"].map(|part| {
        formats::read_structure(project("scripts/data/ldh/1i0z.pdb.gz"), Some(part)).unwrap()
    });
    let fit = overlay_flexible(&fixed, &mobile, &Criteria::default(), &Monitor::default()).unwrap();
    // One body would be above chance with this score.
    assert!(fit.bodies().len() > 1 && fit.tm_score() > 0.5, "{}", fit.tm_score());
    assert!(fit.is_chance());

    let length = trypsin().0.len();
    let bent = trypsin().bent(70..length, [1.0, 0.0, 0.0], 120.0).bent(
        150..length,
        [0.0, 1.0, 0.0],
        120.0,
    );
    assert!(!run(overlay_flexible, &trypsin(), &bent).is_chance());
}
