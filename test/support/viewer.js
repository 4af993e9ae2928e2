// Drives the viewer as a user does.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode } from 'fast-png';
import { openPage } from './browser.js';
import { MAIN, tempFolder } from './command.js';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A folder with a copy of examples/, where the page's command lines can be run. */
export function workFolder(t) {
  const folder = tempFolder(t);
  cpSync(inProject('examples'), join(folder, 'examples'), { recursive: true });
  return folder;
}

/** Runs `sightline view` until the test `t` ends, and gives the address that it prints. */
export async function startViewer(t, args = [], options = {}) {
  const flags = options.opens ? [] : ['--no-open'];
  const child = spawn(process.execPath, [MAIN, 'view', ...args, ...flags], options);
  t.after(() => child.kill());
  const failure = child.stderr.toArray().then((chunks) => assert.fail(chunks.join('')));
  const [line] = await Promise.race([once(child.stdout, 'data'), failure]);
  return String(line).trim();
}

/** Opens the page. The test fails if a script does, or if any other host is asked for anything. */
export async function openViewer(t, address, options) {
  const page = await openPage(t, 'about:blank', options);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  page.context().on('request', (request) => {
    if (/^http/.test(request.url()) && new URL(request.url()).origin !== new URL(address).origin)
      faults.push(request.url());
  });
  t.after(() => assert.deepEqual(faults, []));
  await page.goto(address);
  await settled(page);
  return page;
}

/** Waits until the result of all that was asked is drawn. */
export async function settled(page) {
  await page.waitForFunction(() => document.querySelector('main')?.ariaBusy === 'false');
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

export async function pickSample(page, title) {
  await page.getByLabel('Samples').selectOption(title);
  await settled(page);
}

/** Types in the boxes that have these labels. */
export async function enter(page, values) {
  for (const [label, value] of Object.entries(values)) {
    await page.getByLabel(label, { exact: true }).fill(String(value));
    await page.keyboard.press('Enter');
  }
  await settled(page);
}

/** Drops files on the page: paths, or `[name, content]`. */
export async function drop(page, ...files) {
  const named = files.map((file) => (Array.isArray(file) ? file : [basename(file), readFileSync(file)]));
  await page.evaluate(
    (list) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of list)
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    named.map(([name, content]) => [name, Buffer.from(content).toString('base64')]),
  );
  await settled(page);
}

export async function download(page, label) {
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: label, exact: true }).click(),
  ]);
  return { name: saved.suggestedFilename(), data: readFileSync(await saved.path()) };
}

export const commandOf = (page) => page.locator('code').textContent();
export const errorOf = async (page) => (await page.locator('.error p').allTextContents()).join();
export const figureOf = (page, label) => page.locator(`dt:text-is("${label}") + dd`).textContent();

/** Pastes a command line into a shell, and gives what it prints. */
export function paste(line, cwd) {
  const script = `set -e; sightline() { "$NODE" "$MAIN" "$@" --overwrite --json; }\n${line}`;
  return execFileSync('sh', ['-c', script], {
    cwd,
    env: { ...process.env, NODE: process.execPath, MAIN },
    encoding: 'utf8',
  });
}

/** Gives a download, and the file of the same name that the page's command line writes. */
export async function bothWays(page, label, folder) {
  const { name, data } = await download(page, label);
  const printed = paste(await commandOf(page), folder);
  return { ours: data, theirs: readFileSync(join(folder, name)), summary: JSON.parse(printed.split('\n')[0]) };
}

/** The share of a canvas's painted pixels that are in the yellow of visible ground. */
export function yellowShare(page, selector = 'canvas.picture') {
  return page
    .locator(selector)
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      let [painted, yellow] = [0, 0];
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] < 255) continue;
        painted++;
        if (data[i] > data[i + 2] + 40 && data[i + 1] > data[i + 2] + 20) yellow++;
      }
      return yellow / painted;
    });
}

/** How many of a PNG's pixels are in that yellow. */
export function yellowPixels(png) {
  const { data, channels } = decode(png);
  return data.filter((red, i) => i % channels === 0 && red > data[i + 2] + 60 && data[i + 1] > data[i + 2] + 40).length;
}

export function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** The middle of an element, in the page. */
export async function middleOf(page, selector) {
  const { x, y, width, height } = await page.locator(selector).first().boundingBox();
  return [x + width / 2, y + height / 2];
}
