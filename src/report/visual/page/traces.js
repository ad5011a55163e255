// The 3D panel: the superposed members, the lit residues, and the tools over them.

const REST_MILLISECONDS = 250;
const PICK_PIXELS = 14;

/**
 * A ball on each residue of the lit column, and a label on the one pointed at.
 * @param {Pen} pen
 * @param {Figure[]} figures
 * @param {Place} place
 */
function paintLitResidues(pen, figures, { column, row }) {
  const balls = figures
    .filter((figure) => report.rows[figure.row].text[column] !== "-")
    .map((figure) => {
      const at = 3 * residuesBefore(figure.row)[column];
      const [x, y, nearness] = figure.screen.subarray(at, at + 3);
      return { figure, x, y, order: figure.row === row ? Infinity : nearness };
    })
    .sort((a, b) => a.order - b.order);
  const radius = figures.length > FEW_ROWS ? 3 : 6;
  for (const glowing of [true, false]) {
    for (const { figure, x, y } of balls) {
      pen.beginPath();
      pen.arc(x, y, radius + (glowing ? 5 : 0), 0, 2 * Math.PI);
      pen.fillStyle = glowing ? theme.glow : figure.trace.colour;
      pen.fill();
      pen.strokeStyle = theme.ink;
      pen.lineWidth = 1;
      if (!glowing) pen.stroke();
    }
  }
  const front = balls.at(-1);
  if (!front) return;
  const label = residueLabel(front.figure.row, column);
  pen.font = `600 ${NAME_FONT}`;
  const width = pen.measureText(label).width + 12;
  const x = Math.min(front.x + 14, pen.canvas.clientWidth - width);
  pen.fillStyle = theme.ink;
  pen.beginPath();
  pen.roundRect(x, front.y - 30, width, 20, 4);
  pen.fill();
  pen.fillStyle = theme.panel;
  pen.fillText(label, x + 6, front.y - 19);
}

/**
 * The residue under the pointer; of several that are about as close, the nearest to the viewer.
 * @param {Figure[]} figures
 * @param {number} x
 * @param {number} y
 */
function pickResidue(figures, x, y) {
  /** @type {Place | null} */
  let picked = null;
  let best = Infinity;
  for (const { screen, columns, row } of figures) {
    for (let at = 0; at < screen.length; at += 3) {
      if (Math.abs(screen[at] - x) > PICK_PIXELS) continue;
      const away = Math.hypot(screen[at] - x, screen[at + 1] - y);
      const cost = away - screen[at + 2] / 30;
      if (away > PICK_PIXELS || cost >= best) continue;
      best = cost;
      picked = { column: columns[at / 3], row };
    }
  }
  return picked;
}

/**
 * The box that the view opens on: the members that are shown, and of the others the residues that
 * most have. One member's long tail would make them all small.
 * @param {Figure[]} figures
 * @returns {Frame}
 */
function measureFrame(figures) {
  const [low, high] = [Infinity, -Infinity].map((end) => [end, end, end]);
  for (const { shape, columns, shown } of figures) {
    columns.forEach((column, residue) => {
      if (!shown && report.occupancy[column] < LEAST_OCCUPANCY) return;
      pointAt(shape.xyz, residue).forEach((value, axis) => {
        low[axis] = Math.min(low[axis], value);
        high[axis] = Math.max(high[axis], value);
      });
    });
  }
  const [x, y] = [0, 1].map((axis) => Math.max(500, (high[axis] - low[axis]) / 2));
  return { centre: add(low, high).map((sum) => sum / 2), reach: { x, y } };
}

/**
 * The menu of colourings, and the key to the chosen one.
 * @param {Figure[]} figures
 * @param {() => void} changed
 */
function offerColourings(figures, changed) {
  const menu = /** @type {HTMLSelectElement} */ (element("colour-by"));
  const choices = colourings();
  menu.append(...choices.map(({ name }) => new Option(name)));
  const apply = () => {
    const { colour, key } = choices[menu.selectedIndex];
    for (const figure of figures) {
      figure.colours = figure.columns.map((column, residue) => colour(figure.row, column, residue));
    }
    const swatches = key.map(([background, meaning]) => {
      const swatch = make("i", {});
      swatch.style.background = background;
      return make("span", {}, swatch, meaning);
    });
    element("colour-key").replaceChildren(...swatches);
    changed();
  };
  menu.addEventListener("change", apply);
  darkScheme.addEventListener("change", apply);
  apply();
}

/**
 * The switch between a flexible fit's bodies, each on its counterpart, and its one piece.
 * @param {Figure[]} figures
 * @param {() => void} changed
 */
function offerBending(figures, changed) {
  const bent = /** @type {HTMLInputElement} */ (element("bent"));
  /** @type {HTMLElement} */ (bent.parentElement).hidden = !figures.some(({ trace }) => trace.whole);
  bent.addEventListener("change", () => {
    for (const figure of figures) figure.shape = (!bent.checked && figure.trace.whole) || figure.trace.shape;
    changed();
  });
}

/** @param {HTMLCanvasElement} picture */
function saveAsPng(picture) {
  picture.toBlob((blob) => {
    if (blob) make("a", { href: URL.createObjectURL(blob), download: `${document.title}.png` }).click();
  });
}

function showTraces() {
  const view = element("traces");
  const canvas = canvasIn("traces");
  const camera = new Camera();
  const figures = structureRows.map((row) => new Figure(row));
  const drawn = () => figures.filter((figure) => figure.shown);
  const frame = measureFrame(figures);
  // The members are kept as a picture, so that pointing costs the same however many there are.
  const kept = document.createElement("canvas");
  let keptFor = "";
  let moving = false;
  let restTimer = 0;

  /** @param {number} density */
  const projection = (density) => new Projection(camera, frame, view, density);

  const repaint = surface(canvas, view, (pen, width, height) => {
    if (!canvas.width || !canvas.height) return;
    const wanted = JSON.stringify([camera, canvas.width, canvas.height, theme, moving]);
    if (wanted !== keptFor) {
      for (const figure of drawn()) figure.project(projection(1));
      // At rest the picture has spare pixels, which smooth its edges.
      paintFigures(kept, drawn(), projection(moving ? 1 : Math.max(2, devicePixelRatio)), moving);
    }
    keptFor = wanted;
    pen.drawImage(kept, 0, 0, width, height);
    if (pointing.place) paintLitResidues(pen, drawn(), pointing.place);
  });
  const redraw = () => {
    keptFor = "";
    repaint();
  };

  steer(view, camera, () => {
    moving = true;
    clearTimeout(restTimer);
    restTimer = setTimeout(() => {
      moving = false;
      repaint();
    }, REST_MILLISECONDS);
    repaint();
  });
  pointing.listeners.push(repaint);
  followPointer(canvas, (x, y) => pickResidue(drawn(), x, y));
  element("save").addEventListener("click", () => {
    const picture = document.createElement("canvas");
    paintFigures(picture, drawn(), projection(4), false);
    saveAsPng(picture);
  });
  listMembers(figures, redraw);
  offerColourings(figures, redraw);
  offerBending(figures, redraw);
}
