// The map of a viewshed, written when its sink is closed.
import { MODES, VIEWSHED_MODES } from '../grid/modes.js';
import type { ByteWriter } from '../io/byte-writer.js';
import type { GridSource } from '../raster/grid.js';
import type { GridSink } from '../raster/sink.js';
import { createMapSink as createSink } from './grid-map.js';
import type { MapResult } from './map-observers.js';
import type { MapStyle } from './map-style.js';
import type { MapObserver } from './map-view.js';

interface MapOptions {
  terrain: GridSource;
  writer: ByteWriter;
  title: string;
  style: MapStyle;
  frame?: unknown;
  subtitle(): string;
  observers(): MapObserver[];
  onProgress(done: number): void;
}

export function createMapSink({
  terrain,
  writer,
  title,
  style,
  subtitle,
  observers,
  onProgress,
}: MapOptions): GridSink {
  const mode = MODES.find((name) => VIEWSHED_MODES[name].label === style.label) ?? 'visible';
  const describe = () => ({ mode, observer: [observers()[0].x, observers()[0].y] as const });
  const sink = createSink(terrain, describe());
  const draw = (): Promise<Uint8Array> =>
    sink.draw({ summary: describe() } as MapResult, { title, subtitle: subtitle(), onProgress });
  return { ...sink, close: async () => writer.write(await draw()) };
}
