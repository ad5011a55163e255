// Where each cell of the alignment lies: in blocks that wrap, or in one block that scrolls sideways.
// Rows and columns are counted here by their slots.

const CELL = { width: 12, height: 18 };
const BLOCK_GAP = 10;
/** Browsers cannot scroll through more pixels than about twice this. */
const TALLEST = 8e6;

class Layout {
  /**
   * @param {number} width Of the view.
   * @param {number} namesWidth What the longest name needs.
   * @param {number} numbersWidth What the longest residue number needs.
   * @param {boolean} wrap
   */
  constructor(width, namesWidth, numbersWidth, wrap) {
    this.namesWidth = Math.min(namesWidth, width / 4);
    this.namesLeft = shown.byTree ? TREE_WIDTH : 0;
    this.left = Math.round(this.namesLeft + this.namesWidth + numbersWidth);
    this.room = Math.max(CELL.width, width - this.left - numbersWidth);
    this.blockHeight = HEAD_HEIGHT + report.rows.length * CELL.height + BLOCK_GAP;
    const fitting = Math.floor(this.room / CELL.width);
    const wraps = wrap && (shown.columns.length / fitting) * this.blockHeight < TALLEST;
    this.perBlock = wraps ? fitting : shown.columns.length;
    this.blocks = Math.ceil(shown.columns.length / this.perBlock);
    this.width = this.left + this.perBlock * CELL.width + numbersWidth;
    this.height = this.blocks * this.blockHeight;
  }

  /**
   * The top left corner of a cell, before scrolling.
   * @param {number} column
   * @param {number} row
   */
  corner(column, row) {
    const block = Math.floor(column / this.perBlock);
    return {
      x: this.left + (column % this.perBlock) * CELL.width,
      y: block * this.blockHeight + HEAD_HEIGHT + row * CELL.height,
    };
  }

  /**
   * The parts of the blocks that are in view. Ranges leave out their ends.
   * @param {number} scrollLeft
   * @param {number} scrollTop
   * @param {number} height Of the view.
   */
  visible(scrollLeft, scrollTop, height) {
    const parts = [];
    const skipped = Math.max(0, Math.ceil((scrollLeft - 0.9) / CELL.width));
    const inView = Math.min(this.perBlock, Math.floor(this.room / CELL.width));
    let block = Math.max(0, Math.floor(scrollTop / this.blockHeight));
    for (; block < this.blocks && block * this.blockHeight < scrollTop + height; block++) {
      const top = block * this.blockHeight - Math.round(scrollTop);
      const rowsTop = top + HEAD_HEIGHT;
      const from = block * this.perBlock + Math.min(skipped, this.perBlock - inView);
      parts.push({
        from,
        to: Math.min(from + inView, shown.columns.length),
        firstRow: Math.max(0, Math.floor(-top / CELL.height)),
        endRow: Math.min(report.rows.length, Math.ceil((height - rowsTop) / CELL.height)),
        rowsTop,
        // The ruler stays at the top of the view until its block has passed.
        headTop: clamp(0, top, top + report.rows.length * CELL.height),
      });
    }
    return parts;
  }
}

/** @typedef {ReturnType<Layout["visible"]>[number]} Part */
