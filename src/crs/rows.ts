// The tables are text, a row to a line and `|` between fields: searching them is far quicker than parsing them.

/** The fields of each row that holds `text`. */
export function findRows(table: string, text: string): string[][] {
  const rows: string[][] = [];
  for (let at = table.indexOf(text); at >= 0; at = table.indexOf(text, at + 1)) {
    rows.push(table.slice(table.lastIndexOf('\n', at) + 1, table.indexOf('\n', at + 1)).split('|'));
  }
  return rows;
}

/** The fields of the row that starts with `code`. */
export function findRow(table: string, code: number | string): string[] | undefined {
  return findRows(table, `\n${code}|`)[0];
}

/** A name without the case, spaces and punctuation in which its spellings differ. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

/** How the table of datums lists a name. The plus of CH1903+ makes it another datum. */
export const datumKey = (name: string): string =>
  `=${plainName(name.replace(/^(D|GCS)_| ensemble$/gi, '').replace('+', 'plus'))}`;
