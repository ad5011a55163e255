//! Numbers as the original program printed them.

use std::fmt;

/// Shows six significant digits with no trailing zeros, as C's `%g` does.
pub(crate) struct Figure(pub(crate) f64);

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

impl fmt::Display for Figure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns a negative zero into a plain one.
        let value = self.0 + 0.0;
        let scientific = format!("{value:.5e}");
        let Some((digits, exponent)) = scientific.split_once('e') else {
            return out.pad(&scientific);
        };
        let exponent: i32 = exponent.parse().unwrap_or(0);
        if (-4..6).contains(&exponent) {
            let decimals = (5 - exponent) as usize;
            out.pad(without_trailing_zeros(&format!("{value:.decimals$}")))
        } else {
            out.pad(&format!("{}e{exponent:+03}", without_trailing_zeros(digits)))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Figure;

    #[test]
    fn agrees_with_printf() {
        for (value, text) in [
            (44.616_912, "44.6169"),
            (10.0, "10"),
            (-0.0, "0"),
            (0.01, "0.01"),
            (1.826_49e-7, "1.82649e-07"),
            (999_999.6, "1e+06"),
            (100_000.0, "100000"),
            (f64::INFINITY, "inf"),
        ] {
            assert_eq!(Figure(value).to_string(), text);
        }
    }
}
