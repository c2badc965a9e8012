// Canvas and OffscreenCanvas.
"use strict";

const { Readable } = require("node:stream");
const addon = require("../native.cjs");
const { CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D } = require("./context/index.cjs");
const { nodeOptions, standardOptions } = require("./file-options.cjs");
const idl = require("./idl.cjs");
const { ImageBitmap } = require("./image-bitmap.cjs");
const { SOURCE } = require("./source.cjs");
const { upToDate } = require("./tape.cjs");

/** @typedef {import("./file-options.cjs").FileOptions} FileOptions */

const RESIZE = Symbol("resize");
const CONTEXT = Symbol("context");

/** @param {FileOptions} file @param {Buffer} bytes */
const dataUrl = (file, bytes) => `data:image/${file.format};base64,${bytes.toString("base64")}`;

/** Hands an outcome to a callback of Node's kind. @template T @param {Promise<T>} promise @param {Function} callback */
function callBack(promise, callback) {
  promise.then(
    (value) => process.nextTick(callback, null, value),
    (error) => process.nextTick(callback, error),
  );
}

/** What the two kinds of canvas share: all but the rules for sizes and for `getContext`. */
class CanvasBase extends EventTarget {
  #native = addon.canvasContext();
  #width = 0;
  #height = 0;
  /** @type {InstanceType<typeof CanvasRenderingContext2D> | null} */
  #context = null;
  #isOpaque = false;

  get width() {
    return this.#width;
  }

