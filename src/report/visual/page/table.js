// Tables that sort by a click on a heading. Cells are set as text, never as markup.

/**
 * @param {string} tag
 * @param {object} properties
 * @param {...(Node | string)} children
 */
function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @typedef {object} TableRow
 * @property {(string | number)[]} values What each cell sorts by.
 * @property {(Node | string)[]} cells
 * @property {(event: MouseEvent | KeyboardEvent) => void} choose
 */

/**
 * Fills a table, and returns the element of each row in the order given.
 * @param {HTMLElement} table
 * @param {string[]} headings
 * @param {TableRow[]} rows
 */
function sortableTable(table, headings, rows) {
  const lines = rows.map(({ cells, choose }) => {
    const line = make("tr", { tabIndex: 0 }, ...cells.map((cell) => make("td", {}, cell)));
    line.addEventListener("click", choose);
    line.addEventListener("keydown", (event) => event.key === "Enter" && choose(event));
    return line;
  });
  const body = make("tbody", {}, ...lines);
  const byText = new Intl.Collator(undefined, { numeric: true }).compare;
  const heads = headings.map((heading, column) => {
    const head = make("th", { scope: "col" }, make("button", {}, heading));
    head.addEventListener("click", () => {
      const sign = head.ariaSort === "ascending" ? -1 : 1;
      for (const other of heads) other.ariaSort = null;
      head.ariaSort = sign > 0 ? "ascending" : "descending";
      const order = [...rows.keys()].sort((i, j) => {
        const [a, b] = [rows[i].values[column], rows[j].values[column]];
        return sign * (typeof a === "number" ? a - Number(b) : byText(a, String(b)));
      });
      body.replaceChildren(...order.map((index) => lines[index]));
    });
    return head;
  });
  table.replaceChildren(make("thead", {}, make("tr", {}, ...heads)), body);
  return lines;
}
