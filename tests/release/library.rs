//! Each public item of the library, with its exact types.

#![allow(clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use sequoia::align::{self, Aligned, Draws, Merged, Penalties, Significance};
use sequoia::superpose::{self, Criteria, Fit, MultipleFit, Pair};
use sequoia::{Alignment, Error, Matrix, Member, Monitor, Point, Residue, ResidueNumber};
use sequoia::{Result, Sequence, Structure, Transform, formats};

use crate::here;

/// Compiles only while each function has this signature.
macro_rules! signatures {
    ($($function:path: $signature:ty;)*) => { $(const _: $signature = $function;)* };
}

signatures! {
    align::align:
        fn(&Alignment, &Alignment, &Matrix, &Penalties, &mut Draws, &Monitor) -> Result<Aligned>;
    align::align_all: fn(&Alignment, &Monitor) -> Result<Alignment>;
    align::consensus: fn(&Alignment, &Matrix, f64) -> Result<Sequence>;
    align::merge: fn(&Alignment, &Alignment, &Monitor) -> Result<Merged>;
    align::optimize: fn(&Alignment, &Matrix, &Penalties, &mut Draws, &Monitor) -> Result<Alignment>;
    align::shuffle_test:
        fn(&Alignment, &Alignment, &Matrix, &Penalties, u64, usize, &Monitor) -> Result<Significance>;
    align::sp_score: fn(&Alignment, &Matrix, &Penalties, &Monitor) -> Result<f64>;
    align::weighted: fn(&Alignment, &Monitor) -> Result<Alignment, Error>;
    Draws::new: fn(u64) -> Draws;

    superpose::auto_overlay:
        fn(&Structure, &Structure, Option<&Alignment>, &Criteria, &Monitor) -> Result<Fit>;
    superpose::measure: fn(&Structure, &Structure, &Alignment, &Transform) -> Result<Fit>;
    superpose::overlay: fn(
        &Structure, &Structure, &Alignment, &Criteria, &Penalties, &mut Draws, &Monitor
    ) -> Result<Fit>;
    superpose::overlay_many: fn(&[Structure], &Criteria, &Monitor) -> Result<MultipleFit>;
    superpose::superpose: fn(&Structure, &Structure, &Alignment) -> Result<Fit>;
    Fit::alignment: fn(&Fit) -> &Alignment;
    Fit::transform: fn(&Fit) -> Transform;
    Fit::overlay: fn(&Fit) -> Structure;
    Fit::equivalences: fn(&Fit) -> usize;
    Fit::rmsd: fn(&Fit) -> f64;
    Fit::aligned: fn(&Fit) -> usize;
    Fit::rmsd_all: fn(&Fit) -> f64;
    Fit::tm1: fn(&Fit) -> f64;
    Fit::tm2: fn(&Fit) -> f64;
    Fit::tm_score: fn(&Fit) -> f64;
    Fit::lengths: fn(&Fit) -> (usize, usize);
    Fit::lddt: fn(&Fit) -> f64;
    Fit::identity: fn(&Fit) -> f64;
    Fit::pairs: fn(&Fit) -> &[Pair];
    Fit::cycles: fn(&Fit) -> usize;
    Fit::converged: fn(&Fit) -> bool;
    Fit::is_chance: fn(&Fit) -> bool;

    formats::parse_sequences: fn(&[u8], &str) -> Result<Alignment>;
    formats::parse_structure: fn(&[u8], &str, Option<&str>) -> Result<Structure>;
    formats::parse_matrix: fn(&[u8], &str) -> Result<Matrix>;

    Alignment::new: fn(Vec<Sequence>) -> Alignment;
    Alignment::from: fn(Sequence) -> Alignment;
    Alignment::into_iter: fn(Alignment) -> std::vec::IntoIter<Sequence>;
    Alignment::rows: fn(&Alignment) -> &[Sequence];
    Alignment::len: fn(&Alignment) -> usize;
    Alignment::is_empty: fn(&Alignment) -> bool;
    Alignment::width: fn(&Alignment) -> usize;
    Alignment::is_aligned: fn(&Alignment) -> bool;
    Alignment::confidence: fn(&Alignment) -> Option<&[f32]>;
    Alignment::without_empty_columns: fn(&Alignment) -> Alignment;
    Error::cause: fn(&Error) -> &str;
    Error::file: fn(&Error) -> Option<&str>;
    Error::line: fn(&Error) -> Option<usize>;
    Error::hint: fn(&Error) -> Option<&str>;
    Error::is_interrupted: fn(&Error) -> bool;
    Matrix::builtin: fn(&str) -> Option<Matrix>;
    Matrix::name: fn(&Matrix) -> &str;
    Matrix::score: fn(&Matrix, char, char) -> f64;
    Member::residues: fn(&Member) -> &[Residue];
    Monitor::interrupt: fn(&Monitor);
    Monitor::reset: fn(&Monitor);
    Residue::chain: fn(&Residue) -> &str;
    Residue::number: fn(&Residue) -> ResidueNumber;
    Residue::name: fn(&Residue) -> &str;
    Residue::letter: fn(&Residue) -> char;
    Residue::position: fn(&Residue) -> [f64; 3];
    Sequence::new: fn(&str, &str) -> Result<Sequence>;
    Sequence::name: fn(&Sequence) -> &str;
    Sequence::title: fn(&Sequence) -> &str;
    Sequence::text: fn(&Sequence) -> &str;
    Sequence::residues: fn(&Sequence) -> String;
    Sequence::len: fn(&Sequence) -> usize;
    Sequence::is_empty: fn(&Sequence) -> bool;
    Sequence::width: fn(&Sequence) -> usize;
    Sequence::first: fn(&Sequence) -> i32;
    Sequence::weight: fn(&Sequence) -> f64;
    Sequence::set_title: fn(&mut Sequence, &str);
    Sequence::set_first: fn(&mut Sequence, i32);
    Sequence::set_weight: fn(&mut Sequence, f64) -> Result<()>;
    Sequence::ungapped: fn(&Sequence) -> Sequence;
    Sequence::identity: fn(&Sequence, &Sequence) -> f64;
    Structure::members: fn(&Structure) -> &[Member];
    Structure::alignment: fn(&Structure) -> &Alignment;
    Structure::len: fn(&Structure) -> usize;
    Structure::is_empty: fn(&Structure) -> bool;
    Structure::transformed: fn(&Structure, &Transform) -> Structure;
    Structure::chains: fn(&Structure) -> Vec<String>;
    Structure::select: fn(&Structure, &str) -> Result<Structure>;
    Transform::from_axis_angle: fn(Point, f64, Point) -> Transform;
    Transform::rotation: fn(&Transform) -> [[f64; 3]; 3];
    Transform::translation: fn(&Transform) -> Point;
    Transform::angle: fn(&Transform) -> f64;
    Transform::axis: fn(&Transform) -> Point;
    Transform::inverse: fn(&Transform) -> Transform;
    Transform::apply: fn(&Transform, Point) -> Point;
    std::ops::Mul::mul: fn(Transform, Transform) -> Transform;
}

