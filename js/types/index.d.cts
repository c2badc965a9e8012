/// <reference types="node" />
import type * as common from "./common.cjs";

export type { FontOptions, Limits, PngOptions, Quality, ResvgRenderOptions } from "./common.cjs";

export interface BBox extends common.BBox {}
export class BBox {}

export interface Fonts extends common.Fonts {}
export class Fonts {
  constructor(options?: common.FontOptions | null);
}

export interface RenderedImage extends common.RenderedImage<Buffer> {}
export class RenderedImage {
  /** These three encode on another thread. */
  asPngAsync(options?: common.PngOptions): Promise<Buffer>;
  asJpegAsync(quality?: common.Quality): Promise<Buffer>;
  asWebpAsync(quality?: common.Quality): Promise<Buffer>;
}

export interface Resvg extends common.Resvg<RenderedImage, BBox> {}
export class Resvg {
  constructor(svg: string | Uint8Array | ArrayBuffer, options?: common.ResvgRenderOptions | null);
  /** Draws on another thread. */
  renderAsync(signal?: AbortSignal | null): Promise<RenderedImage>;
}

export function render(
  svg: string | Uint8Array | ArrayBuffer,
  options?: common.ResvgRenderOptions | null,
): RenderedImage;

/** Reads and draws on another thread. The signal stops drawing that has begun, too. */
export function renderAsync(
  svg: string | Uint8Array | ArrayBuffer,
  options?: common.ResvgRenderOptions | null,
  signal?: AbortSignal | null,
): Promise<RenderedImage>;
