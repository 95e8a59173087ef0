// The controls: they pick a play, a deviation and a date. This file comes last, and starts the page.
//
// The *watched* play is the picked one, or its punishment once a deviation is picked. Of two sides, the class `picked`
// marks the one that the lists set, and `beside` what it is compared with. A stretch is *chosen* in a picture.

const [playList, playerList, deviationList] = ["play", "player", "deviation"].map(byId);
const [slider, run] = ["date", "run"].map(byId);

const [STEP_MS, QUICKEST_MS, RUN_MS] = [900, 200, 20_000];
const SPOKEN_LOADS = 6;
const NO_PLAY = { dates: [0], boxes: [], stretches: [], arrows: [], rows: [] };
let timer = null;

const watchedKey = () => deviationList.value || playList.value;
const watched = () => data.plays[watchedKey()] ?? NO_PLAY;
const today = () => slider.valueAsNumber;
const copy = (id) => (byId(id) ? [byId(id).content.cloneNode(true)] : []);
const clockText = (date) => (data.clock ? `${timeOfDay(date)} (date ${date})` : `Date ${date} of ${slider.max}`);
const optionOf = (list, value) => [...list.options].find((option) => option.value === value);
const titleOf = (key) => optionOf(playList, key)?.textContent ?? "";

// A punishment stands beside the play that it leaves, and an equilibrium beside the optimum.
const optimumKey = () => (playList.value !== "optimum" && data.plays.optimum ? "optimum" : "");
const besideKey = () => (deviationList.value ? playList.value : optimumKey());
const playsOf = (...keys) => keys.filter(Boolean).map((key) => data.plays[key]);

// Picking

// Selects the option with a value, or else the list's default.
function select(list, value) {
  const option = optionOf(list, value) ?? [...list.options].find((each) => each.defaultSelected) ?? list.options[0];
  if (option) option.selected = true;
}

// A list with nothing to pick is hidden.
function fill(list, template, value) {
  list.replaceChildren(...copy(template));
  list.closest("label").hidden = !list.options.length;
  select(list, value);
}

// `picks` are texts, as in the address. What is missing or unknown gets its default.
function pick(picks) {
  stop();
  select(playList, picks.play);
  fill(playerList, `players-${playList.value}`, picks.player);
  const suspect = `${playList.value}-${playerList.value}`;
  fill(deviationList, `deviations-${suspect}`);
  if (playerList.value === picks.player && deviationList.options[Number(picks.deviation)]) {
    deviationList.selectedIndex = Number(picks.deviation);
  }
  const stories = deviationList.value ? [deviationList.value] : [playList.value, suspect];
  byId("story").replaceChildren(...stories.flatMap((key) => copy(`story-${key}`)));
  byId("watched").replaceChildren(...copy(`timeline-${watchedKey()}`));
  slider.max = Math.max(data.end, watched().dates.at(-1));
  if (/^\d+$/.test(picks.date)) slider.value = picks.date;
  else if (deviationList.value) slider.value = deviationList.selectedOptions[0].dataset.date - 1;
  else slider.value = data.start;
  byId("time").hidden = slider.max === "0";
  byId("clock").style.minWidth = `${clockText(slider.max).length}ch`;
  showPicks();
  show();
}

function picked() {
  const index = deviationList.value && `${deviationList.selectedIndex}`;
  return { play: playList.value, player: playerList.value, deviation: index, date: slider.value };
}

// The reader changes some picks, and keeps the others.
function change(picks) {
  pick({ ...picked(), ...picks });
  writeAddress(picked());
}

// Showing

function showPicks() {
  const after = deviationList.value && `, after player ${playerList.value} deviates`;
  all(".card").forEach((card) => card.classList.toggle("watched", card.id === `card-${playList.value}`));
  all(".pair, #busiest").forEach((pair) => entitle(pair, titleOf(besideKey()), titleOf(playList.value) + after));
  all("#peaks, #costs").forEach((table) => entitle(table, titleOf(optimumKey()), titleOf(playList.value)));
  all(".legend .deviating").forEach((entry) => (entry.hidden = !deviationList.value));
  showTaken(watched());
  showWholePlay();
}

function entitle(pair, beside, title) {
  pair.classList.toggle("alone", !beside);
  pair.querySelector(".beside .title").textContent = beside;
  pair.querySelector(".picked .title").textContent = title;
}

