//! Tables of many pairs, where files are missing.

use crate::support::{Folder, assert_holds};

const FILES: &str =
    r#"let good = glob("zinc_fingers/*.pdb"); let bad = ["x.pdb", "y.pdb", "z.pdb"];"#;

#[test]
fn a_shard_that_can_read_none_of_its_files_fails() {
    for call in [
        r#"all_vs_all(bad, "2/3", |row| print(row))"#,
        r#"all_vs_all(good + bad, "12/12", |row| print(row))"#,
        r#"one_vs_all(good[0], good + bad, "3/3", |row| print(row))"#,
        "one_vs_all(good[0], bad)",
    ] {
        let messages = Folder::new().eval(&format!("{FILES} {call};")).failed();
        assert_holds(&messages, &["skipped z.pdb", "none of the files could be read"]);
    }
}

#[test]
fn shards_join_to_the_whole_and_skip_what_they_cannot_read() {
    let script = r#"
        let files = good.extract(0, 2) + [bad[0]] + good.extract(2, 2);
        for count in [1, 3, 7, 16] {
            let pairs = "";
            let add = |row| pairs += `${files.index_of(row.first)}${files.index_of(row.second)} `;
            for part in 1..=count { all_vs_all(files, `${part}/${count}`, add); }
            print(pairs);
        }
        print(one_vs_all(files[4], files).map(|row| files.index_of(row.second)));"#;
    let outcome = Folder::new().eval(&format!("{FILES}{script}"));
    assert_holds(&outcome.err, &["skipped x.pdb"]);
    assert_eq!(outcome.ok(), "01 03 04 13 14 34 \n".repeat(4) + "[0, 1, 3, 4]\n");
}

#[test]
fn a_list_with_no_pair_is_told_of() {
    let folder = Folder::new();
    for (list, told) in [("[]", "empty"), ("[`no.pdb`]", "no.pdb"), ("[`zinc_fingers`]", "folder")]
    {
        let outcome = folder.eval(&format!("print(all_vs_all({list}).len)"));
        assert_holds(&outcome.err, &["no pair", told]);
        assert_eq!(outcome.ok(), "0\n");
    }
    assert_holds(&folder.eval("all_vs_all(`a`)").failed(), &["all_vs_all needs an array"]);
    assert_holds(&folder.eval("one_vs_all(`a`, `b`)").failed(), &["one_vs_all needs an array"]);
}
