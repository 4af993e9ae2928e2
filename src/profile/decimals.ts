// Decimals held as whole numbers, so that 0.1, 0.2 and 0.3 stay in line.

/** Number i is exactly `digits[i]` × 10^−`places`. */
export interface Decimals {
  digits: Float64Array;
  places: number;
}

const EXACT_POWERS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** `value` × 10^`power`, rounded once. */
export function shiftPoint(value: number, power: number): number {
  if (power >= 0 && power <= 22) return value * EXACT_POWERS[power];
  if (power < 0 && power >= -22) return value / EXACT_POWERS[-power];
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + power}`);
}

/** Gathers numbers from their text, as decimals for as long as one power of ten makes them all safe integers. */
export class DecimalList {
  length = 0;
  private items = new Float64Array(1024);
  /** −∞ while all are zero; NaN once the items are plain doubles. */
  private places = -Infinity;
  private largest = 0;

  /** Takes text in the form `-12.50` or `1.5e3`. */
  push(text: string): void {
    if (this.length === this.items.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    const item = Number.isNaN(this.places) ? Number(text) : this.scale(text);
    this.items[this.length++] = item;
  }

  /** True if the last item is above the one before it. */
  rises(): boolean {
    return this.length < 2 || this.items[this.length - 1] > this.items[this.length - 2];
  }

  finish(): { values: Float64Array; decimals?: Decimals } {
    const digits = this.items.slice(0, this.length);
    const places = this.places === -Infinity ? 0 : this.places;
    if (Number.isNaN(places)) return { values: digits };
    const values = places === 0 ? digits : digits.map((whole) => shiftPoint(whole, -places));
    const areWhole = places <= 0 && Number.isSafeInteger(shiftPoint(this.largest, -places));
    return { values, decimals: areWhole ? { digits: values, places: 0 } : { digits, places } };
  }

  private scale(text: string): number {
    let [digits, places, zeros, afterPoint] = [0, 0, 0, 0];
    for (let i = 0; i < text.length; i++) {
      const digit = text.charCodeAt(i) - 48;
      if (digit > 9) {
        places -= Number(text.slice(i + 1));
        break;
      }
      if (digit === -2) afterPoint = 1;
      if (digit < 0) continue;
      places += afterPoint;
      // Zeros wait for a digit to follow them, so that those at the end cost no precision.
      if (digit === 0) zeros++;
      else {
        digits = (digits === 0 ? 0 : digits * (EXACT_POWERS[zeros + 1] ?? Infinity)) + digit;
        zeros = 0;
      }
    }
    if (digits === 0) return 0;
    places -= zeros;
    const finest = Math.max(places, this.places);
    const size = digits * (EXACT_POWERS[finest - places] ?? Infinity);
    const factor = this.largest === 0 ? 1 : (EXACT_POWERS[finest - this.places] ?? Infinity);
    const largest = Math.max(size, this.largest * factor);
    if (largest > Number.MAX_SAFE_INTEGER) return this.switchToDoubles(text);
    if (factor > 1) for (let i = 0; i < this.length; i++) this.items[i] *= factor;
    this.places = finest;
    this.largest = largest;
    return text[0] === '-' ? -size : size;
  }

  private switchToDoubles(text: string): number {
    if (this.largest > 0) for (let i = 0; i < this.length; i++) this.items[i] = shiftPoint(this.items[i], -this.places);
    this.places = Number.NaN;
    return Number(text);
  }
}

/** The profile that two lists make. Without `x`, the vertices are numbered from 0. */
export function joinLists(
  x: DecimalList | undefined,
  heights: DecimalList,
): { x: Float64Array; heights: Float64Array; decimals: { x?: Decimals; heights?: Decimals } } {
  const [along, up] = [x?.finish(), heights.finish()];
  return {
    x: along?.values ?? up.values.map((_, i) => i),
    heights: up.values,
    decimals: { x: along?.decimals, heights: up.decimals },
  };
}
