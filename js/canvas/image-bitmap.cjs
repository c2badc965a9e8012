// ImageBitmap.
"use strict";

const { checkInternal, expose, invalidStateError } = require("./idl.cjs");
const { SOURCE, pictureSource } = require("./source.cjs");

class ImageBitmap {
  /** @type {import("./source.cjs").Source | null} */
  #source;

  /** @param {symbol} key @param {import("./tape.cjs").Native} picture */
  constructor(key, picture) {
    checkInternal(key);
    this.#source = pictureSource(picture);
  }

  get width() {
    return this.#source?.width ?? 0;
  }

  get height() {
    return this.#source?.height ?? 0;
  }

  close() {
    this.#source = null;
  }

  [SOURCE]() {
    if (!this.#source) throw invalidStateError("the ImageBitmap has been closed");
    return this.#source;
  }
}

expose(ImageBitmap);
module.exports = { ImageBitmap };
