import { NONE, Op, TestCode } from "../../kernel/codes";
import { numberOfBuiltin } from "./builtins";
import { encode } from "./encoding";
import type { Graph } from "./graph";
import { gatherHarmonics, markHarmonics } from "./harmonics";
import { Instruction, type Term } from "./instruction";
import { operandsOf, type Axis, type Node, type NodeId, type Table, type Test } from "./node";

export type { Instruction };

/**
 * Expressions as a straight-line program. Instruction i writes slot i. The slots come in three stages, so that each
 * can be computed only as often as it changes: those free of the indices, those of the indices alone, and the rest.
 */
export interface Tape {
  readonly instructions: readonly Instruction[];
  readonly firstIndexOnly: number;
  readonly firstMixed: number;
  readonly outputs: readonly number[];
  readonly dimension: number;
  /** The entries of x that occur in it. */
  readonly variables: readonly number[];
  /** Those of its graph. */
  readonly tables: readonly Table[];
  /** All but the tables, as the kernel reads it. */
  readonly code: Float64Array;
}

const TEST_CODES: Record<Test, TestCode> = {
  "<": TestCode.Below,
  "<=": TestCode.AtMost,
  "==": TestCode.Equal,
};

export function compileTape(graph: Graph, roots: readonly NodeId[], axes: readonly Axis[]): Tape {
  const kept = nodesWithSlots(graph, roots);
  const order: NodeId[] = [];
  const addStage = (stage: number) => {
    for (let k = kept.length - 1; k >= 0; k--) {
      const id = kept[k];
      if (stage === (!graph.hasIndex(id) ? 0 : graph.degree(id) === 0 ? 1 : 2))
        slots[id] = order.push(id) - 1;
    }
    return order.length;
  };
  const firstIndexOnly = addStage(0);
  const firstMixed = addStage(1);
  addStage(2);
  if (gatherHarmonics(graph, order, firstIndexOnly, firstMixed, (id) => scaledArgument(graph, id).operand))
    for (let slot = firstIndexOnly; slot < firstMixed; slot++) slots[order[slot]] = slot;
  const instructions: Instruction[] = [];
  for (let slot = 0; slot < order.length; slot++) instructions.push(translate(graph, order[slot], axes));
  markHarmonics(instructions, firstIndexOnly, firstMixed);
  const outputs = roots.map((root) => slots[root]);
  const code = encode(instructions, firstIndexOnly, firstMixed, axes.length);
  const variables: number[] = [];
  for (let slot = 0; slot < firstIndexOnly; slot++)
    if (instructions[slot].op === Op.Variable) variables.push(instructions[slot].a);
  return {
    instructions,
    firstIndexOnly,
    firstMixed,
    outputs,
    dimension: axes.length,
    variables,
    tables: graph.tables,
    code,
  };
}

// By node id, and valid for the nodes of the tape being compiled. Reusing them spares two maps per tape.
let slots = new Int32Array(0);
let uses = new Int32Array(0);

/** Chooses the nodes that get an instruction, the last first; the others are folded into the one instruction that uses them. */
function nodesWithSlots(graph: Graph, roots: readonly NodeId[]): NodeId[] {
  if (slots.length < graph.nodes.length) {
    slots = new Int32Array(2 * graph.nodes.length + 1024);
    uses = new Int32Array(slots.length);
  }
  const reached = graph.reach(roots);
  for (let i = 0; i < reached.length; i++) {
    const id = reached[i];
    uses[id] = 0;
    slots[id] = NONE;
    const node = graph.nodes[id];
    if (node.kind === "binary") {
      uses[node.left]++;
      uses[node.right]++;
    } else for (const operand of operandsOf(node)) uses[operand]++;
  }
  for (const root of roots) {
    uses[root]++;
    slots[root] = 0;
  }
  const kept: NodeId[] = [];
  const keep = (id: NodeId) => (slots[id] = 0);
  for (let i = reached.length - 1; i >= 0; i--) {
    const id = reached[i];
    if (slots[id] === NONE) continue;
    kept.push(id);
    const node = graph.nodes[id];
    if (isArithmetic(node)) visitTerms(graph, id, keepFactors);
    else if (node.kind === "call") keep(scaledArgument(graph, node.argument).operand);
    else if (isFixedPower(graph, node)) keep(operandsOf(node)[0]);
    else operandsOf(node).forEach(keep);
  }
  return kept;
}

function keepFactors(_: number, left: NodeId, right: NodeId): void {
  if (left !== NONE) slots[left] = 0;
  slots[right] = 0;
}