  set width(width) {
    this[RESIZE](width, this.#height);
  }

  get height() {
    return this.#height;
  }

  set height(height) {
    this[RESIZE](this.#width, height);
  }

  /** @param {number} width @param {number} height */
  [RESIZE](width, height) {
    this.#width = width;
    this.#height = height;
    // The program may have replaced the context's own method.
    if (this.#context) CanvasRenderingContext2D.prototype.reset.call(this.#context);
    const most = 2 ** 32 - 1;
    upToDate(this.#native).resize(Math.min(width, most), Math.min(height, most), this.#isOpaque);
  }

  /** @param {typeof CanvasRenderingContext2D} Context @param {unknown} options */
  [CONTEXT](Context, options) {
    if (this.#context) return this.#context;
    const {
      alpha = true,
      colorSpace = "srgb",
      desynchronized,
      willReadFrequently,
    } = idl.isObject(options) ? options : {};
    idl.oneOf(colorSpace, ["srgb", "display-p3"], "colorSpace");
    this.#isOpaque = !alpha;
    if (this.#isOpaque) this[RESIZE](this.#width, this.#height);
    const settings = { alpha: !!alpha, desynchronized: !!desynchronized, willReadFrequently: !!willReadFrequently };
    return (this.#context = new Context(idl.INTERNAL, this, this.#native, settings));
  }

  get #isEmpty() {
    return this.#width === 0 || this.#height === 0;
  }

  /** The addon's canvas, for something that needs pixels. */
  #withPixels() {
    if (this.#isEmpty) throw idl.indexSizeError(`a canvas of ${this.#width} x ${this.#height} has no pixels`);
    return upToDate(this.#native);
  }

  /** @param {FileOptions} file @returns {Buffer} */
  #encode(file) {
    return this.#withPixels().encode(file);
  }

  /** @param {FileOptions} file @returns {Promise<Buffer<ArrayBuffer>>} */
  async #encodeLater(file) {
    return this.#withPixels().encodeAsync(file);
  }

  [SOURCE]() {
    if (this.#isEmpty) throw idl.invalidStateError(`a canvas of ${this.#width} x ${this.#height} cannot be drawn`);
    return { native: this.#native, width: this.#width, height: this.#height, isCanvas: true };
  }

  transferToImageBitmap() {
    if (!this.#context) throw idl.invalidStateError("the canvas has no context");
    return new ImageBitmap(idl.INTERNAL, this.#withPixels().picture(true));
  }

  /** @param {unknown} [options] */
  async convertToBlob(options) {
    const { type, mime, quality } = idl.dictionary(options, "the options");
    const file = standardOptions(type ?? mime, quality);
    return new Blob([await this.#encodeLater(file)], { type: `image/${file.format}` });
  }

  /** @param {(blob: Blob | null) => void} callback @param {string} [type] @param {number} [quality] */
  toBlob(callback, type, quality) {
    if (typeof callback !== "function") throw new TypeError("toBlob needs a function to call");
    callBack(this.convertToBlob({ type, quality }), (/** @type {unknown} */ _, blob = null) => callback(blob));
  }

  /** @param {any[]} given A type and a quality, and then node-canvas's optional callback. */
  toDataURL(...given) {
    const callback = typeof given.at(-1) === "function" ? given.pop() : null;
    if (callback) return callBack(this.toDataURLAsync(given[0], given[1]?.quality ?? given[1]), callback);
    const file = standardOptions(given[0], given[1]);
    return this.#isEmpty ? "data:," : dataUrl(file, this.#encode(file));
  }

  /** @param {string} [type] @param {number} [quality] */
  async toDataURLAsync(type, quality) {
    const file = standardOptions(type, quality);
    return this.#isEmpty ? "data:," : dataUrl(file, await this.#encodeLater(file));
  }

  /** @param {any[]} given node-canvas's optional callback, and then a type and settings. */
  toBuffer(...given) {
    if (typeof given[0] === "function") return callBack(this.encode(given[1], given[2]), given[0]);
    return given[0] === "raw" ? this.#premultiplied(2, 0) : this.encodeSync(given[0], given[1]);
  }

  /** @param {string} [format] @param {unknown} [settings] */
  async encode(format, settings) {
    return this.#encodeLater(nodeOptions(format, settings));
  }

  /** @param {string} [format] @param {unknown} [settings] */
  encodeSync(format, settings) {
    return this.#encode(nodeOptions(format, settings));
  }

  /** @param {unknown} [settings] */
  createPNGStream(settings) {
    return streamOf(this.encode("png", settings));
  }

  /** @param {unknown} [settings] */
  createJPEGStream(settings) {
    return streamOf(this.encode("jpeg", settings));
  }

  data() {
    return this.#premultiplied(0, 2);
  }

  /** The pixels, with red and blue in these places of each four bytes. @param {number} red @param {number} blue */
  #premultiplied(red, blue) {
    const bytes = Buffer.alloc(4 * this.#width * this.#height);
    const whole = { x: 0, y: 0, width: this.#width, height: this.#height, isDisplayP3: false };
    if (!this.#isEmpty) upToDate(this.#native).readPixels(bytes, whole);
    for (let at = 0; at < bytes.length; at += 4) {
      const alpha = bytes[at + 3] / 255;
      const ownBlue = bytes[at + 2];
      bytes[at + red] = bytes[at] * alpha + 0.5;
      bytes[at + 1] = bytes[at + 1] * alpha + 0.5;
      bytes[at + blue] = ownBlue * alpha + 0.5;
    }
    return bytes;
  }
}

/** @param {Promise<Buffer>} file */
function streamOf(file) {
  const stream = new Readable({ read() {} });
  file.then(
    (bytes) => [bytes, null].forEach((chunk) => stream.push(chunk)),
    (error) => stream.destroy(error),
  );
  return stream;
}

/** A side of a `<canvas>` element. @param {any} value @param {number} otherwise */
const elementSide = (value, otherwise) => (value === undefined || value >>> 0 >= 2 ** 31 ? otherwise : value >>> 0);

/** As a `<canvas>` element. */
class Canvas extends CanvasBase {
  /** @param {any} [width] @param {any} [height] @param {unknown} [type] */
  constructor(width, height, type) {
    if (type != null && type !== "image") throw new TypeError(`a canvas draws pixels, and cannot be of type "${type}"`);
    super();
    this[RESIZE](width, height);
  }

  /** @param {number} width @param {number} height */
  [RESIZE](width, height) {
    super[RESIZE](elementSide(width, 300), elementSide(height, 150));
  }

  /** @param {string} id @param {unknown} [options] */
  getContext(id, options = undefined) {
    idl.needs("getContext", 1, arguments.length);
    return `${id}` === "2d" ? this[CONTEXT](CanvasRenderingContext2D, options) : null;
  }
}

class OffscreenCanvas extends CanvasBase {
  /** @param {number} width @param {number} height */
  constructor(width, height) {
    idl.needs("OffscreenCanvas", 2, arguments.length);
    super();
    this[RESIZE](width, height);
  }

  /** @param {number} width @param {number} height */
  [RESIZE](width, height) {
    const most = Number.MAX_SAFE_INTEGER;
    super[RESIZE](idl.integer(width, "a canvas's width", 0, most), idl.integer(height, "a canvas's height", 0, most));
  }

  /** @param {string} id @param {unknown} [options] */
  getContext(id, options = undefined) {
    const kind = idl.oneOf(id, ["2d", "bitmaprenderer", "webgl", "webgl2", "webgpu"], "a context's kind");
    return kind === "2d" ? this[CONTEXT](OffscreenCanvasRenderingContext2D, options) : null;
  }
}

idl.expose(CanvasBase, Canvas, OffscreenCanvas);
module.exports = { Canvas, OffscreenCanvas };
