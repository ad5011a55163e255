//! A table of pairs as a square of colours, beside the tree that orders it.

use super::axis::Axis;
use super::sheet::{LABEL, MARGIN, Medium, PagePoint, TITLE, shortened, widest};
use crate::model::{PairTable, Tree};
use crate::report::Figure;
use crate::report::visual::drawing::{Drawing, INK, Style};
use crate::report::visual::palette::Colour;
use crate::{Error, Monitor, Result};

/// A million cells take about 100 MB.
const MOST_NAMES: usize = 1000;
/// A page with more has no tips, which would double its size.
const MOST_NAMES_WITH_TIPS: usize = 150;
const TREE_WIDTH: f64 = 80.0;
const KEY_SIZE: PagePoint = (130.0, 8.0);
const SHADES: usize = 64;
/// From unlike to alike. They darken steadily, so they also read in grey.
const RAMP: [u32; 5] = [0xfdf8d8, 0xb5dfb0, 0x4fb3bf, 0x2668ac, 0x13215f];
const MISSING: Colour = Colour(0xc9ccd1);

pub(crate) fn heatmap(table: &PairTable, medium: Medium, monitor: &Monitor) -> Result<String> {
    let count = table.names().len();
    if count > MOST_NAMES {
        return Err(Error::new(format!("a heat map takes up to {MOST_NAMES} names, not {count}"))
            .with_hint("tree(rows).clusters(threshold) finds groups to draw one by one"));
    }
    let tree = table.tree(monitor)?;
    let pitch = (420.0 / count as f64).clamp(4.0, 36.0);
    let style = Style { size: ((pitch * 8.5).round() / 10.0).min(LABEL.size), ..LABEL };
    let (order, best) = (tree.order(), table.best());
    let scale = Axis::covering(table.range().into_iter().chain([best]), 5);
    let corner = (MARGIN + TREE_WIDTH + 4.0, MARGIN + 44.0);
    let sheet = HeatmapSheet { table, order, best, scale, corner, pitch };
    let mut drawing = Drawing::default();
    sheet.draw_cells(&mut drawing, medium, monitor)?;
    sheet.draw_tree(&mut drawing, &tree);
    sheet.draw_key(&mut drawing);
    let (labels, (right, bottom)) =
        (labels(table.names()), sheet.place(count as f64, count as f64));
    for (rank, &leaf) in sheet.order.iter().enumerate() {
        let (x, y) = sheet.place(rank as f64 + 0.5, rank as f64 + 0.5);
        let baseline = 0.35 * style.size;
        drawing.text((right + 4.0, y + baseline), &labels[leaf], style.anchored("start"));
        drawing.upright_text((x + baseline, bottom + 4.0), &labels[leaf], style.anchored("end"));
    }
    let room = 4.0 + widest(labels.iter(), style);
    let width = (right + room).max(corner.0 + KEY_SIZE.0.max(TITLE.width_of(table.field())) + 15.0);
    let size = (width + MARGIN, bottom + room.max(30.0) + MARGIN);
    Ok(medium.finish(drawing, &format!("{} of each pair", table.field()), size))
}

/// The names without the folder that they all lie in.
fn labels(names: &[String]) -> Vec<String> {
    let folders = names[0].rmatch_indices('/').map(|(index, _)| &names[0][..=index]);
    let shared = { folders }.find(|folder| names.iter().all(|name| name.starts_with(folder)));
    names.iter().map(|name| shortened(&name[shared.map_or(0, str::len)..])).collect()
}

struct HeatmapSheet<'a> {
    table: &'a PairTable,
    order: Vec<usize>,
    best: f64,
    scale: Axis,
    /// Of the first cell.
    corner: PagePoint,
    pitch: f64,
}

