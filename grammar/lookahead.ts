import { Alternation, LLkLookaheadStrategy, NonTerminal, Option, Repetition, Terminal } from "chevrotain";
import type { BaseParser, ILookaheadStrategy, IOrAlt, IProduction, IToken, Rule } from "chevrotain";

type Request<Method extends "buildLookaheadForAlternation" | "buildLookaheadForOptional"> = Parameters<
  ILookaheadStrategy[Method]
>[0];

/** The token types that can begin something, and whether it can be empty. */
interface FirstSet {
  readonly types: Set<number>;
  readonly mayBeEmpty: boolean;
}

/**
 * Decides every choice by a table of the next token. Chevrotain's own strategy enumerates paths for any depth of
 * lookahead, which took most of the time to a first result. Its checks of the grammar are kept.
 */
export class OneTokenLookahead extends LLkLookaheadStrategy {
  private readonly firstOfRule = new Map<Rule, FirstSet>();

  constructor() {
    super({ maxLookahead: 1 });
  }

  override buildLookaheadForAlternation({ rule, prodOccurrence }: Request<"buildLookaheadForAlternation">) {
    const alternatives = find(rule, Alternation, prodOccurrence).map((alternative) =>
      this.first([alternative]),
    );
    // By token type, the alternatives that it can begin.
    const candidates: number[][] = [];
    const candidatesFor = (type: number) =>
      [...alternatives.keys()].filter((i) => alternatives[i].mayBeEmpty || alternatives[i].types.has(type));
    return function (this: BaseParser, gates?: IOrAlt<unknown>[]): number | undefined {
      const next = nextTypeOf(this);
      const choices = (candidates[next] ??= candidatesFor(next));
      for (let k = 0; k < choices.length; k++)
        if (gates?.[choices[k]].GATE?.call(this) !== false) return choices[k];
      return undefined;
    };
  }

  override buildLookaheadForOptional({
    rule,
    prodOccurrence,
    prodType,
  }: Request<"buildLookaheadForOptional">) {
    const { types } = this.first(find(rule, prodType === "Option" ? Option : Repetition, prodOccurrence));
    return function (this: BaseParser): boolean {
      return types.has(nextTypeOf(this));
    };
  }

  private first(sequence: readonly IProduction[]): FirstSet {
    const types = new Set<number>();
    for (const production of sequence) {
      const part = this.firstOf(production);
      part.types.forEach((type) => types.add(type));
      if (!part.mayBeEmpty) return { types, mayBeEmpty: false };
    }
    return { types, mayBeEmpty: true };
  }

  private firstOf(production: IProduction): FirstSet {
    if (production instanceof Terminal) {
      const { tokenTypeIdx = 0, categoryMatches = [] } = production.terminalType;
      return { types: new Set([tokenTypeIdx, ...categoryMatches]), mayBeEmpty: false };
    }
    if (production instanceof NonTerminal) {
      const rule = production.referencedRule;
      const known = this.firstOfRule.get(rule) ?? this.first(rule.definition);
      this.firstOfRule.set(rule, known);
      return known;
    }
    if (production instanceof Alternation) {
      const choices = production.definition.map((alternative) => this.first([alternative]));
      const types = new Set(choices.flatMap((choice) => [...choice.types]));
      return { types, mayBeEmpty: choices.some((choice) => choice.mayBeEmpty) };
    }
    const inside = this.first(partsOf(production));
    return production instanceof Option || production instanceof Repetition
      ? { ...inside, mayBeEmpty: true }
      : inside;
  }
}

function nextTypeOf(parser: BaseParser): number {
  return (parser as BaseParser & { LA_FAST(ahead: number): IToken }).LA_FAST(1).tokenTypeIdx;
}

function partsOf(production: IProduction): readonly IProduction[] {
  if (production instanceof Terminal || production instanceof NonTerminal) return [];
  return (production as Rule).definition;
}

/** The inside of the production of one kind and number in a rule. */
function find(
  rule: Rule,
  kind: typeof Option | typeof Repetition | typeof Alternation,
  site: number,
): readonly IProduction[] {
  const pending = [...rule.definition];
  for (const production of pending) {
    if (production instanceof kind && production.idx === site) return partsOf(production);
    pending.push(...partsOf(production));
  }
  throw new Error(`The rule ${rule.name} has no ${kind.name} ${site}.`);
}
