import type {
  Binder,
  Call,
  Chain,
  Domain,
  Expression,
  List,
  Loop,
  Subscripted,
} from "../../../../grammar/tree";
import { applied, bracket } from "./brackets";
import { escapeTex, numberTex } from "./letters";
import { builtinTex, nameTex } from "./names";
import { BOOK_FORMS, type Argument } from "./symbols";

const MOST_OPERANDS = 60;
const MOST_ITEMS = 10;
const MOST_PRIMES = 3;

const RELATIONS = { "<=": "\\le", ">=": "\\ge", "==": "=", "<": "<", ">": ">" };
const BIG_OPERATORS = new Map(["sum", "prod", "max", "min"].map((name) => [name, `\\${name}`]));

/** Writes expressions as TeX, with the user's own brackets and those that the notation makes necessary. */
export class TexWriter {
  /** The names that the model declares, which hide the built-ins. */
  readonly declared = new Set<string>();
  /** Those of them that are declared as arrays. */
  readonly arrays = new Set<string>();
  /** In a subscript or an exponent, a stacked fraction would be too small to read. */
  private isSmall = false;

  write(expression: Expression): string {
    switch (expression.kind) {
      case "name":
        return this.name(expression.text);
      case "number":
        return expression.unit
          ? imaginaryTex(expression.value, expression.unit)
          : literalTex(expression.value);
      case "string":
        return `\\text{\`\`${escapeTex(expression.value)}''}`;
      case "list":
        return this.list(expression);
      case "group":
        return bracket(this.write(expression.inner));
      case "signed":
        return `${expression.operator}${this.operand(expression.operand, expression.operand.kind === "signed")}`;
      case "chain":
        return isSum(expression) ? this.sum(expression) : this.product(expression);
      case "power":
        return `{${this.whole(expression.base)}}^{${expression.operator === ".^" && this.isArray(expression.base) ? "\\circ " : ""}${this.small(expression.exponent)}}`;
      case "comparison":
        return expression.sides
          .map(
            (side, i) =>
              `${i > 0 ? `${RELATIONS[expression.relations[i - 1].kind]} ` : ""}${this.write(side)}`,
          )
          .join(" ");
      case "subscripted":
        return this.subscripted(expression);
      case "primed":
        return `{${this.whole(expression.operand)}}'`;
      case "call":
        return this.call(expression);
      case "missing":
        return "\\square";
    }
  }

  /** `t ∈ [0, 1]` or `j = 1, …, m`. */
  binder({ name, subscripts, domain }: Binder): string {
    const sign = domain.kind === "range" ? "=" : "\\in";
    if (name && subscripts) return this.arrayOfIndices(name.text, subscripts, domain);
    return `${name ? `${nameTex(name.text)} ${sign} ` : ""}${this.domain(domain)}`;
  }

  private arrayOfIndices(name: string, subscripts: readonly Binder[], domain: Domain): string {
    const entry = (indices: string[]) => subscript(name, indices);
    if (subscripts.every((binder) => binder.name)) {
      const ranges = subscripts.map((binder) => this.binder(binder)).join(",\\ ");
      const names = subscripts.map((binder) => nameTex(binder.name?.text ?? ""));
      return `${entry(names)} \\in ${this.domain(domain)}\\ (${ranges})`;
    }
    const [first, last] = (["low", "high"] as const).map((end) =>
      entry(subscripts.map((binder) => this.small(binder.domain[end]))),
    );
    return `(${first}, \\dots, ${last}) \\in ${this.domain(domain)}`;
  }

  private domain({ kind, low, high }: Domain): string {
    const [from, to] = [this.small(low), this.small(high)];
    return kind === "range" ? `${from}, \\dots, ${to}` : intervalTex(from, to);
  }

  private name(text: string): string {
    return (text === "inf" || text === "∞") && !this.declared.has(text) ? "\\infty" : nameTex(text);
  }

  private small(expression: Expression): string {
    const wasSmall = this.isSmall;
    this.isSmall = true;
    const tex = this.write(bare(expression));
    this.isSmall = wasSmall;
    return tex;
  }

  private operand(expression: Expression, needsBrackets: boolean): string {
    return needsBrackets ? bracket(this.write(expression)) : this.write(expression);
  }

  /** As one symbol, to which an exponent or the like can be attached. */
  private whole(expression: Expression): string {
    return this.operand(expression, this.isCompound(expression));
  }

  private isCompound(expression: Expression): boolean {
    switch (expression.kind) {
      case "number":
        return (
          /\^/.test(literalTex(expression.value)) || (expression.unit !== undefined && expression.value !== 1)
        );
      case "call":
        return (
          Boolean(expression.loop ?? this.bookFormOf(expression)?.isCompound) || this.isPhasor(expression)
        );
      default:
        return expression.kind === "chain" || expression.kind === "signed" || expression.kind === "power";
    }
  }

