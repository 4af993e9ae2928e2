// --crs may name a file that holds the CRS, such as a .prj.
import { readFileSync, statSync } from 'node:fs';
import { SightlineError } from '../index.js';

/** No CRS ends so, unless it is a PROJ string that names a grid of shifts. */
const FILE_NAME = /^(?!.*\bproj=).*\.[a-z][a-z\d]*$/i;
/** How each form of CRS begins: a code, WKT, PROJJSON, a PROJ string, or ARC/INFO's keywords. */
const CRS_START = /^(\w+:|\d+$|\w+\s*[[(]|\{[\s\S]*"type"\s*:\s*"\w+CRS"|\+|proj=|projection\s)/i;
const MAX_BYTES = 200_000;

function decode(bytes: Buffer): string {
  // PowerShell saves UTF-16, and older programs save Latin-1.
  if (bytes[0] === 0xff) return bytes.toString('utf16le');
  return bytes.toString(bytes.toString().includes('\ufffd') ? 'latin1' : 'utf8');
}

/** The text of a CRS, from the file that `text` names, if it names one. */
export function readCrsFlag(name: string, text: string): string {
  if (!FILE_NAME.test(text)) return text;
  const remedy = 'Name a file of WKT or PROJJSON, such as a .prj, or give a code such as EPSG:32611.';
  const refusal = (cause: string): SightlineError =>
    new SightlineError('INVALID_CRS', `${name} names the file ${text}, which ${cause}. ${remedy}`);
  let content: string;
  try {
    content = statSync(text).size > MAX_BYTES ? '' : decode(readFileSync(text)).trim();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw refusal(code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`);
  }
  if (!CRS_START.test(content)) throw refusal('does not hold a CRS');
  return content;
}
