//! The results of commands that join several steps.

use std::sync::Arc;

use crate::Alignment;
use crate::align::Significance;
use crate::report::{Describe, Figure};

/// The result of OPTIMIZE.
#[derive(Clone)]
pub(crate) struct Optimized {
    pub(crate) alignment: Alignment,
    pub(crate) score: f64,
    pub(crate) previous: f64,
}

/// The result of RANDOM.
#[derive(Clone)]
pub(crate) struct Shuffled {
    pub(crate) test: Arc<Significance>,
    pub(crate) delta_sigma: Option<f64>,
}

impl Describe for Optimized {
    fn describe(&self) -> String {
        let (rows, before, after) =
            (self.alignment.len(), Figure(self.previous), Figure(self.score));
        format!(
            "Realigned {rows} sequence(s): the sum-of-pairs score went from {before} to {after}"
        )
    }
}

impl Describe for Shuffled {
    fn describe(&self) -> String {
        let gain = |delta| format!("\ndelta sigma = {} since the last run", Figure(delta));
        [self.test.describe(), self.delta_sigma.map(gain).unwrap_or_default()].concat()
    }
}
