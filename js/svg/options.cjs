// The options of a document. resvg-js drops all of them in silence if one is wrong; here that is an exception.
"use strict";

const { between, invalid, listOf, number, oneOf, positive, record, string, such, whole } = require("./checks.cjs");
const { checkFont } = require("./fonts.cjs");

/**
 * @typedef {object} Settings
 * @property {{threads?: number}} options What the engine is given.
 * @property {import("./fonts.cjs").FontSource} font
 * @property {string} logLevel
 */

const LOG_LEVELS = ["off", "error", "warn", "info", "debug", "trace"];
const LIMITS = [
  ...["inputBytes", "entityBytes", "nesting", "nodes", "imagePixels", "kernelWeights", "colorGlyphSteps"],
  ...["outputPixels", "pathSegments", "dashes", "geometrySteps", "paintingSteps", "layerBytes"],
];

/**
 * JSON has no infinity.
 * @type {import("./checks.cjs").Check}
 */
const bound = (value, name) => Math.min(between(0, Infinity)(value, name), Number.MAX_VALUE);

const checkFitFields = record({ mode: oneOf("original", "width", "height", "zoom"), value: between(0, 1e38) });

/** @type {import("./checks.cjs").Check} */
function checkFitTo(value, name) {
  const fitTo = checkFitFields(value, name);
  such('"original", "width", "height" or "zoom"', (mode) => mode !== undefined)(fitTo.mode, `${name}.mode`);
  if (fitTo.mode !== "original") number(fitTo.value, `${name}.value`);
  return fitTo;
}

const checkFields = record({
  font: checkFont,
  dpi: positive,
  languages: listOf(string),
  shapeRendering: oneOf(0, 1, 2),
  textRendering: oneOf(0, 1, 2),
  imageRendering: oneOf(0, 1),
  fitTo: checkFitTo,
  background: string,
  crop: record({ left: number, top: number, right: number, bottom: number }),
  logLevel: oneOf(...LOG_LEVELS),
  colorScheme: oneOf("light", "dark"),
  stylesheet: string,
  resourcesDir: string,
  limits: record(Object.fromEntries(LIMITS.map((name) => [name, bound]))),
  timeout: bound,
  threads: whole(0, 65535),
});

/** @type {(backend: import("./engine.cjs").Backend, given: unknown) => Settings} */
function checkOptions(backend, given) {
  const { font = checkFont({}, "font"), logLevel = "error", ...options } = checkFields(given ?? {}, "options");
  const needsSystem = ["resourcesDir", "timeout"].find((name) => name in options);
  if (needsSystem && !backend.isNative) throw invalid(`options.${needsSystem} is not available in WebAssembly`);
  return { options, font, logLevel };
}

let hasToldOfBlocking = false;

/** @type {(logLevel: string, findings: {warnings: string[], notes: string[], blocked: string[]}) => void} */
function log(logLevel, { warnings, notes, blocked }) {
  const isOn = (/** @type {string} */ level) => LOG_LEVELS.indexOf(logLevel) >= LOG_LEVELS.indexOf(level);
  const lines = [...(isOn("warn") ? warnings : []), ...(isOn("info") ? notes : [])];
  // resvg-js reads any file that a document names, so someone who comes from it should hear of this, once.
  if (logLevel === "error" && blocked.length > 0 && !hasToldOfBlocking) {
    hasToldOfBlocking = true;
    lines.push(blocked[0]);
  }
  for (const line of lines) console.warn(`truecurve: ${line}`);
}

module.exports = { checkOptions, log };
