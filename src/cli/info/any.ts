import { namesTable, namesTrack, readFirstKind } from '../../io/kinds.js';
import type { Describer } from './description.js';

export const describe: Describer = async (...args) => {
  const [paths] = args;
  const list =
    paths.length === 1 && namesTable(paths[0]) && (await (await import('./observers.js')).describeIfMarked(...args));
  if (list) return list;
  const shapes = async (): ReturnType<Describer> => {
    const description = await (await import('./vector.js')).describe(...args);
    const hasPoints = 'points' in description.facts && description.facts.points;
    return hasPoints ? (await import('./observers.js')).withColumns(description, ...args) : description;
  };
  return readFirstKind(paths, {
    grid: async () => (await import('./grid.js')).describe(...args),
    scene: shapes,
    tin: async () => (await import('./tin.js')).describe(...args),
    observers: async () => (await import('./observers.js')).describe(...args),
    // A GPX file always holds shapes, and their description tells of its profile too.
    profile: async () => (namesTrack(paths) ? shapes() : (await import('./profile.js')).describe(...args)),
  });
};
