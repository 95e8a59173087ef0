// Where the names go on a map. It depends on the camera and not on the date, so that names stand still as time runs.

const NAMES = 30; // with more places in sight, a minor one is named only where its name has no fault
const NAMES_TRIED = 80;
const NAMES_SHARE = 0.12; // of the map's area, at most
const NAME_GAPS = [5, 18]; // from the place's dot: the second clears a load on it
const USUAL_BAND = 8; // pixels to the right of a line in use, which names try to leave free

// What counts against a name's spot.
const FAULTS = { struck: 1, wideGap: 2.5, nearerPlace: 3, onLoad: 10 };

// `ground` has the segments in sight, `places` the places, and `used` the lines and points that can bear a load.
// Returns some of the places, each with its spots. The first is the one that it has while no load is in its way.
function planNames(frame, ground, places, used) {
  const obstacles = {
    places,
    lines: [...ground, ...used.flatMap((line) => segmentsOf(offset(line, USUAL_BAND)))],
    loads: used.filter(isPoint).map(([point]) => textBox("×00", FONTS.figure, point)),
  };
  const sheet = new Sheet(frame);
  const names = [];
  let room = NAMES_SHARE * frame.width * frame.height;
  for (const place of places.slice(0, NAMES_TRIED)) {
    const choosy = places.length > NAMES && !place.strong;
    const spots = ratedSpots(place, obstacles).filter(({ faults }) => !(choosy && faults));
    const boxes = spots.map(({ box }) => box);
    const planned = sheet.take(boxes);
    if (!planned) continue;
    names.push({ place, spots: [planned, ...boxes] });
    room -= planned.width * planned.height;
    if (room < 0 || names.length === NAMES) break;
  }
  return names;
}

// The boxes around a place, the one with the fewest faults first.
function ratedSpots(place, obstacles) {
  const { width, height } = nameBox(place);
  const around = new Box(place.point, 2 * width, 2 * height).grown(2 * Math.max(...NAME_GAPS));
  const lines = obstacles.lines.filter((segment) => around.meets(segment));
  const others = obstacles.places.filter((other) => other !== place && !around.distanceTo(other.point));
  const loads = obstacles.loads.filter((load) => around.overlaps(load));
  const spots = [];
  for (const gap of NAME_GAPS) {
    for (const direction of directions(8)) {
      // A long name ends at its place, and does not slide away along a diagonal.
      const [x, y] = direction.map(Math.round);
      const box = new Box(plus(plus(place.point, direction, gap), [x * width, y * height], 0.5), width, height);
      let faults = gap === NAME_GAPS[0] ? 0 : FAULTS.wideGap;
      faults += FAULTS.struck * lines.filter((segment) => box.meets(segment)).length;
      faults += FAULTS.nearerPlace * others.filter((other) => box.distanceTo(other.point) <= gap + LABEL_GAP).length;
      faults += FAULTS.onLoad * loads.filter((load) => box.grown(LABEL_GAP).overlaps(load)).length;
      spots.push({ box, faults });
    }
  }
  return spots.sort((a, b) => a.faults - b.faults);
}
