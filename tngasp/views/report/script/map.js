// Draws a map: the network in grey, a play's greatest loads in pale, and its loads at the date in colour.

const camera = data.map && new Camera(data.map);
const mapLines = new Map(data.map?.marks);

// The two directions of a road are one segment.
const keyedSegments = new Map(data.map?.lines.flatMap(segmentsOf).map((segment) => [segmentKey(segment), segment]));
const groundSegments = [...keyedSegments.values()];

// What a map shows of any play at any date, in pixels.
class Backdrop {
  constructor(frame) {
    this.frame = frame;
    this.project = camera.projection(frame);
    this.ground = groundSegments.map((each) => each.map(this.project)).filter((segment) => frame.meets(segment));
    const places = data.map.places.map((place) => ({ ...place, point: this.project(place.point) }));
    this.places = places.filter(({ point }) => !frame.distanceTo(point));
    const lines = [...mapLines].map(([stretch, line]) => [stretch, line.map(this.project)]);
    this.lines = new Map(lines.filter(([, line]) => frame.shows(line)));
    this.names = planNames(frame, this.ground, this.places, [...this.lines.values()]);
  }

  // A mark for each of some loads that is in sight: its stretch, its line, and where along that its figure belongs.
  loaded(loads, date) {
    return [...loads]
      .filter(([stretch]) => this.lines.has(stretch))
      .map(([stretch, load]) => {
        return { stretch, load, line: this.lines.get(stretch), fraction: fractionAt(stretch, date) };
      });
  }
}

// Both maps of a pair, and all dates, share the last one.
let lastBackdrop = {};

function backdropOf(svg) {
  const frame = frameOf(svg);
  const key = [frame.width, frame.height, camera.zoom, camera.centre].join();
  if (lastBackdrop.key !== key) lastBackdrop = { key, backdrop: new Backdrop(frame) };
  return lastBackdrop.backdrop;
}

// A `view` has a `play`, a `date`, the `chosen` stretch, and perhaps a deviator's `route`.
// Returns how many loads have no figure, apart from those at the very edge.
function drawMap(svg, { play, date, chosen, route = [] }) {
  const backdrop = backdropOf(svg);
  const { frame, ground, places, lines, names } = backdrop;
  const peaks = backdrop.loaded(peakLoads(play), date).filter(({ stretch }) => !isWaiting(stretch));
  const loads = backdrop.loaded(loadsAt(play.stretches, date), date);
  const way = route.filter(({ stretch }) => lines.has(stretch));
  const byClaim = [...loads].sort((a, b) => claimToFigure(a, chosen) - claimToFigure(b, chosen));
  const { shapes, leftOut } = new MapLabels(frame, ground, names).place(byClaim);
  paint(svg, frame, [
    path("chosen", lines.has(chosen) ? [lines.get(chosen)] : []),
    path("ground", ground),
    layer("peaks", peaks.map((mark) => markShape("peak", "at most", mark))),
    layer("loads", placesFirst(loads).map((mark) => markShape("load", "load", mark))),
    path("dots", places.map(({ point }) => [point])),
    ...routeShapes(way.map(({ stretch }) => lines.get(stretch)), placeOnRoute(way, date, lines)),
    ...shapes,
  ]);
  return leftOut.filter(({ line }) => frame.grown(-MAP_MARGIN / 2).shows(line)).length;
}

// The lowest come first.
function claimToFigure({ stretch }, chosen) {
  if (stretch === chosen) return 0;
  return isWaiting(stretch) ? 2 : 1;
}

const placesFirst = (marks) => [
  ...marks.filter(({ line }) => isPoint(line)),
  ...marks.filter(({ line }) => !isPoint(line)),
];

// The figure of a ride moves along with the vehicle.
function fractionAt(stretch, date) {
  const { dates } = data.stretches[stretch];
  return dates ? fractionDone(date, ...dates) : 0.5;
}

// How much of a stretch lies behind, in the middle of the tick that starts at a date.
const fractionDone = (date, since, until) => clamp((date + 0.5 - since) / (until - since), 0, 1);

function placeOnRoute(route, date, lines) {
  const now = route.find(({ since, until }) => since <= date && date < until);
  if (!now) return undefined;
  const line = lines.get(now.stretch);
  if (isPoint(line)) return plus(line[0], [0, -LABEL_HEIGHT]); // above the load of the place
  return along(line, fractionDone(date, now.since, now.until)).point;
}

// A band keeps to the right of its line, so that the two directions lie side by side.
function markShape(kind, word, { stretch, load, line }) {
  const made = band(kind, [line], load, `${data.stretches[stretch].name}, ${word} ${load}`);
  made.classList.toggle("place", isPoint(line));
  made.classList.toggle("waiting", isWaiting(stretch));
  rightOf(line).forEach((value, axis) => made.style.setProperty(axis ? "--y" : "--x", value));
  return made;
}

// The stretch of a play at a tap. Of those that lie on each other, one in use at the date comes first.
function stretchOnMap(svg, { play, date }, point) {
  const marks = backdropOf(svg).loaded([...loadsAt(play.stretches, date), ...peakLoads(play)], date);
  const things = marks.map(({ stretch, line }) => ({ stretch, lines: [offset(line, 1)] }));
  const onDisc = things.find(({ lines: [line] }) => isPoint(line) && distance(line[0], point) < TOKEN_SIDE);
  return (onDisc ?? tapped(things, point))?.stretch ?? null;
}

// Moves the camera to a stretch that is out of sight.
function bringIntoFrame(svg, stretch) {
  const frame = frameOf(svg);
  const { point } = along(mapLines.get(stretch), 0.5);
  if (frame.grown(-MAP_MARGIN / 2).distanceTo(camera.projection(frame)(point))) camera.lookAt(point);
}
