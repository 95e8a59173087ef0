// The tables that set plays side by side, a stretch to a row. `plays` are their columns, the picked one last.

const LISTED = 8;

// Splits off the stretches that a short table leaves out. It is not worth leaving out one.
function shortList(stretches) {
  const cut = stretches.length > LISTED + 1 ? LISTED : stretches.length;
  return [stretches.slice(0, cut), stretches.slice(cut)];
}

// Each of `cells` is a list of what the cell holds.
function tableRow(name, cells) {
  const row = element("tr");
  row.append(element("th", { scope: "row", textContent: name }));
  for (const contents of cells) row.insertCell().append(...contents);
  return row;
}

function bar(load, most) {
  const made = element("span", { className: "bar" });
  made.style.width = `${(100 * load) / most}%`;
  return made;
}

const greatestLoad = (plays) => Math.max(1, ...plays.map((play) => [...peakLoads(play).values()][0] ?? 0));

// The stretches that some columns have, in the order of the last column.
const stretchesIn = (columns) => [...new Set([...columns].reverse().flatMap((column) => [...column.keys()]))];

// First the top of each column, and then by the greatest load in any. Waiting comes after crowding.
function busiestFirst(columns) {
  const greatest = (stretch) => Math.max(...columns.map((column) => column.get(stretch) ?? 0));
  const stretches = stretchesIn(columns).sort((a, b) => greatest(b) - greatest(a));
  const tops = columns.flatMap((column) => [...column.keys()].find((stretch) => !isWaiting(stretch)) ?? []);
  const first = stretches.filter((stretch) => tops.includes(stretch));
  return [...new Set([...first, ...stretches.filter((stretch) => !isWaiting(stretch)), ...stretches])];
}

function showBusiest(table, plays, date) {
  const columns = plays.map((play) => loadsAt(play.stretches, date));
  const most = greatestLoad(plays);
  const [listed, rest] = shortList(busiestFirst(columns));
  const rows = listed.map((stretch) => {
    const loads = columns.map((column) => column.get(stretch) ?? 0);
    return tableRow(data.stretches[stretch].name, loads.map((load) => [load, bar(load, most)]));
  });
  if (rest.length || !rows.length) {
    const sums = columns.map((column) => [rest.reduce((sum, stretch) => sum + (column.get(stretch) ?? 0), 0)]);
    rows.push(tableRow(rest.length ? "Elsewhere" : "Anywhere", sums));
  }
  table.tBodies[0].replaceChildren(...rows);
}

// A table of the whole play is short until its box is ticked.
function listOf(table, stretches) {
  const [listed, rest] = shortList(stretches);
  const more = table.parentNode.querySelector(".more");
  more.hidden = !rest.length;
  more.querySelector("span").textContent = `Show all ${stretches.length}`;
  return more.control.checked ? [stretches, []] : [listed, rest];
}

// A line has many vehicles, so a ride is told apart by its time.
function datedName(stretch) {
  const { name, dates } = data.stretches[stretch];
  return dates ? `${name}, ${momentText(dates[0])}` : name;
}

// Each load is a button, which calls `visit` with its stretch, its date and its play.
function showPeaks(table, plays, visit) {
  const most = greatestLoad(plays);
  const [listed] = listOf(table, busiestFirst(plays.map(peakLoads)));
  const cell = (stretch, k) => {
    const { date, count } = peakIn(plays[k], stretch);
    if (!count) return [0];
    const button = element("button", { type: "button", onclick: () => visit(stretch, date, plays[k]) });
    button.append(element("b", { textContent: count }), ` at ${momentText(date)}`);
    return [button, bar(count, most)];
  };
  const rows = listed.map((stretch) => tableRow(datedName(stretch), plays.map((_, k) => cell(stretch, k))));
  table.tBodies[0].replaceChildren(...rows);
}

// `costs` has a BigInt for each play.
const differenceOf = (costs) => costs.at(-1) - costs[0];

function costRow(name, costs) {
  const texts = costs.map(costText);
  const difference = differenceOf(costs);
  if (costs.length > 1) texts.push(difference > 0 ? `+${costText(difference)}` : costText(difference));
  return tableRow(name, texts.map((each) => [each]));
}

// The greatest differences come first, and then the greatest costs.
function showCosts(table, plays) {
  const columns = plays.map((play) => new Map(play.costs.map(([stretch, units]) => [stretch, BigInt(units)])));
  const entries = stretchesIn(columns).map((stretch) => {
    const costs = columns.map((column) => column.get(stretch) ?? 0n);
    return { stretch, costs, apart: Math.abs(Number(differenceOf(costs))), own: Number(costs.at(-1)) };
  });
  entries.sort((a, b) => b.apart - a.apart || b.own - a.own);
  const sums = (some) => plays.map((_, k) => some.reduce((sum, { costs }) => sum + costs[k], 0n));

  const [listed, rest] = listOf(table, entries);
  const rows = listed.map(({ stretch, costs }) => costRow(datedName(stretch), costs));
  const penalties = plays.map((play) => BigInt(play.penalties));
  if (rest.length) rows.push(costRow("Elsewhere", sums(rest)));
  if (penalties.some(Boolean)) rows.push(costRow("Being early or late", penalties));
  table.tBodies[0].replaceChildren(...rows);
  table.tFoot.replaceChildren(costRow("In all", sums([...entries, { costs: penalties }])));
}
