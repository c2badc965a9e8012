// `js/scripts/page.mjs` puts the built module beside the page.
export * from "../types/wasm.cjs";
