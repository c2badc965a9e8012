// Builds the native addon into `js/built`. Arguments are passed on to cargo.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const built = join(root, "js", "built");

const command = ["build", "--release", "--package", "truecurve-node", "--features", "addon"];
const cargo = spawnSync("cargo", [...command, "--message-format=json-render-diagnostics", ...process.argv.slice(2)], {
  cwd: root,
  encoding: "utf8",
  maxBuffer: Infinity,
  stdio: ["ignore", "pipe", "inherit"],
});
if (cargo.error) throw new Error(`truecurve is built with cargo, which did not start: ${cargo.error.message}`);
if (cargo.status !== 0) process.exit(1);

const messages = cargo.stdout.trim().split("\n").map((line) => JSON.parse(line));
const library = messages.findLast((message) => message.target?.name === "truecurve_node").filenames[0];
const addon = join(built, `truecurve.${process.platform}-${process.arch}.node`);
mkdirSync(built, { recursive: true });
// A process that has loaded the old file would crash if it were overwritten.
rmSync(addon, { force: true });
copyFileSync(library, addon);
