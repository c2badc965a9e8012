// The types of the 2D context. They need no DOM library.
import type { DOMMatrix, DOMMatrix2DInit, DOMPointInit } from "./geometry.cjs";
import type { Canvas, CanvasImageSource, OffscreenCanvas } from "./index.cjs";

export type CanvasFillRule = "nonzero" | "evenodd";
export type CanvasLineCap = "butt" | "round" | "square";
export type CanvasLineJoin = "miter" | "round" | "bevel";
export type CanvasTextAlign = "start" | "end" | "left" | "right" | "center";
export type CanvasTextBaseline = "top" | "hanging" | "middle" | "alphabetic" | "ideographic" | "bottom";
export type PredefinedColorSpace = "srgb" | "display-p3";
export type GlobalCompositeOperation =
  | `${"source" | "destination"}-${"over" | "in" | "out" | "atop"}`
  | (
      | "clear"
      | "copy"
      | "xor"
      | "lighter"
      | "plus-lighter"
      | "normal"
      | "multiply"
      | "screen"
      | "overlay"
      | "darken"
      | "lighten"
    )
  | ("color-dodge" | "color-burn" | "hard-light" | "soft-light" | "difference" | "exclusion")
  | ("hue" | "saturation" | "color" | "luminosity");

export interface CanvasRenderingContext2DSettings {
  /** With false, the canvas starts black and stays opaque. */
  alpha?: boolean;
  /** A canvas is always sRGB. */
  colorSpace?: PredefinedColorSpace;
  desynchronized?: boolean;
  willReadFrequently?: boolean;
}

export interface ImageDataSettings {
  colorSpace?: PredefinedColorSpace;
  pixelFormat?: "rgba-unorm8";
}

export class ImageData {
  constructor(width: number, height: number, settings?: ImageDataSettings);
  constructor(data: Uint8ClampedArray, width: number, height?: number, settings?: ImageDataSettings);
  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
  readonly colorSpace: PredefinedColorSpace;
  readonly pixelFormat: "rgba-unorm8";
}

export class CanvasGradient {
  private constructor();
  addColorStop(offset: number, color: string): void;
}

export class CanvasPattern {
  private constructor();
  setTransform(transform?: DOMMatrix2DInit): void;
}

export class TextMetrics {
  private constructor();
  readonly width: number;
  readonly actualBoundingBoxLeft: number;
  readonly actualBoundingBoxRight: number;
  readonly actualBoundingBoxAscent: number;
  readonly actualBoundingBoxDescent: number;
  readonly fontBoundingBoxAscent: number;
  readonly fontBoundingBoxDescent: number;
  readonly emHeightAscent: number;
  readonly emHeightDescent: number;
  readonly hangingBaseline: number;
  readonly alphabeticBaseline: number;
  readonly ideographicBaseline: number;
}

declare class CanvasPath {
  closePath(): void;
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  quadraticCurveTo(x1: number, y1: number, x: number, y: number): void;
  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void;
  arcTo(x1: number, y1: number, x2: number, y2: number, radius: number): void;
  arc(x: number, y: number, radius: number, start: number, end: number, anticlockwise?: boolean): void;
  ellipse(
    x: number,
    y: number,
    radiusX: number,
    radiusY: number,
    rotation: number,
    start: number,
    end: number,
    anticlockwise?: boolean,
  ): void;
  rect(x: number, y: number, width: number, height: number): void;
  roundRect(
    x: number,
    y: number,
    width: number,
    height: number,
    radii?: number | DOMPointInit | Iterable<number | DOMPointInit>,
  ): void;
}

export class Path2D extends CanvasPath {
  constructor(path?: Path2D | string);
  addPath(path: Path2D, transform?: DOMMatrix2DInit): void;
}

export class CanvasRenderingContext2D<Owner = Canvas> extends CanvasPath {
  protected constructor();
  readonly canvas: Owner;
  getContextAttributes(): Required<CanvasRenderingContext2DSettings>;
  isContextLost(): boolean;
  save(): void;
  restore(): void;
  reset(): void;

