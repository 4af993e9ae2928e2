// The encodings that people and files name, often by the numbers that Windows and DOS gave them.

export interface Decoder {
  /** Its standard name, such as `shift_jis`. */
  readonly encoding: string;
  decode(bytes: Uint8Array, options?: { stream: boolean }): string;
}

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

/** Where Windows-1252 departs from Latin-1, from 0x80 on. Some Node versions confuse the two. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** `upper` holds the characters from 0x80 on. Bytes beyond it are Latin-1. */
function singleByteDecoder(encoding: string, upper: string): Decoder {
  const unit = (byte: number): number => upper.charCodeAt(byte - 0x80) || byte;
  return { encoding, decode: (bytes) => new TextDecoder('utf-16le').decode(Uint16Array.from(bytes, unit)) };
}

export const westernDecoder = singleByteDecoder('windows-1252', WINDOWS_1252);

/** Takes such names as `UTF-8`, `Shift-JIS`, `936`, `CP936`, `ANSI 1251` and `88592`. Undefined for an unknown one. */
export function createDecoder(name: string): Decoder | undefined {
  const page = name
    .trim()
    .toLowerCase()
    .replace(/^(?:ansi|oem|dos|cp|ibm|ms|windows)[\s_-]?(?=\d)/, '');
  if (Object.hasOwn(DOS_PAGES, page)) return singleByteDecoder(`cp${page}`, DOS_PAGES[page]);
  const label = Object.hasOwn(LABELS, page)
    ? LABELS[page]
    : page.replace(/^(?:iso[\s_-]?)?8859[_-]?/, 'iso-8859-').replace(/^\d+$/, 'windows-$&');
  try {
    const decoder = new TextDecoder(label, { ignoreBOM: true });
    return decoder.encoding === westernDecoder.encoding ? westernDecoder : decoder;
  } catch {
    return undefined;
  }
}

/** What other encodings look like when read as Windows-1252. */
const GARBLED = new RegExp(
  [
    /[\x81\x8d\x8f\x90\x9dƒˆ˜\ufffd]/, // Unassigned bytes, and the rarest signs
    /[¡-ÿ]{4}/, // Cyrillic, Greek, Chinese
    /[‚„†‡‰‹›¡-¨¬¯³¶¸¹¼-¾][^\0-\x7f\xa0]|[^\0-\x7f\xa0][‚„†‡‰‹¡-¨¬¯¶¸¼¾¿]|[À-ÿ][©½][À-ÿ]/, // Chinese, Korean
    /[a-z][ŠŒŽŸ]|[•‰‡†‚][@-~]|[‘-”–—ŠŒŽ][\x80-\xff@-~][‘•–—ŠŒŽ‰‹]|[ŠŒŽ][À-ÿ][‘-•]/, // Shift-JIS
    /[A-Za-z][‚„†‡‰‹›“”¡-¬¯³¶¸¹¼-¿][a-z]/, // DOS and Central European
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** The first word that looks wrongly decoded, if there is one. */
export function findGarbledWord(text: string): string | undefined {
  const at = text.search(GARBLED);
  if (at < 0) return undefined;
  const before = /[^\t\n\r ,;"<>]*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0];
  return before + text.slice(at, at + 20).split(/[\t\n\r ,;"<>]/)[0];
}
