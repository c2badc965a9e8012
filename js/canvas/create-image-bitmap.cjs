// createImageBitmap.
"use strict";

const { OffscreenCanvas } = require("./canvas.cjs");
const { dictionary, integer, invalidStateError, oneOf } = require("./idl.cjs");
const { ImageData } = require("./image-data.cjs");
const { loadImage } = require("./image.cjs");
const { sourceOf } = require("./source.cjs");

/** @param {number} width @param {number} height @returns {any} */
const newContext = (width, height) => new OffscreenCanvas(width, height).getContext("2d");

/** @param {InstanceType<typeof ImageData>} image */
function canvasOf(image) {
  const context = newContext(image.width, image.height);
  context.putImageData(image, 0, 0);
  return context.canvas;
}

/** @param {Blob} blob */
const imageOf = (blob) => loadImage(blob).catch((error) => Promise.reject(invalidStateError(error.message)));

/** @param {unknown} given @param {any[]} rest An optional source rectangle, and optional settings. */
async function createImageBitmap(given, ...rest) {
  const image = given instanceof Blob ? await imageOf(given) : given instanceof ImageData ? canvasOf(given) : given;
  const source = sourceOf(image);
  if (!source) throw invalidStateError("the image has not been loaded");
  const hasCrop = rest.length > 1;
  const crop = hasCrop
    ? [0, 1, 2, 3].map((index) => integer(rest[index], "a crop"))
    : [0, 0, source.width, source.height];
  const [cropWidth, cropHeight] = [Math.abs(crop[2]), Math.abs(crop[3])];
  if (cropWidth === 0 || cropHeight === 0) throw new RangeError("the crop has no area");

  const settings = dictionary(rest[hasCrop ? 4 : 0], "the settings");
  const { resizeWidth, resizeHeight, resizeQuality = "low", imageOrientation = "from-image" } = settings;
  const width =
    resizeWidth ?? Math.ceil(resizeHeight === undefined ? cropWidth : (cropWidth * resizeHeight) / cropHeight);
  const height =
    resizeHeight ?? Math.ceil(resizeWidth === undefined ? cropHeight : (cropHeight * resizeWidth) / cropWidth);
  const context = newContext(width, height);
  if (context.canvas.width === 0 || context.canvas.height === 0) throw invalidStateError("the new size has no area");
  context.imageSmoothingQuality = oneOf(resizeQuality, ["pixelated", "low", "medium", "high"], "resizeQuality");
  context.imageSmoothingEnabled = resizeQuality !== "pixelated";
  if (oneOf(imageOrientation, ["from-image", "flipY", "none"], "imageOrientation") === "flipY") {
    context.transform(1, 0, 0, -1, 0, context.canvas.height);
  }
  context.drawImage(image, ...crop, 0, 0, context.canvas.width, context.canvas.height);
  return context.canvas.transferToImageBitmap();
}

module.exports = { createImageBitmap };
