import type { Dialect } from "./languages/dialect";

/** Hands out names that are valid and distinct. */
export class Names {
  private readonly taken: Set<string>;

  constructor(
    private readonly dialect: Dialect,
    taken: Iterable<string>,
  ) {
    this.taken = new Set(taken);
  }

  /** A name that the language needs for itself gets an underscore, and one that is in use a number. */
  claim(wish: string): string {
    const { reserved, identifier } = this.dialect;
    const stem = identifier(wish) + (reserved.has(identifier(wish)) ? "_" : "");
    let name = stem;
    for (let k = 2; this.taken.has(name) || reserved.has(name); k++)
      name = `${stem}${/\d$/.test(stem) ? "_" : ""}${k}`;
    this.taken.add(name);
    return name;
  }

  release(name: string): void {
    this.taken.delete(name);
  }
}
