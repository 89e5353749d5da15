// Gathers what the user's functions need, names it, and writes it in one language.
import { shifted, ZERO } from "./build";
import { GAUSS_NODES } from "./calls";
import { abridged } from "./heading";
import type { Dialect, Parameter, WrittenRoutine } from "./languages/dialect";
import { comment } from "./languages/text";
import { Names } from "./names";
import { termsOf, type Local, type Routine, type Store, type Term } from "./terms";
import { typeOf, Writer, type Linkage } from "./writer";

export class CodeFile implements Linkage {
  /** Each comes after those that it calls, with the constants that it reads, itself or through them. */
  private readonly routines = new Map<Routine, Set<Store>>();
  private readonly terms: Term[] = [];
  private readonly stores: Store[];
  private readonly helpers: string[];
  /** The names in the built-ins and the helpers that are used. */
  private readonly needed: string[];
  private readonly names = new Map<Store | Routine, string>();
  private readonly publicNames = new Map<Routine, string>();

  constructor(
    private readonly dialect: Dialect,
    variables: readonly Store[],
    publicRoutines: readonly Routine[],
  ) {
    for (const routine of publicRoutines) this.include(routine);
    this.stores = [
      ...new Set([...variables, ...[...this.routines.values()].flatMap((stores) => [...stores])]),
    ];
    const spelled = this.terms.flatMap((term) =>
      term.kind === "builtin"
        ? dialect.builtin(
            term.name,
            term.given.some(({ isComplex }) => isComplex),
          )
        : [],
    );
    // A call may need to round an argument.
    const used = new Set(
      [...spelled, dialect.builtin("index", false)].flatMap((text) => text.match(/^\w+/) ?? []),
    );
    for (const [name, helper] of Object.entries(dialect.helpers).reverse())
      if (used.has(name))
        for (const other in dialect.helpers) if (helper.includes(`${other}(`)) used.add(other);
    for (const term of this.terms)
      if (term.kind === "fold" && term.operator.length > 1) used.add(term.operator);
    this.helpers = Object.entries(dialect.helpers).flatMap(([name, helper]) =>
      used.has(name) ? helper : [],
    );
    this.needed = [...used];

    // Those whose own names will do choose first, so that none loses its name to another's replacement.
    const names = new Names(dialect, this.needed);
    const isRenamed = ({ name }: Store | Routine) =>
      Number(dialect.identifier(name) !== name || dialect.reserved.has(name));
    const own = [...variables, ...publicRoutines].sort((a, b) => isRenamed(a) - isRenamed(b));
    for (const global of new Set([...own, ...this.stores, ...this.routines.keys()]))
      this.names.set(global, names.claim(global.name));
    for (const routine of publicRoutines) {
      this.publicNames.set(routine, this.nameOf(routine));
      if (dialect.passesConstants) this.names.set(routine, names.claim(`${this.nameOf(routine)}_at`));
    }
  }

  nameOf(global: Store | Routine): string {
    return this.names.get(global) as string;
  }

  extrasOf(routine: Routine): string[] {
    return this.dialect.passesConstants ? this.constantsOf(routine) : [];
  }

  text(heading: readonly string[]): string {
    const { dialect, stores, terms } = this;
    const routines = [...this.routines.keys()];
    const parameters = routines.flatMap((routine) => routine.parameters);
    const paragraphs = dialect.file({
      heading: heading.flatMap((text) => comment(dialect, text)),
      constants: stores.flatMap((store) => [
        ...this.remarksOn(store),
        ...dialect.constant(this.nameOf(store), store),
      ]),
      helpers: this.helpers,
      routines: routines.map((routine) => this.write(routine)),
      hasComplex: [stores, terms, parameters].some((items) => items.some(({ isComplex }) => isComplex)),
    });
    const texts = paragraphs.filter(({ length }) => length > 0).map((lines) => lines.join("\n"));
    return `${texts.join("\n\n")}\n`;
  }

