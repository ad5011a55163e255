// The alignment panel: one canvas over a scrolled area, so that only what is in view is drawn.

/** More rows than this are not wrapped at first, and get a search box. */
const FEW_ROWS = 24;

/** The widths that the names and the residue numbers need. */
function marginWidths() {
  const pen = /** @type {Pen} */ (canvasIn("alignment").getContext("2d"));
  pen.font = NAME_FONT;
  let [names, digits] = [0, 0];
  for (const { name, first, numbers } of report.rows) {
    names = Math.max(names, pen.measureText(name).width);
    for (const number of numbers ?? [`${first}`, `${first + columnCount}`]) {
      digits = Math.max(digits, number.length);
    }
  }
  return { names: Math.ceil(names) + SWATCH_WIDTH, numbers: Math.ceil(10 + 6.5 * digits) };
}

/** Finds rows by a part of their title; Enter goes on to the next. */
function setUpSearch() {
  const box = /** @type {HTMLInputElement} */ (element("find"));
  box.hidden = report.rows.length <= FEW_ROWS;
  /** @param {number} after */
  const find = (after) => {
    const wanted = box.value.toLowerCase();
    const found = report.rows.flatMap(({ title }, row) =>
      title.toLowerCase().includes(wanted) ? [row] : [],
    );
    box.setAttribute("aria-invalid", String(!found.length));
    if (!wanted || !found.length) return;
    const row = found.find((row) => row > after) ?? found[0];
    const firstResidue = Math.max(0, report.rows[row].text.search(/[^-]/));
    pointing.pin({ column: pointing.pinned?.column ?? firstResidue, row });
  };
  box.addEventListener("input", () => find(-1));
  bindKeys(box, { Enter: () => find(pointing.pinned?.row ?? -1) });
}

function showAlignment() {
  const view = element("alignment");
  const canvas = canvasIn("alignment");
  const extent = /** @type {HTMLElement} */ (canvas.parentElement);
  const wrap = /** @type {HTMLInputElement} */ (element("wrap"));
  const colouring = /** @type {HTMLSelectElement} */ (element("colouring"));
  const [byTree, withoutGappy] = ["by-tree", "without-gappy"].map(
    (id) => /** @type {HTMLInputElement} */ (element(id)),
  );
  /** @type {HTMLElement} */ (byTree.parentElement).hidden = !report.tree;
  /** @type {HTMLElement} */ (withoutGappy.parentElement).hidden = !isFamily;
  const margins = marginWidths();
  wrap.checked = report.rows.length <= FEW_ROWS;

  const arrange = () => {
    const layout = new Layout(view.clientWidth, margins.names, margins.numbers, wrap.checked);
    extent.style.width = `${layout.width}px`;
    extent.style.height = `${layout.height}px`;
    return layout;
  };
  let layout = arrange();
  const parts = () => layout.visible(view.scrollLeft, view.scrollTop, view.clientHeight);

  const repaint = surface(canvas, view, (pen) => {
    layout = arrange();
    element("classes").hidden = colouring.value === "conservation";
    for (const part of parts()) {
      paintCells(pen, layout, part, colouring.value);
      paintMargins(pen, layout, part);
      if (shown.byTree) paintTree(pen, part);
      paintHead(pen, layout, part);
      paintLitColumn(pen, layout, part);
    }
  });

  /** @param {Place} place */
  const scrollTo = (place) => {
    const column = shown.columnSlots[place.column];
    const row = place.row === null ? null : shown.rowSlots[place.row];
    const { x, y } = layout.corner(column, row ?? 0);
    const margin = Math.min(3 * CELL.width, (layout.room - CELL.width) / 2);
    if (!parts().some(({ from, to }) => from <= column && column < to)) {
      const offset = x - layout.left;
      view.scrollLeft = clamp(view.scrollLeft, offset + margin - layout.room, offset - margin);
    }
    if (row === null && layout.blocks === 1) return;
    const below = row === null ? layout.blockHeight - HEAD_HEIGHT : CELL.height;
    view.scrollTop = Math.min(
      y - HEAD_HEIGHT,
      Math.max(view.scrollTop, y + below - view.clientHeight),
    );
  };

  pointing.listeners.push((reveal) => {
    if (reveal && pointing.place) scrollTo(pointing.place);
    repaint();
  });
  followPointer(canvas, (x, y) => {
    const part = parts().findLast(({ headTop }) => headTop <= y);
    if (!part || x < 0) return null;
    const column = part.from + Math.max(0, Math.floor((x - layout.left) / CELL.width));
    const row = Math.floor((y - part.rowsTop) / CELL.height);
    if (column >= part.to || row >= report.rows.length) return null;
    const inHead = y < part.headTop + HEAD_HEIGHT;
    return { column: shown.columns[column], row: inHead ? null : shown.rows[row] };
  });
  followKeys(view);
  view.addEventListener("scroll", repaint);
  wrap.addEventListener("change", repaint);
  colouring.addEventListener("change", repaint);
  for (const box of [byTree, withoutGappy]) {
    box.addEventListener("change", () => {
      shown.arrange(byTree.checked, withoutGappy.checked);
      repaint();
    });
  }
  setUpSearch();
  // A large family often begins with the long tail of one row.
  const firstFull = report.occupancy.findIndex((share) => share >= LEAST_OCCUPANCY);
  view.scrollLeft = (firstFull - 3) * CELL.width;
}
