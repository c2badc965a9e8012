// Shows the same few pixels of each picture, enlarged, beside the pointer.
import { contextOf, find } from "./dom.mjs";

/** The pixels across a lens. It is odd, so that one is in the middle. */
const SPAN = 25;
/** From the pointer to the lens, in CSS pixels. */
const GAP = 16;

/** @typedef {{picture: HTMLCanvasElement, lens: HTMLCanvasElement, readout: HTMLOutputElement}} Side */

/**
 * `across` and `down` are shares of the picture.
 * @type {(side: Side, across: number, down: number) => void}
 */
function magnify({ picture, lens, readout }, across, down) {
  const [x, y] = [Math.floor(across * picture.width), Math.floor(down * picture.height)];
  const [cell, reach] = [lens.width / SPAN, (SPAN - 1) / 2];
  const context = contextOf(lens);
  context.reset();
  context.imageSmoothingEnabled = false;
  context.drawImage(picture, x - reach, y - reach, SPAN, SPAN, 0, 0, lens.width, lens.height);
  const pixel = context.getImageData((reach + 0.5) * cell, (reach + 0.5) * cell, 1, 1).data;
  readout.value = `(${x}, ${y}) is RGBA ${pixel.join(", ")}`;
  context.strokeRect(reach * cell - 0.5, reach * cell - 0.5, cell + 1, cell + 1);

  // The lens keeps to the side of the pointer that has more room.
  const place = (/** @type {number} */ share) => `calc(${100 * share}% + ${share < 0.5 ? GAP : -GAP - lens.width}px)`;
  Object.assign(lens.style, { left: place(across), top: `max(0px, ${place(down)})` });
  lens.hidden = false;
}

/** @type {(ids: string[]) => void} */
export function startMagnifier(ids) {
  const sides = ids.map((id) => ({
    picture: find(`#${id}`, HTMLCanvasElement),
    lens: find(`#${id}-lens`, HTMLCanvasElement),
    readout: find(`#${id}-pixel`, HTMLOutputElement),
  }));
  for (const { picture } of sides) {
    picture.addEventListener("pointermove", ({ clientX, clientY }) => {
      const { left, top, width, height } = picture.getBoundingClientRect();
      for (const side of sides) magnify(side, (clientX - left) / width, (clientY - top) / height);
    });
    picture.addEventListener("pointerleave", () => {
      for (const { lens } of sides) lens.hidden = true;
    });
  }
}
