// The tree beside the rows' names.

const TREE_WIDTH = 84;

/** Each join's fork: where it stands and where its two children do, across and in rows. */
const forks = (() => {
  if (!report.tree) return [];
  const { order, joins } = report.tree;
  const tallest = Math.max(1e-9, ...joins.map(([, , height]) => height));
  /** @type {{x: number, slot: number}[]} The leaves by their rows, and then the joins. */
  const nodes = [];
  order.forEach((row, slot) => (nodes[row] = { x: TREE_WIDTH - 4, slot }));
  return joins.map(([left, right, height]) => {
    const children = [nodes[left], nodes[right]];
    const x = 1 + (TREE_WIDTH - 5) * (1 - height / tallest);
    nodes.push({ x, slot: (children[0].slot + children[1].slot) / 2 });
    return { x, children };
  });
})();

/**
 * @param {Pen} pen
 * @param {Part} part
 */
function paintTree(pen, part) {
  /** @param {number} slot */
  const yOf = (slot) => Math.round(part.rowsTop + (slot + 0.5) * CELL.height) + 0.5;
  pen.beginPath();
  for (const { x, children } of forks) {
    const [upper, lower] = children;
    pen.moveTo(upper.x, yOf(upper.slot));
    pen.lineTo(Math.floor(x) + 0.5, yOf(upper.slot));
    pen.lineTo(Math.floor(x) + 0.5, yOf(lower.slot));
    pen.lineTo(lower.x, yOf(lower.slot));
  }
  Object.assign(pen, { strokeStyle: theme.muted, lineWidth: 1 });
  pen.stroke();
}
