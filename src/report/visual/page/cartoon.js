// Members as cartoons: ribbons for helices, arrows for strands, rungs for bases and sticks for
// ligands, all cut into rods and flat quadrilaterals.

/** Half widths, in hundredths of an ångström as the coordinates are. */
const HALF_WIDTH = { H: 115, E: 95, arrow: 170, coil: 28, nucleic: 65, stick: 22, ion: 70, rim: 16 };
/** @type {Record<string, string>} Carbon takes its member's colour. */
const ELEMENT_COLOURS = { N: "#3355e6", O: "#e63a2e", S: "#d9bd1e", P: "#f08a1c" };
const OTHER_ELEMENT = "#8f8fa6";

/** @type {(a: Vector, b: Vector, factor?: number) => Vector} */
const add = (a, b, factor = 1) => a.map((value, k) => value + factor * b[k]);
/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, b: Vector) => Vector} */
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
/** @type {(a: Vector, length: number) => Vector} */
const scaled = (a, length) => a.map((value) => (value * length) / (Math.hypot(...a) || 1));
/** @type {(xyz: number[], index: number) => Vector} */
const pointAt = (xyz, index) => xyz.slice(3 * index, 3 * index + 3);

/**
 * A Catmull-Rom spline through the points, at a place counted in points.
 * @param {Vector[]} points
 * @param {number} place
 */
function spline(points, place) {
  const base = Math.floor(place);
  const [a, b, c, d] = [-1, 0, 1, 2].map((k) => points[clamp(base + k, 0, points.length - 1)]);
  const t = place - base;
  return b.map((here, k) => {
    const cubic = 2 * a[k] - 5 * here + 4 * c[k] - d[k] + t * (3 * (here - c[k]) + d[k] - a[k]);
    return here + (t * (c[k] - a[k] + t * cubic)) / 2;
  });
}

/**
 * The direction across the ribbon at each residue. It is normal to the plane of three C-alphas
 * (Carson and Bugg 1986), which flips from one residue to the next in a strand.
 * @param {Vector[]} points
 */
function ribbonSides(points) {
  /** @type {Vector[]} */
  const sides = [];
  points.forEach((_, index) => {
    const middle = clamp(index, 1, points.length - 2);
    const [a, b, c] = [-1, 0, 1].map((k) => points[middle + k] ?? points[0]);
    const side = scaled(cross(add(b, a, -1), add(c, b, -1)), 1);
    sides.push(index && dot(side, sides[index - 1]) < 0 ? scaled(side, -1) : side);
  });
  return sides.map((side, k) => add(add(sides[k - 1] ?? side, sides[k + 1] ?? side), side, 2));
}

/**
 * @typedef {object} Piece A flat quadrilateral, or a rod between two points.
 * @property {Vector[]} corners
 * @property {number} halfWidth Of a rod.
 * @property {Vector[]} [normals] Of a quadrilateral, where it starts and ends.
 * @property {number} residue Whose colour it takes; -1 for a ligand.
 * @property {string} [colour] Its own, if it has one.
 */

/**
 * The pieces of one unbroken stretch of a chain.
 * @param {Vector[]} alphas
 * @param {string} kinds H, E, N (a nucleotide) or - for each residue.
 * @param {number} first The index of the first residue in its member.
 * @param {number} steps The pieces in a residue.
 */
