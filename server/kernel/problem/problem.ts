// server/src/solver/problem.ts says what the fields mean.

import { Kink, Region, Boundary } from "../climb/region";
import { Kind } from "../codes";
import {
  BlockRecord,
  ConditionRecord,
  ExpressionRecord,
  ProblemRecord,
  StageRecord,
} from "../generated/records";
import { Expression, Tape } from "../tape/tape";
import { blank, clamp, Vector } from "../vectors";

export class Condition {
  readonly id: i32;
  /** Whether it comes from the objective. */
  readonly isObjective: bool;
  readonly isLinear: bool;
  readonly isEquality: bool;
  readonly mayHavePole: bool;
  readonly fixedSize: f64;
  readonly variableCount: i32;
  readonly g: Expression;
  readonly kinks: Kink[];

  constructor(
    record: ConditionRecord,
    readonly block: Block,
  ) {
    this.id = record.id;
    this.isObjective = record.isObjective;
    this.isLinear = record.isLinear;
    this.isEquality = record.isEquality;
    this.mayHavePole = record.mayHavePole;
    this.fixedSize = record.fixedSize;
    this.variableCount = record.variableCount;
    const own = record.own;
    this.g = own ? expressionOf(own) : new Expression(block.tape, record.output);
    const kinks = new Array<Kink>(record.kinks.length);
    for (let k = 0; k < kinks.length; k++)
      kinks[k] = new Kink(expressionOf(record.kinks[k].switchingFunction), record.kinks[k].movesWithX);
    this.kinks = kinks;
  }

  get dimension(): i32 {
    return this.block.region.dimension;
  }
}

export class Block {
  readonly region: Region;
  readonly tape: Tape;
  readonly variableCount: i32;
  readonly conditions: Condition[];
  /** The slots of the conditions in the tape. */
  readonly outputs: StaticArray<i32>;

  /** `epigraph` is the variable that the block helps to define, or NONE. */
  constructor(
    record: BlockRecord,
    readonly id: i32,
    readonly epigraph: i32,
  ) {
    const region = (this.region = new Region(record.lows, record.highs));
    for (let k = 0; k < record.cuts.length; k++)
      region.boundaries.push(new Boundary(expressionOf(record.cuts[k]), 1, false));
    this.tape = record.tape;
    this.variableCount = record.variableCount;
    const count = record.conditions.length;
    this.conditions = new Array<Condition>(count);
    this.outputs = new StaticArray<i32>(count);
    for (let k = 0; k < count; k++) {
      this.outputs[k] = record.conditions[k].output;
      this.conditions[k] = new Condition(record.conditions[k], this);
    }
  }
}

export class Stage {
  readonly blocks: Block[] = [];
  readonly conditions: Condition[] = [];

  constructor(readonly epigraph: i32) {}
}

export class Problem {
  readonly size: i32;
  readonly modelSize: i32;
  readonly kind: Kind;
  readonly isMinimax: bool;
  readonly hasCurvedObjective: bool;
  readonly tolerance: f64;
  readonly floor: f64;
  readonly lower: Vector;
  readonly upper: Vector;
  readonly curved: Vector;
  readonly f: Expression;
  readonly conditions: Condition[];
  readonly blocks: Block[] = [];
  readonly stages: Stage[] = [];

  constructor(
    record: ProblemRecord,
    readonly typical: Vector,
  ) {
    this.size = record.lower.length;
    this.modelSize = record.modelSize;
    this.kind = record.kind;
    this.isMinimax = record.isMinimax;
    this.hasCurvedObjective = record.hasCurvedObjective;
    this.tolerance = record.tolerance;
    this.floor = record.floor;
    this.lower = record.lower;
    this.upper = record.upper;
    this.curved = record.curved;
    this.f = expressionOf(record.f);
    this.conditions = new Array<Condition>(record.conditionCount);
    for (let s = 0; s < record.stages.length; s++) this.addStage(record.stages[s]);
  }

  /** The size of a variable at x, which is never less than its typical one. */
  magnitude(x: Vector, i: i32): f64 {
    return Math.max(Math.abs(x[i]), this.typical[i]);
  }

  isCurved(variable: i32): bool {
    return this.curved[variable] !== 0;
  }

  /** x + length·d, kept within the bounds. */
  along(x: Vector, length: f64, d: Vector): Vector {
    const moved = blank(x.length);
    for (let i = 0; i < x.length; i++) moved[i] = clamp(x[i] + length * d[i], this.lower[i], this.upper[i]);
    return moved;
  }

  private addStage(record: StageRecord): void {
    const stage = new Stage(record.epigraph);
    for (let b = 0; b < record.blocks.length; b++) {
      const block = new Block(record.blocks[b], this.blocks.length, stage.epigraph);
      this.blocks.push(block);
      stage.blocks.push(block);
      for (let k = 0; k < block.conditions.length; k++) {
        stage.conditions.push(block.conditions[k]);
        this.conditions[block.conditions[k].id] = block.conditions[k];
      }
    }
    this.stages.push(stage);
  }
}

function expressionOf(record: ExpressionRecord): Expression {
  return new Expression(record.tape, record.output);
}
