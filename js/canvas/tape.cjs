// Records calls as numbers, and hands them to the addon many at a time: crossing into it takes longer than most
// calls do. The format is described in crates/truecurve-canvas/src/tape.rs.
//
// All canvases share one tape, which is played before another canvas writes on it. So calls on different canvases
// keep their order, and a canvas that is drawn on another cannot change before the call is played.
"use strict";

const addon = require("../native.cjs");

/** @typedef {any} Native A canvas or a picture of the addon's. */

/** @param {string[]} names @returns {Readonly<Record<string, number>>} */
const numbered = (names) => Object.freeze(Object.fromEntries(names.map((name, number) => [name, number])));
const CALL = numbered(addon.canvasCalls());
const ATTRIBUTE = numbered(addon.canvasAttributes());

/** A tape is played once it has this many numbers, which still fit the cache, or characters, or pictures. */
const MOST_NUMBERS = 1 << 13;
const MOST_CHARACTERS = 1 << 15;
const MOST_SOURCES = 32;

class Tape {
  /** @type {Native} */
  #owner = null;
  #numbers = new Float64Array(2 * MOST_NUMBERS);
  #length = 0;
  #text = "";
  /** @type {Native[]} */
  #sources = [];
  #isFull = false;

  /**
   * Makes ready for one call on a canvas. No code of the program's may run until that is written.
   * @param {Native} canvas
   */
  of(canvas) {
    if (this.#owner !== canvas || this.#isFull) {
      this.play();
      this.#owner = canvas;
    }
    return this;
  }

  /** @param {readonly number[]} numbers */
  write(numbers) {
    const start = this.#length;
    this.#length += numbers.length;
    if (this.#length > MOST_NUMBERS) this.#makeRoom();
    const all = this.#numbers;
    for (let index = 0; index < numbers.length; index++) all[start + index] = numbers[index];
  }

  /** Adds an argument, and returns the number that stands for it. @param {string} text */
  text(text) {
    this.#text += text;
    if (this.#text.length > MOST_CHARACTERS) this.#isFull = true;
    return text.length;
  }

  /** The same for a picture or a canvas. @param {Native} source */
  source(source) {
    const known = this.#sources.indexOf(source);
    if (known >= 0) return known;
    if (this.#sources.length >= MOST_SOURCES) this.#isFull = true;
    return this.#sources.push(source) - 1;
  }

  /** Call it before anything is asked of a canvas, or done to it directly. */
  play() {
    if (this.#length === 0) return;
    const [owner, numbers, length, text] = [this.#owner, this.#numbers, this.#length, this.#text];
    const sources = this.#sources.length > 0 ? this.#sources.splice(0) : undefined;
    this.#owner = null;
    this.#length = 0;
    this.#text = "";
    this.#isFull = false;
    if (numbers.length > 2 * MOST_NUMBERS) this.#numbers = new Float64Array(2 * MOST_NUMBERS);
    owner.play(numbers, length, text || undefined, sources);
  }

  #makeRoom() {
    this.#isFull = true;
    if (this.#length <= this.#numbers.length) return;
    const longer = new Float64Array(2 * this.#length);
    longer.set(this.#numbers);
    this.#numbers = longer;
  }
}

const tape = new Tape();

/** A canvas with all calls so far played. @param {Native} canvas */
function upToDate(canvas) {
  tape.play();
  return canvas;
}

module.exports = { ATTRIBUTE, CALL, tape, upToDate };
