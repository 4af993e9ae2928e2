// Opens an archive, or a format that is stored as one.
import { openArchive } from '../bytes/archive.js';
import { type ByteSource, extensionOf } from '../bytes/byte-source.js';
import { refuseSpreadsheet } from '../bytes/foreign.js';
import type { Inputs } from '../bytes/inputs.js';

const MAX_SHEET_BYTES = 500 * 2 ** 20;

/** The files in a gzip or a zip, as `openArchive` gives them. An Excel workbook gives one of its sheets, as CSV. */
export async function unpackArchive(source: ByteSource, inputs: Inputs, largest?: number): Promise<ByteSource[]> {
  const extension = extensionOf(source.name);
  if (/^\.(xlsb|ods|numbers)$/.test(extension)) throw refuseSpreadsheet(`${extension} spreadsheets`);
  const members = await openArchive(source, inputs, largest);
  if (members.length === 1 && !source.packed && /\.xls[xm]$/i.test(members[0].name))
    return unpackArchive(members[0], inputs, largest);
  if (!members.some(({ name }) => name === `${source.name}/xl/workbook.xml`)) return members;
  const { openWorkbook } = await import('../workbook/read.js');
  return [await openWorkbook(source, await openArchive(source, inputs, MAX_SHEET_BYTES), inputs)];
}
