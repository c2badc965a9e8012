// The package `truecurve/wasm` in Node, where the module can come from a file.
"use strict";

const { existsSync } = require("node:fs");
const { readFile } = require("node:fs/promises");
const { join } = require("node:path");
const api = require("./api.cjs");

const { Fonts, Resvg, drawConical } = api;

/** @type {(source?: unknown) => Promise<void>} */
async function initWasm(source) {
  const own = join(__dirname, "..", "built", "index_bg.wasm");
  if (source === undefined && !existsSync(own)) {
    throw new Error(
      "this copy of truecurve has no WebAssembly build: run `rustup target add wasm32-unknown-unknown`, and install it again",
    );
  }
  const given = (await source) ?? own;
  if (typeof given !== "string" && !(given instanceof URL)) return api.initWasm(given);
  if (/^(https?|data|blob):/.test(String(given))) return api.initWasm(given);
  return api.initWasm(await readFile(String(given).startsWith("file:") ? new URL(given) : given));
}

module.exports = { Fonts, Resvg, drawConical, initWasm };
