// Zooming and panning. The maps share one camera, so that they can always be compared.

const MAP_MARGIN = 30; // pixels around the frame
const ZOOM_STEP = 1.6;
const CLOSEST_ZOOM = 100;
const WIDEST_VIEW = 2; // times the view in which every place is in sight
const SLIGHT_ZOOM = 1.05; // a zoom under this counts as none
const PAN_STEP = 60; // pixels for an arrow key
const WHEEL_DOUBLING = 200; // pixels of scrolling that double the zoom
const DRAG = 5; // pixels, under which a press is a tap

// `centre` is in the units of the data. At a zoom of 1, the map's frame fills the picture.
class Camera {
  constructor({ width, height, places }) {
    const [xs, ys] = [0, 1].map((axis) => places.map(({ point }) => point[axis]).sort((a, b) => a - b));
    this.size = [width, height];
    this.bounds = [xs, ys].map((values) => [values[0], values.at(-1)]);
    const farthest = Math.max(...this.bounds.flat().map(Math.abs), 1);
    const allInSight = Math.max(width, height, 1) / (2 * farthest);
    this.widestZoom = Math.min(1, allInSight / WIDEST_VIEW);
    this.reset();
  }

  reset() {
    [this.centre, this.zoom] = [[0, 0], 1];
  }

  get zoomedIn() {
    return this.zoom > SLIGHT_ZOOM;
  }

  // Pixels to a unit.
  scale(frame) {
    const room = [frame.width, frame.height].map((pixels) => Math.max(1, pixels - 2 * MAP_MARGIN));
    const fitting = Math.min(room[0] / this.size[0], room[1] / this.size[1]);
    return this.zoom * (Number.isFinite(fitting) ? fitting : 1);
  }

  projection(frame) {
    const scale = this.scale(frame);
    return (point) => plus(frame.centre, plus(point, this.centre, -1), scale);
  }

  lookAt(point) {
    this.centre = point.map((value, axis) => clamp(value, ...this.bounds[axis]));
  }

  // Zooms by a factor, and brings what lay at one pixel to another.
  move(frame, factor, from = frame.centre, to = from) {
    const held = plus(this.centre, plus(from, frame.centre, -1), 1 / this.scale(frame));
    this.zoom = clamp(this.zoom * factor, this.widestZoom, CLOSEST_ZOOM);
    this.lookAt(plus(held, plus(to, frame.centre, -1), -1 / this.scale(frame)));
  }
}

// One pointer drags the map, and two pinch it. A press that does neither is a tap.
function steerByPointers(svg, camera, redraw, tap) {
  const pointers = new Map();
  let dragging = false;
  const grip = () => {
    const [first, second = first] = pointers.values();
    return { middle: between(first, second, 0.5), spread: distance(first, second) };
  };
  svg.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    pointers.set(event.pointerId, pointOf(event, svg));
    dragging = pointers.size > 1;
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    if (!dragging && distance(pointers.get(event.pointerId), pointOf(event, svg)) < DRAG) return;
    dragging = true;
    // Until the reader has zoomed in, one finger scrolls the page.
    if (event.pointerType === "touch" && pointers.size === 1 && !camera.zoomedIn) return;
    const before = grip();
    pointers.set(event.pointerId, pointOf(event, svg));
    const after = grip();
    camera.move(frameOf(svg), before.spread ? after.spread / before.spread : 1, before.middle, after.middle);
    redraw();
  });
  svg.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !dragging) tap(pointOf(event, svg));
  });
  svg.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
}

// The wheel alone scrolls the page. A touchpad's pinch comes as the wheel with Ctrl.
function steerByWheel(svg, camera, redraw) {
  const zoom = (event) => {
    if (!(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * LABEL_HEIGHT;
    camera.move(frameOf(svg), 2 ** (-pixels / WHEEL_DOUBLING), pointOf(event, svg));
    redraw();
  };
  svg.addEventListener("wheel", zoom, { passive: false });
}

// A button does what its key does.
function steerByKeys(svg, buttons, camera, redraw) {
  const pan = (way) => (frame) => camera.move(frame, 1, plus(frame.centre, way, PAN_STEP), frame.centre);
  const zoom = (factor) => (frame) => camera.move(frame, factor);
  const actions = new Map([
    ["ArrowLeft", pan([-1, 0])],
    ["ArrowRight", pan([1, 0])],
    ["ArrowUp", pan([0, -1])],
    ["ArrowDown", pan([0, 1])],
    ["+", zoom(ZOOM_STEP)],
    ["=", zoom(ZOOM_STEP)],
    ["-", zoom(1 / ZOOM_STEP)],
    ["0", () => camera.reset()],
  ]);
  const press = (key) => {
    actions.get(key)(frameOf(svg));
    redraw();
  };
  svg.addEventListener("keydown", (event) => {
    if (!actions.has(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    press(event.key);
  });
  for (const button of buttons) button.addEventListener("click", () => press(button.value));
}
