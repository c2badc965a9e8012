// Questions whose answers must be Chromium's. Each takes a new context and the canvas's classes.
import { seeded } from "./random.mjs";

const attempt = (run) => {
  try {
    return run() ?? "nothing";
  } catch (error) {
    return error.name;
  }
};

/** What an attribute reads as after each value is set on a new state. */
const readBack = (context, name, values) =>
  values.map((value) => {
    context.reset();
    context[name] = value;
    return [value, context[name]];
  });

export const questions = {
  colours: (context) =>
    readBack(context, "fillStyle", [
      ...[
        "ReD",
        " #F80 ",
        "#12345680",
        "rgb(1.6, 2, 300)",
        "rgba(1,2,3,.45)",
        "rgb(1 2 3 / 33.3%)",
        "transparent",
        "currentColor",
      ],
      ...[
        "hsl(120 , 100%, 25%)",
        "hsla(-30deg 80% 40% / 0.5)",
        "hwb(200 10% 20%)",
        "color(display-p3 1 0.5 0)",
        "oklch(0.5 0.25 120)",
      ],
      ...[
        "lab(50 20 -30 / 0.5)",
        "color-mix(in srgb, red, blue)",
        "",
        "red blue",
        "rgb(1,2)",
        "#12",
        "rgb(1., 2, 3)",
        null,
        7,
      ],
    ]),

  fonts: (context) =>
    readBack(context, "font", [
      ...[
        "12pt Arial",
        "bold 2em/3 'A B', SERIF",
        "italic 300 1.5em x",
        "normal normal 400 12.5px a b",
        "small-caps 1in cursive",
      ],
      ...["bolder 0px a", "12 Arial", "bold bold 12px a", "12px", "12px a,", "-1px a", "12px inherit", "12px '1a'"],
    ]),

  attributes: (context) => [
    readBack(context, "letterSpacing", ["1PX", "0.5em", "-2px", "3", "10%", "normal", ""]),
    readBack(context, "filter", [
      "blur(2px)  sepia()",
      "blur(-1px)",
      "blur(2)",
      "",
      "inherit",
      "url(#a)",
      "drop-shadow(1px 2px)",
    ]),
    readBack(context, "globalCompositeOperation", ["clear", "Xor", "darker", "luminosity"]),
    readBack(context, "lineWidth", [0, -1, "2.5", null, true, Infinity]),
    readBack(context, "globalAlpha", [0, 1.01, "0.25", undefined]),
    readBack(context, "imageSmoothingEnabled", [0, "", "no"]),
    readBack(context, "textRendering", ["optimizeSpeed", "optimizespeed"]),
    [[1, 2, 3], [], [1, -1], ["4", 2], new Float32Array([2, 2])].map(
      (dashes) => context.setLineDash(dashes) ?? context.getLineDash(),
    ),
  ],

  exceptions: (context, { ImageData, OffscreenCanvas, Path2D, DOMMatrix, CanvasGradient }) =>
    [
      () => context.arc(0, 0, -1, 0, 1),
      () => context.arc(NaN, 0, -1, 0, 1),
      () => context.ellipse(0, 0, 1, -1, 0, 0, 1),
      () => context.roundRect(0, 0, 1, 1, -1),
      () => context.roundRect(0, 0, 1, 1, [1n]),
      () => context.fill("oddeven"),
      () => context.fill(undefined),
      () => context.fill(null, "nonzero"),
      () => context.stroke(null),
      () => context.clip(new Path2D(), null),
      () => context.isPointInPath({}, 1, 1),
      () => context.isPointInStroke(null, 1, 1),
      () => context.setLineDash(3),
      () => context.setTransform(1, 0),
      () => context.setTransform({ a: 1, m11: 2 }),
      () => context.lineTo(Symbol(), 1),
      () => context.drawImage({}, 0, 0),
      () => context.drawImage(context.canvas, 0, 0, 1),
      () => context.drawImage(new OffscreenCanvas(0, 1), 0, 0),
      () => context.createPattern(context.canvas, undefined),
      () => context.createPattern(context.canvas, "REPEAT"),
      () => context.createRadialGradient(0, 0, -1, 0, 0, 1),
      () => context.getImageData(0, 0, 0.9, 1),
      () => context.getImageData(2 ** 31, 0, 1, 1),
      () => context.getImageData(0, 0, 1, 1, { colorSpace: "cmyk" }),
      () => context.putImageData(new ImageData(1, 1), 0, 0, 0),
      () => context.putImageData({ width: 1, height: 1, data: [0, 0, 0, 0] }, 0, 0),
      () => new ImageData(0, 1),
      () => new ImageData(new Uint8ClampedArray(6), 1),
      () => new ImageData(new Uint8ClampedArray(8), 3),
      () => new ImageData(new Uint8ClampedArray(8), 1, 1),
      () => new ImageData(new Uint8Array(8), 1, 2),
      () => new Path2D().addPath({}),
      () => new DOMMatrix([1, 2, 3]),
      () => new DOMMatrix("translate(1em)"),
      () => new DOMMatrix("rotate(5)"),
      () => `${new DOMMatrix([NaN, 0, 0, 1, 0, 0])}`,
      () => new CanvasGradient(),
      () => new OffscreenCanvas(1, 1).transferToImageBitmap(),
    ].map((run) => [`${run}`, attempt(run)]),

  matrices(context, { DOMMatrix, DOMPoint }) {
    const start = new DOMMatrix([1, 2, 3, 5, 7, 11]);
    context.setTransform(start);
    context.rotate(1);
    context.scale(2, NaN);
    return [
      context.getTransform(),
      start.inverse(),
      start.rotate(30).skewX(10).skewY(20).flipX(),
      start.rotate(10, 20, 30).inverse(),
      start.rotateAxisAngle(1, 2, 3, 40).translate(1, 2, 3),
      start.scale(2, 3, 1, 4, 5).rotateFromVector(1, 2),
      start.scale3d(2, 1, 1, 1).preMultiplySelf({ b: 3, m34: 0.5 }),
      new DOMMatrix([1, 2, 2, 4, 0, 0]).inverse(),
      new DOMMatrix("translate(1in, 2px) rotate(0.25turn) scale(2, 50%) skewX(10deg)"),
      new DOMMatrix("perspective(100px) rotateY(30deg) translateZ(4px)"),
      new DOMMatrix(`${start.rotate(5, 0, 0)}`),
      Object.assign(new DOMMatrix(), { e: 4, m33: 2 }),
      start.transformPoint({ x: 1, y: 2 }),
      new DOMPoint(1, 2, 3, 4).matrixTransform(start),
    ].map((value) => value.toJSON());
  },

  "hit tests"(context, { Path2D }) {
    const random = seeded(1);
    const path = new Path2D("M10 10C150 0 -50 90 90 80L20 70Q60 20 80 30zM40 40h30v30h-30z");
    context.transform(2, 0.3, -0.2, 1.5, 30, 0);
    context.ellipse(50, 50, 40, 25, 1, 0, 5);
    Object.assign(context, { lineWidth: 12, lineCap: "square" });
    return Array.from({ length: 100 }, () => {
      const point = [random(0, 240), random(0, 180)];
      const areas = [
        context.isPointInPath(...point),
        context.isPointInPath(path, ...point),
        context.isPointInPath(path, ...point, "evenodd"),
      ];
      return [...areas, context.isPointInStroke(...point), context.isPointInStroke(path, ...point)];
    });
  },

  "image data"(context, { ImageData }) {
    context.fillStyle = "rgb(50, 100, 150)";
    context.fillRect(0, 0, 2, 2);
    context.putImageData(
      new ImageData(new Uint8ClampedArray([200, 100, 80, 255]), 1, 1, { colorSpace: "display-p3" }),
      1,
      1,
    );
    return [context.getImageData(2, 2, -3, -3), context.getImageData(0, 0, 1, 1, { colorSpace: "display-p3" })].map(
      (image) => [...image.data],
    );
  },

  "text metrics"(context) {
    const styles = [
      {},
      { font: "italic bold 37px 'Liberation Serif'", textAlign: "center", textBaseline: "middle" },
      { font: "50px 'DejaVu Sans'", direction: "rtl", textBaseline: "top" },
      { letterSpacing: "0.1em", wordSpacing: "7px", textBaseline: "hanging" },
      { fontKerning: "none", textAlign: "right", textBaseline: "bottom" },
      { font: "30px 'DejaVu Sans'", fontStretch: "semi-condensed", textBaseline: "ideographic" },
    ];
    const names =
      `width actualBoundingBoxLeft actualBoundingBoxRight actualBoundingBoxAscent actualBoundingBoxDescent fontBoundingBoxAscent
      fontBoundingBoxDescent hangingBaseline alphabeticBaseline ideographicBaseline`.split(/\s+/);
    // Chromium's canvas shapes each word alone, so no space here is beside a letter that is kerned with it.
    return styles.flatMap((style) =>
      ["AVATAR office", " jog\tjog\n"].map((text) => {
        context.reset();
        const metrics = Object.assign(context, { font: "40px 'Liberation Sans'" }, style).measureText(text);
        return Object.fromEntries(names.map((name) => [name, metrics[name]]));
      }),
    );
  },
};
