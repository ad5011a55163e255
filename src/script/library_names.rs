//! Keeps the user's functions and ours apart.
//!
//! A script may have a function with a name that we take later. Its own calls must find its own,
//! and the standard library and the classic lines must find ours. So they know each of ours under a
//! second name, which ends in [`LIBRARY`].

use std::sync::LazyLock;

pub(super) const LIBRARY: &str = "__library";

/// The functions of the first release. A script's function of such a name takes its place
/// everywhere, and scripts may count on that, so this list never changes.
const REPLACEABLE: &str = "add_sequences align align_all alignment all_vs_all anneal append_text \
    auto_overlay columns command consensus converge equivalence file_stem fit fixed get glob help \
    identity inverse is_file is_folder merge note one_vs_all optimize overlay overlay_all \
    pair_columns print print_id print_matrix print_structstats quit random read read_text read_tsv \
    report restore rows run salign scan score select sequence sequences set show similarity \
    snapshot split stabulate step_dcutoff structure structure_files superpose system tabulate \
    to_json to_map transform transformed tsv_line warn weight with_vars without_empty_columns \
    write write_text write_tsv";

pub(super) fn is_replaceable(function: &str) -> bool {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| REPLACEABLE.split(' ').collect());
    NAMES.contains(&function)
}
