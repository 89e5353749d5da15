/** A list that makes its items when they are asked for, so that a long one costs only the page in view. An array is one. */
export interface Listing<Item> {
  readonly length: number;
  slice(from?: number, to?: number): Item[];
}

export function listing<Item>(length: number, itemAt: (position: number) => Item): Listing<Item> {
  const slice = (from = 0, to = length) =>
    Array.from({ length: Math.max(Math.min(to, length) - from, 0) }, (_, i) => itemAt(from + i));
  return { length, slice };
}

export function itemOf<Item>(items: Listing<Item>, position: number): Item {
  return items.slice(position, position + 1)[0];
}

/** The lists one after another. */
export function joined<Item>(parts: readonly Listing<Item>[]): Listing<Item> {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const slice = (from = 0, to = length) => {
    let offset = 0;
    return parts.flatMap((part) => {
      const [start, end] = [Math.max(from - offset, 0), Math.min(to - offset, part.length)];
      offset += part.length;
      return start < end ? part.slice(start, end) : [];
    });
  };
  return { length, slice };
}
