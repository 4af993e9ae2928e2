// The worker that holds one opened input. It reads, computes and paints, so that the page is always free to respond.

import { expose, transfer } from 'comlink';
import { type OpenedInput, openInput, readObservers, readTin } from 'sightline/io';
import { pickOptions, READ_TIN_OPTIONS } from 'sightline/options';
import type * as Said from '../shared/messages.js';
import type { Frame, Point } from '../shared/plan.js';
import type { Canvas, Dataset, Warn } from './dataset.js';
import { openGridDataset, readWhole } from './grid.js';
import { ProfileDataset } from './profile.js';
import { openSceneDataset } from './scene.js';
import { openTinDataset } from './tin.js';

let dataset: Dataset;
/** The latest result, for painting and saving. */
let latest: unknown;
let profile: ProfileDataset;

async function withWarnings<T>(work: (warn: Warn) => Promise<T>): Promise<T & { warnings: string[] }> {
  const warnings = new Set<string>();
  const result = await work((message) => warnings.add(message));
  return { ...result, warnings: [...warnings] };
}

/** Breaklines serve only a TIN, so they decide the kind. */
async function readInput(files: Said.NamedFile[], reading: Said.Reading, onWarning: Warn): Promise<OpenedInput> {
  const { ground, breaklines, ...options } = reading;
  const { kind = 'tin' } = options;
  if (!breaklines || kind !== 'tin') return openInput(files, { ...options, ground: ground?.files, onWarning });
  return {
    kind,
    tin: await readTin(files, { ...pickOptions(options, READ_TIN_OPTIONS), breaklines: breaklines.files, onWarning }),
  };
}

async function open(files: Said.NamedFile[], reading: Said.Reading, onWarning: Warn): Promise<Said.Facts> {
  const input = await readInput(files, reading, onWarning);
  if (input.kind === 'profile') {
    profile = new ProfileDataset(input.profile);
    return profile.facts;
  }
  if (input.kind === 'grid') {
    const terrain = await readWhole(input.grid, files[0].name);
    if (terrain.ground?.resampled) onWarning(`The ground was resampled ${terrain.ground.resampled}.`);
    dataset = await openGridDataset(terrain, terrain.ground);
  } else dataset = input.kind === 'tin' ? await openTinDataset(input.tin) : await openSceneDataset(input.scene);
  return dataset.facts;
}

async function see(query: Said.Query, warn: Warn): Promise<Said.Outcome> {
  try {
    const { result, ...outcome } = await dataset.see(query, warn);
    latest = result;
    return outcome;
  } catch (error) {
    // The last result must not pass for this one.
    latest = undefined;
    throw error;
  }
}

async function placesIn(files: Said.NamedFile[], onWarning: Warn): Promise<{ points: Point[] }> {
  const rows = await readObservers(files, { crs: dataset.facts.crs, onWarning });
  if (rows.some(({ options, weight }) => weight !== undefined || Object.keys(options).length > 0)) {
    const remedy = 'The sightline command takes the other columns too.';
    onWarning(`${files[0].name}: Only the positions are used, as observers here share their settings. ${remedy}`);
  }
  return { points: rows.map(({ observer }) => observer) };
}

function paint(frame: Frame): ImageBitmap {
  const sheet = new OffscreenCanvas(frame.width, frame.height);
  dataset.paint(sheet.getContext('2d', { willReadFrequently: true }) as Canvas, frame, latest);
  const picture = sheet.transferToImageBitmap();
  return transfer(picture, [picture]);
}

const engine = {
  open: (files: Said.NamedFile[], reading: Said.Reading) => withWarnings((warn) => open(files, reading, warn)),
  see: (query: Said.Query) => withWarnings((warn) => see(query, warn)),
  readObservers: (files: Said.NamedFile[]) => withWarnings((warn) => placesIn(files, warn)),
  paint,
  save(format: Said.Format): Promise<Blob | Uint8Array> {
    if (!latest) throw new Error('There is no result to save. Move the observer to where it can stand.');
    return dataset.save(latest, format);
  },
  surface: () => dataset.surface?.(),
  heightAt: (point: Point) => dataset.heightAt?.(point) ?? Number.NaN,
  trace: (query: Said.Query, target: Point) => dataset.trace?.(query, target),
  seeProfile: (viewpoints: number[], settings: Said.Settings) => profile.see(viewpoints, settings),
  saveProfile: (table: 'index' | 'map') => profile.save(table),
};

export type Engine = typeof engine;

expose(engine);
