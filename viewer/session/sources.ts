// The ways that files come: picked, dropped, named on the command line, or as a sample.
import type { NamedFile, Reading } from '../shared/messages.js';
import type { Sample } from './samples.js';
import { baseName, type Source } from './session.js';

const SIDECAR = /\.(prj|tfw|tifw|tiffw|wld|aux\.xml|ovr|msk|cpg|dbf|shx)$/i;
/** What counts in a dropped folder, besides sidecars. */
const TILE = /\.(tiff?|asc|grd|xyz|hgt)(\.gz)?$|\.zip$/i;

function createSource(files: NamedFile[], paths: string[], reading: Reading = {}): Source {
  const title = baseName(paths[0]) + (paths.length > 1 ? ` and ${paths.length - 1} more` : '');
  return { title, files, paths, reading };
}

async function fetchOk(address: string): Promise<Response> {
  const response = await fetch(address);
  if (response.ok) return response;
  throw new Error(response.status === 500 ? await response.text() : `Cannot read ${address}: ${response.status}.`);
}

export function pickedSource(picked: readonly File[]): Source {
  const files = picked.map((data) => ({ name: data.name, data }));
  const names = files.map(({ name }) => name);
  const main = names.filter((name) => !SIDECAR.test(name));
  return createSource(files, main.length > 0 ? main : names);
}

async function folderSource(folder: FileSystemDirectoryEntry): Promise<Source> {
  const reader = folder.createReader();
  const files: NamedFile[] = [];
  const nextBatch = (): Promise<FileSystemEntry[]> => new Promise((...ends) => reader.readEntries(...ends));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const entry of batch) {
      if (!entry.isFile || entry.name.startsWith('.') || !(TILE.test(entry.name) || SIDECAR.test(entry.name))) continue;
      const data = await new Promise<File>((...ends) => (entry as FileSystemFileEntry).file(...ends));
      files.push({ name: `${folder.name}/${entry.name}`, data });
    }
  }
  if (files.length === 0) throw new Error(`${folder.name} holds no grid. Drop the files in it instead.`);
  return createSource(
    files.sort((a, b) => (a.name < b.name ? -1 : 1)),
    [folder.name],
  );
}

/** It must be called during the drop event, after which the browser empties `dropped`. */
export async function droppedSource(dropped: DataTransfer): Promise<Source> {
  const entry = dropped.items.length === 1 ? dropped.items[0].webkitGetAsEntry() : null;
  return entry?.isDirectory ? folderSource(entry as FileSystemDirectoryEntry) : pickedSource([...dropped.files]);
}

export async function sampleSource({ file, reading, observers, settings }: Sample): Promise<Source> {
  const data = await (await fetchOk(`samples/${file}`)).blob();
  return { ...createSource([{ name: file, data }], [`examples/${file}`], reading), observers, settings };
}

/** The files that `sightline view` was given. A static host's launch.json names none. */
export async function launchSource(): Promise<Source | undefined> {
  const launch: { paths: string[]; names: string[]; reading: Reading } = await (await fetchOk('launch.json')).json();
  if (launch.names.length === 0) return undefined;
  const files: NamedFile[] = [];
  for (const [i, name] of launch.names.entries())
    files.push({ name, data: await (await fetchOk(`files/${i}`)).blob() });
  return createSource(files, launch.paths, launch.reading);
}
