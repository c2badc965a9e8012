// The same calls give the same sizes and boxes as resvg-js and resvg-wasm, and like pictures.
"use strict";

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const { basename } = require("node:path");
const { before, describe, test } = require("node:test");
const { assertAlike, builds, decodePng, difference, fontFolder, makePng, sharedFiles, svg } = require("./support.cjs");

const checker = makePng(4, 4, (x, y) => ((x + y) % 2 ? [255, 200, 0, 255] : [0, 40, 160, 255]));
const SCENE = svg(
  `<circle cx="40" cy="40" r="30.3" fill="teal" fill-opacity=".6"/>
   <rect x="80" y="10" width="0.5in" height="5mm" fill="crimson"/>
   <switch><rect systemLanguage="de" x="150" y="10" width="40" height="20"/><circle cx="170" cy="20" r="8" fill="gold"/></switch>
   <image x="140" y="50" width="48" height="48" href="data:image/png;base64,${checker.toString("base64")}"/>
   <text x="8" y="110" font-size="28">Hamburg</text><text x="80" y="60">small</text>`,
  'width="200.4" height="120.6" viewBox="0 0 200.4 120.6"',
);

/** Each must change the picture, and change it as it does the peer's. */
const OPTIONS = [
  { dpi: 200 },
  { languages: ["de"] },
  { shapeRendering: 0 },
  { shapeRendering: 1 },
  { textRendering: 0 },
  { imageRendering: 1 },
  { fitTo: { mode: "width", value: 333 } },
  { fitTo: { mode: "height", value: 177 } },
  { fitTo: { mode: "zoom", value: 1.37 } },
  ...["white", "#fa08", "rgba(0, 0, 0, 0.6)", "rgb(255, 0, 0, .832)", "hsla(255, 80%, 50%, 1)"].map((background) => ({
    background,
  })),
  { crop: { left: 20, top: 30 } },
  { crop: { left: -20, top: 5, right: 500, bottom: 90 } },
  { crop: { left: 20, top: 30, right: 300, bottom: 200 }, fitTo: { mode: "zoom", value: 2 } },
  { font: { defaultFontSize: 20 } },
  { font: { defaultFontFamily: " DejaVu Serif " } },
];
/** None of these does. */
const IDLE_OPTIONS = [
  { shapeRendering: 2, textRendering: 2, imageRendering: 0, logLevel: "off", fitTo: { mode: "original" } },
  { crop: { left: 50, top: 0, right: 50 } },
  { crop: { left: 500, top: 500, right: 600, bottom: 600 } },
  { font: { defaultFontFamily: "No Such Family" } },
];

const SIZES = [
  'viewBox="0 0 200.5 126.49999"',
  'width="300" viewBox="0 0 100 50"',
  'width="100%" height="30" viewBox="-5 -5 100 70"',
  'width="50%" height="200%" viewBox="0 0 100 70" preserveAspectRatio="none"',
  'width="2em" height="1in"',
  'width="30mm" height="40pt" viewBox="0 0 80 80" preserveAspectRatio="xMaxYMin slice"',
  'width="300"',
  'width="50%" height="50%"',
  "",
];

const FIGURES = [
  '<path d="M10 100C10 0 110 0 110 100"/>',
  '<path d="M10 100C10 0 110 0 110 100" stroke="red" stroke-width="10"/>',
  '<path d="M10 100L60 10L110 100" stroke="red" stroke-width="10" transform="scale(1.5 .5)"/>',
  '<circle cx="100" cy="60" r="30" transform="rotate(20 100 60)" stroke="red" stroke-width="6"/>',
  '<line x1="10" x2="100" y1="50" y2="50" stroke="red" stroke-width="4"/>',
  '<rect x="10" y="10" width="50" height="50" fill="none"/>',
  '<rect x="-10.5" y="10.25" width="500" height="50" filter="blur(2px)"/>',
  '<rect x="10" y="10" width="50" height="50" opacity="0"/><rect width="190" height="5" display="none"/>',
  '<clipPath id="c"><rect width="30" height="30"/></clipPath><rect x="10" y="10" width="50" height="50" clip-path="url(#c)"/>',
  '<mask id="m"><rect width="30" height="40" fill="#fff"/></mask><g mask="url(#m)"><rect x="10" y="10" width="50" height="50"/></g>',
  '<pattern id="p" width="1" height="1"><rect width="190" height="110"/></pattern><rect x="9" y="9" width="50" height="50" fill="url(#p)"/>',
  '<svg x="20" y="20" width="30" height="30" viewBox="0 0 10 10"><rect x="2" y="2" width="30" height="4"/></svg>',
  '<defs><circle id="d" r="9"/></defs><use href="#d" x="30" y="40"/><use href="#d" x="130" y="70"/>',
  '<text x="10" y="80" font-size="40">Hog <tspan dy="9" stroke="red" stroke-width="2">y</tspan></text>',
  '<image href="https://example.com/a.png" x="5" y="5" width="50" height="20"/>',
  "",
];

