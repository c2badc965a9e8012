// Holds the package's types to how it is used. It is only compiled.
import { DOMMatrix, GlobalFonts, ImageData, OffscreenCanvas, Path2D, createCanvas, loadImage } from "truecurve/canvas";
import type { CanvasRenderingContext2D } from "truecurve/canvas";

const context: CanvasRenderingContext2D = createCanvas(200, 100).getContext("2d", { alpha: false });
context.fillStyle = context.createPattern(new OffscreenCanvas(2, 2), "repeat") ?? "red";
context.fill(new Path2D("M0 0h9v9z"), "evenodd");
context.setTransform(new DOMMatrix().rotate(30).inverse());
context.drawImage(await loadImage("badge.svg"), 0, 0, context.measureText("Hello").width, 20);
context.putImageData(new ImageData(2, 2), 0, 0);
context.globalCompositeOperation = "destination-out";
// @ts-expect-error: there is no such operator.
context.globalCompositeOperation = "darker";
// @ts-expect-error: a source rectangle needs a destination.
context.drawImage(context.canvas, 0, 0, 1, 1, 0);

export const files: Buffer[] = [context.canvas.toBuffer("image/png"), await context.canvas.encode("jpeg", 80)];
export const families: string[] = GlobalFonts.families.map(({ family }) => family);
