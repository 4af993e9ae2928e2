// The viewshed straight from its definition: every sight line is walked on its own. It shares no code with the product.

const MICRON = 1e-6;

/** The lowest point over the target whose sight line passes below no segment between neighbouring centres. */
function gridlineHorizon(heightAt, dx, dy) {
  let horizon = -Infinity;
  const cross = (steps, sideways, at) => {
    const count = Math.abs(steps);
    for (let step = 1; step < count; step++) {
      const along = step * Math.sign(steps);
      const below = Math.floor((step * sideways) / count);
      const share = (step * sideways - below * count) / count;
      const height = share === 0 ? at(along, below) : at(along, below) * (1 - share) + at(along, below + 1) * share;
      if ((height * count) / step > horizon) horizon = (height * count) / step;
    }
  };
  cross(dx, dy, heightAt);
  cross(dy, dx, (y, x) => heightAt(x, y));
  return horizon;
}

/** The same, over the cells whose interior the sight line crosses. */
function cellHorizon(heightAt, distanceTo, dx, dy) {
  let slope = -Infinity;
  const steep = Math.abs(dy) > Math.abs(dx);
  const [long, short] = steep ? [dy, dx] : [dx, dy];
  for (let step = 0; step <= Math.abs(long); step++) {
    const middle = Math.round((step * short) / Math.abs(long));
    for (let side = middle - 1; side <= middle + 1; side++) {
      const [x, y] = steep ? [side, step * Math.sign(long)] : [step * Math.sign(long), side];
      if ((x === 0 && y === 0) || (x === dx && y === dy)) continue;
      if (x < Math.min(0, dx) || x > Math.max(0, dx) || y < Math.min(0, dy) || y > Math.max(0, dy)) continue;
      // The line has corners of the cell strictly on both sides of it.
      if (2 * Math.abs(x * dy - y * dx) >= Math.abs(dx) + Math.abs(dy)) continue;
      if (heightAt(x, y) / distanceTo(x, y) > slope) slope = heightAt(x, y) / distanceTo(x, y);
    }
  }
  return slope * distanceTo(dx, dy);
}

/**
 * Gives a function of (column, row) with that cell's value in each mode.
 * `scene` is `{ width, height, surface, ground?, column, row, eye, axes? }` with the viewshed's options. Heights are
 * metres with NaN voids; `axes` holds the metres east and north of one column's step, then of one row's.
 */
export function bruteForce(scene) {
  const { width, height, surface, ground = surface, column, row, eye, axes = [1, 0, 0, -1] } = scene;
  const { targetElevation, radius = Infinity, innerRadius = 0, azimuth, pitch, refraction = 0.13 } = scene;
  const east = (dx, dy) => axes[0] * dx + axes[2] * dy;
  const north = (dx, dy) => axes[1] * dx + axes[3] * dy;
  const distanceTo = (dx, dy) => Math.sqrt(east(dx, dy) ** 2 + north(dx, dy) ** 2);
  const fall = (dx, dy) => (scene.curvature ? ((1 - refraction) * distanceTo(dx, dy) ** 2) / (2 * 6371008.8) : 0);
  const heightAt = (dx, dy) => {
    const [x, y] = [column + dx, row + dy];
    return x < 0 || y < 0 || x >= width || y >= height ? Number.NaN : surface[y * width + x] - fall(dx, dy) - eye;
  };
  const inSector = (dx, dy) => {
    if (!azimuth || azimuth[1] - azimuth[0] >= 360) return true;
    const turn = (degrees) => (degrees - azimuth[0] + 1080 + 1e-9) % 360;
    return turn((Math.atan2(east(dx, dy), north(dx, dy)) * 180) / Math.PI) <= turn(azimuth[1]) + 1e-9;
  };

  return (x, y) => {
    const [dx, dy] = [x - column, y - row];
    const distance = distanceTo(dx, dy);
    const foot = ground[y * width + x] - fall(dx, dy) - eye;
    const targetHeight =
      targetElevation === undefined ? (scene.targetHeight ?? 0) : targetElevation - ground[y * width + x];
    const angle = (Math.atan2(foot + targetHeight, distance) * 180) / Math.PI;
    const inPitch = !pitch || (angle >= pitch[0] - 1e-9 && angle <= pitch[1] + 1e-9);
    const inRing = distance <= radius + MICRON && distance >= innerRadius - MICRON;
    if (Number.isNaN(foot + surface[y * width + x]) || !inRing || (distance > 0 && !(inSector(dx, dy) && inPitch))) {
      return { visible: 255, height: Number.NaN, elevation: Number.NaN, angle: Number.NaN };
    }
    let horizon = -Infinity;
    if (distance > 0) {
      horizon = scene.model === 'cell' ? cellHorizon(heightAt, distanceTo, dx, dy) : gridlineHorizon(heightAt, dx, dy);
    }
    const visible = foot + targetHeight >= horizon - MICRON;
    const needed = foot >= horizon - MICRON ? 0 : horizon - foot;
    return {
      visible: +visible,
      height: needed,
      elevation: ground[y * width + x] + needed,
      angle: visible ? angle : Number.NaN,
    };
  };
}

/** Whether a result's cell is the brute force's value, to the precision of Float32. */
export function agrees(actual, expected) {
  if (Number.isNaN(expected) || expected === 0)
    return Object.is(actual + 0, expected) || Math.abs(actual - expected) < 1e-9;
  return Math.abs(actual - expected) <= Math.abs(expected) * 2 ** -23 + 1e-9;
}
