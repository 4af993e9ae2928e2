// Timing and reporting, for every suite.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAIN } from '../test/support/command.js';
import { findProgram } from '../test/support/needs.js';

/** Where terrains and outputs are kept between runs. */
export const FOLDER = process.env.SIGHTLINE_BENCH_DIR ?? join(tmpdir(), 'sightline-bench');
mkdirSync(FOLDER, { recursive: true });

// With this set, every Node process spends some 40 ms reading certificates before any program starts.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Stops with the remedy unless each program is installed. `programs` maps a program to its Debian package. */
export function requirePrograms(programs) {
  const absent = Object.entries({ time: 'time', ...programs }).filter(([program]) => !findProgram(program));
  if (absent.length === 0) return;
  console.error(`This suite needs: apt-get install ${[...new Set(absent.map(([, name]) => name))].join(' ')}`);
  process.exit(2);
}

/** Runs a whole process, giving its wall time in seconds, its peak resident bytes and its standard output. */
export function timeProcess(command, args, options) {
  const report = join(FOLDER, `peak-${process.pid}.txt`);
  // The clock runs in a shell: forking this process, when it holds a terrain, takes longer than some jobs.
  const script = 'start=$EPOCHREALTIME; command time -f %M -o "$0" "$@" || exit; echo $start $EPOCHREALTIME >> "$0"';
  const line = ['-c', script, report, command, ...args.map(String)];
  const { status, stdout, stderr } = spawnSync('bash', line, { encoding: 'utf8', maxBuffer: 2 ** 30, ...options });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
  const [kilobytes, start, end] = readFileSync(report, 'utf8').replaceAll(',', '.').split(/\s+/).map(Number);
  return { seconds: end - start, peak: 1024 * kilobytes, stdout };
}

export const timeSightline = (args) => timeProcess(process.execPath, [MAIN, ...args]);

/** Times a call in this process. */
export async function timeCall(call) {
  const start = performance.now();
  const result = await call();
  return { seconds: (performance.now() - start) / 1000, result };
}

/**
 * Runs the contestants in turn, `rounds` times over, so that a slow spell of the machine falls on all alike. Each is a
 * function that gives `{ seconds }`; the result holds each one's median run, under the same name.
 */
export async function race(contestants, rounds = 5) {
  const runs = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contestants)) runs[name].push(await run());
  }
  const median = (list) => list.sort((a, b) => a.seconds - b.seconds)[list.length >> 1];
  return Object.fromEntries(Object.entries(runs).map(([name, list]) => [name, median(list)]));
}

export const seconds = (run) => `${run.seconds.toPrecision(3)} s`;
export const times = (ratio) => `${Number(ratio.toPrecision(3))}×`;
export const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;
export const verdict = (met) => (met ? 'met' : 'MISSED');

export function printTable(title, header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}
