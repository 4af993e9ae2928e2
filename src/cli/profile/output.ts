// The tables and charts of the profile commands.

import { yieldToEventLoop } from '../../core/run.js';
import type { ByteWriter } from '../../io/byte-writer.js';
import { CsvWriter } from '../../io/text/csv-writer.js';
import { TextWriter } from '../../io/text/text-writer.js';
import type { PictureFormat } from '../../render/surface.js';
import type { CommonFlags } from '../legacy-flags.js';
import { type Output, withOutputs } from '../outputs.js';
import { standardOutput } from '../terminal.js';

const FORMATS = { '.csv': 'csv', '.json': 'json', '.svg': 'svg', '.png': 'png' } as const;
export type Outputs = Output<(typeof FORMATS)[keyof typeof FORMATS]>[];

type Cells = readonly (string | number)[];

export interface Rows {
  length: number;
  at(row: number): Cells;
}

const ROWS_PER_BREATH = 4096;

/** Writes a JSON array with an object for each row. */
class RecordWriter {
  private readonly out: TextWriter;
  private readonly keys: string[];
  private isFirst = true;

  constructor(writer: ByteWriter, header: readonly string[]) {
    this.out = new TextWriter(writer);
    this.keys = header.map((name) => `${JSON.stringify(name)}:`);
    this.out.write('[');
  }

  row(cells: Cells): void {
    this.out.write(
      `${this.isFirst ? '' : ','}\n{${cells.map((cell, i) => this.keys[i] + JSON.stringify(cell)).join(',')}}`,
    );
    this.isFirst = false;
  }

  close(): void {
    this.out.write('\n]\n');
    this.out.flush();
  }
}

export function withProfileOutputs<Result>(
  flags: CommonFlags,
  inputs: readonly (string | undefined)[],
  work: (outputs: Outputs) => Promise<Result>,
): Promise<Result> {
  return withOutputs(flags, { formats: FORMATS, inputs }, work);
}

/** Writes to each table among the outputs. With no outputs at all it writes to standard output, unless --json has that. */
export async function writeTables(
  outputs: Outputs,
  flags: CommonFlags,
  header: readonly string[],
  batches: Iterable<Rows> | AsyncIterable<Rows>,
): Promise<void> {
  const tables = outputs.flatMap(({ format, file }): (CsvWriter | RecordWriter)[] =>
    format === 'csv' ? [new CsvWriter(file, header)] : format === 'json' ? [new RecordWriter(file, header)] : [],
  );
  if (outputs.length === 0 && !flags.json) tables.push(new CsvWriter(standardOutput, header));
  if (tables.length === 0) return;
  for await (const rows of batches) {
    for (let row = 0; row < rows.length; row++) {
      const cells = rows.at(row);
      for (const table of tables) table.row(cells);
      if (row % ROWS_PER_BREATH > 0) continue;
      await yieldToEventLoop(undefined);
    }
  }
  for (const table of tables) table.close();
}

export async function writeCharts(
  outputs: Outputs,
  draw: (charts: typeof import('../../render/profile-chart.js'), format: PictureFormat) => Promise<Uint8Array>,
): Promise<void> {
  for (const { format, file } of outputs) {
    if (format === 'svg' || format === 'png')
      file.write(await draw(await import('../../render/profile-chart.js'), format));
  }
}
