// The WebAssembly module, as the engine's backend. `crates/truecurve-node/src/wasm.rs` is the other side.
"use strict";

/** Memory never shrinks, so an instance that one huge picture has grown past this is replaced. */
const MOST_KEPT_BYTES = 512 << 20;

/** @typedef {{memory: WebAssembly.Memory, answer: (requestIndex: number) => void}} Exports */

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/**
 * @param {WebAssembly.Module} module
 * @returns {Promise<import("../svg/engine.cjs").Backend>}
 */
async function startBackend(module) {
  /** @type {{inputs: Uint8Array[], reply: string, output: Uint8Array}} */
  let current;
  /** @type {Exports | undefined} */
  let exports;
  let lastId = 0;

  /**
   * Addresses past 2 GiB arrive as negative numbers.
   * @type {(address: number, length: number) => Uint8Array}
   */
  const view = (address, length) =>
    new Uint8Array(/** @type {Exports} */ (exports).memory.buffer, address >>> 0, length >>> 0);
  /** @type {Record<string, (...numbers: number[]) => unknown>} */
  const caller = {
    input_length: (index) => current.inputs[index].length,
    read_input: (index, address) => view(address, current.inputs[index].length).set(current.inputs[index]),
    give_output: (address, length) => void (current.output = view(address, length).slice()),
    give_reply: (address, length) => void (current.reply = decoder.decode(view(address, length))),
  };
  exports = /** @type {Exports} */ ((await WebAssembly.instantiate(module, { caller })).exports);

  return {
    isNative: false,
    nextId: () => ++lastId,
    encodeText: (text) => encoder.encode(text),
    copy: (bytes) => bytes.slice(),

    call(request, inputs) {
      exports ??= /** @type {Exports} */ (new WebAssembly.Instance(module, { caller }).exports);
      current = { inputs: [...inputs, encoder.encode(request)], reply: "", output: new Uint8Array() };
      try {
        exports.answer(inputs.length);
        if (exports.memory.buffer.byteLength > MOST_KEPT_BYTES) exports = undefined;
      } catch (trap) {
        // The instance may be in any state now. It holds nothing that a new one cannot read again.
        exports = undefined;
        const message = `the document needs more memory or stack than WebAssembly has (${trap})`;
        current.reply ||= JSON.stringify({ error: { message } });
      }
      const { reply, output } = current;
      current = { inputs: [], reply: "", output: new Uint8Array() };
      return [reply, output];
    },
  };
}

module.exports = { startBackend };
