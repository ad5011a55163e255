//! BinaryCIF, with each of its encodings.

use rmpv::Value;
use sequoia::formats::parse_structure;

use crate::support::*;

fn map<const N: usize>(entries: [(&str, Value); N]) -> Value {
    Value::Map(entries.map(|(key, value)| (key.into(), value)).into())
}

fn bytes_of_type(code: u8) -> Value {
    map([("kind", "ByteArray".into()), ("type", code.into())])
}

fn data(bytes: &[u8], encodings: &[Value]) -> Value {
    map([("data", bytes.into()), ("encoding", encodings.to_vec().into())])
}

fn strings(all: &str, offsets: &[u8], indices: &[u8]) -> Value {
    let runs = map([("kind", "RunLength".into())]);
    let encoding = map([
        ("kind", "StringArray".into()),
        ("stringData", all.into()),
        ("offsets", offsets.into()),
        ("offsetEncoding", vec![bytes_of_type(4)].into()),
        ("dataEncoding", vec![runs, bytes_of_type(1)].into()),
    ]);
    data(indices, &[encoding])
}

fn file(rows: u32) -> Vec<u8> {
    let fixed = map([("kind", "FixedPoint".into()), ("factor", 100.into())]);
    let delta = |origin: i32| map([("kind", "Delta".into()), ("origin", origin.into())]);
    let packed = map([
        ("kind", "IntegerPacking".into()),
        ("byteCount", 1.into()),
        ("isUnsigned", false.into()),
    ]);
    let interval = map([
        ("kind", "IntervalQuantization".into()),
        ("min", 1.into()),
        ("max", 2.0.into()),
        ("numSteps", 5.into()),
    ]);
    let singles = [0.1_f32, 0.2, 0.3].map(f32::to_le_bytes).concat();
    let columns = [
        ("label_atom_id", strings("CA", &[0, 2], &[0, 3]), Value::Nil),
        ("label_comp_id", strings("TRPGLY", &[0, 3, 6], &[1, 2, 0, 1]), Value::Nil),
        ("auth_asym_id", strings("é x", &[0, 3], &[0, 3]), Value::Nil),
        ("auth_seq_id", data(&[0, 0, 1], &[delta(1000), bytes_of_type(4)]), Value::Nil),
        (
            "pdbx_PDB_ins_code",
            strings("A", &[0, 1], &[0, 3]),
            data(&[1, 0, 2], &[bytes_of_type(4)]),
        ),
        (
            "Cartn_x",
            data(
                &[128, 255, 127, 127, 126, 127, 127, 127, 0],
                &[fixed, delta(0), packed, bytes_of_type(1)],
            ),
            Value::Nil,
        ),
        ("Cartn_y", data(&[0, 0, 1, 0, 4, 0], &[interval, bytes_of_type(5)]), Value::Nil),
        ("Cartn_z", data(&singles, &[bytes_of_type(32)]), Value::Nil),
    ];
    let columns = columns
        .map(|(name, data, mask)| map([("name", name.into()), ("data", data), ("mask", mask)]));
    let atoms = map([
        ("name", "_atom_site".into()),
        ("rowCount", rows.into()),
        ("columns", columns.to_vec().into()),
    ]);
    let block = map([("header", "x".into()), ("categories", vec![atoms].into())]);
    let mut bytes = Vec::new();
    let whole = map([("encoder", "test".into()), ("dataBlocks", vec![block].into())]);
    rmpv::encode::write_value(&mut bytes, &whole).unwrap();
    bytes
}

#[test]
fn every_encoding_is_undone() {
    let read = parse_structure(&file(3), "in.txt", None).unwrap();
    assert_eq!(listing(read.alignment()), "in=GGW");
    assert_eq!(numbers(&read), "é x1000 é x1000A é x1001");
    let positions: Vec<_> = read.members()[0].residues().iter().map(|own| own.position()).collect();
    assert_eq!(positions, [[-1.29, 1.0, 0.1], [2.51, 1.25, 0.2], [6.32, 2.0, 0.3]]);
    assert_eq!(rows(file(3)), "in=GGW");
}

#[test]
fn damage_is_an_error_and_never_a_panic() {
    let whole = file(3);
    assert_has(
        &sequence_error(&whole[..whole.len() - 9]),
        "BinaryCIF file is damaged: it is cut off",
    );
    assert_has(&sequence_error(file(4)), "fewer than its 4 rows");
    assert_has(&sequence_error(file(u32::MAX)), "more than 1 GiB");
    for (place, byte) in
        (0..whole.len()).flat_map(|place| [0, 0x7f, 0xff].map(|byte| (place, byte)))
    {
        let mut changed = whole.clone();
        changed[place] = byte;
        if let Err(error) = parse_structure(&changed, "in.bcif", None) {
            assert_eq!(error.file(), Some("in.bcif"));
        }
    }
}
