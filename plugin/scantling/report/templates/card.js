// The card of one member: its scantlings, CAD parts, checks and load-shortening curve.
const card = document.getElementById("card");
const memberData = document.getElementById("member-data");
const section = memberData ? dataOf(memberData) : { members: [] };
const members = new Map(section.members.map(([name, facts, elements]) => [name, { facts, elements }]));
for (const shape of all("svg [data-member]")) {
  if (!members.has(shape.dataset.member)) members.set(shape.dataset.member, { facts: [], elements: [] });
}
if (memberData) card.append(document.getElementById("curve-axes").content);

// Where the report has no card of its own for a member, the row that lists it serves.
function listedFacts(name) {
  const rowIn = (table) => (pagedRows.get(table) ?? [...table.tBodies[0].rows]).find((row) => row.cells[0]?.textContent === name);
  const table = all("main table:not(.checks)").find((table) => table.tBodies.length && rowIn(table));
  const [row, heads] = [table && rowIn(table), table?.tHead?.rows[0].cells];
  return heads ? [...row.cells].map((cell, i) => [heads[i].textContent, cell.textContent]).slice(1) : [];
}

function drawCurves(element) {
  const root = card.querySelector("#shortening");
  const [chart, legend] = [root.querySelector(".chart"), root.querySelector(".legend")];
  const curves = chart.querySelector(".curves") ?? addMark(chart, "g", { class: "curves" });
  const caption = root.querySelector("figcaption") ?? addMark(legend.parentNode, "figcaption");
  curves.replaceChildren();
  legend.replaceChildren();
  caption.textContent = "This member carries no hull girder load.";
  if (!element) return;
  const [shape, pixels] = [section.shapes[element[1]], pixelsOf(chart)];
  const modes = Object.entries(shape.curves);
  const governing = section.strains.map((_, i) => Math.min(...modes.map(([, stress]) => stress[i])));
  const lines = modes.map(([mode, stress]) => [...section.modes[mode], stress, "dashed"]);
  for (const [label, colour, stress, style] of [["governing", "#1d2733", governing, "line"], ...lines]) {
    const points = stress.map((value, i) => pixels(section.strains[i], value / 1000).join(" "));
    addMark(curves, "path", { class: style, color: colour, d: `M${points.join("L")}` });
    const entry = addMark(legend, "li");
    addMark(entry, "i", { class: style, style: `color:${colour}` });
    entry.append(label);
  }
  const peak = (Math.max(...governing) * shape.yield) / 1000;
  caption.textContent = `${element[0]}: ${shape.label}${section.net ? ", net" : ""}. Peak ${figure(peak)} MPa.`;
}

// `at` is the point picked: a plate is shared among several elements, and the nearest is shown.
function fillCard(name, panel, at) {
  const { facts, elements } = members.get(name);
  card.querySelector("h2").textContent = panel || name;
  const table = card.querySelector("#scantlings");
  table.replaceChildren();
  for (const [label, value] of [["Member", name], ...(facts.length ? facts : listedFacts(name))]) {
    const row = addMark(table, "tr");
    addMark(row, "th", {}, label);
    addMark(row, "td", {}, value);
  }
  const own = checks.filter((check) => check.target && check.members.includes(name)).sort(worstFirst);
  const here = own.filter((check) => !panel || check.target === panel || members.has(check.target));
  const holder = card.querySelector("#card-checks");
  holder.replaceChildren();
  const failed = here.filter((check) => !check.passed).length;
  addMark(holder, "h3", {}, here.length ? `Checks: ${here.length}, ${failed || "none"} failed` : "No check was made of it.");
  if (here.length < own.length) addButton(holder, `All ${own.length} checks of ${name}`, () => choose(name));
  if (here.length) addCheckTable(holder, `Checks of ${name}`).tBodies[0].append(...here.map(checkRow));
  const away = (i) => (at ? Math.hypot(section.elements[i][2] - at.x, section.elements[i][3] - at.y) : 0);
  if (memberData) drawCurves(section.elements[least(elements, away)]);
}
