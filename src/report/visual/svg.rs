//! The alignment as a figure for a paper, about as wide as a journal's page.

use std::ops::Range;

use super::Subject;
use super::columns::Columns;
use super::drawing::{Drawing, INK, Style};
use super::headline::Headline;
use super::palette::{Colour, SHADE_OPACITY, letter_colour};
use super::text::row_name;
use crate::model::GAP;
use crate::{Error, Monitor, Result};

const WIDEST_BLOCK: usize = 64;
const CELL_WIDTH: f64 = 7.0;
const CELL_HEIGHT: f64 = 9.5;
/// Each row's fill runs on under the next, so that no seam shows between them.
const OVERLAP: f64 = 0.4;
const BAR_HEIGHT: f64 = 16.0;
const MARGIN: f64 = 6.0;
/// Each cell takes about 50 bytes, and editors give up long before this many.
const MOST_CELLS: usize = 4_000_000;

const ACCENT: Colour = Colour(0x1f7a6d);
const CONFIDENCE: Colour = Colour(0x97a3af);
const FAINT: Colour = Colour(0xb4bdc7);
const NAME: Style = Style { size: 7.0, colour: INK, anchor: "start" };
const NOTE: Style = Style { size: 6.0, colour: Colour(0x55606b), anchor: "start" };

/// Bars under each block.
struct BarChart {
    name: &'static str,
    values: Vec<Option<f64>>,
    /// The value of a full bar, and its label.
    ceiling: (f64, String),
    colour: Colour,
}

impl BarChart {
    fn of(subject: &Subject, columns: &Columns) -> Option<Self> {
        if let Some(values) = columns.distance.clone() {
            let ceiling = values.iter().flatten().fold(1.0, |most, d| d.max(most)).ceil();
            let ceiling = (ceiling, format!("{ceiling} Å"));
            return Some(Self { name: "distance", values, ceiling, colour: ACCENT });
        }
        let confidence = subject.alignment().confidence()?;
        let values = confidence.iter().map(|&share| Some(share.into())).collect();
        Some(Self { name: "confidence", values, ceiling: (1.0, "1".into()), colour: CONFIDENCE })
    }
}

struct Sheet<'a> {
    subject: &'a Subject,
    columns: &'a Columns,
    drawing: Drawing,
    /// Where the cells begin.
    left: f64,
    width: f64,
    /// How far down the drawing has come.
    y: f64,
}

pub(super) fn figure(
    subject: &Subject,
    columns: &Columns,
    headline: &Headline,
    monitor: &Monitor,
) -> Result<String> {
    let rows = subject.alignment().rows();
    let width = columns.letter_counts.len();
    if rows.len() * width > MOST_CELLS {
        let cause = format!("{} rows of {width} columns are too many for a figure", rows.len());
        return Err(Error::new(cause).with_hint("choose some rows or columns, or write .html"));
    }
    let names = rows.iter().enumerate().map(|(i, row)| NAME.width_of(&row_name(i, row)));
    let names_width = names.fold(NOTE.width_of("confidence"), f64::max);
    let numbers = (0..rows.len())
        .flat_map(|i| (0..rows[i].len()).map(move |k| subject.number(i, k).to_string()));
    let numbers_width = 5.0 + numbers.map(|n| NOTE.width_of(&n)).fold(12.0, f64::max);
    let left = (MARGIN + names_width + numbers_width).ceil();
    // Blocks of even width leave no stray columns at the end.
    let per_block = width.div_ceil(width.div_ceil(WIDEST_BLOCK));
    let cells_width = CELL_WIDTH * per_block.max(WIDEST_BLOCK / 2) as f64;
    let mut sheet = Sheet {
        subject,
        columns,
        drawing: Drawing::default(),
        left,
        width: left + cells_width + numbers_width + MARGIN,
        y: MARGIN,
    };
    let bars = BarChart::of(subject, columns);
    let mut residues_drawn = vec![0; rows.len()];
    for start in (0..width).step_by(per_block) {
        let block = start..width.min(start + per_block);
        sheet.ruler(&block);
        for (index, drawn) in residues_drawn.iter_mut().enumerate() {
            monitor.check()?;
            *drawn += sheet.row(index, &block, *drawn);
        }
        if let Some(bars) = &bars {
            sheet.bars(bars, &block);
        }
        sheet.y += 9.0;
    }
    sheet.key();
    sheet.caption(headline);
    Ok(sheet.drawing.finish(&headline.title, sheet.width, sheet.y + MARGIN))
}

