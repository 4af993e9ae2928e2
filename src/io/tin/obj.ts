// Wavefront OBJ: its vertices and faces, with z up.
import type { ByteSource } from '../bytes/byte-source.js';
import { excerpt } from '../text/decode.js';
import { parseNumber } from '../text/numbers.js';
import { type ReadContext, streamText } from '../text/read-text.js';
import { Surface } from './surface.js';
import { forEachWords, type Words } from './words.js';

const [HASH, SLASH] = [35, 47];

/** A corner is `vertex/texture/normal`. Vertices count from 1, or back from the latest if negative. */
function readCorners(words: Words, vertexCount: number): number[] {
  const { text, starts, ends } = words;
  const corners: number[] = [];
  for (let word = 1; word < words.count && text.charCodeAt(starts[word]) !== HASH; word++) {
    let end = starts[word];
    while (end < ends[word] && text.charCodeAt(end) !== SLASH) end++;
    const number = parseNumber(text, starts[word], end);
    if (!Number.isInteger(number) || number === 0) throw words.error(`${excerpt(words.cell(word))} names no vertex.`);
    corners.push(number < 0 ? vertexCount + number : number - 1);
  }
  return corners;
}

export async function readObj(source: ByteSource, context: ReadContext): Promise<Surface[]> {
  const surface = new Surface();
  await forEachWords(streamText(source, context), (words) => {
    const keyword = words.cell(0).toLowerCase();
    if (keyword === 'v') surface.addVertex(words.number(1), words.number(2), words.number(3));
    else if (keyword === 'f') surface.addFace(readCorners(words, surface.vertexCount));
    else if (keyword[0] === '#') surface.readComment(words.rest(0).slice(1));
  });
  return [surface];
}
