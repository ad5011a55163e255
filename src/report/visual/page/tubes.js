// Draws C-alpha traces as tubes: far slabs first, each fading into the background with its depth.

/** Up to this many residues get curves, outlines and fine depth sorting. */
const DETAILED_RESIDUES = 6000;

/** One member in 3D. */
class Tube {
  shown = true;

  /** @param {number} row */
  constructor(row) {
    const { text, trace } = report.rows[row];
    this.row = row;
    this.trace = /** @type {Trace} */ (trace);
    /** For each residue, its column. */
    this.columns = [...text].flatMap((letter, column) => (letter === "-" ? [] : [column]));
    /** For each residue, and one past the last, whether a bond joins it to the one before. */
    this.bonded = new Uint8Array(this.columns.length + 1).fill(1, 1, -1);
    for (const start of this.trace.starts) this.bonded[start] = 0;
    /** For each residue x and y in pixels, and its nearness from -1 to 1. */
    this.screen = new Float32Array(this.trace.xyz.length);
  }

  /**
   * @param {number[][]} axes The camera's.
   * @param {{x: number, y: number}} centre On the screen.
   * @param {number} scale Pixels for each unit of the coordinates.
   * @param {number} radius Of everything, in those units.
   */
  project([right, up, towards], centre, scale, radius) {
    const { xyz } = this.trace;
    for (let at = 0; at < xyz.length; at += 3) {
      const [x, y, z] = [xyz[at], xyz[at + 1], xyz[at + 2]];
      this.screen[at] = centre.x + scale * (right[0] * x + right[1] * y + right[2] * z);
      this.screen[at + 1] = centre.y - scale * (up[0] * x + up[1] * y + up[2] * z);
      this.screen[at + 2] = (towards[0] * x + towards[1] * y + towards[2] * z) / radius;
    }
  }

  /**
   * Adds a residue's share of the tube, from the middle of one bond to the middle of the next.
   * A curved one follows a Catmull-Rom spline, which passes through every C-alpha.
   * @param {Path2D} path
   * @param {number} residue
   * @param {boolean} curved
   */
  addPiece(path, residue, curved) {
    const { screen, bonded } = this;
    const before = residue - bonded[residue];
    const after = residue + bonded[residue + 1];
    /**
     * @param {number} behind
     * @param {number} next
     * @param {number} beyond
     * @param {number} t From 0 at this residue to 1 at the next.
     */
    const along = (behind, next, beyond, t) => {
      const [x, y] = [0, 1].map((axis) => {
        const [a, b, c, d] = [behind, residue, next, beyond].map((at) => screen[3 * at + axis]);
        if (next === residue) return b;
        return b + (t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))) / 2;
      });
      return /** @type {const} */ ([x, y]);
    };
    const [x, y] = [screen[3 * residue], screen[3 * residue + 1]];
    if (!curved) {
      path.moveTo((x + screen[3 * before]) / 2, (y + screen[3 * before + 1]) / 2);
      path.lineTo(x, y);
      path.lineTo((x + screen[3 * after]) / 2, (y + screen[3 * after + 1]) / 2);
      return;
    }
    const [first, last] = [before - bonded[before], after + bonded[after + 1]];
    path.moveTo(...along(after, before, first, 0.5));
    for (const t of [0.33, 0.16, 0]) path.lineTo(...along(after, before, first, t));
    for (const t of [0.16, 0.33, 0.5]) path.lineTo(...along(before, after, last, t));
  }
}

/** @param {Tube[]} tubes */
const residueCount = (tubes) => tubes.reduce((sum, tube) => sum + tube.columns.length, 0);

/** @param {Tube[]} tubes Already projected. */
function depthRange(tubes) {
  let [far, near] = [1, -1];
  for (const { screen } of tubes) {
    for (let at = 2; at < screen.length; at += 3) {
      far = Math.min(far, screen[at]);
      near = Math.max(near, screen[at]);
    }
  }
  // A flat model is all near, and has no depth to divide by.
  const depth = Math.max(near - far, 0.5);
  return { far: near - depth, depth };
}

/**
 * Equivalent residues are thick and strong in colour, the others thin and pale.
 * @param {Pen} pen
 * @param {Tube[]} tubes Already projected.
 * @param {number} thickness In pixels.
 */
function paintTubes(pen, tubes, thickness) {
  const detailed = residueCount(tubes) <= DETAILED_RESIDUES;
  /** @type {Map<string, Path2D>[][]} For each slab, the thin and the thick paths by colour. */
  const slabs = Array.from({ length: detailed ? 160 : 32 }, () => [new Map(), new Map()]);
  const { far, depth } = depthRange(tubes);
  for (const tube of tubes) {
    const { text } = report.rows[tube.row];
    tube.columns.forEach((column, residue) => {
      const slab = Math.round(((tube.screen[3 * residue + 2] - far) / depth) * (slabs.length - 1));
      const paths = slabs[slab][Number(isUpperCase(text[column]))];
      const path = paths.get(tube.trace.colour) ?? new Path2D();
      paths.set(tube.trace.colour, path);
      tube.addPiece(path, residue, detailed);
    });
  }
  pen.lineJoin = detailed ? "round" : "bevel";
  slabs.forEach((slab, index) => {
    const nearness = index / (slabs.length - 1);
    const fog = clamp(1.1 * (0.65 - nearness), 0, 0.7);
    slab.forEach((paths, thick) => {
      const width = Math.max(1, thickness * (thick ? 1 : 0.5) * (0.75 + 0.5 * nearness));
      for (const [colour, path] of paths) {
        if (detailed) {
          pen.lineCap = "butt";
          pen.lineWidth = width + 1.6;
          pen.strokeStyle = theme.panel;
          pen.stroke(path);
          pen.lineCap = "round";
        }
        pen.lineWidth = detailed ? width : 1 / devicePixelRatio;
        pen.strokeStyle = mix(colour, theme.panel, thick ? fog : 0.3 + 0.7 * fog);
        pen.stroke(path);
      }
    });
  });
}
