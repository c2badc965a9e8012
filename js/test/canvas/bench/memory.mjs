// What must stay level however long a program goes on: memory, and the time to read pixels after a call.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { createCanvas } from "truecurve/canvas";
import { seeded } from "../shared/random.mjs";

const random = seeded(1);
const context = createCanvas(1000, 1000).getContext("2d");
const megabytes = () => process.resourceUsage().maxRSS / 1024;
const speck = () => context.fillRect(random(0, 1000), random(0, 1000), 2, 2);

/** Each is a plain loop, in which the event loop never turns. `rounds` fill a batch, or V8's heap, a few times. */
const LOOPS = {
  "Peak MB, drawing on one canvas": {
    rounds: 600_000,
    step: () => context.fillRect(random(0, 1000) | 0, random(0, 1000) | 0, 2, 2),
  },
  "Peak MB, making canvases": {
    rounds: 1000,
    step() {
      const fresh = createCanvas(500, 500).getContext("2d");
      fresh.fillRect(1, 1, 498, 498);
      fresh.getImageData(0, 0, 1, 1);
    },
  },
  "Microseconds to draw and read": {
    rounds: 5000,
    isTimed: true,
    step: () => [speck(), context.getImageData(500, 500, 1, 1)],
  },
};

/** The figure after the first of four equal stretches, and after the last. */
function measure({ rounds, step, isTimed }) {
  const figures = [0, 1, 2, 3].map(() => {
    const before = process.cpuUsage();
    for (let round = 0; round < rounds; round++) step();
    const { user, system } = process.cpuUsage(before);
    return isTimed ? (user + system) / rounds : megabytes();
  });
  return [figures[0], figures[3]];
}

const [name] = process.argv.slice(2);
if (name) {
  console.log(JSON.stringify(measure(LOOPS[name])));
} else {
  for (const name of Object.keys(LOOPS)) {
    const [first, last] = JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name]));
    const verdict = last <= 1.25 * first ? "met" : "missed";
    console.log(
      `${name}: ${first.toFixed(0)}, and ${last.toFixed(0)} after four times as long, target level: ${verdict}`,
    );
  }
}
