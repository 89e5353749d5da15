// An order of elimination that keeps a factor sparse: the approximate minimum degree of Amestoy, Davis and Duff (1996).

import { NONE } from "../../../../kernel/codes";
import { integers, type Pattern } from "./lists";

const ENTRIES_PER_CHECKPOINT = 1e6;

/** The nodes of a symmetric graph without loops, in their order. Those that are `omitted` are no part of it. */
export function minimumDegreeOrder(graph: Pattern, omitted: Uint8Array, checkpoint: () => void): Int32Array {
  return new Elimination(graph, omitted).run(checkpoint);
}

/**
 * The quotient graph. An eliminated node becomes an element, which stands for the clique of its neighbours. Nodes with
 * the same neighbours merge into one.
 */
class Elimination {
  /** A node's list has its elements first, and then its other neighbours. An element's list has its nodes. */
  private readonly pool = integers();
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many nodes one stands for; 0 once it is merged or eliminated. */
  private readonly weight: Int32Array;
  /** The weight of an element's nodes; 0 once another has absorbed it. */
  private readonly cliqueSize: Int32Array;
  /** Of that, what lies outside the newest element. */
  private readonly outside: Int32Array;
  private readonly degree: Int32Array;
  private readonly queue: DegreeQueue;
  /** The last pivot that reached a node or an element. */
  private readonly reachedBy: Int32Array;
  /** Merged nodes form a ring. */
  private readonly ring: Int32Array;
  private readonly firstWithHash: Int32Array;
  private readonly nextWithHash: Int32Array;
  private readonly hash: Int32Array;
  private readonly listedBy: Int32Array;
  private comparisons = 0;
  private work = 0;

  constructor({ starts, entries }: Pattern, omitted: Uint8Array) {
    const n = omitted.length;
    const array = () => new Int32Array(n);
    [this.start, this.end, this.elementCount, this.weight] = [array(), array(), array(), array()];
    [this.cliqueSize, this.outside, this.degree, this.ring] = [array(), array(), array(), array()];
    [this.nextWithHash, this.hash, this.listedBy] = [array(), array(), array()];
    [this.reachedBy, this.firstWithHash] = [array().fill(NONE), array().fill(NONE)];
    this.queue = new DegreeQueue(n);
    this.pool.reserve(entries.length);
    for (let i = n - 1; i >= 0; i--) {
      if (omitted[i]) continue;
      this.start[i] = this.pool.length;
      for (let k = starts[i]; k < starts[i + 1]; k++) if (!omitted[entries[k]]) this.pool.push(entries[k]);
      this.end[i] = this.pool.length;
      this.weight[i] = 1;
      this.ring[i] = i;
      this.queue.add(i, (this.degree[i] = this.end[i] - this.start[i]));
    }
  }

  run(checkpoint: () => void): Int32Array {
    const order = integers();
    for (let pivot = this.queue.takeLowest(); pivot !== NONE; pivot = this.queue.takeLowest()) {
      for (let i = this.ring[pivot]; i !== pivot; i = this.ring[i]) order.push(i);
      order.push(pivot);
      const clique = this.formElement(pivot);
      this.measureElements(pivot, clique);
      for (let k = 0; k < clique.length; k++) this.updateNode(pivot, clique[k]);
      for (let k = 0; k < clique.length; k++) this.mergeTwins(this.hash[clique[k]]);
      for (let k = 0; k < clique.length; k++) {
        const i = clique[k];
        if (this.weight[i] > 0) this.queue.add(i, this.degree[i]);
      }
      if (this.work < ENTRIES_PER_CHECKPOINT) continue;
      this.work = 0;
      checkpoint();
    }
    return order.finish();
  }

  /** Gathers the pivot's neighbours, also those through its elements, which it absorbs. */
  private formElement(pivot: number): Int32Array {
    const { pool, start, end, weight, reachedBy } = this;
    const first = pool.length;
    let size = 0;
    weight[pivot] = 0;
    for (let k = start[pivot]; k < end[pivot]; k++) {
      const other = pool.items[k];
      const isElement = k < start[pivot] + this.elementCount[pivot];
      if (isElement && this.cliqueSize[other] === 0) continue;
      if (isElement) this.cliqueSize[other] = 0;
      for (let at = isElement ? start[other] : k, last = isElement ? end[other] : k + 1; at < last; at++) {
        const i = pool.items[at];
        if (weight[i] === 0 || reachedBy[i] === pivot) continue;
        reachedBy[i] = pivot;
        size += weight[i];
        pool.push(i);
        this.queue.remove(i, this.degree[i]);
      }
    }
    start[pivot] = first;
    end[pivot] = pool.length;
    this.cliqueSize[pivot] = size;
    return pool.items.subarray(first, pool.length);
  }

