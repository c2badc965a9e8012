// A picture that has been drawn. Its pixels are in an ordinary array, which is collected like any other.
"use strict";

const { between, oneOf, record } = require("./checks.cjs");
const { ask, askAsync } = require("./engine.cjs");

const checkPngOptions = record({ compression: oneOf("none", "fast", "balanced", "best") });
const checkQuality = record({ quality: (value, name) => Math.round(between(0, 100)(value, name)) });

class RenderedImage {
  #backend;
  #size;
  #threads;
  /** @type {Uint8Array | undefined} */
  #straight;

  /**
   * @param {import("./engine.cjs").Backend} backend
   * @param {Uint8Array} straight
   * @param {{width: number, height: number, warnings?: string[], notes?: string[]}} description
   * @param {number} [threads]
   */
  constructor(backend, straight, { width, height, warnings = [], notes = [] }, threads = 0) {
    this.#backend = backend;
    this.#straight = straight;
    this.#size = { width, height };
    this.#threads = threads;
    this.warnings = warnings;
    this.notes = notes;
  }

  get width() {
    return this.#size.width;
  }

  get height() {
    return this.#size.height;
  }

  get pixels() {
    return ask(this.#backend, { request: { premultiply: this.#size }, inputs: [this.#kept()] }).output;
  }

  get straightPixels() {
    return this.#backend.copy(this.#kept());
  }

  /** @param {unknown} [options] */
  asPng(options) {
    return ask(this.#backend, this.#encoding("png", options)).output;
  }

  /** @param {unknown} [quality] */
  asJpeg(quality) {
    return ask(this.#backend, this.#encoding("jpeg", quality)).output;
  }

  /** @param {unknown} [quality] */
  asWebp(quality) {
    return ask(this.#backend, this.#encoding("webp", quality)).output;
  }

  /** @param {unknown} [options] */
  async asPngAsync(options) {
    return (await askAsync(this.#backend, this.#encoding("png", options))).output;
  }

  /** @param {unknown} [quality] */
  async asJpegAsync(quality) {
    return (await askAsync(this.#backend, this.#encoding("jpeg", quality))).output;
  }

  /** @param {unknown} [quality] */
  async asWebpAsync(quality) {
    return (await askAsync(this.#backend, this.#encoding("webp", quality))).output;
  }

  free() {
    this.#straight = undefined;
  }

  #kept() {
    if (!this.#straight) throw new Error("the image has been freed");
    return this.#straight;
  }

  /** @type {(format: string, given: unknown) => import("./engine.cjs").Question} */
  #encoding(format, given) {
    const check = format === "png" ? checkPngOptions : checkQuality;
    const options = check(
      format !== "png" && typeof given === "number" ? { quality: given } : (given ?? {}),
      "options",
    );
    const encode = { pixels: this.#size, format, threads: this.#threads, ...options };
    return { request: { encode }, inputs: [this.#kept()] };
  }
}

module.exports = { RenderedImage };
