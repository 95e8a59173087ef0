// Draws a time and distance chart. In its data a point is [date, height], so only the dates are scaled.

const CHART_MARGIN = 20; // half a time's label
const AXIS_HEIGHT = 14; // of the middle of the times
const RULES_TOP = 24;
const TIME_GAP = 10; // the least between two times
const NAMES_COLUMN = 0.36; // of the width, at most. Longer names stand above their stations' lines
const NAME_NUDGES = [0, -4, 4, -8, 8]; // up or down, for a station where a trip starts or ends
const NAMES_GAP = 10; // between the names and the lines
const FIGURE_FRACTIONS = [0.5, 0.3, 0.7, 0.1, 0.9]; // of a ride's line, where its load may stand

const sections = data.chart?.vehicles.flat() ?? [];
const sectionOf = new Map(sections.map((section) => [section.stretch, section]));
const stationOf = new Map(data.chart?.stations.map((station) => [station.stretch, station]));
const vehicleOf = (stretch) => data.chart.vehicles.find((vehicle) => vehicle.includes(sectionOf.get(stretch)));

// Where the dates up to an end lie in a picture.
class Plot {
  constructor(svg, end) {
    this.frame = frameOf(svg);
    this.end = Math.max(1, end);
    const names = Math.max(...data.chart.stations.map((station) => nameBox(station).width)) + NAMES_GAP;
    this.hasColumn = names <= NAMES_COLUMN * this.frame.width;
    this.left = this.hasColumn ? Math.max(names, CHART_MARGIN) : CHART_MARGIN;
    this.right = this.frame.width - CHART_MARGIN;
  }

  x(date) {
    return this.left + ((this.right - this.left) * date) / this.end;
  }

  // The lines of a ride, or of a wait in a station between two dates.
  lines(stretch, since = 0, until = this.end) {
    const waits = stationOf.get(stretch)?.heights.map((y) => [since, until].map((date) => [date, y]));
    const lines = sectionOf.get(stretch)?.lines ?? waits ?? [];
    return lines.map((line) => line.map(([date, y]) => [this.x(date), y]));
  }

  // Round dates, as close together as their labels allow.
  times() {
    const room = textBox(timeText(this.end), FONTS.name).width + TIME_GAP;
    let step = data.chart.timeStep;
    while (this.x(step) - this.left < room && step <= this.end) step *= 2;
    const count = Math.floor((this.end - data.chart.firstTime) / step) + 1;
    return Array.from({ length: count }, (_, k) => data.chart.firstTime + k * step);
  }
}

// `view` is as for a map, with the `end` of the dates. A punishment has the `original` play.
function drawChart(svg, view) {
  const plot = new Plot(svg, view.end);
  const upright = (date) => [RULES_TOP, plot.frame.height].map((y) => [plot.x(date), y]);
  const route = (view.route ?? []).flatMap(({ stretch, since, until }) => plot.lines(stretch, since, until));
  const sheet = new Sheet(plot.frame);
  const here = pointAt(route, plot.x(view.date));
  const { stations } = data.chart;
  const labels = [
    ...timeLabels(plot, sheet),
    ...stationLabels(plot, sheet, stations.filter(({ strong }) => strong)),
    ...rideFigures(plot, sheet, view),
    ...stationLabels(plot, sheet, stations.filter(({ strong }) => !strong)),
  ];
  paint(svg, plot.frame, [
    path("rules", [...[...stationOf.keys()].flatMap((stretch) => plot.lines(stretch)), ...plot.times().map(upright)]),
    path("vehicle", vehicleOf(view.chosen)?.flatMap(({ stretch }) => plot.lines(stretch)) ?? []),
    path("chosen", plot.lines(view.chosen)),
    path("timetable", sections.flatMap(({ stretch }) => plot.lines(stretch))),
    layer("loads", [...waitingBands(plot, view.play), ...rideBands(plot, view.play)]),
    path("cursor", [upright(view.date)]),
    ...routeShapes(route, here),
    layer("labels", labels),
  ]);
}

function spellText(stretch, since, until, load) {
  return `${data.stretches[stretch].name}, ${timeText(since)}–${timeText(until)}, load ${load}`;
}

const rideText = (stretch, load) => spellText(stretch, ...data.stretches[stretch].dates, load);

function waitingBands(plot, play) {
  const bands = [];
  for (const [stretch, load] of play.stretches.filter(([stretch]) => stationOf.has(stretch))) {
    load.forEach(([since, count], k) => {
      const until = Math.min(plot.end, load[k + 1]?.[0] ?? plot.end);
      if (!count || since >= until) return;
      const title = spellText(stretch, since, until, count);
      bands.push(band("load waiting", plot.lines(stretch, since, until), count, title));
    });
  }
  return bands;
}

