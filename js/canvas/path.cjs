// The methods that build a path, and Path2D.
"use strict";

const addon = require("../native.cjs");
const { flatMatrix, pointParts } = require("./geometry/init.cjs");
const { expose, indexSizeError, isObject, isSequence, needs } = require("./idl.cjs");
const { CALL } = require("./tape.cjs");

/** The method that records a call and its arguments. */
const RECORD = Symbol("record");

/** A radius is refused only if no other argument has the call ignored. @param {number[]} call @param {number} radius */
function checkRadius(call, radius) {
  if (radius < 0 && call.every(Number.isFinite)) throw indexSizeError(`a radius is negative: ${radius}`);
  return call;
}

/** A number or a point, as its two radii. @param {any} radius */
function radiiOf(radius) {
  if (isObject(radius) || radius == null) return pointParts(radius).slice(0, 2);
  return [+radius, +radius];
}

/** Which of one to four radii each corner takes. */
const CORNERS = [
  [0, 0, 0, 0],
  [0, 1, 0, 1],
  [0, 1, 2, 1],
  [0, 1, 2, 3],
];

/** What a context and a Path2D have in common. */
class CanvasPath {
  /** @type {(call: number[]) => void} */
  [RECORD](call) {
    throw new TypeError(`there is nothing to record call ${call[0]} on`);
  }

  closePath() {
    this[RECORD]([CALL.closePath]);
  }

  /** @type {globalThis.CanvasPath["moveTo"]} */
  moveTo(x, y) {
    needs("moveTo", 2, arguments.length);
    this[RECORD]([CALL.moveTo, +x, +y]);
  }

  /** @type {globalThis.CanvasPath["lineTo"]} */
  lineTo(x, y) {
    needs("lineTo", 2, arguments.length);
    this[RECORD]([CALL.lineTo, +x, +y]);
  }

  /** @type {globalThis.CanvasPath["quadraticCurveTo"]} */
  quadraticCurveTo(x1, y1, x, y) {
    needs("quadraticCurveTo", 4, arguments.length);
    this[RECORD]([CALL.quadraticCurveTo, +x1, +y1, +x, +y]);
  }

  /** @type {globalThis.CanvasPath["bezierCurveTo"]} */
  bezierCurveTo(x1, y1, x2, y2, x, y) {
    needs("bezierCurveTo", 6, arguments.length);
    this[RECORD]([CALL.bezierCurveTo, +x1, +y1, +x2, +y2, +x, +y]);
  }

  /** @type {globalThis.CanvasPath["arcTo"]} */
  arcTo(x1, y1, x2, y2, radius) {
    needs("arcTo", 5, arguments.length);
    const call = [CALL.arcTo, +x1, +y1, +x2, +y2, +radius];
    this[RECORD](checkRadius(call, call[5]));
  }

  /** @type {globalThis.CanvasPath["arc"]} */
  arc(x, y, radius, start, end, isAnticlockwise = false) {
    needs("arc", 5, arguments.length);
    const call = [CALL.arc, +x, +y, +radius, +start, +end, isAnticlockwise ? 1 : 0];
    this[RECORD](checkRadius(call, call[3]));
  }

  /** @type {globalThis.CanvasPath["ellipse"]} */
  ellipse(x, y, radiusX, radiusY, rotation, start, end, isAnticlockwise = false) {
    needs("ellipse", 7, arguments.length);
    const call = [CALL.ellipse, +x, +y, +radiusX, +radiusY, +rotation, +start, +end, isAnticlockwise ? 1 : 0];
    this[RECORD](checkRadius(call, Math.min(call[3], call[4])));
  }

  /** @type {globalThis.CanvasPath["rect"]} */
  rect(x, y, width, height) {
    needs("rect", 4, arguments.length);
    this[RECORD]([CALL.rect, +x, +y, +width, +height]);
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {unknown} radii */
  roundRect(x, y, width, height, radii = 0) {
    needs("roundRect", 4, arguments.length);
    const call = [CALL.roundRect, +x, +y, +width, +height];
    const given = isSequence(radii) ? Array.from(radii, radiiOf) : [radiiOf(radii)];
    if (!call.every(Number.isFinite)) return;
    if (given.length < 1 || given.length > 4) {
      throw new RangeError(`roundRect takes 1 to 4 radii, but got ${given.length}`);
    }
    for (const pair of given) {
      if (!pair.every(Number.isFinite)) return;
      if (pair[0] < 0 || pair[1] < 0) throw new RangeError(`a radius is negative: ${Math.min(...pair)}`);
    }
    for (const index of CORNERS[given.length - 1]) call.push(given[index][0], given[index][1]);
    this[RECORD](call);
  }
}

/** The calls that build a Path2D. @type {(path: unknown) => readonly number[]} */
let callsOf;

/** It keeps the calls, and not the curves, so its arcs are exact at whatever scale it is drawn. */
class Path2D extends CanvasPath {
  /** @type {number[]} */
  #calls = [];

  static {
    callsOf = (path) => {
      if (!isObject(path) || !(#calls in path)) throw new TypeError("the path must be a Path2D of truecurve/canvas");
      return path.#calls;
    };
  }

  /** @param {unknown} [path] Another path, or SVG's path data. */
  constructor(path) {
    super();
    if (path instanceof Path2D) this.#calls = path.#calls.slice();
    else if (path !== undefined) this.#calls = addon.canvasPathCalls(`${path}`);
  }

  /** @param {readonly number[]} call */
  [RECORD](call) {
    for (let index = 0; index < call.length; index++) this.#calls.push(call[index]);
  }

  /** @param {Path2D} path @param {unknown} [transform] */
  addPath(path, transform) {
    const [calls, matrix] = [callsOf(path), flatMatrix(transform)];
    if (calls.length > 0 && matrix.every(Number.isFinite)) {
      this[RECORD]([CALL.enterPath, ...matrix].concat(calls, CALL.leavePath));
    }
  }
}

expose(CanvasPath, Path2D);
module.exports = { CanvasPath, Path2D, RECORD, callsOf };
