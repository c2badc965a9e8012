// ImageData.
"use strict";

const { isUint8ClampedArray } = require("node:util/types");
const { dictionary, expose, indexSizeError, invalidStateError, needs, oneOf } = require("./idl.cjs");

/** The colour space that some `ImageDataSettings` ask for. @param {unknown} settings */
function colorSpaceOf(settings) {
  const { colorSpace = "srgb", pixelFormat = "rgba-unorm8" } = dictionary(settings, "the settings");
  if (oneOf(pixelFormat, ["rgba-unorm8", "rgba-float16"], "pixelFormat") === "rgba-float16") {
    throw new DOMException("image data can only be rgba-unorm8", "NotSupportedError");
  }
  return oneOf(colorSpace, ["srgb", "display-p3"], "colorSpace");
}

/** The height of image data with these bytes. @param {Uint8ClampedArray} data @param {number} width */
function heightOf(data, width) {
  if (data.length === 0 || data.length % 4 !== 0) {
    throw invalidStateError(`image data needs 4 bytes for each pixel, but got ${data.length}`);
  }
  if (!Number.isInteger(data.length / 4 / width)) {
    throw indexSizeError(`${data.length / 4} pixels do not make whole rows of ${width}`);
  }
  return data.length / 4 / width;
}

class ImageData {
  #data;
  #width;
  #height;
  #colorSpace;

  /** @param {any[]} given Either `width, height, settings` or `data, width, height, settings`. */
  constructor(...given) {
    needs("ImageData", 2, given.length);
    const data = isUint8ClampedArray(given[0]) ? given.shift() : null;
    if (!data && given.length > 3) throw new TypeError("the data must be a Uint8ClampedArray");
    const [width, height, settings] = given;
    this.#width = width >>> 0;
    this.#height = data && height === undefined ? heightOf(data, this.#width) : height >>> 0;
    this.#colorSpace = colorSpaceOf(settings);
    if (data && heightOf(data, this.#width) !== this.#height) {
      throw indexSizeError(`${data.length} bytes are not ${this.#width} x ${this.#height} pixels`);
    }
    if (this.#width === 0 || this.#height === 0) {
      throw indexSizeError(`image data cannot be ${this.#width} x ${this.#height}`);
    }
    this.#data = /** @type {Uint8ClampedArray} */ (data ?? new Uint8ClampedArray(4 * this.#width * this.#height));
  }

  get data() {
    return this.#data;
  }

  get width() {
    return this.#width;
  }

  get height() {
    return this.#height;
  }

  get colorSpace() {
    return this.#colorSpace;
  }

  get pixelFormat() {
    return "rgba-unorm8";
  }

  [Symbol.for("nodejs.util.inspect.custom")]() {
    return { width: this.#width, height: this.#height, colorSpace: this.#colorSpace, data: this.#data };
  }
}

/** The bytes, as the addon takes them. @param {ImageData} image */
function bytesOf({ data }) {
  if (data.length === 0) throw invalidStateError("the image data's buffer has been detached");
  return new Uint8Array(data.buffer, data.byteOffset, data.length);
}

expose(ImageData);
module.exports = { ImageData, bytesOf };
