// The page, served by its own command and used in Chromium.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import support from "./support.cjs";

const { assertAlike, checkout, decodePng, keep, launchChromium, pixel, svg } = support;
const server = spawn(process.execPath, [join(checkout, "js", "scripts", "page.mjs"), "0"], {
  stdio: ["ignore", "pipe", "inherit"],
});
after(() => server.kill());
const [announcement] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
const browser = await launchChromium();
after(() => browser.close());
const page = await browser.newPage({ viewport: { width: 1100, height: 1300 } });
const errors = [];
page.on("pageerror", (error) => errors.push(error));
await page.goto(String(announcement).match(/http:\S+/)[0]);
await page.getByText(/seams\.svg: 512 × 307/).waitFor();

const pictureOf = async (selector) =>
  decodePng(Buffer.from((await page.$eval(selector, (canvas) => canvas.toDataURL())).split(",")[1], "base64"));

async function drop(name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.locator("#status", { hasText: name }).waitFor();
}

async function drag(selector, across, down) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 3 });
  await page.mouse.up();
}

test("the magnifier enlarges the same place in both pictures", async () => {
  const [x, y] = [153, 153];
  await page.hover("#theirs", { position: { x, y } });
  keep("page.png", await page.screenshot({ fullPage: true }));
  for (const id of ["#ours", "#theirs"]) {
    assert.ok(await page.isVisible(`${id}-lens`));
    const [, ...place] = (await page.textContent(`${id}-pixel`)).match(/\((\d+), (\d+)\)/).map(Number);
    assert.ok(Math.hypot(place[0] - x, place[1] - y) < 2);
    const [lens, picture] = [await pictureOf(`${id}-lens`), await pictureOf(id)];
    for (let cell = 0; cell < 10; cell++) {
      assert.deepEqual(pixel(lens, 8 * cell + 4, 68), pixel(picture, place[0] - 12 + cell, place[1] - 4));
    }
  }
});

test("a dropped file is drawn beside the browser's picture, and saved", async () => {
  await drop(
    "card.svg",
    svg(
      '<circle cx="50" cy="60" r="40" fill="teal"/><text x="99" y="70" font-size="30" font-family="DejaVu Sans">Drop</text>',
    ),
  );
  const ours = await pictureOf("#ours");
  assert.deepEqual(pixel(ours, 128, 150), [0, 128, 128, 255]);
  assertAlike(ours, await pictureOf("#theirs"), { mean: 1.5, far: 0.01 });
  for (const [format, signature] of [
    ["png", "PNG"],
    ["jpg", "JFIF"],
    ["webp", "WEBP"],
  ]) {
    await page.selectOption("#format", format);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    const file = readFileSync(await download.path());
    assert.equal(download.suggestedFilename(), `card.${format}`);
    assert.ok(file.subarray(0, 16).includes(signature));
    if (format === "png") assertAlike(decodePng(file), ours, { mean: 0 });
  }
});

test("a bad file is explained, and the page goes on", async () => {
  await drop("bad.svg", "<svg><g></svg>");
  assert.match(await page.textContent("#status"), /line 1, column/);
  assert.ok(await page.isDisabled("#save"));
  await drop("remote.svg", svg('<image width="9" height="9" href="missing.png"/>'));
  assert.match(await page.textContent("#warnings"), /missing\.png/);
  assert.ok(await page.isEnabled("#save"));
});

test("each preset is in its case, and has a shader of its own", async () => {
  const shaders = new Set();
  for (const button of await page.locator("#presets button").all()) {
    await button.click();
    assert.ok((await page.textContent("#case")).startsWith(await button.textContent()));
    shaders.add((await page.textContent("#shader")).split("// m")[0]);
  }
  assert.equal(shaders.size, 6);
  await page.selectOption("#language", "glsl");
  assert.match(await page.textContent("#shader"), /vec2 conical_t/);
});

test("dragging the circles changes the case, and the picture is the canvas's own gradient", async () => {
  await page.getByRole("button", { name: "Focus inside" }).click();
  await drag("#start .center", -150, 100);
  assert.equal(await page.textContent("#case"), "Focus outside");
  await drag("#end .radius", -140, 0);
  assert.equal(await page.textContent("#case"), "Focus outside, shrinking");
  await page.press("#end .radius", "Shift+ArrowRight");
  assert.equal(await page.textContent("#case"), "Strip");
  await page.press("#end .radius", "Shift+ArrowRight");
  assert.equal(await page.textContent("#circles"), "createRadialGradient(50, 250, 20, 256, 192, 30)");

  await page.evaluate(() => {
    const canvas = Object.assign(document.createElement("canvas"), { id: "expected", width: 512, height: 384 });
    const context = document.body.appendChild(canvas).getContext("2d");
    const gradient = context.createRadialGradient(50, 250, 20, 256, 192, 30);
    ["#fff7d6", "#ffb703", "#e4572e", "#7b2d8e", "#3457d5"].forEach((color, at) =>
      gradient.addColorStop(at / 4, color),
    );
    context.fillStyle = gradient;
    context.fillRect(0, 0, 512, 384);
  });
  // The browser does not smooth the edges of the cone.
  assertAlike(await pictureOf("#gradient"), await pictureOf("#expected"), { mean: 1, far: 0.005 });
});

test("nothing was thrown on the way", () => assert.deepEqual(errors, []));