/** The peer draws the fallback text of the first's HTML labels, and guesses the `ex` that sizes the second's title. */
const DRAWN_OTHERWISE = ["drawio-svgfile.svg", "mermaid-journey.svg"];

const numbers = (box) => box && [box.x, box.y, box.width, box.height];
const size = ({ width, height }) => [width, height];

function assertSameBox(ours, theirs, tolerance) {
  const [a, b] = [numbers(ours), numbers(theirs)];
  assert.ok(a && b ? a.every((value, at) => Math.abs(value - b[at]) <= tolerance) : a === b, `${a} is not ${b}`);
}

for (const { name, ours, peer, fonts, ready } of builds()) {
  const both = (source, options = {}) =>
    [ours, peer].map(
      ({ Resvg }) => new Resvg(source, { ...options, font: { ...fonts("Sans", "Serif"), ...options.font } }),
    );

  describe(name, () => {
    before(() => ready);

    for (const options of [...OPTIONS, ...IDLE_OPTIONS]) {
      test(`the options ${JSON.stringify(options)}`, () => {
        const [mine, theirs] = both(SCENE, options);
        const [image, plain] = [mine.render(), both(SCENE)[0].render()];
        assert.deepEqual(size(mine), size(theirs));
        // Where edges are not smoothed, a pixel whose centre is on one may go either way.
        assertAlike(image, theirs.render(), { mean: 1.5, far: options.textRendering === 0 ? 0.004 : 0.002 });
        assertAlike(decodePng(image.asPng()), image, { mean: 0, far: 0 });
        const isChanged = String(size(image)) !== String(size(plain)) || difference(image, plain).mean > 0;
        assert.equal(isChanged, OPTIONS.includes(options));
      });
    }

    for (const attributes of SIZES) {
      test(`the size of <svg ${attributes}>`, () => {
        const source = svg('<rect x="10.5" y="10" width="50" height="50" stroke="red" stroke-width="3"/>', attributes);
        const [mine, theirs] = both(source, { fitTo: { mode: "zoom", value: 3 } });
        assert.deepEqual(size(mine), size(theirs));
        assertAlike(mine.render(), theirs.render());
      });
    }

    test("sizes round alike, whatever the fit", () => {
      let seed = 1;
      const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
      for (let round = 0; round < 200; round++) {
        const source = svg("", `viewBox="0 0 ${(10 + 40 * random()).toFixed(1)} ${(10 + 40 * random()).toFixed(2)}"`);
        const mode = ["width", "height", "zoom"][round % 3];
        const fitTo = { mode, value: mode === "zoom" ? Math.ceil(12 * random()) / 4 : Math.ceil(10 + 90 * random()) };
        const [mine, theirs] = [ours, peer].map(({ Resvg }) => new Resvg(source, { fitTo, font: fonts() }));
        assert.deepEqual([size(mine), size(mine.render())], [size(theirs), size(theirs.render())], source);
      }
    });

    for (const figure of FIGURES) {
      test(`the boxes and the crop of ${figure || "nothing"}`, () => {
        const source = svg(figure, 'width="400" height="240" viewBox="0 0 200 120"');
        const [mine, theirs] = both(source, { fitTo: { mode: "width", value: 300 } });
        // The peer has circles as cubics, which bulge a little.
        assertSameBox(mine.getBBox(), theirs.getBBox(), 0.03);
        assertSameBox(mine.innerBBox(), theirs.innerBBox(), 0);
        if (!theirs.innerBBox()) return;
        for (const resvg of [mine, theirs]) resvg.cropByBBox(resvg.innerBBox());
        assert.deepEqual(size(mine), size(theirs));
        assertSameBox(mine.innerBBox(), theirs.innerBBox(), 0);
        assertAlike(mine.render(), theirs.render(), { mean: 2.5 });
      });
    }

    test("a box is in single precision, and can be changed before it is cropped to", () => {
      const [mine, theirs] = both(svg('<rect x="50.4" y="60.8" width="100" height="40"/>'));
      assertSameBox(mine.getBBox(), theirs.getBBox(), 0);
      for (const resvg of [mine, theirs]) resvg.cropByBBox(Object.assign(resvg.getBBox(), { x: 40, width: 130.6 }));
      assertAlike(mine.render(), theirs.render());
    });

    test("remote images are listed, and drawn once they are resolved", () => {
      const links = ["https://example.com/a.png?x=1&y=2", "http://example.com/b.png"];
      const images = links.map(
        (link, at) => `<image x="${100 * at}" width="96" height="96" href="${link.replace("&", "&amp;")}"/>`,
      );
      const [mine, theirs] = both(svg(images.join("")), { imageRendering: 1 });
      for (const [at, link] of links.entries()) {
        for (const resvg of [mine, theirs]) {
          assert.deepEqual(resvg.imagesToResolve(), links.slice(at));
          assert.throws(() => resvg.resolveImage(link, Buffer.from("<html>Not found</html>")), /PNG, JPEG/);
          resvg.resolveImage(link, checker);
        }
        assertAlike(mine.render(), theirs.render());
      }
      assert.deepEqual([mine.imagesToResolve(), mine.warnings], [[], []]);
    });

    test("toString needs no fonts and no fetching, and keeps the crop", () => {
      const source =
        svg(`<style>text { fill: teal } .b { stroke: red; text-decoration: underline } path { stroke: blue }</style>
        <linearGradient id="g" gradientUnits="userSpaceOnUse" x2="200"><stop stop-color="red"/><stop offset="1"/></linearGradient>
        <clipPath id="c"><text x="0" y="75" font-size="36" transform="translate(9)">Clip</text></clipPath>
        <text y="35" x="10" font-size="30" opacity=".7">a &amp; <tspan class="b">b</tspan> <tspan style="fill: url(#g)">cde</tspan></text>
        <rect width="200" height="120" fill="navy" clip-path="url(#c)"/><script>alert(1)</script>
        <image x="120" y="50" width="40" height="40" href="https://example.com/a.png"/>`);
      const [mine] = both(source, { fitTo: { mode: "zoom", value: 2 } });
      mine.resolveImage("https://example.com/a.png", checker);
      mine.cropByBBox({ x: 5, y: 5, width: 180, height: 100 });
      assert.doesNotMatch(mine.toString(), /<text|<script|example\.com/);
      for (const { Resvg } of [ours, peer]) {
        assertAlike(new Resvg(`${mine}`, { font: fonts(), fitTo: { mode: "zoom", value: 2 } }).render(), mine.render());
      }
    });

    test("a picture of no size is refused by render, in the same words", () => {
      for (const resvg of both(SCENE, { fitTo: { mode: "width", value: 0 } })) {
        assert.throws(() => resvg.render(), {
          message: "Target size is zero (please do not set the width/height/zoom options to 0)",
        });
      }
    });

    test("the caller's font stands for every family that is not found", () => {
      const families = ["serif", "sans-serif", "monospace", "cursive", "fantasy", "Missing"];
      const source = svg(
        families
          .map((family, at) => `<text y="${18 + 19 * at}" font-size="18" font-family="${family}">Quartz ${at}</text>`)
          .join(""),
      );
      const [mine, theirs] = both(source, { font: fonts("Serif-Bold", "Sans"), fitTo: { mode: "zoom", value: 2 } });
      assertAlike(mine.render(), theirs.render(), { mean: 1.5 });
    });

    if (name !== "native") return;

    test("fontDirs and the system's fonts", () => {
      const source = svg(
        '<text x="5" y="60" font-size="40" font-family="DejaVu Sans Mono" font-weight="bold">Dirs</text>',
      );
      for (const font of [
        { fontFiles: [], fontDirs: [fontFolder] },
        { fontFiles: [], loadSystemFonts: true },
      ]) {
        const [mine, theirs] = both(source, { font });
        assertAlike(mine.render(), theirs.render());
      }
    });

    for (const path of sharedFiles()) {
      test(`the size and the boxes of ${basename(path)}`, () => {
        const [mine, theirs] = [ours, peer].map(({ Resvg }) => new Resvg(readFileSync(path), { font: fonts("Sans") }));
        assert.deepEqual(size(mine), size(theirs));
        if (DRAWN_OTHERWISE.includes(basename(path))) return;
        assertSameBox(mine.getBBox(), theirs.getBBox(), 0.5);
        assertSameBox(mine.innerBBox(), theirs.innerBBox(), 1);
      });
    }
  });
}
