// What `host.node.ts` offers, in a browser, which has its own cache.

export const readVariable = (): undefined => undefined;
export const isMissing = (): boolean => false;
export const openCache = (): undefined => undefined;
