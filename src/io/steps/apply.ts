// The steps that change a terrain's heights: the sea, then the screens.
import { option, SightlineError } from '../../core/errors.js';
import { loadTask } from '../../core/parallel/tasks.js';
import { warnAloud } from '../../core/warnings.js';
import { crsOf } from '../../crs/resolve.js';
import { applyEditor } from '../../raster/edit.js';
import { readHeights } from '../../raster/heights.js';
import { indexScreens, raiseTask, type Screen, type ScreenIndex } from '../../raster/screens.js';
import { floodTask } from '../../raster/sea-level.js';
import {
  copyOrigin,
  describeSource,
  type FilesDescription,
  formatHeader,
  type GridSource,
  type SourceDescription,
  type StepDescription,
  type WindowReader,
} from '../../raster/source.js';
import type { HeightStepOptions } from './options.js';
import type { ScreenOptions } from './read-screens.js';

type Options = HeightStepOptions & Omit<ScreenOptions, 'height' | 'usualCrs'>;

async function flood(source: GridSource, level: number): Promise<GridSource> {
  const flooded = await applyEditor(source, floodTask, level);
  const inner = describeSource(source);
  flooded.read.description = inner && { kind: 'sea', source: inner, level, header: formatHeader(flooded) };
  return { ...flooded, seaLevel: level, ...(source.ground && { ground: await flood(source.ground, level) }) };
}

/** The higher of a surface and its screened ground, in the cells where a screen stands. Each is read on all threads. */
function joinSurface(surface: GridSource, ground: GridSource, index: ScreenIndex): GridSource {
  const read: WindowReader = async (window) => {
    const [heights, bare] = [await readHeights(surface, window), await readHeights(ground, window)];
    const tops = bare.slice();
    (await loadTask(raiseTask))(tops, window, index);
    for (let i = 0; i < tops.length; i++) if (tops[i] > bare[i] && !(heights[i] >= tops[i])) heights[i] = tops[i];
    return heights;
  };
  const { width, height, transform, crs } = surface;
  return {
    width,
    height,
    transform,
    crs,
    nodata: Number.NaN,
    zUnit: 'm',
    ...copyOrigin(surface),
    read,
    close: () => surface.close(),
  };
}

async function addScreens(source: GridSource, options: Options): Promise<GridSource> {
  const { isGeoJsonObject, readScreens } = await import('./read-screens.js');
  const [inputs, heights] = [[options.screens ?? []].flat(), [options.screenHeight ?? []].flat()];
  if (heights.length > 1 && heights.length !== inputs.length) {
    const counts = `There are ${heights.length} for ${inputs.length}.`;
    throw new SightlineError(
      'INVALID_OPTION',
      `Give one ${option('screenHeight')} for all ${option('screens')}, or one for each. ${counts}`,
    );
  }

  // Read the shapes. Their files count as sidecars, since they have a say in the heights.
  const { encoding, signal, onWarning } = options;
  const grid = { ...source, crs: await crsOf(source) };
  const opened = new Set<string>();
  const onOpen = (path: string): void => {
    options.onOpen?.(path);
    opened.add(path);
  };
  let screens: Screen[] = [];
  for (const [i, input] of inputs.entries()) {
    const how = { height: heights[i] ?? heights[0], usualCrs: source.inputCrs, encoding, signal, onWarning, onOpen };
    screens = screens.concat(await readScreens(input, grid, how));
  }

  // Stand them on the bare ground, which is the terrain itself unless it has another.
  const index = indexScreens(screens, source);
  const screened = source.ground
    ? joinSurface(source, source.ground, index)
    : await applyEditor(source, raiseTask, index);
  const paths = inputs.map((input) => (input instanceof URL ? input.href : input));
  const [inner, ground] = [describeSource(source), source.ground && describeSource(source.ground)];
  if (inner && (ground || !source.ground) && paths.every((path) => typeof path === 'string' || isGeoJsonObject(path)))
    screened.read.description = {
      kind: 'screens',
      source: inner,
      ground,
      paths,
      heights,
      encoding,
      header: formatHeader(screened),
    };
  const files = source.files && { ...source.files, sidecars: [...source.files.sidecars, ...opened] };
  return { ...screened, files, screenCount: screens.length, ground: source.ground ?? source };
}

/** Applies `seaLevel`, `screens` and `screenHeight` to a source and its `ground`. The result closes the source. */
export async function applyHeightSteps(source: GridSource, options: Options): Promise<GridSource> {
  const flooded = typeof options.seaLevel === 'number' ? await flood(source, options.seaLevel) : source;
  if ([options.screens ?? []].flat().length > 0) return addScreens(flooded, options);
  if ([options.screenHeight ?? []].flat().length > 0)
    warnAloud(options.onWarning)(
      `${option('screenHeight')} has no effect without ${option('screens')}.`,
      'DOUBTFUL_OPTION',
    );
  return flooded;
}

interface Reopening extends Pick<Options, 'signal' | 'onWarning' | 'onOpen'> {
  locate?(files: FilesDescription): readonly string[] | Promise<readonly string[]>;
}

/** The cases of `reopenGrid` for these steps. */
export async function reopenStep(
  step: StepDescription,
  reopen: (inner: SourceDescription) => Promise<GridSource>,
  { locate, signal, onWarning, onOpen }: Reopening,
): Promise<GridSource> {
  const opened = [await reopen(step.source)];
  const close = async (): Promise<void> => {
    for (const source of opened) await source.close();
  };
  try {
    if (step.kind === 'sea') return await flood(opened[0], step.level);
    if (step.kind === 'ground') {
      if (opened[0].ground) return { ...opened[0].ground, close };
      throw new SightlineError('INVALID_INPUT', 'The terrain holds no bare ground, though its description does.');
    }
    if (step.ground) opened.push(await reopen(step.ground));
    const screens = [];
    for (const path of step.paths)
      screens.push(...(locate && typeof path === 'string' ? await locate({ kind: 'files', paths: [path] }) : [path]));
    const options = { screens, screenHeight: step.heights, encoding: step.encoding, signal, onWarning, onOpen };
    return await addScreens({ ...opened[0], ground: opened[1], close }, options);
  } catch (error) {
    await close();
    throw error;
  }
}
