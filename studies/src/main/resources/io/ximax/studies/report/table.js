
// A cell is [text, number or null]. Only one page of rows is ever in the document.
const PAGE = 50;
const table = { rows: data.table.rows, page: 0, column: -1, direction: 1 };
const columns = data.table.headings
  .map((heading, index) => ({ heading, index, numeric: table.rows.some((row) => row.cells[index][1] !== null) }))
  .filter((column) => table.rows.some((row) => row.cells[column.index][0] !== "-"));

function compareRows(first, second) {
  const [textA, a] = first.cells[table.column];
  const [textB, b] = second.cells[table.column];
  if (a !== null && b !== null) return table.direction * (a - b);
  if (a !== null || b !== null) return a === null ? 1 : -1;
  return table.direction * (textA < textB ? -1 : textA > textB ? 1 : 0);
}

function drawTable() {
  const words = document.getElementById("filter").value.toLowerCase().split(/\s+/);
  const rows = table.rows.filter((row) => {
    row.text ??= (row.cells.map((cell) => cell[0]).join(" ") + " " + row.remarks).toLowerCase();
    return words.every((word) => row.text.includes(word));
  });
  if (table.column >= 0) rows.sort(compareRows);
  const first = table.page * PAGE;
  const body = document.querySelector("#runs tbody");
  body.replaceChildren();
  for (const row of rows.slice(first, first + PAGE)) {
    const line = append(body, "tr");
    line.title = "runs/" + row.id;
    for (const column of columns) {
      const text = row.cells[column.index][0];
      append(line, "td", text.replaceAll(" = ", "\u00a0=\u00a0"), column.numeric ? "number" : text.length > 30 ? "long" : "");
    }
    if (row.remarks) {
      const remarks = append(append(body, "tr"), "td", "", "remarks");
      remarks.colSpan = columns.length;
      append(remarks, "div", row.remarks);
    }
  }
  const last = Math.min(rows.length, first + PAGE);
  document.getElementById("count").textContent = rows.length ? `${first + 1} to ${last} of ${rows.length}` : "No run matches";
  for (const [id, possible] of [["previous", first > 0], ["next", last < rows.length]]) {
    Object.assign(document.getElementById(id), { disabled: !possible, hidden: rows.length <= PAGE });
  }
}

function turnTo(page) {
  table.page = page;
  drawTable();
}

const headings = append(document.querySelector("#runs thead"), "tr");
for (const column of columns) {
  const heading = append(headings, "th", "", column.numeric ? "number" : "");
  append(heading, "button", column.heading);
  heading.onclick = () => {
    table.direction = table.column === column.index ? -table.direction : 1;
    table.column = column.index;
    [...headings.children].forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", table.direction > 0 ? "ascending" : "descending");
    turnTo(0);
  };
}
document.getElementById("filter").oninput = () => turnTo(0);
document.getElementById("previous").onclick = () => turnTo(table.page - 1);
document.getElementById("next").onclick = () => turnTo(table.page + 1);
drawTable();
