// Plane geometry, in pixels. A point is [x, y], a line is a list of points, and a segment is a line of two.

const plus = ([x, y], [u, v], times = 1) => [x + times * u, y + times * v];
const distance = ([x, y], [u, v]) => Math.hypot(u - x, v - y);
const between = (a, b, fraction) => plus(a, plus(b, a, -1), fraction);
const segmentsOf = (line) => line.slice(1).map((point, k) => [line[k], point]);
const lengthOf = (line) => segmentsOf(line).reduce((sum, [a, b]) => sum + distance(a, b), 0);
const isPoint = (line) => line.length === 1;
const segmentKey = (segment) => segment.map(String).sort().join(" "); // the same in both directions
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

// Evenly spread directions of length 1, clockwise from the right.
function directions(count) {
  const angles = Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count);
  return angles.map((angle) => [Math.cos(angle), Math.sin(angle)]);
}

// The direction to the right of a line, on a screen whose y grows downwards.
function rightOf(line) {
  const [start, end] = [line[0], line.at(-1)];
  const length = distance(start, end) || 1;
  return [(start[1] - end[1]) / length, (end[0] - start[0]) / length];
}

// The point at a fraction of a line's length, and the direction to the right there.
function along(line, fraction) {
  let ahead = fraction * lengthOf(line);
  for (const [a, b] of segmentsOf(line)) {
    const length = distance(a, b);
    if (length && ahead <= length) return { point: between(a, b, ahead / length), right: rightOf([a, b]) };
    ahead -= length;
  }
  return { point: line.at(-1), right: rightOf(line) };
}

function distanceToSegment(point, [a, b]) {
  const [x, y, u, v] = [point[0] - a[0], point[1] - a[1], b[0] - a[0], b[1] - a[1]];
  const fraction = clamp((x * u + y * v) / (u * u + v * v || 1), 0, 1);
  return Math.hypot(x - fraction * u, y - fraction * v);
}

// The line, moved to its right.
const offset = (line, pixels) => line.map((point) => plus(point, rightOf(line), pixels));

function distanceToLine(point, line) {
  return Math.min(distance(point, line[0]), ...segmentsOf(line).map((segment) => distanceToSegment(point, segment)));
}

// An upright rectangle.
class Box {
  constructor(centre, width, height) {
    Object.assign(this, { centre, width, height });
  }

  at(centre) {
    return new Box(centre, this.width, this.height);
  }

  grown(margin) {
    return new Box(this.centre, this.width + 2 * margin, this.height + 2 * margin);
  }

  // How far the box reaches from its centre in a direction.
  reach([x, y]) {
    return (Math.abs(x) * this.width + Math.abs(y) * this.height) / 2;
  }

  // A box of the same size that lies in a direction from a point, a gap away.
  beside(point, direction, gap) {
    return this.at(plus(point, direction, gap + this.reach(direction)));
  }

  // Where the way from the centre to a point outside leaves the box.
  edgeTowards(point) {
    const [x, y] = plus(point, this.centre, -1).map(Math.abs);
    return between(this.centre, point, Math.min(this.width / x, this.height / y) / 2);
  }

  distanceTo(point) {
    const x = Math.abs(point[0] - this.centre[0]) - this.width / 2;
    const y = Math.abs(point[1] - this.centre[1]) - this.height / 2;
    return Math.hypot(Math.max(0, x), Math.max(0, y));
  }

  holds(other) {
    const [x, y] = plus(other.centre, this.centre, -1).map(Math.abs);
    return 2 * x + other.width <= this.width && 2 * y + other.height <= this.height;
  }

  overlaps(other) {
    const apart = (axis) => 2 * Math.abs(other.centre[axis] - this.centre[axis]);
    return apart(0) < this.width + other.width && apart(1) < this.height + other.height;
  }

  // Whether any of a line is in the box.
  shows(line) {
    return !this.distanceTo(line[0]) || segmentsOf(line).some((segment) => this.meets(segment));
  }

  // Two convex shapes meet unless the direction of a side of one separates them. Labels ask this very often.
  meets(segment) {
    const x = segment[0][0] - this.centre[0];
    const u = segment[1][0] - segment[0][0];
    if (Math.abs(2 * x + u) > this.width + Math.abs(u)) return false;
    const y = segment[0][1] - this.centre[1];
    const v = segment[1][1] - segment[0][1];
    if (Math.abs(2 * y + v) > this.height + Math.abs(v)) return false;
    return 2 * Math.abs(x * v - y * u) <= Math.abs(v) * this.width + Math.abs(u) * this.height;
  }
}
