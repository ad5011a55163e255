//! The ten variables, with their ranges.

use std::fmt;

use crate::align::Penalties;
use crate::report::Figure;
use crate::superpose::Criteria;
use crate::{Error, Result};

/// No sensible setting is larger, and sums of penalties stay finite in single precision.
pub(crate) const LARGEST_SETTING: f64 = 1e9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    Gpen,
    Epen,
    Suboptimal,
    RandomSeed,
    PrettyLength,
    Dcutoff,
    Acutoff,
    Runlength,
    Useangle,
    Echo,
}

struct Declaration {
    name: &'static str,
    range: &'static str,
    example: &'static str,
    help: &'static str,
}

impl Variable {
    pub(crate) const ALL: [Self; 10] = [
        Self::Gpen,
        Self::Epen,
        Self::Suboptimal,
        Self::RandomSeed,
        Self::PrettyLength,
        Self::Dcutoff,
        Self::Acutoff,
        Self::Runlength,
        Self::Useangle,
        Self::Echo,
    ];

    fn declaration(self) -> Declaration {
        const AMOUNT: &str = "a number from 0 to 1e9";
        const COUNT: &str = "a whole number from 1 to 1e9";
        const SWITCH: &str = "true or false (1 or 0)";
        let (name, range, example, help) = match self {
            Self::Gpen => (
                "gpen",
                AMOUNT,
                "5",
                "The cost of opening a gap, in standard deviations of the score table.",
            ),
            Self::Epen => (
                "epen",
                AMOUNT,
                "0.3",
                "The cost of each column of a gap, in standard deviations of the score table.",
            ),
            Self::Suboptimal => (
                "suboptimal",
                AMOUNT,
                "0",
                "Alignments are drawn at random from those that score within this many standard deviations of the best. At 0 the best is taken.",
            ),
            Self::RandomSeed => (
                "random_seed",
                "a whole number from 0 up",
                "7",
                "Chooses RANDOM's shuffles and the stream that ALIGN, SALIGN and OPTIMIZE draw from. Setting it restarts the stream.",
            ),
            Self::PrettyLength => (
                "pretty_length",
                COUNT,
                "80",
                "The number of columns in each block that PRINT shows.",
            ),
            Self::Dcutoff => (
                "dcutoff",
                "a number from 0.001 to 1e9",
                "8",
                "Equivalent residues lie closer than this, in ångströms.",
            ),
            Self::Acutoff => (
                "acutoff",
                "a number from 0.001 to 360",
                "60",
                "Equivalent residues are turned by less than this, in degrees, when USEANGLE is on.",
            ),
            Self::Runlength => {
                ("runlength", COUNT, "3", "Equivalent residues come in runs of at least this many.")
            }
            Self::Useangle => (
                "useangle",
                SWITCH,
                "false",
                "Whether the orientation of residues counts in SALIGN and EQUIVALENCE.",
            ),
            Self::Echo => (
                "echo",
                SWITCH,
                "true",
                "Whether each command is printed before it runs, for logs.",
            ),
        };
        Declaration { name, range, example, help }
    }

    /// The name in Rhai.
    pub(crate) fn name(self) -> &'static str {
        self.declaration().name
    }

    pub(crate) fn range(self) -> &'static str {
        self.declaration().range
    }

    /// A value that differs from the default.
    pub(crate) fn example(self) -> &'static str {
        self.declaration().example
    }

    pub(crate) fn help(self) -> &'static str {
        self.declaration().help
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|variable| variable.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn refuse(self, value: impl fmt::Display) -> Error {
        Error::new(format!("{self} must be {}, not {value}", self.range()))
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.name().to_ascii_uppercase())
    }
}

/// A variable's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Setting {
    Real(f64),
    Whole(i64),
    Switch(bool),
}

