//! Plots and heat maps of a script's own tables.

mod axis;
mod heatmap;
mod letters;
mod lines;
mod plot;
mod sheet;

pub(crate) use heatmap::heatmap;
pub(crate) use plot::{Plot, Series};
pub(crate) use sheet::Medium;
