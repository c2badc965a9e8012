// Gradients and patterns. They can change after they are set as a style, so each has an edition, and a context
// sends one again when that has moved on.
"use strict";

const addon = require("../native.cjs");
const { flatMatrix } = require("./geometry/init.cjs");
const { checkInternal, expose, finite, indexSizeError, needs, syntaxError } = require("./idl.cjs");
const { CALL, tape } = require("./tape.cjs");

/** @typedef {import("./tape.cjs").Native} Native */
/** @typedef {{ style: CanvasGradient | CanvasPattern, sentEdition: number }} StyleInUse */

const EDITION = Symbol("edition");
/** The method that sets an attribute of a canvas to the style. */
const SEND = Symbol("send");

/** Texts that are known to be colours. @type {Set<string>} */
const colors = new Set();
const MOST_COLORS = 4096;

/** @param {string} text */
function isColor(text) {
  if (colors.has(text)) return true;
  if (!addon.canvasIsColor(text)) return false;
  if (colors.size >= MOST_COLORS) colors.clear();
  colors.add(text);
  return true;
}

class CanvasGradient {
  #call;
  #geometry;
  /** @type {{ offset: number, color: string }[]} */
  #stops = [];

  /** @param {symbol} key @param {number} call @param {number[]} geometry */
  constructor(key, call, geometry) {
    checkInternal(key);
    this.#call = call;
    this.#geometry = geometry;
  }

  /** @param {number} offset @param {string} color */
  addColorStop(offset, color) {
    needs("addColorStop", 2, arguments.length);
    const stop = { offset: finite(offset, "a stop's offset"), color: `${color}` };
    if (stop.offset < 0 || stop.offset > 1) {
      throw indexSizeError(`a stop's offset must be from 0 to 1, but is ${stop.offset}`);
    }
    if (!isColor(stop.color)) throw syntaxError(`"${stop.color}" is not a colour`);
    this.#stops.push(stop);
  }

  get [EDITION]() {
    return this.#stops.length;
  }

  /** @param {Native} canvas @param {number} attribute */
  [SEND](canvas, attribute) {
    tape.of(canvas).write([this.#call, attribute, this.#stops.length]);
    for (const { offset, color } of this.#stops) tape.write([offset, tape.text(color)]);
    tape.write(this.#geometry);
  }
}

class CanvasPattern {
  #picture;
  #repetition;
  #matrix = [1, 0, 0, 1, 0, 0];
  #edition = 0;

  /** @param {symbol} key @param {Native} picture @param {string} repetition */
  constructor(key, picture, repetition) {
    checkInternal(key);
    this.#picture = picture;
    this.#repetition = repetition;
  }

  /** @param {unknown} [transform] */
  setTransform(transform) {
    const matrix = flatMatrix(transform);
    if (!matrix.every(Number.isFinite)) return;
    this.#matrix = matrix;
    this.#edition++;
  }

  get [EDITION]() {
    return this.#edition;
  }

  /** @param {Native} canvas @param {number} attribute */
  [SEND](canvas, attribute) {
    tape.of(canvas).write([CALL.setPattern, attribute, tape.source(this.#picture), tape.text(this.#repetition)]);
    tape.write(this.#matrix);
  }
}

/**
 * Sends a style if it has changed. The result is a new record, as a saved state keeps the edition that it had.
 * @param {StyleInUse} inUse @param {Native} canvas @param {number} attribute @returns {StyleInUse}
 */
function sent(inUse, canvas, attribute) {
  const { style } = inUse;
  if (inUse.sentEdition === style[EDITION]) return inUse;
  style[SEND](canvas, attribute);
  return { style, sentEdition: style[EDITION] };
}

expose(CanvasGradient, CanvasPattern);
module.exports = { CanvasGradient, CanvasPattern, isColor, sent };
