// Draws and encodes on one canvas package, each time that the benchmark asks.
import { createRequire } from "node:module";
import { clientLibraries } from "../client-libraries.mjs";
import { photograph } from "../pdf-file.mjs";
import { clients } from "../shared/clients.mjs";
import { seeded } from "../shared/random.mjs";
import { SIZE, workloads } from "./workloads.mjs";

const packageName = process.argv[2];
const libraries = await clientLibraries(packageName);
const image = await createRequire(import.meta.url)(packageName).loadImage(photograph(640, 480));

/** Returns the size of the file. */
function encode(canvas) {
  const file = canvas.toBufferSync ? canvas.toBufferSync("png") : canvas.toBuffer("image/png");
  canvas.dispose?.();
  return file.length;
}

/** A client's row is all of its pictures. Each round of any other row draws something new, so no cache can help. */
async function run(row, round) {
  if (row in workloads) {
    const context = libraries.createCanvas(...SIZE).getContext("2d");
    context.fillStyle = "white";
    context.fillRect(0, 0, ...SIZE);
    workloads[row](context, seeded(round), image);
    return encode(context.canvas);
  }
  let bytes = 0;
  for (const name of Object.keys(clients).filter((name) => name.startsWith(row)))
    bytes += encode(await clients[name](libraries));
  return bytes;
}

process.on("message", async ({ row, round }) => {
  const before = process.cpuUsage();
  const bytes = await run(row, round);
  const { user, system } = process.cpuUsage(before);
  process.send({ milliseconds: (user + system) / 1000, bytes });
});
process.on("disconnect", () => process.exit());
process.send("ready");
