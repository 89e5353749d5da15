// Writes tapes out at fixed index points, as one straight-line program in the variables alone. What depends on the indices
// is folded into weights, and a term whose weight is 0 at a point is dropped: that is where a local basis becomes sparse.

import { HEADER_SIZE, INSTRUCTION_SIZE, NONE, Op, TERM_SIZE, TestCode } from "../../../../kernel/codes";
import { NUMBERED_BUILTINS } from "../../../expression/builtins";
import { interpolate, type Table } from "../../../expression/node";
import { wordsOf } from "../../../expression/packed-tape";
import type { Tape } from "../../../expression/tape";
import { integers, reals } from "../algebra/lists";

/** Beside a tape's operations. A sum here is linear. */
export const PRODUCT: Op = Op.Interp + 1;

/** A sum of this many terms costs less inside its user than as a node. */
const MOST_MERGED = 4;

/** The first nodes are the variables, and each later one is computed from earlier ones. */
export interface Steps {
  readonly variableCount: number;
  readonly tables: readonly Table[];
  /** Per node. */
  readonly ops: Int32Array;
  readonly variants: Int32Array;
  readonly constants: Float64Array;
  /** A node's operands are at `starts[node]` up to `starts[node + 1]`. Those of a `Select` end with its gap. */
  readonly starts: Int32Array;
  readonly operands: Int32Array;
  /** The derivative by each operand, which for a sum is its weight. */
  readonly partials: Float64Array;
}

export function passes(test: TestCode, gap: number): boolean {
  return test === TestCode.Below ? gap < 0 : test === TestCode.AtMost ? gap <= 0 : gap === 0;
}

/** Any operation but a sum and a `Select`. */
export function apply(
  op: Op,
  variant: number,
  constant: number,
  a: number,
  b: number,
  tables: readonly Table[],
): number {
  switch (op) {
    case PRODUCT:
      return a * b;
    case Op.Call:
      return NUMBERED_BUILTINS[variant].value(constant * a);
    case Op.FixedPower:
      return constant === 2 ? a * a : a ** constant;
    case Op.Divide:
      return a / b;
    case Op.Power:
      return a ** b;
    case Op.Interp:
      return interpolate(tables[variant], a);
    default:
      return op === Op.Min ? Math.min(a, b) : Math.max(a, b);
  }
}

export class Unroller {
  private readonly ops = integers();
  private readonly variants = integers();
  private readonly constants = reals();
  private readonly starts = integers();
  private readonly operands = integers();
  private readonly partials = reals();
  /** The instructions read so far. */
  work = 0;
  private tape?: Tape;
  private words: Int32Array = new Int32Array(0);
  /** Per slot of that tape: its node, or else NONE and its value. */
  private nodes = new Int32Array(0);
  private values = new Float64Array(0);
  /** The nodes of the products in the sum being written. */
  private readonly products = integers();

  constructor(
    private readonly variableCount: number,
    private readonly tables: readonly Table[],
  ) {
    this.starts.push(0);
    for (let i = 0; i < variableCount; i++) this.close(Op.Variable, 0, 0);
  }

  get nodeCount(): number {
    return this.ops.length;
  }

  /** A node of its own for a slot at a point. Calls on one tape in a row share what is free of the indices. */
  add(tape: Tape, output: number, at: Float64Array): number {
    const { firstIndexOnly } = tape;
    const end = Math.max(output + 1, firstIndexOnly);
    if (this.nodes.length < end) {
      this.nodes = new Int32Array(2 * end);
      this.values = new Float64Array(2 * end);
      this.tape = undefined;
    }
    const first = tape === this.tape ? firstIndexOnly : 0;
    if (first === 0) this.words = wordsOf(tape.code);
    this.writeSlots(tape.code, first, firstIndexOnly, at);
    const firstOfPoint = this.nodeCount;
    this.writeSlots(tape.code, firstIndexOnly, end, at);
    this.work += 1 + end - first;
    this.tape = tape;
    const node = this.nodeOf(output);
    const isOwn = node >= firstOfPoint && node === this.nodeCount - 1 && this.ops.items[node] === Op.Sum;
    return isOwn ? node : this.addLinear(1, node, 0);
  }

  /** weight · node + constant. */
  addLinear(weight: number, node: number, constant: number): number {
    return this.close(Op.Sum, 0, constant + this.term(node, weight));
  }

  /** Σ weights[k] · nodes[k]. */
  addSum(weights: readonly number[], nodes: readonly number[]): number {
    nodes.forEach((node, k) => this.operand(node, weights[k]));
    return this.close(Op.Sum, 0, 0);
  }

  addSquare(node: number): number {
    this.operand(node, 0);
    return this.close(Op.FixedPower, 0, 2);
  }

