// Paints the visible part of one block of the alignment.

const NAME_FONT = `12px ${SANS}`;
const NUMBER_FONT = `10px ${SANS}`;
const LETTER_FONT = '12.5px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';
const SWATCH_WIDTH = hasStructures ? 13 : 0;

/**
 * A residue's fill and its opacity, under one of the page's colourings.
 * @param {string} letter
 * @param {number} column
 * @param {string} colouring
 * @returns {[string, number]}
 */
function cellFill(letter, column, colouring) {
  const index = (letter.charCodeAt(0) & 31) - 1;
  const shade = colouring === "type" ? 2 : Number(report.shades[column][index]);
  const colour = colouring === "conservation" ? theme.accent : report.letterColours[index];
  return [colour ?? theme.muted, report.shadeOpacity[shade]];
}

/**
 * @param {Pen} pen
 * @param {Layout} layout
 * @param {Part} part
 * @param {string} colouring
 */
function paintCells(pen, layout, part, colouring) {
  pen.font = LETTER_FONT;
  pen.textAlign = "center";
  for (let row = part.firstRow; row < part.endRow; row++) {
    const { text } = report.rows[row];
    const y = part.rowsTop + row * CELL.height;
    for (let column = part.from; column < part.to; column++) {
      const letter = text[column];
      const x = layout.left + (column - part.from) * CELL.width;
      if (letter !== "-") {
        [pen.fillStyle, pen.globalAlpha] = cellFill(letter, column, colouring);
        pen.fillRect(x, y, CELL.width, CELL.height);
        pen.globalAlpha = 1;
      }
      pen.fillStyle = letter === "-" ? theme.faint : theme.ink;
      pen.fillText(letter, x + CELL.width / 2, y + CELL.height / 2 + 1);
    }
  }
}

/**
 * Each row's name, and the numbers of its first and last residues in view.
 * @param {Pen} pen
 * @param {Layout} layout
 * @param {Part} part
 */
function paintMargins(pen, layout, part) {
  const right = layout.left + (part.to - part.from) * CELL.width;
  for (let row = part.firstRow; row < part.endRow; row++) {
    const { name, trace } = report.rows[row];
    const y = part.rowsTop + (row + 0.5) * CELL.height + 1;
    if (trace) {
      pen.fillStyle = trace.colour;
      pen.beginPath();
      pen.arc(4, y - 1, 4, 0, 2 * Math.PI);
      pen.fill();
    }
    pen.font = NAME_FONT;
    pen.textAlign = "left";
    pen.fillStyle = pointing.place?.row === row ? theme.accent : theme.ink;
    pen.fillText(shortened(pen, name, layout.namesWidth - SWATCH_WIDTH), SWATCH_WIDTH, y);
    const counts = residuesBefore(row);
    if (counts[part.from] === counts[part.to]) continue;
    pen.font = NUMBER_FONT;
    pen.fillStyle = theme.muted;
    pen.fillText(residueNumber(row, counts[part.to] - 1), right + 5, y);
    pen.textAlign = "right";
    pen.fillText(residueNumber(row, counts[part.from]), layout.left - 5, y);
  }
}

/**
 * The ruler and the strip under it, over whatever rows have scrolled beneath them.
 * @param {Pen} pen
 * @param {Layout} layout
 * @param {Part} part
 */
function paintHead(pen, layout, part) {
  /** @param {number} column */
  const leftOf = (column) => layout.left + (column - part.from) * CELL.width;
  pen.fillStyle = theme.panel;
  pen.fillRect(0, part.headTop, layout.width, HEAD_HEIGHT);
  pen.font = NUMBER_FONT;
  pen.textAlign = "center";
  pen.fillStyle = theme.muted;
  for (const [column, label] of report.ticks) {
    if (column < part.from || column >= part.to) continue;
    const x = leftOf(column) + CELL.width / 2;
    pen.fillText(label, x, part.headTop + 7);
    pen.fillRect(x - 0.5, part.headTop + RULER_HEIGHT - 4, 1, 3);
  }
  for (let column = part.from; strip && column < part.to; column++) {
    const height = 5 * strip[column];
    const partial = strip[column] < 1 ? theme.faint : theme.accent;
    pen.fillStyle = hasStructures ? partial : theme.second;
    pen.fillRect(leftOf(column), part.headTop + HEAD_HEIGHT - 2 - height, CELL.width, height);
  }
}

/**
 * A frame around the lit column.
 * @param {Pen} pen
 * @param {Layout} layout
 * @param {Part} part
 */
function paintLitColumn(pen, layout, part) {
  const { place } = pointing;
  if (!place || place.column < part.from || place.column >= part.to) return;
  const x = layout.left + (place.column - part.from) * CELL.width;
  const top = part.headTop + HEAD_HEIGHT;
  const height = part.rowsTop + part.endRow * CELL.height - top;
  for (const [colour, width] of /** @type {const} */ ([
    [theme.glow, 4],
    [theme.ink, 1],
  ])) {
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.strokeRect(x - 0.5, top - 0.5, CELL.width + 1, height + 1);
  }
  const y = part.rowsTop + (place.row ?? -1) * CELL.height;
  if (y >= top) pen.strokeRect(x - 0.5, y - 0.5, CELL.width + 1, CELL.height + 1);
}
