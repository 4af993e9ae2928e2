// The laz-perf decoder, as `scripts/build-laz.js` packs it. Pointers are places in `HEAPU8`.

export interface LazPerf {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  ChunkDecoder: new () => {
    open(pointFormat: number, recordBytes: number, chunk: number): void;
    getPoint(record: number): void;
    delete(): void;
  };
}

export function loadDecoder(): Promise<LazPerf>;
