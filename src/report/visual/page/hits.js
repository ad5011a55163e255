// The table of a search's hits. A click on one fills the frame below with the page of its overlay.

/**
 * @typedef {object} Hits
 * @property {string[]} headings
 * @property {string} page The report's page, with its {{marks}} still in it.
 * @property {{values: (string | number)[], cells: string[], marks: Record<string, string>}[]} hits
 */

/** @type {Hits} */
const search = JSON.parse(document.getElementById("search")?.textContent ?? "");
const frame = /** @type {HTMLIFrameElement} */ (document.querySelector("iframe"));

/** @param {number} chosen */
function openHit(chosen) {
  hitLines.forEach((line, index) => (line.ariaSelected = String(index === chosen)));
  const { marks } = search.hits[chosen];
  frame.srcdoc = search.page.replace(/\{\{(\w+)\}\}/g, (_, name) => marks[name] ?? "");
}

const hitLines = sortableTable(
  /** @type {HTMLElement} */ (document.getElementById("hits")),
  search.headings,
  search.hits.map(({ values, cells }, index) => ({ values, cells, choose: () => openHit(index) })),
);
openHit(0);
