// Image and loadImage.
"use strict";

const { readFileSync } = require("node:fs");
const { readFile } = require("node:fs/promises");
const { dirname } = require("node:path");
const { unescapeBuffer } = /** @type {any} */ (require("node:querystring"));
const { buffer: readStream } = require("node:stream/consumers");
const { fileURLToPath } = require("node:url");
const { isAnyArrayBuffer } = require("node:util/types");
const addon = require("../native.cjs");
const { expose, invalidStateError, isObject } = require("./idl.cjs");
const { SOURCE, pictureSource } = require("./source.cjs");

/** @typedef {{ bytes: Uint8Array } | { path: string } | { fetch: () => Promise<Uint8Array> }} Location */

/** @param {string} url */
function dataUrlBytes(url) {
  const comma = url.indexOf(",");
  if (comma < 0) throw new Error("the data URL has no comma before its data");
  const body = url.slice(comma + 1);
  // Each byte of the text's UTF-8 becomes one character, so that escapes can be undone byte by byte.
  const unescaped = () => /** @type {Buffer} */ (unescapeBuffer(Buffer.from(body).toString("latin1")));
  if (!/;\s*base64\s*$/i.test(url.slice(0, comma))) return unescaped();
  return Buffer.from(body.includes("%") ? unescaped().toString("latin1") : body, "base64");
}

/** @param {string} url @param {RequestInit} [options] */
async function download(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`${url} answered with status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Where an image's file is. @param {unknown} source @param {RequestInit} [options] @returns {Location} */
function locate(source, options) {
  if (ArrayBuffer.isView(source)) return { bytes: new Uint8Array(source.buffer, source.byteOffset, source.byteLength) };
  if (isAnyArrayBuffer(source)) return { bytes: new Uint8Array(source) };
  if (source instanceof Blob) return { fetch: async () => new Uint8Array(await source.arrayBuffer()) };
  if (isObject(source) && Symbol.asyncIterator in source)
    return { fetch: () => readStream(/** @type {any} */ (source)) };
  if (typeof source !== "string" && !(source instanceof URL)) {
    throw new TypeError("an image's source must be a path, a URL, bytes, a Blob or a stream");
  }
  const text = `${source}`;
  if (/^\s*data:/i.test(text)) return { bytes: dataUrlBytes(text) };
  if (/^\s*</.test(text)) return { bytes: Buffer.from(text) };
  if (/^https?:\/\//i.test(text)) return { fetch: () => download(text, options) };
  return { path: /^file:/i.test(text) ? fileURLToPath(text) : text };
}

/** Reads and decodes without holding up the event loop. @param {Location} location */
async function decodeLater(location) {
  if ("path" in location) return addon.canvasDecodeAsync(await readFile(location.path), dirname(location.path));
  return addon.canvasDecodeAsync("bytes" in location ? location.bytes : await location.fetch());
}

/** @type {(source: unknown, picture: import("./tape.cjs").Native) => Image} */
let loadedImage;

class Image extends EventTarget {
  /** @type {((this: Image, event: Event) => void) | null} */
  onload = null;
  /** As in node-canvas, it is given the error. @type {((this: Image, error: Error) => void) | null} */
  onerror = null;
  alt = "";
  /** @type {unknown} */
  #src = "";
  /** @type {import("./source.cjs").Source | null} */
  #source = null;
  /** @type {Error | null} */
  #error = null;
  /** The newest load. It is never rejected. @type {Promise<void> | null} */
  #loading = null;
  #width;
  #height;

  static {
    loadedImage = (source, picture) => {
      const image = new Image();
      image.#src = source;
      image.#source = pictureSource(picture);
      return image;
    };
  }

  /** @param {number} [width] @param {number} [height] */
  constructor(width, height) {
    super();
    this.#width = width === undefined ? width : width >>> 0;
    this.#height = height === undefined ? height : height >>> 0;
  }

  get src() {
    return this.#src;
  }

  /** As in node-canvas, bytes, data URLs and files are ready at once. As in browsers, the events come later. */
  set src(source) {
    this.#src = source;
    this.#source = this.#error = this.#loading = null;
    if (source === "") return;
    /** @type {Promise<unknown>} */
    let picture;
    try {
      const location = locate(source);
      if ("path" in location) {
        this.#source = pictureSource(addon.canvasDecode(readFileSync(location.path), dirname(location.path)));
      } else if ("bytes" in location) {
        this.#source = pictureSource(addon.canvasDecode(location.bytes));
      }
      picture = Promise.resolve(this.#source?.native ?? decodeLater(location));
    } catch (error) {
      this.#error = /** @type {Error} */ (error);
      picture = Promise.reject(error);
    }
    /** @type {Promise<void>} */
    const loading = picture.then(
      (loaded) => this.#finish(loading, pictureSource(loaded), null),
      (error) => this.#finish(loading, null, error),
    );
    this.#loading = loading;
  }

  /** @param {Promise<void>} loading @param {import("./source.cjs").Source | null} source @param {Error | null} error */
  #finish(loading, source, error) {
    if (loading !== this.#loading) return;
    this.#source = source;
    this.#error = error;
    // A handler that throws is an uncaught exception, and no failure to load.
    queueMicrotask(() => {
      const event = new Event(error ? "error" : "load");
      this.dispatchEvent(event);
      if (error) this.onerror?.(error);
      else this.onload?.(event);
    });
  }

  get complete() {
    return this.#src === "" || this.#source !== null || this.#error !== null;
  }

  get naturalWidth() {
    return Math.round(this.#source?.width ?? 0);
  }

  get naturalHeight() {
    return Math.round(this.#source?.height ?? 0);
  }

  get width() {
    return this.#width ?? this.naturalWidth;
  }

  set width(width) {
    this.#width = width >>> 0;
  }

  get height() {
    return this.#height ?? this.naturalHeight;
  }

  set height(height) {
    this.#height = height >>> 0;
  }

  async decode() {
    await this.#loading;
    if (!this.#source) throw new DOMException(this.#error?.message ?? "the image has no source", "EncodingError");
  }

  [SOURCE]() {
    if (this.#error) throw invalidStateError(`the image could not be loaded: ${this.#error.message}`);
    return this.#source;
  }
}

/** @param {unknown} source @param {{ requestOptions?: RequestInit }} [options] @returns {Promise<Image>} */
async function loadImage(source, options) {
  if (!(source instanceof Image))
    return loadedImage(source, await decodeLater(locate(source, options?.requestOptions)));
  await source.decode();
  return loadedImage(source.src, source[SOURCE]()?.native);
}

expose(Image);
module.exports = { Image, loadImage };
