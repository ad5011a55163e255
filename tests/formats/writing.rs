//! Choosing a format by name, and the safe write.

use std::fs;

use sequoia::formats::{read_sequences, write_sequences, write_structure};

use crate::support::*;

#[test]
fn the_extension_decides_unless_a_format_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let (rows, protein) = (alignment(">a\nMK\n"), structure(&chain('A', 1, "ALA"), ""));
    for (name, format, start) in [
        ("x.FAA", None, ">a\nMK\n"),
        ("x.align", None, ">a\nMK*"),
        ("x.pir", None, ">P1;a"),
        ("x.aln", None, "CLUSTAL"),
        ("x.sto", None, "# STOCKHOLM"),
        ("x.msf", None, "!!AA"),
        ("x.phy", None, " 1 2"),
        ("x.fa", Some("Clustal"), "CLUSTAL"),
    ] {
        write_sequences(&rows, folder.path().join(name), format).unwrap();
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().starts_with(start), "{name}");
    }
    for (name, start) in [("y.cif", "data_"), ("y.out", "HEADER"), ("y.fa", ">1abc")] {
        write_structure(&protein, folder.path().join(name), None).unwrap();
        assert!(fs::read_to_string(folder.path().join(name)).unwrap().starts_with(start), "{name}");
    }
    let packed = folder.path().join("x.aln.gz");
    write_sequences(&rows, &packed, None).unwrap();
    assert_eq!(fs::read(&packed).unwrap()[..2], [0x1f, 0x8b]);
    assert_eq!(read_sequences(&packed).unwrap(), rows);
}

#[test]
fn a_failed_write_leaves_everything_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("x.aln");
    fs::write(&path, "precious").unwrap();
    let ragged = alignment(">a\nMKV\n>b\nMK\n");
    assert!(write_sequences(&ragged, &path, None).is_err());
    assert_has(
        &write_sequences(&ragged, &path, Some("pdb")).unwrap_err().to_string(),
        "the formats are sequoia, fasta",
    );
    assert_has(
        write_sequences(&ragged, folder.path().join("no/x"), None).unwrap_err().cause(),
        "folder does not exist",
    );
    assert!(write_sequences(&ragged, folder.path(), None).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn links_are_followed_and_permissions_kept() {
        let folder = tempfile::tempdir().unwrap();
        let [link, target, plain, circle] =
            ["link", "target", "plain", "circle"].map(|name| folder.path().join(name));
        let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        symlink("target", &link).unwrap();
        write_sequences(&alignment(">a\nMK\n"), &link, None).unwrap();
        fs::write(&plain, "").unwrap();
        assert_eq!(mode(&target), mode(&plain));
        fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
        write_sequences(&alignment(">b\nML\n"), &link, None).unwrap();
        assert!(link.is_symlink());
        assert_eq!(
            (fs::read_to_string(&target).unwrap().as_str(), mode(&target)),
            (">b\nML*\n", 0o640)
        );
        symlink("circle", &circle).unwrap();
        assert_has(
            write_sequences(&alignment(">b\nML\n"), &circle, None).unwrap_err().cause(),
            "loop",
        );
    }

    #[test]
    fn a_pipe_is_written_and_read_in_place() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let rows = alignment(">a\nMK\n");
        std::thread::scope(|scope| {
            scope.spawn(|| write_sequences(&rows, &pipe, None).unwrap());
            assert_eq!(read_sequences(&pipe).unwrap(), rows);
        });
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
    }
}
