// The part of the context that holds its state: attributes, styles and the transform. The values live in the addon,
// which ignores those that are not valid. Only gradients and patterns are kept here, as they have an identity.
"use strict";

const { flatMatrix } = require("../geometry/init.cjs");
const { DOMMatrix } = require("../geometry/matrix.cjs");
const { expose, needs, numbers } = require("../idl.cjs");
const { CanvasPath, RECORD } = require("../path.cjs");
const { CanvasGradient, CanvasPattern, isColor, sent } = require("../styles.cjs");
const { ATTRIBUTE, CALL, tape, upToDate } = require("../tape.cjs");

/** @typedef {import("../tape.cjs").Native} Native */
/** @typedef {import("../styles.cjs").StyleInUse | null} StyleObject */

const NATIVE = Symbol("native");
/** These methods bring the addon's copy of a style up to date, before it is drawn with. */
const READY_FILL = Symbol("ready fill");
const READY_STROKE = Symbol("ready stroke");

const matrixAnswer = new Float64Array(6);

class CanvasState extends CanvasPath {
  #native;
  /** @type {StyleObject} */
  #fill = null;
  /** @type {StyleObject} */
  #stroke = null;
  /** Those two, for each `save`. @type {StyleObject[]} */
  #saved = [];

  /** @param {Native} native */
  constructor(native) {
    super();
    this.#native = native;
  }

  get [NATIVE]() {
    return this.#native;
  }

  /** @param {readonly number[]} call */
  [RECORD](call) {
    tape.of(this.#native).write(call);
  }

  save() {
    this.#saved.push(this.#fill, this.#stroke);
    this[RECORD]([CALL.save]);
  }

  restore() {
    if (this.#saved.length === 0) return;
    this.#stroke = this.#saved.pop() ?? null;
    this.#fill = this.#saved.pop() ?? null;
    this[RECORD]([CALL.restore]);
  }

  reset() {
    this.#fill = this.#stroke = null;
    this.#saved = [];
    this[RECORD]([CALL.reset]);
  }

  get fillStyle() {
    return this.#fill?.style ?? upToDate(this.#native).get(ATTRIBUTE.fillStyle);
  }

  set fillStyle(style) {
    this.#fill = this.#setStyle(ATTRIBUTE.fillStyle, this.#fill, style);
  }

  get strokeStyle() {
    return this.#stroke?.style ?? upToDate(this.#native).get(ATTRIBUTE.strokeStyle);
  }

  set strokeStyle(style) {
    this.#stroke = this.#setStyle(ATTRIBUTE.strokeStyle, this.#stroke, style);
  }

  /** @param {number} attribute @param {StyleObject} before @param {unknown} style @returns {StyleObject} */
  #setStyle(attribute, before, style) {
    if (typeof style === "object" && (style instanceof CanvasGradient || style instanceof CanvasPattern)) {
      return before?.style === style ? before : { style, sentEdition: -1 };
    }
    const text = `${style}`;
    if (before && !isColor(text)) return before;
    tape.of(this.#native).write([CALL.setText, attribute, tape.text(text)]);
    return null;
  }

  [READY_FILL]() {
    if (this.#fill) this.#fill = sent(this.#fill, this.#native, ATTRIBUTE.fillStyle);
  }

  [READY_STROKE]() {
    if (this.#stroke) this.#stroke = sent(this.#stroke, this.#native, ATTRIBUTE.strokeStyle);
  }

  /** @param {Iterable<number>} lengths */
  setLineDash(lengths) {
    const list = numbers(lengths, "a line dash");
    this[RECORD]([CALL.setLineDash, list.length]);
    tape.write(list);
  }

  /** @returns {number[]} */
  getLineDash() {
    return upToDate(this.#native).lineDash();
  }

  /** @type {CanvasTransform["translate"]} */
  translate(x, y) {
    needs("translate", 2, arguments.length);
    this[RECORD]([CALL.translate, +x, +y]);
  }

  /** @type {CanvasTransform["scale"]} */
  scale(x, y) {
    needs("scale", 2, arguments.length);
    this[RECORD]([CALL.scale, +x, +y]);
  }

  /** @type {CanvasTransform["rotate"]} */
  rotate(angle) {
    needs("rotate", 1, arguments.length);
    this[RECORD]([CALL.rotate, +angle]);
  }

  /** @type {CanvasTransform["transform"]} */
  transform(a, b, c, d, e, f) {
    needs("transform", 6, arguments.length);
    this[RECORD]([CALL.transform, +a, +b, +c, +d, +e, +f]);
  }

  /** @param {any[]} given A matrix, or its six numbers. */
  setTransform(...given) {
    if (given.length > 1) needs("setTransform", 6, given.length);
    const [a, b, c, d, e, f] = given.length > 1 ? given : flatMatrix(given[0]);
    this[RECORD]([CALL.setTransform, +a, +b, +c, +d, +e, +f]);
  }

  resetTransform() {
    this[RECORD]([CALL.setTransform, 1, 0, 0, 1, 0, 0]);
  }

  getTransform() {
    upToDate(this.#native).transform(matrixAnswer);
    return new DOMMatrix(matrixAnswer);
  }

  /** From node-canvas. */
  get currentTransform() {
    return this.getTransform();
  }

  set currentTransform(matrix) {
    this.setTransform(matrix);
  }
}

const NUMBERS = [
  "globalAlpha",
  "lineWidth",
  "miterLimit",
  "lineDashOffset",
  "shadowBlur",
  "shadowOffsetX",
  "shadowOffsetY",
];

/** @param {string} name @param {number} attribute @returns {(this: CanvasState, value: any) => void} */
function setterOf(name, attribute) {
  if (name === "imageSmoothingEnabled") {
    return function (value) {
      this[RECORD]([CALL.setNumber, attribute, value ? 1 : 0]);
    };
  }
  if (NUMBERS.includes(name)) {
    return function (value) {
      this[RECORD]([CALL.setNumber, attribute, +value]);
    };
  }
  return function (value) {
    const text = `${value}`;
    tape.of(this[NATIVE]).write([CALL.setText, attribute, tape.text(text)]);
  };
}

for (const [name, attribute] of Object.entries(ATTRIBUTE)) {
  if (name in CanvasState.prototype) continue;
  Object.defineProperty(CanvasState.prototype, name, {
    /** @this {CanvasState} */
    get() {
      return upToDate(this[NATIVE]).get(attribute);
    },
    set: setterOf(name, attribute),
    configurable: true,
  });
}

expose(CanvasState);
module.exports = { CanvasState, NATIVE, READY_FILL, READY_STROKE };