impl Setting {
    /// Reads a word of a classic line.
    pub(crate) fn parse(word: &str) -> Option<Self> {
        match word.trim().to_ascii_lowercase().as_str() {
            "true" | "on" | "yes" => Some(Self::Switch(true)),
            "false" | "off" | "no" => Some(Self::Switch(false)),
            word => word.parse().map(Self::Whole).or_else(|_| word.parse().map(Self::Real)).ok(),
        }
    }

    pub(crate) fn real(self) -> Option<f64> {
        match self {
            Self::Real(value) => Some(value),
            Self::Whole(value) => Some(value as f64),
            Self::Switch(_) => None,
        }
    }

    /// `4.0` serves as 4, since old command files write counts either way.
    pub(crate) fn whole(self) -> Option<i64> {
        match self {
            Self::Whole(value) => Some(value),
            Self::Real(value) if value.fract() == 0.0 && value.abs() < 9e15 => Some(value as i64),
            _ => None,
        }
    }

    fn switch(self) -> Option<bool> {
        match self {
            Self::Switch(value) => Some(value),
            _ => self.whole().filter(|value| (0..=1).contains(value)).map(|value| value == 1),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Real(value) => Figure(value).fmt(out),
            Self::Whole(value) => value.fmt(out),
            Self::Switch(value) => value.fmt(out),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Variables {
    pub(crate) penalties: Penalties,
    pub(crate) criteria: Criteria,
    pub(crate) random_seed: u64,
    pub(crate) pretty_length: usize,
    pub(crate) echo: bool,
}

impl Default for Variables {
    fn default() -> Self {
        Self {
            penalties: Penalties::default(),
            criteria: Criteria::default(),
            random_seed: 1,
            pretty_length: 50,
            echo: false,
        }
    }
}

impl Variables {
    pub(crate) fn get(&self, variable: Variable) -> Setting {
        match variable {
            Variable::Gpen => Setting::Real(self.penalties.gpen),
            Variable::Epen => Setting::Real(self.penalties.epen),
            Variable::Suboptimal => Setting::Real(self.penalties.suboptimal),
            Variable::RandomSeed => Setting::Whole(self.random_seed as i64),
            Variable::PrettyLength => Setting::Whole(self.pretty_length as i64),
            Variable::Dcutoff => Setting::Real(self.criteria.dcutoff),
            Variable::Acutoff => Setting::Real(self.criteria.acutoff),
            Variable::Runlength => Setting::Whole(self.criteria.runlength as i64),
            Variable::Useangle => Setting::Switch(self.criteria.useangle),
            Variable::Echo => Setting::Switch(self.echo),
        }
    }

    pub(super) fn set(&mut self, variable: Variable, value: Setting) -> Result<()> {
        let refusal = || variable.refuse(value);
        let real = |low: f64, high: f64| {
            value.real().filter(|real| (low..=high).contains(real)).ok_or_else(refusal)
        };
        let whole = |low: i64, high: i64| {
            value.whole().filter(|whole| (low..=high).contains(whole)).ok_or_else(refusal)
        };
        let count = || whole(1, LARGEST_SETTING as i64).map(|count| count as usize);
        let switch = || value.switch().ok_or_else(refusal);
        match variable {
            Variable::Gpen => self.penalties.gpen = real(0.0, LARGEST_SETTING)?,
            Variable::Epen => self.penalties.epen = real(0.0, LARGEST_SETTING)?,
            Variable::Suboptimal => self.penalties.suboptimal = real(0.0, LARGEST_SETTING)?,
            Variable::RandomSeed => self.random_seed = whole(0, i64::MAX)? as u64,
            Variable::PrettyLength => self.pretty_length = count()?,
            Variable::Dcutoff => {
                self.criteria.dcutoff = real(Criteria::LEAST_CUTOFF, LARGEST_SETTING)?
            }
            Variable::Acutoff => self.criteria.acutoff = real(Criteria::LEAST_CUTOFF, 360.0)?,
            Variable::Runlength => self.criteria.runlength = count()?,
            Variable::Useangle => self.criteria.useangle = switch()?,
            Variable::Echo => self.echo = switch()?,
        }
        Ok(())
    }
}
