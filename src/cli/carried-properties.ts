import type { List } from './lists.js';

/** Gives a row's other columns as the properties of a feature, which has these `own` ones already. */
export function carriedProperties(list: List | undefined, own: readonly string[]): (row?: number) => object {
  const carried = list?.carried(own);
  return (row = -1) =>
    Object.fromEntries(carried?.cells(row).map((cell, i) => [carried.headings[i], cell ?? null]) ?? []);
}
