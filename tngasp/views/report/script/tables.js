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

const greatestLoad = (plays) => Math.max(1, ...plays.map((play) => [...peakLoads(play.stretches).values()][0] ?? 0));

// The stretches that some columns have, in the order of the last column.
const stretchesIn = (columns) => [...new Set([...columns].reverse().flatMap((column) => [...column.keys()]))];

function showBusiest(table, plays, date) {
  const columns = plays.map((play) => loadsAt(play.stretches, date));
  const most = greatestLoad(plays);
  const [listed, rest] = shortList(crowdingFirst(stretchesIn(columns)));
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

// Each load is a button, which calls `visit` with its stretch, its date and its play.
function showPeaks(table, plays, visit) {
  const most = greatestLoad(plays);
  const columns = plays.map((play) => new Map(play.stretches));
  const [listed] = listOf(table, crowdingFirst(stretchesIn(plays.map((play) => peakLoads(play.stretches)))));
  const cell = (stretch, k) => {
    const { date, count } = peakOf(columns[k].get(stretch));
    if (!count) return [0];
    const button = element("button", { type: "button", onclick: () => visit(stretch, date, plays[k]) });
    button.append(element("b", { textContent: count }), ` at ${momentText(date)}`);
    return [button, bar(count, most)];
  };
  const rows = listed.map((stretch) => tableRow(data.stretches[stretch].name, plays.map((_, k) => cell(stretch, k))));
  table.tBodies[0].replaceChildren(...rows);
}

// A line has many vehicles, so a ride is told apart by its time.
function datedName(stretch) {
  const { name, dates } = data.stretches[stretch];
  return dates ? `${name}, ${momentText(dates[0])}` : name;
}

// The greatest differences come first, or for one play the greatest costs.
function showCosts(table, plays) {
  const columns = plays.map((play) => new Map(play.costs.map(([stretch, units]) => [stretch, BigInt(units)])));
  const sums = (stretches) =>
    columns.map((column) => stretches.reduce((sum, stretch) => sum + (column.get(stretch) ?? 0n), 0n));
  const difference = (costs) => (costs.length > 1 ? costs[1] - costs[0] : 0n);
  const row = (name, costs) => {
    const texts = costs.map(costText);
    if (costs.length > 1) texts.push((difference(costs) > 0 ? "+" : "") + costText(difference(costs)));
    return tableRow(name, texts.map((each) => [each]));
  };
  const stretches = stretchesIn(columns);
  const size = (costs) => [Math.abs(Number(difference(costs))), Number(costs.at(-1))];
  const sizes = new Map(stretches.map((stretch) => [stretch, size(sums([stretch]))]));
  stretches.sort((a, b) => sizes.get(b)[0] - sizes.get(a)[0] || sizes.get(b)[1] - sizes.get(a)[1]);

  const [listed, rest] = listOf(table, stretches);
  const rows = listed.map((stretch) => row(datedName(stretch), sums([stretch])));
  const penalties = plays.map((play) => BigInt(play.penalties));
  if (rest.length) rows.push(row("Elsewhere", sums(rest)));
  if (penalties.some(Boolean)) rows.push(row("Being early or late", penalties));
  table.tBodies[0].replaceChildren(...rows);
  table.tFoot.replaceChildren(row("In all", sums(stretches).map((sum, k) => sum + penalties[k])));
}