  private include(routine: Routine): Set<Store> {
    const known = this.routines.get(routine);
    if (known) return known;
    const stores = new Set<Store>();
    for (const term of termsOf(routine)) {
      this.terms.push(term);
      if (term.kind === "entry" && term.store.role !== "argument") stores.add(term.store);
      if (term.kind === "call") for (const store of this.include(term.routine)) stores.add(store);
    }
    this.routines.set(routine, stores);
    return stores;
  }

  private constantsOf(routine: Routine): string[] {
    return [...this.include(routine)].map((store) => this.nameOf(store));
  }

  private remarksOn(store: Store): string[] {
    const { dialect } = this;
    const { name, ranges, role } = store;
    if (name === GAUSS_NODES)
      return comment(
        dialect,
        "Integrals are taken by Gauss's rule on equal panels. It is less accurate where the integrand is not smooth.",
      );
    const isShifted = ranges.some(({ from }) => from !== dialect.firstSubscript);
    if (role !== "variable" || (!isShifted && this.nameOf(store) === name)) return [];
    const first = ranges.map(() => String(dialect.firstSubscript));
    const here = ranges.length > 0 ? dialect.entry(this.nameOf(store), first) : this.nameOf(store);
    const there = ranges.length > 0 ? `${name}[${ranges.map(({ from }) => from).join(", ")}]` : name;
    return comment(dialect, `${here} is the model's ${there}.`);
  }

  private write(routine: Routine): WrittenRoutine {
    const { dialect } = this;
    const { parameters, counts, counters, entries } = routine;
    const terms = [...termsOf(routine)];
    const constants = this.constantsOf(routine);
    const callees = terms.flatMap((term) => (term.kind === "call" ? this.nameOf(term.routine) : []));
    const names = new Names(dialect, [...this.needed, ...constants, ...callees]);
    const locals = new Map<Local | Store, string>();
    const inputs = parameters.map((parameter): Parameter => {
      const name = names.claim(parameter.name);
      locals.set(parameter, name);
      if (!("role" in parameter)) return { name, type: typeOf(parameter), counts: [] };
      return {
        name,
        type: parameter.isComplex ? "complex" : "real",
        counts: parameter.ranges.map(({ count }) => String(count)),
      };
    });
    const isUsed = (parameter: Local | Store) =>
      terms.some((term) => term === parameter || (term.kind === "entry" && term.store === parameter));

    const writer = new Writer(dialect, this, names, locals);
    const name = names.claim("result");
    const type = entries.some(({ value }) => value.isComplex) ? "complex" : "real";
    const [body, result] = writer.nested(() => {
      const result: Parameter = { name, type, counts: counts.map((count) => writer.text(count)) };
      const fill = (depth: number): void => {
        if (depth === counters.length)
          for (const { offsets, value } of entries)
            writer.emit(dialect.assign(writer.subscripted(name, offsets), writer.text(value)));
        else {
          const counting = { counter: counters[depth], low: ZERO, high: shifted(counts[depth], -1) };
          const { ends, lines } = writer.within(counting, () => fill(depth + 1));
          writer.emit(...dialect.loop(ends, lines));
        }
      };
      let value = name;
      if (counts.length === 0) value = writer.text(entries[0].value);
      else if (dialect.list && counts.length === 1 && counters.length === 0)
        value = dialect.list(entries.map((entry) => writer.text(entry.value)));
      else {
        writer.emit(...dialect.allocate(result));
        fill(0);
      }
      writer.emit(...dialect.finish(result, value));
      return result;
    });
    return {
      name: this.nameOf(routine),
      publicName: this.publicNames.get(routine),
      remark: comment(dialect, abridged(routine.remark)),
      parameters: inputs,
      constants,
      unused: inputs.filter((_, k) => !isUsed(parameters[k])).map((input) => input.name),
      result,
      body,
    };
  }
}
