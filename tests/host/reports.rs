//! What the reports carry of families, complexes, hinges, cuts and searches. How it looks is checked
//! in a browser and in PyMOL, by `tests/interop/reports.py`.

use serde_json::Value;

use crate::support::{Folder, assert_holds};

fn data(folder: &Folder, page: &str) -> Value {
    let page = folder.read(page);
    let (_, rest) = page.split_once("type=\"application/json\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

/// The C-alphas of an example, in this chain and moved along x by `shift` of their index.
fn trace(folder: &Folder, name: &str, chain: char, shift: impl Fn(usize) -> f64) -> Vec<String> {
    let whole = folder.read(name);
    let alphas = whole.lines().filter(|line| line.starts_with("ATOM") && &line[12..16] == " CA ");
    let line = |(index, line): (usize, &str)| {
        let x = line[30..38].trim().parse::<f64>().unwrap() + shift(index);
        format!("{}{chain}{}{x:8.3}{}\n", &line[..21], &line[22..30], &line[38..])
    };
    alphas.enumerate().map(line).collect()
}

const WRITE_ALL: &str = "\nreport r.html\nreport r.pml\nreport r.cxc";

#[test]
fn a_family_of_structures_and_sequences_keeps_its_structures() {
    let folder = Folder::new();
    folder.eval(&format!("align family test1.seq trypsin.pdb elastase.pdb{WRITE_ALL}")).ok();
    let data = data(&folder, "r.html");
    let has_trace = [0, 1, 2].map(|row| data["rows"][row]["trace"].is_object());
    assert_eq!(has_trace, [false, true, true]);
    assert_eq!(data["tree"]["joins"][0].as_array().unwrap()[..2], [1, 2]);
    assert!(data["secondaryStructure"].as_str().unwrap().contains("HHHHH"));
    assert_holds(&folder.read("r.html"), &["2 structures and 1 sequence"]);
    assert_holds(&folder.read("r.pml"), &["member(\"trypsin\"", "member(\"elastase\""]);
}

#[test]
fn a_complex_shows_its_matches_and_what_is_left() {
    let folder = Folder::new();
    let chain = |name, chain, shift: f64| trace(&folder, name, chain, |_| shift).concat();
    let finger = chain("zinc_fingers/zf_1znf.pdb", 'Z', -90.0);
    folder
        .write("a.pdb", chain("trypsin.pdb", 'A', 0.0) + chain("elastase.pdb", 'B', 70.0).as_str());
    folder.write(
        "b.pdb",
        [chain("elastase.pdb", 'X', 70.0), chain("trypsin.pdb", 'Y', 0.0), finger].concat(),
    );
    folder
        .eval(&format!("read struct1 a.pdb\nread struct2 b.pdb\noverlay complex{WRITE_ALL}"))
        .ok();
    assert_eq!(
        data(&folder, "r.html")["parts"]["labels"].to_string(),
        r#"["A with Y","B with X"]"#
    );
    for name in ["r.html", "r.pml", "r.cxc"] {
        assert_holds(&folder.read(name), &["B with X", "Unmatched chains: Z of the second"]);
    }
}

#[test]
fn a_flexible_fit_is_there_bent_and_whole() {
    let folder = Folder::new();
    let bent = trace(&folder, "trypsin.pdb", 'A', |index| if index < 130 { 0.0 } else { 15.0 });
    folder.write("bent.pdb", bent.concat());
    for form in ["whole", "bent"] {
        let commands =
            format!("read struct1 trypsin.pdb\nread struct2 bent.pdb\noverlay flexible {form}");
        folder.eval(&format!("{commands}{WRITE_ALL}")).ok();
        let data = data(&folder, "r.html");
        let [fixed, mobile] = [0, 1].map(|row| &data["rows"][row]["trace"]);
        assert_eq!((&mobile["parts"][129], &mobile["parts"][130]), (&0.into(), &1.into()));
        assert!(fixed["whole"].is_null() && mobile["whole"]["xyz"] != mobile["shape"]["xyz"]);
        assert!(data["distance"].as_array().unwrap().iter().all(|it| it.as_f64().unwrap() < 0.01));
        assert_holds(&folder.read("r.html"), &["Flexible TM-score", "Rigid TM-score"]);
        assert_holds(&folder.read("r.pml"), &["member(\"bent_whole\""]);
    }
}

#[test]
fn a_permutation_shows_its_cut() {
    let folder = Folder::new();
    let mut turned = trace(&folder, "trypsin.pdb", 'A', |_| 0.0);
    turned.rotate_left(100);
    folder.write("turned.pdb", turned.concat());
    let commands = "read struct1 trypsin.pdb\nread struct2 turned.pdb\noverlay permuted";
    folder.eval(&format!("{commands}{WRITE_ALL}")).ok();
    let parts = &data(&folder, "r.html")["parts"]["byColumn"];
    assert_eq!((&parts[99], &parts[100]), (&0.into(), &1.into()));
    assert_holds(&folder.read("r.cxc"), &["From the cut: In the second A:16-"]);
}

#[test]
fn each_hit_has_its_overlay() {
    let folder = Folder::new();
    let script = r#"
        build_index(["elastase.pdb", "protease_sgt.pdb"], "two.index");
        let hits = search("trypsin.pdb", "two.index");
        report(hits, "r.html");
        report(hits, "r.pml");"#;
    folder.rhai(script).ok();
    let hits = data(&folder, "r.html")["hits"].as_array().unwrap().clone();
    assert_eq!(hits.len(), 2);
    for hit in hits {
        let own: Value = serde_json::from_str(hit["marks"]["data"].as_str().unwrap()).unwrap();
        assert_eq!(own["rows"][1]["name"], hit["cells"][1]);
    }
    assert_eq!(folder.read("r.pml").matches("/sequoia_member(").count(), 3);
    assert_holds(&folder.rhai("report([], \"r.html\");").failed(), &["nothing to report"]);
}

#[test]
fn a_structure_keeps_its_whole_name() {
    let folder = Folder::new();
    folder
        .write("run 1.pdb", folder.read("trypsin.pdb"))
        .write("run 2.pdb", folder.read("elastase.pdb"));
    folder.eval(&format!("overlay_all(glob(\"run *\"));{WRITE_ALL}")).ok();
    assert_eq!(data(&folder, "r.html")["rows"][1]["name"], "run 2");
    assert_holds(&folder.read("r.pml"), &["member(\"run_1\"", "member(\"run_2\""]);
}