impl HeatmapSheet<'_> {
    fn place(&self, column: f64, row: f64) -> PagePoint {
        (self.corner.0 + self.pitch * column, self.corner.1 + self.pitch * row)
    }

    /// Of a share of the way along the scale. Like pairs are dark.
    fn colour(&self, share: f64) -> Colour {
        let likeness = if self.table.is_distance() { 1.0 - share } else { share };
        let along = (likeness * SHADES as f64).round() / SHADES as f64 * (RAMP.len() - 1) as f64;
        let first = (along as usize).min(RAMP.len() - 2);
        let [from, to] = [RAMP[first], RAMP[first + 1]].map(|it| it.to_be_bytes().map(f64::from));
        let mixed =
            |channel: usize| from[channel] + (to[channel] - from[channel]) * (along - first as f64);
        Colour(u32::from_be_bytes(std::array::from_fn(|channel| mixed(channel).round() as u8)))
    }

    fn draw_cells(&self, drawing: &mut Drawing, medium: Medium, monitor: &Monitor) -> Result<()> {
        let names = self.table.names();
        let has_tips = medium == Medium::Html && names.len() <= MOST_NAMES_WITH_TIPS;
        for (row, &i) in self.order.iter().enumerate() {
            monitor.check()?;
            for (column, &j) in self.order.iter().enumerate() {
                let value = self.table.value(i, j);
                let share = value.or((i == j).then_some(self.best)).map(|it| self.scale.share(it));
                let colour = share.map_or(MISSING, |share| self.colour(share));
                let tip = value
                    .filter(|_| has_tips)
                    .map(|it| format!("{} with {}: {}", names[i], names[j], Figure(it)));
                let (x, y) = self.place(column as f64, row as f64);
                drawing.cell((x, y), (self.pitch, self.pitch), colour, tip.as_deref());
                if let Some(value) = value.filter(|it| self.pitch >= 24.0 && it.abs() < 1000.0) {
                    let is_dark = colour.0.to_be_bytes()[2] < 0xa0;
                    let style = Style {
                        size: 7.0,
                        colour: if is_dark { Colour(0xffffff) } else { INK },
                        ..LABEL
                    };
                    let digits =
                        if value.abs() < 10.0 { 2 } else { usize::from(value.fract() != 0.0) };
                    let middle = (x + self.pitch / 2.0, y + self.pitch / 2.0 + 2.5);
                    drawing.text(middle, &format!("{value:.digits$}"), style);
                }
            }
        }
        Ok(())
    }

    fn draw_tree(&self, drawing: &mut Drawing, tree: &Tree) {
        let heights = tree.joins().iter().map(|join| join.height);
        let axis = Axis::covering(heights.chain([0.0, 1e-6]), 3);
        let across = |height: f64| MARGIN + TREE_WIDTH * (1.0 - axis.share(height));
        let mut levels = vec![0.0; self.order.len()];
        for (rank, &leaf) in self.order.iter().enumerate() {
            levels[leaf] = self.place(0.0, rank as f64 + 0.5).1;
        }
        for join in tree.joins() {
            let [upper, lower] =
                join.children.map(|child| (across(tree.height(child)), levels[child]));
            let x = across(join.height);
            drawing.polyline(&[upper, (x, upper.1), (x, lower.1), lower], INK, 0.6);
            levels.push(upper.1.midpoint(lower.1));
        }
        let (y, small) =
            (self.place(0.0, self.order.len() as f64).1 + 4.0, Style { size: 6.5, ..LABEL });
        drawing.polyline(&[(MARGIN, y), (MARGIN + TREE_WIDTH, y)], INK, 0.6);
        for (height, label) in &axis.ticks {
            let x = across(*height);
            drawing.polyline(&[(x, y), (x, y + 2.5)], INK, 0.6);
            drawing.text((x, y + 10.0), label, small);
        }
        let field = self.table.field();
        let name = if self.table.is_distance() {
            field.to_owned()
        } else {
            format!("{} − {field}", Figure(self.best))
        };
        drawing.text((MARGIN + TREE_WIDTH / 2.0, y + 21.0), &name, LABEL);
    }

    fn draw_key(&self, drawing: &mut Drawing) {
        let ((left, _), top, (width, height)) = (self.corner, MARGIN + 14.0, KEY_SIZE);
        drawing.text((left, MARGIN + 8.0), self.table.field(), TITLE.anchored("start"));
        for shade in 0..SHADES {
            let share = shade as f64 / SHADES as f64;
            // Each runs on under the next, so that no seam shows.
            drawing.cell(
                (left + width * share, top),
                (width * (1.0 - share), height),
                self.colour(share),
                None,
            );
        }
        for (value, label) in &self.scale.ticks {
            let (x, y) = (left + width * self.scale.share(*value), top + height);
            drawing.polyline(&[(x, y), (x, y + 2.5)], INK, 0.6);
            drawing.text((x, y + 11.0), label, Style { size: 7.0, ..LABEL });
        }
    }
}
