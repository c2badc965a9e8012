// The ways of loading the WebAssembly build, and what it does where it has no room.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createContext, runInContext } from "node:vm";
import * as native from "truecurve";
import { Resvg, drawConical, initWasm } from "truecurve/wasm";
import support from "./support.cjs";

const { assertAlike, fontFile, pixel, sharedFiles, svg } = support;
const path = createRequire(import.meta.url).resolve("truecurve/wasm/index_bg.wasm");
const bytes = readFileSync(path);
const module = await WebAssembly.compile(bytes);
const GREEN = svg('<rect width="9" height="9" fill="lime"/>');

test("it is loaded once, before anything else", async () => {
  assert.throws(() => new Resvg(GREEN), /Wasm has not been initialized/);
  await assert.rejects(initWasm(Buffer.from("<html>")), WebAssembly.CompileError);
  await assert.rejects(initWasm(new Response("", { status: 404 })), /404/);
  await initWasm(pathToFileURL(path));
  await assert.rejects(initWasm(bytes), /Already initialized/);
});

const sources = {
  bytes: () => bytes,
  "a promise of a Response": async () => new Response(bytes, { headers: { "Content-Type": "application/wasm" } }),
  "a Response of another type": () => new Response(bytes),
  "an imported module": async () => ({ default: module }),
};
for (const [name, source] of Object.entries(sources)) {
  test(`the ES module for browsers takes ${name}`, async () => {
    const fresh = await import(`${pathToFileURL(join(dirname(path), "wasm.mjs"))}?${name}`);
    await fresh.initWasm(source());
    assert.deepEqual(pixel(new fresh.Resvg(GREEN).render(), 4, 4), [0, 255, 0, 255]);
  });
}

test("the plain script runs with nothing of Node's, and with no compiling, as at the edge", async () => {
  const { Module, Instance, instantiate } = WebAssembly;
  const globals = { TextDecoder, TextEncoder, WebAssembly: { Module, Instance, instantiate } };
  const context = createContext(globals, { codeGeneration: { strings: false, wasm: false } });
  runInContext(readFileSync(join(dirname(path), "wasm.js"), "utf8"), context);
  await context.resvg.initWasm(module);
  assert.deepEqual(pixel(new context.resvg.Resvg(GREEN).render(), 4, 4), [0, 255, 0, 255]);
});

test("it draws real files as the addon does", () => {
  const font = {
    loadSystemFonts: false,
    fontBuffers: ["Sans", "Sans-Bold"].map((face) => readFileSync(fontFile(face))),
  };
  for (const file of sharedFiles()) {
    const options = { font, fitTo: { mode: "width", value: 300 } };
    const [ours, expected] = [Resvg, native.Resvg].map((Kind) => new Kind(readFileSync(file), options).render());
    assert.doesNotThrow(() => assertAlike(ours, expected, { mean: 0.05, far: 0 }), file);
  }
});

test("documents that were open survive one that is too much for the module", () => {
  const open = new Resvg(GREEN);
  const limits = { nesting: Infinity, outputPixels: Infinity };
  assert.throws(() => new Resvg(svg("<g>".repeat(1e5) + "</g>".repeat(1e5)), { limits }), /too deep|stack/);
  assert.throws(() => new Resvg(GREEN, { limits, fitTo: { mode: "width", value: 60_000 } }).render(), /memory/);
  // Too little of JavaScript's stack is left for this one, so the module stops in the middle of its work.
  const nested = svg("<g>".repeat(200) + "</g>".repeat(200));
  const messages = new Set();
  (function descend() {
    try {
      descend();
    } catch {
      try {
        new Resvg(nested);
      } catch (error) {
        messages.add(error.message);
        if (!/WebAssembly has/.test(error.message)) throw error;
      }
    }
  })();
  assert.match([...messages].join(), /more memory or stack than WebAssembly has/);
  assert.deepEqual(pixel(open.render(), 4, 4), [0, 255, 0, 255]);
});

test("what needs a system is refused or warned of", () => {
  assert.throws(() => new Resvg(GREEN, { timeout: 5 }), /timeout is not available/);
  assert.match(new Resvg(GREEN, { font: { fontFiles: ["a.ttf"] } }).warnings[0], /fontBuffers/);
});

test("a conical gradient has the colours of its formula", () => {
  const [start, end] = [0, 100].map((radius) => ({ x: 0.5, y: 0.5, radius }));
  const { image, kind, wgsl } = drawConical({ width: 99, height: 99, start, end, colors: ["black", "red"] });
  assert.deepEqual([kind, pixel(image, 36, 48)], ["Concentric", [0.6 * 255, 0, 0, 255]]);
  assert.match(wgsl, /^fn conical_t/);
});
