/** What a edge of the border is. The last two run toward or away from the observer. */
export const EdgeKind = {
  Wall: 0,
  /** Open space, or the radius or bounds that end it. */
  Open: 1,
  Window: 2,
  /** A limit of the field of view. */
  Side: 3,
} as const;
export type EdgeKind = number;

export interface Outline {
  /** Counter-clockwise. */
  ring: Float64Array;
  /** The kind of the edge that leaves each vertex. */
  kinds: Uint8Array;
}

/** Allocating an outline of fewer vertices costs more than copying it. */
const SMALL = 4096;

/** Makes outlines of walls. A small one lies in memory that the next reuses, so take what must last with `detach`. */
export function createOutlineStore(): (vertices: number) => Outline {
  const [rings, kinds] = [new ArrayBuffer(16 * SMALL), new ArrayBuffer(SMALL)];
  return (vertices) =>
    vertices < SMALL
      ? {
          ring: new Float64Array(rings, 0, 2 * vertices),
          kinds: new Uint8Array(kinds, 0, vertices).fill(EdgeKind.Wall),
        }
      : { ring: new Float64Array(2 * vertices), kinds: new Uint8Array(vertices) };
}

/** The list if it has its memory to itself, or else a copy. */
export function detach<T extends Float64Array | Uint8Array>(list: T): T {
  return list.byteLength === list.buffer.byteLength ? list : (list.slice() as T);
}
