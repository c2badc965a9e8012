// Drawings that use each part of the 2D context. The same code runs in Node and in Chromium. Each takes a context
// of `SIZE`, and an object with the canvas's classes and `loadImage`.
export const SIZE = [400, 300];

const OPERATORS = `source-over source-in source-out source-atop destination-over destination-in destination-out
  destination-atop lighter copy xor multiply screen overlay darken lighten color-dodge color-burn hard-light
  soft-light difference exclusion hue saturation color luminosity`.split(/\s+/);

const BADGE = `data:image/svg+xml,${encodeURIComponent(
  `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="16"><rect width="20" height="16" rx="4" fill="#fc0"/>
  <circle cx="10" cy="8" r="5" fill="none" stroke="navy"/><path d="M2 14L18 2" stroke="crimson" stroke-width=".5"/></svg>`,
)}`;

/** Draws each item in a cell of a grid, from the cell's corner. */
function grid(context, columns, items, draw) {
  const [width, height] = [Math.floor(SIZE[0] / columns), Math.floor(SIZE[1] / Math.ceil(items.length / columns))];
  items.forEach((item, index) => {
    context.save();
    context.translate((index % columns) * width, Math.floor(index / columns) * height);
    context.beginPath();
    context.rect(0, 0, width, height);
    context.clip();
    context.beginPath();
    draw(item, index);
    context.restore();
  });
}

function withStops(gradient) {
  gradient.addColorStop(1, "rgba(0, 0, 255, 0.4)");
  gradient.addColorStop(0, "red");
  gradient.addColorStop(0.5, "gold");
  gradient.addColorStop(0.5, "teal");
  return gradient;
}

function tile({ OffscreenCanvas }) {
  const context = new OffscreenCanvas(24, 24).getContext("2d");
  context.fillStyle = "tomato";
  context.fillRect(0, 0, 12, 24);
  context.fillStyle = "rgba(0, 80, 200, 0.6)";
  context.fillRect(6, 0, 18, 12);
  return context.canvas;
}

