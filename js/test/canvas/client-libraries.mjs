// Loads the clients in Node, on a canvas package.
import { createRequire } from "node:module";
import { pdfFile } from "./pdf-file.mjs";

export async function clientLibraries(packageName) {
  process.env.CANVAS_PACKAGE = packageName;
  const { Canvas, DOMMatrix, ImageData, Path2D } = createRequire(import.meta.url)(packageName);
  Object.assign(globalThis, { DOMMatrix, ImageData, Path2D });
  return {
    // skia-canvas would use a GPU if there were one.
    createCanvas: (width, height) => Object.assign(new Canvas(width, height), { gpu: false }),
    Chart: (await import("chart.js/auto")).default,
    vega: await import("vega"),
    echarts: await import("echarts"),
    pdfjs: await import("pdfjs-dist/legacy/build/pdf.mjs"),
    pdfFile: await pdfFile(),
  };
}
