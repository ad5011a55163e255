// Canvases that stay sharp, follow the colour scheme and repaint at most once a frame.

const SANS = getComputedStyle(document.body).fontFamily;
const MONOSPACE = 'ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';
const NAME_FONT = `12px ${SANS}`;
const NUMBER_FONT = `10px ${SANS}`;
const LETTER_FONT = `12.5px ${MONOSPACE}`;
const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** The style sheet's colours, each as #rrggbb. */
function readTheme() {
  const style = getComputedStyle(document.documentElement);
  /** @param {string} name */
  const colour = (name) => style.getPropertyValue(`--${name}`).trim();
  return {
    panel: colour("panel"),
    ink: colour("ink"),
    muted: colour("muted"),
    rule: colour("rule"),
    faint: colour("faint"),
    accent: colour("accent"),
    second: colour("second"),
    glow: colour("glow"),
  };
}

let theme = readTheme();
darkScheme.addEventListener("change", () => (theme = readTheme()));

/**
 * The colour that lies `share` of the way from one #rrggbb colour to another.
 * @param {string} from
 * @param {string} to
 * @param {number} share
 */
function mix(from, to, share) {
  const [a, b] = [parseInt(from.slice(1), 16), parseInt(to.slice(1), 16)];
  let mixed = 1;
  for (let shift = 16; shift >= 0; shift -= 8) {
    const [low, high] = [(a >> shift) & 255, (b >> shift) & 255];
    mixed = (mixed << 8) | Math.round(low + (high - low) * share);
  }
  return `#${mixed.toString(16).slice(1)}`;
}

/** @typedef {CanvasRenderingContext2D} Pen */

/**
 * Keeps a canvas as large as `frame` and painted. Returns the function that asks for a repaint.
 * @param {HTMLCanvasElement} canvas
 * @param {HTMLElement} frame
 * @param {(pen: Pen, width: number, height: number) => void} paint
 */
function surface(canvas, frame, paint) {
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  let waiting = false;
  const paintNow = () => {
    waiting = false;
    const { clientWidth: width, clientHeight: height } = frame;
    canvas.style.width = `${width}px`;
    canvas.style.height = `${height}px`;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.textBaseline = "middle";
    paint(pen, width, height);
  };
  const repaint = () => {
    if (!waiting) requestAnimationFrame(paintNow);
    waiting = true;
  };
  new ResizeObserver(repaint).observe(frame);
  darkScheme.addEventListener("change", repaint);
  return repaint;
}

/**
 * The text, cut short with an ellipsis if it is wider than `room` in the pen's font.
 * @param {Pen} pen
 * @param {string} text
 * @param {number} room
 */
function shortened(pen, text, room) {
  if (pen.measureText(text).width <= room) return text;
  const kept = [...text];
  while (kept.length && pen.measureText(`${kept.join("")}…`).width > room) kept.pop();
  return `${kept.join("")}…`;
}

/** @param {string} id */
const canvasIn = (id) => /** @type {HTMLCanvasElement} */ (element(id).querySelector("canvas"));
