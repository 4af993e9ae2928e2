// Reads [ring, observer] pairs as JSON, and prints the ring that the GPU gives for each.
import { readFileSync } from 'node:fs';
import { openGpu } from 'sightline/gpu';

const gpu = await openGpu();
const rings = [];
for (const [ring, observer] of JSON.parse(readFileSync(0, 'utf8'))) {
  rings.push([...(await gpu.visibilityPolygon(ring, observer))]);
}
gpu.close();
console.log(JSON.stringify(rings));
