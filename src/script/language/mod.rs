//! What we add to Rhai's own arrays, texts and operators, and what we mend in them.

mod absences;
mod callback;
mod comparisons;
mod filters;
mod mutators;
mod printed_tables;
mod sorting;
mod statistics;

pub(super) use callback::Callback;

use super::api::Api;

pub(super) fn register(api: &mut Api) {
    absences::register(api);
    comparisons::register(api);
    filters::register(api);
    mutators::register(api);
    printed_tables::register(api);
    sorting::register(api);
    statistics::register(api);
}
