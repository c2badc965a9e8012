// Work on other threads. The package is imported here, where the other tests require it.
import assert from "node:assert/strict";
import { getEventListeners, once } from "node:events";
import { createRequire } from "node:module";
import { test } from "node:test";
import { setImmediate, setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { Resvg, render, renderAsync } from "truecurve";
import support from "./support.cjs";

const { pixel, svg } = support;
const square = (red) => svg(`<rect width="50" height="50" fill="rgb(${red} 0 0)"/><text y="90">${red}</text>`);
const noise = (octaves) =>
  svg(
    `<filter id="f"><feTurbulence baseFrequency=".1" numOctaves="${octaves}"/></filter><rect width="200" height="120" filter="url(#f)"/>`,
  );
/** This would take many minutes. */
const ENDLESS = [noise(8), { fitTo: { mode: "width", value: 12000 }, limits: { paintingSteps: Infinity }, threads: 1 }];

test("many calls at once each give their own picture, as the plain call does", async () => {
  const images = await Promise.all(Array.from({ length: 100 }, (_, red) => renderAsync(square(red), null, null)));
  images.forEach((image, red) => assert.deepEqual(pixel(image, 9, 9), [red, 0, 0, 255]));
  const plain = render(square(7));
  assert.deepEqual(images[7].asPng(), plain.asPng());
  assert.deepEqual((await new Resvg(square(7)).renderAsync()).pixels, plain.pixels);
  const files = await Promise.all([plain.asPngAsync(), plain.asJpegAsync(50), plain.asWebpAsync()]);
  assert.deepEqual(files, [plain.asPng(), plain.asJpeg(50), plain.asWebp()]);
});

test("the event loop turns while a picture is drawn and encoded", async () => {
  async function turnsDuring(work) {
    let [turns, isDone] = [0, false];
    const result = work.finally(() => (isDone = true));
    for (; !isDone; turns++) await setImmediate();
    return [turns, await result];
  }
  const [whileDrawing, image] = await turnsDuring(renderAsync(noise(3), { fitTo: { mode: "width", value: 1500 } }));
  const [whileEncoding] = await turnsDuring(image.asPngAsync());
  assert.ok(whileDrawing > 10 && whileEncoding > 10, `${whileDrawing} and ${whileEncoding} turns`);
});

test("errors are rejections", async () => {
  await assert.rejects(renderAsync("<svg"), /cut short/);
  await assert.rejects(renderAsync(square(1), { dpi: -1 }), /dpi/);
  await assert.rejects(renderAsync(square(1), null, "signal"), /AbortSignal/);
});

test("a signal stops work that waits, and work that has begun", async () => {
  const aborted = { name: "AbortError", message: "AbortError", code: "Cancelled" };
  await assert.rejects(renderAsync(square(1), null, AbortSignal.abort("why")), { ...aborted, cause: "why" });
  const controller = new AbortController();
  // These take all four of libuv's threads, so the last call ends only if they do.
  const calls = Array.from({ length: 6 }, () => assert.rejects(renderAsync(...ENDLESS, controller.signal), aborted));
  await setTimeout(200);
  controller.abort();
  await Promise.all(calls);
  const { signal } = new AbortController();
  assert.equal((await renderAsync(square(1), null, signal)).width, 200);
  assert.equal(getEventListeners(signal, "abort").length, 0);
});

test("workers draw side by side, and may be ended in the middle of a picture", async () => {
  const path = createRequire(import.meta.url).resolve("truecurve");
  const code = `const { parentPort, workerData: { path, source } } = require("node:worker_threads");
    const { Resvg, renderAsync } = require(path);
    (async () => {
      parentPort.postMessage([new Resvg(source).render().asPng(), (await renderAsync(source)).asPng()]);
      for (;;) await Promise.all([1, 2, 3].map((value) => renderAsync(source, { fitTo: { mode: "zoom", value } })));
    })();`;
  const run = async (red) => {
    const worker = new Worker(code, { eval: true, workerData: { path, source: square(red) } });
    const [files] = await once(worker, "message");
    await worker.terminate();
    for (const file of files) assert.deepEqual(Buffer.from(file), render(square(red)).asPng());
  };
  for (let round = 0; round < 3; round++) await Promise.all([1, 2, 3].map(run));
});
