// The code pages that Shapefiles and DXF drawings name, mostly by the numbers that Windows and DOS gave them.
import { decodeText } from '../text/decode.js';

export type Decode = (bytes: Uint8Array) => string;

/** What `TextDecoder` calls those that it does not know as windows-N or iso-8859-N. */
const LABELS: Readonly<Record<string, string>> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  10000: 'macintosh',
  10007: 'x-mac-cyrillic',
  20866: 'koi8-r',
  54936: 'gb18030',
  65001: 'utf-8',
  euckr: 'euc-kr',
  eucjp: 'euc-jp',
};

/** The characters from 0x80 on, of those that it does not know at all. */
const DOS_PAGES: Readonly<Record<string, string>> = {
  437: 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  850: 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  852: 'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0',
};

/** Takes such names as `UTF-8`, `GBK`, `936`, `CP936`, `ANSI 1251` and `88592`. Undefined for one that is not known. */
export function decoderFor(name: string): Decode | undefined {
  const page = name
    .trim()
    .toLowerCase()
    .replace(/^(?:ansi|oem|dos|cp|ibm|ms|windows)[\s_-]?(?=\d)/, '');
  if (Object.hasOwn(DOS_PAGES, page)) {
    const upper = DOS_PAGES[page];
    return (bytes) =>
      new TextDecoder('utf-16le').decode(
        Uint16Array.from(bytes, (byte) => (byte < 0x80 ? byte : upper.charCodeAt(byte - 0x80))),
      );
  }
  const label = Object.hasOwn(LABELS, page)
    ? LABELS[page]
    : page.replace(/^(?:iso[\s_-]?)?8859[_-]?/, 'iso-8859-').replace(/^\d+$/, 'windows-$&');
  try {
    const decoder = new TextDecoder(label);
    // Western text is often mislabelled UTF-8, or the other way round, and is easily told from it.
    if (['utf-8', 'windows-1252'].includes(decoder.encoding)) return decodeText;
    // Browsers refuse to decode shared memory.
    return (bytes) => decoder.decode(bytes.slice());
  } catch {
    return undefined;
  }
}
