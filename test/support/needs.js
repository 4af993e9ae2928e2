// What tests need from outside the project. Use as `test(name, needs('gdal', 'shared'), ...)`.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SHARED = process.env.SIGHTLINE_SHARED ?? fileURLToPath(new URL('../../../shared', import.meta.url));

/** A path in the folder of outside test data, which lies beside the checkout. */
export const sharedPath = (...parts) => join(SHARED, ...parts);

/** Where a program is on the PATH, if anywhere. */
export const findProgram = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** The Vulkan driver that Debian's chromium brings. */
export const SWIFTSHADER = '/usr/lib/chromium/vk_swiftshader_icd.json';

const PRESENT = {
  // Its shell, its signals and its limits.
  unix: () => process.platform !== 'win32',
  linux: () => process.platform === 'linux',
  webgpu: () => existsSync(SWIFTSHADER) && existsSync(new URL('../../node_modules/webgpu', import.meta.url)),
  shared: () => existsSync(sharedPath('data')),
  // The tests drive these by shells and signals.
  gdal: () => PRESENT.unix() && findProgram('gdal_translate'),
  redis: () => PRESENT.unix() && findProgram('redis-server'),
  // Another patch version of this Node.
  SIGHTLINE_OTHER_NODE: () => process.env.SIGHTLINE_OTHER_NODE,
  openssl: () => findProgram('openssl'),
  chromium: () => PRESENT.unix() && findProgram('chromium'),
};

/** Test options that skip, with a notice, when something named is absent. */
export function needs(...names) {
  const absent = names.filter((name) => !PRESENT[name]());
  return absent.length > 0 ? { skip: `needs ${absent.join(' and ')}` } : {};
}
