// The constants and the functions of the exported code, each made when it is first needed.
import type { StatementOf } from "../../../grammar/tree";
import { analyze, type Analysis, type AnalysisOptions, type Definition } from "../analysis";
import { Source } from "../analysis/source";
import type { Model } from "../model/model";
import { flatten, partsOf } from "../model/point";
import type { Result } from "../model/result";
import { byEntry, isTensor, positionsOf, scalarOf, stored, type Value } from "./arrays";
import { counterNamed, named } from "./build";
import { lowerCall } from "./calls";
import { Lowering, type Globals } from "./lowering";
import { make, Unwritable, type Local, type Routine, type Store, type Term } from "./terms";

export interface Solved {
  readonly model: Model;
  readonly analysis: Analysis;
  readonly input: AnalysisOptions;
  readonly result: Result;
  /** The model's name, as shown to the reader. */
  readonly file?: string;
}

/** Functions of arrays are written out at each call, and so are the calls in them. */
const MOST_WRITTEN_OUT = 20_000;

export class Program implements Globals {
  readonly variables: readonly Store[];
  readonly source: Source;
  private readonly values = new Map<Definition, Value>();
  private readonly routines = new Map<string, Routine | Unwritable>();
  private readonly tables = new Map<string, Store>();
  private writtenOut = 0;

  constructor(private readonly solved: Solved) {
    const { model, analysis, result } = solved;
    this.source = new Source(analysis.syntax.text, analysis.syntax.statements);
    this.variables = model.variables.map(({ name, ranges, isComplex = false, isInteger = false }) => {
      const values = flatten(result.variables[name]).flatMap(partsOf);
      return { role: "variable", name, ranges, values, isComplex, isInteger };
    });
  }

  get analysis(): Analysis {
    return this.solved.analysis;
  }

  /** A `let` with arguments, for those that the model gives it. Throws an Unwritable. */
  publicRoutine(definition: Definition): Routine {
    this.writtenOut = 0;
    const parameters = this.argumentsOf(definition).map((argument): Local | Store => {
      const shapes = this.analysis.shapesOf(argument);
      const [{ ranges = [] } = {}] = shapes;
      const facts = {
        name: argument.name,
        isComplex: shapes.some(({ isComplex }) => isComplex),
        isInteger: false,
      };
      return ranges.length > 0
        ? { role: "argument", ranges, values: [], ...facts }
        : { kind: "local", size: 1, ...facts };
    });
    return this.routineFor(definition, parameters);
  }

  valueOf(definition: Definition): Value {
    const value = this.values.get(definition) ?? this.define(definition);
    this.values.set(definition, value);
    return value;
  }

  /** A function of numbers, given one list, applies to each of its entries. */
  call(definition: Definition, given: readonly Value[]): Value {
    const arrays = given.filter(isTensor);
    if (definition.isPointwise && arrays.length === 1 && arrays[0].counts.length === 1)
      return byEntry(given, (entries) => scalarOf(this.call(definition, entries)));
    if (arrays.length > 0) return this.writeOut(definition, given);
    const terms = given.map(scalarOf);
    const parameters = this.argumentsOf(definition).map(({ name }, k) =>
      make({ kind: "local", name, isInteger: false }, terms[k].isComplex),
    );
    const routine = this.routineFor(definition, parameters);
    if (routine.counts.length > 0) return this.writeOut(definition, given);
    return make({ kind: "call", routine, given: terms }, routine.entries[0].value.isComplex);
  }

  table(name: string, values: readonly number[]): Value {
    const key = `${name} ${values.join()}`;
    const ranges = [{ from: 1, count: values.length }];
    const store = this.tables.get(key) ?? {
      role: "param",
      name,
      ranges,
      values,
      isComplex: false,
      isInteger: false,
    };
    this.tables.set(key, store);
    return stored(store);
  }

  column(call: string): Value {
    const { readFile } = this.solved.input;
    const data = analyze(`param data = ${call}`, { readFile });
    const values = data.valueOf(data.symbols[0])?.values;
    if (!values) throw new Unwritable("its data cannot be read");
    return this.table("data", values);
  }

  private define(definition: Definition): Value {
    const { name, kind } = definition;
    const variable = kind === "variable" ? this.variables.find((store) => store.name === name) : undefined;
    if (variable) return stored(variable);
    const facts = this.analysis.valueOf(definition);
    if (facts) {
      const value = stored({ role: "param", name, isInteger: false, ...facts });
      // Only the expression tells whether a `let` is a transposed list.
      const mayBeRow =
        facts.ranges.length === 1 && this.source.wordsOf(definition.statement).includes("transpose");
      const written = mayBeRow ? this.writeOut(definition, []) : value;
      return isTensor(value) && isTensor(written) ? { ...value, isRow: written.isRow } : value;
    }
    return this.call(definition, []);
  }

  private argumentsOf({ parameters = [] }: Definition): Definition[] {
    return parameters.flatMap((name) => this.analysis.definitionOf(name) ?? []);
  }

  private writeOut(definition: Definition, given: readonly Value[]): Value {
    if (this.writtenOut++ > MOST_WRITTEN_OUT) throw new Unwritable("it is too long when written out");
    const bindings = this.argumentsOf(definition).map((argument, k) => {
      const value = given[k];
      const deservesName = !isTensor(value) && value.size > 3;
      return [argument, deservesName ? named(argument.name, value) : value] as const;
    });
    return new Lowering(this, new Map(bindings), lowerCall).value(
      (definition.statement as StatementOf<"let">).value,
    );
  }

  /** There is one for each way of being given real or complex numbers. */
  private routineFor(definition: Definition, parameters: readonly (Local | Store)[]): Routine {
    const kinds = parameters.map((parameter) => ("role" in parameter ? "array" : parameter.isComplex));
    const key = `${definition.id} ${kinds.join()}`;
    let routine = this.routines.get(key);
    try {
      routine ??= this.makeRoutine(definition, parameters);
    } catch (thrown) {
      if (!(thrown instanceof Unwritable)) throw thrown;
      routine = thrown;
    }
    this.routines.set(key, routine);
    if (routine instanceof Unwritable) throw routine;
    return routine;
  }

  private makeRoutine(definition: Definition, parameters: readonly (Local | Store)[]): Routine {
    const given = parameters.map((parameter) => ("role" in parameter ? stored(parameter) : parameter));
    const result = this.writeOut(definition, given);
    const heading = { name: definition.name, parameters, remark: this.source.wordsOf(definition.statement) };
    if (!isTensor(result))
      return { ...heading, counts: [], counters: [], entries: [{ offsets: [], value: result }] };
    const positions = positionsOf(result);
    const counters = positions ? [] : result.counts.map(() => counterNamed("i"));
    const entries = (positions ?? [counters]).map((offsets: Term[]) => ({
      offsets,
      value: result.at(offsets),
    }));
    return { ...heading, counts: result.counts, counters, entries };
  }
}