  private isArray(expression: Expression): boolean {
    return expression.kind === "list" || (expression.kind === "name" && this.arrays.has(expression.text));
  }

  private subscripted({ array, subscripts }: Subscripted): string {
    const indices = subscripts.map((index) =>
      index.kind === "range" ? `${this.small(index.low)}{:}${this.small(index.high)}` : this.small(index),
    );
    return `{${this.whole(array)}}_{${indices.join(",")}}`;
  }

  private sum({ operands, operators }: Chain): string {
    const terms = operands.slice(0, MOST_OPERANDS).map((term, i) => {
      // By convention a ∑ ends at the next plus, but a max would seem to run on.
      const runsOn = i < operators.length && /max|min/.test(this.openOperator(term) ?? "");
      return `${i > 0 ? `${operators[i - 1]} ` : ""}${this.operand(term, runsOn || (i > 0 && startsSigned(term)))}`;
    });
    return `${terms.join(" ")}${omitted(operands.length - MOST_OPERANDS, "terms")}`;
  }

  private product({ operands, operators: written }: Chain): string {
    const isByEntry = (i: number) =>
      written[i] === ".*" && [operands[i], operands[i + 1]].some((side) => this.isArray(side));
    const operators = written.map((operator) => (operator === "./" ? "/" : operator));
    let tex = "";
    for (const [i, factor] of operands.slice(0, MOST_OPERANDS).entries()) {
      const [before, after] = [operators[i - 1], operators[i]];
      if (before === "/" && !this.isSmall) tex = `\\frac{${tex}}{${this.write(bare(factor))}}`;
      else if (i === 0 && after === "/" && !this.isSmall) tex = this.write(bare(factor));
      else {
        const runsOn = after !== undefined && this.openOperator(factor) !== undefined;
        const next = this.operand(factor, runsOn || (i > 0 && factor.kind === "signed"));
        const needsDot = operators[i - 2] === "/" && this.isSmall;
        if (i > 0)
          tex +=
            before === "/" ? "/" : isByEntry(i - 1) ? " \\odot " : times(operands[i - 1], next, needsDot);
        tex += next;
      }
    }
    return `${tex}${omitted(operands.length - MOST_OPERANDS, "factors")}`;
  }

  /** The name of the ∑, ∏, max or min that the expression ends with, whose reach no bracket closes. */
  private openOperator(expression: Expression): string | undefined {
    if (expression.kind === "signed") return this.openOperator(expression.operand);
    if (expression.kind === "chain")
      return this.openOperator(expression.operands[expression.operators.length]);
    const name = expression.kind === "call" && expression.loop ? expression.name.text : undefined;
    return name === "integral" ? undefined : name;
  }

  private call(call: Call): string {
    const {
      name: { text: name },
      primes,
      arguments: given,
      loop,
    } = call;
    if (loop)
      return name === "integral" ? this.integral(given[0], loop) : this.aggregate(name, given[0], loop);
    if (this.isPhasor(call)) return `\\mathrm{e}^{${this.small(given[0])}}`;
    const form = this.bookFormOf(call);
    if (form) return form.set(...given.map((argument) => this.argument(argument)));
    const texts = given.map((argument) => this.write(argument));
    if (!this.declared.has(name)) return applied(builtinTex(name), texts);
    const order = primes > MOST_PRIMES ? `^{(${primes})}` : "'".repeat(primes);
    return applied(order ? `{${nameTex(name)}}${order}` : nameTex(name), texts);
  }

  private bookFormOf({ name, loop }: Call) {
    const form = loop || this.declared.has(name.text) ? undefined : BOOK_FORMS.get(name.text);
    return form?.letter && this.declared.has(form.letter) ? undefined : form;
  }

  /** `exp` of a product with an imaginary factor, which a book writes as a power of e. */
  private isPhasor({ name, arguments: [argument] }: Call): boolean {
    return (
      name.text === "exp" && !this.declared.has("exp") && argument !== undefined && isImaginary(argument)
    );
  }

  /** Only what a symbol asks for is written, since nested calls would else be written exponentially often. */
  private argument(expression: Expression): Argument {
    const [write, small, base] = [
      () => this.write(expression),
      () => this.small(expression),
      () => this.whole(expression),
    ];
    return {
      get plain() {
        return write();
      },
      get small() {
        return small();
      },
      get whole() {
        return base();
      },
    };
  }

