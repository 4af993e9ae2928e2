// Makes a real device misbehave as WebGPU allows it to, and prints what each query then gives.
import { readFileSync } from 'node:fs';
import { openGpu } from 'sightline/gpu';
import { globals } from 'webgpu';

const { GPUAdapter, GPUDevice } = globals;
const [ring, observer] = JSON.parse(readFileSync(0, 'utf8'));
const outcomeOf = (promise) => promise.then(String, ({ code, message }) => `${code} ${message}`);
const ask = () => outcomeOf(gpu.visibilityPolygon(ring, observer));

/** What `work` gives while a method is replaced. The replacement is handed the real one. */
async function during(holder, name, replacement, work) {
  const real = holder[name];
  holder[name] = function (...given) {
    return replacement(real.bind(this), ...given);
  };
  return work().finally(() => Object.assign(holder, { [name]: real }));
}

let device;
const withDefaultLimits = async (request) => {
  device = await request();
  return device;
};
const gpu = await during(GPUAdapter.prototype, 'requestDevice', withDefaultLimits, openGpu);
const outcomes = { defaultLimits: await ask() };

const { maxBufferSize, maxStorageBufferBindingSize } = device.limits;
function withLimits(lowered) {
  const value = { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupsPerDimension: 65_535, ...lowered };
  Object.defineProperty(device, 'limits', { value, configurable: true });
}
withLimits({ maxStorageBufferBindingSize: 1024 });
outcomes.smallBindings = await ask();
withLimits({ maxComputeWorkgroupsPerDimension: 3 });
outcomes.fewWorkgroups = await ask();

const noMemory = () => {
  throw new RangeError('No memory to map');
};
outcomes.noMapping = await during(GPUDevice.prototype, 'createBuffer', noMemory, ask);
outcomes.scopeLeftOpen = await device.popErrorScope().then(Boolean, () => 'none');
const unmade = (create, wanted) => create(wanted.size === 12 ? { ...wanted, size: 2 * maxBufferSize } : wanted);
outcomes.noBuffer = await during(GPUDevice.prototype, 'createBuffer', unmade, ask);
outcomes.together = await Promise.all([ask(), ask()]);
device.destroy();
outcomes.lost = await ask();
const refusal = () => Promise.reject(new Error('Out of handles'));
outcomes.noDevice = await during(GPUAdapter.prototype, 'requestDevice', refusal, () => outcomeOf(openGpu()));
console.log(JSON.stringify(outcomes));
