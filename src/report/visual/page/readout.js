// The line at the foot of the page that says what is lit.

/** Up to this many rows are all named; of more, only the one pointed at. */
const NAMED_ROWS = 4;

/**
 * Pairs of a label and its value.
 * @param {Place} place
 */
function describePlace({ column, row }) {
  const facts = [["Column", `${column + 1}`]];
  if (report.rows.length <= NAMED_ROWS) {
    report.rows.forEach(({ name }, each) => facts.push([name, residueLabel(each, column)]));
  } else {
    facts.push([report.rows[row ?? 0].title, residueLabel(row ?? 0, column)]);
  }
  const distance = report.distance?.[column];
  if (typeof distance === "number") facts.push(["Distance", `${distance.toFixed(2)} Å`]);
  if (report.equivalent) {
    const count = structureRows.filter((each) => isUpperCase(report.rows[each].text[column])).length;
    const some = count === structureRows.length ? "yes" : `${count} of ${structureRows.length}`;
    facts.push(["Equivalent", count ? some : "no"]);
  }
  const part = report.parts?.byColumn[column] ?? null;
  if (report.parts && part !== null) facts.push([report.parts.name, report.parts.labels[part]]);
  if (isFamily) facts.push(["Consensus", consensusLetter(column)]);
  facts.push(["Conservation", percent(report.conservation[column])]);
  if (report.confidence) facts.push(["Confidence", percent(report.confidence[column])]);
  return facts;
}

function showReadout() {
  const line = element("readout");
  const invitation = line.textContent ?? "";
  pointing.listeners.push(() => {
    if (!pointing.place) return line.replaceChildren(invitation);
    const facts = describePlace(pointing.place).map(([label, value]) => {
      const [fact, name, figure] = ["span", "span", "b"].map((tag) => document.createElement(tag));
      name.textContent = label;
      figure.textContent = value;
      fact.append(name, " ", figure, " ");
      return fact;
    });
    line.replaceChildren(...facts);
  });
}
