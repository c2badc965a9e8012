// Builds the WebAssembly module, and the JavaScript that browsers and edge runtimes load it with.
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { buildLibrary, built, outputOf, root } from "./cargo.mjs";

const TARGET = "wasm32-unknown-unknown";
/** Effects within effects are drawn by recursion, which needs more than the default of 1 MiB. */
const STACK_BYTES = 4 << 20;
const EXPORTS = "Fonts, Resvg, drawConical";

/** @typedef {{cargo: string, args: string[], flags: string[], env: NodeJS.ProcessEnv}} Toolchain */

/**
 * The usual one if it has the target. Otherwise Debian's, which can build the standard library from its source.
 * @type {() => Toolchain | undefined}
 */
function findToolchain() {
  const library = outputOf(process.env.RUSTC ?? "rustc", ["--print", "target-libdir", "--target", TARGET]);
  if (library && existsSync(library)) return { cargo: "cargo", args: [], flags: [], env: {} };
  if (!["/usr/bin/cargo", "/usr/lib/rustlib/src/rust/library"].every(existsSync)) return undefined;
  const linker = readdirSync("/usr/bin").findLast((name) => name.startsWith("wasm-ld"));
  if (!linker) return undefined;
  return {
    cargo: "/usr/bin/cargo",
    args: ["-Zbuild-std=std,panic_abort"],
    flags: [`-Clinker=${linker}`],
    env: { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1" },
  };
}

/** @type {(extraArgs: string[]) => void} */
export function buildModule(extraArgs) {
  const toolchain = findToolchain();
  if (!toolchain) throw new Error(`the WebAssembly target is missing: run \`rustup target add ${TARGET}\``);
  const { cargo, args, flags, env } = toolchain;
  const allFlags = [...flags, "-Ctarget-feature=+simd128", `-Clink-arg=-zstack-size=${STACK_BYTES}`];
  const allArgs = ["--profile", "wasm", "--features", "wasm", "--target", TARGET, ...args, ...extraArgs];
  buildLibrary("index_bg.wasm", cargo, allArgs, { ...env, CARGO_ENCODED_RUSTFLAGS: allFlags.join("\x1f") });
  const path = join(built, "index_bg.wasm");
  writeFileSync(path, withoutNames(readFileSync(path)));
}

/**
 * Drops the custom sections, which name the functions. Cargo's own copy keeps them, for profiling.
 * @type {(module: Buffer) => Buffer}
 */
function withoutNames(module) {
  const kept = [module.subarray(0, 8)];
  for (let start = 8; start < module.length;) {
    // A section is its kind, its length at seven bits to the byte, and its content.
    let [at, length] = [start + 1, 0];
    do length += (module[at] & 127) * 128 ** (at - start - 1);
    while (module[at++] > 127);
    if (module[start] !== 0) kept.push(module.subarray(start, at + length));
    start = at + length;
  }
  return Buffer.concat(kept);
}

/** Writes `js/wasm/api.cjs`, with all that it requires, as one ES module and as one plain script. */
export function writeLoaders() {
  /** @type {Map<string, string>} */
  const modules = new Map();
  /** @type {(path: string) => string} */
  const add = (path) => {
    if (!modules.has(path)) {
      const source = readFileSync(join(root, "js", path), "utf8");
      modules.set(
        path,
        source.replace(/require\("(.+?)"\)/g, (_, link) => add(posix.join(path, "..", link))),
      );
    }
    return `modules["${path}"]`;
  };
  const api = add("wasm/api.cjs");
  // Each is added after those that it requires.
  const parts = [...modules].map(([path, source]) => {
    return `{\n${source.replace("module.exports =", `modules["${path}"] =`)}}\n`;
  });
  const body = `const modules = {};\n${parts.join("")}const { ${EXPORTS} } = ${api};\n`;
  /** @type {(ownAddress: string) => string} */
  const init = (ownAddress) =>
    `const initWasm = (source) => ${api}.initWasm(source ?? new URL("index_bg.wasm", ${ownAddress}));\n`;

  mkdirSync(built, { recursive: true });
  // In a variable, the address is not one that bundlers act on. They would copy the file even where it is not used.
  const esm = `${body}const address = import.meta.url;\n${init("address")}export { ${EXPORTS}, initWasm };\n`;
  writeFileSync(join(built, "wasm.mjs"), esm);
  const address = "const address = globalThis.document?.currentScript?.src ?? globalThis.location?.href;\n";
  const script = `"use strict";\n{\n${body}${address}${init("address")}globalThis.resvg = { ${EXPORTS}, initWasm };\n}\n`;
  writeFileSync(join(built, "wasm.js"), script);
}
