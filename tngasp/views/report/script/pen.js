// What the map and the chart are drawn with. Both are drawn anew for each change, a unit to a pixel, so that lines and
// labels keep their sizes at any width and any zoom. The styles are in pictures.css and comparison.css.

const LABEL_HEIGHT = 15;
const LABEL_GAP = 2; // the least between two labels
const TOKEN_SIDE = 11;
const FINGER = 22; // how far from a line a tap can be
const FONTS = { name: "11px", strongName: "700 11px", figure: "700 12px" }; // as in pictures.css

const relativeLoad = (load) => Math.min(1, load / data.most);
const bandWidth = (load) => 2.2 + 10 * relativeLoad(load); // as in pictures.css

function shape(tag, className, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries({ class: className, ...attributes })) made.setAttribute(name, value);
  return made;
}

function layer(className, shapes) {
  const group = shape("g", className);
  for (const each of shapes) group.append(each);
  return group;
}

// A single point is a line of no length, which round ends show as a disc.
function path(className, lines) {
  const pieces = lines.map((line) => `M${line.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`);
  return shape("path", className, { d: pieces.map((piece) => (piece.includes("L") ? piece : `${piece}h0`)).join("") });
}

function rectangle(className, { centre, width, height }) {
  const [x, y] = plus(centre, [width, height], -0.5);
  return shape("rect", className, { x, y, width, height });
}

// Lines that are wider and darker with a greater load. Pointing at them shows the title.
function band(className, lines, load, title) {
  const made = path(className, lines);
  made.style.setProperty("--share", relativeLoad(load));
  made.append(Object.assign(shape("title", ""), { textContent: title }));
  return made;
}

// The deviator's way, and its place at the date if it has one.
function routeShapes(lines, here) {
  const shapes = [path("route-casing", lines), path("route", lines)];
  if (here) shapes.push(rectangle("deviator", new Box(here, TOKEN_SIDE, TOKEN_SIDE)));
  return shapes;
}

const ruler = element("canvas").getContext("2d");
const FONT_FAMILY = getComputedStyle(document.body).fontFamily;

// The room that a text needs, with its middle at a point.
function textBox(text, font, centre = [0, 0]) {
  ruler.font = `${font} ${FONT_FAMILY}`;
  return new Box(centre, ruler.measureText(text).width, LABEL_HEIGHT);
}

const nameBox = ({ label, strong }) => textBox(label, strong ? FONTS.strongName : FONTS.name);
const nameText = ({ label, strong }, box) => textShape(strong ? "place-name strong" : "place-name", label, box);

function textShape(className, textContent, box) {
  const [x, y] = box.centre;
  return Object.assign(shape("text", `centred ${className}`, { x, y }), { textContent });
}

// The room on a picture. No two labels overlap, none leaves the picture, and none is struck by a leader line.
class Sheet {
  constructor(frame) {
    this.frame = frame;
    this.boxes = [];
    this.leaders = [];
  }

  isFree(box) {
    const spaced = box.grown(LABEL_GAP);
    if (!this.frame.holds(box) || this.boxes.some((other) => other.overlaps(spaced))) return false;
    return !this.leaders.some((leader) => box.meets(leader));
  }

  // Takes the first of some boxes that is free, and returns it.
  take(boxes) {
    const box = boxes.find((each) => this.isFree(each));
    if (box) this.boxes.push(box);
    return box;
  }
}

// A picture's size on the page.
function frameOf(svg) {
  const { width, height } = svg.getBoundingClientRect();
  return new Box([width / 2, height / 2], width, height);
}

function paint(svg, frame, shapes) {
  svg.setAttribute("viewBox", `0 0 ${frame.width} ${frame.height}`);
  svg.replaceChildren(...shapes);
}

function pointOf(event, svg) {
  const { left, top } = svg.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

// Of some things with `lines`, the first that is nearest to a tap, if any is near.
function tapped(things, point) {
  let [nearest, least] = [null, FINGER];
  for (const thing of things) {
    const away = Math.min(...thing.lines.map((line) => distanceToLine(point, line)));
    if (away < least) [nearest, least] = [thing, away];
  }
  return nearest;
}
