// Where the loads go on a map, among the names.
//
// A load's figure stands by its own line only where no other line is as near. Otherwise it stands farther off, as a
// callout with a leader line to its own, or waits for a closer zoom. A name gives way if a figure has no other spot.

const FIGURES_TRIED = 80;
const FIGURE_STEP = 8; // between the points that are tried along a line
const FIGURE_POINTS = 20; // of a line
const LINE_POINTS = 500; // at most, for a line that runs far out of sight
const CLEARANCE = 4; // between a figure and the lines of others
const CALLOUTS = 5; // for the greatest of the loads that have no room
const LEADER_DIRECTIONS = 24;
const LEADER_LENGTHS = [14, 26, 40, 56];

class MapLabels {
  // `ground` has the segments in sight, and `names` come from `planNames`.
  constructor(frame, ground, names) {
    Object.assign(this, { ground, names, callouts: [] });
    this.taken = new Sheet(frame);
    this.reserved = new Sheet(frame); // where the names would like to stand
    for (const { spots } of names) this.reserved.take(spots);
  }

  // `marks` have a `line` on the screen, a `load`, and the `fraction` of the line at which to show it.
  // Returns the shapes, and the marks that got no figure.
  place(marks) {
    const figures = [];
    const leftOut = marks.slice(FIGURES_TRIED);
    for (const mark of marks.slice(0, FIGURES_TRIED)) {
      const spots = this.spotsAt(mark);
      let box = this.taken.take(spots.filter((spot) => this.reserved.isFree(spot)));
      if (!box && this.callouts.length < CALLOUTS) box = this.takeCallout(mark);
      box ??= this.taken.take(spots);
      if (box) figures.push(figureText(mark, box));
      else leftOut.push(mark);
    }
    const names = this.names.flatMap(({ place, spots }) => {
      const box = this.taken.take(spots);
      return box ? [nameText(place, box)] : [];
    });
    const shapes = [layer("callouts", this.callouts), layer("names", names), layer("figures", figures)];
    return { shapes, leftOut };
  }

  // Beside the mark's band, and then on it, wherever the figure cannot be taken for another line's.
  spotsAt(mark) {
    const size = figureBox(mark);
    if (isPoint(mark.line)) return [size.at(mark.line[0])];
    const width = bandWidth(mark.load);
    const points = this.pointsAlong(mark);
    const spots = [
      ...points.map(({ point, right }) => size.beside(point, right, width + 1)),
      ...points.map(({ point, right }) => size.at(plus(point, right, width / 2 + CLEARANCE))),
    ];
    return spots.filter((spot) => this.isUnambiguous(spot, mark.line));
  }

  // Whether no other line comes close to a figure, or is as near to its middle as its own line.
  isUnambiguous(spot, line) {
    const away = distanceToLine(spot.centre, line) + 1;
    const [spaced, around] = [spot.grown(CLEARANCE), spot.grown(away + CLEARANCE)];
    const nearby = this.ground.filter((segment) => around.meets(segment)); // a quick test, which most fail
    const rivals = nearby.filter((segment) => spaced.meets(segment) || distanceToSegment(spot.centre, segment) < away);
    const own = new Set(segmentsOf(line).map(segmentKey));
    return rivals.every((segment) => own.has(segmentKey(segment)));
  }

  // Points of a mark's line that are in sight, the nearest to its best fraction first.
  pointsAlong({ line, fraction }) {
    const steps = clamp(Math.round(lengthOf(line) / FIGURE_STEP), 1, LINE_POINTS);
    const fractions = [fraction, ...Array.from({ length: steps }, (_, k) => (k + 0.5) / steps)];
    fractions.sort((a, b) => Math.abs(a - fraction) - Math.abs(b - fraction));
    const points = fractions.map((each) => along(line, each));
    return points.filter(({ point }) => !this.taken.frame.distanceTo(point)).slice(0, FIGURE_POINTS);
  }

  // A spot in the open, on the side that the mark's band keeps to.
  takeCallout(mark) {
    const [foot] = this.pointsAlong(mark);
    if (!foot) return undefined;
    const size = figureBox(mark).grown(1);
    const start = plus(foot.point, foot.right, bandWidth(mark.load) / 2);
    const aside = ([x, y]) => x * foot.right[0] + y * foot.right[1];
    const ways = directions(LEADER_DIRECTIONS).filter((way) => aside(way) >= 0);
    ways.sort((a, b) => aside(b) - aside(a));
    for (const length of LEADER_LENGTHS) {
      for (const way of ways) {
        const box = size.beside(start, way, length);
        const leader = [start, box.edgeTowards(start)];
        if (!this.isOpen(box, leader)) continue;
        this.taken.boxes.push(box);
        this.taken.leaders.push(leader);
        this.callouts.push(layer("", [path("leader", [leader]), path("foot", [[start]]), rectangle("callout", box)]));
        return box;
      }
    }
    return undefined;
  }

  isOpen(box, leader) {
    const sheets = [this.taken, this.reserved];
    if (!sheets.every((sheet) => sheet.isFree(box) && !sheet.boxes.some((other) => other.meets(leader)))) return false;
    const spaced = box.grown(CLEARANCE);
    return !this.ground.some((segment) => spaced.meets(segment));
  }
}

const figureBox = ({ load }) => textBox(`×${load}`, FONTS.figure);

function figureText({ stretch, load }, box) {
  const made = textShape(isWaiting(stretch) ? "waiting" : "", `×${load}`, box);
  made.dataset.of = data.stretches[stretch].name; // so that a test can tell whose it is
  return made;
}
