//! SEQUOIA aligns protein alignments and superposes protein structures.
//!
//! # Embedding the script host
//!
//! A [`Host`] runs classic commands and Rhai, and hands values back as this crate's types.
//!
//! ```
//! # #[cfg(feature = "host")] {
//! use sequoia::{Host, superpose::Fit};
//!
//! let mut host = Host::new();
//! host.set_args(["scripts/data/trypsin.pdb", "scripts/data/elastase.pdb"]);
//! host.run("read struct1 ${ARGS[0]}\nread struct2 ${ARGS[1]}")?;
//! let fit: Fit = host.eval("step_dcutoff(10, 4, 2)")?;
//! assert!(fit.tm_score() > 0.8);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Calling the algorithms
//!
//! [`align`] and [`superpose`] are functions from values to values, and [`formats`] reads and
//! writes those values. With `default-features = false` the crate is only these, without Rhai.
//! Long work runs on rayon's current pool, and a [`Monitor`] can watch it and stop it.
//!
//! ```
//! use sequoia::superpose::{Criteria, auto_overlay};
//! use sequoia::{Monitor, Sequence, align, formats};
//!
//! let monitor = Monitor::default();
//! let fixed = formats::read_structure("scripts/data/trypsin.pdb", None)?;
//! let mobile = formats::read_structure("scripts/data/elastase.pdb", Some("A"))?;
//! let fit = auto_overlay(&fixed, &mobile, None, &Criteria::default(), &monitor)?;
//! println!("RMSD {:.2} over {} pairs", fit.rmsd(), fit.equivalences());
//!
//! // Add a sequence to the structural alignment, which stays intact.
//! let fragment = Sequence::new("fragment", "IVGGYTCGANTVPYQVSLNSGYHFCGGSLINSQWVVSAAHCYK")?;
//! let merged = align::merge(fit.alignment(), &fragment.into(), &monitor)?;
//! assert_eq!(merged.alignment.len(), 3);
//! # Ok::<(), sequoia::Error>(())
//! ```

#![warn(missing_docs)]
// Some helpers serve only the script host.
#![cfg_attr(not(feature = "host"), allow(dead_code, unused_imports))]

pub mod align;
#[cfg(feature = "host")]
mod cli;
pub mod formats;
mod model;
mod report;
#[cfg(feature = "host")]
mod script;
mod search;
#[cfg(feature = "host")]
mod shell;
mod simd;
pub mod superpose;
#[cfg(feature = "host")]
mod workspace;

pub use model::{
    Alignment, Error, Matrix, Member, Monitor, Point, Residue, ResidueNumber, Result, Sequence,
    Structure, Transform,
};

/// The `sequoia` program's entry point, which is no part of the library's interface.
#[cfg(feature = "host")]
#[doc(hidden)]
pub use cli::main as __main;
/// The version of Rhai that [`Host::engine_mut`] hands out.
#[cfg(feature = "host")]
pub use rhai;
#[cfg(feature = "host")]
pub use script::{Host, ScriptError};
