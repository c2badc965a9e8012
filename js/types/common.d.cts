// What `truecurve` and `truecurve/wasm` share. `Bytes` is a Buffer in the one, and a Uint8Array in the other.

export type FontOptions = {
  /** Default: true. They are scanned once in a process. WebAssembly has none. */
  loadSystemFonts?: boolean;
  /** TrueType, OpenType, WOFF or WOFF2 files. Not in WebAssembly. */
  fontFiles?: string[];
  /** Not in WebAssembly. */
  fontDirs?: string[];
  /** The contents of font files. */
  fontBuffers?: (Uint8Array | ArrayBuffer)[];
  /** Default: 12. */
  defaultFontSize?: number;
  /** For text that names no family that is found. Default: the first font that is given, or else `serif`. */
  defaultFontFamily?: string;
  serifFamily?: string;
  sansSerifFamily?: string;
  cursiveFamily?: string;
  fantasyFamily?: string;
  monospaceFamily?: string;
};

/** Fonts that are read and checked once. Give them as the option `font`. */
export interface Fonts {
  /** The names of all the families, the caller's own first. */
  readonly families: string[];
}

/** Bounds on the work that a document can ask for. */
export type Limits = {
  inputBytes?: number;
  entityBytes?: number;
  nesting?: number;
  nodes?: number;
  imagePixels?: number;
  kernelWeights?: number;
  colorGlyphSteps?: number;
  /** Default: 2^28. */
  outputPixels?: number;
  pathSegments?: number;
  dashes?: number;
  geometrySteps?: number;
  paintingSteps?: number;
  layerBytes?: number;
};

export type ResvgRenderOptions = {
  font?: FontOptions | Fonts;
  /** Pixels in an inch, for units such as `mm`. Default: 96. */
  dpi?: number;
  /** For `systemLanguage`. Default: `["en"]`. */
  languages?: string[];
  /** `optimizeSpeed`, `crispEdges` or `geometricPrecision` (the default). */
  shapeRendering?: 0 | 1 | 2;
  /** `optimizeSpeed`, `optimizeLegibility` (the default) or `geometricPrecision`. */
  textRendering?: 0 | 1 | 2;
  /** `optimizeQuality` (the default) or `optimizeSpeed`. */
  imageRendering?: 0 | 1;
  fitTo?:
    | { mode: "original" }
    | { mode: "width"; value: number }
    | { mode: "height"; value: number }
    | { mode: "zoom"; value: number };
  /** A CSS colour. */
  background?: string;
  /** In pixels of the fitted picture. */
  crop?: { left: number; top: number; right?: number; bottom?: number };
  /** From `warn` on, a picture's warnings are printed, and from `info` on, its notes. */
  logLevel?: "off" | "error" | "warn" | "info" | "debug" | "trace";
  /** The side of `light-dark()` and of `prefers-color-scheme`. */
  colorScheme?: "light" | "dark";
  /** CSS that comes before the document's own. */
  stylesheet?: string;
  /** The folder that the document may read files under. Without it, none is read. Not in WebAssembly. */
  resourcesDir?: string;
  limits?: Limits;
  /** Milliseconds after which drawing stops. Not in WebAssembly. */
  timeout?: number;
  /** The most threads for one picture. Default: one for each core. */
  threads?: number;
};

export type PngOptions = { compression?: "none" | "fast" | "balanced" | "best" };
/** From 0 to 100. Without one, a JPEG gets 90 and a WebP is lossless. */
export type Quality = number | { quality?: number };

export interface BBox {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Findings {
  /** What the picture lacks that would show, such as a glyph or an image. */
  readonly warnings: string[];
  /** What was ignored or replaced with no harm. */
  readonly notes: string[];
}

export interface RenderedImage<Bytes> extends Findings {
  readonly width: number;
  readonly height: number;
  /** A copy of the pixels: RGBA, premultiplied. */
  readonly pixels: Bytes;
  /** A copy of the pixels: RGBA, not premultiplied, as `ImageData` has them. */
  readonly straightPixels: Bytes;
  asPng(options?: PngOptions): Bytes;
  /** What is transparent becomes white. */
  asJpeg(quality?: Quality): Bytes;
  asWebp(quality?: Quality): Bytes;
  /** Lets go of the pixels now. It is never needed. */
  free(): void;
}

export interface Resvg<Image, Box> extends Findings {
  /** The document's own width, rounded. `fitTo` does not change it. */
  readonly width: number;
  readonly height: number;
  render(): Image;
  /** SVG that stands alone: cropped, with text as outlines and resolved images inside. */
  toString(): string;
  /** The box around all geometry and its strokes, in the units of the `viewBox`. */
  getBBox(): Box | undefined;
  /** A rough box around what is painted on the page, in whole units. */
  innerBBox(): Box | undefined;
  /** Makes a box the `viewBox`, and its size the document's. */
  cropByBBox(bbox: BBox): void;
  /** The `http:` and `https:` images that have not been resolved, each once. */
  imagesToResolve(): string[];
  /** Gives the contents of an image's link: PNG, JPEG, GIF, WebP, BMP or SVG. */
  resolveImage(href: string, buffer: Uint8Array | ArrayBuffer): void;
  /** Lets go of the document now. It is never needed. */
  free(): void;
}
