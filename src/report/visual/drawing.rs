//! Text and boxes as SVG, in the plain subset that every editor and converter reads alike: no
//! style sheet, no transparency, and each text placed by itself.

use std::fmt::Write;

use super::palette::Colour;
use super::text::{GENERATOR, markup};

pub(super) const INK: Colour = Colour(0x1b232c);

/// Helvetica would not tell a lower-case L from an upper-case I.
const LETTER_FONTS: &str = "Menlo, DejaVu Sans Mono, Consolas, monospace";

/// A type size and colour, and which part of a text lies at its x: start, middle or end.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) size: f64,
    pub(super) colour: Colour,
    pub(super) anchor: &'static str,
}

impl Style {
    pub(super) const fn anchored(self, anchor: &'static str) -> Self {
        Self { anchor, ..self }
    }

    /// About how wide the text is in Helvetica, and never much less than that.
    pub(super) fn width_of(self, text: &str) -> f64 {
        let ems = text.chars().map(|character| match character {
            'f' | 'i' | 'j' | 'l' | 'r' | 't' | ' ' | ',' | '.' | '-' | '/' | '|' => 0.33,
            'M' | 'W' | 'm' | 'w' | '%' | '@' => 0.92,
            'A'..='Z' => 0.74,
            '\0'..='\u{2ff}' => 0.57,
            _ => 1.0,
        });
        self.size * ems.sum::<f64>()
    }
}

/// Lengths are in points.
#[derive(Default)]
pub(super) struct Drawing(String);

fn short(length: f64) -> f64 {
    (length * 100.0).round() / 100.0
}

impl Drawing {
    /// Adds SVG as it is.
    pub(super) fn element(&mut self, markup: &str) {
        let _ = writeln!(self.0, "{markup}");
    }

    pub(super) fn rectangle(&mut self, (x, y): (f64, f64), size: (f64, f64), colour: Colour) {
        let [x, y, width, height] = [x, y, size.0, size.1].map(short);
        let _ = writeln!(
            self.0,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="{colour}"/>"#
        );
    }

    /// `y` is the baseline.
    pub(super) fn text(&mut self, (x, y): (f64, f64), text: &str, style: Style) {
        let Style { size, colour, anchor } = style;
        let (x, y, text) = (short(x), short(y), markup(text));
        let _ = writeln!(
            self.0,
            r#"<text x="{x}" y="{y}" font-size="{size}" fill="{colour}" text-anchor="{anchor}">{text}</text>"#
        );
    }

    /// Letters and gaps, centred `pitch` apart from `x` on.
    pub(super) fn letters(&mut self, (x, y): (f64, f64), pitch: f64, letters: &[u8]) {
        let (x, y) = (short(x), short(y));
        let _ = write!(
            self.0,
            r#"<g class="row" font-family="{LETTER_FONTS}" transform="translate({x} {y})">"#
        );
        for (place, &letter) in letters.iter().enumerate() {
            let x = short(place as f64 * pitch);
            let _ = write!(self.0, r#"<text x="{x}">{}</text>"#, char::from(letter));
        }
        self.0.push_str("</g>\n");
    }

    pub(super) fn finish(self, title: &str, width: f64, height: f64) -> String {
        let (width, height, title) = (width.ceil(), height.ceil(), markup(title));
        format!(
            r##"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}">
<title>{title}</title>
<desc>Drawn by {GENERATOR}</desc>
<rect width="{width}" height="{height}" fill="#ffffff"/>
<g font-family="Helvetica, Arial, sans-serif" font-size="7" fill="{INK}" text-anchor="middle">
{}</g>
</svg>
"##,
            self.0
        )
    }
}
