// The 2D context. To its state and shapes, this adds gradients, images and pixels.
"use strict";

const addon = require("../../native.cjs");
const idl = require("../idl.cjs");
const { ImageData, bytesOf } = require("../image-data.cjs");
const { sourceOf } = require("../source.cjs");
const { CanvasGradient, CanvasPattern } = require("../styles.cjs");
const { CALL, tape, upToDate } = require("../tape.cjs");
const { CanvasShapes } = require("./shapes.cjs");
const { NATIVE } = require("./state.cjs");

const { INTERNAL, needs } = idl;

/** @typedef {{ alpha: boolean, desynchronized: boolean, willReadFrequently: boolean }} Settings */

/** @param {unknown[]} values */
const geometry = (values) => values.map((value) => idl.finite(value, "an argument of a gradient"));

/** A rectangle of whole pixels, whose sides may be given as negative. @param {unknown[]} values x, y, width, height */
function place(values, isDisplayP3 = false) {
  const [x, y, width, height] = values.map((value) => idl.integer(value, "a position or size of image data"));
  return {
    x: x + Math.min(width, 0),
    y: y + Math.min(height, 0),
    width: Math.abs(width),
    height: Math.abs(height),
    isDisplayP3,
  };
}

/** A picture of what an image shows now, or null if it is not there yet. @param {unknown} image */
function stillPicture(image) {
  // Patterns of image data are from @napi-rs/canvas.
  if (image instanceof ImageData) return addon.canvasPictureOf(bytesOf(image), image.width, image.height);
  const source = sourceOf(image);
  return source?.isCanvas ? upToDate(source.native).picture(false) : source?.native;
}

class CanvasRenderingContext2D extends CanvasShapes {
  #canvas;
  #settings;

  /**
   * @param {symbol} key
   * @param {object} canvas @param {import("../tape.cjs").Native} native @param {Settings} settings
   */
  constructor(key, canvas, native, settings) {
    idl.checkInternal(key);
    super(native);
    this.#canvas = canvas;
    this.#settings = settings;
  }

  get canvas() {
    return this.#canvas;
  }

  getContextAttributes() {
    return { ...this.#settings, colorSpace: "srgb", colorType: "unorm8" };
  }

  isContextLost() {
    return false;
  }

  /** @param {number} x0 @param {number} y0 @param {number} x1 @param {number} y1 */
  createLinearGradient(x0, y0, x1, y1) {
    needs("createLinearGradient", 4, arguments.length);
    return new CanvasGradient(INTERNAL, CALL.setLinearGradient, geometry([x0, y0, x1, y1]));
  }

  /**
   * @param {number} x0
   * @param {number} y0 @param {number} r0 @param {number} x1 @param {number} y1 @param {number} r1
   */
  createRadialGradient(x0, y0, r0, x1, y1, r1) {
    needs("createRadialGradient", 6, arguments.length);
    const circles = geometry([x0, y0, r0, x1, y1, r1]);
    const radius = Math.min(circles[2], circles[5]);
    if (radius < 0) throw idl.indexSizeError(`a radius is negative: ${radius}`);
    return new CanvasGradient(INTERNAL, CALL.setRadialGradient, circles);
  }

  /** @param {number} startAngle @param {number} x @param {number} y */
  createConicGradient(startAngle, x, y) {
    needs("createConicGradient", 3, arguments.length);
    return new CanvasGradient(INTERNAL, CALL.setConicGradient, geometry([startAngle, x, y]));
  }

  /** @param {unknown} image @param {string | null} repetition */
  createPattern(image, repetition) {
    needs("createPattern", 2, arguments.length);
    const name = (repetition === null ? "" : `${repetition}`) || "repeat";
    const picture = stillPicture(image);
    if (!picture) return null;
    if (!["repeat", "repeat-x", "repeat-y", "no-repeat"].includes(name)) {
      throw idl.syntaxError(`a repetition must be repeat, repeat-x, repeat-y or no-repeat, but is "${name}"`);
    }
    return new CanvasPattern(INTERNAL, picture, name);
  }

  /** @param {unknown} image @param {number[]} given A point, a rectangle, or a source rectangle and a rectangle. */
  drawImage(image, ...given) {
    if (given.length !== 2 && given.length !== 4 && given.length < 8) {
      throw new TypeError(`drawImage needs 3, 5 or 9 arguments, but got ${arguments.length}`);
    }
    const numbers = given.slice(0, 8).map((value) => +value);
    const source = sourceOf(image);
    if (!source) return;
    if (numbers.length === 2) numbers.push(source.width, source.height);
    if (numbers.length === 4) numbers.unshift(0, 0, source.width, source.height);
    // A source is taken as it is when the tape starts to play.
    if (source.native === this[NATIVE]) tape.play();
    tape.of(this[NATIVE]).write([CALL.drawImage, tape.source(source.native)]);
    tape.write(numbers);
  }

  /** @param {any[]} given Other image data, or a width, a height and settings. */
  createImageData(...given) {
    if (given.length < 2) {
      const [other] = given;
      if (!(other instanceof ImageData)) throw new TypeError("createImageData needs an ImageData, or a size");
      return new ImageData(other.width, other.height, { colorSpace: other.colorSpace });
    }
    const { width, height } = place([0, 0, given[0], given[1]]);
    return new ImageData(width, height, given[2]);
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height @param {unknown} [settings] */
  getImageData(x, y, width, height, settings = undefined) {
    needs("getImageData", 4, arguments.length);
    const wanted = place([x, y, width, height]);
    const image = new ImageData(wanted.width, wanted.height, settings);
    wanted.isDisplayP3 = image.colorSpace === "display-p3";
    upToDate(this[NATIVE]).readPixels(bytesOf(image), wanted);
    return image;
  }

  /** @param {ImageData} image @param {number} x @param {number} y @param {number[]} dirty A rectangle of the image. */
  putImageData(image, x, y, ...dirty) {
    needs("putImageData", dirty.length > 0 ? 7 : 3, arguments.length);
    if (!(image instanceof ImageData)) throw new TypeError("putImageData needs an ImageData of truecurve/canvas");
    const whole = place([x, y, image.width, image.height], image.colorSpace === "display-p3");
    const part = place(dirty.length > 0 ? dirty.slice(0, 4) : [0, 0, image.width, image.height]);
    upToDate(this[NATIVE]).writePixels(bytesOf(image), whole, { ...part, x: whole.x + part.x, y: whole.y + part.y });
  }
}

/** It differs only in its name. */
class OffscreenCanvasRenderingContext2D extends CanvasRenderingContext2D {}

idl.expose(CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D);
module.exports = { CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D };
