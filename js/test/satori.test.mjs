// Cards from the real satori come out as they do in Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import satori from "satori";
import support from "./support.cjs";

const { assertAlike, builds, decodePng, fontFile, keep, launchChromium, makePng } = support;
const [WIDTH, HEIGHT] = [800, 420];
const FACES = [
  ["Sans", 400],
  ["Sans-Bold", 700],
];
const fonts = FACES.map(([face, weight]) => ({ name: "DejaVu Sans", data: readFileSync(fontFile(face)), weight }));
const photo = `data:image/png;base64,${makePng(160, 160, (x, y) => [x + 60, y + 40, 220 - x, 255]).toString("base64")}`;

const box = (style, ...children) => ({ type: "div", props: { style: { display: "flex", ...style }, children } });
const card = (style, ...children) =>
  box(
    {
      width: "100%",
      height: "100%",
      boxSizing: "border-box",
      padding: 48,
      flexDirection: "column",
      justifyContent: "space-between",
      ...style,
    },
    ...children,
  );

const CARDS = {
  article: card(
    { backgroundImage: "linear-gradient(135deg, #1e1b4b, #7c3aed 60%, #f472b6)", color: "white" },
    box(
      { fontSize: 50, fontWeight: 700, textShadow: "0 4px 8px rgba(0,0,0,.6)" },
      "Every pixel within one level of the true picture",
    ),
    box(
      { alignItems: "center", gap: 20, fontSize: 26 },
      {
        type: "img",
        props: { src: photo, width: 96, height: 96, style: { borderRadius: 48, border: "4px solid white" } },
      },
      box({ textDecoration: "underline" }, "Twelve minutes to read"),
    ),
  ),
  panels: card(
    {
      backgroundColor: "#f8fafc",
      backgroundImage: "radial-gradient(circle at 25px 25px, #cbd5e1 6%, transparent 0%)",
      backgroundSize: "50px 50px",
    },
    box(
      { padding: 24, borderRadius: 20, background: "white", boxShadow: "0 12px 32px rgba(15,23,42,.3)", fontSize: 32 },
      "A shadow",
    ),
    box(
      {
        padding: 20,
        border: "3px dashed #0ea5e9",
        borderRadius: 12,
        transform: "rotate(-3deg)",
        opacity: 0.8,
        fontSize: 28,
      },
      "Turned",
    ),
    box(
      { height: 70, borderRadius: 35, overflow: "hidden", boxShadow: "inset 0 0 12px #334155" },
      box({ width: "62%", background: "#22c55e" }),
    ),
  ),
  effects: card(
    { background: "#0f172a" },
    box(
      {
        fontSize: 84,
        fontWeight: 700,
        backgroundImage: "linear-gradient(90deg, #22d3ee, #facc15)",
        backgroundClip: "text",
        color: "transparent",
      },
      "Gradient text",
    ),
    box(
      { gap: 40 },
      box({ width: 150, height: 150, background: "#f43f5e", filter: "blur(10px)" }),
      box({ width: 150, height: 150, background: "#a3e635", clipPath: "polygon(50% 0, 100% 100%, 0 100%)" }),
      box({
        width: 150,
        height: 150,
        backgroundImage: `url(${photo})`,
        maskImage: "linear-gradient(black, transparent)",
      }),
    ),
  ),
};

const packages = builds();
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT } });
after(() => browser.close());

for (const [name, element] of Object.entries(CARDS)) {
  test(`the card "${name}"`, async () => {
    const source = await satori(element, { width: WIDTH, height: HEIGHT, fonts });
    await page.setContent(
      `<body style="margin: 0"><img src="data:image/svg+xml;base64,${Buffer.from(source).toString("base64")}">`,
    );
    const expected = await page.screenshot();
    keep(`${name}-chromium.png`, expected);
    for (const { name: build, ours, ready } of packages) {
      await ready;
      const image = new ours.Resvg(source).render();
      keep(`${name}-${build}.png`, image.asPng());
      assert.deepEqual(image.warnings, []);
      // Chromium measures curves roughly, so its dashes drift by a part of a pixel.
      assertAlike(image, decodePng(expected), { mean: 1.2, far: name === "panels" ? 0.002 : 0.0005 });
    }
  });
}
