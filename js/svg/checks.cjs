// Checks arguments. A check takes a value and the words that name it, and returns a copy that is safe to keep.
"use strict";

/** @typedef {(value: any, name: string) => any} Check */

/** @type {(message: string) => TypeError} */
const invalid = (message) => Object.assign(new TypeError(message), { code: "InvalidArg" });

/** @type {(value: unknown) => string} */
function describe(value) {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

/** @type {(expected: string, passes: (value: any) => boolean) => Check} */
const such = (expected, passes) => (value, name) => {
  if (!passes(value)) throw invalid(`${name} must be ${expected}, not ${describe(value)}`);
  return value;
};

const boolean = such("true or false", (value) => typeof value === "boolean");
const number = such("a finite number", Number.isFinite);
// Rust has these in single precision.
const positive = such("a number above 0", (value) => typeof value === "number" && value > 0 && value < 1e38);

/** @type {(least: number, most: number) => Check} */
const between = (least, most) =>
  such(`a number from ${least} to ${most}`, (value) => typeof value === "number" && value >= least && value <= most);

/** @type {(least: number, most: number) => Check} */
const whole = (least, most) =>
  such(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );

/** @type {(...choices: (string | number)[]) => Check} */
const oneOf = (...choices) => such(`one of ${choices.map(describe).join(", ")}`, (value) => choices.includes(value));

/** @type {Check} */
function string(value, name) {
  // Half of a surrogate pair has no form in UTF-8.
  return such("a string", (value) => typeof value === "string")(value, name).replace(/\p{Cs}/gu, "\uFFFD");
}

/** @type {(check: Check) => Check} */
const listOf = (check) => (value, name) =>
  Array.from(such("an array", Array.isArray)(value, name), (item, index) => check(item, `${name}[${index}]`));

/**
 * An object of optional fields. A field that is `null` counts as absent, and one that is not known is refused.
 * @type {(fields: Record<string, Check>) => Check}
 */
const record = (fields) => (value, name) => {
  such("an object", (value) => typeof value === "object" && value !== null && !Array.isArray(value))(value, name);
  /** @type {Record<string, unknown>} */
  const copy = {};
  for (const [key, field] of Object.entries(value)) {
    if (field == null) continue;
    if (!Object.hasOwn(fields, key)) {
      throw invalid(`${name}.${key} is not known; there are ${Object.keys(fields).join(", ")}`);
    }
    copy[key] = fields[key](field, `${name}.${key}`);
  }
  return copy;
};

/**
 * This one gives a view, and no copy. It does not use `instanceof`, which fails across contexts.
 * @type {(value: any, name: string, expected?: string) => Uint8Array}
 */
function bytes(value, name, expected = "a Buffer, a Uint8Array or an ArrayBuffer") {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  such(expected, (value) => Object.prototype.toString.call(value) === "[object ArrayBuffer]")(value, name);
  return new Uint8Array(value);
}

module.exports = { between, boolean, bytes, invalid, listOf, number, oneOf, positive, record, string, such, whole };
