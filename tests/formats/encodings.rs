//! Compression, encodings and line ends; files that are something else; the limits.

use std::io::Write;

use flate2::write::GzEncoder;
use sequoia::formats::read_sequences;

use crate::support::*;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_encoding_reads_alike() {
    let text = ">a 2 Å\nMK\nVL\n>b\nM--L\n";
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', "\r\r\n").into_bytes(),
        (text.replace('\n', "\r\n") + "\x1a").into_bytes(),
        text.replace(">b", "\u{feff}>b").replace("VL", "V\u{a0}L").into_bytes(),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        gzip(&gzip(text.as_bytes())),
        [gzip(&text.as_bytes()[..9]), gzip(&text.as_bytes()[9..])].concat(),
    ] {
        assert_eq!(alignment(&bytes), alignment(text), "{bytes:?}");
    }
}

#[test]
fn the_wrong_file_is_called_what_it_seems_to_be() {
    let packed = gzip(b">a\nMKVLAAGIVGLLLAWWYY\n");
    let cases: [(&[u8], &str); 11] = [
        (b"", "in.txt: the file is empty"),
        (b" \n\n", "empty"),
        (&packed[..packed.len() - 12], "gzip file is cut off"),
        (b"<!DOCTYPE html>\n<html\n>404</html>", "web page"),
        (b"{\"status\": 404}", "JSON"),
        (b"PK\x03\x04\x14\0", "word-processor"),
        (b"{\\rtf1\\ansi >a", "word-processor"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Word"),
        (b"\x7fELF\x02\0\0\x01", "binary"),
        (b"BZh91AY&SY", "bzip2"),
        (b"  A W\nA 4 1\nW 1 9\n", "a comparison matrix, not sequences"),
    ];
    for (bytes, part) in cases {
        assert_has(&sequence_error(bytes), part);
    }
    assert_has(&structure_error(">a\nMKV\n", ""), "a FASTA sequence file, not a structure");
}

#[test]
fn a_missing_file_or_a_folder_is_named() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path().join("absent.fa"), folder.path().to_owned()] {
        let error = read_sequences(&path).unwrap_err();
        assert_eq!(error.file(), path.to_str());
        assert_has(error.cause(), "cannot be read");
    }
}

#[test]
fn files_past_a_limit_are_refused() {
    let long_line = format!(">a\n{}\n", "M".repeat((16 << 20) + 1));
    assert_has(&sequence_error(&long_line), "line 2: a line is longer than the limit of 16 MiB");
    let sparse = tempfile::NamedTempFile::new().unwrap();
    sparse.as_file().set_len((1 << 30) + 1).unwrap();
    assert_has(read_sequences(sparse.path()).unwrap_err().cause(), "limit of 1 GiB");
    let padded = format!(">wide\n{}\n{}", "M-".repeat(50_000), ">a\nM\n".repeat(20_000));
    assert_has(&sequence_error(padded), "20001 rows of 100000 columns");
}

#[test]
fn a_file_that_packs_unusually_well_is_still_read() {
    let text = format!(">a\nMK\n{}VL\n", format!(";{}\n", " ".repeat(1 << 20)).repeat(17));
    assert_eq!(rows(gzip(text.as_bytes())), "a=MKVL");
}

#[test]
fn a_stray_byte_spoils_nothing_else_and_a_code_page_is_not_guessed_in_silence() {
    let stray = [">a Müller\nMK\n>b caf".as_bytes(), b"\xe9\nML\n"].concat();
    let read = alignment(&stray);
    assert_eq!([read.rows()[0].title(), read.rows()[1].title()], ["a Müller", "b café"]);
    assert_has(&messages(|| alignment(&stray)), "line 3: bytes that are not UTF-8");
    assert_has(&messages(|| alignment(b">a \xc1\xe5\xeb\xee\xea\nMK\n")), "save the file as UTF-8");
}

#[test]
fn terminal_colours_are_passed_over() {
    let coloured = "\x1b[01;31m\x1b[KATOM\x1b[m\x1b[K";
    let text =
        chain('A', 1, "ALA GLY") + &*residue("ATOM", "TRP A   3", 3).replace("ATOM", coloured);
    assert_has(&messages(|| assert_eq!(letters(&text), "AGW")), "colour codes");
    assert_eq!(rows("\x1b[31m>\x1b[0ma\nM\x1b[1mK\x1b[mV\n"), "a=MKV");
}
