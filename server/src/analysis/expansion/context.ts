import { fix, insertion, quote } from "../../../../grammar/problem";
import type { Expression, Name, Span } from "../../../../grammar/tree";
import type { Axis, NodeId } from "../../expression/node";
import type { DataFiles } from "../data/data-files";
import type { NameTable } from "../names/name-table";
import type { Problems } from "../problems";
import type { Source } from "../source";
import { shown } from "../wording";
import { Arithmetic } from "./arithmetic";
import type { Budget } from "./budget";
import { ComplexArithmetic } from "./complex";
import { fail, type Failure } from "./failure";
import { Functions } from "./functions";
import { Complex, isScalar, shapeInWords, Tensor, type Entry, type Scalar, type Value } from "./values";

/** How far from whole a computed subscript such as `0.1 * 30` may be, relative to its size. */
const ROUNDING = 1e-12;

/** The whole number that a value is but for rounding; else the value. */
export function withoutRounding(value: number): number {
  const whole = Math.round(value);
  return Math.abs(value - whole) <= ROUNDING * Math.max(1, Math.abs(whole)) ? whole : value;
}

/** The state of expanding one model. It evaluates only statements that have passed the checks of names and shapes. */
export abstract class ExpansionContext {
  readonly arithmetic: Arithmetic;
  readonly complex: ComplexArithmetic;
  /** By definition. Nothing is recursive, so an argument or loop name needs just this one slot too. */
  readonly values: (Value | Failure | undefined)[];
  /** The continuous indices that are being run over. */
  readonly axes: Axis[] = [];
  readonly functions = new Functions(this);
  /** Whether an interval has been bounded by the ranges of the present `axes`. */
  hasDependentInterval = false;

  constructor(
    readonly source: Source,
    readonly table: NameTable,
    readonly budget: Budget,
    readonly files: DataFiles,
    readonly problems: Problems,
  ) {
    this.arithmetic = new Arithmetic(source, budget);
    this.complex = new ComplexArithmetic(this.arithmetic);
    this.values = table.definitions.map(() => undefined);
  }

  abstract value(expression: Expression): Value;

  /** A single real number. Here and below, `role` begins a sentence, as in "A subscript". */
  scalar(expression: Expression, role = "This"): Scalar {
    const value = this.value(expression);
    if (isScalar(value)) return value;
    if (!(value instanceof Tensor)) return this.real(value, expression, role);
    const found = `${this.source.quote(expression)} is ${shapeInWords(value)}`;
    return fail("wrong-shape", expression, `${role} must be a single number, but ${found}.`);
  }

  /** A complex number will do where its imaginary part is plainly 0, as in `z * conj(z)`. */
  real(entry: Entry, span: Span, role: string): Scalar {
    if (!(entry instanceof Complex)) return entry;
    if (entry.im === 0) return entry.re;
    const mends = ["abs", "re", "im"].map((name) =>
      fix(`Take ${quote(`${name}(...)`)}`, insertion(span.start, `${name}(`), insertion(span.end, ")")),
    );
    const message = `${role} must be real, but ${this.source.quote(span)} is complex. Take its \`abs\`, \`re\` or \`im\`.`;
    return fail("not-real", span, message, ...mends);
  }

  /** `rule` says what takes an array, and of which `rank`, if not any will do. */
  tensor(expression: Expression, rule: string, rank?: number): Tensor {
    const value = this.value(expression);
    if (value instanceof Tensor && (rank === undefined || value.ranges.length === rank)) return value;
    return fail(
      "wrong-shape",
      expression,
      `${rule}, but ${this.source.quote(expression)} is ${shapeInWords(value)}.`,
    );
  }

  /** The slot of a name where it is declared. */
  slotOf(name: Name): number {
    return this.table.definitionOf(name)?.id ?? -1;
  }

  constant(entry: Entry, span: Span, role: string): number {
    const value = this.real(entry, span, role);
    if (typeof value === "number") return value;
    this.requireFixed(value.node, span, role);
    return fail(
      "not-constant",
      span,
      `${role} cannot depend on a continuous index, but ${this.source.quote(span)} does.`,
    );
  }

  /** Refuses what depends on anything but indices. */
  requireFixed(node: NodeId, span: Span, role: string): void {
    this.refuseExtremum(node, span, role);
    if (this.arithmetic.graph.degree(node) > 0)
      fail("not-constant", span, `${role} cannot depend on a variable, but ${this.source.quote(span)} does.`);
  }

  refuseExtremum(node: NodeId, span: Span, role: string): void {
    if (this.arithmetic.graph.hasSupremum(node))
      fail(
        "misplaced-extremum",
        span,
        `${role} cannot hold a \`max\` or \`min\` over an interval, because finding that is itself an optimisation.`,
      );
  }

  integer(expression: Expression, role: string): number {
    return this.whole(this.scalar(expression, role), expression, role);
  }

  whole(entry: Entry, expression: Expression, role: string): number {
    const value = withoutRounding(this.constant(entry, expression, role));
    if (Number.isInteger(value)) return value;
    const found =
      expression.kind === "number"
        ? `not ${shown(value)}`
        : `but ${this.source.quote(expression)} is ${shown(value)}`;
    return fail("not-integer", expression, `${role} must be a whole number, ${found}.`);
  }
}
