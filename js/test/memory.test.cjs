// Memory stays level over 10,000 pictures. Each case is a process of its own, in which no one asks for a collection.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");
const { test } = require("node:test");
const { fontFile, svg } = require("./support.cjs");

const [PICTURES, SETTLED] = [10_000, 5_000];
/** Were the pixels or the documents kept, the last 5,000 would take 300 MB. V8 grows its heap in steps of 16 MiB. */
const ALLOWED_GROWTH = 48 << 20;

async function measure(kind) {
  const { Resvg, renderAsync, initWasm } = require(kind === "wasm" ? "truecurve/wasm" : "truecurve");
  await initWasm?.();
  const font = { loadSystemFonts: false, fontBuffers: [readFileSync(fontFile("Sans-ExtraLight"))] };
  const padding = `<!--${"x".repeat(60_000)}-->`;
  const peaks = [0, 0];
  for (let count = 0; count < PICTURES; count++) {
    const source = svg(
      `${padding}<circle cx="60" cy="60" r="${count % 50}"/><text y="99" font-size="${9 + count / 999}">${count}</text>`,
    );
    (kind === "async" ? await renderAsync(source, { font }) : new Resvg(source, { font }).render()).asPng();
    if (count % 50 === 0) peaks[+(count >= SETTLED)] = Math.max(peaks[+(count >= SETTLED)], process.memoryUsage.rss());
  }
  console.log(JSON.stringify(peaks));
}

if (process.argv[2]) {
  measure(process.argv[2]);
} else {
  for (const kind of ["plain", "async", "wasm"]) {
    test(`memory stays level in a loop: ${kind}`, (context) => {
      const [early, late] = JSON.parse(execFileSync(process.execPath, [__filename, kind], { encoding: "utf8" }));
      context.diagnostic(`${early >> 20} MiB, then ${late >> 20} MiB`);
      assert.ok(late - early < ALLOWED_GROWTH);
    });
  }
}
