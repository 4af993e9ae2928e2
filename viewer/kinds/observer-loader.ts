// Takes the observers from a table, or from a file of points.
import { format } from 'sightline/render';
import { MAX_OBSERVERS, type Observers } from '../map/observers.js';
import type { Context } from '../session/session.js';
import { pickedSource } from '../session/sources.js';
import { messageOf } from '../shared/words.js';
import { filePicker, h } from '../ui/dom.js';

export function observerLoader({ engine, notices }: Context, observers: Observers): HTMLElement[] {
  const picker = filePicker('Table of observers', async (picked) => {
    const { title, files } = pickedSource(picked);
    try {
      const { points, warnings } = await engine.readObservers(files);
      if (points.length > MAX_OBSERVERS) {
        const cause = `It lists ${format.count(points.length)} observers, and the viewer shows ${MAX_OBSERVERS}.`;
        throw new Error(`${title}: ${cause} The sightline command takes any number.`);
      }
      notices.keep(warnings);
      observers.replace(points);
    } catch (error) {
      notices.fail(messageOf(error));
    }
  });
  const title = 'From a table of x,y or lon,lat, or a file of points';
  return [h('button.quiet', { title, onclick: () => picker.click() }, 'Load…'), picker];
}
