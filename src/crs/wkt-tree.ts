// The syntax that every version of well-known text shares: KEYWORD[value, "text", CHILD[...]].
import { invalidCrs } from './crs.js';

export interface WktNode {
  keyword: string;
  /** Its numbers, words and quoted texts, in order. */
  values: string[];
  children: WktNode[];
}

export const MAX_DEPTH = 32;

export function parseWkt(text: string): WktNode[] {
  const top: WktNode = { keyword: '', values: [], children: [] };
  const open = [top];
  const token = /[\s,\0]*(?:"((?:[^"]|"")*)"|(\w+)\s*[[(]|([\])])|([^\s,"[\]()\0]+)|$)/y;
  while (token.lastIndex < text.length) {
    const match = token.exec(text);
    const parent = open[open.length - 1];
    if (!match || open.length > MAX_DEPTH || (match[3] && parent === top)) throw invalidCrs('The WKT is malformed.');
    const [, quoted, keyword, closer, word] = match;
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      parent.children.push(node);
      open.push(node);
    } else if (closer) open.pop();
    else if (quoted !== undefined || word) parent.values.push(word ?? quoted.replaceAll('""', '"'));
  }
  if (open.length > 1) throw invalidCrs('The WKT ends before its brackets close.');
  return top.children;
}

export function findChildren(node: WktNode | undefined, keyword: RegExp): WktNode[] {
  return node?.children.filter((child) => keyword.test(child.keyword)) ?? [];
}

export function findChild(node: WktNode | undefined, keyword: RegExp): WktNode | undefined {
  return findChildren(node, keyword)[0];
}

export function numberAt(node: WktNode, index: number): number {
  const value = Number(node.values[index] || Number.NaN);
  if (Number.isFinite(value)) return value;
  throw invalidCrs(`The WKT's ${node.keyword} lacks a number.`);
}
