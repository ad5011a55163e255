//! The matched chains of a fit, in words.

use crate::model::selection::chain_label;
use crate::superpose::{ChainMatch, Fit};

/// One match in words.
pub(crate) fn chain_match_line(matched: &ChainMatch) -> String {
    let ChainMatch { fixed, mobile, lengths: (first, second), aligned, rmsd, .. } = matched;
    format!(
        "Chain {} ({first}) with {} ({second}): RMSD {rmsd:.3} A over {aligned} pairs, \
         {:.1}% identical, TM-score {:.4}",
        chain_label(fixed),
        chain_label(mobile),
        100.0 * matched.identity,
        matched.tm_score
    )
}

/// A line for each match, and one for each structure that has chains left over.
pub(super) fn complex_lines(fit: &Fit) -> Vec<String> {
    let mut lines: Vec<String> = fit.chains().iter().map(chain_match_line).collect();
    let (first, second) = fit.unmatched_chains();
    for (chains, which) in [(first, "first"), (second, "second")] {
        if !chains.is_empty() {
            let names: Vec<&str> = chains.iter().map(|chain| chain_label(chain)).collect();
            lines.push(format!("Unmatched chains of the {which} structure: {}", names.join(", ")));
        }
    }
    lines
}
