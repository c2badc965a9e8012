// The package `truecurve`: the API of resvg-js, on the native addon.
"use strict";

const backend = require("./svg/addon.cjs");
const { BBox, SvgDocument } = require("./svg/document.cjs");
const { LoadedFonts } = require("./svg/fonts.cjs");
const { RenderedImage } = require("./svg/image.cjs");
const { draw, drawAsync, sourceOf } = require("./svg/source.cjs");

/** @typedef {InstanceType<typeof RenderedImage>} Image */

class Resvg extends SvgDocument {
  /**
   * @param {unknown} svg
   * @param {unknown} [options]
   */
  constructor(svg, options) {
    super(backend, svg, options);
  }
}

class Fonts extends LoadedFonts {
  /** @param {unknown} [options] */
  constructor(options) {
    super(backend, options);
  }
}

/** @type {(svg: unknown, options?: unknown) => Image} */
const render = (svg, options) => draw(sourceOf(backend, svg, options));

/** @type {(svg: unknown, options?: unknown, signal?: AbortSignal | null) => Promise<Image>} */
const renderAsync = async (svg, options, signal) => drawAsync(sourceOf(backend, svg, options), signal);

module.exports = { BBox, Fonts, RenderedImage, Resvg, render, renderAsync };
