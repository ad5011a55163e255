//! The six registers, the variables, and the commands over them. Nothing here knows of Rhai.
//!
//! A command may fail half-way. Callers run it on a copy, which is cheap, and keep the copy only
//! when it succeeds.

mod batch;
mod family;
mod files;
mod registers;
mod results;
mod saved;
mod search;
mod sequences;
mod structures;
mod variables;

use std::sync::Arc;

pub(crate) use batch::{PairBatch, Source};
pub(crate) use family::{FamilyItem, Keep, family_parts};
pub(crate) use files::expand_home;
pub(crate) use registers::{Contents, Register};
pub(crate) use results::{Optimized, Shuffled};
pub(crate) use search::{SearchOptions, search};
pub(crate) use variables::{LARGEST_SETTING, Setting, Variable, Variables};

use crate::align::{Draws, Significance};
use crate::superpose::Fit;
use crate::{Alignment, Matrix, Result, Structure, Transform};

/// Everything that commands read and change.
#[derive(Clone)]
pub(crate) struct Workspace {
    seq1: Alignment,
    seq2: Alignment,
    align: Alignment,
    struct1: Structure,
    struct2: Structure,
    overlay: Structure,
    pub(crate) matrix: Matrix,
    variables: Variables,
    /// Where the last superposition put STRUCT2.
    placement: Transform,
    /// The last fit, if rows and one motion cannot say all of it. It stands while ALIGN holds its rows.
    searched: Option<Fit>,
    pub(crate) draws: Draws,
    /// The last RANDOM, for delta sigma.
    last_shuffles: Option<Arc<Significance>>,
    /// The rounds of the last strategy, each a row of named figures.
    pub(crate) trace: Arc<[serde_json::Map<String, serde_json::Value>]>,
}

impl Default for Workspace {
    fn default() -> Self {
        let variables = Variables::default();
        Self {
            seq1: Alignment::default(),
            seq2: Alignment::default(),
            align: Alignment::default(),
            struct1: Structure::default(),
            struct2: Structure::default(),
            overlay: Structure::default(),
            matrix: Matrix::default(),
            placement: Transform::default(),
            searched: None,
            draws: Draws::new(variables.random_seed),
            last_shuffles: None,
            trace: Arc::default(),
            variables,
        }
    }
}

impl Workspace {
    pub(crate) fn variables(&self) -> &Variables {
        &self.variables
    }

    pub(crate) fn set_variable(&mut self, variable: Variable, value: Setting) -> Result<()> {
        self.variables.set(variable, value)?;
        if variable == Variable::RandomSeed {
            self.draws = Draws::new(self.variables.random_seed);
        }
        Ok(())
    }

    /// Brings back the registers and variables of `saved`. The random stream runs on under an
    /// unchanged seed, so that a script that restores and tries again explores. The trace stays too.
    pub(crate) fn restore(&mut self, saved: &Self) {
        let same_seed = self.variables.random_seed == saved.variables.random_seed;
        let draws = if same_seed { &self.draws } else { &saved.draws }.clone();
        *self = Self { draws, trace: Arc::clone(&self.trace), ..saved.clone() };
    }
}
