// The controls: they pick a play, a deviation and a date.

const [play, player, deviation, slider, run] = ["play", "player", "deviation", "date", "run"].map(byId);

const [STEP_MS, QUICKEST_MS, RUN_MS] = [900, 200, 20_000];
const NO_PLAY = { dates: [0], boxes: [], stretches: [], arrows: [], rows: [] };
let timer = null;

const watchedKey = () => deviation.value || play.value;
const watched = () => data.plays[watchedKey()] ?? NO_PLAY;
const today = () => slider.valueAsNumber;
const copy = (id) => (byId(id) ? [byId(id).content.cloneNode(true)] : []);
const clockText = (date) => (data.clock ? `${timeOfDay(date)} (date ${date})` : `Date ${date} of ${slider.max}`);

// Picking

function pickPlay() {
  const before = player.value;
  player.replaceChildren(...copy(`players-${play.value}`));
  const options = [...player.options];
  const chosen = options.find((option) => option.value === before) ?? options.find((option) => option.defaultSelected) ?? options[0];
  if (chosen) chosen.selected = true;
  player.disabled = !player.value;
  all(".card").forEach((card) => card.classList.toggle("watched", card.id === `card-${play.value}`));
  all("#charts .picked div").forEach((holder) => holder.replaceChildren(...copy(`chart-${play.value}`)));
  pickPlayer();
}

function pickPlayer() {
  deviation.replaceChildren(...copy(`deviations-${play.value}-${player.value}`));
  deviation.selectedIndex = 0;
  deviation.disabled = deviation.options.length < 2;
  pickDeviation();
}

function pickDeviation() {
  stop();
  byId("story").replaceChildren(...copy(`story-${deviation.value || `${play.value}-${player.value}`}`));
  byId("watched").replaceChildren(...copy(`timeline-${watchedKey()}`));
  slider.max = Math.max(data.end, watched().dates.at(-1));
  byId("clock").style.minWidth = `${clockText(slider.max).length}ch`;
  // The chart keeps to the play. The optimum is not set beside itself.
  const title = play.selectedOptions[0]?.textContent ?? "";
  const after = deviation.value && `, after player ${player.value} deviates`;
  all("#charts .picked figcaption").forEach((caption) => (caption.textContent = title));
  all("#maps .picked figcaption, #busiest .picked").forEach((caption) => (caption.textContent = title + after));
  byId("charts")?.classList.toggle("alone", play.value === "optimum");
  all("#maps, #busiest").forEach((pair) => pair.classList.toggle("alone", watchedKey() === "optimum"));
  showTaken(watched());
  if (deviation.value) slider.value = deviation.selectedOptions[0].dataset.date - 1;
  show();
}

function show() {
  const [date, shown, { optimum }] = [today(), watched(), data.plays];
  byId("clock").textContent = clockText(date);
  const spoken = [...loadsAt(shown.stretches, date)].slice(0, 6).map(([at, load]) => `${load} in ${data.names[at]}`);
  slider.setAttribute("aria-valuetext", [data.clock ? timeOfDay(date) : `Date ${date}`, ...spoken].join(", "));
  showNetwork(date, shown);
  showTokens(date, shown);
  all("#maps .map").forEach((map) => showMap(map, date, map.closest(".beside") ? optimum : shown));
  all("#charts .chart").forEach((chart) => showCursor(chart, date));
  showTimeline(byId("watched"), date, shown);
  all("[data-timeline]").forEach((holder) => showTimeline(holder, date, data.plays[holder.dataset.timeline]));
  if (byId("busiest")) showBusiest(date, [...new Set([optimum ?? shown, shown])]);
}

// Moving in time

// The dates worth stopping at: each move, and the date before it, when its edge shows as open.
function stops() {
  if (watched() === NO_PLAY) return [today() - 1, today() + 1].filter((date) => date >= 0 && date <= data.end);
  const dates = [...watched().dates, Number(deviation.selectedOptions[0]?.dataset.date ?? 0)];
  return dates.flatMap((date) => (date ? [date - 1, date] : [0])).sort((a, b) => a - b);
}

function step(forwards) {
  const date = forwards ? stops().find((at) => at > today()) : stops().findLast((at) => at < today());
  if (date !== undefined) slider.value = date;
  show();
}

const atEnd = () => !stops().some((date) => date > today());

function stop() {
  clearInterval(timer);
  timer = null;
  run.textContent = "Run";
}

// A network may not fit in the window, so a running play keeps the picked player in sight.
function follow() {
  const row = tokens.length ? watched().rows[player.value - 1] : watched().rows.find(({ role }) => role === "deviates");
  const box = row && boxes[valueAt(row.boxes, today())];
  if (!box || box.closest("details:not([open])")) return;
  const { top, bottom } = box.getBoundingClientRect();
  const inSight = top >= byId("controls").getBoundingClientRect().bottom && bottom <= innerHeight;
  box.scrollIntoView({ block: inSight ? "nearest" : "center", inline: "nearest" });
}

function start() {
  if (atEnd()) slider.value = 0;
  show();
  run.textContent = "Pause";
  timer = setInterval(() => {
    step(true);
    follow();
    if (atEnd()) stop();
  }, Math.max(QUICKEST_MS, Math.min(STEP_MS, RUN_MS / new Set(stops()).size)));
}

play.addEventListener("change", pickPlay);
player.addEventListener("change", pickPlayer);
deviation.addEventListener("change", pickDeviation);
run.addEventListener("click", () => (timer === null ? start() : stop()));
slider.addEventListener("input", () => (stop(), show()));
byId("back").addEventListener("click", () => (stop(), step(false)));
byId("forth").addEventListener("click", () => (stop(), step(true)));
byId("controls").addEventListener("submit", (event) => event.preventDefault());
slider.max = data.end;
slider.value = data.start;
pickPlay();
