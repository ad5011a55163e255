// The data that the page carries, and look-ups in it.

/**
 * @typedef {object} Ligands
 * @property {number[]} xyz
 * @property {string[]} elements
 * @property {[number, number][]} bonds
 *
 * @typedef {object} Shape Where a member lies, in hundredths of an ångström and centred.
 * @property {number[]} xyz The C-alpha or C3' of each residue.
 * @property {number[][]} bases A nucleotide's index, and the pairing edge of its base.
 * @property {Ligands} ligands
 *
 * @typedef {object} Trace One structure's residues, in the order of its row.
 * @property {string} colour
 * @property {string[]} chains
 * @property {string[]} types Such as "HIS".
 * @property {string} kinds H in a helix, E in a strand, N for a nucleotide, and otherwise -.
 * @property {number[]} b
 * @property {(number | null)[] | null} parts
 * @property {number[]} starts The residues that no bond joins to the one before.
 * @property {number[] | null} likeness Identity, TM-score and RMSD against the first member.
 * @property {Shape} shape With each rigid body on its counterpart.
 * @property {Shape | null} whole Moved in one piece, if that differs.
 *
 * @typedef {object} Parts The matched chains, the rigid bodies, or the two sides of a cut.
 * @property {string} name
 * @property {string[]} labels
 * @property {string[]} colours
 * @property {(number | null)[]} byColumn
 *
 * @typedef {object} Tree
 * @property {number[]} order
 * @property {[number, number, number][]} joins Two nodes and a height. Rows are the first nodes.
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
 * @property {{size: number, colours: (string | null)[]}[]} alphabets With colours from A to Z.
 * @property {number[]} alphabetOf For each column.
 * @property {number[]} shadeOpacity How strongly each shade is filled.
 * @property {string[]} shades For each column, one digit for each letter from A to Z.
 * @property {string[]} palette Colours that tell things apart.
 * @property {number[]} conservation
 * @property {number[]} occupancy The share of rows that have a residue.
 * @property {string | null} secondaryStructure The commonest kind, or a space with no structure.
 * @property {Parts | null} parts
 * @property {Tree | null} tree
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
const structureRows = report.rows.flatMap(({ trace }, row) => (trace ? [row] : []));
const hasStructures = structureRows.length > 0;
const isFamily = report.rows.length > 2;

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

/** @param {number} column */
const alphabetAt = (column) => report.alphabets[report.alphabetOf[column]];

/** @param {string} letter */
const isUpperCase = (letter) => letter >= "A" && letter <= "Z";

/** @param {number} share */
const percent = (share) => `${Math.round(100 * share)}%`;
