// One member in 3D, and the picture of several.

/** Of more members than this, only the first two are shown at first, and together they are tubes. */
const FEW_MEMBERS = 6;

/** @param {string} colour As #rrggbb. */
const packed = (colour) => parseInt(colour.slice(1), 16);

class Figure {
  /** @type {string[]} For each residue. */
  colours = [];
  /** @type {Map<string, Piece[]>} */
  #cartoons = new Map();

  /** @param {number} row */
  constructor(row) {
    const { text, trace } = report.rows[row];
    this.row = row;
    this.shown = structureRows.length <= FEW_MEMBERS || row <= structureRows[1];
    this.trace = /** @type {Trace} */ (trace);
    this.shape = this.trace.shape;
    /** For each residue, its column. */
    this.columns = [...text].flatMap((letter, column) => (letter === "-" ? [] : [column]));
    /** For each residue, where it is on the screen. */
    this.screen = new Float32Array(this.shape.xyz.length);
  }

  /** @param {Projection} projection */
  project(projection) {
    this.columns.forEach((_, residue) => {
      this.screen.set(projection.apply(pointAt(this.shape.xyz, residue)), 3 * residue);
    });
  }

  /**
   * @param {Raster} raster
   * @param {Projection} projection
   * @param {Detail} detail
   * @param {number} thinning The share of its width that a rod keeps.
   */
  draw(raster, projection, detail, thinning) {
    const key = JSON.stringify([detail, this.shape === this.trace.shape]);
    const pieces = this.#cartoons.get(key) ?? cartoon(this.trace, this.shape, detail);
    this.#cartoons.set(key, pieces);
    const colours = this.colours.map(packed);
    // Of two members that coincide, the first wins everywhere, and not pixel by pixel.
    const setBack = this.row === structureRows[0] ? 0 : 3 * projection.scale;
    for (const { corners, normals, halfWidth, residue, colour } of pieces) {
      const fill = colours[residue] ?? packed(colour ?? this.trace.colour);
      const [a, b, c, d] = corners.map((corner) => projection.apply(corner));
      for (const corner of [a, b, c, d]) if (corner) corner[2] -= setBack;
      if (!normals) {
        raster.rod(a, b, Math.max(0.8, thinning * halfWidth * projection.scale), fill);
        continue;
      }
      [a[3], b[3]] = normals.map((normal) => Math.abs(dot(normal, projection.axes[2])));
      [d[3], c[3]] = [a[3], b[3]];
      raster.triangle([a, b, c], fill);
      raster.triangle([a, c, d], fill);
    }
  }
}

/**
 * The more there is, and while it moves, the plainer it is drawn.
 * @param {Figure[]} figures
 * @param {boolean} moving
 */
function chooseDetail(figures, moving) {
  const residues = figures.reduce((sum, { columns }) => sum + columns.length, 0);
  const load = residues * (moving ? 4 : 1);
  const isPlain = figures.length > FEW_MEMBERS || load > 24000;
  const steps = load <= 2500 ? 6 : load <= 8000 ? 3 : isPlain ? 1 : 2;
  // While the view moves, members are left out until about this many residues remain.
  return { detail: { steps, isPlain }, stride: moving ? Math.ceil(residues / 12000) : 1 };
}

/**
 * Makes `picture` as large as the projection's view, and draws the figures on it.
 * @param {HTMLCanvasElement} picture
 * @param {Figure[]} figures
 * @param {Projection} projection
 * @param {boolean} moving
 */
function paintFigures(picture, figures, projection, moving) {
  /** In hundredths of an ångström. */
  const OUTLINED_STEP = 150;
  const { width, height } = projection;
  const { detail, stride } = chooseDetail(figures, moving);
  const raster = new Raster(width, height);
  const thinning = Math.min(1, (FEW_MEMBERS / figures.length) ** 0.4);
  figures.forEach((figure, index) => {
    if (index % stride === 0) figure.draw(raster, projection, detail, thinning);
  });
  Object.assign(picture, { width, height });
  // Lines a pixel wide would be all outline.
  const edge = OUTLINED_STEP * projection.scale;
  const image = raster.image(packed(theme.panel), edge, thinning === 1);
  picture.getContext("2d")?.putImageData(image, 0, 0);
}
