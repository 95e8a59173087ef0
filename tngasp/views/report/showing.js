// Shows a play at a date. Every route, load and cost was worked out by tngasp, and is only read.
"use strict";

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

const data = JSON.parse(byId("data").textContent);
const [boxes, arrows, guards, tokens] = ["resource", "edge", "guard", "token"].map((kind) => all(`.network .${kind}`));

const BUSIEST = 8;
const FIGURE_GAP = 26; // between the numbers on a map

// The entry of a list of [date, value] that holds at a date.
const entryAt = (list, date) => list.findLastIndex(([since]) => since <= date);
const valueAt = (list, date) => list[entryAt(list, date)]?.[1];
const peak = (load) => load.reduce((most, [, count]) => Math.max(most, count), 0);

// The loads that are not 0, the greatest first.
function loadsAt(loads, date) {
  const found = loads.map(([key, load]) => [key, valueAt(load, date)]).filter(([, count]) => count);
  return new Map(found.sort((a, b) => b[1] - a[1] || a[0] - b[0]));
}

function timeOfDay(date) {
  const [start, ticks, per] = data.clock;
  const seconds = start + Math.floor((date * ticks) / per);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].slice(0, start % 60 || ticks % (60 * per) ? 3 : 2);
  return parts.map((part) => `${Math.floor(part)}`.padStart(2, "0")).join(":");
}

// The network

function showTaken(shown) {
  const taken = new Map(shown.arrows);
  const most = Math.max(...taken.values());
  arrows.forEach((arrow, k) => {
    arrow.classList.toggle("taken", taken.has(k));
    // Without tokens, the width of a band is the only sign of how many go that way.
    if (!tokens.length) arrow.style.setProperty("--band", 2 + (10 * (taken.get(k) ?? 0)) / most);
  });
}

function showNetwork(date, shown) {
  const loads = loadsAt(shown.boxes, date);
  boxes.forEach((box, k) => {
    box.classList.toggle("occupied", loads.has(k));
    box.querySelector(".load").textContent = loads.has(k) ? `×${loads.get(k)}` : "";
  });
  data.guards.forEach((spans, k) => {
    if (!spans) return;
    // A guard holds the date at which the first tick of a move ends.
    const open = spans.some(([first, last]) => first <= date + 1 && (last === null || date + 1 <= last));
    arrows[k].classList.toggle("open", open);
    arrows[k].classList.toggle("closed", !open);
    guards[k].classList.toggle("open", open);
  });
}

// There are tokens only where each player has a row of its own. In a full box, those who left the play come first.
function showTokens(date, shown) {
  const guests = tokens.map((token, k) => {
    const row = shown.rows[k];
    const arrived = row.arrival !== null && row.arrival <= date;
    const claim = row.role === "deviates" ? 0 : row.role ? 1 : arrived ? 3 : 2;
    return { token, row, arrived, claim, box: data.boxes[valueAt(row.boxes, date)] };
  });
  for (const guest of guests) {
    const { token, box } = guest;
    token.classList.toggle("seen", Boolean(token.style.transform));
    if (!box) {
      token.classList.add("unseated");
      continue;
    }
    const here = guests.filter((other) => other.box === box);
    const admitted = [...here].sort((a, b) => a.claim - b.claim).slice(0, box.seats);
    const seated = here.filter((other) => admitted.includes(other));
    const fromRight = seated.includes(guest) ? seated.length - 1 - seated.indexOf(guest) : 0;
    token.style.transform = `translate(${box.x + box.width - 13 - 18 * fromRight}px, ${box.y + 30}px)`;
    token.classList.toggle("unseated", !seated.includes(guest));
    token.classList.toggle("arrived", guest.arrived);
    token.querySelector("rect").setAttribute("rx", guest.row.role === "deviates" ? 0 : 8);
  }
}

// The map and the chart

function showMap(map, date, shown) {
  const now = loadsAt(shown.stretches, date);
  const layers = { peak: new Map(shown.stretches.map(([stretch, load]) => [stretch, peak(load)])), load: now };
  const marks = new Map();
  for (const [layer, loads] of Object.entries(layers)) {
    for (const mark of all(`.${layer}`, map)) {
      const stretch = Number(mark.dataset.stretch);
      const load = loads.get(stretch) ?? 0;
      mark.classList.toggle("empty", !load);
      mark.style.setProperty("--share", Math.min(1, load / data.most));
      mark.firstElementChild.textContent = `${data.names[stretch]}, ${layer === "peak" ? "at most" : "load"} ${load}`;
      marks.set(stretch, mark);
    }
  }
  // The widest lines lie beneath.
  const loaded = [...now].filter(([stretch]) => marks.has(stretch)).map(([at, load]) => ({ mark: marks.get(at), load }));
  loaded.forEach(({ mark }) => mark.parentNode.append(mark));
  showFigures(map, date, loaded);
}

