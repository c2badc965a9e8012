import assert from "node:assert/strict";
import { createCanvas } from "truecurve/canvas";

export const newContext = (width, height, settings) => createCanvas(width, height).getContext("2d", settings);
export const pixel = (context, x, y) => [...context.getImageData(x, y, 1, 1).data];
export const allPixels = (context) => context.getImageData(0, 0, context.canvas.width, context.canvas.height).data;

/** The sum of alpha, in whole pixels. */
export const paintedArea = (context) =>
  allPixels(context).reduce((sum, level, at) => sum + (at % 4 === 3 ? level / 255 : 0), 0);

export function assertNear(actual, expected, within, what = "") {
  const [found, wanted] = [actual, expected].map((value) => (typeof value === "number" ? [value] : value));
  assert.equal(found.length, wanted.length);
  const wrong = found.findIndex((number, at) => !(Math.abs(number - wanted[at]) <= within));
  assert.equal(wrong, -1, `${what} has ${found[wrong]} at ${wrong}, not ${wanted[wrong]}`);
}
