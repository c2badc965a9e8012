/// <reference types="node" />
import type { Readable } from "node:stream";
import type {
  CanvasRenderingContext2D,
  CanvasRenderingContext2DSettings,
  ImageData,
  OffscreenCanvasRenderingContext2D,
} from "./context.cjs";

export * from "./context.cjs";
export * from "./geometry.cjs";

export type CanvasImageSource = Image | ImageBitmap | Canvas | OffscreenCanvas;
export type Format = "png" | "jpeg" | "webp";

export interface EncodeOptions {
  /** A fraction up to 1, or else a percentage. The default is 92 for JPEG, and lossless for WebP. */
  quality?: number;
  /** For PNG, from 0 to 9. The default is made for speed. */
  compressionLevel?: number;
  /** Pixels in an inch, for PNG and JPEG. */
  resolution?: number;
}

type Callback<Result> = (error: Error | null, result: Result) => void;

declare class CanvasBase extends EventTarget {
  /** Setting either clears the canvas and resets its context. */
  width: number;
  height: number;
  /** "raw" is premultiplied BGRA. */
  toBuffer(type?: `image/${Format}` | "raw", options?: number | EncodeOptions): Buffer;
  toBuffer(callback: Callback<Buffer>, type?: `image/${Format}`, options?: number | EncodeOptions): void;
  /** Draws and encodes on another thread. Later calls on the canvas do not change the result. */
  encode(format?: Format, options?: number | EncodeOptions): Promise<Buffer>;
  encodeSync(format?: Format, options?: number | EncodeOptions): Buffer;
  /** The quality is from 0 to 1. An unknown type gives PNG. */
  toDataURL(type?: string, quality?: number): string;
  toDataURL(
    ...given: [Callback<string>] | [string, Callback<string>] | [string, number | EncodeOptions, Callback<string>]
  ): void;
  toDataURLAsync(type?: string, quality?: number): Promise<string>;
  toBlob(callback: (blob: Blob | null) => void, type?: string, quality?: number): void;
  convertToBlob(options?: { type?: string; quality?: number }): Promise<Blob>;
  createPNGStream(options?: EncodeOptions): Readable;
  createJPEGStream(options?: EncodeOptions): Readable;
  /** Premultiplied RGBA. */
  data(): Buffer;
  transferToImageBitmap(): ImageBitmap;
}

export class Canvas extends CanvasBase {
  constructor(width?: number, height?: number);
  getContext(id: "2d", settings?: CanvasRenderingContext2DSettings): CanvasRenderingContext2D;
  getContext(id: string, settings?: unknown): CanvasRenderingContext2D | null;
}

export class OffscreenCanvas extends CanvasBase {
  constructor(width: number, height: number);
  getContext(id: "2d", settings?: CanvasRenderingContext2DSettings): OffscreenCanvasRenderingContext2D;
}

export function createCanvas(width?: number, height?: number): Canvas;
export function createImageData(width: number, height: number): ImageData;
export function createImageData(data: Uint8ClampedArray, width: number, height?: number): ImageData;

/** A path, a URL (file, data or HTTP), the text of SVG, or the bytes of a file. */
export type ImageFile = string | URL | ArrayBufferLike | ArrayBufferView | Blob | AsyncIterable<Uint8Array>;

export class Image extends EventTarget {
  constructor(width?: number, height?: number);
  /** Bytes, data URLs and files can be drawn at once. The events come later. */
  src: ImageFile;
  onload: ((this: Image, event: Event) => void) | null;
  onerror: ((this: Image, error: Error) => void) | null;
  alt: string;
  width: number;
  height: number;
  readonly naturalWidth: number;
  readonly naturalHeight: number;
  readonly complete: boolean;
  decode(): Promise<void>;
}

/** Reads PNG, JPEG, GIF, WebP, BMP or SVG, on another thread. `requestOptions` go to `fetch`. */
export function loadImage(source: ImageFile | Image, options?: { requestOptions?: RequestInit }): Promise<Image>;

export class ImageBitmap {
  private constructor();
  readonly width: number;
  readonly height: number;
  close(): void;
}

export interface ImageBitmapOptions {
  resizeWidth?: number;
  resizeHeight?: number;
  resizeQuality?: "pixelated" | "low" | "medium" | "high";
  imageOrientation?: "from-image" | "flipY" | "none";
}

type ImageBitmapSource = CanvasImageSource | ImageData | Blob;
export function createImageBitmap(image: ImageBitmapSource, options?: ImageBitmapOptions): Promise<ImageBitmap>;
export function createImageBitmap(
  image: ImageBitmapSource,
  x: number,
  y: number,
  width: number,
  height: number,
  options?: ImageBitmapOptions,
): Promise<ImageBitmap>;

/** What is left out is taken from the file. */
export interface FontDescriptors {
  weight?: string | number;
  style?: string;
}

export interface FontKey {
  readonly typefaceId: number;
}

/** Adds a TrueType, OpenType, WOFF or WOFF2 file for every canvas, at any time. It throws if that is no font. */
export function registerFont(
  file: string | URL | Uint8Array,
  descriptors?: FontDescriptors & { family?: string },
): void;
export function deregisterAllFonts(): void;

export const GlobalFonts: {
  readonly families: { family: string; styles: { weight: number; width: string; style: string }[] }[];
  has(family: string): boolean;
  /** These two give null if there is no font to read. */
  register(file: Uint8Array, family?: string, descriptors?: FontDescriptors): FontKey | null;
  registerFromPath(path: string, family?: string, descriptors?: FontDescriptors): FontKey | null;
  /** Returns the number of files that were fonts. */
  loadFontsFromDir(folder: string): number;
  remove(key: FontKey): boolean;
  removeBatch(keys: FontKey[]): number;
  removeAll(): number;
};

export {};
