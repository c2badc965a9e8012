// Builds the package into `js/built`.
//
//   node js/scripts/build.mjs [addon | wasm] [arguments for cargo]
//
// With neither word it builds the addon, and the WebAssembly module if it can.
import { buildLibrary } from "./cargo.mjs";
import { buildModule, writeLoaders } from "./wasm.mjs";

const words = process.argv.slice(2);
const only = ["addon", "wasm"].includes(words[0]) ? words.shift() : undefined;

writeLoaders();
if (only !== "wasm") {
  const name = `truecurve.${process.platform}-${process.arch}.node`;
  buildLibrary(name, "cargo", ["--release", "--features", "addon", ...words]);
}
try {
  if (only !== "addon") buildModule(words);
} catch (error) {
  if (only === "wasm") throw error;
  console.warn(`truecurve/wasm is left out, as ${/** @type {Error} */ (error).message}`);
}