impl Sheet<'_> {
    fn x(&self, place: usize) -> f64 {
        self.left + place as f64 * CELL_WIDTH
    }

    /// One box for each run of cells of one colour, since abutting boxes show seams.
    fn runs(&mut self, fills: &[Option<Colour>], height: f64) {
        let mut place = 0;
        for run in fills.chunk_by(|a, b| a == b) {
            if let Some(colour) = run[0] {
                let size = (run.len() as f64 * CELL_WIDTH, height);
                self.drawing.rectangle((self.x(place), self.y), size, colour);
            }
            place += run.len();
        }
    }

    fn ruler(&mut self, block: &Range<usize>) {
        for (column, label) in self.columns.ticks.iter().filter(|tick| block.contains(&tick.0)) {
            let x = self.x(column - block.start) + CELL_WIDTH / 2.0;
            self.drawing.text((x, self.y + 5.0), label, NOTE.anchored("middle"));
            self.drawing.rectangle((x - 0.2, self.y + 6.3), (0.4, 2.0), NOTE.colour);
        }
        self.y += 9.0;
        if let Some(shares) = &self.columns.equivalent {
            let fill = |&share: &f64| (share == 1.0).then_some(ACCENT);
            self.runs(&shares[block.clone()].iter().map(fill).collect::<Vec<_>>(), 2.5);
            self.y += 4.0;
        }
    }

    /// Returns how many residues it drew; `before` came in earlier blocks.
    fn row(&mut self, index: usize, block: &Range<usize>, before: usize) -> usize {
        let row = &self.subject.alignment().rows()[index];
        let letters = &row.bytes()[block.clone()];
        let fills = letters.iter().zip(&self.columns.letter_counts[block.clone()]).map(
            |(&letter, counts)| {
                let (colour, shade) =
                    (letter_colour(letter, counts.polymer)?, counts.shade(letter));
                (shade > 0).then(|| colour.tint(SHADE_OPACITY[shade]))
            },
        );
        self.runs(&fills.collect::<Vec<_>>(), CELL_HEIGHT + OVERLAP);
        let baseline = self.y + 7.2;
        self.drawing.text((MARGIN, baseline), &row_name(index, row), NAME);
        self.drawing.letters((self.left + CELL_WIDTH / 2.0, baseline), CELL_WIDTH, letters);
        let count = letters.iter().filter(|&&letter| letter != GAP).count();
        if count > 0 {
            let [first, last] =
                [before, before + count - 1].map(|k| self.subject.number(index, k).to_string());
            self.drawing.text((self.left - 3.0, baseline), &first, NOTE.anchored("end"));
            self.drawing.text((self.x(letters.len()) + 3.0, baseline), &last, NOTE);
        }
        self.y += CELL_HEIGHT;
        count
    }

    fn bars(&mut self, bars: &BarChart, block: &Range<usize>) {
        let top = self.y + 3.0;
        self.y = top + BAR_HEIGHT;
        for (place, column) in block.clone().enumerate() {
            let Some(value) = bars.values[column] else {
                continue;
            };
            let height = BAR_HEIGHT * value / bars.ceiling.0;
            let outside = self.columns.equivalent.as_ref().is_some_and(|all| all[column] < 1.0);
            let colour = if outside { FAINT } else { bars.colour };
            let corner = (self.x(place) + 0.75, self.y - height);
            self.drawing.rectangle(corner, (CELL_WIDTH - 1.5, height), colour);
        }
        let length = block.len() as f64 * CELL_WIDTH;
        self.drawing.rectangle((self.left, self.y), (length, 0.3), NOTE.colour);
        self.drawing.rectangle((self.left - 0.3, top), (0.3, BAR_HEIGHT + 0.3), NOTE.colour);
        self.drawing.text((MARGIN, self.y - 5.0), bars.name, NOTE);
        self.drawing.text((self.left - 3.0, top + 4.5), &bars.ceiling.1, NOTE.anchored("end"));
        self.drawing.text((self.left - 3.0, self.y), "0", NOTE.anchored("end"));
    }

    /// What each colour means, on as many lines as that needs.
    fn key(&mut self) {
        let tinted = |(name, colour): (_, Colour)| (colour.tint(SHADE_OPACITY[3]), name);
        let mut swatches: Vec<_> = self.columns.class_key().map(tinted).collect();
        if self.columns.equivalent.is_some() {
            let many = self.subject.alignment().len() > 2;
            swatches.push((ACCENT, if many { "equivalent in all" } else { "equivalent" }));
        }
        let mut x = MARGIN;
        for (colour, label) in swatches {
            let width = 8.5 + NOTE.width_of(label);
            if x + width > self.width - MARGIN {
                (x, self.y) = (MARGIN, self.y + 9.0);
            }
            self.drawing.rectangle((x, self.y), (6.0, 6.0), colour);
            self.drawing.text((x + 8.5, self.y + 5.2), label, NOTE);
            x += width + 7.0;
        }
        self.y += 8.0;
    }

    fn caption(&mut self, headline: &Headline) {
        let notes =
            format!("Stronger colour is more conserved. The ruler is {}.", self.columns.ruler);
        let figures = headline.phrases().collect::<Vec<_>>().join("; ") + ".";
        let text = [&notes, &figures, headline.caution.as_deref().unwrap_or_default()].join(" ");
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line)
                    if NOTE.width_of(&format!("{line} {word}")) < self.width - 2.0 * MARGIN =>
                {
                    *line += &format!(" {word}");
                }
                _ => lines.push(word.to_owned()),
            }
        }
        for line in lines {
            self.y += 8.0;
            self.drawing.text((MARGIN, self.y), &line, NOTE);
        }
    }
}