// The widest lie beneath.
function rideBands(plot, play) {
  const rides = [...peakLoads(play)].filter(([stretch]) => sectionOf.has(stretch));
  return rides.map(([stretch, load]) => band("load", plot.lines(stretch), load, rideText(stretch, load)));
}

// The last point of some lines that lies at x.
function pointAt(lines, x) {
  const segment = lines.flatMap(segmentsOf).findLast(([a, b]) => a[0] <= x && x <= b[0]);
  return segment && between(...segment, (x - segment[0][0]) / (segment[1][0] - segment[0][0] || 1));
}

function timeLabels(plot, sheet) {
  return plot.times().flatMap((date) => {
    const box = sheet.take([textBox(timeText(date), FONTS.name, [plot.x(date), AXIS_HEIGHT])]);
    return box ? [textShape("", timeText(date), box)] : [];
  });
}

function stationLabels(plot, sheet, stations) {
  return stations.flatMap((station) => {
    const { width, height } = nameBox(station);
    const rise = plot.hasColumn ? 0 : height / 2;
    const nudges = station.strong ? NAME_NUDGES : [0];
    const boxes = station.heights.map((y) =>
      sheet.take(nudges.map((nudge) => new Box([width / 2 + 1, y - rise + nudge], width, height - LABEL_GAP))),
    );
    return boxes.filter(Boolean).map((box) => nameText(station, box));
  });
}

// One ride of each vehicle, the most telling first: that with its greatest load. In a punishment it is the one whose
// load changes most, among the deviator's rides if it has any.
function tellingRides({ play, original, route }) {
  const [loads, usual] = [peakLoads(play), peakLoads(original ?? play)];
  const deviators = new Set(original ? route.map(({ stretch }) => stretch) : []);
  const rated = ({ stretch }) => {
    const load = loads.get(stretch) ?? 0;
    return { stretch, load, change: load - (usual.get(stretch) ?? 0) };
  };
  const byClaim = (a, b) => {
    if (deviators.has(a.stretch) !== deviators.has(b.stretch)) return deviators.has(a.stretch) ? -1 : 1;
    return Math.abs(b.change) - Math.abs(a.change) || b.load - a.load;
  };
  const rides = data.chart.vehicles.map((vehicle) => vehicle.map(rated).sort(byClaim)[0]);
  return rides.filter(({ load, change }) => load || change).sort(byClaim);
}

function rideFigures(plot, sheet, view) {
  return tellingRides(view).flatMap(({ stretch, load, change }) => {
    const words = change ? `${load} (${change > 0 ? "+" : "−"}${Math.abs(change)})` : `${load}`;
    const [line] = plot.lines(stretch).sort((a, b) => lengthOf(b) - lengthOf(a));
    const box = sheet.take(FIGURE_FRACTIONS.map((each) => textBox(words, FONTS.figure, along(line, each).point)));
    if (!box) return [];
    if (change) return [rectangle("backing", box), textShape("figure strong changed", words, box)];
    return [textShape("figure strong", words, box)];
  });
}

// The ride at a tap, or else the station. A tap on a name is one on its station.
function stretchOnChart(svg, view, point) {
  const plot = new Plot(svg, view.end);
  const among = (stretches, at) => {
    const things = [...stretches].map((stretch) => ({ stretch, lines: plot.lines(stretch) }));
    return tapped(things, at)?.stretch ?? null;
  };
  if (point[0] < plot.left) return among(stationOf.keys(), [plot.left, point[1]]);
  return among(sectionOf.keys(), point) ?? among(stationOf.keys(), point);
}

// Left and Right go from vehicle to vehicle, each at its greatest load, and Up and Down along one.
// Returns undefined for any other key.
function stretchByKey({ play, chosen }, key) {
  const { vehicles } = data.chart;
  const vehicle = vehicleOf(chosen);
  const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[key];
  if (!step || !vehicles.length) return undefined;
  if (vehicle && (key === "ArrowUp" || key === "ArrowDown")) {
    const runsDown = vehicle[0].lines[0][0][1] <= vehicle.at(-1).lines.at(-1).at(-1)[1];
    const next = vehicle.indexOf(sectionOf.get(chosen)) + (runsDown ? step : -step);
    return vehicle[clamp(next, 0, vehicle.length - 1)].stretch;
  }
  const next = vehicle ? vehicles.at((vehicles.indexOf(vehicle) + step) % vehicles.length) : vehicles[0];
  const loads = peakLoads(play);
  return next.map(({ stretch }) => stretch).sort((a, b) => (loads.get(b) ?? 0) - (loads.get(a) ?? 0))[0];
}
