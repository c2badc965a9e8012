// Asks the Rust engine, which is the native addon or the WebAssembly module. `crates/truecurve-node/src/engine`
// defines the requests and the replies.
"use strict";

/**
 * @typedef {object} Backend
 * @property {boolean} isNative
 * @property {() => number} nextId
 * @property {(text: string) => Uint8Array} encodeText
 * @property {(bytes: Uint8Array) => Uint8Array} copy Into the kind of array that callers get.
 * @property {(request: string, inputs: Uint8Array[]) => RawAnswer} call
 * @property {(request: string, inputs: Uint8Array[], signal?: AbortSignal | null) => Promise<RawAnswer>} [callAsync]
 *
 * @typedef {[reply: string, output: Uint8Array]} RawAnswer
 * @typedef {{request: object | string, inputs: Uint8Array[]}} Question
 * @typedef {{reply: any, output: Uint8Array}} Answer
 */

/** @type {(raw: RawAnswer) => Answer} */
function unpack([json, output]) {
  const reply = JSON.parse(json);
  if (!reply.error) return { reply, output };
  const { message, ...details } = reply.error;
  throw Object.assign(new Error(message), { code: "GenericFailure", ...details });
}

/** @type {(backend: Backend, question: Question) => Answer} */
const ask = (backend, { request, inputs }) => unpack(backend.call(JSON.stringify(request), inputs));

/**
 * Nothing may change the inputs until the answer has come.
 * @type {(backend: Backend, question: Question, signal?: AbortSignal | null) => Promise<Answer>}
 */
async function askAsync(backend, question, signal) {
  if (!backend.callAsync) throw new Error("WebAssembly has no other thread to work on: call it in a worker");
  return unpack(await backend.callAsync(JSON.stringify(question.request), question.inputs, signal));
}

module.exports = { ask, askAsync };
