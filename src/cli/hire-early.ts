export { warmUpFor as hireEarly } from './grids.js';
