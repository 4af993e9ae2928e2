// Dawn in Node on Chromium's SwiftShader, which computes what a GPU would, slowly.
import { dirname } from 'node:path';
import { SWIFTSHADER } from '../../support/needs.js';

/** Vulkan reads these as a process starts. Chromium's folder also holds the Vulkan loader. */
export const ON_SWIFTSHADER = { ...process.env, VK_ICD_FILENAMES: SWIFTSHADER, LD_LIBRARY_PATH: dirname(SWIFTSHADER) };
