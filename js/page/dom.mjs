// Small helpers that the parts of the page share.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(selector, kind) {
  const element = document.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${selector}`);
  return element;
}

/** @type {(canvas: HTMLCanvasElement) => CanvasRenderingContext2D} */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser has no 2D canvas");
  return context;
}

/** @type {(canvas: HTMLCanvasElement, width: number, height: number, straightPixels: Uint8Array) => void} */
export function showPixels(canvas, width, height, straightPixels) {
  Object.assign(canvas, { width, height });
  contextOf(canvas).putImageData(new ImageData(new Uint8ClampedArray(straightPixels), width, height), 0, 0);
}
