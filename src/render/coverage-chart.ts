// How coverage grows as observers are added.

import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { areaUnder, drawAxes, drawTrace, traceCurve } from './chart-axes.js';
import { PICTURE_OPTIONS } from './options.js';
import { createPage } from './page.js';
import { PALETTE, SERIES } from './palette.js';

const MAX_DOTS = 60;

const COVERAGE_CHART_OPTIONS = {
  ...PICTURE_OPTIONS,
  coverage: { type: types.number('fraction'), help: 'the coverage that was asked for, from 0 to 1, drawn as a line' },
} satisfies OptionDeclarations;

export interface DrawCoverageOptions extends Options<typeof COVERAGE_CHART_OPTIONS> {}

/**
 * Draws the chart of how coverage grows with each site that `siteObservers` chose.
 * @example
 * const terrain = createGrid({ data: [0, 0, 9, 0, 0, 9, 0, 0], width: 8, height: 1 });
 * const png = await drawCoverage(await siteObservers(terrain, { count: 2 }), { title: 'Two masts' });
 */
export async function drawCoverage(
  { sites }: { sites: readonly { coverage: number }[] },
  options: DrawCoverageOptions = {},
): Promise<Uint8Array> {
  checkOptions(options, COVERAGE_CHART_OPTIONS);
  const [shares, goal] = [sites.map(({ coverage }) => coverage), options.coverage];
  const goalLine = { stroke: PALETTE.muted, dash: [5, 4] } as const;
  const legend = goal === undefined ? [] : [{ label: 'Asked for', line: goalLine }];
  const { surface, plot } = await createPage({ ...options, legend, width: 720, height: 360 });
  const percents = [0, ...shares].map((share) => 100 * share);
  const across = { low: 0, high: 1.02 * Math.max(shares.length, 1), title: 'Observers', whole: true };
  const highest = Math.max(percents[shares.length], 100 * (goal ?? 0)) || 100;
  const frame = drawAxes(surface, plot, across, {
    low: 0,
    high: Math.min(1.15 * highest, 102),
    title: 'Area seen (%)',
  });
  const trace = traceCurve(frame, [...percents.keys()], percents);
  surface.polygon([areaUnder(frame, trace)], { fill: `${SERIES[0]}24` });
  if (goal !== undefined)
    surface.line([frame.x, frame.toY(100 * goal), frame.x + frame.width, frame.toY(100 * goal)], goalLine);
  drawTrace(surface, trace, SERIES[0]);
  for (let count = 1; count <= shares.length && shares.length <= MAX_DOTS; count++) {
    surface.circle(frame.toX(count), frame.toY(percents[count]), 3.5, { fill: SERIES[0], stroke: PALETTE.paper });
  }
  return surface.encode();
}
