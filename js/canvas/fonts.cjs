// node-canvas's registerFont, and @napi-rs/canvas's GlobalFonts. Both change one registry, for the whole process.
"use strict";

const { readFileSync, readdirSync } = require("node:fs");
const { join } = require("node:path");
const addon = require("../native.cjs");
const { tape } = require("./tape.cjs");

/** @typedef {{ family?: string, weight?: string | number, style?: string }} Descriptors */
/** @typedef {{ typefaceId: number }} FontKey */

/** @param {string | number | undefined} weight */
function weightOf(weight) {
  if (weight === undefined) return undefined;
  const number = { normal: 400, regular: 400, bold: 700 }[`${weight}`.toLowerCase()] ?? Number(weight);
  if (!(number >= 1 && number <= 1000))
    throw new TypeError(`a font's weight must be normal, bold or 1 to 1000, but is "${weight}"`);
  return number;
}

/** @param {Uint8Array} file @param {Descriptors} descriptors @returns {FontKey} */
function register(file, { family, weight, style }) {
  // Text that has been drawn keeps the fonts that it had.
  tape.play();
  const isItalic = style === undefined ? undefined : /^(italic|oblique)/i.test(style);
  return { typefaceId: addon.canvasRegisterFont(file, family || undefined, weightOf(weight), isItalic) };
}

/** @param {FontKey} [key] @returns {number} */
function remove(key) {
  tape.play();
  return addon.canvasRemoveFonts(key?.typefaceId);
}

/** @param {string | URL | Uint8Array} file @param {Descriptors} descriptors */
function registerFont(file, descriptors = {}) {
  const bytes = file instanceof Uint8Array ? file : readFileSync(file);
  try {
    register(bytes, descriptors);
  } catch (cause) {
    throw bytes === file ? cause : new Error(`${file}: ${/** @type {Error} */ (cause).message}`, { cause });
  }
}

function deregisterAllFonts() {
  remove();
}

/** GlobalFonts gives null for a file that is missing or is no font. @param {() => FontKey} attempt */
function orNull(attempt) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof TypeError) throw error;
    return null;
  }
}

const GlobalFonts = {
  get families() {
    /** @type {Map<string, { weight: number, width: string, style: string }[]>} */
    const families = new Map();
    for (const { family, ...style } of addon.canvasFaces())
      families.set(family, [...(families.get(family) ?? []), style]);
    return Array.from(families, ([family, styles]) => ({ family, styles }));
  },

  /** @param {string} name */
  has(name) {
    return GlobalFonts.families.some(({ family }) => family === name);
  },

  /** @param {Uint8Array} file @param {string} [family] @param {Descriptors} [descriptors] */
  register(file, family, descriptors) {
    if (!(file instanceof Uint8Array)) throw new TypeError("the font must be a Buffer or a Uint8Array");
    return orNull(() => register(file, { weight: descriptors?.weight, style: descriptors?.style, family }));
  },

  /** @param {string} path @param {string} [family] @param {Descriptors} [descriptors] */
  registerFromPath(path, family, descriptors) {
    return orNull(() =>
      register(readFileSync(path), { weight: descriptors?.weight, style: descriptors?.style, family }),
    );
  },

  /** Returns the number of files that were fonts. @param {string} folder */
  loadFontsFromDir(folder) {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
    return names.filter(
      (name) => /\.(ttf|otf|ttc|otc|woff2?)$/i.test(name) && GlobalFonts.registerFromPath(join(folder, name)),
    ).length;
  },

  /** @param {FontKey} key */
  remove(key) {
    return typeof key?.typefaceId === "number" && remove(key) > 0;
  },

  /** @param {FontKey[]} keys */
  removeBatch(keys) {
    return keys.filter((key) => GlobalFonts.remove(key)).length;
  },

  removeAll() {
    return remove();
  },
};

module.exports = { GlobalFonts, deregisterAllFonts, registerFont };
