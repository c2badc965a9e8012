// The option `font`, and the class that loads it ahead of time.
"use strict";

const { boolean, bytes, listOf, positive, record, string } = require("./checks.cjs");
const { ask } = require("./engine.cjs");

/** @typedef {{id?: number, choice: object, buffers: Uint8Array[]}} FontSource */

const checkFields = record({
  loadSystemFonts: boolean,
  fontFiles: listOf(string),
  fontDirs: listOf(string),
  fontBuffers: listOf(bytes),
  defaultFontSize: positive,
  defaultFontFamily: string,
  serifFamily: string,
  sansSerifFamily: string,
  cursiveFamily: string,
  fantasyFamily: string,
  monospaceFamily: string,
});

/** @type {WeakMap<object, FontSource>} */
const sources = new WeakMap();

/** @type {(value: any, name: string) => FontSource} */
function checkFont(value, name) {
  const loaded = sources.get(value);
  if (loaded) return loaded;
  const { fontBuffers = [], ...choice } = checkFields(value, name);
  return { choice, buffers: fontBuffers };
}

/**
 * The same fonts, with no bytes that the caller could change.
 * @type {(source: FontSource) => FontSource}
 */
const isolated = (source) =>
  source.id === undefined ? { ...source, buffers: source.buffers.map((buffer) => buffer.slice()) } : source;

/**
 * The fonts' part of a request. Their bytes are added to its inputs.
 * @type {(source: FontSource, inputs: Uint8Array[]) => object}
 */
const fontSpec = (source, inputs) => ({ ...source, buffers: source.buffers.map((buffer) => inputs.push(buffer) - 1) });

class LoadedFonts {
  /**
   * @param {import("./engine.cjs").Backend} backend
   * @param {unknown} options
   */
  constructor(backend, options) {
    const source = { ...isolated(checkFont(options ?? {}, "options")), id: backend.nextId() };
    /** @type {Uint8Array[]} */
    const inputs = [];
    /** @type {string[]} */
    this.families = ask(backend, { request: { loadFonts: fontSpec(source, inputs) }, inputs }).reply.families;
    sources.set(this, source);
  }
}

module.exports = { LoadedFonts, checkFont, fontSpec, isolated };