/// Compiles only while each type has these public fields.
macro_rules! fields {
    ($($kind:ty { $($field:ident: $type:ty),* })*) => {
        $($(const _: fn($kind) -> $type = |value| value.$field;)*)*
    };
}

fields! {
    Aligned { alignment: Alignment, score: f64, gaps: usize, sigma: f64 }
    Merged { alignment: Alignment, score: f64, gaps: usize }
    Penalties { gpen: f64, epen: f64, suboptimal: f64 }
    Significance { score: f64, mean: f64, sd: f64, variance: f64, skewness: f64, kurtosis: f64 }
    Significance { z: f64, lambda: f64, mu: f64, p_value: f64, scores: Vec<f64> }
    Criteria { dcutoff: f64, acutoff: f64, runlength: usize, useangle: bool }
    Pair { column: usize, fixed: ResidueNumber, mobile: ResidueNumber, fixed_index: usize }
    Pair { mobile_index: usize, distance: f64, angle: f64, equivalent: bool }
    MultipleFit { overlay: Structure, core: usize, core_rmsd: f64, mean_tm: f64 }
    ResidueNumber { number: i32, insertion: Option<char> }
}

/// Compiles only while these types have these traits.
macro_rules! traits {
    ($([$($bound:tt)*]: $($kind:ty),*;)*) => {
        $(const _: () = {
            const fn has<T: Clone + Debug + Send + Sync + Unpin + 'static + $($bound)*>() {}
            $(has::<$kind>();)*
        };)*
    };
}

