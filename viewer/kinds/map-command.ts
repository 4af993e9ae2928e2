// The command line, and the names of the files, for a result on a map.
import { encodeCsv } from 'sightline/io';
import { type Source, stemOf } from '../session/session.js';
import type { Format, MapFacts, Query } from '../shared/messages.js';
import { readingFor } from '../shared/options.js';
import { commandLine, toFlags } from '../ui/command-line.js';
import type { Download } from '../ui/export-panel.js';

const COMMANDS = { grid: 'viewshed', tin: 'tin viewshed', scene: 'isovist' };
const TABLE = 'observers.csv';

const isCount = ({ kind }: MapFacts, { observers }: Query): boolean => kind === 'grid' && observers.length > 1;

export function resultName(source: Source, facts: MapFacts, query: Query, format: Format): string {
  const what = isCount(facts, query)
    ? 'count'
    : (query.settings.mode ?? (facts.kind === 'scene' ? 'isovist' : 'viewshed'));
  return `${stemOf(source)}-${what}.${format}`;
}

/** A count takes its observers from a table, which is then offered too. */
export function commandFor(
  source: Source,
  facts: MapFacts,
  query: Query,
): { line: string; note?: string; table?: Download } {
  const reading = readingFor(facts.kind, source.reading);
  const { observers, settings } = query;
  const output = resultName(source, facts, query, facts.kind === 'grid' ? 'tif' : 'geojson');
  // A length without a unit would be taken in a drawing's own.
  const radius =
    facts.kind === 'scene' && !facts.crs && facts.plan.scale[0] !== 1 && settings.radius
      ? `${settings.radius}m`
      : settings.radius;
  const flags = [...toFlags({ ...settings, radius, ...reading }), '-o', output];
  if (!isCount(facts, query)) {
    return { line: commandLine(COMMANDS[facts.kind], source.paths, [...toFlags({ observer: observers }), ...flags]) };
  }
  return {
    line: commandLine('cumulative', source.paths, ['--observers', TABLE, ...flags]),
    note: `Download the observers first, as ${TABLE}.`,
    table: { label: 'Observers', fileName: TABLE, make: () => encodeCsv(['x', 'y'], observers) },
  };
}
