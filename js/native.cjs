// Loads the native addon, which `js/scripts/build.mjs` leaves in `js/built`.
"use strict";

const { existsSync } = require("node:fs");
const { join } = require("node:path");

const platform = `${process.platform}-${process.arch}`;
const file = join(__dirname, "built", `truecurve.${platform}.node`);
if (!existsSync(file)) {
  throw new Error(
    `this copy of truecurve has no addon for ${platform}: ` +
      "install it from its git URL, which builds one with cargo, or use truecurve/wasm",
  );
}

module.exports = require(file);
