// DOMPoint and DOMRect.
"use strict";

const { dictionary, expose } = require("../idl.cjs");
const { product } = require("./algebra.cjs");
const { matrixParts, pointParts } = require("./init.cjs");

class DOMPoint {
  constructor(x = 0, y = 0, z = 0, w = 1) {
    this.x = +x;
    this.y = +y;
    this.z = +z;
    this.w = +w;
  }

  /** @param {unknown} [other] */
  static fromPoint(other) {
    return new DOMPoint(...pointParts(other));
  }

  /** @param {unknown} [matrix] */
  matrixTransform(matrix) {
    return new DOMPoint(...product(matrixParts(matrix).values, pointParts(this)));
  }

  toJSON() {
    return { x: this.x, y: this.y, z: this.z, w: this.w };
  }
}

class DOMRect {
  constructor(x = 0, y = 0, width = 0, height = 0) {
    this.x = +x;
    this.y = +y;
    this.width = +width;
    this.height = +height;
  }

  /** @param {unknown} [other] */
  static fromRect(other) {
    const { x, y, width, height } = dictionary(other, "a rectangle");
    return new DOMRect(x, y, width, height);
  }

  get top() {
    return Math.min(this.y, this.y + this.height);
  }

  get right() {
    return Math.max(this.x, this.x + this.width);
  }

  get bottom() {
    return Math.max(this.y, this.y + this.height);
  }

  get left() {
    return Math.min(this.x, this.x + this.width);
  }

  toJSON() {
    const { x, y, width, height, top, right, bottom, left } = this;
    return { x, y, width, height, top, right, bottom, left };
  }
}

expose(DOMPoint, DOMRect);
module.exports = { DOMPoint, DOMRect };
