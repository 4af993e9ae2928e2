/** A piece that grows past twice this is cut up. */
const PIECE = 512;

/** A list kept in pieces, so that a splice moves few items however long it is. */
export class LongList<Item> {
  length = 0;
  private pieces: Item[][] = [[]];
  /** The place of each piece's first item. Only a lone piece may be empty. */
  private starts = [0];

  at(place: number): Item {
    const piece = this.pieceOf(place);
    return this.pieces[piece][place - this.starts[piece]];
  }

  /** Puts `added` in the place of `count` items, and gives those. */
  splice(place: number, count: number, added: readonly Item[] = []): Item[] {
    const { pieces, starts } = this;
    const [first, last] = [this.pieceOf(place), this.pieceOf(place + Math.max(count - 1, 0))];
    const [items, from] = [
      first === last ? pieces[first] : ([] as Item[]).concat(...pieces.slice(first, last + 1)),
      place - starts[first],
    ];
    const [size, growth] = [items.length + added.length - count, added.length - count];
    this.length += growth;
    if (first === last && size > 0 && size <= 2 * PIECE) {
      for (let piece = first + 1; growth !== 0 && piece < starts.length; piece++) starts[piece] += growth;
      return items.splice(from, count, ...added);
    }
    const joined = items.slice(0, from).concat(added, items.slice(from + count));
    const cut = Array.from({ length: Math.ceil(size / PIECE) }, (_, i) => joined.slice(i * PIECE, (i + 1) * PIECE));
    this.pieces = this.length > 0 ? [...pieces.slice(0, first), ...cut, ...pieces.slice(last + 1)] : [[]];
    this.starts = [0];
    for (const piece of this.pieces.slice(0, -1)) this.starts.push((this.starts.at(-1) as number) + piece.length);
    return items.slice(from, from + count);
  }

  private pieceOf(place: number): number {
    let low = 0;
    for (let high = this.starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle] <= place) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
