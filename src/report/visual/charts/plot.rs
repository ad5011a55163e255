//! What a plot shows, whatever it is drawn on.

use std::collections::HashMap;

use super::axis::Axis;
use super::sheet::shortened;
use crate::{Error, Result};

/// One field of the rows.
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) values: Vec<Option<f64>>,
}

impl Series {
    /// Numbers the distinct texts from 0, and lists them.
    pub(crate) fn of_categories(name: String, texts: Vec<String>) -> (Self, Vec<String>) {
        let (mut places, mut categories) = (HashMap::new(), Vec::new());
        let place = |text: String| {
            let place = *places.entry(text).or_insert_with_key(|text| {
                categories.push(shortened(text));
                categories.len() - 1
            });
            Some(place as f64)
        };
        let values = texts.into_iter().map(place).collect();
        (Self { name, values }, categories)
    }
}

pub(crate) struct Plot {
    pub(super) x: Series,
    /// What the values of x stand for, if they are not numbers.
    pub(super) categories: Vec<String>,
    pub(super) series: Vec<Series>,
}

impl Plot {
    pub(crate) fn new(x: Series, categories: Vec<String>, series: Vec<Series>) -> Result<Self> {
        let plot = Self { x, categories, series };
        for series in &plot.series {
            let (x, y, rows) = (&plot.x.name, &series.name, series.values.len());
            match rows - plot.points(series).count() {
                0 => {}
                all if all == rows => {
                    return Err(Error::new(format!("plot: no row has both '{x}' and '{y}'")));
                }
                some => log::info!(
                    "plot: {some} of the {rows} rows lack '{x}' or '{y}', and are left out"
                ),
            }
        }
        Ok(plot)
    }

    pub(super) fn points<'a>(
        &'a self,
        series: &'a Series,
    ) -> impl Iterator<Item = (f64, f64)> + Clone + 'a {
        self.x.values.iter().zip(&series.values).filter_map(|(x, y)| x.zip(*y))
    }

    /// With about so many ticks on each.
    pub(super) fn axes(&self, across: usize, up: usize, categories: usize) -> [Axis; 2] {
        let points = self.series.iter().flat_map(|series| self.points(series));
        let x = if self.categories.is_empty() {
            Axis::covering(points.clone().map(|point| point.0), across)
        } else {
            Axis::of_categories(&self.categories, categories)
        };
        [x, Axis::covering(points.map(|point| point.1), up)]
    }

    pub(super) fn y_name(&self) -> String {
        self.series.iter().map(|series| series.name.as_str()).collect::<Vec<_>>().join(", ")
    }

    /// The runs of points to join: none unless x only rises or only falls. A missing value ends a
    /// run, and so does a gap among whole numbers that mostly count on by one, as residues do.
    pub(super) fn runs(&self, series: &Series) -> Vec<Vec<(f64, f64)>> {
        let xs: Vec<f64> = self.x.values.iter().flatten().copied().collect();
        let steps = || xs.windows(2).map(|pair| pair[1] - pair[0]);
        let is_mostly =
            |test: fn(f64) -> bool| 2 * steps().filter(|&it| test(it)).count() >= xs.len();
        let is_ordered = steps().all(|it| it >= 0.0) || steps().all(|it| it <= 0.0);
        if !self.categories.is_empty() || !is_ordered || !is_mostly(|step| step != 0.0) {
            return Vec::new();
        }
        let longest =
            if xs.len() > 20 && is_mostly(|step| step.abs() == 1.0) { 1.0 } else { f64::INFINITY };
        let points: Vec<_> =
            self.x.values.iter().zip(&series.values).map(|(x, y)| x.zip(*y)).collect();
        let runs =
            points.chunk_by(|a, b| a.zip(*b).is_some_and(|(a, b)| (a.0 - b.0).abs() <= longest));
        runs.filter(|run| run.len() > 1)
            .map(|run| run.iter().flatten().copied().collect())
            .collect()
    }
}
