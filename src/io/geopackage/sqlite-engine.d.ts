// SQLite, as `scripts/build-sqlite.js` packs it from sql.js.
export type SqlValue = bigint | number | string | Uint8Array | null;

export interface Statement {
  step(): boolean;
  /** The current row. With `useBigInt`, every integer is a bigint. */
  get(parameters: null, config: { useBigInt: boolean }): SqlValue[];
  getAsObject(): Record<string, SqlValue>;
}

export interface Database {
  prepare(sql: string): Statement;
  /** Frees its statements too. */
  close(): void;
}

export function openDatabase(bytes: Uint8Array): Promise<Database>;
