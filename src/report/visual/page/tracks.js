// The tracks over the alignment: ruler, logo, consensus, secondary structure, parts and the strip.

/** The strip under the ruler marks equivalent stretches, or else the confidence. */
const strip = report.equivalent ?? report.confidence;

/** @typedef {(pen: Pen, column: number, x: number, top: number) => void} TrackPainter */

/** @type {[string, number][][]} */
const compositionCache = [];

/**
 * The letters of a column with their shares of the rows, the rarest first.
 * @param {number} column
 */
function composition(column) {
  if (!compositionCache[column]) {
    /** @type {Map<string, number>} */
    const shares = new Map();
    for (const { text } of report.rows) {
      const letter = text[column].toUpperCase();
      if (letter !== "-") shares.set(letter, (shares.get(letter) ?? 0) + 1 / report.rows.length);
    }
    compositionCache[column] = [...shares].sort((a, b) => a[1] - b[1]);
  }
  return compositionCache[column];
}

const LOGO_HEIGHT = 34;

/**
 * A stack is as tall as its column's information (Schneider and Stephens 1990), times the share of
 * rows that have a residue there.
 * @type {TrackPainter}
 */
function paintLogo(pen, column, x, top) {
  const CAPITAL_HEIGHT = 11.5;
  const letters = composition(column);
  const filled = letters.reduce((sum, [, share]) => sum + share, 0);
  const entropy = letters.reduce((sum, [, s]) => sum - (s / filled) * Math.log2(s / filled), 0);
  const information = Math.max(0, 1 - entropy / Math.log2(alphabetAt(column).size));
  let y = top + LOGO_HEIGHT;
  for (const [letter, share] of letters) {
    const height = LOGO_HEIGHT * information * share;
    if (height > 0.7) {
      pen.save();
      pen.transform(1, 0, 0, height / CAPITAL_HEIGHT, x + CELL.width / 2, y);
      pen.font = `700 16px ${MONOSPACE}`;
      pen.textBaseline = "alphabetic";
      pen.fillStyle = alphabetAt(column).colours[letter.charCodeAt(0) - 65] ?? theme.muted;
      pen.fillText(letter, 0, 0);
      pen.restore();
    }
    y -= height;
  }
}

/**
 * The commonest letter: upper case if half the rows have it, and a dot if most have a gap.
 * @param {number} column
 */
function consensusLetter(column) {
  const [letter, share] = composition(column).at(-1) ?? ["", 0];
  if (report.occupancy[column] < 0.5) return "·";
  return share > 0.4999 ? letter : letter.toLowerCase();
}

/** @type {TrackPainter} */
function paintConsensus(pen, column, x, top) {
  pen.font = `700 ${LETTER_FONT}`;
  pen.fillStyle = theme.ink;
  pen.fillText(consensusLetter(column), x + CELL.width / 2, top + 9);
}

/**
 * A bar for a helix, an arrow for a strand and a line for the rest.
 * @type {TrackPainter}
 */
function paintSecondaryStructure(pen, column, x, top) {
  const kinds = report.secondaryStructure ?? "";
  const [kind, middle] = [kinds[column], top + 6];
  if (kind === " ") return;
  pen.fillStyle = { H: "#d9519b", E: "#d4a017" }[kind] ?? theme.faint;
  if (kind === "E" && kinds.slice(column + 1, column + 50).trimStart()[0] !== "E") {
    pen.fill(new Path2D(`M${x} ${middle - 6}l${CELL.width} 6l${-CELL.width} 6z`));
  } else {
    const half = { H: 4, E: 3 }[kind] ?? 0.75;
    pen.fillRect(x, middle - half, CELL.width, 2 * half);
  }
}

/** @type {TrackPainter} */
function paintPart(pen, column, x, top) {
  const part = report.parts?.byColumn[column] ?? null;
  if (!report.parts || part === null) return;
  pen.fillStyle = report.parts.colours[part];
  pen.fillRect(x, top + 3, CELL.width, 6);
}

/** @type {TrackPainter} */
function paintStrip(pen, column, x, top) {
  const share = strip?.[column] ?? 0;
  pen.fillStyle = hasStructures ? (share < 1 ? theme.faint : theme.accent) : theme.second;
  pen.fillRect(x, top + 8 - 5 * share, CELL.width, 5 * share);
}

const rulerLabels = new Map(report.ticks);

/** @type {TrackPainter} */
function paintRuler(pen, column, x, top) {
  const label = rulerLabels.get(column);
  if (label === undefined) return;
  pen.font = NUMBER_FONT;
  pen.fillStyle = theme.muted;
  pen.fillText(label, x + CELL.width / 2, top + 7);
  pen.fillRect(x + CELL.width / 2 - 0.5, top + 13, 1, 3);
}

/** Those that this report has, from the top down. */
const tracks = [
  { name: "", height: 17, paint: paintRuler, has: true },
  { name: "logo", height: LOGO_HEIGHT + 1, paint: paintLogo, has: isFamily },
  { name: "consensus", height: 16, paint: paintConsensus, has: isFamily },
  { name: "structure", height: 13, paint: paintSecondaryStructure, has: report.secondaryStructure },
  { name: report.parts?.name.toLowerCase() ?? "", height: 11, paint: paintPart, has: report.parts },
  { name: "", height: 10, paint: paintStrip, has: strip },
].filter((track) => track.has);

const HEAD_HEIGHT = tracks.reduce((sum, track) => sum + track.height, 0);

/**
 * The tracks, over whatever rows have scrolled beneath them.
 * @param {Pen} pen
 * @param {Layout} layout
 * @param {Part} part
 */
function paintHead(pen, layout, part) {
  pen.fillStyle = theme.panel;
  pen.fillRect(0, part.headTop, layout.width, HEAD_HEIGHT);
  let top = part.headTop;
  for (const { name, height, paint } of tracks) {
    Object.assign(pen, { font: NUMBER_FONT, textAlign: "right", fillStyle: theme.muted });
    pen.fillText(shortened(pen, name, layout.left - 6), layout.left - 5, top + height / 2);
    pen.textAlign = "center";
    for (let slot = part.from; slot < part.to; slot++) {
      paint(pen, shown.columns[slot], layout.left + (slot - part.from) * CELL.width, top);
    }
    top += height;
  }
}