function chainPieces(alphas, kinds, first, steps) {
  const sides = ribbonSides(alphas);
  // Averaging flattens a strand's pleats.
  const points = alphas.map((point, k) => {
    if (kinds[k] !== "E" || !alphas[k - 1] || !alphas[k + 1]) return point;
    return add(add(alphas[k - 1], alphas[k + 1]), point, 2).map((value) => value / 4);
  });
  /** @type {Piece[]} */
  const pieces = [];
  for (let k = 0; k < points.length; k++) {
    const kind = kinds[k];
    const [opens, closes] = [kinds[k - 1] !== kind, kinds[k + 1] !== kind];
    /** @param {number} t From 0 to 1 along the residue. */
    const halfWidth = (t) => {
      const { H, E, arrow, coil } = HALF_WIDTH;
      if (kind === "E") return closes ? arrow + t * (coil - arrow) : E;
      return coil + (H - coil) * Math.min(opens ? t : 1, closes ? 1 - t : 1);
    };
    for (let step = 0; step < steps; step++) {
      const shares = [step / steps, (step + 1) / steps];
      const places = shares.map((t) => clamp(k - 0.5 + t, 0, points.length - 1));
      if (places[0] === places[1] && points.length > 1) continue;
      const [from, to] = places.map((place) => spline(points, place));
      if (kind === "H" || kind === "E") {
        const [a, b] = places.map((at, end) => scaled(spline(sides, at), halfWidth(shares[end])));
        const corners = [add(from, a), add(to, b), add(to, b, -1), add(from, a, -1)];
        const normals = places.map((at) => {
          const [behind, ahead] = [-0.1, 0.1].map((by) => clamp(at + by, 0, points.length - 1));
          const along = add(spline(points, ahead), spline(points, behind), -1);
          return scaled(cross(along, spline(sides, at)), 1);
        });
        pieces.push({ corners, normals, halfWidth: 0, residue: first + k });
        // The rims keep a ribbon in sight when it is seen edge on.
        for (const rim of [corners.slice(0, 2), corners.slice(2)]) {
          pieces.push({ corners: rim, halfWidth: HALF_WIDTH.rim, residue: first + k });
        }
      } else {
        const width = kind === "N" ? HALF_WIDTH.nucleic : HALF_WIDTH.coil;
        pieces.push({ corners: [from, to], halfWidth: width, residue: first + k });
      }
    }
  }
  return pieces;
}

/**
 * Each half of a bond in the colour of its atom, and a ball for an atom with no bond.
 * @param {Ligands} ligands
 */
function ligandPieces({ xyz, elements, bonds }) {
  /** @type {(atom: number, to: Vector, halfWidth: number) => Piece} */
  const stick = (atom, to, halfWidth) => ({
    corners: [pointAt(xyz, atom), to],
    halfWidth,
    residue: -1,
    colour: elements[atom] === "C" ? undefined : (ELEMENT_COLOURS[elements[atom]] ?? OTHER_ELEMENT),
  });
  const bonded = new Set(bonds.flat());
  const halves = bonds.flatMap((ends) => {
    const middle = add(pointAt(xyz, ends[0]), pointAt(xyz, ends[1])).map((value) => value / 2);
    return ends.map((atom) => stick(atom, middle, HALF_WIDTH.stick));
  });
  const ions = elements.flatMap((_, atom) =>
    bonded.has(atom) ? [] : [stick(atom, pointAt(xyz, atom), HALF_WIDTH.ion)],
  );
  return [...halves, ...ions];
}

/**
 * @typedef {object} Detail
 * @property {number} steps The pieces in a residue.
 * @property {boolean} isPlain Whether the whole chain is one thin tube, with nothing else.
 */

/**
 * @param {Trace} trace
 * @param {Shape} shape
 * @param {Detail} detail
 * @returns {Piece[]}
 */
function cartoon(trace, shape, { steps, isPlain }) {
  const alphas = trace.types.map((_, residue) => pointAt(shape.xyz, residue));
  if (steps === 1 && isPlain) {
    const starts = new Set(trace.starts);
    return alphas.map((to, residue) => {
      const from = starts.has(residue) ? to : alphas[residue - 1];
      return { corners: [from, to], halfWidth: HALF_WIDTH.coil, residue };
    });
  }
  const kinds = isPlain ? "-".repeat(alphas.length) : trace.kinds;
  const backbone = trace.starts.flatMap((start, k) => {
    const end = trace.starts[k + 1] ?? alphas.length;
    return chainPieces(alphas.slice(start, end), kinds.slice(start, end), start, steps);
  });
  if (isPlain) return backbone;
  const rungs = shape.bases.map(([residue, ...tip]) => {
    return { corners: [alphas[residue], tip], halfWidth: HALF_WIDTH.coil, residue };
  });
  return [...backbone, ...rungs, ...ligandPieces(shape.ligands)];
}
