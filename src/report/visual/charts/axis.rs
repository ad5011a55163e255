//! A range of values, with round numbers along it.

pub(super) struct Axis {
    low: f64,
    high: f64,
    /// Each tick's value and label.
    pub(super) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers the values, with about `count` ticks at multiples of 1, 2 or 5.
    pub(super) fn covering(values: impl Iterator<Item = f64> + Clone, count: usize) -> Self {
        let low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let high = values.clone().reduce(f64::max).unwrap_or(0.0);
        // A range that the digits cannot resolve counts as one value.
        let size = low.abs().max(high.abs());
        let room = match high - low {
            span if span > size * 1e-12 && span > 1e-200 => 0.0,
            _ if size > 1e-200 => size / 10.0,
            _ => 1.0,
        };
        let least = (high - low + 2.0 * room) / count as f64;
        let least = if values.clone().all(|it| it.fract() == 0.0) { least.max(1.0) } else { least };
        let exponent = least.log10().floor() as i32;
        let steps = [(1.0, 0), (2.0, 0), (5.0, 0)].into_iter();
        let is_enough = |&(digit, _): &(f64, i32)| digit * 10_f64.powi(exponent) >= least * 0.999;
        let (digit, carry) = { steps }.find(is_enough).unwrap_or((1.0, 1));
        let exponent = exponent + carry;
        let step = digit * 10_f64.powi(exponent);
        let first = ((low - room) / step + 1e-9).floor() as i64;
        let last = (((high + room) / step - 1e-9).ceil() as i64).max(first + 1);
        let tick = |multiple: i64| {
            let value = multiple as f64 * step;
            let digits = multiple.unsigned_abs().checked_ilog10().map_or(0, |it| it as usize + 1);
            let label = match exponent {
                -5..=6 => format!("{value:.0$}", (-exponent).max(0) as usize),
                _ if multiple == 0 => "0".to_owned(),
                _ => format!("{value:.digits$e}"),
            };
            (value, label)
        };
        Self {
            low: first as f64 * step,
            high: last as f64 * step,
            ticks: (first..=last).map(tick).collect(),
        }
    }

    /// Category k stands at k. Of many, only some are labelled.
    pub(super) fn of_categories(names: &[String], most: usize) -> Self {
        let ticks = names.iter().enumerate().step_by(names.len().div_ceil(most));
        let ticks = ticks.map(|(place, name)| (place as f64, name.clone())).collect();
        Self { low: -0.5, high: names.len() as f64 - 0.5, ticks }
    }

    /// From 0 at the low end to 1 at the high one.
    pub(super) fn share(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_cover_the_values() {
        for (values, expected) in [
            ([16.0, 245.0], "0 50 100 150 200 250"),
            ([0.3, 0.7], "0.3 0.4 0.5 0.6 0.7"),
            ([-1.0, 1.0], "-1 0 1"),
            ([0.0, 0.0], "-1 0 1"),
            ([2.5, 2.5], "2.2 2.3 2.4 2.5 2.6 2.7 2.8"),
            ([0.0, 2e-9], "0 5.0e-10 1.0e-9 1.5e-9 2.0e-9"),
        ] {
            let labels: Vec<_> =
                Axis::covering(values.into_iter(), 6).ticks.into_iter().map(|it| it.1).collect();
            assert_eq!(labels.join(" "), expected);
        }
    }
}
