// Runs cargo on the binding crate.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const built = join(root, "js", "built");

/**
 * What a program prints, or `undefined` if it fails.
 * @type {(program: string, args: string[], env?: NodeJS.ProcessEnv, stderr?: "ignore" | "inherit") => string | undefined}
 */
export function outputOf(program, args, env = {}, stderr = "ignore") {
  const { status, stdout } = spawnSync(program, args, {
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, ...env },
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", stderr],
  });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Builds the crate, and copies its library into `js/built`.
 * @type {(name: string, cargo: string, args: string[], env?: NodeJS.ProcessEnv) => void}
 */
export function buildLibrary(name, cargo, args, env) {
  if (!outputOf(cargo, ["--version"])) throw new Error("truecurve is built with cargo, which was not found");
  const command = ["build", "--package", "truecurve-node", "--message-format=json-render-diagnostics", ...args];
  const messages = outputOf(cargo, command, env, "inherit")
    ?.split("\n")
    .map((line) => JSON.parse(line));
  if (!messages) throw new Error(`cargo could not build ${name}`);
  const library = messages.findLast((message) => message.target?.name === "truecurve_node").filenames[0];
  mkdirSync(built, { recursive: true });
  // A process that has loaded the old file would crash if it were overwritten.
  rmSync(join(built, name), { force: true });
  copyFileSync(library, join(built, name));
}
