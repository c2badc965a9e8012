// Holds pixels to closed forms.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ImageData, Path2D } from "truecurve/canvas";
import { allPixels, assertNear, newContext, paintedArea, pixel } from "./helpers.mjs";
import { seeded } from "./shared/random.mjs";

test("shapes from separate calls leave no seam", () => {
  const context = newContext(40, 40);
  context.fillStyle = "teal";
  for (let slice = 0; slice < 7; slice++) {
    context.beginPath();
    context.moveTo(20.3, 19.6);
    context.arc(20.3, 19.6, 60, (slice * 2 * Math.PI) / 7, ((slice + 1) * 2 * Math.PI) / 7);
    context.fill();
  }
  assertNear(allPixels(context), Array(1600).fill([0, 128, 128, 255]).flat(), 1);
});

test("a heat map of 40,000 calls has no seams", () => {
  const context = newContext(270, 270);
  for (let cell = 0; cell < 40_000; cell++)
    context.fillRect((cell % 200) * 1.35, Math.floor(cell / 200) * 1.35, 1.35, 1.35);
  assert.ok(allPixels(context).every((level, at) => at % 4 !== 3 || level >= 254));
});

test("each pixel of a disc has its true area, under any scale", () => {
  const random = seeded(1);
  for (let round = 0; round < 12; round++) {
    const [x, y, radius, scale] = [random(9, 11), random(9, 11), random(1, 8), 10 ** random(-6, 6)];
    const context = newContext(20, 20);
    context.scale(scale, scale);
    const path = new Path2D();
    // One arc is kept as a circle, and two are made curves.
    for (const [from, to] of round % 2
      ? [[0, 7]]
      : [
          [1, 3],
          [3, 1],
        ])
      path.arc(x / scale, y / scale, radius / scale, from, to);
    context.fill(path);
    const truth = Array.from({ length: 400 }, (_, at) => {
      let area = 0;
      for (let step = 0.5; step < 2000; step++) {
        const half = Math.sqrt(Math.max(0, radius ** 2 - (Math.floor(at / 20) + step / 2000 - y) ** 2));
        area += Math.max(0, Math.min(x + half, (at % 20) + 1) - Math.max(x - half, at % 20)) / 2000;
      }
      return 255 * area;
    });
    assertNear(
      allPixels(context).filter((_, at) => at % 4 === 3),
      truth,
      1,
      `round ${round}`,
    );
  }
});

test("a shadow is the Gaussian of its shape", () => {
  const context = newContext(60, 1);
  Object.assign(context, { shadowColor: "black", shadowBlur: 12, shadowOffsetX: 1030.25 });
  context.fillRect(-2000, -100, 1000, 200);
  const density = (x) => Math.exp(-(x * x) / 72) / (6 * Math.sqrt(2 * Math.PI));
  const truth = Array.from({ length: 60 }, (_, x) => {
    let share = 0;
    for (let from = -29.745; from < 30.25; from += 0.01) share += 0.01 * density(x + 0.5 - from);
    for (let from = -29.755; from > -90; from -= 0.01) share += 0.01 * density(x + 0.5 - from);
    return 255 * share;
  });
  assertNear(
    allPixels(context).filter((_, at) => at % 4 === 3),
    truth,
    1,
  );
});

test("faint pixels keep their hue, when drawn and when put", () => {
  const context = newContext(2, 1);
  context.putImageData(new ImageData(new Uint8ClampedArray([10, 200, 90, 3]), 1), 0, 0);
  context.fillStyle = "rgba(200, 100, 30, 0.02)";
  context.fillRect(1, 0, 1, 1);
  assert.deepEqual([...allPixels(context)], [10, 200, 90, 3, 200, 100, 30, 5]);
});

test("an opaque canvas starts black and stays opaque", () => {
  const context = newContext(4, 1, { alpha: false });
  context.fillStyle = "red";
  context.fillRect(1, 0, 3, 1);
  context.clearRect(1, 0, 1, 1);
  context.globalCompositeOperation = "destination-out";
  context.globalAlpha = 0.6;
  context.fillRect(2, 0, 1, 1);
  context.putImageData(new ImageData(new Uint8ClampedArray([1, 2, 3, 4]), 1), 3, 0);
  assert.deepEqual([...allPixels(context)], [0, 0, 0, 255, 0, 0, 0, 255, 102, 0, 0, 255, 1, 2, 3, 255]);
});

test("antialias none paints whole pixels", () => {
  const context = Object.assign(newContext(10, 10), { antialias: "none" });
  context.fillRect(0.6, 0.4, 3, 3);
  assert.equal(paintedArea(context), 9);
  assert.deepEqual(pixel(context, 3, 0), [0, 0, 0, 255]);
});
