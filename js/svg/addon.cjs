// The native addon, as the engine's backend.
"use strict";

const addon = require("../native.cjs");
const { such } = require("./checks.cjs");

const NOTHING = Buffer.alloc(0);
const checkSignal = such("an AbortSignal", (value) => typeof value?.addEventListener === "function");

/**
 * The message and the code are those of resvg-js, and the name is that of every other aborted call.
 * @type {(signal: AbortSignal) => Error}
 */
const abortError = (signal) =>
  Object.assign(new Error("AbortError", { cause: signal.reason }), { name: "AbortError", code: "Cancelled" });

/** @type {import("./engine.cjs").Backend} */
module.exports = {
  isNative: true,
  nextId: addon.svgNextId,
  encodeText: (text) => Buffer.from(text),
  copy: (bytes) => Buffer.allocUnsafeSlow(bytes.length).fill(bytes),

  call(request, inputs) {
    let output = NOTHING;
    const reply = addon.svgCall(
      request,
      inputs,
      (/** @type {number} */ length) => (output = Buffer.allocUnsafeSlow(length)),
    );
    return [reply, output];
  },

  callAsync(request, inputs, signal) {
    if (signal == null) return addon.svgCallAsync(request, inputs);
    checkSignal(signal, "the signal");
    if (signal.aborted) return Promise.reject(abortError(signal));
    return new Promise((resolve, reject) => {
      const cancellation = new addon.SvgCancellation();
      const abort = () => {
        cancellation.cancel();
        reject(abortError(signal));
      };
      signal.addEventListener("abort", abort, { once: true });
      addon
        .svgCallAsync(request, inputs, cancellation)
        .finally(() => signal.removeEventListener("abort", abort))
        .then(resolve, reject);
    });
  },
};
