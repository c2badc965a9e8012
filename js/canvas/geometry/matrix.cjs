// DOMMatrixReadOnly and DOMMatrix.
"use strict";

const { expose, invalidStateError, isSequence, numbers } = require("../idl.cjs");
const { fromFlat, inverse, product, rotation, scaling, skewing, translation } = require("./algebra.cjs");
const { FLAT_PLACES, IDENTITY, NAMES, matrixParts, parseMatrix, pointParts } = require("./init.cjs");
const { DOMPoint } = require("./point.cjs");

/** @typedef {import("./init.cjs").MatrixParts} MatrixParts */

/** @type {(matrix: DOMMatrixReadOnly) => MatrixParts} */
let partsOf;

/** @param {MatrixParts} parts */
const asList = ({ values, is2D }) => (is2D ? FLAT_PLACES.map((place) => values[place]) : values);

/** @param {DOMMatrixReadOnly} matrix */
const copy = (matrix) => new DOMMatrix(asList(partsOf(matrix)));

class DOMMatrixReadOnly {
  /** @type {MatrixParts} */
  #parts;

  static {
    partsOf = (matrix) => matrix.#parts;
  }

  /** @param {unknown} [init] */
  constructor(init) {
    if (init === undefined) {
      this.#parts = { values: [...IDENTITY], is2D: true };
    } else if (isSequence(init)) {
      const list = numbers(init, "a matrix");
      if (list.length !== 6 && list.length !== 16) {
        throw new TypeError(`a matrix needs 6 or 16 numbers, but got ${list.length}`);
      }
      this.#parts = list.length === 6 ? { values: fromFlat(list), is2D: true } : { values: list, is2D: false };
    } else {
      this.#parts = parseMatrix(`${init}`);
    }
  }

  /** @param {unknown} [other] */
  static fromMatrix(other) {
    return new this(asList(matrixParts(other)));
  }

  /** @param {Float32Array} array */
  static fromFloat32Array(array) {
    return new this(numbers(array, "a matrix"));
  }

  /** @param {Float64Array} array */
  static fromFloat64Array(array) {
    return new this(numbers(array, "a matrix"));
  }

  get is2D() {
    return this.#parts.is2D;
  }

  get isIdentity() {
    return this.#parts.values.every((value, place) => value === IDENTITY[place]);
  }

  translate(x = 0, y = 0, z = 0) {
    return copy(this).translateSelf(x, y, z);
  }

  scale(x = 1, y = x, z = 1, originX = 0, originY = 0, originZ = 0) {
    return copy(this).scaleSelf(x, y, z, originX, originY, originZ);
  }

  scaleNonUniform(x = 1, y = 1) {
    return copy(this).scaleSelf(x, y);
  }

  scale3d(scale = 1, originX = 0, originY = 0, originZ = 0) {
    return copy(this).scale3dSelf(scale, originX, originY, originZ);
  }

  /** @param {number} [x] @param {number} [y] @param {number} [z] */
  rotate(x, y, z) {
    return copy(this).rotateSelf(x, y, z);
  }

  rotateFromVector(x = 0, y = 0) {
    return copy(this).rotateFromVectorSelf(x, y);
  }

  rotateAxisAngle(x = 0, y = 0, z = 0, angle = 0) {
    return copy(this).rotateAxisAngleSelf(x, y, z, angle);
  }

  skewX(angle = 0) {
    return copy(this).skewXSelf(angle);
  }

  skewY(angle = 0) {
    return copy(this).skewYSelf(angle);
  }

  /** @param {unknown} [other] */
  multiply(other) {
    return copy(this).multiplySelf(other);
  }

  flipX() {
    return copy(this).scaleSelf(-1, 1);
  }

  flipY() {
    return copy(this).scaleSelf(1, -1);
  }

  inverse() {
    return copy(this).invertSelf();
  }