export const drawings = {
  paths(context, { Path2D, DOMMatrix }) {
    context.fillStyle = "#9cf";
    context.lineWidth = 3;
    const star = new Path2D("M50 8L74 88L10 36H90L26 88Z");
    const shapes = [
      () => context.arc(50, 50, 40, 1, 5),
      () => context.arc(50, 50, 40, 1, 5, true),
      () => context.arc(50, 50, 40, 0, 2 * Math.PI, true),
      () => context.ellipse(50, 50, 45, 20, 0.7, -1, 4),
      () => [context.moveTo(10, 10), context.arcTo(90, 10, 40, 90, 20), context.arcTo(10, 90, 10, 10, 12)],
      () => context.roundRect(10, 10, 80, 80, [30, { x: 10, y: 40 }, 0, 90]),
      () => context.roundRect(90, 90, -80, -60, [25, 5]),
      () => [
        context.moveTo(10, 80),
        context.bezierCurveTo(150, 0, -50, 0, 90, 80),
        context.quadraticCurveTo(50, 110, 30, 70),
      ],
      () => context.fill(star, "evenodd"),
      () => context.stroke(new Path2D("M20 50a30 20 30 1 1 40 20q-20 30-40 0t-10-20z")),
      () => {
        const both = new Path2D(star);
        both.addPath(star, new DOMMatrix().translate(60, 0).rotate(20).scale(0.4));
        context.fill(both);
      },
      () => [context.moveTo(10, 10), context.scale(2, 0.5), context.arc(25, 100, 18, 0, 4), context.closePath()],
    ];
    grid(context, 4, shapes, (add) => [add(), context.fill(), context.stroke()]);
  },

  // The dashes start in a gap: Chromium gives caps to a dash across the start of a rectangle, and the standard a join.
  lines(context) {
    const styles = ["butt", "round", "square"].flatMap((lineCap) => [
      { lineCap, lineJoin: "miter" },
      { lineCap, lineJoin: "miter", miterLimit: 2 },
      { lineCap, lineJoin: "round", dashes: [20, 14, 2], lineDashOffset: 25.5 },
      { lineCap, lineJoin: "bevel", skew: 0.3 },
    ]);
    grid(context, 4, styles, ({ dashes = [], skew = 0, ...style }) => {
      Object.assign(context, { lineWidth: 10, strokeStyle: "rgba(120, 0, 90, 0.7)" }, style);
      context.transform(1, 0, skew, 1, -50 * skew, 0);
      context.setLineDash(dashes);
      for (const [x, y] of [
        [15, 85],
        [35, 25],
        [55, 85],
        [85, 50],
      ])
        context.lineTo(x, y);
      context.stroke();
      context.strokeRect(60, 12, 28, 22);
    });
  },

  gradients(context) {
    const gradients = [
      context.createLinearGradient(10, 10, 90, 60),
      context.createRadialGradient(50, 50, 0, 50, 50, 45),
      context.createRadialGradient(30, 30, 5, 50, 50, 45),
      context.createRadialGradient(25, 50, 8, 70, 50, 22),
      context.createRadialGradient(25, 30, 15, 70, 70, 15),
      context.createConicGradient(1, 50, 50),
    ].map(withStops);
    grid(context, 4, [...gradients, ...gradients], (gradient, index) => {
      context.fillStyle = context.strokeStyle = gradient;
      if (index < gradients.length) return context.fillRect(2, 2, 96, 96);
      context.rect(15, 15, 70, 70);
      context.transform(1, 0.2, 0, 0.8, 0, 0);
      Object.assign(context, { globalAlpha: 0.7, lineWidth: 24 });
      context.stroke();
    });
  },

  patterns(context, classes) {
    const repetitions = ["repeat", "repeat-x", "repeat-y", "no-repeat"];
    grid(context, 4, [...repetitions, ...repetitions], (repetition, index) => {
      const pattern = context.createPattern(tile(classes), repetition);
      context.fillStyle = pattern;
      if (index >= 4) pattern.setTransform(new classes.DOMMatrix().rotate(25).scale(1.5));
      context.translate(30, 40);
      context.fillRect(-25, -35, 90, 140);
    });
  },

  images(context, classes) {
    const image = tile(classes);
    const calls = [
      () => context.drawImage(image, 20, 20),
      () => context.drawImage(image, 5, 5, 90, 70),
      () => context.drawImage(image, 4, 4, 14, 14, 5, 5, 84, 84),
      () => context.drawImage(image, -12, 6, 48, 48, 5, 5, 96, 96),
      () => context.drawImage(image, 24, 24, -20, -20, 95, 95, -80, -80),
      () => [context.rotate(0.4), context.drawImage(image, 35, -5, 60, 60)],
      () => Object.assign(context, { imageSmoothingEnabled: false }).drawImage(image, 2, 2, 96, 96),
      () => Object.assign(context, { imageSmoothingQuality: "high", globalAlpha: 0.6 }).drawImage(image, 2, 2, 96, 96),
      () => context.drawImage(context.canvas, 100, 0, 200, 200, 0, 0, 100, 100),
    ];
    grid(context, 4, calls, (call) => call());
    const pixels = context.getImageData(100, 0, 100, 100);
    context.putImageData(pixels, 100, 200);
    context.putImageData(pixels, 200, 200, 80, 60, -50, -40);
    context.clearRect(120, 220, 30, 30);
  },

  async "SVG images"(context, { loadImage }) {
    const badge = await loadImage(BADGE);
    context.drawImage(badge, 4, 4);
    context.drawImage(badge, 30, 4, 200, 160);
    context.drawImage(badge, 5, 4, 10, 8, 240, 4, 150, 120);
    context.fillStyle = context.createPattern(badge, "repeat");
    context.fillRect(0, 176, 200, 112);
    Object.assign(context, { shadowColor: "green", shadowOffsetX: 8, shadowBlur: 6, globalAlpha: 0.7 });
    context.rotate(0.2);
    context.drawImage(badge, 270, 100, 125, 100);
  },

  operators(context) {
    grid(context, 7, OPERATORS, (operator) => {
      context.fillStyle = "rgba(30, 120, 220, 0.8)";
      context.fillRect(2, 2, 38, 50);
      context.globalCompositeOperation = operator;
      context.fillStyle = "rgba(240, 100, 40, 0.7)";
      context.arc(34, 46, 20, 0, 7);
      context.fill();
    });
  },

  shadows(context, classes) {
    const gradient = withStops(context.createLinearGradient(20, 0, 70, 0));
    const calls = [
      () => context.fillRect(20, 20, 50, 50),
      () => Object.assign(context, { shadowBlur: 0 }).fillRect(20, 20, 50, 50),
      () => Object.assign(context, { shadowBlur: 24 }).fillRect(25, 25, 40, 40),
      () => Object.assign(context, { lineWidth: 6 }).strokeRect(20, 20, 50, 50),
      () => Object.assign(context, { fillStyle: gradient }).fillRect(20, 20, 50, 50),
      () => context.drawImage(tile(classes), 20, 20, 48, 48),
      () => Object.assign(context, { globalAlpha: 0.5 }).fillRect(20, 20, 50, 50),
      () => [context.rotate(0.5), context.scale(2, 2), context.fillRect(18, -4, 22, 22)],
      () => Object.assign(context, { shadowOffsetX: 520 }).fillRect(-500, 20, 50, 50),
      () => Object.assign(context, { globalCompositeOperation: "xor" }).fillRect(20, 20, 50, 50),
      () => [context.roundRect(15, 15, 60, 50, 14), context.fill()],
      () => [context.arc(45, 45, 28, 0, 7), context.fill()],
    ];
    Object.assign(context, {
      fillStyle: "orange",
      shadowColor: "rgba(0, 0, 90, 0.8)",
      shadowBlur: 8,
      shadowOffsetX: 9,
      shadowOffsetY: 12,
    });
    grid(context, 4, calls, (call) => call());
  },

  filters(context) {
    const filters =
      `blur(3px); brightness(1.5); contrast(40%); drop-shadow(6px 8px 3px green); grayscale(1); hue-rotate(100deg);
      invert(0.8); opacity(50%); saturate(3); sepia(1); blur(2px) invert(1) drop-shadow(4px 4px #00f); none`.split(";");
    context.fillStyle = withStops(context.createLinearGradient(8, 0, 40, 0));
    grid(context, 4, filters, (filter) => {
      context.filter = filter.trim();
      context.scale(2, 2);
      context.fillRect(8, 8, 32, 32);
    });
  },

  clips(context, { Path2D }) {
    context.save();
    context.arc(130, 150, 120, 0, 7);
    context.arc(130, 150, 50, 0, 7);
    context.clip("evenodd");
    context.fillStyle = "plum";
    context.fillRect(0, 0, 400, 300);
    context.save();
    context.rotate(0.3);
    context.clip(new Path2D("M60 0h200v120H60z"));
    context.fillStyle = "teal";
    context.fillRect(0, 0, 400, 300);
    context.clearRect(120, 0, 20, 300);
    context.restore();
    context.fillRect(0, 220, 400, 20);
    context.restore();
    context.fillRect(300, 20, 60, 260);
  },

  text(context) {
    const styles = [
      {},
      { font: "italic bold 22px 'Liberation Serif'" },
      { font: "small-caps 22px 'DejaVu Sans'" },
      { textAlign: "center", textBaseline: "top" },
      { textAlign: "end", textBaseline: "middle" },
      { textBaseline: "bottom", letterSpacing: "3px" },
      { textBaseline: "hanging", wordSpacing: "1em" },
      { textBaseline: "ideographic", fontKerning: "none" },
      { font: "22px 'DejaVu Sans'", direction: "rtl", text: "abc سلام!" },
      { maxWidth: 50 },
      { font: "40px 'Liberation Sans'", method: "strokeText", text: "Wg" },
      {
        shadowColor: "red",
        shadowBlur: 3,
        shadowOffsetY: 8,
        fillStyle: withStops(context.createLinearGradient(70, 0, 170, 0)),
      },
    ];
    context.font = "20px 'Liberation Sans'";
    grid(context, 2, styles, ({ text = "AVE in Togo", maxWidth, method = "fillText", ...style }) => {
      Object.assign(context, style)[method](text, 100, 28, maxWidth);
    });
  },
};