  private integral(body: Expression, { binders, conditions }: Loop): string {
    const signs = binders.map(
      ({ domain }) => `\\int_{${this.small(domain.low)}}^{${this.small(domain.high)}}`,
    );
    const tests = conditions.map((test) => this.small(test)).join(", ");
    const indicator = tests && `\\mathbf{1}_{${tests}}\\,`;
    const inside = this.operand(
      body,
      (body.kind === "chain" && isSum(body)) || (tests !== "" && startsSigned(body)),
    );
    const differentials = binders.map(({ name }) => `\\,\\mathrm{d}${nameTex(name?.text ?? "")}`).reverse();
    return `${signs.join(" ")} ${indicator}${inside}${differentials.join("")}`;
  }

  private aggregate(name: string, body: Expression, { binders, conditions }: Loop): string {
    const operator = BIG_OPERATORS.get(name) ?? builtinTex(name);
    const inside = this.operand(body, (body.kind === "chain" && isSum(body)) || startsSigned(body));
    if (conditions.length === 0 && (name === "sum" || name === "prod")) {
      const limits = binders.map(
        ({ name, domain }) =>
          `_{${nameTex(name?.text ?? "")} = ${this.small(domain.low)}}^{${this.small(domain.high)}}`,
      );
      return `${limits.map((limit) => `${operator}${limit}`).join(" ")} ${inside}`;
    }
    const lines = [
      ...binders.map((binder) => this.binder(binder)),
      ...conditions.map((test) => this.small(test)),
    ];
    return `${operator}_{${lines.length > 1 ? `\\substack{${lines.join(" \\\\ ")}}` : lines[0]}} \\, ${inside}`;
  }

  private list({ items, loop }: List): string {
    if (loop) {
      const tests = loop.conditions.map((test) => this.small(test));
      const ranges = [...loop.binders.map((binder) => this.binder(binder)), ...tests];
      return `${bracket(this.write(items[0]))}_{${ranges.join(";\\ ")}}`;
    }
    const cells = (row: readonly Expression[]) => elide(row, (item) => this.write(item), "\\dots");
    if (!items.some((item) => item.kind === "list" && !item.loop))
      return bracket(cells(items).join(",\\allowbreak\\ "));
    const rows = elide(
      items,
      (row) => cells(row.kind === "list" && !row.loop ? row.items : [row]).join(" & "),
      "\\vdots",
    );
    return `\\begin{pmatrix} ${rows.join(" \\\\ ")} \\end{pmatrix}`;
  }
}

export function literalTex(value: number): string {
  if (Math.abs(value) === Infinity) return value > 0 ? "\\infty" : "-\\infty";
  const isExtreme = value !== 0 && (Math.abs(value) < 1e-4 || (Math.abs(value) >= 1e5 && value % 1000 === 0));
  return numberTex(isExtreme ? value.toExponential() : String(value));
}

export function intervalTex(low: string, high: string): string {
  return `${low === "-\\infty" ? "(" : "["}${low}, ${high}${high === "\\infty" ? ")" : "]"}`;
}

export function imaginaryTex(value: number, unit = "i"): string {
  return `${value === 1 ? "" : literalTex(value)}\\mathrm{${unit}}`;
}

export function subscript(name: string, indices: string[]): string {
  return indices.length > 0 ? `{${nameTex(name)}}_{${indices.join(",")}}` : nameTex(name);
}

/** Factors stand side by side, unless that would read as one number, one word or a call. */
function times(previous: Expression, next: string, needsDot: boolean): string {
  const looksLikeCall = previous.kind === "name" && /^(\\left)?\(/.test(next);
  const isWord = previous.kind === "name" && nameTex(previous.text).startsWith("\\textit");
  return needsDot || looksLikeCall || isWord || /^\{*\d/.test(next) ? " \\cdot " : "\\,";
}

function elide<Item>(items: readonly Item[], write: (item: Item) => string, dots: string): string[] {
  if (items.length <= MOST_ITEMS) return items.map(write);
  return [...items.slice(0, MOST_ITEMS - 2).map(write), dots, write(items[items.length - 1])];
}

const omitted = (count: number, what: string) =>
  count > 0 ? ` \\cdots \\text{ (${count} more ${what})}` : "";
const isSum = ({ operators }: Chain) => operators[0] === "+" || operators[0] === "-";
const bare = (expression: Expression): Expression =>
  expression.kind === "group" ? bare(expression.inner) : expression;

function isImaginary(expression: Expression): boolean {
  if (expression.kind === "signed") return isImaginary(expression.operand);
  if (expression.kind === "chain") return !isSum(expression) && expression.operands.some(isImaginary);
  return expression.kind === "number" && expression.unit !== undefined;
}

function startsSigned(expression: Expression): boolean {
  return expression.kind === "chain" ? startsSigned(expression.operands[0]) : expression.kind === "signed";
}
