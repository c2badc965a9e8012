// What the tests share.
"use strict";

const assert = require("node:assert/strict");
const { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } = require("node:fs");
const { delimiter, dirname, join } = require("node:path");
const { PNG } = require("pngjs");

const fontFolder = join(dirname(require.resolve("dejavu-fonts-ttf/package.json")), "ttf");
const fontFile = (name) => join(fontFolder, `DejaVu${name}.ttf`);

/** The checkout, for the page. `.ci/node.sh` names it, as it runs the tests elsewhere. */
const checkout = process.env.TRUECURVE_CHECKOUT ?? join(__dirname, "..", "..");

/** The artwork and the documents that are beside the checkout. */
const sharedFiles = () =>
  ["artwork", "documents"]
    .map((name) => join(checkout, "..", "shared", "data", name))
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => path.endsWith(".svg"));

const svg = (content, attributes = 'width="200" height="120"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${content}</svg>`;

const pixel = ({ pixels, width }, x, y) => [...pixels.subarray(4 * (y * width + x), 4 * (y * width + x) + 4)];

/** A PNG as `{width, height, pixels}`, premultiplied, by a decoder that is not ours. */
function decodePng(file) {
  const { width, height, data } = PNG.sync.read(Buffer.from(file));
  return {
    width,
    height,
    pixels: data.map((level, at) => (at % 4 === 3 ? level : Math.round((level * data[at | 3]) / 255))),
  };
}

/** A PNG whose pixels are given by a function. */
function makePng(width, height, colorAt) {
  const png = new PNG({ width, height });
  for (let at = 0; at < width * height; at++) png.data.set(colorAt(at % width, Math.floor(at / width)), 4 * at);
  return PNG.sync.write(png);
}

/** The mean difference in levels, and the share of pixels that differ by over a quarter of the range. */
function difference(one, other) {
  assert.deepEqual([one.width, one.height], [other.width, other.height]);
  const [a, b] = [one.pixels, other.pixels];
  let [sum, far] = [0, 0];
  for (let at = 0; at < a.length; at += 4) {
    let most = 0;
    for (let channel = at; channel < at + 4; channel++) most = Math.max(most, Math.abs(a[channel] - b[channel]));
    sum += most;
    far += most > 64;
  }
  return { mean: (4 * sum) / a.length, far: (4 * far) / a.length };
}

/** Other renderers smooth edges roughly, so pictures that are alike still differ a little. */
function assertAlike(one, other, { mean = 1, far = 0.002 } = {}) {
  const found = difference(one, other);
  assert.ok(found.mean <= mean && found.far <= far, `the pictures differ: ${JSON.stringify(found)}`);
}

/** Both builds, each with the package that it replaces and its way of giving fonts. */
function builds() {
  const [wasm, peerWasm] = [require("truecurve/wasm"), require("@resvg/resvg-wasm")];
  const ready = Promise.all([
    wasm.initWasm(),
    peerWasm.initWasm(readFileSync(require.resolve("@resvg/resvg-wasm/index_bg.wasm"))),
  ]);
  const files = (...names) => ({ loadSystemFonts: false, fontFiles: names.map(fontFile) });
  const buffers = (...names) => ({ fontBuffers: names.map((name) => readFileSync(fontFile(name))) });
  return [
    { name: "native", ours: require("truecurve"), peer: require("@resvg/resvg-js"), fonts: files, ready },
    { name: "wasm", ours: wasm, peer: peerWasm, fonts: buffers, ready },
  ];
}

function launchChromium(flags = []) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(executablePath, "chromium is not on PATH, and CHROMIUM does not name it");
  return require("playwright-core").chromium.launch({ executablePath, args: ["--disable-gpu", ...flags] });
}

/** Keeps a picture for a person to look at, if TRUECURVE_PICTURES names a folder. */
function keep(name, bytes) {
  if (!process.env.TRUECURVE_PICTURES) return;
  mkdirSync(process.env.TRUECURVE_PICTURES, { recursive: true });
  writeFileSync(join(process.env.TRUECURVE_PICTURES, name), bytes);
}

module.exports = {
  ...{ assertAlike, builds, checkout, decodePng, difference, fontFile, fontFolder },
  ...{ keep, launchChromium, makePng, pixel, sharedFiles, svg },
};
