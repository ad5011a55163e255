//! Selections: the short form (`A:10-80`), PyMOL's words (`chain A and b < 30`), and `model=3`.

mod evaluate;
mod expression;
mod locations;
mod parser;
mod parts;
mod settings;
mod words;

use std::sync::Arc;

use self::evaluate::{TermEvaluator, matches};
use self::expression::{Expression, Field, Term};
use self::parts::Part;
pub(crate) use self::parts::list_chains;
pub(crate) use self::settings::Models;
use self::settings::Settings;
pub(crate) use super::atoms::chain_label;
use super::atoms::{Atoms, distinct};
use super::{Error, Result};

/// A parsed selection. The default is the first protein chain of the first model.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Selection {
    pub(crate) models: Option<Models>,
    /// The name of a biological assembly.
    pub(crate) assembly: Option<String>,
    /// As typed.
    text: String,
    /// The text read in the short form, if it can be. `b` and `all` may be the names of chains.
    parts: Option<Vec<Part>>,
    /// The text read in PyMOL's words, if it holds any.
    expression: Option<Result<Expression>>,
}

/// The atoms that a selection chooses.
pub(crate) enum Chosen {
    /// Rising indices into the model's atoms; at least one.
    Atoms(Vec<usize>),
    /// The error says which term left none.
    Nothing(Error),
}

impl Chosen {
    /// For a use that makes no sense without atoms.
    pub(crate) fn required(self) -> Result<Vec<usize>> {
        match self {
            Self::Atoms(atoms) => Ok(atoms),
            Self::Nothing(reason) => Err(reason),
        }
    }
}

impl Default for Selection {
    fn default() -> Self {
        let parts = Some(Vec::new());
        Self { models: None, assembly: None, text: String::new(), parts, expression: None }
    }
}

