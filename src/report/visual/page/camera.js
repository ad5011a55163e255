// The point of view in 3D, and the mouse, touch and key gestures that change it.

const RADIANS_PER_PIXEL = 0.009;

class Camera {
  /** Rows: the screen's right, its up, and the direction towards the viewer. */
  axes = Camera.straightOn();
  zoom = 1;
  /** In pixels. */
  shift = { x: 0, y: 0 };

  static straightOn() {
    return [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ];
  }

  reset() {
    Object.assign(this, new Camera());
  }

  /**
   * Turns the model as if its near side were dragged by so many pixels.
   * @param {number} right
   * @param {number} down
   */
  turn(right, down) {
    for (const [axis, pixels] of [
      [0, right],
      [1, -down],
    ]) {
      const angle = pixels * RADIANS_PER_PIXEL;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const [along, towards] = [this.axes[axis], this.axes[2]];
      this.axes[axis] = along.map((value, k) => cos * value + sin * towards[k]);
      this.axes[2] = towards.map((value, k) => cos * value - sin * along[k]);
    }
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  slide(right, down) {
    this.shift = { x: this.shift.x + right, y: this.shift.y + down };
  }

  /**
   * Zooms about the middle of the view.
   * @param {number} factor
   */
  magnify(factor) {
    const zoom = clamp(this.zoom * factor, 0.3, 20);
    this.shift = { x: (this.shift.x * zoom) / this.zoom, y: (this.shift.y * zoom) / this.zoom };
    this.zoom = zoom;
  }
}

/**
 * @typedef {object} Frame
 * @property {Vector} centre What the model turns about.
 * @property {{x: number, y: number}} reach From there, across and up.
 */

/** Takes coordinates to the pixels of a picture. */
class Projection {
  /**
   * @param {Camera} camera
   * @param {Frame} frame
   * @param {HTMLElement} view
   * @param {number} density The picture's pixels for each of the page's.
   */
  constructor(camera, { centre, reach }, view, density) {
    this.axes = camera.axes;
    this.width = Math.round(density * view.clientWidth);
    this.height = Math.round(density * view.clientHeight);
    /** Pixels for each unit of the coordinates. */
    this.scale = 0.46 * camera.zoom * Math.min(this.width / reach.x, this.height / reach.y);
    this.x = this.width / 2 + density * camera.shift.x - this.scale * dot(this.axes[0], centre);
    this.y = this.height / 2 + density * camera.shift.y + this.scale * dot(this.axes[1], centre);
  }

  /** @param {Vector} point */
  apply(point) {
    const { axes, scale } = this;
    return [
      this.x + scale * dot(axes[0], point),
      this.y - scale * dot(axes[1], point),
      scale * dot(axes[2], point),
    ];
  }
}

/**
 * One pointer turns, or slides with Shift; two pinch and slide; the wheel zooms.
 * @param {HTMLElement} view
 * @param {Camera} camera
 * @param {() => void} moved
 */
function steer(view, camera, moved) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pressed = new Map();
  view.addEventListener("pointerdown", ({ pointerId, x, y, button, target }) => {
    if (button !== 0) return;
    /** @type {Element} */ (target).setPointerCapture(pointerId);
    pressed.set(pointerId, { x, y });
  });
  view.addEventListener("lostpointercapture", ({ pointerId }) => pressed.delete(pointerId));
  view.addEventListener("pointermove", ({ pointerId, x, y, shiftKey }) => {
    const from = pressed.get(pointerId);
    if (!from) return;
    const other = [...pressed.values()].find((point) => point !== from);
    if (other) {
      const before = Math.hypot(from.x - other.x, from.y - other.y);
      camera.magnify((Math.hypot(x - other.x, y - other.y) + 1) / (before + 1));
      camera.slide((x - from.x) / 2, (y - from.y) / 2);
    } else if (shiftKey) {
      camera.slide(x - from.x, y - from.y);
    } else {
      camera.turn(x - from.x, y - from.y);
    }
    pressed.set(pointerId, { x, y });
    moved();
  });

  /** @type {(change: () => void) => () => void} */
  const action = (change) => () => {
    change();
    moved();
  };
  const zoomIn = action(() => camera.magnify(1.25));
  const zoomOut = action(() => camera.magnify(0.8));
  const reset = action(() => camera.reset());
  view.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
      camera.magnify(Math.exp(-0.002 * pixels * event.deltaY));
      moved();
    },
    { passive: false },
  );
  bindKeys(view, {
    ArrowLeft: action(() => camera.turn(-15, 0)),
    ArrowRight: action(() => camera.turn(15, 0)),
    ArrowUp: action(() => camera.turn(0, -15)),
    ArrowDown: action(() => camera.turn(0, 15)),
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    0: reset,
  });
  element("zoom-in").addEventListener("click", zoomIn);
  element("zoom-out").addEventListener("click", zoomOut);
  element("reset").addEventListener("click", reset);
}
