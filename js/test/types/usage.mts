// What is written against the types of resvg-js and resvg-wasm compiles against ours. It is never run.
import type * as peer from "@resvg/resvg-js";
import type * as peerWasm from "@resvg/resvg-wasm";
import { BBox, Fonts, type RenderedImage, Resvg, type ResvgRenderOptions, renderAsync } from "truecurve";
import * as wasm from "truecurve/wasm";

declare const given: peer.ResvgRenderOptions;
declare const givenToWasm: peerWasm.ResvgRenderOptions;
export const options: ResvgRenderOptions[] = [given, givenToWasm];
export const asPeer: peer.Resvg = new Resvg("", given);
export const asPeerWasm: InstanceType<typeof peerWasm.Resvg> = new wasm.Resvg("", givenToWasm);
export const renderAsPeer: typeof peer.renderAsync = renderAsync;
export const initAsPeer: typeof peerWasm.initWasm = wasm.initWasm;

const image: RenderedImage = new Resvg("", { font: new Fonts({ fontFiles: [] }), limits: { nodes: 5 } }).render();
export const text: string = image.asJpeg({ quality: 80 }).toString("base64") + image.warnings.join();
export const isBox = new Resvg("").getBBox() instanceof BBox;
// @ts-expect-error A width needs a value.
new Resvg("", { fitTo: { mode: "width" } });
