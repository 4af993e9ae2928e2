// Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, counter-clockwise.

export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);
