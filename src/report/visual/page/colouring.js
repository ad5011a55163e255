// The ways to colour residues in 3D, each with its key.

/**
 * @typedef {object} Colouring
 * @property {string} name
 * @property {(row: number, column: number, residue: number) => string} colour
 * @property {[string, string][]} key Colours and their meanings.
 */

/** @param {number} row */
const traceOf = (row) => /** @type {Trace} */ (report.rows[row].trace);

/**
 * Blue through grey to red, as a value goes from `low` to `high`.
 * @param {string} name
 * @param {(row: number, column: number, residue: number) => number | null} valueAt
 * @param {[number, number]} range
 * @param {(value: number) => string} label
 * @returns {Colouring}
 */
function gradient(name, valueAt, [low, high], label) {
  const [cold, neutral, hot] = ["#2b62c9", "#d8d2c8", "#d1352b"];
  return {
    name,
    colour(row, column, residue) {
      const value = valueAt(row, column, residue);
      if (value === null) return theme.faint;
      const share = clamp((value - low) / (high - low || 1), 0, 1);
      return share < 0.5 ? mix(cold, neutral, 2 * share) : mix(neutral, hot, 2 * share - 1);
    },
    key: [
      [cold, label(low)],
      [neutral, label((low + high) / 2)],
      [hot, label(high)],
    ],
  };
}

/** @returns {Colouring} */
function byMember() {
  return {
    name: "Member",
    colour(row, column) {
      const { colour } = traceOf(row);
      return isUpperCase(report.rows[row].text[column]) ? colour : mix(colour, theme.panel, 0.55);
    },
    key: [],
  };
}

/** The bands and the colours of the AlphaFold database. */
function byConfidence() {
  /** @type {[number, string, string][]} */
  const bands = [
    [90, "#0053d6", "over 90"],
    [70, "#65cbf3", "70 to 90"],
    [50, "#ffdb13", "50 to 70"],
    [-Infinity, "#ff7d45", "under 50"],
  ];
  // Some predictors write pLDDT from 0 to 1.
  const factors = report.rows.map(({ trace }) => (trace?.b.some((value) => value > 1) ? 1 : 100));
  return /** @type {Colouring} */ ({
    name: "pLDDT",
    colour: (row, _, residue) =>
      bands.find(([least]) => factors[row] * traceOf(row).b[residue] >= least)?.[1],
    key: bands.map(([, colour, meaning]) => [colour, meaning]),
  });
}

function byBFactor() {
  const all = Float32Array.from(structureRows.flatMap((row) => traceOf(row).b)).sort();
  // A few loose residues must not flatten the rest.
  const [low, high] = [0.02, 0.98].map((share) => all[Math.floor(share * all.length)]);
  /** @param {number} value */
  const label = (value) => value.toFixed(high > 10 ? 0 : 2);
  return gradient("B factor", (row, _, residue) => traceOf(row).b[residue], [low, high], label);
}

/** @returns {Colouring} */
function byChain() {
  const names = [...new Set(structureRows.flatMap((row) => [...new Set(traceOf(row).chains)]))];
  /** @param {string} chain */
  const colour = (chain) => report.palette[names.indexOf(chain) % report.palette.length];
  return {
    name: "Chain",
    colour: (row, _, residue) => colour(traceOf(row).chains[residue]),
    key: names.map((chain) => [colour(chain), chain || "no name"]),
  };
}

/**
 * Matched chains, rigid bodies or the sides of a cut. The fixed member is the paler.
 * @param {Parts} parts
 * @returns {Colouring}
 */
function byPart({ name, colours }) {
  return {
    name,
    colour(row, _, residue) {
      const part = traceOf(row).parts?.[residue] ?? null;
      if (part === null) return theme.faint;
      return row === structureRows[0] ? mix(colours[part], theme.panel, 0.5) : colours[part];
    },
    // Their table is the key to the hues.
    key: structureRows.slice(0, 2).map((row, k) => [
      mix(theme.muted, theme.panel, k ? 0 : 0.6),
      `${k ? "strong" : "pale"}: ${report.rows[row].name}`,
    ]),
  };
}

/** Those that this report has the data for, the most telling first. */
function colourings() {
  const { parts, distance, conservation } = report;
  return [
    ...(parts ? [byPart(parts)] : []),
    byMember(),
    ...(distance ? [gradient("Distance", (_, at) => distance[at], [0, 5], (d) => `${d} Å`)] : []),
    gradient("Conservation", (_, column) => conservation[column], [0, 1], percent),
    byBFactor(),
    byConfidence(),
    byChain(),
  ];
}
