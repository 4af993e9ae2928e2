// One opened input, as the page's frame and each kind's own code see it.
import type { Remote } from 'comlink';
import type { Engine } from '../engine/engine.js';
import type { NamedFile, Reading, Settings } from '../shared/messages.js';
import type { Point } from '../shared/plan.js';
import type { LatestTask } from '../ui/latest-task.js';
import type { Notices } from '../ui/notices.js';

export interface Source {
  title: string;
  files: NamedFile[];
  /** What a command line calls them. */
  paths: string[];
  reading: Reading;
  /** How a sample starts. */
  observers?: Point[];
  settings?: Settings;
}

export interface Context {
  source: Source;
  engine: Remote<Engine>;
  notices: Notices;
  /** Asks a task to run, and shows that the page is working until it has. */
  showBusy(task: LatestTask): void;
}

export interface Session {
  stage: HTMLElement;
  panel: HTMLElement;
  close(): void;
}

export const baseName = (path: string): string => path.replace(/[/\\]+$/, '').replace(/^.*[/\\]/, '');

/** What the names of a source's results start with. */
export function stemOf({ paths }: Source): string {
  const stem = baseName(paths[0]).replace(/(\.\w+)?(\.gz|\.zip)?([?#].*)?$/i, '');
  return stem.replace(/[^\p{L}\p{N}_.]+/gu, '-').replace(/^[-.]+|-$/g, '') || 'sightline';
}
