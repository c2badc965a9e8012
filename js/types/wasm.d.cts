import type * as common from "./common.cjs";

export type { FontOptions, Limits, PngOptions, Quality, ResvgRenderOptions } from "./common.cjs";
export type CustomFontsOptions = common.FontOptions & { fontBuffers: (Uint8Array | ArrayBuffer)[] };
export type SystemFontsOptions = common.FontOptions;
export type InitInput = RequestInfo | URL | Response | BufferSource | Uint8Array | WebAssembly.Module;

/** Loads `index_bg.wasm`. With no argument, it is the one in this package. Call it once, before all else. */
export function initWasm(source?: InitInput | Promise<InitInput>): Promise<void>;

export interface BBox extends common.BBox {
  free(): void;
}

export interface Fonts extends common.Fonts {}
export class Fonts {
  constructor(options?: common.FontOptions | null);
}

export interface RenderedImage extends common.RenderedImage<Uint8Array> {}

export interface Resvg extends common.Resvg<RenderedImage, BBox> {}
export class Resvg {
  constructor(svg: string | Uint8Array | ArrayBuffer, options?: common.ResvgRenderOptions | null);
}

export type Circle = { x: number; y: number; radius: number };

export type ConicalGradient = {
  width: number;
  height: number;
  start: Circle;
  end: Circle;
  /** CSS colours, evenly spaced. */
  colors: string[];
  extend?: "pad" | "repeat" | "reflect";
};

export type ConicalPicture = {
  image: RenderedImage;
  kind: "Empty" | "Concentric" | "Strip" | "FocusInside" | "FocusOnRim" | "FocusOutside";
  shrinking: boolean;
  nearlyDegenerate: boolean;
  /** The source of `conical_t(p, m, k)`. */
  wgsl: string;
  glsl: string;
  /** `m`, column by column. */
  matrix: number[];
  /** `k`. */
  uniforms: number[];
};

/** Draws a two-point conical gradient, and gives its case and its shaders. */
export function drawConical(gradient: ConicalGradient): ConicalPicture;
