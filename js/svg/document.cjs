// What the two `Resvg` classes do.
"use strict";

const { bytes, invalid, string, such } = require("./checks.cjs");
const { ask } = require("./engine.cjs");
const { draw, drawAsync, question, sourceOf } = require("./source.cjs");

/**
 * @typedef {import("./source.cjs").Source} Source
 * @typedef {{width: number, height: number, warnings: string[], notes: string[], remoteImages: string[]}} Description
 */

class BBox {
  /** @param {import("../types/common.cjs").BBox} box */
  constructor({ x, y, width, height } = { x: 0, y: 0, width: 0, height: 0 }) {
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
  }

  /** resvg-wasm needs this call, and here there is nothing to free. */
  free() {}
}

class SvgDocument {
  /** @type {Source | undefined} */
  #source;
  /** @type {Description | undefined} */
  #description;
  /** @type {{outer?: BBox, inner?: BBox} | undefined} */
  #boxes;

  /**
   * @param {import("./engine.cjs").Backend} backend
   * @param {unknown} svg
   * @param {unknown} options
   */
  constructor(backend, svg, options) {
    this.#source = { ...sourceOf(backend, svg, options), id: backend.nextId() };
    this.#described();
  }

  get width() {
    return this.#described().width;
  }

  get height() {
    return this.#described().height;
  }

  get warnings() {
    return [...this.#described().warnings];
  }

  get notes() {
    return [...this.#described().notes];
  }

  render() {
    return draw(this.#kept());
  }

  /** @param {AbortSignal | null} [signal] */
  async renderAsync(signal) {
    return drawAsync(this.#kept(), signal);
  }

  toString() {
    return new TextDecoder().decode(this.#ask("markup").output);
  }

  getBBox() {
    return this.#box("outer");
  }

  innerBBox() {
    return this.#box("inner");
  }

  /** @param {any} bbox */
  cropByBBox(bbox) {
    const isBox = (/** @type {any} */ box) =>
      ["x", "y", "width", "height"].every((key) => typeof box?.[key] === "number");
    const { x, y, width, height } = such("a box with x, y, width and height", isBox)(bbox, "the argument");
    // As in resvg-js.
    if (!Number.isFinite(width) || !Number.isFinite(height)) return;
    if (!(Number.isFinite(x) && Number.isFinite(y) && width > 0 && height > 0)) {
      throw invalid(`a box of ${width} x ${height} at (${x}, ${y}) has no area to crop to`);
    }
    this.#change({ viewBox: { x, y, width, height } });
  }

  imagesToResolve() {
    return [...this.#described().remoteImages];
  }

  /**
   * @param {unknown} href
   * @param {unknown} buffer
   */
  resolveImage(href, buffer) {
    const { backend, images } = this.#kept();
    const link = string(href, "the link").trim();
    const file = bytes(buffer, "the image").slice();
    ask(backend, { request: "checkImage", inputs: [file] });
    this.#close();
    // The document is read again when it is next needed, so many images cost one reading.
    this.#change({ images: new Map(images).set(link, file), id: backend.nextId() });
  }

  free() {
    this.#close();
    this.#source = undefined;
  }

  #kept() {
    if (!this.#source) throw new Error("the document has been freed");
    return this.#source;
  }

  /** @param {"open" | "boxes" | "markup"} kind */
  #ask(kind) {
    const source = this.#kept();
    return ask(source.backend, question(kind, source));
  }

  /** @param {Partial<Source>} changes */
  #change(changes) {
    this.#source = { ...this.#kept(), ...changes };
    this.#description = this.#boxes = undefined;
  }

  #close() {
    if (this.#source) ask(this.#source.backend, { request: { close: this.#source.id }, inputs: [] });
  }

  /** @returns {Description} */
  #described() {
    return (this.#description ??= this.#ask("open").reply);
  }

  /** @param {"outer" | "inner"} which */
  #box(which) {
    const box = (this.#boxes ??= this.#ask("boxes").reply)[which];
    return box ? new BBox(box) : undefined;
  }
}

module.exports = { BBox, SvgDocument };
