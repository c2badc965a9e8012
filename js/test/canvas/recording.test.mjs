// Recording calls must give what drawing them at once would.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Path2D } from "truecurve/canvas";
import { allPixels, newContext, paintedArea, pixel } from "./helpers.mjs";
import { seeded } from "./shared/random.mjs";

test("what is drawn does not change with the gradient, the path or the canvas that it was drawn with", () => {
  const [context, other] = [newContext(4, 1), newContext(1, 1)];
  const gradient = context.createLinearGradient(0, 0, 1, 0);
  gradient.addColorStop(0, "red");
  const path = new Path2D("M0 0h1v1h-1z");
  context.fillStyle = gradient;
  context.fill(path);
  context.save();
  path.rect(3, 0, 1, 1);
  gradient.addColorStop(1, "blue");
  context.fillStyle = "no colour";
  context.fillRect(1, 0, 1, 1);
  context.fillStyle = "green";
  context.restore();
  assert.equal(context.fillStyle, gradient);
  other.fillStyle = "lime";
  other.fillRect(0, 0, 1, 1);
  context.drawImage(other.canvas, 2, 0);
  other.clearRect(0, 0, 1, 1);
  assert.deepEqual([...allPixels(context)], [255, 0, 0, 255, 0, 0, 255, 255, 0, 255, 0, 255, 0, 0, 0, 0]);
  context.fillRect(3, 0, 1, 1);
  assert.deepEqual(pixel(context, 3, 0), [0, 0, 255, 255]);
});

test("an argument may draw on another canvas while it is converted", () => {
  const [context, other] = [newContext(1, 1), newContext(1, 1)];
  const meddle = (value) => ({
    toString: () => [Object.assign(other, { fillStyle: "blue" }).fillRect(0, 0, 1, 1), value][1],
  });
  context.fillStyle = meddle("red");
  context.fillRect(meddle(0), 0, meddle(1), 1);
  assert.deepEqual(
    [pixel(context, 0, 0), pixel(other, 0, 0)],
    [
      [255, 0, 0, 255],
      [0, 0, 255, 255],
    ],
  );
});

/** One call, or a few, on whole pixels and in opaque colours, where rounding between calls changes nothing. */
function wholePixelCall(context, random) {
  const whole = (low, high) => Math.floor(random(low, high));
  const rect = random() < 0.1 ? [-5, -5, 60, 60] : [whole(-5, 40), whole(-5, 40), whole(-20, 30), whole(-20, 30)];
  const calls = [
    () => Object.assign(context, { fillStyle: `rgb(${whole(0, 256)} 99 ${whole(0, 256)})` }).fillRect(...rect),
    () => context.fillRect(...rect),
    () => context.clearRect(...rect),
    () => context.save(),
    () => context.restore(),
    () => [
      context.restore(),
      context.save(),
      context.beginPath(),
      context.rect(...rect),
      context.rect(9, 9, 20, 20),
      context.clip("evenodd"),
    ],
    () => context.setTransform(1, 0, 0, 1, whole(-3, 3), whole(-3, 3)),
    () =>
      (context.globalCompositeOperation = [
        "source-over",
        "source-over",
        "xor",
        "destination-in",
        "copy",
        "source-atop",
      ][whole(0, 6)]),
    () => Object.assign(context, { shadowColor: random() < 0.3 ? "navy" : "transparent", shadowOffsetX: whole(-9, 9) }),
    () => context.drawImage(context.canvas, rect[0], rect[1]),
  ];
  calls[whole(0, calls.length)]();
}

test("reading or encoding between calls does not change the picture", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const [recorded, read] = [newContext(40, 40), newContext(40, 40)];
    const [first, second] = [seeded(seed), seeded(seed)];
    const files = [];
    for (let call = 0; call < 40; call++) {
      wholePixelCall(recorded, first);
      wholePixelCall(read, second);
      if (call % 3 === 0) files.push(read.canvas.encode());
      else pixel(read, call, call);
    }
    assert.deepEqual(allPixels(read), allPixels(recorded), `seed ${seed}`);
    assert.deepEqual(await files.at(-1), recorded.canvas.toBuffer(), `seed ${seed}`);
  }
});

