use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use super::columns::Columns;
use super::coordinates::Coordinates;
use super::headline::Headline;
use super::scene::Scene;
use super::traces::{best_view, chain_starts};
use super::{REPORT_FORMATS, Subject, write_report};
use crate::formats::{parse_structure, read_structure};
use crate::superpose::{Criteria, auto_overlay};
use crate::{Alignment, Monitor, Sequence, Structure, Transform};

const HOSTILE: &str = "</script><b>\"';quit;$1\\{{script}}&\u{ffff} second\nline";

fn alignment(rows: &[&str]) -> Alignment {
    Alignment::new(rows.iter().map(|text| Sequence::new("", text).unwrap()).collect())
}

fn example(name: &str) -> Structure {
    read_structure(format!("{}/scripts/data/{name}.pdb", env!("CARGO_MANIFEST_DIR")), None).unwrap()
}

fn fitted(fixed: &Structure, mobile: &Structure) -> Subject {
    let fit = auto_overlay(fixed, mobile, None, &Criteria::default(), &Monitor::default()).unwrap();
    Subject::Overlay { overlay: fit.overlay(), fit: Some(fit) }
}

/// Six C-alphas of a blank chain, with odd numbers and a break after the fourth.
fn odd_chain() -> Structure {
    let numbers = ["-10 ", "  0 ", "  0A", "  1 ", " -9 ", "  1 "];
    let xs = [0.0, 3.8, 7.6, 11.4, 30.0, 33.8];
    let line = |(k, (number, x)): (usize, (&str, f64))| {
        format!(
            "ATOM  {:5}  CA  ALA   {number}   {x:8.3}{:8.3}   0.000  1.00  0.00\n",
            7 * k + 3,
            (k % 2) as f64
        )
    };
    let text: String = numbers.into_iter().zip(xs).enumerate().map(line).collect();
    parse_structure(text.as_bytes(), "odd.pdb", None).unwrap()
}

/// Copies of `odd_chain`, lifted by these heights, under these rows.
fn stack(title: &str, members: &[(f64, &str)]) -> Subject {
    let lifted = |&(z, _): &(f64, &str)| {
        let lift = Transform::from_axis_angle([0.0; 3], 0.0, [0.0, 0.0, z]);
        odd_chain().members()[0].transformed(&lift)
    };
    let rows = members.iter().map(|(_, text)| Sequence::new(title, text).unwrap());
    let overlay =
        Structure::new(members.iter().map(lifted).collect(), Alignment::new(rows.collect()));
    Subject::Overlay { overlay, fit: None }
}

fn columns(subject: &Subject) -> Columns {
    Columns::of(subject, &Monitor::default()).unwrap()
}

fn headline(subject: &Subject) -> Vec<String> {
    Headline::of(subject, &columns(subject), &Monitor::default()).unwrap().lines()
}

fn written(subject: &Subject, name: &str) -> String {
    let folder = TempDir::new().unwrap();
    let files =
        write_report(subject, &folder.path().join(name), None, &Monitor::default()).unwrap();
    fs::read_to_string(&files[0]).unwrap()
}

