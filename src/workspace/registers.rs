//! The registers: their names, what they hold, and what filling one does to the others.

use std::fmt;

use super::{Variable, Workspace};
use crate::superpose::{Fit, placement_in};
use crate::{Alignment, Error, Result, Structure, Transform};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    Seq1,
    Seq2,
    Align,
    Struct1,
    Struct2,
    Overlay,
}

impl Register {
    pub(crate) const ALL: [Self; 6] =
        [Self::Seq1, Self::Seq2, Self::Align, Self::Struct1, Self::Struct2, Self::Overlay];

    /// The name in Rhai.
    pub(crate) fn name(self) -> &'static str {
        ["seq1", "seq2", "align", "struct1", "struct2", "overlay"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|register| register.name().eq_ignore_ascii_case(name))
    }

    pub(crate) fn holds_structure(self) -> bool {
        matches!(self, Self::Struct1 | Self::Struct2 | Self::Overlay)
    }

    /// The name of its type in Rhai.
    pub(crate) fn type_name(self) -> &'static str {
        if self.holds_structure() { "Structure" } else { "Alignment" }
    }

    pub(crate) fn help(self) -> &'static str {
        match self {
            Self::Seq1 => "The first sequence or alignment. Filling STRUCT1 refreshes it.",
            Self::Seq2 => "The second sequence or alignment. Filling STRUCT2 refreshes it.",
            Self::Align => {
                "The last alignment made. In a structural one, upper case marks equivalent residues."
            }
            Self::Struct1 => {
                "The structure, or the superposed structures, that stay where they are."
            }
            Self::Struct2 => {
                "The structure, or the superposed structures, to be moved. Only OVERLAY holds them moved."
            }
            Self::Overlay => "STRUCT1's members and then STRUCT2's, as last superposed.",
        }
    }

    fn empty(self) -> Error {
        Error::new(format!("{self} is empty")).with_hint(match self {
            Self::Align => "fill it with ALIGN, MERGE, ALIGN ALL or READ ALIGN FILE".to_owned(),
            Self::Overlay => "fill it with OVERLAY, OVERLAY AUTO or SUPERPOSE".to_owned(),
            _ => format!("fill it with READ {self} FILE"),
        })
    }
}

impl fmt::Display for Register {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.name().to_ascii_uppercase())
    }
}

/// What a register holds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Contents {
    Sequences(Alignment),
    Structure(Structure),
}

impl Contents {
    /// The rows; for a structure, those of its members.
    pub(crate) fn alignment(&self) -> &Alignment {
        match self {
            Self::Sequences(alignment) => alignment,
            Self::Structure(structure) => structure.alignment(),
        }
    }
}

impl Workspace {
    pub(crate) fn get(&self, register: Register) -> Contents {
        match register {
            Register::Seq1 => Contents::Sequences(self.seq1.clone()),
            Register::Seq2 => Contents::Sequences(self.seq2.clone()),
            Register::Align => Contents::Sequences(self.align.clone()),
            Register::Struct1 => Contents::Structure(self.struct1.clone()),
            Register::Struct2 => Contents::Structure(self.struct2.clone()),
            Register::Overlay => Contents::Structure(self.overlay.clone()),
        }
    }

    /// The contents, or an error that says how to fill the register.
    pub(crate) fn filled(&self, register: Register) -> Result<Contents> {
        let contents = self.get(register);
        if contents.alignment().is_empty() { Err(register.empty()) } else { Ok(contents) }
    }

    /// The register's rows, which must be there and of one width.
    pub(super) fn aligned(&self, register: Register) -> Result<Alignment> {
        let alignment = self.filled(register)?.alignment().clone();
        alignment.require_aligned(&register.to_string())?;
        Ok(alignment)
    }

    /// The one way in which a user fills a register, by READ, SET or assignment.
    pub(crate) fn fill(&mut self, register: Register, contents: Contents) -> Result<()> {
        let rows = contents.alignment().clone();
        if matches!(register, Register::Struct1 | Register::Struct2) {
            self.searched = None;
        }
        match (register, contents) {
            (Register::Seq1, _) => self.seq1 = rows,
            (Register::Seq2, _) => self.seq2 = rows,
            (Register::Align, _) => self.align = rows,
            (_, Contents::Sequences(_)) => {
                let cause = format!("{register} holds structures, and sequences have no atoms");
                return Err(Error::new(cause));
            }
            (Register::Struct1, Contents::Structure(structure)) => {
                (self.struct1, self.seq1, self.placement) = (structure, rows, Transform::default());
            }
            (Register::Struct2, Contents::Structure(structure)) => {
                (self.struct2, self.seq2, self.placement) = (structure, rows, Transform::default());
            }
            (Register::Overlay, Contents::Structure(structure)) => {
                self.widen_to_suit(&structure)?;
                // An overlay that was saved and brought back places STRUCT2 as it did when made.
                let placement = placement_in(&structure, &self.struct1, &self.struct2);
                // The last search's own overlay keeps its fit, even when bent.
                self.searched.take_if(|fit| fit.overlay().alignment() != structure.alignment());
                let searched = self.searched.as_ref().map(Fit::transform);
                self.placement = placement.or(searched).unwrap_or_default();
                self.overlay = structure;
            }
        }
        Ok(())
    }

    /// A saved overlay of whole complexes brings their other chains back into STRUCT1 and STRUCT2.
    fn widen_to_suit(&mut self, overlay: &Structure) -> Result<()> {
        let [fixed, mobile] = [&self.struct1, &self.struct2]
            .map(|own| own.with_every_chain().unwrap_or_else(|| own.clone()));
        if placement_in(overlay, &fixed, &mobile).is_some() {
            self.take_in_every_chain()?;
        }
        Ok(())
    }

    /// The commands that follow OVERLAY COMPLEX need the registers to hold what it has compared.
    pub(super) fn take_in_every_chain(&mut self) -> Result<()> {
        let both = [(Register::Struct1, &self.struct1), (Register::Struct2, &self.struct2)];
        for (register, whole) in both.map(|(register, own)| (register, own.whole_complex())) {
            if let Some(whole) = whole {
                self.fill(register, Contents::Structure(whole))?;
            }
        }
        Ok(())
    }

    /// The names of the registers and variables that differ from `other`'s, in upper case.
    pub(crate) fn differences(&self, other: &Self) -> Vec<String> {
        let registers = Register::ALL.into_iter().filter(|&r| self.get(r) != other.get(r));
        let variables =
            Variable::ALL.into_iter().filter(|&v| self.variables.get(v) != other.variables.get(v));
        (registers.map(|register| register.to_string()))
            .chain((self.matrix != other.matrix).then(|| "MATRIX".to_owned()))
            .chain(variables.map(|variable| variable.to_string()))
            .collect()
    }
}