  private measureElements(pivot: number, clique: Int32Array): void {
    const { outside, reachedBy, start } = this;
    const { items } = this.pool;
    for (let c = 0; c < clique.length; c++) {
      const i = clique[c];
      for (let k = start[i]; k < start[i] + this.elementCount[i]; k++) {
        const element = items[k];
        if (reachedBy[element] !== pivot) outside[element] = this.cliqueSize[element];
        reachedBy[element] = pivot;
        outside[element] -= this.weight[i];
      }
    }
  }

  /** Drops from a node's list all that the new element covers, and bounds its degree. */
  private updateNode(pivot: number, i: number): void {
    const { weight, cliqueSize, outside } = this;
    const { items } = this.pool;
    const first = this.start[i];
    const firstNode = first + this.elementCount[i];
    let kept = first;
    let degree = 0;
    let sum = 0;
    for (let k = first; k < firstNode; k++) {
      const element = items[k];
      if (outside[element] <= 0) cliqueSize[element] = 0;
      if (cliqueSize[element] === 0) continue;
      degree += outside[element];
      sum += items[kept++] = element;
    }
    const pivotPlace = kept;
    for (let k = firstNode; k < this.end[i]; k++) {
      const other = items[k];
      if (weight[other] === 0 || this.reachedBy[other] === pivot) continue;
      degree += weight[other];
      sum += items[kept++] = other;
    }
    this.work += 10 + this.end[i] - first;
    // There is room, because the pivot or one of its elements has left the list.
    items[kept] = items[pivotPlace];
    items[pivotPlace] = pivot;
    this.end[i] = kept + 1;
    this.elementCount[i] = pivotPlace + 1 - first;
    const bound = Math.min(degree, this.degree[i]) + cliqueSize[pivot] - weight[i];
    this.degree[i] = Math.min(bound, weight.length - 1);
    const hash = (this.hash[i] = sum % weight.length);
    this.nextWithHash[i] = this.firstWithHash[hash];
    this.firstWithHash[hash] = i;
  }

  private mergeTwins(hash: number): void {
    const { start, end, weight, ring, nextWithHash, listedBy } = this;
    const { items } = this.pool;
    for (let i = this.firstWithHash[hash]; i !== NONE; i = nextWithHash[i]) {
      if (weight[i] === 0 || nextWithHash[i] === NONE) continue;
      const mark = ++this.comparisons;
      for (let k = start[i]; k < end[i]; k++) listedBy[items[k]] = mark;
      for (let j = nextWithHash[i]; j !== NONE; j = nextWithHash[j]) {
        if (weight[j] === 0 || end[j] - start[j] !== end[i] - start[i]) continue;
        let k = start[j];
        while (k < end[j] && listedBy[items[k]] === mark) k++;
        if (k < end[j]) continue;
        weight[i] += weight[j];
        this.degree[i] = Math.max(0, this.degree[i] - weight[j]);
        weight[j] = 0;
        [ring[i], ring[j]] = [ring[j], ring[i]];
      }
    }
    this.firstWithHash[hash] = NONE;
  }
}

/** A doubly linked list of nodes for each degree. */
class DegreeQueue {
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(count: number) {
    this.first = new Int32Array(count).fill(NONE);
    this.next = new Int32Array(count);
    this.previous = new Int32Array(count);
  }

  add(node: number, degree: number): void {
    const next = (this.next[node] = this.first[degree]);
    if (next !== NONE) this.previous[next] = node;
    this.previous[node] = NONE;
    this.first[degree] = node;
    this.lowest = Math.min(this.lowest, degree);
  }

  remove(node: number, degree: number): void {
    const next = this.next[node];
    const previous = this.previous[node];
    if (next !== NONE) this.previous[next] = previous;
    if (previous === NONE) this.first[degree] = next;
    else this.next[previous] = next;
  }

  /** NONE once it is empty. */
  takeLowest(): number {
    while (this.first[this.lowest] === NONE) this.lowest++;
    if (this.lowest >= this.first.length) return NONE;
    const node = this.first[this.lowest];
    this.remove(node, this.lowest);
    return node;
  }
}
