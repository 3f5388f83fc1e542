// Sorting and filtering. A table's `records` have the `cells` that they sort by, and a `row()` to show.
const LONG_TABLE = 10;
const ROWS_AT_ONCE = 200;
// A browser takes seconds to lay out more.
const MOST_ROWS_SHOWN_WHOLE = 2000;
// All the rows of each such table, shown or not.
const pagedRows = new Map();

function sortKey(text) {
  const digits = text.replaceAll(",", "").replace("−", "-").replace("∞", "Infinity").match(/^\s*[-+]?(Infinity|[\d.]+(e[-+]?\d+)?)/);
  return digits ? Number(digits[0]) : NaN;
}

// Each word must begin a word of the row, and P4 does not find P40.
function matcher(query) {
  const patterns = query.trim().split(/\s+/).filter(Boolean).map((word) => {
    const literal = word.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/(?<=\d)x/g, "[x×]");
    return new RegExp(/^\p{L}+\d+$/u.test(word) ? `(?<![\\p{L}\\d])${literal}(?!\\d)` : literal, "iu");
  });
  return (record) => patterns.every((pattern) => pattern.test(record.cells.join(" ")));
}

const cellText = (cell) => [...cell.childNodes].map((node) => node.textContent).join(" ");

function recordOf(row) {
  let cells;
  return { row: () => row, get cells() { return (cells ??= [...row.cells].map(cellText)); } };
}

// A very long table, or one with `records` of its own, shows a few hundred rows at a time.
// Any but the latter prints whole, however it is filtered.
function explore(table, own) {
  const body = table.tBodies[0];
  const written = own ?? [...body.rows].map(recordOf);
  const paged = own || (written.length > MOST_ROWS_SHOWN_WHOLE && !table.matches(".checks"));
  const box = table.closest(".scroll") ?? table;
  let [records, matches, most] = [written, () => true, ROWS_AT_ONCE];
  let count, more;

  function show() {
    const found = records.filter(matches);
    if (paged) body.replaceChildren(...found.slice(0, most).map((record) => record.row()));
    else for (const record of records) body.appendChild(record.row()).classList.toggle("filtered", !matches(record));
    if (count) count.textContent = `${figure(found.length)} of ${figure(records.length)} rows`;
    if (more) more.hidden = found.length <= most;
  }

  const heads = [...table.tHead.rows[0].cells];
  for (const [column, head] of written.length > 1 ? heads.entries() : []) {
    const text = head.textContent;
    if (!text) continue;
    head.replaceChildren();
    addButton(head, text, () => {
      const order = { null: "ascending", ascending: "descending" }[head.getAttribute("aria-sort")];
      for (const other of heads) other.removeAttribute("aria-sort");
      if (order) head.setAttribute("aria-sort", order);
      const way = order === "ascending" ? 1 : -1;
      const compare = (a, b) => {
        if (!head.matches(".n")) return way * byName(a, b);
        const [p, q] = [sortKey(a), sortKey(b)];
        return isNaN(p) - isNaN(q) || way * (p - q) || 0;
      };
      records = order ? [...written].sort((a, b) => compare(a.cells[column] ?? "", b.cells[column] ?? "")) : written;
      show();
    }).title = "Sort";
  }

  if (written.length >= LONG_TABLE) {
    const tools = addMark(box.parentNode, "div", { class: "tools screen" });
    box.before(tools);
    const placeholder = table.matches(".checks") ? "Filter: a member, CAD part, place or rule" : "Filter";
    const label = `Filter ${table.getAttribute("aria-label") || "the table"}`;
    addMark(tools, "input", { type: "search", placeholder, "aria-label": label }).addEventListener("input", (event) => {
      [matches, most] = [matcher(event.target.value), ROWS_AT_ONCE];
      show();
    });
    count = addMark(tools, "span", { role: "status" }, `${figure(written.length)} rows`);
  }
  if (paged) {
    more = addButton(box, "Show more", () => show((most *= 3)));
    more.classList.add("screen");
    show();
  }
  if (paged && !own) {
    pagedRows.set(table, written.map((record) => record.row()));
    addEventListener("beforeprint", () => {
      if (!table.closest("details:not([open])")) for (const record of records) body.appendChild(record.row());
    });
    addEventListener("afterprint", show);
  }
  if (box !== table) box.tabIndex = 0;
}

for (const table of all("main table")) if (table.tHead) explore(table);
