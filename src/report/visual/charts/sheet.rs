//! What both kinds of chart are drawn with, and the figure or page that they end as.

use std::path::Path;

use crate::report::visual::drawing::{Drawing, INK, Style};
use crate::report::visual::palette::Colour;
use crate::report::visual::text::{extension_of, markup};
use crate::{Error, Result};

pub(super) const MARGIN: f64 = 10.0;
pub(super) const LABEL: Style = Style { size: 8.0, colour: INK, anchor: "middle" };
pub(super) const TITLE: Style = Style { size: 10.0, ..LABEL };

pub(super) type PagePoint = (f64, f64);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    Svg,
    /// A page around the figure, whose marks tell their values when pointed at.
    Html,
}

impl Medium {
    pub(crate) fn of_path(path: &Path) -> Result<Self> {
        match extension_of(path).as_deref() {
            Some("svg") => Ok(Self::Svg),
            Some("html" | "htm") => Ok(Self::Html),
            _ => Err(Error::new("the name does not say which kind of picture to write")
                .in_file(path.display())
                .with_hint("use .svg for a figure, or .html for a web page")),
        }
    }

    pub(super) fn finish(
        self,
        drawing: Drawing,
        title: &str,
        (width, height): PagePoint,
    ) -> String {
        let figure = drawing.finish(title, width, height);
        if self == Self::Svg {
            return figure;
        }
        let (title, element) = (markup(title), &figure[figure.find("<svg").unwrap_or(0)..]);
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n<title>{title}</title>\n\
             <style>body {{ margin: 2em; background: #fff; text-align: center }} \
             svg {{ width: min(100%, {}pt); height: auto }} .mark:hover {{ stroke: {INK} }}</style>\n\
             {element}</html>\n",
            (1.6 * width).round()
        )
    }
}

impl Drawing {
    pub(super) fn polyline(&mut self, points: &[PagePoint], colour: Colour, width: f64) {
        let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect();
        self.element(&format!(
            r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"/>"#,
            points.join(" ")
        ));
    }

    /// `tip` is shown when the dot is pointed at.
    pub(super) fn dot(
        &mut self,
        (x, y): PagePoint,
        radius: f64,
        colour: Colour,
        tip: Option<&str>,
    ) {
        self.mark(
            "circle",
            &format!(r#"cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{colour}""#),
            tip,
        );
    }

    pub(super) fn cell(
        &mut self,
        (x, y): PagePoint,
        (width, height): PagePoint,
        colour: Colour,
        tip: Option<&str>,
    ) {
        let place = format!(r#"x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}""#);
        self.mark("rect", &format!(r#"{place} fill="{colour}" shape-rendering="crispEdges""#), tip);
    }

    fn mark(&mut self, shape: &str, attributes: &str, tip: Option<&str>) {
        self.element(&match tip.map(markup) {
            Some(tip) => {
                format!(r#"<{shape} class="mark" {attributes}><title>{tip}</title></{shape}>"#)
            }
            None => format!("<{shape} {attributes}/>"),
        });
    }

    /// Text that reads upwards.
    pub(super) fn upright_text(&mut self, (x, y): PagePoint, text: &str, style: Style) {
        self.element(&format!(r#"<g transform="translate({x:.2} {y:.2}) rotate(-90)">"#));
        self.text((0.0, 0.0), text, style);
        self.element("</g>");
    }
}

/// The end of a long name, where paths differ.
pub(super) fn shortened(name: &str) -> String {
    const LONGEST: usize = 40;

    match name.chars().count().checked_sub(LONGEST + 1) {
        Some(excess) => ['…'].into_iter().chain(name.chars().skip(excess + 2)).collect(),
        None => name.to_owned(),
    }
}

pub(super) fn widest<'a>(texts: impl Iterator<Item = &'a String>, style: Style) -> f64 {
    texts.map(|text| style.width_of(text)).fold(0.0, f64::max)
}
