import { error } from "../../../../grammar/problem";
import type { Statement, StatementOf } from "../../../../grammar/tree";
import { adaptModel } from "../../calculus";
import type { ArrayPlot, Constraint, Model, Objective, Plot, Slider } from "../../model/model";
import { optionFault, type Options } from "../../model/options";
import type { DataFiles } from "../data/data-files";
import type { Findings } from "../names/check-context";
import { isNumeric, optionNameOf, wordValueOf } from "../names/settings";
import { Budget, Exhaustion } from "./budget";
import { expandParam } from "./declarations";
import { Evaluator } from "./evaluator";
import { attempt, Failure } from "./failure";
import { expandConstraint } from "./families";
import { readOverrides, type ParamValue } from "./overrides";
import { expandCurves, expandPoints } from "./plots";
import { checkExtrema } from "./polarity";
import { ShownValues } from "./shown";
import { sliderOf } from "./sliders";
import type { Value } from "./values";
import { Variables } from "./variables";

export interface ExpansionInput {
  readonly files: DataFiles;
  readonly set?: Readonly<Record<string, ParamValue>>;
  readonly maxSteps?: number;
  readonly shouldStop?: () => boolean;
}

/** Writes out the statements that passed the checks of names. One that fails costs only what depends on it. */
export class Expansion {
  readonly context: Evaluator;
  readonly variables: Variables;
  readonly constraints = new Map<Statement, Constraint[]>();
  readonly plots = new Map<Statement, Plot[]>();
  objective?: { readonly statement: Statement; readonly value: Objective };
  /** False where the caller's budget ran out first. */
  complete = true;
  model?: Model;
  private readonly arrayPlots: ArrayPlot[] = [];
  private readonly shown: ShownValues;
  private readonly sliders: Slider[] = [];
  private readonly options: Partial<Options> = {};
  private readonly overrides: ReadonlyMap<number, Value>;

  constructor(
    private readonly findings: Findings,
    { files, set = {}, maxSteps, shouldStop }: ExpansionInput,
  ) {
    const { source, table, problems } = findings;
    this.context = new Evaluator(source, table, new Budget(maxSteps, shouldStop), files, problems);
    this.variables = new Variables(this.context);
    this.shown = new ShownValues(this.context);
    this.overrides = readOverrides(set, findings);
  }

  run(statements: readonly Statement[]): void {
    const { problems, faulty } = this.findings;
    try {
      for (const statement of statements) {
        if (faulty.has(statement)) continue;
        this.context.budget.statement = statement;
        this.context.axes.length = 0;
        const outcome = attempt(() => this.expand(statement));
        if (outcome instanceof Failure && outcome.problem) problems.add(outcome.problem);
      }
      const model = this.variables.count > 0 ? this.writtenModel() : undefined;
      this.model = model && adaptModel(model, { spend: (steps) => this.context.budget.spend(steps) });
    } catch (thrown) {
      if (!(thrown instanceof Exhaustion)) throw thrown;
      if (thrown.problem) problems.add(thrown.problem);
      else this.complete = false;
    }
    if (this.complete && this.objective && this.variables.count === 0 && !problems.hasErrors)
      problems.add(
        error(
          "no-variables",
          this.objective.statement.tokens[0],
          "The model has nothing to choose. Declare a variable: `var x`.",
        ),
      );
  }

  private writtenModel(): Model | undefined {
    if (!this.objective || this.findings.problems.hasErrors) return undefined;
    const { source } = this.context;
    const { graph, origins } = this.context.arithmetic;
    const facts = [...this.variables.facts.values()];
    return {
      graph,
      variables: this.variables.blocks,
      lower: joined(facts.map(({ lower }) => lower)),
      upper: joined(facts.map(({ upper }) => upper)),
      start: joined(facts.map(({ start }) => start)),
      objective: this.objective.value,
      constraints: joined(this.constraints.values()),
      plots: joined(this.plots.values()),
      arrayPlots: this.arrayPlots,
      shown: this.shown.items,
      sliders: this.sliders,
      options: this.options,
      originOf(node) {
        const span = origins.get(node);
        return span && { text: source.wordsOf(span), place: source.placeOf(span) };
      },
    };
  }

  private expand(statement: Statement): void {
    switch (statement.kind) {
      case "param":
        return this.defineParam(statement);
      case "var":
        return this.variables.declare(statement);
      case "let":
        return this.defineLet(statement);
      case "objective":
        return this.setObjective(statement);
      case "constraint":
        return void this.constraints.set(statement, expandConstraint(this.context, statement));
      case "plot":
        return this.addPlot(statement);
      case "show":
        return this.shown.add(statement);
      case "options":
        return this.setOptions(statement);
      case "subject to":
        return;
    }
  }

  private defineParam(statement: StatementOf<"param">): void {
    if (!statement.declarator) return;
    const slot = this.context.slotOf(statement.declarator.name);
    const value = (this.context.values[slot] = expandParam(
      this.context,
      statement,
      this.overrides.get(slot),
    ));
    const slider = sliderOf(this.context, statement, value, this.overrides.size === 0);
    if (slider) this.sliders.push(slider);
  }

  private addPlot(statement: StatementOf<"plot">): void {
    if (statement.loop?.binders.some(({ domain }) => domain.kind === "interval"))
      this.plots.set(statement, expandCurves(this.context, statement));
    else this.arrayPlots.push(expandPoints(this.context, statement));
  }

  private defineLet(statement: StatementOf<"let">): void {
    const { context } = this;
    const definition = statement.name && context.table.definitionOf(statement.name);
    if (!definition) return;
    if (statement.parameters) return context.functions.define(definition, statement);
    const outcome = attempt(() => context.value(statement.value));
    if (outcome instanceof Failure && !outcome.isUndefinedValue) throw outcome;
    context.values[definition.id] = outcome;
  }

  private setObjective(statement: StatementOf<"objective">): void {
    const { context } = this;
    const { sense, value } = statement;
    const node = context.arithmetic.nodeOf(context.scalar(value, "The objective"), value);
    checkExtrema(context, [node, sense === "minimize" ? 1 : -1], value, 0);
    const { source } = context;
    this.objective = {
      statement,
      value: { sense, node, text: source.wordsOf(value), place: source.placeOf(statement) },
    };
  }

  private setOptions({ settings }: StatementOf<"options">): void {
    const { context } = this;
    for (const setting of settings) {
      const name = optionNameOf(setting);
      if (!name) continue;
      const written = setting.value;
      const value = isNumeric(name)
        ? context.constant(context.scalar(written, "An option"), written, "An option")
        : wordValueOf(written);
      const fault = optionFault(name, value);
      if (fault) this.findings.problems.add(error("bad-option", written, `The option ${fault}.`));
      else Object.assign(this.options, { [name]: value });
    }
  }
}

/** Several times as fast as `flat`. */
function joined<Item>(lists: Iterable<readonly Item[]>): Item[] {
  const all: Item[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}
