import type { Binder, Name, Span, Statement } from "../../../../grammar/tree";
import { builtinNamed, FUNCTIONS } from "../vocabulary";

export interface Definition {
  /** An `index` runs over an interval, and a `counter` over a range of integers. */
  readonly kind: "param" | "variable" | "let" | "function" | "argument" | "index" | "counter";
  /** Its place in the list of definitions. */
  readonly id: number;
  readonly name: string;
  readonly declaration: Name;
  readonly statement: Statement;
  /** Where it is visible. A cursor at the very end is still inside. */
  readonly scope: Span;
  /** The uses, without the declaration. */
  readonly references: Name[];
  /** The number of subscripts, where the text alone shows it. For a function, given single numbers as arguments. */
  readonly rank: number | undefined;
  /** Set for a function that handles no arrays itself, and so can be applied to each entry of a list. */
  readonly isPointwise?: boolean;
  readonly parameters?: readonly Name[];
  readonly binder?: Binder;
}

/** What a name stands for: something declared, or a built-in by its plain name. */
export type Meaning = Definition | string;

export function isGlobal({ kind }: Definition): boolean {
  return kind === "param" || kind === "variable" || kind === "let" || kind === "function";
}

export function isFunction(meaning: Meaning | undefined): boolean {
  return typeof meaning === "string" ? FUNCTIONS.has(meaning) : meaning?.kind === "function";
}

/** Ties each name in the text to its meaning, as the text is read from top to bottom. */
export class NameTable {
  readonly definitions: Definition[] = [];
  readonly names: Name[] = [];
  private readonly meanings: (Meaning | undefined)[] = [];
  private readonly visible = new Map<string, Definition | undefined>();
  private readonly locals: { readonly name: string; readonly hidden: Definition | undefined }[] = [];

  /** A mark to which `leave` returns. */
  get localCount(): number {
    return this.locals.length;
  }

  declare(facts: Omit<Definition, "id" | "name" | "references">): Definition {
    const { kind, declaration, statement, scope, rank, isPointwise, parameters, binder } = facts;
    const id = this.definitions.length;
    const name = declaration.text;
    const definition = {
      kind,
      id,
      name,
      declaration,
      statement,
      scope,
      references: [],
      rank,
      isPointwise,
      parameters,
      binder,
    };
    this.definitions.push(definition);
    this.note(declaration, definition);
    if (isGlobal(definition)) this.visible.set(name, definition);
    else this.enter(definition);
    return definition;
  }

  enter(local: Definition): void {
    this.locals.push({ name: local.name, hidden: this.visible.get(local.name) });
    this.visible.set(local.name, local);
  }

  leave(mark: number): void {
    const { locals } = this;
    for (let k = locals.length - 1; k >= mark; k--) this.visible.set(locals[k].name, locals[k].hidden);
    while (locals.length > mark) locals.pop();
  }

  lookUp(word: string): Meaning | undefined {
    return this.visible.get(word) ?? builtinNamed(word);
  }

  use(name: Name, meaning: Meaning | undefined): Meaning | undefined {
    if (typeof meaning === "object") meaning.references.push(name);
    this.note(name, meaning);
    return meaning;
  }

  meaningOf(name: Name): Meaning | undefined {
    return this.meanings[name.id];
  }

  definitionOf(name: Name): Definition | undefined {
    const meaning = this.meanings[name.id];
    return typeof meaning === "object" ? meaning : undefined;
  }

  /** Those that are hidden there are left out. */
  visibleAt(offset: number): Definition[] {
    const inScope = this.definitions.filter(({ scope }) => scope.start <= offset && offset <= scope.end);
    const innermostLast = [...inScope.filter(isGlobal), ...inScope.filter((local) => !isGlobal(local))];
    return [...new Map(innermostLast.map((definition) => [definition.name, definition])).values()];
  }

  private note(name: Name, meaning: Meaning | undefined): void {
    this.names.push(name);
    while (this.meanings.length < name.id) this.meanings.push(undefined);
    this.meanings[name.id] = meaning;
  }
}
