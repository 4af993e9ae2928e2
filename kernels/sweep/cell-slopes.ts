// The first and last steps of the cell model, for algorithms that find horizons by other means than this kernel's sweep.
import {
  eyeColumn,
  eyeRow,
  firstColumn,
  ground,
  heightAt,
  lastColumn,
  lowered,
  squaredDistance,
  surface,
  TOLERANCE,
  targetHeightOver,
} from './scene';
import { writeCell } from './targets';

/** Writes the slope at which each cell of a row blocks, and the steepest horizon over which its target is visible. */
export function measureRow(row: i32, slopes: usize, limits: usize): void {
  for (let column = firstColumn; column <= lastColumn; column++, slopes += 8, limits += 8) {
    const squared = squaredDistance(f64(column - eyeColumn), f64(row - eyeRow));
    const distance = squared > 0 ? sqrt(squared) : NaN;
    store<f64>(slopes, lowered(heightAt(surface, column, row), squared) / distance);
    const foot = heightAt(ground, column, row);
    store<f64>(limits, (lowered(foot, squared) + targetHeightOver(foot) + TOLERANCE) / distance);
  }
}

/** Writes a prepared row's results from the slope of each cell's horizon. */
export function writeRow(row: i32, horizons: usize): void {
  for (let column = firstColumn; column <= lastColumn; column++, horizons += 8) {
    const squared = squaredDistance(f64(column - eyeColumn), f64(row - eyeRow));
    if (squared === 0) continue;
    writeCell(column, row, load<f64>(horizons) * sqrt(squared) - lowered(heightAt(ground, column, row), squared));
  }
}
