// What images, bitmaps and canvases have in common: they can be drawn.
"use strict";

const { isObject } = require("./idl.cjs");

/**
 * @typedef {object} Source
 * @property {import("./tape.cjs").Native} native
 * @property {number} width
 * @property {number} height
 * @property {boolean} isCanvas Whether `native` is a canvas, and can change.
 */

/** The method that gives a `Source`, or null for an image that is not there yet. It throws if there can be none. */
const SOURCE = Symbol("source");

/** @param {unknown} image @returns {Source | null} */
function sourceOf(image) {
  if (!isObject(image) || !(SOURCE in image)) {
    throw new TypeError(
      "the image must be an Image, a Canvas, an OffscreenCanvas or an ImageBitmap of truecurve/canvas",
    );
  }
  return image[SOURCE]();
}

/** @param {import("./tape.cjs").Native} picture @returns {Source} */
const pictureSource = (picture) => ({ native: picture, width: picture.width, height: picture.height, isCanvas: false });

module.exports = { SOURCE, pictureSource, sourceOf };
