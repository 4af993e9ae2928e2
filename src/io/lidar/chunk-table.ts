// The table of a LAZ file's chunks. laz-perf reads it only from a whole file in memory, so it is decoded here: each
// number is its difference from the one before, in LASzip's adaptive arithmetic code.

/** Gives the next symbol, and learns from it. */
type Model = () => number;

class ArithmeticDecoder {
  private value = 0;
  private range = 2 ** 32 - 1;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {
    while (this.at < 4) this.value = this.value * 256 + (bytes[this.at++] ?? 0);
  }

  /** Keeps the part of the range from `low` to `high`, and takes in bytes until it is wide again. */
  private narrow(low: number, high: number): void {
    this.value -= low;
    for (this.range = high - low; this.range < 2 ** 24; this.range *= 256) {
      this.value = this.value * 256 + (this.bytes[this.at++] ?? 0);
    }
  }

  readBits(bits: number): number {
    if (bits > 19) return this.readBits(16) + 2 ** 16 * this.readBits(bits - 16);
    const step = this.range >>> bits;
    const number = Math.floor(this.value / step);
    this.narrow(number * step, (number + 1) * step);
    return number;
  }

  createSymbolModel(symbols: number): Model {
    let counts: number[] = Array(symbols).fill(1);
    let starts: number[] = [];
    const sumCounts = (): number => counts.reduce((sum, count) => sum + count);
    const learn = (): void => {
      if (sumCounts() > 2 ** 15) counts = counts.map((count) => (count + 1) >> 1);
      const scale = Math.floor(2 ** 31 / sumCounts());
      starts = [0];
      let sum = 0;
      for (const count of counts.slice(0, -1)) {
        sum += count;
        starts.push((scale * sum) >>> 16);
      }
    };
    learn();
    let period = (symbols + 6) >> 1;
    let left = period;
    return () => {
      const step = this.range >>> 15;
      let symbol = symbols - 1;
      while (symbol > 0 && starts[symbol] * step > this.value) symbol--;
      this.narrow(starts[symbol] * step, symbol + 1 < symbols ? starts[symbol + 1] * step : this.range);
      counts[symbol]++;
      if (--left > 0) return symbol;
      learn();
      period = Math.min((5 * period) >> 2, 8 * (symbols + 6));
      left = period;
      return symbol;
    };
  }

  createBitModel(): Model {
    let [zeros, total, chanceOfZero, period, left] = [1, 2, 2 ** 12, 4, 4];
    return () => {
      const split = chanceOfZero * (this.range >>> 13);
      const bit = this.value < split ? 0 : 1;
      this.narrow(bit ? split : 0, bit ? this.range : split);
      zeros += 1 - bit;
      if (--left > 0) return bit;
      total += period;
      if (total > 2 ** 13) {
        zeros = (zeros + 1) >> 1;
        total = Math.max((total + 1) >> 1, zeros + 1);
      }
      chanceOfZero = (zeros * Math.floor(2 ** 31 / total)) >>> 18;
      period = Math.min((5 * period) >> 2, 64);
      left = period;
      return bit;
    };
  }
}

/** Gives readers of the table's two columns, which must be called in turn if it has both. */
export function openChunkTable(bytes: Uint8Array): { nextCount(): number; nextLength(): number } {
  const decoder = new ArithmeticDecoder(bytes);
  // A difference is its number of bits, then its top 8 bits by the model for that number, then the rest as they are.
  const models = Array.from({ length: 32 }, (_, bits) =>
    bits === 0 ? decoder.createBitModel() : decoder.createSymbolModel(2 ** Math.min(bits, 8)),
  );
  const readDifference = (bits: number): number => {
    if (bits === 32) return -(2 ** 31);
    const top = models[bits]();
    if (bits === 0) return top;
    const code = bits > 8 ? top * 2 ** (bits - 8) + decoder.readBits(bits - 8) : top;
    return code >= 2 ** (bits - 1) ? code + 1 : code + 1 - 2 ** bits;
  };
  const createColumn = (): Model => {
    const readBitCount = decoder.createSymbolModel(33);
    let last = 0;
    return () => {
      last = (last + readDifference(readBitCount())) >>> 0;
      return last;
    };
  };
  return { nextCount: createColumn(), nextLength: createColumn() };
}
