// The 2 × 2 determinant of differences, (a − b)(c − d) − (e − f)(g − h), with an exact sign for any finite doubles.
// The arithmetic is that of Shewchuk, "Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates".
import { toIntegers } from './predicates.js';

const SPLITTER = 2 ** 27 + 1;
/** A product of two numbers between these sizes loses nothing to overflow or underflow. */
const [SMALLEST, LARGEST] = [2 ** -450, 2 ** 450];

/** a to h. Fill it, then call `exactDeterminant`: arguments would each be boxed on the heap. */
export const operands = new Float64Array(8);
/** Each difference as its rounded value, then what rounding left out. */
const differences = new Float64Array(8);
/** A sum of doubles that do not overlap, the smallest first. */
const expansion = new Float64Array(17);
let length = 0;

function add(value: number): void {
  if (value === 0) return;
  let sum = value;
  let kept = 0;
  for (let i = 0; i < length; i++) {
    const part = expansion[i];
    const next = sum + part;
    const taken = next - sum;
    const rest = sum - (next - taken) + (part - taken);
    if (rest !== 0) expansion[kept++] = rest;
    sum = next;
  }
  if (sum !== 0) expansion[kept++] = sum;
  length = kept;
}

function addProduct(first: number, second: number, sign: number): void {
  const a = sign * differences[first];
  const b = differences[second];
  if (a === 0 || b === 0) return;
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  const product = a * b;
  add(aLow * bLow - (product - aHigh * bHigh - aLow * bHigh - aHigh * bLow));
  add(product);
}

/** False if a difference is too large or too small to multiply in doubles. */
function subtractOperands(): boolean {
  for (let i = 0; i < 8; i += 2) {
    const rounded = operands[i] - operands[i + 1];
    const taken = operands[i] - rounded;
    const rest = operands[i] - (rounded + taken) + (taken - operands[i + 1]);
    const least = Math.abs(rest === 0 ? rounded : rest);
    if (!(Math.abs(rounded) <= LARGEST) || (least < SMALLEST && least !== 0)) return false;
    differences[i] = rounded;
    differences[i + 1] = rest;
  }
  return true;
}

/** The sign of the determinant of `operands`: −1, 0 or 1. */
export function exactDeterminant(): number {
  if (!subtractOperands()) {
    const [a, b, c, d, e, f, g, h] = toIntegers([...operands]);
    const determinant = (a - b) * (c - d) - (e - f) * (g - h);
    return determinant > 0n ? 1 : determinant < 0n ? -1 : 0;
  }
  length = 0;
  for (let i = 0; i < 4; i++) {
    addProduct(i >> 1, 2 + (i & 1), 1);
    addProduct(4 + (i >> 1), 6 + (i & 1), -1);
  }
  return length === 0 ? 0 : expansion[length - 1] > 0 ? 1 : -1;
}
