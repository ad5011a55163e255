//! A plot in the terminal, in ASCII, so that it also survives a log file.

use std::fmt::Write;

use super::axis::Axis;
use super::plot::Plot;

const WIDTH: usize = 66;
/// The height is the multiple of the number of ticks that comes nearest under this.
const MOST_LINES: usize = 18;
const MARKS: &[u8] = b"*o+x#@%&";

impl Plot {
    pub(crate) fn in_letters(&self) -> String {
        let [x_axis, y_axis] = self.axes(6, 5, WIDTH);
        let spaces = y_axis.ticks.len() - 1;
        let per_tick = (MOST_LINES / spaces).max(1);
        let mut lines = vec![[b' '; WIDTH]; per_tick * spaces + 1];
        let marks = self.series.iter().zip(MARKS.iter().cycle());
        for (series, &mark) in marks.clone() {
            for (x, y) in self.points(series) {
                let line = (y_axis.share(y) * (per_tick * spaces) as f64).round() as usize;
                lines[line][column(&x_axis, x)] = mark;
            }
        }
        let key: Vec<String> =
            marks.map(|(it, &mark)| format!("{} ({})", it.name, char::from(mark))).collect();
        let mut text =
            printable(&if key.len() == 1 { self.y_name() } else { key.join(", ") }) + "\n";
        let margin = y_axis.ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(0);
        for (index, line) in lines.iter().enumerate().rev() {
            let (label, edge) = if index % per_tick == 0 {
                (&*y_axis.ticks[index / per_tick].1, '+')
            } else {
                ("", '|')
            };
            let _ = writeln!(
                text,
                "{label:>margin$} {edge}{}",
                String::from_utf8_lossy(line).trim_end()
            );
        }
        let (rule, labels) = ruler(&x_axis, margin + 2);
        let name = format!("{:margin$}  {:^WIDTH$}", "", printable(&self.x.name));
        text + &*format!("{:margin$}  {rule}\n{labels}\n{}\n", "", name.trim_end())
    }
}

fn column(axis: &Axis, value: f64) -> usize {
    (axis.share(value) * (WIDTH - 1) as f64).round() as usize
}

/// The line of the axis, and under it the labels that have room.
fn ruler(axis: &Axis, indent: usize) -> (String, String) {
    let (mut rule, mut labels) = (vec!['-'; WIDTH], String::new());
    for (value, label) in &axis.ticks {
        let (column, used) = (column(axis, *value), labels.chars().count());
        let start = (indent + column).saturating_sub(label.chars().count() / 2);
        if used == 0 || start > used {
            rule[column] = '+';
            labels += &(" ".repeat(start - used) + &*printable(label));
        }
    }
    (rule.into_iter().collect(), labels)
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