fn page_data(page: &str) -> Value {
    let (_, rest) = page.split_once("type=\"application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn conservation_counts_similar_residues_as_half() {
    let letter_counts =
        columns(&Subject::Sequences(alignment(&["AIDK-X", "aLK-wB"]))).letter_counts;
    let conservation: Vec<f64> = letter_counts.iter().map(|counts| counts.conservation()).collect();
    assert_eq!(conservation, [1.0, 0.5, 0.0, 0.0, 0.0, 0.0]);
    let shades =
        [(0, b'a'), (1, b'I'), (2, b'D')].map(|(k, letter)| letter_counts[k].shade(letter));
    assert_eq!(shades, [3, 2, 0]);
}

#[test]
fn bases_are_not_taken_for_amino_acids() {
    // As amino acids, C and U would be of one class, and T and U of two.
    let rows = alignment(&["ACGUACGUCU", "ACGUACGUUT"]);
    assert_eq!(super::conservation(&rows, 7..10), [1.0, 0.0, 0.5]);
    let subject = Subject::Sequences(rows);
    let names: Vec<&str> = columns(&subject).class_key().map(|(name, _)| name).collect();
    assert_eq!(names, ["adenine", "cytosine", "guanine", "thymine, uracil"]);
}

#[test]
fn distance_is_the_root_mean_square_over_pairs() {
    let subject = stack("x", &[(0.0, "AAAAaa-"), (1.0, "AAAaaa-"), (3.0, "AAAAa-a")]);
    let Columns { distance, equivalent, ticks, .. } = columns(&subject);
    let distance = distance.unwrap();
    assert!((distance[0].unwrap() - (14.0_f64 / 3.0).sqrt()).abs() < 1e-9);
    assert!((distance[5].unwrap() - 1.0).abs() < 1e-9);
    assert_eq!(distance[6], None);
    assert_eq!(equivalent.unwrap()[2..5], [1.0, 2.0 / 3.0, 0.0]);
    assert_eq!(ticks, [(0, "-10".to_owned())]);
    assert!(headline(&subject).contains(&"RMSD 2.16 Å over 9 core pairs".to_owned()));
}

#[test]
fn the_headline_is_the_fits_and_says_what_each_figure_covers() {
    let subject = fitted(&example("trypsin"), &example("elastase"));
    let Subject::Overlay { fit: Some(fit), .. } = &subject else { unreachable!() };
    let (lines, (first, second)) = (headline(&subject), fit.lengths());
    for expected in [
        format!("TM-score {:.3} by trypsin, length {first}", fit.tm1()),
        format!("TM-score {:.3} by elastase, length {second}", fit.tm2()),
        format!("RMSD {:.2} Å over {} equivalent pairs", fit.rmsd(), fit.equivalences()),
        format!("RMSD {:.2} Å over {} aligned pairs", fit.rmsd_all(), fit.aligned()),
    ] {
        assert!(lines.contains(&expected), "{expected} is not in {lines:?}");
    }
    assert!(!lines.concat().contains("chance"));
}

#[test]
fn every_format_says_that_a_fit_is_chance() {
    let with_fit = fitted(&example("trypsin"), &example("zinc_fingers/zf_1znf"));
    let without = Subject::Overlay { overlay: with_fit.overlay().unwrap().clone(), fit: None };
    for format in REPORT_FORMATS {
        for subject in [&with_fit, &without] {
            assert!(written(subject, &format!("r.{format}")).contains("chance:"), "{format}");
        }
    }
}

#[test]
fn the_page_carries_numbers_breaks_and_confidence() {
    let data = page_data(&written(&stack("x", &[(0.0, "AAAAaa")]), "r.HTM"));
    let trace = &data["rows"][0]["trace"];
    assert_eq!(data["rows"][0]["numbers"].to_string(), r#"["-10","0","0A","1","-9","1"]"#);
    assert_eq!(trace["starts"].to_string(), "[0,4]");

    let sure = Subject::Sequences(alignment(&["AC", "A-"]).with_confidence(vec![0.9, 0.3]));
    assert_eq!(page_data(&written(&sure, "r.html"))["confidence"].to_string(), "[0.9,0.3]");
    assert!(written(&sure, "r.svg").contains("Confidence 60%"));
}

#[test]
fn the_view_never_mirrors_and_a_whole_chain_has_no_break() {
    let finger = example("zinc_fingers/zf_1znf");
    assert_eq!(chain_starts(&finger.members()[0]), [0]);
    for degrees in (0..360).step_by(20) {
        let turn = Transform::from_axis_angle([1.0, 2.0, 3.0], degrees.into(), [5.0; 3]);
        assert!((best_view(&finger.transformed(&turn)).rotation.determinant() - 1.0).abs() < 1e-6);
    }
}

#[test]
fn the_core_is_chosen_by_serial_number() {
    let subject = stack("x", &[(0.0, "AAaAAa"), (1.0, "AAAAAA")]);
    let columns = columns(&subject);
    let headline = Headline::of(&subject, &columns, &Monitor::default()).unwrap();
    let Scene { overlay, objects, .. } = Scene::of(&subject, &columns, &headline).unwrap();
    let (member, core) = (&overlay.members()[1], &objects[1].core);
    let coordinates = Coordinates::of(&overlay).unwrap();
    assert_eq!(coordinates.compared(1, member), [1..=6]);
    assert_eq!(coordinates.stretches(1, member, core), [1..=2, 4..=5]);

    // So far out, the coordinates need mmCIF, whose numbers run on from model to model.
    let far = overlay.transformed(&Transform::from_axis_angle([0.0; 3], 0.0, [2e5; 3]));
    let coordinates = Coordinates::of(&far).unwrap();
    assert_eq!(coordinates.extension, "cif");
    assert_eq!(coordinates.stretches(1, &far.members()[1], core), [7..=8, 10..=11]);
}

#[test]
fn titles_and_file_names_stay_text() {
    let subject = stack(HOSTILE, &[(0.0, "AAAAaa"), (1.0, "AAAAaa")]);
    let page = written(&subject, "r.html");
    assert_eq!(page.matches("</script").count(), 2);
    assert_eq!(page.matches("function showPlot").count(), 1);
    assert_eq!(page_data(&page)["rows"][1]["title"], HOSTILE.replace('\n', " "));
    for text in [page, written(&subject, "r.svg")] {
        assert!(text.contains("&lt;/script&gt;&lt;b&gt;&quot;") && !text.contains("<b>"));
    }
    let pymol = written(&subject, "r.pml");
    assert!(pymol.is_ascii() && !pymol.contains([';', '\'']));
    let chimerax = written(&subject, "a b;$1'.cxc");
    assert!(!chimerax.contains([';', '$', '\\']) && chimerax.contains("\nopen \"a_b_1-"));
}

#[test]
fn pymol_lines_stay_short_enough_to_parse_quickly() {
    let overlay = example("elastase");
    let script = written(&Subject::Overlay { overlay, fit: None }, "r.pml");
    assert!(script.len() > 100_000 && script.lines().all(|line| line.len() < 10_000));
}

#[test]
fn chimerax_coordinates_replace_no_file() {
    let (folder, subject) = (TempDir::new().unwrap(), stack("x", &[(0.0, "AAAAaa")]));
    let write = || write_report(&subject, &folder.path().join("r.cxc"), None, &Monitor::default());
    let files = write().unwrap();
    assert_eq!(read_structure(&files[1], None).unwrap().members()[0].residues().len(), 6);
    assert_eq!(write().unwrap(), files);
    fs::write(&files[1], "edited").unwrap();
    assert!(write().unwrap_err().cause().contains("differs"));
    assert_eq!(fs::read_to_string(&files[1]).unwrap(), "edited");
}

#[test]
fn a_refusal_has_a_hint_and_writes_nothing() {
    let folder = TempDir::new().unwrap();
    let huge = "A".repeat(4001);
    for (rows, name, format, cause) in [
        (&["AC"][..], "r.pdf", None, "not a format"),
        (&["AC"], "r.html", Some("png"), "not a format"),
        (&["AC"], "r", None, "which kind"),
        (&["AC"], "r.pml", None, "only sequences"),
        (&["AC"], "r", Some("CXC"), "only sequences"),
        (&[], "r.html", None, "nothing to report"),
        (&["--"], "r.svg", None, "nothing to report"),
        (&["AC", "A"], "r.html", None, "not aligned"),
        (&[huge.as_str(); 1000], "r.svg", None, "too many"),
    ] {
        let (subject, path) = (Subject::Sequences(alignment(rows)), folder.path().join(name));
        let error = write_report(&subject, &path, format, &Monitor::default()).unwrap_err();
        assert!(error.cause().contains(cause) && error.hint().is_some(), "{error}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
