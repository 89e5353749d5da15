/** UTF-16 offsets into the text as it was given. The end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type StatementKeyword =
  "param" | "var" | "let" | "minimize" | "maximize" | "subject to" | "options" | "plot" | "show";

/** What a variable may be other than real. */
export type NumberKind = "complex" | "integer" | "binary";

export type RelationKind = "<=" | ">=" | "==" | "<" | ">";

export type TokenKind =
  | StatementKeyword
  | RelationKind
  | NumberKind
  | ("for" | "in" | "where" | "start" | "against")
  | ("+" | "-" | "*" | "/" | "^")
  | ("(" | ")" | "[" | "]" | "|" | "‖" | "closing ‖" | "√" | "'")
  | ("=" | "," | ":" | ";" | "..")
  | ("name" | "number" | "string" | "comment" | "unknown");

/** The `^`, `(` and `)` that a superscript implies are tokens of no width. */
export interface Token extends Span {
  readonly kind: TokenKind;
  /** The plain spelling: `<=` for `≤`, `for` for `FOR ALL`. Comments and strings are as written. */
  readonly text: string;
  /** Whether only blanks precede it on its line. */
  readonly startsLine: boolean;
  /** The other bracket of a pair. */
  readonly partner?: Token;
}

export interface Name extends Span {
  readonly kind: "name";
  readonly text: string;
  /** Counts the names of one text from 0, so that facts about them can be kept in arrays. */
  readonly id: number;
}

export interface NumberLiteral extends Span {
  readonly kind: "number";
  readonly value: number;
  /** Set for `2i` and `2j`. */
  readonly unit?: "i" | "j";
}

export interface StringLiteral extends Span {
  readonly kind: "string";
  readonly value: string;
}

export interface List extends Span {
  readonly kind: "list";
  readonly items: readonly Expression[];
  /** The `for` of `[e for ...]`. */
  readonly loop?: Loop;
}

export interface Group extends Span {
  readonly kind: "group";
  readonly inner: Expression;
}

export interface Signed extends Span {
  readonly kind: "signed";
  readonly operator: "+" | "-";
  readonly operand: Expression;
}

/** `.*` and `./` go by entry. `juxtaposed` stands for the operator that `2x` and `sin t` lack. */
export type ChainOperator = "+" | "-" | "*" | "/" | ".*" | "./" | "juxtaposed";

/** A sum or a product, read from the left. It is flat, so that its length costs no stack. */
export interface Chain extends Span {
  readonly kind: "chain";
  readonly operands: readonly Expression[];
  readonly operators: readonly ChainOperator[];
}

export interface Power extends Span {
  readonly kind: "power";
  readonly operator: "^" | ".^";
  readonly base: Expression;
  readonly exponent: Expression;
}

export interface RelationSign extends Span {
  readonly kind: RelationKind;
}

export interface Comparison extends Span {
  readonly kind: "comparison";
  readonly sides: readonly Expression[];
  readonly relations: readonly RelationSign[];
}

export interface Subscripted extends Span {
  readonly kind: "subscripted";
  /** A name, a call or a group. */
  readonly array: Expression;
  readonly subscripts: readonly (Expression | Slice)[];
}

/** The `2..n` of `x[2..n]`. */
export interface Slice extends Domain {
  readonly kind: "range";
}

/** `p'` or `A'`: primes that no arguments follow. It is never valid, but what was meant depends on the name. */
export interface Primed extends Span {
  readonly kind: "primed";
  readonly operand: Expression;
}

/** `√x` and `‖x‖` are calls too, with the symbol for a name. */
export interface Call extends Span {
  readonly kind: "call";
  readonly name: Name;
  /** The order of the derivative that `p''(t)` asks for. */
  readonly primes: number;
  readonly arguments: readonly Expression[];
  /** The `for` of `sum(e for ...)`. */
  readonly loop?: Loop;
  readonly closed: boolean;
}

/** Stands, with no width, where an expression has yet to be typed. */
export interface Missing extends Span {
  readonly kind: "missing";
}

export type Expression =
  | Name
  | NumberLiteral
  | StringLiteral
  | List
  | Group
  | Signed
  | Chain
  | Power
  | Comparison
  | Subscripted
  | Primed
  | Call
  | Missing;

/** `low..high` or `[low, high]`. Where it is `malformed`, `low` holds what was written instead. */
export interface Domain extends Span {
  readonly kind: "range" | "interval" | "malformed";
  readonly low: Expression;
  readonly high: Expression;
}

/** `t in [0, 1]`. The subscripts of a declaration may go without a name. */
export interface Binder extends Span {
  readonly name?: Name;
  /** Those of an array of indices, as in `u[1..n] in [-1, 1]`. */
  readonly subscripts?: readonly Binder[];
  readonly domain: Domain;
}

/** `for binders where conditions`. */
export interface Loop extends Span {
  readonly binders: readonly Binder[];
  readonly conditions: readonly Expression[];
}

/** `x` or `c[i in 0..n]`, where it is declared. */
export interface Declarator extends Span {
  readonly name: Name;
  readonly subscripts: readonly Binder[];
}

export interface Setting extends Span {
  readonly name: Name;
  readonly value: Expression;
}

/** One item of a `show`. */
export interface Labelled {
  readonly label?: Name;
  readonly value: Expression;
}

/** What a statement says. A part that the grammar requires is absent only from a `broken` statement. */
export type StatementBody =
  | {
      readonly kind: "param";
      readonly declarator?: Declarator;
      readonly value: Expression;
      /** That of its slider. */
      readonly range?: Domain;
    }
  | {
      readonly kind: "var";
      readonly declarators: readonly Declarator[];
      readonly lower?: Expression;
      readonly upper?: Expression;
      readonly initial?: Expression;
      readonly numberKind?: NumberKind;
    }
  | {
      readonly kind: "let";
      readonly name?: Name;
      /** Absent from `let r = ...`. */
      readonly parameters?: readonly Name[];
      readonly value: Expression;
    }
  | { readonly kind: "objective"; readonly sense: "minimize" | "maximize"; readonly value: Expression }
  | { readonly kind: "subject to" }
  /** Whatever begins with no keyword, so `value` may be other than a comparison. */
  | { readonly kind: "constraint"; readonly label?: Name; readonly value: Expression; readonly loop?: Loop }
  | {
      readonly kind: "plot";
      readonly label?: Name;
      readonly curves: readonly Expression[];
      readonly against?: Expression;
      readonly loop?: Loop;
    }
  | { readonly kind: "show"; readonly items: readonly Labelled[] }
  | { readonly kind: "options"; readonly settings: readonly Setting[] };

export interface StatementFrame extends Span {
  /** Without comments and the closing `;`. */
  readonly tokens: readonly Token[];
  /** `mended` has an error whose meaning was evident, such as `2x`. `broken` has parts missing or skipped. */
  readonly state: "sound" | "mended" | "broken";
  /** The names among the tokens that were skipped. */
  readonly strays: readonly Name[];
  /** How far a cursor may stand beyond `end` and still be in the statement. */
  readonly reach: number;
  /** How deeply its expressions nest. */
  readonly depth: number;
}

export type Statement = StatementBody & StatementFrame;

export type StatementOf<Kind extends Statement["kind"]> = Extract<Statement, { kind: Kind }>;
