//! What every fuzz target asks: no input panics, and what is read can be written and read again.

use sequoia::formats::{
    parse_sequences, parse_structure, read_sequences, read_structure, write_sequences,
    write_structure,
};
use sequoia::{Sequence, Structure, Transform};

thread_local!(static FOLDER: tempfile::TempDir = tempfile::tempdir().unwrap());

/// Reads `data` after `mark`, which steers it to one parser.
pub fn sequences(mark: &str, data: &[u8]) {
    let Ok(read) = parse_sequences(&[mark.as_bytes(), data].concat(), "fuzz") else {
        return;
    };
    let formats =
        ["sequoia", "fasta", "a2m", "a3m", "pir", "clustal", "stockholm", "msf", "phylip", "nexus"];
    let format = formats[data.len() % formats.len()];
    let path = FOLDER.with(|folder| folder.path().join("out"));
    if write_sequences(&read, &path, Some(format)).is_err() {
        assert!(!read.is_aligned());
        return;
    }
    let again = read_sequences(&path).unwrap_or_else(|error| panic!("{format}: {error}"));
    // In A2M and A3M, case marks insertions.
    let residues = |row: &Sequence| match format {
        "a2m" | "a3m" => row.residues().to_uppercase(),
        _ => row.residues(),
    };
    let letters = |rows: &[Sequence]| rows.iter().map(residues).collect::<Vec<_>>();
    assert_eq!(letters(again.rows()), letters(read.rows()), "{format}");
    std::fs::remove_file(path).unwrap();
}

/// Reads `data` after `mark`, which steers it to one parser.
pub fn structure(mark: &str, data: &[u8]) {
    let selection = ["", "*", "model=all"][data.len() % 3];
    if let Ok(read) = parse_structure(&[mark.as_bytes(), data].concat(), "fuzz", Some(selection)) {
        check_rows(&read);
        let moved = read.transformed(&Transform::from_axis_angle([1.0, 2.0, 3.0], 30.0, [1.0; 3]));
        let format = ["pdb", "mmcif"][data.len() % 2];
        let path = FOLDER.with(|folder| folder.path().join("out"));
        if write_structure(&moved, &path, Some(format)).is_ok() {
            // Rounding may break a bond that only just held, but the file itself must be sound.
            match read_structure(&path, None) {
                Ok(again) => check_rows(&again),
                Err(error) => assert!(error.cause().contains("no protein"), "{format}: {error}"),
            }
            std::fs::remove_file(path).unwrap();
        }
    }
}

/// Every member has a row, with a letter for each of its residues.
pub fn check_rows(structure: &Structure) {
    let alignment = structure.alignment();
    assert!(alignment.is_aligned() && alignment.len() == structure.len());
    for (member, row) in structure.members().iter().zip(alignment.rows()) {
        assert!(!row.is_empty() && row.len() == member.residues().len());
    }
}
