// The data that the page carries, and look-ups in it.

/**
 * @typedef {object} Trace One structure's residues, in the order of its row.
 * @property {string} colour
 * @property {string[]} chains
 * @property {string[]} types Such as "HIS".
 * @property {number[]} xyz C-alpha positions in hundredths of an ångström, centred.
 * @property {number[]} starts The residues that no bond joins to the one before.
 *
 * @typedef {object} Row
 * @property {string} name
 * @property {string} title
 * @property {string} text
 * @property {number} first The number of the first residue.
 * @property {string[] | null} numbers The author's, if the row came from a structure.
 * @property {Trace | null} trace
 *
 * @typedef {object} ReportData
 * @property {Row[]} rows
 * @property {(string | null)[]} letterColours From A to Z.
 * @property {number[]} shadeOpacity How strongly each shade is filled.
 * @property {string[]} shades For each column, one digit for each letter from A to Z.
 * @property {number[]} conservation
 * @property {number[] | null} confidence
 * @property {number[] | null} equivalent The share of rows that are upper case.
 * @property {(number | null)[] | null} distance
 * @property {[number, string][]} ticks Columns and their labels on the ruler.
 */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {ReportData} */
const report = JSON.parse(element("report").textContent ?? "");
const columnCount = report.conservation.length;
const hasStructures = report.rows[0].trace !== null;

/** @type {Int32Array[]} */
const countCache = [];

/**
 * For each column of a row, and for the row's end, how many residues come before it.
 * @param {number} row
 */
function residuesBefore(row) {
  if (!countCache[row]) {
    const { text } = report.rows[row];
    const counts = new Int32Array(columnCount + 1);
    for (let column = 0; column < columnCount; column++) {
      counts[column + 1] = counts[column] + Number(text[column] !== "-");
    }
    countCache[row] = counts;
  }
  return countCache[row];
}

/**
 * The author's number for a row's residue, which counts from 0.
 * @param {number} row
 * @param {number} residue
 */
function residueNumber(row, residue) {
  const { numbers, first } = report.rows[row];
  return numbers ? numbers[residue] : String(first + residue);
}

/**
 * Such as "HIS A:57" or "H57".
 * @param {number} row
 * @param {number} column
 */
function residueLabel(row, column) {
  const { trace, text } = report.rows[row];
  if (text[column] === "-") return "gap";
  const residue = residuesBefore(row)[column];
  const number = residueNumber(row, residue);
  if (!trace) return `${text[column]} ${number}`;
  const chain = trace.chains[residue];
  return `${trace.types[residue]} ${chain && chain + ":"}${number}`;
}

/** @param {string} letter */
const isUpperCase = (letter) => letter >= "A" && letter <= "Z";
