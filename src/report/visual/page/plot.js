// The plot along the whole alignment: distance for structures, else conservation and confidence.

const PLOT_MARGIN = { left: 36, right: 10, top: 8, bottom: 20 };

/**
 * A round step that reaches `largest` in at most four.
 * @param {number} largest
 */
function gridStep(largest) {
  const power = 10 ** Math.floor(Math.log10(largest / 4));
  return power * ([1, 2, 5].find((factor) => 4 * factor * power >= largest) ?? 10);
}

function showPlot() {
  const view = element("plot");
  const canvas = canvasIn("plot");
  const values = report.distance ?? report.conservation;
  const largest = values.reduce(
    (/** @type {number} */ most, value) => Math.max(most, value ?? 0),
    1,
  );
  const step = gridStep(largest);
  const ceiling = Math.ceil(largest / step) * step;
  const { left, right, top, bottom } = PLOT_MARGIN;
  const columnWidth = () => (view.clientWidth - left - right) / columnCount;
  /** @param {number} column */
  const xOf = (column) => left + column * columnWidth();
  /** @param {number} value */
  const yOf = (value) => top + (1 - value / ceiling) * (view.clientHeight - top - bottom);

  /** @param {Pen} pen */
  const paintAxes = (pen) => {
    pen.font = NUMBER_FONT;
    pen.textAlign = "right";
    for (let value = 0; value <= ceiling; value += step) {
      pen.fillStyle = theme.rule;
      pen.fillRect(left, Math.round(yOf(value)), xOf(columnCount) - left, 1);
      pen.fillStyle = theme.muted;
      pen.fillText(report.distance ? `${value} Å` : `${100 * value}%`, left - 5, yOf(value));
    }
    pen.textAlign = "center";
    // Every ruler label, or every second, fifth, tenth and so on: whichever leaves them room.
    const stride = Math.max(10, gridStep((4 * 44) / columnWidth()));
    let free = 0;
    for (const [column, label] of report.ticks) {
      const x = xOf(column + 0.5);
      if (Number(label) % stride || x < free) continue;
      pen.fillRect(x - 0.5, yOf(0), 1, 4);
      pen.fillText(label, x, yOf(0) + 12);
      free = x + 28;
    }
  };

  /** @param {Pen} pen */
  const paintValues = (pen) => {
    // One path for each colour, since bars filled one by one show seams.
    const [strong, weak] = [new Path2D(), new Path2D()];
    values.forEach((value, column) => {
      if (value === null) return;
      const path = (report.equivalent?.[column] ?? 1) === 1 ? strong : weak;
      const height = Math.max(hasStructures ? 1 : 0, yOf(0) - yOf(value));
      path.rect(xOf(column), yOf(0) - height, columnWidth(), height);
    });
    pen.fillStyle = theme.faint;
    pen.fill(weak);
    pen.fillStyle = report.distance ? theme.accent : mix(theme.accent, theme.panel, 0.3);
    pen.fill(strong);
    if (report.distance || !report.confidence) return;
    pen.beginPath();
    report.confidence.forEach((value, column) => pen.lineTo(xOf(column + 0.5), yOf(value)));
    pen.strokeStyle = theme.second;
    pen.lineJoin = "round";
    pen.lineWidth = 1.5;
    pen.stroke();
  };

  /**
   * @param {Pen} pen
   * @param {number} column
   */
  const paintLit = (pen, column) => {
    const x = xOf(column + 0.5);
    const value = values[column];
    pen.fillStyle = pen.strokeStyle = theme.ink;
    pen.fillRect(x - 0.5, top, 1, yOf(0) - top);
    if (value === null) return;
    pen.beginPath();
    pen.arc(x, yOf(value), 4.5, 0, 2 * Math.PI);
    pen.fillStyle = theme.glow;
    pen.lineWidth = 1.25;
    pen.fill();
    pen.stroke();
  };

  pointing.listeners.push(
    surface(canvas, view, (pen) => {
      paintAxes(pen);
      paintValues(pen);
      if (pointing.place) paintLit(pen, pointing.place.column);
    }),
  );
  followPointer(canvas, (x) => {
    const column = Math.floor((x - left) / columnWidth());
    return column >= 0 && column < columnCount ? { column, row: null } : null;
  });
  followKeys(view);
}