function translate(graph: Graph, id: NodeId, axes: readonly Axis[]): Instruction {
  const node = graph.nodes[id];
  switch (node.kind) {
    case "constant":
      return new Instruction(Op.Sum, NONE, NONE, node.value);
    case "variable":
      return new Instruction(Op.Variable, node.id);
    case "index":
      return new Instruction(
        Op.Index,
        axes.findIndex((axis) => axis.id === node.id),
      );
    case "binary": {
      if (isArithmetic(node)) return translateSum(graph, id);
      if (isFixedPower(graph, node)) {
        return new Instruction(Op.FixedPower, slots[node.left], NONE, graph.valueOf(node.right));
      }
      const { operator } = node;
      const op =
        operator === "/" ? Op.Divide : operator === "^" ? Op.Power : operator === "min" ? Op.Min : Op.Max;
      return new Instruction(op, slots[node.left], slots[node.right]);
    }
    case "call": {
      const { scale, operand } = scaledArgument(graph, node.argument);
      const call = new Instruction(Op.Call, slots[operand], NONE, scale);
      call.variant = numberOfBuiltin(node.name);
      return call;
    }
    case "select": {
      const select = new Instruction(Op.Select, slots[node.yes], slots[node.no]);
      select.gap = slots[node.gap];
      select.variant = TEST_CODES[node.test];
      return select;
    }
    case "interp": {
      const interp = new Instruction(Op.Interp, slots[node.argument]);
      interp.variant = graph.numberOf(node.table);
      return interp;
    }
    case "supremum":
      throw new Error("A maximum over an index set must be rewritten before it is evaluated.");
  }
}

function translateSum(graph: Graph, id: NodeId): Instruction {
  const terms: Term[] = [];
  const constant = visitTerms(graph, id, (weight, left, right) => {
    if (left === NONE) terms.push({ weight, left, right: slots[right] });
    else
      terms.push({
        weight,
        left: Math.min(slots[left], slots[right]),
        right: Math.max(slots[left], slots[right]),
      });
  });
  const sum = new Instruction(Op.Sum, NONE, NONE, constant);
  sum.terms = terms.reverse();
  return sum;
}

type TermVisitor = (weight: number, left: NodeId, right: NodeId) => void;

/**
 * Visits the terms of a sum, last first, and returns its constant part. Only the left spine is unrolled: brackets
 * that guard against cancellation keep their meaning.
 */
function visitTerms(graph: Graph, root: NodeId, visit: TermVisitor): number {
  let constant = 0;
  let id = root;
  for (let node = graph.nodes[id]; node.kind === "binary"; node = graph.nodes[id]) {
    if ((node.operator !== "+" && node.operator !== "-") || !canFold(graph, id, root)) break;
    constant += visitProduct(graph, node.right, root, node.operator === "+" ? 1 : -1, visit);
    id = node.left;
  }
  return constant + visitProduct(graph, id, root, 1, visit);
}

function visitProduct(graph: Graph, id: NodeId, root: NodeId, weight: number, visit: TermVisitor): number {
  const node = graph.nodes[id];
  if (node.kind === "constant") return weight * node.value;
  if (node.kind !== "binary" || node.operator !== "*" || !canFold(graph, id, root)) visit(weight, NONE, id);
  else {
    const left = graph.valueOf(node.left);
    const right = graph.valueOf(node.right);
    if (left !== undefined) visit(weight * left, NONE, node.right);
    else if (right !== undefined) visit(weight * right, NONE, node.left);
    else visit(weight, node.left, node.right);
  }
  return 0;
}

function canFold(graph: Graph, id: NodeId, root: NodeId): boolean {
  return id === root || (uses[id] === 1 && graph.hasIndex(id) === graph.hasIndex(root));
}

function scaledArgument(graph: Graph, argument: NodeId): { scale: number; operand: NodeId } {
  const node = graph.nodes[argument];
  if (node.kind === "binary" && node.operator === "*") {
    const left = graph.valueOf(node.left);
    const right = graph.valueOf(node.right);
    if (left !== undefined) return { scale: left, operand: node.right };
    if (right !== undefined) return { scale: right, operand: node.left };
  }
  return { scale: 1, operand: argument };
}

function isArithmetic(node: Node): boolean {
  return node.kind === "binary" && (node.operator === "+" || node.operator === "-" || node.operator === "*");
}

function isFixedPower(graph: Graph, node: Node): boolean {
  return node.kind === "binary" && node.operator === "^" && graph.valueOf(node.right) !== undefined;
}