// A number is left out where it would cover another. Crowding comes before waiting, and greater loads first.
function showFigures(map, date, loaded) {
  const waits = ({ mark }) => mark.classList.contains("waiting");
  const spots = [];
  const texts = [];
  for (const each of loaded.sort((a, b) => waits(a) - waits(b))) {
    const { x, y } = figureSpot(each.mark, date);
    if (spots.some((other) => Math.hypot(other.x - x, other.y - y) < FIGURE_GAP)) continue;
    const text = document.createElementNS(map.namespaceURI, "text");
    text.setAttribute("transform", `translate(${x} ${y})`);
    text.classList.toggle("waiting", waits(each));
    text.textContent = `×${each.load}`;
    spots.push({ x, y });
    texts.push(text);
  }
  map.querySelector(".figures").replaceChildren(...texts);
}

// The number of a ride moves along with the vehicle.
function figureSpot(mark, date) {
  const { since, until } = mark.dataset;
  const part = since === undefined ? 0.5 : (date + 0.5 - since) / (until - since);
  const { x, y } = mark.getPointAtLength(part * mark.getTotalLength());
  const [right, down] = ["--x", "--y"].map((name) => 17 * mark.style.getPropertyValue(name));
  return { x: x + right, y: y + down };
}

function showCursor(chart, date) {
  const x = Number(chart.dataset.left) + date * chart.dataset.tick;
  chart.querySelector(".cursor").setAttribute("transform", `translate(${x})`);
}

// The tables

function showTimeline(holder, date, shown) {
  const column = shown.dates.findLastIndex((start) => start <= date);
  all("th.date", holder).forEach((head, k) => head.classList.toggle("now", k === column));
  for (const stay of all(".stay", holder)) {
    stay.classList.toggle("now", stay.dataset.since <= date && date < (stay.dataset.until ?? Infinity));
  }
  all(".paid", holder).forEach((paid, k) => (paid.textContent = paidBy(shown.rows[k], date)));
  // A table that is wider than the page scrolls along with the date.
  const [frame, head] = [holder.querySelector(".scroll"), holder.querySelector("th.now")];
  if (frame && head) frame.scrollLeft = head.offsetLeft - frame.clientWidth / 3;
}

// Between two entries, all ticks cost the same. After the last, only a stuck player goes on paying.
function paidBy({ paid, arrival }, date) {
  const k = entryAt(paid, date);
  const [since, before] = [paid[k][0], BigInt(paid[k][1])];
  if (k + 1 === paid.length) return `${arrival === null && date > since ? "≥ " : ""}${costText(before)}`;
  const rate = (BigInt(paid[k + 1][1]) - before) / BigInt(paid[k + 1][0] - since);
  return costText(before + rate * BigInt(date - since));
}

// A decimal if one of up to nine places is exact, and otherwise a fraction.
function costText(units) {
  const gcd = (a, b) => (b ? gcd(b, a % b) : a);
  const [scale, billion] = [BigInt(data.scale), 10n ** 9n];
  if ((units * billion) % scale) return [units, scale].map((part) => part / gcd(units, scale)).join("/");
  const places = `${((units * billion) / scale) % billion}`.padStart(9, "0");
  return `${units / scale}.${places}`.replace(/\.?0*$/, "");
}

// `plays` are the table's columns.
function showBusiest(date, plays) {
  const columns = plays.map((shown) => loadsAt(shown.stretches, date));
  const highest = (stretch) => Math.max(...columns.map((loads) => loads.get(stretch) ?? 0));
  const busiest = [...new Set(columns.flatMap((loads) => [...loads.keys()]))].sort((a, b) => highest(b) - highest(a));
  const most = plays.flatMap((shown) => shown.stretches).reduce((high, [, load]) => Math.max(high, peak(load)), 1);
  const line = (name, stretches) => {
    const row = element("tr");
    row.append(element("th", { scope: "row", textContent: name, title: name }));
    for (const loads of columns) {
      const load = stretches.reduce((sum, stretch) => sum + (loads.get(stretch) ?? 0), 0);
      const bar = element("span", { className: "bar", hidden: !load || stretches.length > 1 });
      bar.style.width = `${(85 * load) / most}%`;
      row.insertCell().append(bar, load);
    }
    return row;
  };
  const rest = busiest.length > BUSIEST + 1 ? busiest.splice(BUSIEST) : [];
  const lines = busiest.map((stretch) => line(data.names[stretch], [stretch]));
  if (rest.length || !lines.length) lines.push(line(rest.length ? "Elsewhere" : "Anywhere", rest));
  byId("busiest").tBodies[0].replaceChildren(...lines);
}
