// Which columns the alignment shows, and in what order its rows come. A slot is a place on show.

/** A column is gappy if fewer than this share of the rows have a residue in it. */
const LEAST_OCCUPANCY = 0.5;

const shown = {
  /** @type {number[]} The row in each slot. */
  rows: [],
  /** @type {number[]} The column in each slot. */
  columns: [],
  /** @type {number[]} */
  rowSlots: [],
  /** @type {number[]} For a hidden column, the slot of the last one before it. */
  columnSlots: [],
  byTree: false,

  /**
   * @param {boolean} byTree
   * @param {boolean} withoutGappy
   */
  arrange(byTree, withoutGappy) {
    const tree = byTree ? report.tree : null;
    this.byTree = tree !== null;
    this.rows = tree?.order ?? [...report.rows.keys()];
    this.rows.forEach((row, slot) => (this.rowSlots[row] = slot));
    const least = withoutGappy && report.occupancy.some((share) => share >= LEAST_OCCUPANCY);
    this.columns = [];
    report.occupancy.forEach((share, column) => {
      if (!least || share >= LEAST_OCCUPANCY) this.columns.push(column);
      this.columnSlots[column] = Math.max(0, this.columns.length - 1);
    });
  },
};
shown.arrange(false, false);
