// Registered fonts. The advances are those in the `hmtx` tables of DejaVu, whose em is 2,048 units.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { afterEach, test } from "node:test";
import { GlobalFonts, deregisterAllFonts, loadImage, registerFont } from "truecurve/canvas";
import support from "../support.cjs";
import { allPixels, assertNear, newContext, paintedArea } from "./helpers.mjs";

const dejaVu = support.fontFile;

const ADVANCE_OF_I = { mono: 1233, sans: 569, bold: 702, serif: 655 };
const advance = (font) => Object.assign(newContext(1, 1), { font }).measureText("i").width;
afterEach(deregisterAllFonts);

test("registerFont names a font and its style, also for a canvas that is in use", () => {
  const context = Object.assign(newContext(1, 1), { font: "2048px Mine, 'DejaVu Sans'" });
  assert.equal(context.measureText("i").width, ADVANCE_OF_I.sans);
  registerFont(dejaVu("SansMono"), { family: "Mine" });
  registerFont(dejaVu("Serif"), { family: "Mine", weight: "bold", style: "italic" });
  assert.equal(context.measureText("i").width, ADVANCE_OF_I.mono);
  assert.equal(advance("italic bold 2048px mine"), ADVANCE_OF_I.serif);
  deregisterAllFonts();
  assert.equal(context.measureText("i").width, ADVANCE_OF_I.sans);
});

test("GlobalFonts takes each style from its file, lists fonts and removes them", () => {
  const bold = GlobalFonts.registerFromPath(dejaVu("Sans-Bold"), "Ours");
  const regular = GlobalFonts.register(readFileSync(dejaVu("SansMono")), "Ours");
  assert.deepEqual(GlobalFonts.registerFromPath(dejaVu("SansMono"), "Ours"), regular);
  assert.deepEqual([advance("2048px Ours"), advance("bold 2048px Ours")], [ADVANCE_OF_I.mono, ADVANCE_OF_I.bold]);
  assert.deepEqual(
    GlobalFonts.families.find(({ family }) => family === "Ours").styles.map(({ weight }) => weight),
    [700, 400],
  );
  assert.equal(GlobalFonts.remove(regular), true);
  assert.equal(advance("2048px Ours"), ADVANCE_OF_I.bold);
  assert.equal(GlobalFonts.removeBatch([bold, regular]), 1);
  assert.equal(GlobalFonts.has("Ours"), false);
  assert.equal(GlobalFonts.loadFontsFromDir(dirname(dejaVu("Sans"))), 22);
});

test("a file that is no font is refused", () => {
  assert.throws(() => registerFont(new URL(import.meta.url), { family: "No" }), /fonts\.test\.mjs: .*font/);
  assert.throws(() => registerFont("/no/such/font.ttf", { family: "No" }), { code: "ENOENT" });
  assert.throws(() => registerFont(dejaVu("Sans"), { family: "No", weight: "heavy" }), /weight/);
  assert.equal(GlobalFonts.register(Buffer.from("no font")), null);
  assert.equal(GlobalFonts.has("No"), false);
});

test("text covers its true area, and SVG images share the registered fonts", async () => {
  registerFont(dejaVu("Sans"), { family: "Mine" });
  const [context, other] = [newContext(100, 100), newContext(100, 100)];
  context.font = "81.92px Mine";
  context.fillText("I", 10.3, 80.6);
  // The letter is a rectangle of 202 by 1,493 units.
  assertNear(paintedArea(context), 202 * 1493 * 0.04 ** 2, 0.5);
  const text = '<text x="10.3" y="80.6" font-family="Mine" font-size="81.92">I</text>';
  other.drawImage(
    await loadImage(`<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100">${text}</svg>`),
    0,
    0,
  );
  assertNear(allPixels(other), allPixels(context), 1);
});

test("colour emoji keep their colours, and cast a shadow of the shadow's colour", () => {
  const context = Object.assign(newContext(120, 60), {
    font: "40px sans-serif",
    shadowColor: "blue",
    shadowOffsetX: 60,
  });
  context.fillText("🍎", 5, 45);
  const [apple, shadow] = [30, 90].map((x) => context.getImageData(x, 35, 1, 1).data);
  assert.ok(apple[0] > 180 && apple[2] < 90, `${apple}`);
  assert.deepEqual([...shadow], [0, 0, 255, 255]);
});

test("half of a surrogate pair does not join the next call's", () => {
  const [context, other] = [newContext(60, 30), newContext(60, 30)];
  ["\ud83c", "\udf4e"].forEach((half, index) => {
    context.fillText(half, 30 * index, 20);
    other.fillText("\ufffd", 30 * index, 20);
  });
  assert.ok(paintedArea(context) > 0);
  assert.deepEqual(allPixels(context), allPixels(other));
});
