// Runs the same code here and in Chromium, and compares. With TRUECURVE_PICTURES=FOLDER, each pair is saved there.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { PNG } from "pngjs";
import * as ours from "truecurve/canvas";
import support from "../support.cjs";
import { clientLibraries } from "./client-libraries.mjs";
import { clients } from "./shared/clients.mjs";
import { SIZE, drawings } from "./shared/drawings.mjs";
import { questions } from "./shared/questions.mjs";

const libraries = await clientLibraries("truecurve/canvas");
const browser = await support.launchChromium(["--font-render-hinting=none", "--disable-lcd-text"]);
after(() => browser.close());
const page = await browser.newPage();
// Every request is answered from this folder, so nothing goes to the network.
await page.route("**/*", (route) => {
  const { pathname } = new URL(route.request().url());
  if (pathname === "/") return route.fulfill({ contentType: "text/html", body: "<!doctype html>" });
  return route.fulfill({
    contentType: "text/javascript; charset=utf-8",
    path: fileURLToPath(new URL(`.${pathname}`, import.meta.url)),
  });
});
await page.goto("http://localhost/");
for (const script of ["chart.js/dist/chart.umd.js", "vega/build/vega.min.js", "echarts/dist/echarts.min.js"]) {
  await page.addScriptTag({ url: `/node_modules/${script}` });
}
await page.evaluate(async (pdfFile) => {
  globalThis.pdfFile = Uint8Array.from(atob(pdfFile), (letter) => letter.charCodeAt(0));
  globalThis.pdfjs = await import("/node_modules/pdfjs-dist/legacy/build/pdf.mjs");
  globalThis.pdfjsWorker = await import("/node_modules/pdfjs-dist/legacy/build/pdf.worker.mjs");
  globalThis.createCanvas = (width, height) => Object.assign(document.createElement("canvas"), { width, height });
  globalThis.loadImage = async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    return image;
  };
}, Buffer.from(libraries.pdfFile).toString("base64"));

const pixelsOf = (dataUrl) => PNG.sync.read(Buffer.from(dataUrl.split(",")[1], "base64"));

/**
 * In levels of premultiplied colour: the mean difference, and the worst mean over a square of 6 x 6 pixels. Chromium
 * smooths edges less exactly, and puts baselines on whole pixels, which the squares forgive.
 */
function difference(first, second) {
  assert.deepEqual([first.width, first.height], [second.width, second.height]);
  const SIDE = 6;
  const columns = Math.ceil(first.width / SIDE);
  const sums = new Float64Array(4 * columns * Math.ceil(first.height / SIDE));
  const level = ({ data }, at) => (at % 4 === 3 ? data[at] : (data[at] * data[at | 3]) / 255);
  let total = 0;
  for (let at = 0; at < first.data.length; at++) {
    const gap = level(first, at) - level(second, at);
    if (gap === 0) continue;
    const [x, y] = [(at >> 2) % first.width, (at >> 2) / first.width];
    sums[4 * (Math.floor(y / SIDE) * columns + Math.floor(x / SIDE)) + (at % 4)] += gap;
    total += Math.abs(gap);
  }
  return {
    mean: total / first.data.length,
    worst: sums.reduce((worst, sum) => Math.max(worst, Math.abs(sum)), 0) / SIDE ** 2,
  };
}

function compare(context, name, here, there, most) {
  if (process.env.TRUECURVE_PICTURES) {
    support.keep(`canvas, ${name}.png`, PNG.sync.write(here));
    support.keep(`canvas, ${name}, Chromium.png`, PNG.sync.write(there));
  }
  const { mean, worst } = difference(here, there);
  const report = `${name}: mean ${mean.toFixed(2)}, worst square ${worst.toFixed(1)}`;
  context.diagnostic(report);
  assert.ok(mean <= most.mean && worst <= most.worst, report);
  // The limits must be tight enough to refuse the same picture two pixels along.
  const moved = { ...here, data: Buffer.concat([here.data.subarray(8), here.data.subarray(0, 8)]) };
  assert.ok(difference(moved, there).worst > most.worst, "the comparison cannot tell pictures apart");
}

const FOR_SHAPES = { mean: 1.25, worst: 20 };
const FOR_TEXT = { mean: 2.25, worst: 40 };

for (const [name, draw] of Object.entries(drawings)) {
  test(`${name} look as in Chromium`, async (context) => {
    const canvas = ours.createCanvas(...SIZE);
    await draw(canvas.getContext("2d"), ours);
    const theirs = await page.evaluate(async (name) => {
      const { SIZE, drawings } = await import("/shared/drawings.mjs");
      const canvas = globalThis.createCanvas(...SIZE);
      await drawings[name](canvas.getContext("2d"), globalThis);
      return canvas.toDataURL();
    }, name);
    compare(context, name, pixelsOf(canvas.toDataURL()), pixelsOf(theirs), name === "text" ? FOR_TEXT : FOR_SHAPES);
  });
}

for (const [name, draw] of Object.entries(clients)) {
  test(`${name}: as in Chromium`, async (context) => {
    const canvas = await draw(libraries);
    const here = pixelsOf(canvas.toDataURL());
    canvas.dispose?.();
    const theirs = await page.evaluate(async (name) => {
      const { clients } = await import("/shared/clients.mjs");
      return (await clients[name](globalThis)).toDataURL();
    }, name);
    compare(context, name, here, pixelsOf(theirs), FOR_TEXT);
  });
}

/** Chromium pads the ink of each glyph out to whole pixels, and keeps matrices and colours less exactly. */
function tolerance(question, key) {
  if (question === "text metrics") return key.startsWith("actual") ? 1.5 : 0.05;
  return question === "image data" ? 1 : 1e-5;
}

/** `expected`, with the numbers of `actual` wherever those are near enough. */
function rounded(question, expected, actual, key = "") {
  if (typeof expected === "number") return Math.abs(expected - actual) <= tolerance(question, key) ? actual : expected;
  if (typeof expected !== "object" || expected === null) return expected;
  const entries = Object.entries(expected).map(([key, value]) => [key, rounded(question, value, actual?.[key], key)]);
  return Array.isArray(expected) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

for (const [name, ask] of Object.entries(questions)) {
  test(`${name} are Chromium's`, async () => {
    const here = ask(new ours.OffscreenCanvas(20, 20).getContext("2d"), ours);
    const there = await page.evaluate(async (name) => {
      const { questions } = await import("/shared/questions.mjs");
      return questions[name](new OffscreenCanvas(20, 20).getContext("2d"), globalThis);
    }, name);
    assert.deepEqual(here, rounded(name, there, here));
  });
}
