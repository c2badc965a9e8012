// Reads the dictionaries and strings that stand for a matrix or a point, as Geometry Interfaces says.
"use strict";

const addon = require("../../native.cjs");
const { dictionary, syntaxError } = require("../idl.cjs");
const { fromFlat, product, rotation, scaling, skewing, translation } = require("./algebra.cjs");

/** @typedef {{ values: number[], is2D: boolean }} MatrixParts */

const IDENTITY = Object.freeze(scaling(1, 1, 1));
const NAMES = IDENTITY.map((_, place) => `m${1 + (place >> 2)}${1 + (place & 3)}`);
/** The places of `a` to `f` among the sixteen. */
const FLAT_PLACES = [0, 1, 4, 5, 12, 13];

/** The six numbers of a `DOMMatrix2DInit`. @param {unknown} value */
function flatMatrix(value) {
  const init = dictionary(value, "a matrix");
  return FLAT_PLACES.map((place, index) => {
    const letter = "abcdef"[index];
    const [short, long] = [init[letter], init[NAMES[place]]].map((given) => (given === undefined ? given : +given));
    if (short !== undefined && long !== undefined && short !== long && !Object.is(short, long)) {
      throw new TypeError(`a matrix's ${letter} and ${NAMES[place]} must be the same`);
    }
    return long ?? short ?? IDENTITY[place];
  });
}

/** @param {unknown} value A `DOMMatrixInit`. @returns {MatrixParts} */
function matrixParts(value) {
  const init = dictionary(value, "a matrix");
  const flat = fromFlat(flatMatrix(init));
  const values = flat.map((known, place) =>
    FLAT_PLACES.includes(place) || init[NAMES[place]] === undefined ? known : +init[NAMES[place]],
  );
  const isFlat = values.every((number, place) => FLAT_PLACES.includes(place) || number === IDENTITY[place]);
  if (init.is2D && !isFlat) throw new TypeError("a matrix says that it is 2D, but has values in 3D");
  return { values, is2D: init.is2D === undefined ? isFlat : Boolean(init.is2D) };
}

/** x, y, z and w of a `DOMPointInit`. @param {unknown} value */
function pointParts(value) {
  const { x = 0, y = 0, z = 0, w = 1 } = dictionary(value, "a point");
  return [+x, +y, +z, +w];
}

/** Each function of CSS Transforms, by its name and number of arguments. */
/** @type {Record<string, (...values: number[]) => number[]>} */
const FUNCTIONS = {
  "matrix/6": (...values) => fromFlat(values),
  "matrix3d/16": (...values) => values,
  "translate/1": (x) => translation(x, 0, 0),
  "translate/2": (x, y) => translation(x, y, 0),
  "translatex/1": (x) => translation(x, 0, 0),
  "translatey/1": (y) => translation(0, y, 0),
  "translatez/1": (z) => translation(0, 0, z),
  "translate3d/3": translation,
  "scale/1": (both) => scaling(both, both, 1),
  "scale/2": (x, y) => scaling(x, y, 1),
  "scalex/1": (x) => scaling(x, 1, 1),
  "scaley/1": (y) => scaling(1, y, 1),
  "scalez/1": (z) => scaling(1, 1, z),
  "scale3d/3": scaling,
  "rotate/1": (angle) => rotation([0, 0, 1], angle),
  "rotatex/1": (angle) => rotation([1, 0, 0], angle),
  "rotatey/1": (angle) => rotation([0, 1, 0], angle),
  "rotatez/1": (angle) => rotation([0, 0, 1], angle),
  "rotate3d/4": (x, y, z, angle) => rotation([x, y, z], angle),
  "skew/1": (x) => skewing(x, 0),
  "skew/2": skewing,
  "skewx/1": (x) => skewing(x, 0),
  "skewy/1": (y) => skewing(0, y),
  "perspective/1": (depth) => IDENTITY.with(11, -1 / Math.max(depth, 1)),
};
const IN_SPACE = /3d$|z$|^rotate[xy]|^perspective/;

/** @param {string} text A `transform` of CSS. @returns {MatrixParts} */
function parseMatrix(text) {
  /** @type {[string, number[]][] | null} */
  const functions = /^\s*none\s*$/i.test(text) ? [] : addon.canvasTransformFunctions(text);
  if (!functions?.every(([name, values]) => `${name}/${values.length}` in FUNCTIONS)) {
    throw syntaxError(`"${text}" is not a list of transforms with absolute lengths`);
  }
  return {
    values: functions
      .map(([name, values]) => FUNCTIONS[`${name}/${values.length}`](...values))
      .reduce(product, [...IDENTITY]),
    is2D: !functions.some(([name]) => IN_SPACE.test(name)),
  };
}

module.exports = { FLAT_PLACES, IDENTITY, NAMES, flatMatrix, matrixParts, parseMatrix, pointParts };
