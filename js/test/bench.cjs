// Times SVG to PNG on one thread, beside resvg-js, sharp and resvg-wasm.
//
//   node js/test/bench.cjs [--width 0 --width 1024] [--seconds 0.05] [FILE...]
//
// A width of 0 keeps each document's own size. Each time is the mean processor time of the whole process, so the
// collection of garbage counts. Each package is warmed up once on a file, and then runs for at least `--seconds`.
// Those that take fonts get the same four, and do not scan the system's, which resvg-js would do for each picture.
"use strict";

const { readFileSync } = require("node:fs");
const { cpus } = require("node:os");
const { basename } = require("node:path");
const { parseArgs } = require("node:util");
const { setFlagsFromString } = require("node:v8");
const { gzipSync } = require("node:zlib");
const sharp = require("sharp");
const { builds, sharedFiles } = require("./support.cjs");

const FACES = ["Sans", "Sans-Bold", "Serif", "SansMono"];
const TARGETS = [
  { ours: "truecurve", peer: "resvg-js", times: 3 },
  { ours: "truecurve", peer: "sharp", times: 5 },
  { ours: "truecurve/wasm", peer: "resvg-wasm", times: 2.5 },
];
const TARGET_MEGABYTES = 1.2;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    width: { type: "string", multiple: true, default: ["0", "1024"] },
    seconds: { type: "string", default: "0.05" },
  },
});
const seconds = Number(values.seconds);

function contenders([native, wasm], width) {
  const through = ({ Resvg }, build, extra) => {
    const [all, none] = [build.fonts(...FACES), build.fonts()];
    const fitTo = width ? { mode: "width", value: width } : { mode: "original" };
    return ({ bytes, hasText }) => {
      const resvg = new Resvg(bytes, { fitTo, font: hasText ? all : none, ...extra });
      const image = resvg.render();
      const file = image.asPng();
      // resvg-wasm would run out of memory otherwise.
      if (build === wasm) [image, resvg].forEach((object) => object.free());
      return file;
    };
  };
  sharp.cache(false);
  sharp.concurrency(1);
  return {
    truecurve: through(native.ours, native, { threads: 1 }),
    "resvg-js": through(native.peer, native),
    sharp: ({ bytes }) =>
      sharp(bytes, { unlimited: true })
        .resize(width || null)
        .png()
        .toBuffer(),
    "truecurve/wasm": through(wasm.ours, wasm),
    "resvg-wasm": through(wasm.peer, wasm),
  };
}

function processorMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function measure(convert, input, seconds) {
  let started = processorMilliseconds();
  const bytes = (await convert(input)).length;
  let runs = 1;
  if (seconds > 0) {
    for (runs = 0, started = processorMilliseconds(); processorMilliseconds() - started < 1000 * seconds; runs++)
      await convert(input);
  }
  const milliseconds = (processorMilliseconds() - started) / runs;
  // resvg-js frees its pictures only when the event loop turns.
  await new Promise(setImmediate);
  return { milliseconds, bytes };
}

const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);
const printRow = (name, cells) => console.log(name.padEnd(28) + cells.map((cell) => cell.padStart(20)).join(""));
const cell = (result) =>
  result ? `${result.milliseconds.toFixed(1)} ms ${(result.bytes / 1000).toFixed(0).padStart(5)} kB` : "failed";
const verdict = (isMet) => (isMet ? "met" : "MISSED");

async function compare(converters, inputs) {
  printRow("", Object.keys(converters));
  const rows = [];
  for (const input of inputs) {
    const row = {};
    for (const [name, convert] of Object.entries(converters)) {
      row[name] = await measure(convert, input, seconds).catch((error) => {
        if (name.startsWith("truecurve")) throw error;
      });
    }
    printRow(input.name, Object.values(row).map(cell));
    rows.push(row);
  }

  console.log("\nGeometric means, over the files that the peer converts:");
  for (const { ours, peer, times } of TARGETS) {
    const shared = rows.filter((row) => row[peer]);
    const ratios = shared.map((row) => row[peer].milliseconds / row[ours].milliseconds);
    const [speed, size] = [
      geometricMean(ratios),
      geometricMean(shared.map((row) => row[ours].bytes / row[peer].bytes)),
    ];
    console.log(
      `${ours} is ${speed.toFixed(2)} times as fast as ${peer} (target ${times}: ${verdict(speed >= times)}; ` +
        `worst file ${Math.min(...ratios).toFixed(2)}), and its files are ${size.toFixed(2)} of the size`,
    );
  }
}

async function main() {
  // V8 would otherwise optimise WebAssembly bit by bit, on other threads, in the time that is being measured.
  if (seconds > 0) setFlagsFromString("--no-liftoff");
  const packages = builds();
  await packages[0].ready;
  const inputs = (positionals.length ? positionals : sharedFiles()).map((path) => {
    const bytes = readFileSync(path);
    return { name: basename(path, ".svg"), bytes, hasText: /<text|<foreignObject/.test(bytes.toString()) };
  });
  console.log(`${cpus()[0].model}, Node ${process.versions.node}`);
  for (const width of values.width.map(Number)) {
    console.log(width ? `\nAt a width of ${width} px` : "\nAt each document's own size");
    await compare(contenders(packages, width), inputs);
  }
  const [own, peer] = ["truecurve/wasm", "@resvg/resvg-wasm"].map(
    (name) => gzipSync(readFileSync(require.resolve(`${name}/index_bg.wasm`)), { level: 9 }).length / 1e6,
  );
  console.log(
    `\nThe module is ${own.toFixed(3)} MB gzipped (target ${TARGET_MEGABYTES}: ${verdict(own <= TARGET_MEGABYTES)}; resvg-wasm ${peer.toFixed(3)})`,
  );
}

main();
