// A PDF of two pages for pdf.js to draw: one of text in embedded fonts, and one of graphics.
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { PNG } from "pngjs";
import support from "../support.cjs";
import { seeded } from "./shared/random.mjs";

const WORDS =
  "a curve is solved against the grid and every pixel gets its true share of each colour that covers it".split(" ");

/** A PNG with smooth areas, edges and a little noise, as a photograph has. */
export function photograph(width, height) {
  const random = seeded(2);
  const png = new PNG({ width, height });
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [x, y] = [(pixel % width) / width, Math.floor(pixel / width) / height];
    const isLand = y > 0.6 + 0.1 * Math.sin(9 * x) + 0.03 * Math.sin(40 * x);
    const color = isLand
      ? [60 + 90 * x, 130 + 30 * Math.sin(50 * x * y), 50]
      : [90 + 200 * y, 150 + 120 * y, 240 - 60 * x];
    png.data.set([...color.map((level) => level + random(-3, 3)), 255], 4 * pixel);
  }
  return PNG.sync.write(png);
}

export async function pdfFile() {
  const random = seeded(3);
  const pdf = new PDFDocument();
  pdf.font(support.fontFile("Sans-Bold")).fontSize(24).text("On true pictures").moveDown();
  const text = Array.from({ length: 750 }, () => WORDS[Math.floor(random(0, WORDS.length))]).join(" ");
  pdf.font(support.fontFile("Serif")).fontSize(9).text(text, { columns: 2, align: "justify", height: 580 });

  pdf.addPage().image(photograph(600, 400), 50, 50, { width: 240 }).image(photograph(30, 20), 320, 50, { width: 240 });
  pdf.rect(50, 240, 240, 140).fill(pdf.linearGradient(50, 240, 290, 380).stop(0, "navy").stop(1, "orange"));
  pdf.circle(440, 310, 70).fill(pdf.radialGradient(420, 290, 5, 440, 310, 70).stop(0, "white").stop(1, "crimson"));
  pdf.save().ellipse(300, 590, 250, 120).clip();
  for (let index = 0; index < 80; index++) {
    const color = [random(0, 255), random(0, 255), random(0, 255)].map(Math.floor);
    pdf
      .roundedRect(random(20, 540), random(450, 700), random(20, 80), random(20, 60), 6)
      .fillOpacity(0.5)
      .fillAndStroke(color, "#333");
  }
  pdf.restore().ellipse(300, 590, 250, 120).dash(8, { space: 4 }).lineWidth(3).stroke("black");
  pdf.end();
  return new Uint8Array(await buffer(pdf));
}
