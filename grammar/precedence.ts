import type { ChainOperator, Expression, RelationKind, RelationSign, Span } from "./tree";

export interface InfixSign extends Span {
  readonly kind: ChainOperator | RelationKind;
}

const RELATION = 0;
const SUM = 1;
const PRODUCT = 2;

function levelOf({ kind }: InfixSign): number {
  if (kind === "+" || kind === "-") return SUM;
  return kind[0] === "<" || kind[0] === ">" || kind === "==" ? RELATION : PRODUCT;
}

/** Groups `operands[0] signs[0] operands[1] ...` into comparisons of sums of products. */
export function assemble(operands: readonly Expression[], signs: readonly InfixSign[]): Expression {
  function group(from: number, to: number): Expression {
    if (from === to) return operands[from];
    let loosest = PRODUCT;
    for (let at = from; at < to; at++) loosest = Math.min(loosest, levelOf(signs[at]));
    const parts: Expression[] = [];
    const joints: InfixSign[] = [];
    let first = from;
    for (let at = from; at < to; at++) {
      if (levelOf(signs[at]) !== loosest) continue;
      parts.push(group(first, at));
      joints.push(signs[at]);
      first = at + 1;
    }
    parts.push(group(first, to));
    const { start } = operands[from];
    const { end } = operands[to];
    if (loosest === RELATION)
      return { kind: "comparison", start, end, sides: parts, relations: joints as RelationSign[] };
    const operators = joints.map(({ kind }) => kind as ChainOperator);
    return { kind: "chain", start, end, operands: parts, operators };
  }
  return group(0, signs.length);
}
