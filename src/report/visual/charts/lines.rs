//! A plot as a figure.

use super::axis::Axis;
use super::plot::Plot;
use super::sheet::{LABEL, MARGIN, Medium, PagePoint, TITLE, widest};
use crate::report::Figure;
use crate::report::visual::drawing::{Drawing, INK};
use crate::report::visual::palette::{Colour, member_colour};

/// Of the area inside the axes.
const SIZE: PagePoint = (420.0, 220.0);
const GRID: Colour = Colour(0xe3e7eb);
const TICK: f64 = 3.0;
const LINE_HEIGHT: f64 = 13.0;

impl Plot {
    pub(crate) fn drawn(&self, medium: Medium) -> String {
        let axes = self.axes(8, 6, 45);
        let label_width = |axis: &Axis| widest(axis.ticks.iter().map(|tick| &tick.1), LABEL);
        let (left, top) = (MARGIN + 20.0 + label_width(&axes[1]), MARGIN + 4.0);
        let (right, bottom) = (left + SIZE.0, top + SIZE.1);
        let across = |x: f64| left + SIZE.0 * axes[0].share(x);
        let up = |y: f64| bottom - SIZE.1 * axes[1].share(y);
        let mut drawing = Drawing::default();
        for (value, label) in &axes[1].ticks {
            let y = up(*value);
            drawing.polyline(&[(left, y), (right, y)], GRID, 0.5);
            drawing.polyline(&[(left - TICK, y), (left, y)], INK, 0.6);
            drawing.text((left - TICK - 2.0, y + 2.8), label, LABEL.anchored("end"));
        }
        let is_crowded = (label_width(&axes[0]) + 4.0) * axes[0].ticks.len() as f64 > SIZE.0;
        for (value, label) in &axes[0].ticks {
            let x = across(*value);
            drawing.polyline(&[(x, bottom), (x, bottom + TICK)], INK, 0.6);
            if is_crowded {
                drawing.upright_text((x + 2.8, bottom + TICK + 2.0), label, LABEL.anchored("end"));
            } else {
                drawing.text((x, bottom + LINE_HEIGHT), label, LABEL);
            }
        }
        drawing.polyline(&[(left, top), (left, bottom), (right, bottom)], INK, 0.6);
        let foot = bottom + 20.0 + if is_crowded { label_width(&axes[0]) } else { LABEL.size };
        drawing.text((left.midpoint(right), foot), &self.x.name, TITLE);
        let y_name =
            Some(self.y_name()).filter(|it| TITLE.width_of(it) < SIZE.1 || self.series.len() == 1);
        drawing.upright_text(
            (MARGIN + 7.0, top.midpoint(bottom)),
            y_name.as_deref().unwrap_or("value"),
            TITLE,
        );
        self.draw_series(&mut drawing, medium, |(x, y)| (across(x), up(y)));
        let key = self.draw_key(&mut drawing, (right + 14.0, top + 6.0));
        let width = (right + label_width(&axes[0]).min(40.0) / 2.0).max(key.0) + MARGIN;
        let title = format!("{} against {}", self.y_name(), self.x.name);
        medium.finish(drawing, &title, (width, foot.max(key.1) + MARGIN))
    }

    fn draw_series(
        &self,
        drawing: &mut Drawing,
        medium: Medium,
        place: impl Fn(PagePoint) -> PagePoint,
    ) {
        let radius = if self.x.values.len() > 60 { 1.2 } else { 2.2 };
        for (index, series) in self.series.iter().enumerate() {
            let colour = member_colour(index);
            for run in self.runs(series) {
                drawing.polyline(&Vec::from_iter(run.into_iter().map(&place)), colour, 1.0);
            }
            for (x, y) in self.points(series) {
                let tip = (medium == Medium::Html).then(|| {
                    let shown = self
                        .categories
                        .get(x as usize)
                        .cloned()
                        .unwrap_or_else(|| Figure(x).to_string());
                    format!("{} {shown}: {} {}", self.x.name, series.name, Figure(y))
                });
                drawing.dot(place((x, y)), radius, colour, tip.as_deref());
            }
        }
    }

    /// Names the colours, if there are several. Returns the far corner.
    fn draw_key(&self, drawing: &mut Drawing, (x, mut y): PagePoint) -> PagePoint {
        if self.series.len() == 1 {
            return (0.0, 0.0);
        }
        for (index, series) in self.series.iter().enumerate() {
            drawing.dot((x, y), 3.0, member_colour(index), None);
            drawing.text((x + 7.0, y + 2.8), &series.name, LABEL.anchored("start"));
            y += LINE_HEIGHT;
        }
        (x + 7.0 + widest(self.series.iter().map(|series| &series.name), LABEL), y)
    }
}