function showWholePlay() {
  if (!byId("peaks")) return;
  const plays = playsOf(optimumKey(), playList.value);
  showPeaks(byId("peaks"), plays, (stretch, date, which) => {
    change({ deviation: "", date: `${date}` });
    pointOut(stretch, which === plays.at(-1) ? ".picked" : ".beside");
  });
  showCosts(byId("costs"), plays);
}

function show() {
  const date = today();
  const shown = watched();
  const beside = data.plays[besideKey()] ?? NO_PLAY;
  byId("clock").textContent = clockText(date);
  const loads = [...loadsAt(shown.stretches, date)].slice(0, SPOKEN_LOADS);
  const spoken = loads.map(([stretch, load]) => `${load} in ${data.stretches[stretch].name}`);
  slider.setAttribute("aria-valuetext", [data.clock ? timeOfDay(date) : `Date ${date}`, ...spoken].join(", "));
  showNetwork(date, shown);
  showTokens(date, shown);
  const dates = { date, end: Number(slider.max) };
  showPictures({
    beside: { ...dates, play: beside, route: shown.usual },
    picked: { ...dates, play: shown, route: shown.route, original: deviationList.value ? beside : null },
  });
  showTimeline(byId("watched"), date, shown);
  all("[data-timeline]").forEach((holder) => showTimeline(holder, date, data.plays[holder.dataset.timeline]));
  if (byId("busiest")) showBusiest(byId("busiest"), playsOf(besideKey(), watchedKey()), date);
}

// Moving in time

function moveTo(date) {
  slider.value = date;
  show();
  writeAddress(picked());
}

// The dates worth stopping at: each move, and the date before it, when its edge shows as open.
function stopDates() {
  if (watched() === NO_PLAY) return [today() - 1, today() + 1].filter((date) => date >= 0 && date <= data.end);
  const dates = [...watched().dates, Number(deviationList.selectedOptions[0]?.dataset.date ?? 0)];
  return dates.flatMap((date) => (date ? [date - 1, date] : [0])).sort((a, b) => a - b);
}

function step(forwards) {
  const date = forwards ? stopDates().find((at) => at > today()) : stopDates().findLast((at) => at < today());
  moveTo(date ?? today());
}

const atEnd = () => !stopDates().some((date) => date > today());

function stop() {
  clearInterval(timer);
  timer = null;
  run.textContent = "Run";
}

// The part of the window that the controls leave free.
const freeWindow = () => ({ top: Math.max(0, byId("time").getBoundingClientRect().bottom), bottom: innerHeight });

// A network may not fit in the window, so a running play keeps the picked player in sight.
function follow() {
  const { rows } = watched();
  const row = tokens.length ? rows[(playerList.value || 1) - 1] : rows.find(({ role }) => role === "deviates");
  const box = row && networkBoxes[valueAt(row.boxes, today())];
  if (!box || box.closest("details:not([open])")) return;
  const [{ top, bottom }, free] = [box.getBoundingClientRect(), freeWindow()];
  box.scrollIntoView({ block: top >= free.top && bottom <= free.bottom ? "nearest" : "center", inline: "nearest" });
}

// A run is watched on a picture of the picked play. If the middle of none is in sight, the page goes to the first.
function bringPictureIntoSight() {
  const figures = all(".pair .picked");
  const inSight = (figure) => {
    const [{ top, bottom }, free] = [figure.getBoundingClientRect(), freeWindow()];
    return free.top < (top + bottom) / 2 && (top + bottom) / 2 < free.bottom;
  };
  if (!figures.some(inSight)) figures[0]?.scrollIntoView({ block: "start" });
}

function start() {
  moveTo(atEnd() ? 0 : today());
  bringPictureIntoSight();
  run.textContent = "Pause";
  timer = setInterval(() => {
    step(true);
    follow();
    if (atEnd()) stop();
  }, clamp(RUN_MS / new Set(stopDates()).size, QUICKEST_MS, STEP_MS));
}

playList.addEventListener("change", () => change({ deviation: "" }));
playerList.addEventListener("change", () => change({ deviation: "" }));
deviationList.addEventListener("change", () => change(deviationList.value ? { date: "" } : {}));
run.addEventListener("click", () => (timer === null ? start() : stop()));
slider.addEventListener("input", () => (stop(), moveTo(today())));
byId("back").addEventListener("click", () => (stop(), step(false)));
byId("forth").addEventListener("click", () => (stop(), step(true)));
byId("controls").addEventListener("submit", (event) => event.preventDefault());
all(".more input").forEach((box) => box.addEventListener("change", showWholePlay));
addEventListener("hashchange", () => pick(readAddress()));
pick(readAddress());
