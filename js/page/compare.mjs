// Draws the visitor's SVG with truecurve and with the browser, at the same size.
import { contextOf, find, showPixels } from "./dom.mjs";
import { startMagnifier } from "./magnifier.mjs";
import { Fonts, Resvg } from "./wasm.mjs";

/** @typedef {{name: string, bytes: Uint8Array<ArrayBuffer>}} Dropped */

const OWN_FONTS = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSerif.ttf", "DejaVuSansMono.ttf"];
const GENERICS = { serifFamily: "DejaVu Serif", sansSerifFamily: "DejaVu Sans", monospaceFamily: "DejaVu Sans Mono" };

const [ours, theirs] = ["#ours", "#theirs"].map((selector) => find(selector, HTMLCanvasElement));
const [background, format] = ["#background", "#format"].map((selector) => find(selector, HTMLSelectElement));
const [picker, width] = ["#files", "#width"].map((selector) => find(selector, HTMLInputElement));
const [status, warnings] = ["#status", "#warnings"].map((selector) => find(selector, HTMLElement));
const save = find("#save", HTMLButtonElement);

/** @type {Dropped} */
let svg;
/** @type {import("./wasm.mjs").RenderedImage | undefined} */
let image;
/** @type {Uint8Array[]} */
const droppedFonts = [];
/** @type {Promise<Uint8Array[]> | undefined} */
let ownFonts;
/** Each drawing waits for the one before it. */
let queue = Promise.resolve();

/** @type {(name: string) => Promise<Uint8Array<ArrayBuffer>>} */
async function fetchBytes(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} could not be loaded`);
  return new Uint8Array(await response.arrayBuffer());
}

/** @type {(bytes: Uint8Array<ArrayBuffer>) => Promise<Blob>} */
async function asBrowsersTakeIt(bytes) {
  const file = new Blob([bytes]).stream();
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const plain = isGzip ? file.pipeThrough(new DecompressionStream("gzip")) : file;
  return new Response(plain, { headers: { "Content-Type": "image/svg+xml" } }).blob();
}

/** As an image, so that no script in it runs and nothing is fetched. */
async function drawInBrowser() {
  Object.assign(theirs, { width: ours.width, height: ours.height });
  const picture = new Image();
  picture.src = URL.createObjectURL(await asBrowsersTakeIt(svg.bytes));
  try {
    await picture.decode();
    const context = contextOf(theirs);
    context.fillStyle = background.value;
    context.fillRect(0, 0, theirs.width, theirs.height);
    context.drawImage(picture, 0, 0, theirs.width, theirs.height);
  } finally {
    URL.revokeObjectURL(picture.src);
  }
}

async function draw() {
  const options = {
    background: background.value,
    fitTo: /** @type {const} */ ({ mode: "width", value: width.valueAsNumber }),
  };
  let started = performance.now();
  let resvg = new Resvg(svg.bytes, options);
  // Fonts are several times the size of the renderer, so they are fetched only for a document that wants some.
  if (resvg.warnings.length > 0) {
    const fontBuffers = [...droppedFonts, ...(await (ownFonts ??= Promise.all(OWN_FONTS.map(fetchBytes))))];
    started = performance.now();
    resvg = new Resvg(svg.bytes, { ...options, font: { fontBuffers, defaultFontFamily: "DejaVu Serif", ...GENERICS } });
  }
  image = resvg.render();
  const milliseconds = (performance.now() - started).toFixed(0);
  showPixels(ours, image.width, image.height, image.straightPixels);
  const lines = [...image.warnings];
  await drawInBrowser().catch(() => lines.push("This browser cannot show the file."));
  warnings.replaceChildren(...lines.map((textContent) => Object.assign(document.createElement("li"), { textContent })));
  status.textContent = `${svg.name}: ${image.width} × ${image.height} pixels, read and drawn in ${milliseconds} ms`;
}

/** @type {(files: File[]) => Promise<void>} */
async function take(files) {
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (/\.(ttf|otf|ttc|woff2?)$/i.test(file.name)) {
      // A damaged one is refused now, and not with each picture from now on.
      new Fonts({ fontBuffers: [bytes] });
      droppedFonts.push(bytes);
    } else {
      svg = { name: file.name, bytes };
    }
  }
}

/** @type {(files?: File[]) => Promise<void>} */
function update(files = []) {
  const run = async () => {
    image = undefined;
    try {
      await take(files);
      await draw();
    } catch (error) {
      for (const canvas of [ours, theirs]) contextOf(canvas).clearRect(0, 0, canvas.width, canvas.height);
      warnings.replaceChildren();
      status.textContent = `${files.at(-1)?.name ?? svg.name}: ${error instanceof Error ? error.message : error}`;
    }
    status.classList.toggle("failed", !image);
    save.disabled = !image;
  };
  return (queue = queue.then(run));
}

function download() {
  if (!image) return;
  const file = format.value === "png" ? image.asPng() : format.value === "jpg" ? image.asJpeg() : image.asWebp();
  const href = URL.createObjectURL(new Blob([new Uint8Array(file)]));
  const name = `${svg.name.replace(/\.svgz?$/i, "")}.${format.value}`;
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function startComparison() {
  svg = { name: "seams.svg", bytes: await fetchBytes("seams.svg") };
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    update([...(event.dataTransfer?.files ?? [])]);
  });
  picker.addEventListener("change", () => {
    update([...(picker.files ?? [])]);
    // Or the same file, once edited, could not be opened again.
    picker.value = "";
  });
  for (const control of [width, background]) control.addEventListener("change", () => update());
  save.addEventListener("click", download);
  startMagnifier(["ours", "theirs"]);
  await update();
}
