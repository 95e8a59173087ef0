// The pairs of charts and of maps, and the stretch that the reader has chosen in them.

const pictures = all(".pair svg.live");
const isMap = (svg) => svg.classList.contains("map");
const isShown = (svg) => svg.getBoundingClientRect().width > 0;

// What the two sides of a pair show. See `drawMap` and `drawChart`.
let views = {};
let chosen = null;
const viewOf = (svg) => ({ ...(svg.closest(".beside") ? views.beside : views.picked), chosen });

function showPictures(newViews = views) {
  views = newViews;
  for (const svg of pictures.filter((each) => isShown(each) && !isMap(each))) {
    drawChart(svg, viewOf(svg));
    showReadout(svg, "");
  }
  showMaps();
}

function showMaps() {
  for (const svg of pictures.filter((each) => isShown(each) && isMap(each))) {
    const leftOut = drawMap(svg, viewOf(svg));
    svg.classList.toggle("zoomed-in", camera.zoomedIn);
    showReadout(svg, leftOut ? `Zoom in for ${leftOut} more ${leftOut > 1 ? "loads" : "load"}.` : "");
  }
}

// The line under a picture. A screen reader hears only that of the picture with the focus.
function showReadout(svg, remark) {
  const readout = svg.closest("figure").querySelector(".readout");
  readout.setAttribute("aria-live", document.activeElement === svg ? "polite" : "off");
  readout.classList.toggle("naming", chosen !== null);
  const texts = [chosen === null ? "" : chosenText(viewOf(svg)), remark];
  readout.textContent = texts.filter(Boolean).join(". ");
}

function chosenText({ play, date }) {
  const peak = peakIn(play, chosen);
  const { name, dates } = data.stretches[chosen];
  if (dates) return rideText(chosen, peak.count);
  const now = `${name}, load ${valueAt(loadOf(play, chosen), date) ?? 0} now`;
  return peak.count ? `${now}, at most ${peak.count} at ${momentText(peak.date)}` : now;
}

function choose(stretch) {
  chosen = stretch;
  showPictures();
}

// Chooses a stretch, and goes to the picture that shows it best on one side of the pairs.
function pointOut(stretch, side) {
  const holds = (svg) => (isMap(svg) ? mapLines.has(stretch) : sectionOf.has(stretch) || stationOf.has(stretch));
  const svg = pictures.find((each) => each.closest(side) && isShown(each) && holds(each));
  if (svg && isMap(svg)) bringIntoFrame(svg, stretch);
  svg?.focus({ preventScroll: true });
  choose(stretch);
  (svg?.closest("figure") ?? byId("watched")).scrollIntoView({ block: "start" });
}

function listenToChart(svg) {
  svg.addEventListener("click", (event) => choose(stretchOnChart(svg, viewOf(svg), pointOf(event, svg))));
  svg.addEventListener("keydown", (event) => {
    const stretch = event.altKey ? undefined : stretchByKey(viewOf(svg), event.key);
    if (stretch === undefined) return;
    event.preventDefault();
    choose(stretch);
  });
}

function listenToMap(svg) {
  steerByPointers(svg, camera, showMaps, (point) => choose(stretchOnMap(svg, viewOf(svg), point)));
  steerByWheel(svg, camera, showMaps);
  steerByKeys(svg, all(".zoom button", svg.closest("figure")), camera, showMaps);
}

const resizes = new ResizeObserver(() => showPictures());
for (const svg of pictures) {
  if (isMap(svg)) listenToMap(svg);
  else listenToChart(svg);
  svg.addEventListener("keydown", ({ key }) => {
    if (key === "Escape") choose(null);
  });
  resizes.observe(svg);
}
