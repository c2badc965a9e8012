// truecurve/canvas: the HTML canvas, with what node-canvas and @napi-rs/canvas put around it.
"use strict";

const { Canvas, OffscreenCanvas } = require("./canvas.cjs");
const { CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D } = require("./context/index.cjs");
const { TextMetrics } = require("./context/shapes.cjs");
const { createImageBitmap } = require("./create-image-bitmap.cjs");
const { GlobalFonts, deregisterAllFonts, registerFont } = require("./fonts.cjs");
const { DOMMatrix, DOMMatrixReadOnly } = require("./geometry/matrix.cjs");
const { DOMPoint, DOMRect } = require("./geometry/point.cjs");
const { ImageBitmap } = require("./image-bitmap.cjs");
const { ImageData } = require("./image-data.cjs");
const { Image, loadImage } = require("./image.cjs");
const { Path2D } = require("./path.cjs");
const { CanvasGradient, CanvasPattern } = require("./styles.cjs");

/** @param {number} [width] @param {number} [height] @param {unknown} [type] */
const createCanvas = (width, height, type) => new Canvas(width, height, type);

/** From node-canvas. @param {any[]} given */
const createImageData = (...given) => new ImageData(...given);

module.exports = {
  Canvas,
  CanvasGradient,
  CanvasPattern,
  CanvasRenderingContext2D,
  DOMMatrix,
  DOMMatrixReadOnly,
  DOMPoint,
  DOMRect,
  GlobalFonts,
  Image,
  ImageBitmap,
  ImageData,
  OffscreenCanvas,
  OffscreenCanvasRenderingContext2D,
  Path2D,
  TextMetrics,
  createCanvas,
  createImageBitmap,
  createImageData,
  deregisterAllFonts,
  loadImage,
  registerFont,
};
