// Images in, and files out.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { Worker } from "node:worker_threads";
import { PNG } from "pngjs";
import sharp from "sharp";
import { Image, ImageData, OffscreenCanvas, createCanvas, createImageBitmap, loadImage } from "truecurve/canvas";
import { allPixels, assertNear, newContext, paintedArea, pixel } from "./helpers.mjs";

const folder = mkdtempSync(join(tmpdir(), "canvas-"));
after(() => rmSync(folder, { recursive: true }));

const PIXELS = [255, 0, 0, 255, 0, 0, 255, 102];
const png = PNG.sync.write({ width: 2, height: 1, data: Buffer.from(PIXELS) });
const path = join(folder, "two pixels.png");
writeFileSync(path, png);
const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2">${body}</svg>`;

function drawn(image, width = image.width, height = image.height) {
  const context = newContext(width, height);
  context.drawImage(image, 0, 0, width, height);
  return context;
}

test("loadImage takes paths, URLs, bytes, blobs and streams", async () => {
  const padded = new Uint8Array([0, ...png]).subarray(1);
  const escaped = png.toString("hex").replace(/../g, "%$&");
  const sources = [
    path,
    pathToFileURL(path),
    `${pathToFileURL(path)}`,
    png,
    padded,
    padded.slice().buffer,
    new Blob([png]),
  ];
  sources.push(
    `data:image/png;base64,${png.toString("base64")}`,
    `data:,${escaped}`,
    createReadStream(path),
    await loadImage(png),
  );
  for (const source of sources) assert.deepEqual([...allPixels(drawn(await loadImage(source)))], PIXELS);
});

