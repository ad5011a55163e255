// The table of members, which chooses those that are drawn in 3D.

/**
 * A click on a row shows that member alone; its box, or Shift and a click, adds or removes it.
 * @param {Figure[]} figures
 * @param {() => void} changed
 */
function listMembers(figures, changed) {
  const all = /** @type {HTMLInputElement} */ (element("all"));
  const boxes = figures.map(({ trace }) => {
    const box = /** @type {HTMLInputElement} */ (make("input", { type: "checkbox" }));
    box.style.accentColor = trace.colour;
    return box;
  });
  /** @param {(figure: Figure) => boolean} isShown */
  const show = (isShown) => {
    figures.forEach((figure, index) => (boxes[index].checked = figure.shown = isShown(figure)));
    all.checked = figures.every((figure) => figure.shown);
    all.indeterminate = !all.checked && figures.some((figure) => figure.shown);
    changed();
  };
  const headings = ["Member", "Length", "Identity", "TM-score", "RMSD"];
  const compared = figures[0].trace.likeness !== null;
  /** @type {TableRow[]} */
  const rows = figures.map((chosen, index) => {
    const { name, title } = report.rows[chosen.row];
    const [identity, tm, rmsd] = chosen.trace.likeness ?? [0, 0, 0];
    const length = chosen.columns.length;
    boxes[index].ariaLabel = `Show ${name}`;
    const cells = [make("span", { title }, boxes[index], name), `${length}`];
    if (compared) cells.push(percent(identity), tm.toFixed(3), `${rmsd.toFixed(2)} Å`);
    return {
      values: [name, length, identity, tm, rmsd],
      cells,
      choose({ target, shiftKey, ctrlKey, metaKey }) {
        const toggles = target === boxes[index] || shiftKey || ctrlKey || metaKey;
        show((figure) => (figure === chosen ? !(toggles && figure.shown) : toggles && figure.shown));
      },
    };
  });
  sortableTable(element("members"), headings.slice(0, compared ? undefined : 2), rows);
  if (compared) element("members").title = `Each against ${report.rows[figures[0].row].name}`;
  all.addEventListener("change", () => {
    const wanted = all.checked;
    show(() => wanted);
  });
  show((figure) => figure.shown);
}
