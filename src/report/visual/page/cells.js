// Paints the visible part of one block of the alignment.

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
  const colour = colouring === "conservation" ? theme.accent : alphabetAt(column).colours[index];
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
  for (let down = part.firstRow; down < part.endRow; down++) {
    const { text } = report.rows[shown.rows[down]];
    const y = part.rowsTop + down * CELL.height;
    for (let across = part.from; across < part.to; across++) {
      const column = shown.columns[across];
      const letter = text[column];
      const x = layout.left + (across - part.from) * CELL.width;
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
  const inView = shown.columns.slice(part.from, part.to);
  for (let down = part.firstRow; down < part.endRow; down++) {
    const row = shown.rows[down];
    const { name, text, trace } = report.rows[row];
    const y = part.rowsTop + (down + 0.5) * CELL.height + 1;
    if (trace) {
      pen.fillStyle = trace.colour;
      pen.beginPath();
      pen.arc(layout.namesLeft + 4, y - 1, 4, 0, 2 * Math.PI);
      pen.fill();
    }
    pen.font = NAME_FONT;
    pen.textAlign = "left";
    pen.fillStyle = pointing.place?.row === row ? theme.accent : theme.ink;
    const label = shortened(pen, name, layout.namesWidth - SWATCH_WIDTH);
    pen.fillText(label, layout.namesLeft + SWATCH_WIDTH, y);
    const filled = inView.filter((column) => text[column] !== "-");
    if (!filled.length) continue;
    const [first, last] = [0, filled.length - 1].map((k) => residuesBefore(row)[filled[k]]);
    pen.font = NUMBER_FONT;
    pen.fillStyle = theme.muted;
    pen.fillText(residueNumber(row, last), right + 5, y);
    pen.textAlign = "right";
    pen.fillText(residueNumber(row, first), layout.left - 5, y);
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
  if (!place) return;
  const across = shown.columnSlots[place.column];
  if (shown.columns[across] !== place.column || across < part.from || across >= part.to) return;
  const x = layout.left + (across - part.from) * CELL.width;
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
  const y = part.rowsTop + (place.row === null ? -1 : shown.rowSlots[place.row]) * CELL.height;
  if (y >= top) pen.strokeRect(x - 0.5, y - 0.5, CELL.width + 1, CELL.height + 1);
}
