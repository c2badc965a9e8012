// The API of resvg-wasm, with nothing that only Node or only a browser has.
"use strict";

const { between, invalid, listOf, number, oneOf, string, whole } = require("../svg/checks.cjs");
const { SvgDocument } = require("../svg/document.cjs");
const { ask } = require("../svg/engine.cjs");
const { LoadedFonts } = require("../svg/fonts.cjs");
const { RenderedImage } = require("../svg/image.cjs");
const { startBackend } = require("./backend.cjs");

/** @type {import("../svg/engine.cjs").Backend | undefined} */
let started;

// This message and the next are those of resvg-wasm, which callers test for.
function backend() {
  if (!started) throw new Error("Wasm has not been initialized. Call `initWasm()` function.");
  return started;
}

/** @type {(source: unknown) => Promise<void>} */
async function initWasm(source) {
  if (started) throw new Error("Already initialized. The `initWasm()` function can be used only once.");
  const loaded = await startBackend(await compile(await source));
  // Of calls that overlap, the first to finish wins.
  started ??= loaded;
}

/** @type {(source: any) => Promise<WebAssembly.Module>} */
async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  // `import("….wasm")` gives this on edge runtimes.
  if (source?.default instanceof WebAssembly.Module) return source.default;
  if (source == null) throw invalid("initWasm needs index_bg.wasm: its URL, its bytes, a Response or a Module");
  const isAddress = typeof source === "string" || source instanceof URL || (source.url && source.method);
  const response = isAddress ? await fetch(source) : source;
  if (typeof response.arrayBuffer !== "function") return WebAssembly.compile(source);
  if (response.ok === false) throw new Error(`${response.url} could not be loaded: the status is ${response.status}`);
  const canStream = response.headers?.get("Content-Type") === "application/wasm" && "compileStreaming" in WebAssembly;
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

class Resvg extends SvgDocument {
  /**
   * @param {unknown} svg
   * @param {unknown} [options]
   */
  constructor(svg, options) {
    super(backend(), svg, options);
  }
}

class Fonts extends LoadedFonts {
  /** @param {unknown} [options] */
  constructor(options) {
    super(backend(), options);
  }
}

/** @type {import("../svg/checks.cjs").Check} */
const checkCircle = (circle, name) => ({
  x: number(circle?.x, `${name}.x`),
  y: number(circle?.y, `${name}.y`),
  radius: between(0, Number.MAX_VALUE)(circle?.radius, `${name}.radius`),
});

/** @type {(gradient: import("../types/wasm.cjs").ConicalGradient) => object} */
function drawConical({ width, height, start, end, colors, extend = "pad" }) {
  const pixels = { width: whole(1, 16384)(width, "width"), height: whole(1, 16384)(height, "height") };
  const conical = {
    pixels,
    start: checkCircle(start, "start"),
    end: checkCircle(end, "end"),
    colors: listOf(string)(colors, "colors"),
    extend: oneOf("pad", "repeat", "reflect")(extend, "extend"),
  };
  const { reply, output } = ask(backend(), { request: { conical }, inputs: [] });
  return { ...reply, image: new RenderedImage(backend(), output, pixels) };
}

module.exports = { Fonts, Resvg, drawConical, initWasm };
