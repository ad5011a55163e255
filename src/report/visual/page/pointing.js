// The place that is lit up, which every view follows.

/** @typedef {{column: number, row: number | null}} Place */

const pointing = {
  /** @type {Place | null} Under the pointer. */
  hovered: null,
  /** @type {Place | null} Chosen by a click, a tap or a key; lit while nothing is hovered. */
  pinned: null,
  /** @type {((reveal: boolean) => void)[]} `reveal` asks that the place be scrolled into view. */
  listeners: [],

  get place() {
    return this.hovered ?? this.pinned;
  },

  /**
   * @param {Place | null} place
   * @param {boolean} reveal
   */
  hover(place, reveal) {
    if (place?.column === this.hovered?.column && place?.row === this.hovered?.row) return;
    this.hovered = place;
    for (const listener of this.listeners) listener(reveal && place !== null);
  },

  /** @param {Place | null} place */
  pin(place) {
    this.hovered = null;
    this.pinned = place;
    for (const listener of this.listeners) listener(true);
  },
};

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * Lets the pointer light up places in a view. A drag is not a click.
 * @param {HTMLElement} view
 * @param {(x: number, y: number) => Place | null} placeAt
 */
function followPointer(view, placeAt) {
  let pressed = { x: 0, y: 0 };
  view.addEventListener("pointerdown", ({ x, y }) => (pressed = { x, y }));
  view.addEventListener("pointermove", (event) => {
    const place = event.buttons ? null : placeAt(event.offsetX, event.offsetY);
    // The alignment scrolls to follow the other views, but never under the pointer itself.
    pointing.hover(place, !element("alignment").contains(view));
  });
  view.addEventListener("pointerleave", () => pointing.hover(null, false));
  view.addEventListener("click", (event) => {
    if (Math.hypot(event.x - pressed.x, event.y - pressed.y) > 5) return;
    pointing.pin(placeAt(event.offsetX, event.offsetY));
  });
}

/**
 * Runs the action of a key that is pressed in a view, and leaves other keys to the browser.
 * @param {HTMLElement} view
 * @param {Record<string, () => void>} actions
 */
function bindKeys(view, actions) {
  view.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  });
}

/**
 * Lets the keyboard move the lit place.
 * @param {HTMLElement} view
 */
function followKeys(view) {
  /** @type {(columns: number, rows: number) => () => void} */
  const move = (columns, rows) => () => {
    const from = pointing.place;
    const across = (from ? shown.columnSlots[from.column] : -1) + columns;
    const down = (from && from.row !== null ? shown.rowSlots[from.row] : 0) + rows;
    pointing.pin({
      column: shown.columns[clamp(across, 0, shown.columns.length - 1)],
      row: shown.rows[clamp(down, 0, shown.rows.length - 1)],
    });
  };
  bindKeys(view, {
    ArrowLeft: move(-1, 0),
    ArrowRight: move(1, 0),
    ArrowUp: move(0, -1),
    ArrowDown: move(0, 1),
    Home: move(-Infinity, 0),
    End: move(Infinity, 0),
    Escape: () => pointing.pin(null),
  });
}
