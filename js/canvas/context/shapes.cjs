// The part of the context that draws shapes and text, and answers questions about them.
"use strict";

const { INTERNAL, checkInternal, expose, needs, oneOf } = require("../idl.cjs");
const { Path2D, RECORD, callsOf } = require("../path.cjs");
const { CALL, tape, upToDate } = require("../tape.cjs");
const { CanvasState, NATIVE, READY_FILL, READY_STROKE } = require("./state.cjs");

/** @typedef {import("../tape.cjs").Native} Native */

const metricsAnswer = new Float64Array(12);

class TextMetrics {
  /** @param {symbol} key @param {Float64Array} numbers */
  constructor(key, numbers) {
    checkInternal(key);
    this.width = numbers[0];
    this.actualBoundingBoxLeft = numbers[1];
    this.actualBoundingBoxRight = numbers[2];
    this.fontBoundingBoxAscent = numbers[3];
    this.fontBoundingBoxDescent = numbers[4];
    this.actualBoundingBoxAscent = numbers[5];
    this.actualBoundingBoxDescent = numbers[6];
    this.emHeightAscent = numbers[7];
    this.emHeightDescent = numbers[8];
    this.hangingBaseline = numbers[9];
    this.alphabeticBaseline = numbers[10];
    this.ideographicBaseline = numbers[11];
  }
}

/** 1 for the even-odd rule, and 0 for the other. @param {unknown} rule */
function evenOddFlag(rule) {
  return rule !== undefined && oneOf(rule, ["nonzero", "evenodd"], "a fill rule") === "evenodd" ? 1 : 0;
}

/** Until it is left, calls use this path in place of the canvas's own. @param {Native} canvas @param {unknown} path */
function enterPath(canvas, path) {
  const calls = callsOf(path);
  tape.of(canvas).write([CALL.enterPath, 1, 0, 0, 1, 0, 0]);
  tape.write(calls);
}

/**
 * Records a call on the canvas's path, or on a Path2D.
 * @param {Native} canvas @param {number} call @param {any[]} given
 */
function useArea(canvas, call, given) {
  if (given.length < 2 && !(given[0] instanceof Path2D)) {
    const flag = evenOddFlag(given[0]);
    return tape.of(canvas).write([call, flag]);
  }
  const flag = evenOddFlag(given[1]);
  enterPath(canvas, given[0]);
  tape.write([call, flag, CALL.leavePath]);
}

/** Asks the addon about a Path2D. @param {Native} canvas @param {unknown} path @param {() => boolean} ask */
function askAbout(canvas, path, ask) {
  enterPath(canvas, path);
  try {
    return ask();
  } finally {
    tape.of(canvas).write([CALL.leavePath]);
  }
}

/**
 * @param {Native} canvas
 * @param {number} call @param {string} text @param {number[]} place x, y and the greatest width
 */
function writeText(canvas, call, text, place) {
  tape.of(canvas).write([call, tape.text(text), place[0], place[1], place[2]]);
}

class CanvasShapes extends CanvasState {
  /** @type {CanvasRect["clearRect"]} */
  clearRect(x, y, width, height) {
    needs("clearRect", 4, arguments.length);
    this[RECORD]([CALL.clearRect, +x, +y, +width, +height]);
  }

  /** @type {CanvasRect["fillRect"]} */
  fillRect(x, y, width, height) {
    needs("fillRect", 4, arguments.length);
    this[READY_FILL]();
    this[RECORD]([CALL.fillRect, +x, +y, +width, +height]);
  }

  /** @type {CanvasRect["strokeRect"]} */
  strokeRect(x, y, width, height) {
    needs("strokeRect", 4, arguments.length);
    this[READY_STROKE]();
    this[RECORD]([CALL.strokeRect, +x, +y, +width, +height]);
  }

  beginPath() {
    this[RECORD]([CALL.beginPath]);
  }

  /** @param {any[]} given A path and a rule, both optional. */
  fill(...given) {
    this[READY_FILL]();
    useArea(this[NATIVE], CALL.fill, given);
  }

  /** @param {any[]} given A path and a rule, both optional. */
  clip(...given) {
    useArea(this[NATIVE], CALL.clip, given);
  }

  /** @param {Path2D} [path] */
  stroke(path = undefined) {
    this[READY_STROKE]();
    if (arguments.length === 0) return this[RECORD]([CALL.stroke]);
    enterPath(this[NATIVE], path);
    tape.write([CALL.stroke, CALL.leavePath]);
  }

  /** @param {any[]} given An optional path, x, y and an optional rule. @returns {boolean} */
  isPointInPath(...given) {
    needs("isPointInPath", 2, given.length);
    const hasPath = given.length > 3 || (given.length === 3 && given[0] instanceof Path2D);
    const [x, y, rule] = hasPath ? given.slice(1) : given;
    const question = [+x, +y, evenOddFlag(rule) === 1];
    const ask = () => upToDate(this[NATIVE]).isPointInPath(...question);
    return hasPath ? askAbout(this[NATIVE], given[0], ask) : ask();
  }

  /** @param {any[]} given An optional path, x and y. @returns {boolean} */
  isPointInStroke(...given) {
    needs("isPointInStroke", 2, given.length);
    const hasPath = given.length > 2;
    const [x, y] = hasPath ? given.slice(1) : given;
    const question = [+x, +y];
    const ask = () => upToDate(this[NATIVE]).isPointInStroke(...question);
    return hasPath ? askAbout(this[NATIVE], given[0], ask) : ask();
  }

  /** @type {CanvasText["fillText"]} */
  fillText(text, x, y, maxWidth = Infinity) {
    needs("fillText", 3, arguments.length);
    this[READY_FILL]();
    writeText(this[NATIVE], CALL.fillText, `${text}`, [+x, +y, +maxWidth]);
  }

  /** @type {CanvasText["strokeText"]} */
  strokeText(text, x, y, maxWidth = Infinity) {
    needs("strokeText", 3, arguments.length);
    this[READY_STROKE]();
    writeText(this[NATIVE], CALL.strokeText, `${text}`, [+x, +y, +maxWidth]);
  }

  /** @param {string} text */
  measureText(text) {
    needs("measureText", 1, arguments.length);
    const converted = `${text}`;
    upToDate(this[NATIVE]).measureText(converted, metricsAnswer);
    return new TextMetrics(INTERNAL, metricsAnswer);
  }
}

expose(CanvasShapes, TextMetrics);
module.exports = { CanvasShapes, TextMetrics };