  /** @param {unknown} [point] */
  transformPoint(point) {
    return new DOMPoint(...product(this.#parts.values, pointParts(point)));
  }

  toFloat32Array() {
    return Float32Array.from(this.#parts.values);
  }

  toFloat64Array() {
    return Float64Array.from(this.#parts.values);
  }

  toJSON() {
    const entries = [...FIELDS].map(([name, place]) => [name, this.#parts.values[place]]);
    return { ...Object.fromEntries(entries), is2D: this.is2D, isIdentity: this.isIdentity };
  }

  toString() {
    if (!this.#parts.values.every(Number.isFinite)) {
      throw invalidStateError("a matrix with an infinity or NaN cannot be written as text");
    }
    return `${this.is2D ? "matrix" : "matrix3d"}(${asList(this.#parts).join(", ")})`;
  }

  [Symbol.for("nodejs.util.inspect.custom")]() {
    return this.toJSON();
  }
}

/** Multiplies a matrix from the right. @param {DOMMatrix} matrix @param {number[]} by @param {boolean} is2D */
function apply(matrix, by, is2D) {
  const parts = partsOf(matrix);
  parts.values = product(parts.values, by);
  parts.is2D &&= is2D;
  return matrix;
}

class DOMMatrix extends DOMMatrixReadOnly {
  /** @param {unknown} [other] @returns {DOMMatrix} */
  multiplySelf(other) {
    const { values, is2D } = matrixParts(other);
    return apply(this, values, is2D);
  }

  /** @param {unknown} [other] */
  preMultiplySelf(other) {
    const [parts, { values, is2D }] = [partsOf(this), matrixParts(other)];
    parts.values = product(values, parts.values);
    parts.is2D &&= is2D;
    return this;
  }

  /** @returns {DOMMatrix} */
  translateSelf(x = 0, y = 0, z = 0) {
    return apply(this, translation(+x, +y, +z), +z === 0);
  }

  /** @returns {DOMMatrix} */
  scaleSelf(x = 1, y = x, z = 1, originX = 0, originY = 0, originZ = 0) {
    this.translateSelf(originX, originY, originZ);
    return apply(this, scaling(+x, +y, +z), +z === 1).translateSelf(-originX, -originY, -originZ);
  }

  scale3dSelf(scale = 1, originX = 0, originY = 0, originZ = 0) {
    return this.scaleSelf(scale, scale, scale, originX, originY, originZ);
  }

  /** One angle alone is a turn in the plane. @param {number} [x] @param {number} [y] @param {number} [z] */
  rotateSelf(x = 0, y = undefined, z = undefined) {
    if (y === undefined && z === undefined) return this.rotateAxisAngleSelf(0, 0, 1, x);
    this.rotateAxisAngleSelf(0, 0, 1, z);
    const aboutY = +(y ?? 0);
    apply(this, rotation([0, 1, 0], aboutY), aboutY === 0);
    return apply(this, rotation([1, 0, 0], +x), +x === 0);
  }

  rotateFromVectorSelf(x = 0, y = 0) {
    return this.rotateSelf(+x === 0 && +y === 0 ? 0 : (Math.atan2(y, x) * 180) / Math.PI);
  }

  /** @returns {DOMMatrix} */
  rotateAxisAngleSelf(x = 0, y = 0, z = 0, angle = 0) {
    return apply(this, rotation([+x, +y, +z], +angle), +x === 0 && +y === 0);
  }

  /** @returns {DOMMatrix} */
  skewXSelf(angle = 0) {
    return apply(this, skewing(+angle, 0), true);
  }

  /** @returns {DOMMatrix} */
  skewYSelf(angle = 0) {
    return apply(this, skewing(0, +angle), true);
  }

  invertSelf() {
    const parts = partsOf(this);
    const values = inverse(parts.values);
    Object.assign(parts, values ? { values } : { values: IDENTITY.map(() => NaN), is2D: false });
    return this;
  }

  /** @param {string} text */
  setMatrixValue(text) {
    Object.assign(partsOf(this), parseMatrix(`${text}`));
    return this;
  }
}

/** The place of each value, by its name. */
const FIELDS = new Map(FLAT_PLACES.map((place, index) => ["abcdef"[index], place]));
NAMES.forEach((name, place) => FIELDS.set(name, place));

for (const [name, place] of FIELDS) {
  /** @this {DOMMatrixReadOnly} */
  const get = function () {
    return partsOf(this).values[place];
  };
  /** @this {DOMMatrix} @param {number} value */
  const set = function (value) {
    const parts = partsOf(this);
    parts.values[place] = +value;
    parts.is2D &&= FLAT_PLACES.includes(place) || parts.values[place] === IDENTITY[place];
  };
  Object.defineProperty(DOMMatrixReadOnly.prototype, name, { get, configurable: true });
  Object.defineProperty(DOMMatrix.prototype, name, { get, set, configurable: true });
}

expose(DOMMatrixReadOnly, DOMMatrix);
module.exports = { DOMMatrix, DOMMatrixReadOnly };