  finish(): Steps {
    return {
      variableCount: this.variableCount,
      tables: this.tables,
      ops: this.ops.finish(),
      variants: this.variants.finish(),
      constants: this.constants.finish(),
      starts: this.starts.finish(),
      operands: this.operands.finish(),
      partials: this.partials.finish(),
    };
  }

  private writeSlots(code: Float64Array, from: number, to: number, at: Float64Array): void {
    for (let slot = from; slot < to; slot++) this.nodes[slot] = this.write(code, slot, at);
  }

  /** Reads the instruction as expression/encoding.ts has laid it out. */
  private write(code: Float64Array, slot: number, at: Float64Array): number {
    const { nodes, values, words } = this;
    const place = HEADER_SIZE + INSTRUCTION_SIZE * slot;
    const k = (code.byteOffset >>> 2) + 2 * place;
    const op: Op = words[k];
    const a = words[k + 1];
    const b = words[k + 2];
    const gap = words[k + 3];
    const variant = words[k + 4];
    const constant = code[place + 4];
    if (op === Op.Variable) return a;
    if (op === Op.Index) return this.fold(slot, at[a]);
    if (op === Op.Sum) return this.writeSum(code, slot, words[k + 6], words[k + 7], constant);
    if (op === Op.Select && nodes[gap] === NONE) {
      if (Number.isNaN(values[gap])) return this.fold(slot, NaN);
      const chosen = passes(variant, values[gap]) ? a : b;
      values[slot] = values[chosen];
      return nodes[chosen];
    }
    if (op !== Op.Select && nodes[a] === NONE && (b === NONE || nodes[b] === NONE))
      return this.fold(
        slot,
        apply(op, variant, constant, values[a], b === NONE ? 0 : values[b], this.tables),
      );
    if (op === Op.Divide && nodes[b] === NONE) return this.addLinear(1 / values[b], nodes[a], 0);
    const first = this.nodeOf(a);
    const second = b === NONE ? NONE : this.nodeOf(b);
    this.operand(first, 0);
    if (second !== NONE) this.operand(second, 0);
    if (op === Op.Select) this.operand(nodes[gap], 0);
    return this.close(op, variant, constant);
  }

  private writeSum(code: Float64Array, slot: number, from: number, to: number, constant: number): number {
    const { nodes, values, products, words } = this;
    const base = code.byteOffset >>> 2;
    const terms = HEADER_SIZE + INSTRUCTION_SIZE * words[base];
    const start = terms + TERM_SIZE * from;
    const end = terms + TERM_SIZE * to;
    products.length = 0;
    for (let k = start; k < end; k += TERM_SIZE) {
      const left = words[base + 2 * k];
      const right = words[base + 2 * k + 1];
      if (left === NONE || nodes[left] === NONE || nodes[right] === NONE) continue;
      this.operand(nodes[left], 0);
      this.operand(nodes[right], 0);
      products.push(this.close(PRODUCT, 0, 0));
    }
    const first = this.operands.length;
    for (let k = start, product = 0; k < end; k += TERM_SIZE) {
      const left = words[base + 2 * k];
      const right = words[base + 2 * k + 1];
      let weight = code[k + 1];
      let node = nodes[right];
      if (node === NONE) weight *= values[right];
      if (left !== NONE && nodes[left] === NONE) weight *= values[left];
      else if (left !== NONE) node = node === NONE ? nodes[left] : products.items[product++];
      if (node === NONE) constant += weight;
      else if (weight !== 0) constant += this.term(node, weight);
    }
    return this.operands.length === first ? this.fold(slot, constant) : this.close(Op.Sum, 0, constant);
  }

  private fold(slot: number, value: number): number {
    this.values[slot] = value;
    return NONE;
  }

  private nodeOf(slot: number): number {
    return this.nodes[slot] === NONE ? this.close(Op.Sum, 0, this.values[slot]) : this.nodes[slot];
  }

  /** A term of the sum being written. A short sum gives its own terms instead, and then its constant is returned. */
  private term(node: number, weight: number): number {
    const from = this.starts.items[node];
    const to = this.starts.items[node + 1];
    if (this.ops.items[node] !== Op.Sum || to - from > MOST_MERGED) {
      this.operand(node, weight);
      return 0;
    }
    for (let k = from; k < to; k++) this.operand(this.operands.items[k], weight * this.partials.items[k]);
    return weight * this.constants.items[node];
  }

  private operand(node: number, partial: number): void {
    this.operands.push(node);
    this.partials.push(partial);
  }

  /** Makes a node of the operands since the last one. */
  private close(op: number, variant: number, constant: number): number {
    this.starts.push(this.operands.length);
    this.variants.push(variant);
    this.constants.push(constant);
    return this.ops.push(op);
  }
}