test("loadImage fetches from a server", async () => {
  const server = createServer((request, response) =>
    response.writeHead(request.headers.key === "right" ? 200 : 403).end(png),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  after(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/`;
  assert.equal((await loadImage(url, { requestOptions: { headers: { key: "right" } } })).width, 2);
  await assert.rejects(loadImage(url), /status 403/);
});

test("JPEG, WebP and GIF are read", async () => {
  for (const format of ["jpeg", "webp", "gif"]) {
    const plain = sharp({ create: { width: 9, height: 5, channels: 3, background: "#c86432" } });
    const file = await plain.toFormat(format).toBuffer();
    assertNear(pixel(drawn(await loadImage(file)), 8, 4), [200, 100, 50, 255], 4, format);
  }
});

test("an image that cannot be loaded says why", async () => {
  await assert.rejects(loadImage(join(folder, "none.png")), { code: "ENOENT" });
  await assert.rejects(loadImage(png.subarray(0, 45)), /PNG/);
  await assert.rejects(loadImage(Buffer.from("hello")), /not PNG, JPEG/);
  await assert.rejects(loadImage(7), TypeError);
  const image = Object.assign(new Image(), { src: Buffer.alloc(0) });
  assert.match((await new Promise((resolve) => (image.onerror = resolve))).message, /empty/);
  await assert.rejects(image.decode(), { name: "EncodingError" });
  assert.throws(() => drawn(image, 1, 1), { name: "InvalidStateError" });
});

test("an Image can be drawn as soon as it has its source, and then tells of the last one only", async () => {
  const image = new Image();
  assert.equal(paintedArea(drawn(image, 1, 1)), 0);
  assert.equal(newContext(1, 1).createPattern(image, "repeat"), null);
  let loads = 0;
  image.onload = () => loads++;
  image.src = svg("");
  image.src = path;
  assert.deepEqual([...allPixels(drawn(image))], PIXELS);
  await once(image, "load");
  assert.equal(loads, 1);
});

test("SVG stays sharp at any scale, as an image and as a pattern", async () => {
  const image = await loadImage(
    `data:image/svg+xml,${svg('<title>é</title><rect width="1.005" height="100%" fill="%23f00"/>')}`,
  );
  const edge = (context) => [99, 100, 101].map((x) => pixel(context, x, 50)[3]);
  assertNear(edge(drawn(image, 200, 200)), [255, 127.5, 0], 1);
  const context = newContext(400, 200);
  context.fillStyle = context.createPattern(image, "repeat");
  context.scale(100, 100);
  context.fillRect(0, 0, 4, 2);
  assertNear(edge(context), [255, 127.5, 0], 1);
  assert.deepEqual(pixel(context, 250, 50), [255, 0, 0, 255]);
});

test("SVG reads the files beside it only if it is a file itself", async () => {
  const text = svg('<image href="two%20pixels.png"/>');
  writeFileSync(join(folder, "outer.svg"), text);
  assert.deepEqual(pixel(drawn(await loadImage(join(folder, "outer.svg"))), 0, 0), [255, 0, 0, 255]);
  assert.equal(paintedArea(drawn(await loadImage(Buffer.from(text)))), 0);
});

test("a shrunk image is averaged", () => {
  const stripes = newContext(400, 400);
  for (let x = 0; x < 400; x += 2) stripes.fillRect(x, 0, 1, 400);
  for (const size of [7, 37, 150])
    assertNear(pixel(drawn(stripes.canvas, size, size), size >> 1, 3)[3], 127.5, 2, `${size}`);
});

test("a shrunk sprite takes nothing from its neighbours", () => {
  const [sheet, context] = [newContext(300, 300), newContext(10, 10)];
  sheet.fillRect(0, 0, 300, 300);
  sheet.fillStyle = "lime";
  sheet.fillRect(100, 150, 80, 80);
  context.drawImage(sheet.canvas, 100, 150, 80, 80, 0, 0, 10, 10);
  assert.deepEqual([...allPixels(context)], Array(100).fill([0, 255, 0, 255]).flat());
});

test("bitmaps are cropped, resized, flipped, transferred and closed", async () => {
  const data = new ImageData(new Uint8ClampedArray(PIXELS), 1);
  assert.deepEqual(pixel(drawn(await createImageBitmap(data, { imageOrientation: "flipY" })), 0, 1), [255, 0, 0, 255]);
  const cropped = await createImageBitmap(new Blob([png]), 1, 0, 1, 1, { resizeWidth: 3, resizeQuality: "pixelated" });
  assert.deepEqual([cropped.height, pixel(drawn(cropped), 0, 2)], [3, [0, 0, 255, 102]]);
  const context = new OffscreenCanvas(2, 2).getContext("2d");
  context.fillRect(0, 0, 1, 2);
  const bitmap = context.canvas.transferToImageBitmap();
  assert.deepEqual([paintedArea(drawn(bitmap)), paintedArea(context)], [2, 0]);
  bitmap.close();
  assert.throws(() => drawn(bitmap, 1, 1), { name: "InvalidStateError" });
});

test("every way to ask for a PNG gives the same file, with the canvas's pixels", async () => {
  const { canvas } = drawn(await loadImage(png));
  const file = canvas.toBuffer();
  assert.deepEqual([...PNG.sync.read(file).data], PIXELS);
  const fromUrl = (url) => Buffer.from(url.replace("data:image/png;base64,", ""), "base64");
  const blobs = [await canvas.convertToBlob(), await new Promise((resolve) => canvas.toBlob(resolve))];
  const urls = [
    canvas.toDataURL("image/unknown"),
    await canvas.toDataURLAsync(),
    await promisify(canvas.toDataURL).call(canvas),
  ];
  const files = [canvas.encodeSync("png"), await canvas.encode("png"), await promisify(canvas.toBuffer).call(canvas)];
  files.push(
    await buffer(canvas.createPNGStream()),
    ...urls.map(fromUrl),
    ...(await Promise.all(blobs.map((blob) => buffer(blob.stream())))),
  );
  for (const other of files) assert.deepEqual(other, file);
  assert.deepEqual([...canvas.data()], [255, 0, 0, 255, 0, 0, 102, 102]);
  assert.deepEqual([...canvas.toBuffer("raw")], [0, 0, 255, 255, 102, 0, 0, 102]);
});

test("formats and their settings reach the file", async () => {
  const context = newContext(64, 64);
  context.fillStyle = "#c86432";
  context.arc(32, 32, 30, 0, 7);
  context.fill();
  const { canvas } = context;
  for (const format of ["jpeg", "webp"]) {
    const file = await canvas.encode(format, 80);
    assert.equal((await sharp(file).metadata()).format, format);
    assertNear(
      [...(await sharp(file).extract({ left: 32, top: 32, width: 1, height: 1 }).removeAlpha().raw().toBuffer())],
      [200, 100, 50],
      4,
    );
    assert.deepEqual(canvas.toBuffer(`image/${format}`, { quality: 0.8 }), file);
    assert.equal(canvas.toDataURL(`image/${format}`, 0.8), `data:image/${format};base64,${file.toString("base64")}`);
    assert.ok(canvas.toBuffer(`image/${format}`, 10).length < file.length);
  }
  assert.ok(canvas.toBuffer("image/png", { compressionLevel: 0 }).length > 64 * 64 * 4);
  assert.equal((await sharp(canvas.toBuffer("image/png", { resolution: 300 })).metadata()).density, 300);
  assert.throws(() => canvas.toBuffer("image/avif"), /not as "image\/avif"/);
  await assert.rejects(canvas.encode("jpeg", 101), RangeError);
  assert.throws(() => createCanvas(1, 1, "pdf"), /cannot be of type "pdf"/);
  assert.equal(createCanvas(0, 5).toDataURL(), "data:,");
  assert.throws(() => createCanvas(0, 5).toBuffer(), { name: "IndexSizeError" });
});

test("encode gives the canvas as it was when it was called", async () => {
  const context = newContext(3, 1);
  const files = [0, 1, 2].map((x) => [context.fillRect(x, 0, 1, 1), context.canvas.encode()][1]);
  context.canvas.width = 1;
  const counts = (await Promise.all(files)).map((file) => PNG.sync.read(file).data.filter(Boolean).length);
  assert.deepEqual(counts, [1, 2, 3]);
});

test("canvases work in worker threads, which can end at any time", async () => {
  const script = `const { parentPort, workerData } = require("node:worker_threads");
    const { createCanvas } = require("node:module").createRequire(workerData)("truecurve/canvas");
    const context = createCanvas(300, 300).getContext("2d");
    context.fillRect(0, 0, 1, 1);
    parentPort.postMessage([...context.getImageData(0, 0, 1, 1).data]);
    context.fillText("left over", 9, 9);
    context.canvas.encode();`;
  const workers = [0, 1].map(() => new Worker(script, { eval: true, workerData: import.meta.url }));
  const [ended, answers] = ["exit", "message"].map((name) => Promise.all(workers.map((worker) => once(worker, name))));
  for (const [answer] of await answers) assert.deepEqual(answer, [0, 0, 0, 255]);
  await workers[0].terminate();
  await ended;
});
