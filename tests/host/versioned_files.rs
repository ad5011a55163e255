//! A session and an index of each version still open. The files in `saved/` never change: if one of
//! these tests fails, the format needs a new version, and a reader for the old one.

use crate::support::{Folder, project};

fn folder_with(name: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, std::fs::read(project("tests/host/saved").join(name)).unwrap());
    folder
}

#[test]
fn a_session_of_version_1_opens_whole() {
    let script = "load version1.session
        print([dcutoff, twice(21), kept.numbers, struct1.atoms.len, overlay.len]);
        print(`${matrix.name} ${align[1].text} ${fixed(fit().rmsd, 4)} ${fixed(kept.fit.rmsd, 4)}`);";
    let out = folder_with("version1.session").eval(script).ok();
    let expected =
        "[3.5, 42, [1, 2.5], 207, 2]\npam250 rsFVCEVCTRAFARQEHLKRHYRSHtnek 0.9251 0.9251\n";
    assert!(out.ends_with(expected), "{out}");
}

/// Other weights of the encoder would make an old index find nothing, in silence.
#[test]
fn an_index_of_version_1_gives_the_hits_of_a_fresh_one() {
    let script = r#"
        build_index(["zinc_fingers/zf_1ard.pdb", "zinc_fingers/zf_1paa.pdb"], "fresh.index");
        let old = search("zinc_fingers/zf_1znf.pdb", "version1.index");
        let fresh = search("zinc_fingers/zf_1znf.pdb", "fresh.index");
        print(old.map(|hit| hit.target));
        print([0, 1].all(|k| old[k].target == fresh[k].target && abs(old[k].score - fresh[k].score) < 0.2));"#;
    assert_eq!(
        folder_with("version1.index").rhai(script).ok(),
        "[\"zf_1paa\", \"zf_1ard\"]\ntrue\n"
    );
}
