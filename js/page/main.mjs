// Starts the two halves of the page.
import { startComparison } from "./compare.mjs";
import { find } from "./dom.mjs";
import { startGradient } from "./gradient.mjs";
import { initWasm } from "./wasm.mjs";

try {
  await initWasm();
  startGradient();
  await startComparison();
} catch (error) {
  const status = find("#status", HTMLElement);
  status.textContent = `The page could not start: ${error}`;
  status.classList.add("failed");
}
