// Web IDL's conversions of arguments. A number is converted with `+`, and a string with a template, as it says.
"use strict";

/** The key of a constructor's first argument, for classes that programs may not construct. */
const INTERNAL = Symbol("internal");

/** @param {unknown} key */
function checkInternal(key) {
  if (key !== INTERNAL) throw new TypeError("Illegal constructor");
}

/** @param {string} name @param {number} needed @param {number} given */
function needs(name, needed, given) {
  if (given < needed) {
    throw new TypeError(`${name} needs ${needed} argument${needed === 1 ? "" : "s"}, but got ${given}`);
  }
}

/** A `double`. @param {any} value @param {string} what */
function finite(value, what) {
  const number = +value;
  if (!Number.isFinite(number)) throw new TypeError(`${what} must be a finite number, but is ${number}`);
  return number;
}

/** An `[EnforceRange]` integer, by default a `long`. @param {any} value @param {string} what */
function integer(value, what, least = -(2 ** 31), most = 2 ** 31 - 1) {
  const number = Math.trunc(finite(value, what)) + 0;
  if (number < least || number > most) {
    throw new TypeError(`${what} must be from ${least} to ${most}, but is ${number}`);
  }
  return number;
}

/** @template {string} T @param {any} value @param {readonly T[]} choices @param {string} what @returns {T} */
function oneOf(value, choices, what) {
  const text = /** @type {T} */ (`${value}`);
  if (!choices.includes(text)) throw new TypeError(`${what} must be one of ${choices.join(", ")}, but is "${text}"`);
  return text;
}

/** @param {unknown} value @returns {value is Record<PropertyKey, any>} */
function isObject(value) {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** @param {unknown} value @param {string} what @returns {Record<string, any>} */
function dictionary(value, what) {
  if (value == null) return {};
  if (!isObject(value)) throw new TypeError(`${what} must be an object`);
  return value;
}

/** @param {unknown} value @returns {value is Iterable<any>} */
function isSequence(value) {
  return isObject(value) && typeof value[Symbol.iterator] === "function";
}

/** A `sequence<unrestricted double>`. @param {unknown} value @param {string} what */
function numbers(value, what) {
  if (!isSequence(value)) throw new TypeError(`${what} must be a list of numbers`);
  const list = [];
  for (const item of value) list.push(+item);
  return list;
}

/** @param {string} message */
const indexSizeError = (message) => new DOMException(message, "IndexSizeError");
/** @param {string} message */
const invalidStateError = (message) => new DOMException(message, "InvalidStateError");
/** @param {string} message */
const syntaxError = (message) => new DOMException(message, "SyntaxError");

/** Has instances print as `[object Name]`, and lists their members in `for … in`. @param {Function[]} classes */
function expose(...classes) {
  for (const { prototype, name } of classes) {
    Object.defineProperty(prototype, Symbol.toStringTag, { value: name, configurable: true });
    for (const member of Object.getOwnPropertyNames(prototype)) {
      Object.defineProperty(prototype, member, { enumerable: member !== "constructor" });
    }
  }
}

module.exports = {
  INTERNAL,
  checkInternal,
  dictionary,
  expose,
  finite,
  indexSizeError,
  integer,
  invalidStateError,
  isObject,
  isSequence,
  needs,
  numbers,
  oneOf,
  syntaxError,
};
