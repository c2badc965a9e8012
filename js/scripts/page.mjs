// Builds the page that lets a visitor try truecurve into `js/built/page`, and serves it on this machine.
//
//   npm run page [PORT]
//
// The folder is static, and any web server can host it. A port of 0 picks a free one.
import { copyFileSync, cpSync, existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, extname, join } from "node:path";
import { built, outputOf, root } from "./cargo.mjs";
import { buildModule, writeLoaders } from "./wasm.mjs";

const FONTS = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSerif.ttf", "DejaVuSansMono.ttf"];
/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".ttf": "font/ttf",
  ".wasm": "application/wasm",
};

const site = join(built, "page");

/** The fonts come from the crate that the native build embeds them from. */
function copyFonts() {
  const metadata = outputOf(
    "cargo",
    ["metadata", "--format-version=1", "--filter-platform=wasm32-unknown-unknown"],
    {},
    "inherit",
  );
  if (!metadata) throw new Error("the page's fonts are found with cargo, which failed");
  /** @type {{name: string, manifest_path: string}[]} */
  const packages = JSON.parse(metadata).packages;
  const crate = dirname(packages.filter(({ name }) => name === "dejavu")[0].manifest_path);
  for (const path of readdirSync(crate, { recursive: true, encoding: "utf8" })) {
    const name = path.split(/[\\/]/).at(-1) ?? "";
    if (FONTS.includes(name)) copyFileSync(join(crate, path), join(site, name));
    if (name === "LICENSE" && path !== name) copyFileSync(join(crate, path), join(site, "DejaVu-LICENSE.txt"));
  }
}

if (!existsSync(join(built, "index_bg.wasm"))) buildModule([]);
writeLoaders();
rmSync(site, { recursive: true, force: true });
cpSync(join(root, "js", "page"), site, { recursive: true, filter: (path) => !path.endsWith(".d.mts") });
for (const name of ["index_bg.wasm", "wasm.mjs"]) copyFileSync(join(built, name), join(site, name));
copyFonts();

// Only the files that are there now can be asked for, so no path leads out of the folder.
const files = new Map(readdirSync(site).map((name) => [`/${name}`, name])).set("/", "index.html");
const server = createServer((request, response) => {
  const name = files.get(request.url?.split("?")[0] ?? "");
  if (!name) return void response.writeHead(404).end("Not found");
  response.writeHead(200, { "Content-Type": MEDIA_TYPES[extname(name)] ?? "text/plain" });
  response.end(readFileSync(join(site, name)));
});
server.on("error", (error) => {
  console.error(`${error.message}; give another port, as in \`npm run page 8081\``);
  process.exit(1);
});
server.listen(Number(process.argv[2] ?? 8080), "127.0.0.1", () => {
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  console.log(`The page is at http://127.0.0.1:${port}/`);
});
