// What truecurve adds to the API, and how it refuses bad input, in both builds.
"use strict";

const assert = require("node:assert/strict");
const { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { before, describe, test } = require("node:test");
const { runInNewContext } = require("node:vm");
const { gzipSync } = require("node:zlib");
const sharp = require("sharp");
const { assertAlike, builds, difference, fontFile, makePng, pixel, svg } = require("./support.cjs");

const SHAPES = svg(
  '<rect width="100" height="120" fill="#36c"/><circle cx="140" cy="60" r="30" fill="#f80" opacity=".5"/>',
);
const WORDS = (family) => svg(`<text x="5" y="70" font-size="40" font-family="${family}">Words</text>`);
const RED = makePng(1, 1, () => [255, 0, 0, 255]);

async function decode(file) {
  const { data, info } = await sharp(file).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, pixels: data };
}

function scratchFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), "truecurve-"));
  context.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

for (const { name, ours, fonts, ready } of builds()) {
  const { Fonts, Resvg } = ours;
  const draw = (source, options) => new Resvg(source, options).render();

  describe(name, () => {
    before(() => ready);

    test("coverage is the true area, and shapes that abut leave no seam", () => {
      const { pixels } = draw(svg('<circle cx="100.3" cy="60.7" r="50"/>'));
      const area = pixels.reduce((sum, level, at) => sum + (at % 4 === 3 ? level / 255 : 0), 0);
      assert.ok(Math.abs(area - Math.PI * 50 ** 2) < 0.2, `${area}`);
      const halves = draw(svg('<path d="M0 0H200L0 120Z" fill="red"/><path d="M200 120V0L0 120Z" fill="red"/>'));
      assert.ok(halves.pixels.every((level, at) => level === [255, 0, 0, 255][at % 4]));
    });

    test("pixels are premultiplied, and a PNG keeps a faint colour's hue", async () => {
      const image = draw(svg('<rect width="9" height="9" fill="#c86432" opacity=".02"/>'));
      assert.deepEqual(pixel(image, 1, 1), [4, 2, 1, 5]);
      assert.deepEqual(pixel(await decode(image.asPng()), 1, 1), [200, 100, 50, 5]);
      image.straightPixels.fill(0);
      assert.deepEqual(pixel({ width: image.width, pixels: image.straightPixels }, 1, 1), [200, 100, 50, 5]);
      assert.equal(Buffer.isBuffer(image.pixels) && Buffer.isBuffer(image.asPng()), name === "native");
    });

    test("JPEG, WebP and the levels of PNG", async () => {
      const [image, onWhite] = [draw(SHAPES), draw(SHAPES, { background: "white" })];
      assert.equal((await sharp(image.asJpeg()).metadata()).format, "jpeg");
      assert.equal((await sharp(image.asWebp()).metadata()).format, "webp");
      assertAlike(await decode(image.asJpeg()), onWhite, { mean: 2, far: 0.01 });
      assertAlike(await decode(onWhite.asWebp({ quality: 80 })), onWhite, { mean: 5, far: 0.01 });
      for (const file of [
        onWhite.asWebp(),
        onWhite.asPng({ compression: "none" }),
        onWhite.asPng({ compression: "best" }),
      ]) {
        assertAlike(await decode(file), onWhite, { mean: 0 });
      }
      assert.ok(image.asJpeg(20).length < image.asJpeg({ quality: 95 }).length);
      assert.ok(image.asPng().length < image.asPng({ compression: "none" }).length / 10);
      assert.throws(() => image.asJpeg(101), /quality must be a number from 0 to 100/);
    });

    test("every kind of input gives the same picture", () => {
      const bytes = new TextEncoder().encode(SHAPES);
      const foreign = runInNewContext("Uint8Array.from(bytes)", { bytes });
      for (const source of [bytes, bytes.buffer, foreign, gzipSync(SHAPES), Buffer.from(`xx${SHAPES}`).subarray(2)]) {
        assertAlike(draw(source), draw(SHAPES), { mean: 0 });
      }
      const accented = svg('<text y="70" font-size="60">é</text>');
      const options = { font: fonts("Sans") };
      const declared = `<?xml version="1.0" encoding="ISO-8859-1"?>${accented}`;
      for (const source of [declared, Buffer.from(declared, "latin1"), Buffer.from(`\uFEFF${accented}`, "utf16le")]) {
        assertAlike(draw(source, options), draw(accented, options), { mean: 0 });
      }
      assert.throws(() => draw(Buffer.from(accented, "latin1"), options), /not UTF-8/);
    });

    test("many open documents each keep their own picture, whatever happens to their input", () => {
      const sources = Array.from({ length: 40 }, (_, at) =>
        Buffer.from(svg(`<rect width="9" height="9" fill="rgb(${at} 0 0)"/>`)),
      );
      const documents = sources.map((source) => new Resvg(source));
      for (const source of sources) source.fill(0);
      const images = documents.map((document) => document.render());
      images.forEach((image, at) => assert.deepEqual(pixel(image, 0, 0), [at, 0, 0, 255]));
      documents[0].free();
      images[0].free();
      assert.throws(() => documents[0].render(), /freed/);
      assert.throws(() => images[0].asPng(), /freed/);
    });

    test("fonts that are loaded once draw as those given each time, and generic families can be set", () => {
      const options = { ...fonts("Serif", "SansMono"), monospaceFamily: "DejaVu Sans Mono" };
      const font = new Fonts(options);
      assert.deepEqual(font.families.slice(0, 2), ["DejaVu Serif", "DejaVu Sans Mono"]);
      const image = draw(WORDS("monospace"), { font });
      assertAlike(image, draw(WORDS("DejaVu Sans Mono"), { font: options }), { mean: 0 });
      assert.ok(difference(image, draw(WORDS("serif"), { font })).mean > 1);
      assert.deepEqual(image.warnings, []);
    });

    test("a buffer that is filled with another font is read again", () => {
      const buffer = new Uint8Array(1 << 20);
      const [serif, mono] = ["Serif", "SansMono"].map((face) => {
        buffer.fill(0).set(readFileSync(fontFile(face)));
        return draw(WORDS("serif"), { font: { loadSystemFonts: false, fontBuffers: [buffer] } });
      });
      assert.ok(difference(serif, mono).mean > 1);
    });

    test("warnings name what is missing, and logLevel prints them", (context) => {
      const printed = context.mock.method(console, "warn", () => {});
      const source = svg(
        '\n<text y="50" font-family="Inter">漢</text><image width="9" height="9" href="https://example.com/a.png"/>',
      );
      const { warnings } = draw(source, { font: fonts("Sans") });
      for (const pattern of [/^line 2: .*Inter/, /U\+6F22/, /example\.com\/a\.png/])
        assert.ok(
          warnings.some((line) => pattern.test(line)),
          warnings.join("\n"),
        );
      assert.equal(printed.mock.callCount(), 0);
      draw(source, { font: fonts("Sans"), logLevel: "warn" });
      assert.equal(printed.mock.callCount(), warnings.length);
    });

    test("with no font given, text is drawn or else warned of", () => {
      const image = draw(WORDS("serif").replace("<text", '<rect width="5" height="5"/><text'), {
        font: { loadSystemFonts: false },
      });
      assert.deepEqual(pixel(image, 1, 1), [0, 0, 0, 255]);
      const inked = image.pixels.filter((level) => level > 0).length;
      if (name === "native") assert.ok(inked > 500);
      else assert.match(image.warnings.join(), /text is skipped: there is no font/);
    });

    test("colorScheme, stylesheet, and an SVG as a resolved image", () => {
      const resvg = new Resvg(svg('<rect width="9" height="9"/><image x="20" width="9" height="9" href="logo.svg"/>'), {
        colorScheme: "dark",
        stylesheet: "rect { fill: light-dark(red, lime) }",
      });
      resvg.resolveImage("logo.svg", Buffer.from(svg('<circle r="9" fill="blue"/>', 'viewBox="0 0 1 1"')));
      assert.deepEqual(
        [pixel(resvg.render(), 4, 4), pixel(resvg.render(), 24, 4)],
        [
          [0, 255, 0, 255],
          [0, 0, 255, 255],
        ],
      );
    });

    test("a limit that is passed is named", () => {
      for (const limit of ["inputBytes", "nodes", "nesting", "outputPixels", "pathSegments", "paintingSteps"]) {
        assert.throws(() => draw(SHAPES, { limits: { [limit]: 1 } }), {
          limit,
          message: new RegExp(`\`${limit}\` of 1`),
        });
        assert.equal(draw(SHAPES, { limits: { [limit]: Infinity } }).width, 200);
      }
    });

    test("bad input is an exception that names the cause", () => {
      const bomb = Array.from(
        { length: 30 },
        (_, at) => `<g id="g${at + 1}"><use href="#g${at}"/><use href="#g${at}"/></g>`,
      );
      const cases = [
        [undefined, {}, /the SVG must be a string/],
        ["", {}, /empty/],
        ["<svg><g></svg>", {}, /line 1, column \d+/],
        [RED, {}, /a PNG image, not SVG/],
        [svg("", 'width="0" height="5"'), {}, /width or height/],
        [svg("", 'width="100000" height="100000"'), {}, /outputPixels/],
        [svg("", 'width="1e30" height="1"'), {}, /too large/],
        [svg(`<defs><path id="g0"/>${bomb.join("")}</defs><use href="#g30"/>`), { limits: { nodes: 1e5 } }, /nodes/],
        [svg("<g>".repeat(5000) + "</g>".repeat(5000)), {}, /nesting/],
        [SHAPES, "width", /options must be an object/],
        [SHAPES, { fitto: {} }, /options\.fitto is not known/],
        [SHAPES, { fitTo: { mode: "width" } }, /fitTo\.value must be a finite number/],
        [SHAPES, { fitTo: { mode: "zoom", value: NaN } }, /fitTo\.value/],
        [SHAPES, { dpi: "96" }, /dpi must be a number above 0, not "96"/],
        [SHAPES, { background: "blurple" }, /"blurple", which is not a CSS colour/],
        [SHAPES, { font: { fontBuffers: [RED] } }, /fontBuffers\[0\].*not a TrueType/],
      ];
      for (const [source, options, message] of cases) assert.throws(() => draw(source, options), { message });
      assert.throws(() => new Resvg(SHAPES).cropByBBox({ x: 0, y: 0, width: 0, height: 5 }), /no area/);
      assert.throws(() => new Resvg(), { code: "InvalidArg" });
      assert.throws(() => new Resvg(""), { code: "GenericFailure" });
    });

    test("a damaged document gives a picture or an error of its own", () => {
      const whole =
        svg(`<filter id="f"><feGaussianBlur stdDeviation="3"/></filter><marker id="m"><path d="M0 0L3 3H0z"/></marker>
        <g transform="rotate(9)" filter="url(#f)"><path d="M9 9C90 9 9 90 90 90A20 30 4 1 1 50 50" stroke="red" stroke-dasharray="4 2"
        marker-end="url(#m)"/></g><text x="9" y="40" font-size="20" letter-spacing="2">A<tspan dx="3">b</tspan></text>`);
      const extremes = ["0", "-1", "1e38", "1e-38", "1e308", "NaN", "", "99999", "50%"];
      const font = new Fonts(fonts("Sans"));
      let [seed, drawn] = [7, 0];
      const random = (count) => (seed = (seed * 48271) % 2147483647) % count;
      for (let round = 0; round < 200; round++) {
        const source = whole.replace(/(?<![/w])\b\d+/g, (number) =>
          random(12) ? number : extremes[random(extremes.length)],
        );
        try {
          const resvg = new Resvg(source, {
            font,
            limits: { outputPixels: 1e6, geometrySteps: 1e7, paintingSteps: 1e8 },
          });
          [resvg.getBBox(), resvg.toString(), resvg.render().asPng()];
          drawn++;
        } catch (error) {
          assert.doesNotMatch(error.message, /has a fault|than WebAssembly has/, source);
        }
      }
      assert.ok(drawn > 100);
    });

    if (name !== "native") return;

    test("a font file is read again once it is replaced, and a missing one is an error", (context) => {
      const path = join(scratchFolder(context), "font.ttf");
      const font = { loadSystemFonts: false, fontFiles: [path] };
      assert.throws(() => draw(SHAPES, { font }), /cannot read .*font\.ttf/);
      for (const face of ["Serif", "SansMono"]) {
        copyFileSync(fontFile(face), path);
        assertAlike(draw(WORDS("serif"), { font }), draw(WORDS("serif"), { font: fonts(face) }), { mean: 0 });
      }
    });

    test("files are read only under resourcesDir", (context) => {
      const printed = context.mock.method(console, "warn", () => {});
      const folder = scratchFolder(context);
      writeFileSync(join(folder, "red.png"), RED);
      const source = svg(`<image width="9" height="9" href="${join(folder, "red.png")}"/>`);
      assert.deepEqual(pixel(draw(source, { resourcesDir: folder }), 4, 4), [255, 0, 0, 255]);
      for (const options of [{}, { resourcesDir: scratchFolder(context) }]) {
        const image = draw(source, options);
        assert.deepEqual(pixel(image, 4, 4), [0, 0, 0, 0]);
        assert.match(image.warnings[0], /blocked.*resourcesDir/);
      }
      assert.equal(printed.mock.callCount(), 1);
    });

    test("a timeout stops drawing, and threads change no byte", () => {
      assert.throws(() => draw(SHAPES, { timeout: 0 }), { limit: "timeout" });
      const fitTo = { mode: "zoom", value: 6 };
      assert.deepEqual(
        draw(SHAPES, { fitTo, threads: 1, timeout: 1e5 }).asPng(),
        ours.render(SHAPES, { fitTo }).asPng(),
      );
    });
  });
}
