import * as cluster from 'sightline/cluster';
import * as gpu from 'sightline/gpu';
import { runAll } from './files.js';

const exported = [cluster, gpu].map((part) => Object.keys(part).sort());
runAll(process.argv[2]).then((found) => console.log(JSON.stringify({ ...found, exported })));
