// The 3D panel: the superposed traces, the lit residues, and the list that hides members.

/** While the view moves, members are left out until about this many residues remain. */
const MOVING_RESIDUES = 20000;
const REST_MILLISECONDS = 250;
const PICK_PIXELS = 14;

/**
 * @param {Tube[]} tubes
 * @param {() => void} changed
 */
function listMembers(tubes, changed) {
  const boxes = tubes.map((tube) => {
    const { name, title } = report.rows[tube.row];
    const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: true });
    box.style.accentColor = tube.trace.colour;
    const label = Object.assign(document.createElement("label"), { title });
    label.append(box, name);
    element("members").append(label);
    return box;
  });
  const all = /** @type {HTMLInputElement} */ (element("all"));
  all.checked = true;
  element("members").addEventListener("change", ({ target }) => {
    if (target === all) for (const box of boxes) box.checked = all.checked;
    for (const tube of tubes) tube.shown = boxes[tube.row].checked;
    all.checked = boxes.every((box) => box.checked);
    changed();
  });
}

/**
 * A ball on each residue of the lit column, and a label on the one pointed at.
 * @param {Pen} pen
 * @param {Tube[]} tubes
 * @param {Place} place
 */
function paintLitResidues(pen, tubes, { column, row }) {
  const balls = tubes
    .filter((tube) => report.rows[tube.row].text[column] !== "-")
    .map((tube) => {
      const at = 3 * residuesBefore(tube.row)[column];
      const [x, y, nearness] = tube.screen.subarray(at, at + 3);
      return { tube, x, y, order: tube.row === row ? Infinity : nearness };
    })
    .sort((a, b) => a.order - b.order);
  const radius = tubes.length > FEW_ROWS ? 3 : 6;
  for (const glowing of [true, false]) {
    for (const { tube, x, y } of balls) {
      pen.beginPath();
      pen.arc(x, y, radius + (glowing ? 5 : 0), 0, 2 * Math.PI);
      pen.fillStyle = glowing ? theme.glow : tube.trace.colour;
      pen.fill();
      pen.strokeStyle = theme.ink;
      pen.lineWidth = 1;
      if (!glowing) pen.stroke();
    }
  }
  const front = balls.at(-1);
  if (!front) return;
  const label = residueLabel(front.tube.row, column);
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
 * @param {Tube[]} tubes
 * @param {number} x
 * @param {number} y
 */
function pickResidue(tubes, x, y) {
  /** @type {Place | null} */
  let picked = null;
  let best = Infinity;
  for (const { screen, columns, row } of tubes) {
    for (let at = 0; at < screen.length; at += 3) {
      if (Math.abs(screen[at] - x) > PICK_PIXELS) continue;
      const away = Math.hypot(screen[at] - x, screen[at + 1] - y);
      const cost = away - (PICK_PIXELS / 2) * screen[at + 2];
      if (away > PICK_PIXELS || cost >= best) continue;
      best = cost;
      picked = { column: columns[at / 3], row };
    }
  }
  return picked;
}

/**
 * How far the traces reach from their centre: across, up, and in any direction.
 * @param {Tube[]} tubes
 */
function measureReach(tubes) {
  const reach = { x: 500, y: 500, radius: 500 };
  for (const { trace } of tubes) {
    for (let at = 0; at < trace.xyz.length; at += 3) {
      const [x, y, z] = trace.xyz.slice(at, at + 3);
      reach.x = Math.max(reach.x, Math.abs(x));
      reach.y = Math.max(reach.y, Math.abs(y));
      reach.radius = Math.max(reach.radius, Math.hypot(x, y, z));
    }
  }
  return reach;
}

function showTraces() {
  const view = element("traces");
  const canvas = canvasIn("traces");
  const camera = new Camera();
  const tubes = report.rows.map((_, row) => new Tube(row));
  const shown = () => tubes.filter((tube) => tube.shown);
  const reach = measureReach(tubes);
  // The traces are kept as a picture, so that pointing costs the same however many there are.
  const picture = document.createElement("canvas");
  let pictured = "";
  let moving = false;
  let restTimer = 0;

  /**
   * @param {number} width
   * @param {number} height
   */
  const paintPicture = (width, height) => {
    const scale = 0.46 * camera.zoom * Math.min(width / reach.x, height / reach.y);
    const centre = { x: width / 2 + camera.shift.x, y: height / 2 + camera.shift.y };
    const members = shown();
    for (const tube of members) tube.project(camera.axes, centre, scale, reach.radius);
    const stride = moving ? Math.ceil(residueCount(members) / MOVING_RESIDUES) : 1;
    const drawn = members.filter((_, index) => index % stride === 0);
    Object.assign(picture, { width: canvas.width, height: canvas.height });
    const pen = /** @type {Pen} */ (picture.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    paintTubes(pen, drawn, clamp(70 * scale, 3.5, 10) / members.length ** 0.3);
  };

  const repaint = surface(canvas, view, (pen, width, height) => {
    if (!canvas.width || !canvas.height) return;
    const rows = shown().map((tube) => tube.row);
    const wanted = JSON.stringify([camera, canvas.width, canvas.height, theme, moving, rows]);
    if (wanted !== pictured) paintPicture(width, height);
    pictured = wanted;
    pen.drawImage(picture, 0, 0, width, height);
    if (pointing.place) paintLitResidues(pen, shown(), pointing.place);
  });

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
  followPointer(canvas, (x, y) => pickResidue(shown(), x, y));
  listMembers(tubes, repaint);
}