impl Selection {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let (Settings { models, assembly }, rest) = Settings::take(text)?;
        let expression = parser::parse(&rest, text);
        let parts = match (parts::parse(&rest), &expression) {
            (Ok(parts), _) => Some(parts),
            (Err(_), Some(Ok(_))) => None,
            (Err(_), Some(Err(error))) => return Err(error.clone()),
            (Err(error), None) => return Err(error),
        };
        Ok(Self { models, assembly, text: text.to_owned(), parts, expression })
    }

    /// A selection within one model, which must name its atoms.
    pub(crate) fn of_atoms(text: &str) -> Result<Self> {
        let selection = Self::parse(text)?;
        if selection.models.is_some() || selection.assembly.is_some() {
            return Err(Error::new("model= and assembly= cannot be used here")
                .with_hint("choose the model first, as in structure(file, \"model=2\")"));
        }
        if !selection.names_residues() {
            return Err(Error::new("the selection is empty").with_hint("all chooses every atom"));
        }
        Ok(selection)
    }

    /// Whether residues or atoms are named, and not only models.
    pub(crate) fn names_residues(&self) -> bool {
        self.parts.as_ref().is_none_or(|parts| !parts.is_empty())
    }

    /// The expression, unless the model has every chain that the short form would name.
    fn expression_for(&self, model: &Atoms, usual: &str) -> Result<Option<&Expression>> {
        let Some(expression) = &self.expression else { return Ok(None) };
        let exists = |part: &Part| part.whole_chain(model, usual).is_ok();
        if self.parts.as_ref().is_some_and(|parts| parts.iter().all(exists)) {
            return Ok(None);
        }
        expression.as_ref().map(Some).map_err(Error::clone)
    }

    /// Whether it is read as chains and ranges, and not as PyMOL's words.
    pub(crate) fn is_short(&self, model: &Atoms, usual: &str) -> bool {
        matches!(self.expression_for(model, usual), Ok(None))
    }

    fn short_sites(&self, model: &Atoms, usual: &str) -> Result<Vec<usize>> {
        let parts = self.parts.as_deref().unwrap_or_default();
        parts::sites(parts, model, usual).map_err(|error| words::with_spelling(error, parts, model))
    }

    /// The sites of a model that hold a chosen atom, rising. `usual` is the chain that the short
    /// form means where it names none.
    pub(crate) fn sites(&self, model: &Atoms, usual: &str) -> Result<Vec<usize>> {
        let Some(expression) = self.expression_for(model, usual)? else {
            return self.short_sites(model, usual);
        };
        let chosen = TermEvaluator::new(model, usual, &self.text).evaluate(expression)?;
        let chosen = chosen.into_mask()?;
        let is_chosen = |&site: &usize| chosen[model.atoms_of(site)].contains(&true);
        let sites: Vec<usize> = (0..model.sites.len()).filter(is_chosen).collect();
        locations::warn_of_other_types(model, &chosen);
        if sites.is_empty() {
            let cause = format!("'{}' holds no residue of a chain", self.text.escape_debug());
            return Err(Error::new(cause).with_hint(
                "only chains are compared; ligands and water move with them, and atoms() lists them",
            ));
        }
        Ok(sites)
    }

    /// The model with the alternate locations that are chosen listed first, so that they are the ones
    /// compared. Its sites keep their indices.
    pub(crate) fn with_locations_first(
        &self,
        model: Arc<Atoms>,
        usual: &str,
    ) -> Result<Arc<Atoms>> {
        let expression = self.expression_for(&model, usual)?;
        let Some(expression) = expression.filter(|it| it.tells_locations_apart()) else {
            return Ok(model);
        };
        let chosen = TermEvaluator::new(&model, usual, &self.text).evaluate(expression)?;
        Ok(locations::with_chosen_first(&model, &chosen.into_mask()?).map_or(model, Arc::new))
    }

    /// Whether no atom with this letter for its location can be chosen, in any model.
    pub(crate) fn rules_out_location(&self, letter: u8) -> bool {
        let Some(Ok(expression)) = &self.expression else { return false };
        letter != b' '
            && expression.takes_location(char::from(letter).encode_utf8(&mut [0; 4])) == Some(false)
    }

    /// Warns of the chains that are named in vain, which other terms would hide.
    fn warn_of_absent_chains(&self, expression: &Expression, model: &Atoms) {
        let names = expression.terms().into_iter().flat_map(|term| match term {
            Term::Named(Field::Chain, names) => &names[..],
            _ => &[],
        });
        let is_absent = |name: &&str| !model.groups.iter().any(|it| matches(name, &it.chain, true));
        let absent = distinct(names.map(String::as_str).filter(is_absent));
        if !absent.is_empty() {
            let (text, list) = (self.text.escape_debug(), list_chains(&absent));
            log::warn!("'{text}': there is no chain {list}");
        }
    }

    /// Says so if these sites of the selection lie in several chains, though it speaks of none, or
    /// if it speaks of chains that are not there.
    pub(crate) fn note_chains(&self, model: &Atoms, sites: &[usize]) {
        let chains = distinct(sites.iter().map(|&site| model.group_of(site).chain.as_str()));
        let Ok(Some(expression)) = self.expression_for(model, chains.first().unwrap_or(&"")) else {
            return;
        };
        self.warn_of_absent_chains(expression, model);
        if chains.len() > 1 && !expression.names_chains() {
            let (text, list) = (self.text.escape_debug(), list_chains(&chains));
            log::info!("'{text}' takes residues of chains {list}; the word chain keeps to one");
        }
    }

    /// The chosen atoms of a model. The short form gives all the atoms of its residues.
    pub(crate) fn atoms(&self, model: &Atoms, usual: &str) -> Result<Chosen> {
        let Some(expression) = self.expression_for(model, usual)? else {
            let sites = self.short_sites(model, usual)?;
            let mut atoms: Vec<usize> = sites.iter().flat_map(|&it| model.atoms_of(it)).collect();
            atoms.sort_unstable();
            return Ok(Chosen::Atoms(atoms));
        };
        let chosen = TermEvaluator::new(model, usual, &self.text).evaluate(expression)?;
        Ok(match chosen.into_mask() {
            Ok(mask) => {
                self.warn_of_absent_chains(expression, model);
                Chosen::Atoms((0..mask.len()).filter(|&atom| mask[atom]).collect())
            }
            Err(reason) => Chosen::Nothing(reason),
        })
    }
}