test("no numbers, however extreme, make a canvas fail", () => {
  const NUMBERS = [
    0,
    -0,
    1,
    -1,
    0.5,
    7,
    30,
    -30,
    1e-300,
    1e-9,
    1e9,
    -1e15,
    1e38,
    1e300,
    -Number.MAX_VALUE,
    NaN,
    Infinity,
  ];
  const image = Object.assign(newContext(3, 3), { fillStyle: "red" });
  image.fillRect(0, 0, 2, 2);
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const pick = (list) => list[Math.floor(random(0, list.length))];
    const some = (count) => Array.from({ length: count }, () => (random() < 0.6 ? random(-5, 30) : pick(NUMBERS)));
    const sizes = (count) => some(count).map((number) => (Number.isFinite(number) ? Math.abs(number) : 1));
    const context = newContext(24, 24);
    const paint = (gradient) => {
      for (const color of ["red", "#00f8"]) gradient.addColorStop(random(), color);
      context.fillStyle = context.strokeStyle = gradient;
    };
    const calls = [
      ...Object.entries({
        moveTo: 2,
        lineTo: 2,
        bezierCurveTo: 6,
        rect: 4,
        fillRect: 4,
        strokeRect: 4,
        clearRect: 4,
        scale: 2,
        rotate: 1,
        translate: 2,
        transform: 6,
      }).map(
        ([name, count]) =>
          () =>
            context[name](...some(count)),
      ),
      ...Object.entries({ arc: 5, arcTo: 5, ellipse: 7, roundRect: 5 }).map(
        ([name, count]) =>
          () =>
            context[name](...sizes(count)),
      ),
      ...["fill", "stroke", "clip", "fill", "stroke"].map((name) => () => context[name]()),
      ...["lineWidth", "miterLimit", "shadowBlur", "shadowOffsetX"].map((name) => () => (context[name] = some(1)[0])),
      ...["fillText", "strokeText"].map((name) => () => context[name]("Ag", ...some(3))),
      () =>
        Object.assign(context, {
          shadowColor: "blue",
          lineJoin: pick(["round", "miter"]),
          font: `${sizes(1)}px serif`,
        }),
      () => (context.filter = `blur(${sizes(1)}px) contrast(${sizes(1)})`),
      () => context.drawImage(image.canvas, ...some(8)),
      () => context.isPointInStroke(...some(2)) || context.isPointInPath(...some(2)),
      () => paint(context.createRadialGradient(...sizes(6))),
      () => paint(context.createLinearGradient(...sizes(4))),
      () => paint(context.createConicGradient(...sizes(3))),
      () =>
        (context.fillStyle = context.createPattern(image.canvas, pick(["repeat", "repeat-x"]))).setTransform({
          a: some(1)[0],
          e: some(1)[0],
        }),
    ];
    assert.doesNotThrow(() => {
      for (let call = 0; call < 25; call++) pick(calls)();
      allPixels(context);
    }, `seed ${seed}`);
  }
});

test("a drawing that fails is the error of each reading, until the canvas is cleared", () => {
  const context = newContext(1000, 10);
  context.setLineDash([1e-5]);
  context.strokeRect(1, 1, 900, 5);
  assert.throws(() => pixel(context, 0, 0), /dashes/);
  assert.throws(() => context.canvas.toBuffer(), /dashes/);
  context.clearRect(0, 0, 1000, 10);
  assert.equal(paintedArea(context), 0);
  const huge = newContext(1e6, 1e6);
  huge.fillRect(0, 0, 1, 1);
  assert.throws(() => pixel(huge, 0, 0), /1000000 x 1000000 is too large/);
});
