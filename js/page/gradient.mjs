// A conical gradient whose circles can be dragged, with its case and its shader.
import { find, showPixels } from "./dom.mjs";
import { drawConical } from "./wasm.mjs";

/**
 * @typedef {import("./wasm.mjs").Circle} Circle
 * @typedef {"start" | "end"} Which
 */

const [WIDTH, HEIGHT] = [512, 384];
const COLORS = ["#fff7d6", "#ffb703", "#e4572e", "#7b2d8e", "#3457d5"];
/** The square of a radius is this far outside its rim, so that it never hides under the centre. */
const HANDLE_GAP = 16;

/** Each case, with two circles that are in it. */
const CASES = {
  FocusInside: {
    title: "Focus inside",
    meaning: "One circle is inside the other. The whole plane is painted.",
    circles: [
      [200, 150, 20],
      [256, 192, 150],
    ],
  },
  Concentric: {
    title: "Concentric",
    meaning: "The circles share a centre. The whole plane is painted.",
    circles: [
      [256, 192, 30],
      [256, 192, 150],
    ],
  },
  FocusOnRim: {
    title: "Focus on the rim",
    meaning: "One circle touches the other from inside. Half the plane is painted.",
    circles: [
      [156, 192, 30],
      [276, 192, 150],
    ],
  },
  FocusOutside: {
    title: "Focus outside",
    meaning: "Neither circle is inside the other. A cone is painted.",
    circles: [
      [130, 230, 30],
      [340, 170, 100],
    ],
  },
  Strip: {
    title: "Strip",
    meaning: "The radii are equal. A strip is painted.",
    circles: [
      [150, 230, 70],
      [360, 150, 70],
    ],
  },
  Empty: {
    title: "Empty",
    meaning: "The circles are equal, or both are points. Nothing is painted.",
    circles: [
      [256, 192, 90],
      [256, 192, 90],
    ],
  },
};

const [extend, language] = ["#extend", "#language"].map((selector) => find(selector, HTMLSelectElement));
const handles = find("#handles", SVGSVGElement);
/** @type {Record<Which, Circle>} */
let circles;

/** @type {(selector: string, attributes: Record<string, number>) => void} */
function place(selector, attributes) {
  for (const [name, value] of Object.entries(attributes)) find(selector, SVGElement).setAttribute(name, String(value));
}

/** @type {(selector: string, text: string) => void} */
function say(selector, text) {
  find(selector, HTMLElement).textContent = text;
}

function draw() {
  const scale = Math.ceil(devicePixelRatio);
  /** @type {(circle: Circle) => Circle} */
  const scaled = ({ x, y, radius }) => ({ x: x * scale, y: y * scale, radius: radius * scale });
  const shared = { colors: COLORS, extend: /** @type {"pad" | "repeat" | "reflect"} */ (extend.value) };
  const size = { width: WIDTH * scale, height: HEIGHT * scale };
  const { image } = drawConical({ ...shared, ...size, start: scaled(circles.start), end: scaled(circles.end) });
  showPixels(find("#gradient", HTMLCanvasElement), image.width, image.height, image.straightPixels);

  // The shader's values are for the circles as they are listed, whatever the screen's density.
  const facts = drawConical({ ...shared, ...circles, width: 1, height: 1 });
  const marks = [facts.shrinking && "shrinking", facts.nearlyDegenerate && "nearly degenerate"].filter(Boolean);
  say("#case", [CASES[facts.kind].title, ...marks].join(", "));
  say("#meaning", CASES[facts.kind].meaning);
  say("#circles", `createRadialGradient(${[circles.start, circles.end].flatMap(Object.values).join(", ")})`);
  const list = (/** @type {number[]} */ values) => values.map((value) => Number(value.toPrecision(6))).join(", ");
  const source = language.value === "wgsl" ? facts.wgsl : facts.glsl;
  say("#shader", `${source.trimEnd()}\n\n// m = (${list(facts.matrix)})\n// k = (${list(facts.uniforms)})`);

  for (const [which, { x, y, radius }] of Object.entries(circles)) {
    place(`#${which} .rim`, { cx: x, cy: y, r: radius });
    place(`#${which} .center`, { cx: x, cy: y });
    // It is on the side that has more room, and stays in the picture.
    const handleX = clamp(x + (x > WIDTH / 2 ? -1 : 1) * (radius + HANDLE_GAP), 8, WIDTH - 8);
    place(`#${which} .radius`, { x: handleX - 7, y: y - 7 });
  }
}

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(Math.round(value), least), most);

/** @type {(which: Which, changes: Partial<Circle>) => void} */
function change(which, changes) {
  const { x, y, radius } = { ...circles[which], ...changes };
  circles[which] = { x: clamp(x, 0, WIDTH), y: clamp(y, 0, HEIGHT), radius: clamp(radius, 0, WIDTH) };
  draw();
}

/** @type {(which: Which, part: "center" | "radius") => void} */
function makeDraggable(which, part) {
  const handle = find(`#${which} .${part}`, SVGElement);
  handle.addEventListener("pointerdown", (event) => handle.setPointerCapture(event.pointerId));
  handle.addEventListener("pointermove", (event) => {
    if (!handle.hasPointerCapture(event.pointerId)) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(handles.getScreenCTM()?.inverse());
    const radius = Math.hypot(x - circles[which].x, y - circles[which].y) - HANDLE_GAP;
    change(which, part === "center" ? { x, y } : { radius });
  });
  handle.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    const [across, down] = step.map((unit) => unit * (event.shiftKey ? 10 : 1));
    const { x, y, radius } = circles[which];
    change(which, part === "center" ? { x: x + across, y: y + down } : { radius: radius + across - down });
  });
}

/** @type {(numbers: number[][]) => void} */
function choose(numbers) {
  const [start, end] = numbers.map(([x, y, radius]) => ({ x, y, radius }));
  circles = { start, end };
  draw();
}

export function startGradient() {
  for (const { title, circles } of Object.values(CASES)) {
    const button = Object.assign(document.createElement("button"), { textContent: title });
    button.addEventListener("click", () => choose(circles));
    find("#presets", HTMLElement).append(button);
  }
  for (const which of /** @type {const} */ (["start", "end"])) {
    makeDraggable(which, "center");
    makeDraggable(which, "radius");
  }
  for (const control of [extend, language]) control.addEventListener("change", draw);
  choose(CASES.FocusOutside.circles);
}
