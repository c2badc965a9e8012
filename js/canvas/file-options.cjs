// Reads the ways in which browsers, node-canvas and @napi-rs/canvas ask for a file.
"use strict";

const { isObject } = require("./idl.cjs");

/** @typedef {{ format: string, quality?: number, compressionLevel?: number, resolution?: number }} FileOptions */

const FORMATS = ["png", "jpeg", "webp"];
/** That of browsers. */
const JPEG_QUALITY = 92;

/**
 * WebP is lossless unless it has a quality under 100.
 * @param {string} format @param {number} [percent] @returns {FileOptions}
 */
function withQuality(format, percent) {
  const quality = percent === undefined ? undefined : Math.round(percent);
  if (format === "jpeg") return { format, quality: quality ?? JPEG_QUALITY };
  return format === "webp" && quality !== 100 ? { format, quality } : { format };
}

/**
 * By the standard, an unknown type is PNG, and a quality that is not from 0 to 1 is ignored.
 * @param {unknown} type @param {unknown} quality
 */
function standardOptions(type, quality) {
  const wanted = `${type}`.toLowerCase();
  const format = FORMATS.find((name) => wanted === `image/${name}`) ?? "png";
  return withQuality(format, typeof quality === "number" && quality >= 0 && quality <= 1 ? 100 * quality : undefined);
}

/** @param {unknown} value @param {string} name @param {number} least @param {number} most */
function inRange(value, name, least, most) {
  if (value === undefined || (typeof value === "number" && value >= least && value <= most)) return value;
  throw new RangeError(`${name} must be a number from ${least} to ${most}, but is ${String(value)}`);
}

/**
 * @param {unknown} type A format or its media type.
 * @param {unknown} settings A quality, or an object. A quality up to 1 is a fraction, and any other a percentage.
 * @returns {FileOptions}
 */
function nodeOptions(type, settings) {
  const format = `${type ?? "png"}`
    .toLowerCase()
    .replace(/^image\//, "")
    .replace(/^jpg$/, "jpeg");
  if (!FORMATS.includes(format))
    throw new TypeError(`a canvas can be encoded as PNG, JPEG or WebP, but not as "${type}"`);
  const given = isObject(settings) ? settings : { quality: settings ?? undefined };
  const quality = inRange(given.quality, "quality", 0, 100);
  return {
    ...withQuality(format, quality !== undefined && quality <= 1 ? 100 * quality : quality),
    compressionLevel: inRange(given.compressionLevel, "compressionLevel", 0, 9),
    resolution: inRange(given.resolution, "resolution", 1, 65535),
  };
}

module.exports = { nodeOptions, standardOptions };
