// A sample of each kind. The build copies each `file` from examples/.
import type { Source } from './session.js';

export interface Sample extends Partial<Pick<Source, 'reading' | 'observers' | 'settings'>> {
  title: string;
  about: string;
  picture: string;
  file: string;
}

export const SAMPLES: readonly Sample[] = [
  {
    title: 'Elevation grid',
    about: 'A mast on Cross Mountain, Tennessee',
    picture: 'grid',
    file: 'jacksboro.tif',
    observers: [[-84.23083, 36.19833]],
    settings: { observerHeight: 30 },
  },
  {
    title: 'TIN',
    about: 'The same mountains as a mesh of triangles',
    picture: 'tin',
    file: 'jacksboro.tif',
    reading: { kind: 'tin', maxError: 50 },
    observers: [[-84.2308, 36.1983]],
    settings: { observerHeight: 100 },
  },
  {
    title: 'Floor plan',
    about: 'A gallery with columns and panels',
    picture: 'scene',
    file: 'gallery.geojson',
    observers: [[12, 7.5]],
  },
  {
    title: 'Profile',
    about: 'A line of ridges, with its visibility index',
    picture: 'profile',
    file: 'ridges.csv',
    settings: { observerHeight: 20 },
  },
];
