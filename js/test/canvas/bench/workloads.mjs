// What the benchmark draws, beside the clients. Each takes a context of `SIZE`, a source of numbers and a photograph.
export const SIZE = [1200, 800];
const [WIDTH, HEIGHT] = SIZE;

const WORDS = "Revenue growth margin north south quarter forecast average total index volume share price yield".split(
  " ",
);
const color = (random, alpha) => `rgba(${random(0, 256) | 0}, ${random(0, 256) | 0}, ${random(0, 256) | 0}, ${alpha})`;

export const workloads = {
  "100,000 small calls"(context, random) {
    const palette = Array.from({ length: 20 }, () => color(random, 0.8));
    // Each round makes ten calls, which draw a square, a dot and a tick.
    for (let round = 0; round < 10_000; round++) {
      context.fillStyle = palette[round % palette.length];
      context.fillRect(random(0, WIDTH), random(0, HEIGHT), 5, 5);
      context.beginPath();
      context.arc(random(0, WIDTH), random(0, HEIGHT), 3, 0, 2 * Math.PI);
      context.fill();
      const [x, y] = [random(0, WIDTH), random(0, HEIGHT)];
      context.strokeStyle = palette[(7 * round) % palette.length];
      context.beginPath();
      context.moveTo(x, y);
      context.lineTo(x + random(-8, 8), y + random(-8, 8));
      context.stroke();
    }
  },

  "100,000 small shapes"(context, random) {
    for (let shape = 0; shape < 100_000; shape++) {
      context.fillStyle = color(random, 1);
      const [x, y] = [random(0, WIDTH), random(0, HEIGHT)];
      if (shape % 2 === 0) {
        context.fillRect(x, y, 3, 3);
      } else {
        context.beginPath();
        context.arc(x, y, 2, 0, 2 * Math.PI);
        context.fill();
      }
    }
  },

  curves(context, random) {
    for (let shape = 0; shape < 600; shape++) {
      const [x, y] = [random(0, WIDTH), random(0, HEIGHT)];
      const near = () => [x + random(-100, 100), y + random(-100, 100)];
      context.beginPath();
      context.moveTo(...near());
      for (let segment = 0; segment < 3; segment++) context.bezierCurveTo(...near(), ...near(), ...near());
      context.fillStyle = context.strokeStyle = color(random, 0.7);
      context.lineWidth = random(1, 5);
      if (shape % 2 === 0) context.fill();
      else context.stroke();
    }
  },

  text(context, random) {
    const fonts = [
      "12px 'Liberation Sans'",
      "bold 13px 'Liberation Sans'",
      "italic 14px 'Liberation Serif'",
      "11px 'DejaVu Sans'",
    ];
    for (let label = 0; label < 450; label++) {
      const text = `${WORDS[random(0, WORDS.length) | 0]} ${WORDS[random(0, WORDS.length) | 0]} ${random(0, 1000).toFixed(1)}`;
      context.font = fonts[label % fonts.length];
      context.fillStyle = label % 3 === 0 ? "#036" : "#222";
      context.fillText(
        text,
        130 * (1 + (label % 9)) - context.measureText(text).width,
        14 + 15.7 * Math.floor(label / 9),
      );
    }
  },

  gradients(context, random) {
    for (let shape = 0; shape < 300; shape++) {
      const [x, y, radius] = [random(0, WIDTH), random(0, HEIGHT), random(30, 110)];
      const gradient = [
        () => context.createLinearGradient(x - radius, y - radius, x + radius, y + radius),
        () => context.createRadialGradient(x - radius / 3, y - radius / 3, radius / 10, x, y, radius),
        () => context.createConicGradient(random(0, 6), x, y),
      ][shape % 3]();
      for (const offset of [0, 0.5, 1]) gradient.addColorStop(offset, color(random, offset === 1 ? 0.5 : 1));
      context.fillStyle = gradient;
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
    }
  },

  shadows(context, random) {
    context.font = "bold 28px 'Liberation Sans'";
    for (let shape = 0; shape < 150; shape++) {
      const [x, y] = [random(0, WIDTH - 100), random(0, HEIGHT - 50)];
      Object.assign(context, {
        shadowColor: "rgba(0, 0, 0, 0.5)",
        shadowBlur: random(4, 24),
        shadowOffsetX: 3,
        shadowOffsetY: 5,
      });
      context.fillStyle = color(random, 1);
      context.beginPath();
      if (shape % 3 === 0) context.roundRect(x, y, random(80, 200), random(50, 120), 10);
      else if (shape % 3 === 1) context.arc(x, y, random(20, 60), 0, 2 * Math.PI);
      else context.fillText(WORDS[shape % WORDS.length], x, y);
      context.fill();
    }
  },

  "scaled images"(context, random, photograph) {
    for (let image = 0; image < 60; image++) {
      const scale = 2 ** random(-3.5, 0.3);
      const [width, height] = [photograph.width * scale, photograph.height * scale];
      context.save();
      context.translate(random(0, WIDTH), random(0, HEIGHT));
      if (image % 4 === 0) context.rotate(random(-0.5, 0.5));
      context.drawImage(photograph, -width / 2, -height / 2, width, height);
      context.restore();
    }
  },
};
