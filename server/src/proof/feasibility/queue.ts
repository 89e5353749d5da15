/** A binary heap. `precedes` says which of two items comes out first. */
export class Queue<Item> {
  readonly items: Item[] = [];

  constructor(private readonly precedes: (a: Item, b: Item) => boolean) {}

  push(item: Item): void {
    const { items } = this;
    let place = items.length;
    for (let parent; place > 0 && this.precedes(item, items[(parent = (place - 1) >> 1)]); place = parent)
      items[place] = items[parent];
    items[place] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const first = items[0];
    const last = items.pop();
    if (last === undefined || items.length === 0) return last;
    let place = 0;
    for (let child = 1; child < items.length; place = child, child = 2 * child + 1) {
      if (child + 1 < items.length && this.precedes(items[child + 1], items[child])) child++;
      if (!this.precedes(items[child], last)) break;
      items[place] = items[child];
    }
    items[place] = last;
    return first;
  }
}
