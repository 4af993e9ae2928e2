// The short cut for ground in full view. When the horizon is nothing but the layer before, and the next layer lies
// above it all the way across the sector, that layer becomes the horizon with no list of pieces to merge.
//
//   slope   ●───●───●───●    layer k
//             ●────●────●    layer k − 1, whose centres lie in other directions

function slopeAt(layer: usize, k: f64, t: f64): f64 {
  const position = t * k;
  const j = floor(position);
  const at = layer + (i32(j) << 3);
  const height = load<f64>(at);
  return (position > j ? height + (load<f64>(at, 8) - height) * (position - j) : height) / k;
}

/**
 * Whether layer k clears the layer before it, and so its joins, from t0 to t1. Two broken lines need comparing only at their ends and
 * bends. Nodata fails every comparison. The horizon's slope toward each cell is put at `slopes + 8 j` on the way.
 */
export function clearsLayerBefore(k: i32, t0: f64, t1: f64, layer: usize, before: usize, slopes: usize): bool {
  const depth = f64(k);
  const inner = depth - 1;
  const first = slopeAt(before, inner, t0);
  const last = slopeAt(before, inner, t1);
  let clears = i32(slopeAt(layer, depth, t0) >= first) & i32(slopeAt(layer, depth, t1) >= last);

  const scale = 1 / (depth * inner);
  const low = i32(floor(t0 * depth));
  const high = i32(ceil(t1 * depth));
  // These two are read only where the cell lies on the sector's very edge.
  store<f64>(slopes + (low << 3), first);
  store<f64>(slopes + (high << 3), last);
  for (let j = low + 1; j < high; j++) {
    const across = f64(j);
    const under = load<f64>(before + (j << 3)) * (depth - across) + load<f64>(before + ((j - 1) << 3)) * across;
    clears &= i32(load<f64>(layer + (j << 3)) * inner >= under);
    store<f64>(slopes + (j << 3), under * scale);
  }
  // The last of these may lie past t1, but the join that leads to it does not.
  for (let j = i32(floor(t0 * inner)) + 1; j < high; j++) {
    const across = f64(j);
    const over = load<f64>(layer + (j << 3)) * (inner - across) + load<f64>(layer + (j << 3), 8) * across;
    clears &= i32(over >= load<f64>(before + (j << 3)) * depth);
  }
  return clears !== 0;
}
