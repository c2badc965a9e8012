// Times drawing and encoding PNG against @napi-rs/canvas and skia-canvas, each on one thread, in processor time.
//
// node bench/index.mjs [--smoke] [ROW...]
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { workloads } from "./workloads.mjs";

const PACKAGES = ["truecurve/canvas", "@napi-rs/canvas", "skia-canvas"];
const ROWS = ["Chart.js", "Vega", "ECharts", "pdf.js", ...Object.keys(workloads)];

const { values, positionals } = parseArgs({ options: { smoke: { type: "boolean" } }, allowPositionals: true });
const rows = ROWS.filter((row) => positionals.length === 0 || positionals.some((part) => row.includes(part)));
// V8 goes on compiling the clients for many rounds, and that time is not the canvas's.
const roundsOf = (row) => (values.smoke ? [0, 1] : row in workloads ? [1, 5] : [16, 11]);

const environment = { ...process.env, RAYON_NUM_THREADS: "1", SKIA_CANVAS_THREADS: "1" };
const runners = PACKAGES.map((name) => fork(new URL("runner.mjs", import.meta.url), [name], { env: environment }));
for (const runner of runners) runner.on("exit", (status) => status === 0 || process.exit(1));
await Promise.all(runners.map((runner) => once(runner, "message")));

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const line = (cells) => console.log(`| ${cells.join(" | ")} |`);

console.log(`${cpus()[0].model}, Node ${process.versions.node}. Median milliseconds, and kilobytes of PNG.\n`);
line(["", ...PACKAGES, "Ratio to the faster"]);
line(Array(PACKAGES.length + 2).fill("---"));
const ratios = [];
for (const row of rows) {
  const [warmRounds, rounds] = roundsOf(row);
  const results = runners.map(() => []);
  // The packages take turns, so that a busy moment slows all alike.
  for (let round = 0; round < warmRounds + rounds; round++) {
    for (const [index, runner] of runners.entries()) {
      runner.send({ row, round });
      const [result] = await once(runner, "message");
      if (round >= warmRounds) results[index].push(result);
    }
  }
  const times = results.map((all) => median(all.map((result) => result.milliseconds)));
  ratios.push(times[0] / Math.min(...times.slice(1)));
  const cells = times.map((time, index) => `${time.toFixed(1)} (${Math.round(results[index][0].bytes / 1000)})`);
  line([row, ...cells, ratios.at(-1).toFixed(2)]);
}
for (const runner of runners) runner.disconnect();

const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
const against = (figure, target) =>
  `${figure.toFixed(2)}, target ${target.toFixed(2)} or less: ${figure <= target ? "met" : "missed"}`;
console.log(`\nGeometric mean: ${against(mean, 0.5)}\nWorst row: ${against(Math.max(...ratios), 1)}`);
if (positionals.length === 0)
  execFileSync(process.execPath, [fileURLToPath(new URL("memory.mjs", import.meta.url))], { stdio: "inherit" });
