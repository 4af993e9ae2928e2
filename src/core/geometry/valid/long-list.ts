/** A block that grows past twice this is cut up. */
const BLOCK = 512;

/** A list kept in blocks, so that a splice moves few items however long it is. */
export class LongList<Item> {
  length = 0;
  private blocks: Item[][] = [[]];
  /** The place of each block's first item. Only a lone block may be empty. */
  private starts = [0];

  at(place: number): Item {
    const block = this.findBlock(place);
    return this.blocks[block][place - this.starts[block]];
  }

  /** Puts `added` in the place of `count` items, and gives those. */
  splice(place: number, count: number, added: readonly Item[] = []): Item[] {
    const { blocks, starts } = this;
    const [first, last] = [this.findBlock(place), this.findBlock(place + Math.max(count - 1, 0))];
    const [items, from] = [
      first === last ? blocks[first] : ([] as Item[]).concat(...blocks.slice(first, last + 1)),
      place - starts[first],
    ];
    const [size, growth] = [items.length + added.length - count, added.length - count];
    this.length += growth;
    if (first === last && size > 0 && size <= 2 * BLOCK) {
      for (let block = first + 1; growth !== 0 && block < starts.length; block++) starts[block] += growth;
      return items.splice(from, count, ...added);
    }
    const joined = items.slice(0, from).concat(added, items.slice(from + count));
    const cut = Array.from({ length: Math.ceil(size / BLOCK) }, (_, i) => joined.slice(i * BLOCK, (i + 1) * BLOCK));
    this.blocks = this.length > 0 ? [...blocks.slice(0, first), ...cut, ...blocks.slice(last + 1)] : [[]];
    this.starts = [0];
    for (const block of this.blocks.slice(0, -1)) this.starts.push((this.starts.at(-1) as number) + block.length);
    return items.slice(from, from + count);
  }

  private findBlock(place: number): number {
    let low = 0;
    for (let high = this.starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= place) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
