// Writes the body of one function. What a language cannot say in an expression becomes statements before it.
import { builtin, IDENTITIES, literalOf, number, shifted, times, ZERO } from "./build";
import type { Dialect, LoopEnds, NumberType } from "./languages/dialect";
import { realText } from "./languages/text";
import type { Names } from "./names";
import { isIndex } from "./terms";
import type { Counting, Local, Routine, Store, Term, TermOf, Test } from "./terms";

/** How tightly a piece of code holds together. */
const [CONDITIONAL, SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4];

interface Code {
  readonly text: string;
  readonly level: number;
}

/** The statements of one branch or loop so far, and the names that they have given to terms. */
interface Block {
  readonly lines: string[];
  readonly known: Map<Term, Code>;
}

export interface Linkage {
  nameOf(global: Store | Routine): string;
  /** What a call passes after its own arguments. */
  extrasOf(routine: Routine): readonly string[];
}

const atom = (text: string): Code => ({ text, level: ATOM });
const held = ({ text, level }: Code, least: number) => (level < least ? `(${text})` : text);

export const typeOf = (term: Term): NumberType =>
  term.isComplex ? "complex" : isIndex(term) ? "integer" : "real";

export class Writer {
  private block: Block = { lines: [], known: new Map() };

  constructor(
    private readonly dialect: Dialect,
    private readonly linkage: Linkage,
    private readonly names: Names,
    /** The names of the arguments, and of the counters of the loops that are open. */
    private readonly locals: Map<Local | Store, string>,
  ) {}

  text(term: Term): string {
    return this.code(term).text;
  }

  emit(...lines: string[]): void {
    this.block.lines.push(...lines);
  }

  /** The statements that `write` emits, and what it gives. */
  nested<Outcome>(write: () => Outcome): [string[], Outcome] {
    const outer = this.block;
    const inner = (this.block = { lines: [], known: new Map(outer.known) });
    const outcome = write();
    this.block = outer;
    return [inner.lines, outcome];
  }

  /** Runs `write` with the counter in scope, and gives the loop's ends beside what `nested` gives. */
  within<Outcome>({ counter, low, high }: Counting, write: () => Outcome, isDownward = false) {
    const [from, to] = isDownward ? [high, low] : [low, high];
    const [first, last, beyond] = [from, to, shifted(to, isDownward ? -1 : 1)].map((end) => this.text(end));
    const name = this.names.claim(counter.name);
    const outer = this.locals.get(counter);
    this.locals.set(counter, name);
    const [lines, outcome] = this.nested(write);
    this.names.release(name);
    if (outer) this.locals.set(counter, outer);
    const ends: LoopEnds = { counter: name, first, last, beyond, isDownward };
    return { ends, lines, outcome };
  }

  subscripted(name: string, offsets: readonly Term[]): string {
    const subscripts = offsets.map((offset) => this.text(shifted(offset, this.dialect.firstSubscript)));
    return offsets.length > 0 ? this.dialect.entry(name, subscripts) : name;
  }

  private code(term: Term): Code {
    const known = this.block.known.get(term);
    if (known) return known;
    switch (term.kind) {
      case "number":
        return this.number(term, !isIndex(term));
      case "local":
        return atom(this.locals.get(term) as string);
      case "entry": {
        const { store, offsets } = term;
        const text = this.subscripted(this.locals.get(store) ?? this.linkage.nameOf(store), offsets);
        return atom(
          store.isInteger && !isIndex(term) && this.dialect.hasIntegerDivision ? `(double)${text}` : text,
        );
      }
      case "negation": {
        const inner = this.code(term.value);
        return { text: `-${held(inner, inner.text.startsWith("-") ? ATOM : PRODUCT)}`, level: PRODUCT };
      }
      case "named":
        return this.named(term);
      case "binary":
        return this.binary(term);
      case "builtin":
        return this.builtin(term.name, term.given);
      case "call": {
        const { routine, given } = term;
        const own = given.map((a, k) =>
          routine.parameters[k].isInteger && !isIndex(a) ? builtin("index", a) : a,
        );
        const texts = [...own.map((a) => this.text(a)), ...this.linkage.extrasOf(routine)];
        return atom(`${this.linkage.nameOf(routine)}(${texts.join(", ")})`);
      }
      case "choice":
        return this.choice(term);
      case "fold":
        return this.fold(term);
      case "polynomial":
        return this.polynomial(term);
    }
  }

  private number({ value, isComplex }: TermOf<"number">, isReal: boolean): Code {
    const digits = isReal ? realText(value, this.dialect) : String(value);
    const text = isComplex ? this.dialect.imaginary(digits) : digits;
    return { text, level: /^-|\*/.test(text) ? PRODUCT : ATOM };
  }

  /** Where whole numbers would be divided, or could overflow. */
  private real(term: Term): Code {
    if (!this.dialect.hasIntegerDivision || !isIndex(term)) return this.code(term);
    return term.kind === "number" ? this.number(term, true) : atom(`(double)${held(this.code(term), ATOM)}`);
  }

