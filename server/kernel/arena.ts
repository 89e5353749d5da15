// Memory is a stack: allocating moves its top up, and `release` drops all that came after a `mark`.

import { addressOf, blank, Vector } from "./vectors";

// AssemblyScript's allocator begins each block at a multiple of 16, and writes its size into the 4 bytes before it.
const BLOCK_HEADER: usize = 4;
const BOTTOM = (__heap_base + BLOCK_HEADER + 15) & ~15;
const LARGEST_BLOCK: usize = 1 << 29;
const CROWDED_BYTES: usize = 1 << 16;

export function mark(): usize {
  return heap.alloc(0);
}

/** The allocator can only start over, so all that is to be kept is allocated once more, in place. */
export function release(marked: usize): void {
  heap.reset();
  for (let block = BOTTOM; block < marked; block += min(marked - block, LARGEST_BLOCK)) {
    const overwritten = load<u32>(block - BLOCK_HEADER);
    heap.alloc(min(marked - block, LARGEST_BLOCK) - BLOCK_HEADER);
    store<u32>(block - BLOCK_HEADER, overwritten);
  }
}

/** Whether so much has been allocated since the mark that it would crowd the processor's cache. */
export function isCrowded(marked: usize): bool {
  return mark() - marked > CROWDED_BYTES;
}

/** Releases all since the mark but one vector, which is moved down. Only what is read from it is valid afterwards. */
export function keep(marked: usize, vector: Vector): Vector {
  const length = vector.length;
  release(marked);
  const moved = blank(length);
  memory.copy(addressOf(moved, 0), addressOf(vector, 0), (length as usize) << 3);
  return moved;
}
