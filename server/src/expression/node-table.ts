import { zeros } from "./buffers";
import type { NodeId } from "./node";

const FIRST_SLOTS = 64;

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** A Map from numbers to nodes or places, by open addressing. A real one boxes each key that is no small integer, and is several times slower. */
export class NodeTable {
  /** Per slot, the key and then 1 more than the node; 0 where it is free. */
  private slots = zeros(2 * FIRST_SLOTS);
  private count = 0;

  get(key: number): NodeId | undefined {
    const entry = this.slots[placeOf(this.slots, key) + 1];
    return entry === 0 ? undefined : (entry - 1) | 0;
  }

  /** For a key that it does not have. */
  add(key: number, id: NodeId): void {
    if (4 * ++this.count > this.slots.length) this.slots = rehashed(this.slots);
    put(this.slots, key, id + 1);
  }
}

function put(slots: Float64Array, key: number, entry: number): void {
  const place = placeOf(slots, key);
  slots[place] = key;
  slots[place + 1] = entry;
}

function rehashed(slots: Float64Array): Float64Array {
  const larger = zeros(2 * slots.length);
  for (let place = 0; place < slots.length; place += 2)
    if (slots[place + 1] !== 0) put(larger, slots[place], slots[place + 1]);
  return larger;
}

/** As in a Map, −0 is 0, and all NaNs are one. */
function placeOf(slots: Float64Array, key: number): number {
  const isNaN = key !== key;
  double[0] = isNaN ? 0 : key + 0;
  const mixed = Math.imul(words[0] ^ (words[0] >>> 15), 0x85ebca6b) ^ words[1];
  const hash = Math.imul(mixed ^ (mixed >>> 16), 0x9e3779b1);
  const mask = slots.length - 2;
  let place = (hash ^ (hash >>> 15)) & mask;
  while (slots[place + 1] !== 0 && slots[place] !== key && !(isNaN && slots[place] !== slots[place]))
    place = (place + 2) & mask;
  return place;
}