  private binary(term: TermOf<"binary">): Code {
    const { operator, left, right } = term;
    const { powerSign } = this.dialect;
    if (operator === "^" && powerSign)
      return { text: [left, right].map((side) => held(this.code(side), ATOM)).join(powerSign), level: POWER };
    if (operator === "^") {
      const isSquare =
        literalOf(right) === 2 && left.size <= 2 && left.kind !== "call" && left.kind !== "builtin";
      return isSquare ? this.code(times(left, left)) : this.builtin("pow", [left, right]);
    }
    const mustWiden = isIndex(left) && isIndex(right) && !isIndex(term);
    const widened = mustWiden ? (right.kind === "number" ? 1 : 0) : -1;
    const [a, b] = [left, right].map((side, k) => (k === widened ? this.real(side) : this.code(side)));
    const level = "+-".includes(operator) ? SUM : PRODUCT;
    return {
      text: `${held(a, level)} ${operator} ${held(b, b.text.startsWith("-") ? ATOM : level + 1)}`,
      level,
    };
  }

  private builtin(name: string, given: readonly Term[]): Code {
    const codes = given.map((term) => this.code(term));
    const template = this.dialect.builtin(
      name,
      given.some(({ isComplex }) => isComplex),
    );
    const filled = template.replace(/([$@])([\d*])/g, (_, mark: string, place: string) => {
      if (place === "*") return codes.map(({ text }) => text).join(", ");
      return held(codes[Number(place)], mark === "@" ? ATOM : CONDITIONAL);
    });
    return atom(filled);
  }

  private test(tests: readonly Test[]): string {
    const side = (term: Term) => held(this.code(term), SUM);
    const texts = tests.map(({ left, relation, right }) => `${side(left)} ${relation} ${side(right)}`);
    return texts.join(` ${this.dialect.and} `);
  }

  /** Declares a variable that holds the term from here on. */
  private keep(term: Term, wish: string, value?: string): string {
    const name = this.names.claim(wish);
    this.emit(...this.dialect.declare(name, typeOf(term), value));
    this.block.known.set(term, atom(name));
    return name;
  }

  private named(term: TermOf<"named">): Code {
    const code = this.code(term.value);
    return /^[\p{L}\d_.]+$/u.test(code.text) ? code : atom(this.keep(term, term.name, code.text));
  }

  private choice(term: TermOf<"choice">): Code {
    const { dialect } = this;
    const test = this.test(term.tests);
    const branches = [term.yes, term.no].map((branch) => this.nested(() => this.real(branch)));
    const [[yesLines, yes], [noLines, no]] = branches;
    if (dialect.conditional && yesLines.length + noLines.length === 0)
      return { text: dialect.conditional(test, held(yes, SUM), no.text), level: CONDITIONAL };
    const name = this.keep(term, "chosen");
    const [first, second] = branches.map(([lines, { text }]) => [...lines, dialect.assign(name, text)]);
    this.emit(...dialect.branch(test, first, second));
    return atom(name);
  }

  private fold(term: TermOf<"fold">): Code {
    const { dialect } = this;
    const { operator, body } = term;
    const identity = IDENTITIES[operator];
    const isFiltered = body.kind === "choice" && literalOf(body.no) === identity;
    const { ends, lines, outcome } = this.within(term, () => ({
      test: isFiltered ? this.test(body.tests) : undefined,
      member: this.nested(() => this.code(isFiltered ? body.yes : body)),
    }));
    const {
      test,
      member: [memberLines, member],
    } = outcome;
    const isExpression = lines.length + memberLines.length === 0;
    const comprehension = isExpression && dialect.comprehension?.(operator, member.text, ends, test);
    if (comprehension) return atom(comprehension);
    const wish = { "+": "total", "*": "product", min: "least", max: "most" }[operator];
    // The counter's name is free again, but not within the loop.
    const hidden = this.names.claim(ends.counter);
    const name = this.keep(term, wish, this.text(number(identity)));
    this.names.release(hidden);
    const update =
      operator === "+" || operator === "*"
        ? dialect.assign(name, held(member, dialect.conditional ? CONDITIONAL : PRODUCT), operator)
        : dialect.assign(
            name,
            dialect.builtin(operator, false).replace("$*", () => `${name}, ${member.text}`),
          );
    const step = [...memberLines, update];
    this.emit(...dialect.loop(ends, [...lines, ...(test ? dialect.branch(test, step) : step)]));
    return atom(name);
  }

  /** Horner's rule. */
  private polynomial(term: TermOf<"polynomial">): Code {
    const base = held(this.code(term.base), POWER);
    const name = this.keep(term, "total", this.text(ZERO));
    const { ends, lines, outcome } = this.within(term, () => this.code(term.body), true);
    const step = this.dialect.assign(name, `${name} * ${base} + ${held(outcome, PRODUCT)}`);
    this.emit(...this.dialect.loop(ends, [...lines, step]));
    return atom(name);
  }
}
