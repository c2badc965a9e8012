// All that a picture is made from. The engine is given it with every request.
"use strict";

const { bytes } = require("./checks.cjs");
const { ask, askAsync } = require("./engine.cjs");
const { fontSpec, isolated } = require("./fonts.cjs");
const { RenderedImage } = require("./image.cjs");
const { checkOptions, log } = require("./options.cjs");

/**
 * @typedef {import("./engine.cjs").Backend} Backend
 * @typedef {InstanceType<typeof RenderedImage>} Image
 *
 * @typedef {object} Source
 * @property {Backend} backend
 * @property {Uint8Array} svg
 * @property {import("./options.cjs").Settings} settings
 * @property {Map<string, Uint8Array>} images
 * @property {number} [id] The engine keeps the document under it for a while.
 * @property {import("../types/common.cjs").BBox} [viewBox]
 */

const OTHER_ENCODING = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-8)([\w-]+)/i;

/** @type {(backend: Backend, svg: unknown, options: unknown) => Source} */
function sourceOf(backend, svg, options) {
  return { backend, svg: svgBytes(backend, svg), settings: checkOptions(backend, options), images: new Map() };
}

/** @type {(backend: Backend, svg: unknown) => Uint8Array} */
function svgBytes(backend, svg) {
  if (typeof svg === "string") {
    // A string is decoded already. A byte order mark overrules the encoding that it still declares.
    return backend.encodeText(OTHER_ENCODING.test(svg.slice(0, 200)) ? `\uFEFF${svg}` : svg);
  }
  const given = bytes(svg, "the SVG", "a string, a Buffer or a Uint8Array");
  return backend.isNative ? given.slice() : asUtf8(given);
}

/**
 * The WebAssembly module is spared the tables of other encodings. What cannot be decoded is left for it to refuse.
 * @type {(file: Uint8Array) => Uint8Array}
 */
function asUtf8(file) {
  const start = String.fromCharCode(...file.subarray(0, 200));
  const marked = { "\xFF\xFE": "utf-16le", "\xFE\xFF": "utf-16be" }[start.slice(0, 2)];
  // A declaration that can be read a byte at a time is not in UTF-16, whatever it says.
  const encoding = marked ?? OTHER_ENCODING.exec(start)?.[1].replace(/^utf-16.*/i, "");
  try {
    return encoding ? new TextEncoder().encode(new TextDecoder(encoding, { fatal: true }).decode(file)) : file.slice();
  } catch {
    return file.slice();
  }
}

/** @type {(kind: "open" | "boxes" | "markup" | "draw", source: Source) => import("./engine.cjs").Question} */
function question(kind, { id, svg, settings, images, viewBox }) {
  const inputs = [svg];
  const indices = Object.fromEntries([...images].map(([link, file]) => [link, inputs.push(file) - 1]));
  const spec = { id, options: settings.options, fonts: fontSpec(settings.font, inputs), images: indices, viewBox };
  return { request: { [kind]: spec }, inputs };
}

/** @type {(source: Source, answer: import("./engine.cjs").Answer) => Image} */
function imageOf({ backend, settings }, { reply, output }) {
  log(settings.logLevel, reply);
  return new RenderedImage(backend, output, reply, settings.options.threads);
}

/** @type {(source: Source) => Image} */
const draw = (source) => imageOf(source, ask(source.backend, question("draw", source)));

/** @type {(source: Source, signal?: AbortSignal | null) => Promise<Image>} */
async function drawAsync(source, signal) {
  const settings = { ...source.settings, font: isolated(source.settings.font) };
  return imageOf(source, await askAsync(source.backend, question("draw", { ...source, settings }), signal));
}

module.exports = { draw, drawAsync, question, sourceOf };
