export const ISOVIST_ALGORITHMS = ['auto', 'stack', 'merge', 'gpu'] as const;
export type IsovistAlgorithm = (typeof ISOVIST_ALGORITHMS)[number];

export const XY_UNITS = ['mm', 'cm', 'dm', 'm', 'km', 'in', 'ft', 'us-ft', 'yd', 'mi'] as const;
export type XyUnit = (typeof XY_UNITS)[number];
