// The command that gives what the page shows.

const isWindows = /^Win/.test(navigator.platform);

/** A word as the shell must be given it. */
function quoted(word: string): string {
  if (isWindows) return /^[\w./:\\+-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return /^[\w./:,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Options as flags: `observerHeight: 10` is `--observer-height 10`, and `curvature: false` is `--no-curvature`. */
export function toFlags(options: object): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    if (value === undefined) return [];
    if (typeof value === 'boolean') return [value ? `--${name}` : `--no-${name}`];
    const isRepeated = Array.isArray(value) && typeof value[0] !== 'number';
    return (isRepeated ? value : [value]).flatMap((each) => [`--${name}`, String(each)]);
  });
}

export function commandLine(command: string, paths: readonly string[], flags: readonly string[]): string {
  const files = paths.map((path) => (path.startsWith('-') ? `./${path}` : path));
  return ['sightline', command, ...[...files, ...flags].map(quoted)].join(' ');
}
