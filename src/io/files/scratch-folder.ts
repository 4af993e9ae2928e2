import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { option } from '../../core/errors.js';
import { writeFailure } from './failures.js';
import { removeTempFile, trackTempFile } from './temp-files.js';

export interface ScratchFolder {
  path: string;
  remove(): void;
}

/** Makes a folder that only this user can read, and that is gone when the process ends. `close` closes its files. */
export function createScratchFolder(parent: string = tmpdir(), close?: () => void): ScratchFolder {
  try {
    const path = mkdtempSync(join(parent, 'sightline-'));
    trackTempFile(path, close);
    return { path, remove: (): void => removeTempFile(path) };
  } catch (error) {
    throw writeFailure(`scratch files in ${parent} (${option('tempDir')})`, error);
  }
}