traits! {
    [Sized]: Draws, Fit, MultipleFit;
    [Default]: Monitor;
    [PartialEq]: Aligned, Merged, Significance, Sequence, Residue, Member;
    [PartialEq + Default]: Alignment, Matrix, Structure;
    [PartialEq + Copy]: Pair;
    [PartialEq + Copy + Default]: Penalties, Criteria, Transform;
    [Copy + Default + Ord + Hash + Display]: ResidueNumber;
    [Eq + std::error::Error]: Error;
}

#[test]
fn sequences_align() -> Result<()> {
    let first: Alignment = formats::read_sequences(here("inputs/test1.seq"))?;
    let second = formats::parse_sequences(b">b\nMKTSIRYALLAAALTAATPALADITV\n", "b.fa")?;
    let (matrix, monitor, mut draws) = (Matrix::default(), Monitor::default(), Draws::new(1));
    let mut penalties = Penalties::default();
    assert_eq!((penalties.gpen, penalties.epen, penalties.suboptimal), (10.0, 0.01, 0.1));
    penalties.suboptimal = 0.0;
    let aligned = align::align(&first, &second, &matrix, &penalties, &mut draws, &monitor)?;
    let shuffled = align::shuffle_test(&first, &second, &matrix, &penalties, 1, 20, &monitor)?;
    assert!((shuffled.score - aligned.score).abs() < 1e-3 && shuffled.scores.len() == 20);
    let merged = align::merge(&aligned.alignment, &first, &monitor)?.alignment;
    assert_eq!((merged.len(), merged.confidence().map(<[f32]>::len)), (3, Some(merged.width())));
    assert!(align::consensus(&merged, &matrix, 1.2)?.len() >= 20);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rows.txt");
    let written: Result<()> = formats::write_sequences(&aligned.alignment, &file, Some("fasta"));
    written?;
    assert_eq!(formats::read_sequences(file.to_str().unwrap())?.rows(), aligned.alignment.rows());
    let small: Matrix = formats::read_matrix(here("written/small.mat"))?;
    assert_eq!(small.score('A', 'C'), -1.5);
    Ok(())
}

#[test]
fn structures_superpose() -> Result<()> {
    let fixed: Structure = formats::read_structure(here("inputs/fingers/1ard.pdb"), Some("D"))?;
    let turn = Transform::from_axis_angle([0.0, 0.0, 1.0], 90.0, [5.0, 0.0, 0.0]);
    let mobile = fixed.transformed(&turn);
    let (criteria, monitor) = (Criteria::default(), Monitor::default());
    let fit = superpose::auto_overlay(&fixed, &mobile, None, &criteria, &monitor)?;
    assert!(fit.rmsd() < 1e-3 && (fit.transform() * turn).angle() < 0.01);
    assert_eq!(fit.pairs()[0].fixed, ResidueNumber { number: 102, insertion: None });
    assert_eq!(ResidueNumber { number: 60, insertion: Some('A') }.to_string(), "60A");
    assert!(superpose::superpose(&fixed, &mobile, fit.alignment())?.rmsd() < 1e-3);
    assert!(superpose::measure(&fixed, &mobile, fit.alignment(), &turn.inverse())?.rmsd() < 1e-3);
    assert_eq!(superpose::overlay_many(&[fixed, mobile], &criteria, &monitor)?.core, 29);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("both.cif");
    let written: Result<()> = formats::write_structure(&fit.overlay(), &file, None);
    written?;
    assert_eq!(formats::read_structure(&file, None)?.members().len(), 2);
    Ok(())
}

#[test]
fn a_monitor_watches_and_stops() -> Result<()> {
    let called = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&called);
    let monitor: Monitor = Monitor::default()
        .on_progress(move |_: &str, _: usize, _: usize| flag.store(true, Ordering::Relaxed));
    let rows = formats::read_sequences(here("inputs/rows.seq"))?;
    let (matrix, penalties) = (Matrix::default(), Penalties::default());
    let optimize = || align::optimize(&rows, &matrix, &penalties, &mut Draws::new(1), &monitor);
    monitor.interrupt();
    assert!(optimize().unwrap_err().is_interrupted());
    monitor.reset();
    optimize()?;
    assert!(called.load(Ordering::Relaxed));
    let error =
        formats::parse_structure(b"ATOM      1  CA  ALA A   1  no numbers\n", "a.pdb", None);
    assert_eq!(error.unwrap_err().file(), Some("a.pdb"));
    Ok(())
}
