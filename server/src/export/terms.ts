// What exported code is made of. Unlike the model's graph, a term keeps the loops and the names that the user wrote.
import type { RelationKind } from "../../../grammar/tree";
import type { Range } from "../expression/node";

/** Why a function cannot be written as code, as a clause. */
export class Unwritable extends Error {}

/** Array-valued functions are written out where they are called, which can multiply a term's size. */
const MOST_PARTS = 4000;

/** Named numbers: a constant of the program, or an array that a function is given. */
export interface Store {
  readonly role: "variable" | "param" | "argument";
  readonly name: string;
  readonly ranges: readonly Range[];
  /** The last subscript runs fastest, and a complex entry takes two places. An argument has none. */
  readonly values: readonly number[];
  readonly isComplex: boolean;
  /** Set for a variable that is declared so, and for a param once it is used as a subscript or a count. */
  isInteger: boolean;
}

export interface Routine {
  readonly name: string;
  readonly remark: string;
  readonly parameters: readonly (Local | Store)[];
  /** The size of its result along each subscript; none for a single number. */
  readonly counts: readonly Term[];
  /** Each entry of the result, or one that holds for all values of its `counters`. */
  readonly entries: readonly { readonly offsets: readonly Term[]; readonly value: Term }[];
  readonly counters: readonly Local[];
}

export interface Test {
  readonly left: Term;
  readonly relation: RelationKind;
  readonly right: Term;
}

/** The counter runs from `low` to `high`, both included. */
export interface Counting {
  readonly counter: Local;
  readonly low: Term;
  readonly high: Term;
}

export type Operator = "+" | "-" | "*" | "/" | "^";
export type Folding = "+" | "*" | "min" | "max";

type Form =
  /** A complex one is imaginary. */
  | { readonly kind: "number"; readonly value: number }
  /** An argument or a counter. An argument becomes an integer once it is used as one. */
  | { readonly kind: "local"; readonly name: string; isInteger: boolean }
  /** Offsets count from 0. */
  | { readonly kind: "entry"; readonly store: Store; readonly offsets: readonly Term[] }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Term; readonly right: Term }
  | { readonly kind: "negation"; readonly value: Term }
  /** A value that deserves a name of its own. A derivative can be taken by it. */
  | { readonly kind: "named"; readonly name: string; readonly value: Term }
  | { readonly kind: "builtin"; readonly name: string; readonly given: readonly Term[] }
  | { readonly kind: "call"; readonly routine: Routine; readonly given: readonly Term[] }
  | { readonly kind: "choice"; readonly tests: readonly Test[]; readonly yes: Term; readonly no: Term }
  | ({ readonly kind: "fold"; readonly operator: Folding; readonly body: Term } & Counting)
  /** The sum of body * base^(counter - low). */
  | ({ readonly kind: "polynomial"; readonly base: Term; readonly body: Term } & Counting);

export type Term = Form & { readonly isComplex: boolean; readonly size: number };
export type TermOf<Kind extends Form["kind"]> = Extract<Term, { kind: Kind }>;
export type Local = Extract<Form, { kind: "local" }> & { readonly isComplex: boolean; readonly size: number };

export function make<F extends Form>(form: F, isComplex?: boolean): F & Pick<Term, "isComplex" | "size"> {
  const parts = partsOf(form);
  const size = parts.reduce((sum, part) => sum + part.size, 1);
  if (size > MOST_PARTS) throw new Unwritable("it is too long when written out");
  return { ...form, size, isComplex: isComplex ?? parts.some((part) => part.isComplex) };
}

export function partsOf(form: Form): readonly Term[] {
  switch (form.kind) {
    case "entry":
      return form.offsets;
    case "binary":
      return [form.left, form.right];
    case "negation":
    case "named":
      return [form.value];
    case "builtin":
    case "call":
      return form.given;
    case "choice":
      return [...form.tests.flatMap(({ left, right }) => [left, right]), form.yes, form.no];
    case "fold":
      return [form.low, form.high, form.body];
    case "polynomial":
      return [form.low, form.high, form.base, form.body];
    default:
      return [];
  }
}

export function contains(term: Term, part: Term): boolean {
  return term === part || partsOf(term).some((inner) => contains(inner, part));
}

export function termsOf({ counts, entries }: Routine): Set<Term> {
  const terms = new Set([...counts, ...entries.map(({ value }) => value)]);
  for (const term of terms) for (const part of partsOf(term)) terms.add(part);
  return terms;
}

/** Whether C can compute it in an `int`. A product could overflow, unless it is a small multiple. */
export function isIndex(term: Term): boolean {
  switch (term.kind) {
    case "number":
      return !term.isComplex && Number.isInteger(term.value) && Math.abs(term.value) < 2 ** 24;
    case "local":
      return term.isInteger;
    case "entry":
      return term.store.isInteger && term.store.role === "param";
    case "negation":
    case "named":
      return isIndex(term.value);
    case "builtin":
      return term.name === "index" || term.name === "bspline_span";
    case "binary": {
      const { operator, left, right } = term;
      const isMultiple = (a: Term, b: Term) =>
        a.kind === "number" && Math.abs(a.value) <= 100 && !(b.kind === "binary" && b.operator === "*");
      const isSafe =
        operator === "*" ? isMultiple(left, right) || isMultiple(right, left) : "+-".includes(operator);
      return isSafe && isIndex(left) && isIndex(right);
    }
    default:
      return false;
  }
}