  translate(x: number, y: number): void;
  scale(x: number, y: number): void;
  rotate(angle: number): void;
  transform(a: number, b: number, c: number, d: number, e: number, f: number): void;
  setTransform(a: number, b: number, c: number, d: number, e: number, f: number): void;
  setTransform(transform?: DOMMatrix2DInit): void;
  resetTransform(): void;
  getTransform(): DOMMatrix;
  /** From node-canvas. */
  currentTransform: DOMMatrix;
  /** From node-canvas. With "none", a pixel is painted if its centre is inside. */
  antialias: "default" | "none" | "gray" | "subpixel";

  globalAlpha: number;
  globalCompositeOperation: GlobalCompositeOperation;
  filter: string;
  shadowColor: string;
  shadowBlur: number;
  shadowOffsetX: number;
  shadowOffsetY: number;
  imageSmoothingEnabled: boolean;
  imageSmoothingQuality: "low" | "medium" | "high";

  fillStyle: string | CanvasGradient | CanvasPattern;
  strokeStyle: string | CanvasGradient | CanvasPattern;
  createLinearGradient(x0: number, y0: number, x1: number, y1: number): CanvasGradient;
  createRadialGradient(x0: number, y0: number, r0: number, x1: number, y1: number, r1: number): CanvasGradient;
  createConicGradient(startAngle: number, x: number, y: number): CanvasGradient;
  createPattern(image: CanvasImageSource | ImageData, repetition: string | null): CanvasPattern | null;

  lineWidth: number;
  lineCap: CanvasLineCap;
  lineJoin: CanvasLineJoin;
  miterLimit: number;
  lineDashOffset: number;
  setLineDash(lengths: Iterable<number>): void;
  getLineDash(): number[];

  clearRect(x: number, y: number, width: number, height: number): void;
  fillRect(x: number, y: number, width: number, height: number): void;
  strokeRect(x: number, y: number, width: number, height: number): void;
  beginPath(): void;
  fill(rule?: CanvasFillRule): void;
  fill(path: Path2D, rule?: CanvasFillRule): void;
  stroke(): void;
  stroke(path: Path2D): void;
  clip(rule?: CanvasFillRule): void;
  clip(path: Path2D, rule?: CanvasFillRule): void;
  isPointInPath(x: number, y: number, rule?: CanvasFillRule): boolean;
  isPointInPath(path: Path2D, x: number, y: number, rule?: CanvasFillRule): boolean;
  isPointInStroke(x: number, y: number): boolean;
  isPointInStroke(path: Path2D, x: number, y: number): boolean;

  font: string;
  fontKerning: "auto" | "normal" | "none";
  fontStretch: "normal" | `${"" | "semi-" | "extra-" | "ultra-"}${"condensed" | "expanded"}`;
  fontVariantCaps: "normal" | `${"" | "all-"}${"small" | "petite"}-caps` | "unicase" | "titling-caps";
  textRendering: "auto" | "optimizeSpeed" | "optimizeLegibility" | "geometricPrecision";
  textAlign: CanvasTextAlign;
  textBaseline: CanvasTextBaseline;
  direction: "inherit" | "ltr" | "rtl";
  lang: string;
  letterSpacing: string;
  wordSpacing: string;
  fillText(text: string, x: number, y: number, maxWidth?: number): void;
  strokeText(text: string, x: number, y: number, maxWidth?: number): void;
  measureText(text: string): TextMetrics;

  drawImage(image: CanvasImageSource, x: number, y: number): void;
  drawImage(image: CanvasImageSource, x: number, y: number, width: number, height: number): void;
  drawImage(
    image: CanvasImageSource,
    sx: number,
    sy: number,
    sw: number,
    sh: number,
    dx: number,
    dy: number,
    dw: number,
    dh: number,
  ): void;
  createImageData(width: number, height: number, settings?: ImageDataSettings): ImageData;
  createImageData(like: ImageData): ImageData;
  getImageData(x: number, y: number, width: number, height: number, settings?: ImageDataSettings): ImageData;
  putImageData(image: ImageData, x: number, y: number): void;
  putImageData(
    image: ImageData,
    x: number,
    y: number,
    dirtyX: number,
    dirtyY: number,
    dirtyWidth: number,
    dirtyHeight: number,
  ): void;
}

export class OffscreenCanvasRenderingContext2D extends CanvasRenderingContext2D<OffscreenCanvas> {}

/** Its name in @napi-rs/canvas. */
export type SKRSContext2D = CanvasRenderingContext2D;

export {};
