// A problem as server/src/solver/bridge/problem-code.ts writes it. server/src/solver/problem/problem.ts says what the
// fields mean.

import { Crease, Region, Wall } from "../climb/region";
import { Kind } from "../codes";
import { Reader } from "../message";
import { Expression, Tape } from "../tape/tape";
import { blank, clamp, Vector } from "../vectors";

export class Condition {
  readonly id: i32;
  /** Whether it comes from the objective. */
  readonly isObjective: bool;
  readonly isLinear: bool;
  readonly isEquality: bool;
  readonly mayHavePole: bool;
  readonly variableCount: i32;
  readonly g: Expression;
  readonly creases: Crease[];

  constructor(
    reader: Reader,
    readonly block: Block,
  ) {
    this.id = reader.integer();
    this.isObjective = reader.flag();
    this.isLinear = reader.flag();
    this.isEquality = reader.flag();
    this.mayHavePole = reader.flag();
    this.variableCount = reader.integer();
    this.g = new Expression(reader.flag() ? block.tape : readTape(reader), reader.integer());
    const creases = new Array<Crease>(reader.integer());
    for (let k = 0; k < creases.length; k++) creases[k] = new Crease(readExpression(reader), reader.flag());
    this.creases = creases;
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
    reader: Reader,
    readonly id: i32,
    readonly epigraph: i32,
  ) {
    const d = reader.integer();
    const region = (this.region = new Region(reader.vector(d), reader.vector(d)));
    for (let left = reader.integer(); left > 0; left--)
      region.walls.push(new Wall(readExpression(reader), 1, false));
    this.tape = readTape(reader);
    this.variableCount = reader.integer();
    const count = reader.integer();
    this.conditions = new Array<Condition>(count);
    this.outputs = new StaticArray<i32>(count);
    for (let k = 0; k < count; k++) {
      this.outputs[k] = reader.integer();
      this.conditions[k] = new Condition(reader, this);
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
  /** The largest magnitude that the model mentions. */
  readonly mentioned: f64;
  readonly lower: Vector;
  readonly upper: Vector;
  readonly start: Vector;
  readonly typical: Vector;
  readonly curved: Vector;
  readonly f: Expression;
  readonly conditions: Condition[];
  readonly blocks: Block[] = [];
  readonly stages: Stage[] = [];

  constructor(code: Vector) {
    const reader = new Reader(code);
    const n = (this.size = reader.integer());
    this.modelSize = reader.integer();
    this.kind = reader.integer();
    this.isMinimax = reader.flag();
    this.hasCurvedObjective = reader.flag();
    this.tolerance = reader.number();
    this.mentioned = reader.number();
    this.lower = reader.vector(n);
    this.upper = reader.vector(n);
    this.start = reader.vector(n);
    this.typical = reader.vector(n);
    this.curved = reader.vector(n);
    this.f = readExpression(reader);
    this.conditions = new Array<Condition>(reader.integer());
    while (reader.hasMore) this.stages.push(this.readStage(reader));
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

  private readStage(reader: Reader): Stage {
    const stage = new Stage(reader.integer());
    for (let left = reader.integer(); left > 0; left--) {
      const block = new Block(reader, this.blocks.length, stage.epigraph);
      this.blocks.push(block);
      stage.blocks.push(block);
      for (let k = 0; k < block.conditions.length; k++) {
        stage.conditions.push(block.conditions[k]);
        this.conditions[block.conditions[k].id] = block.conditions[k];
      }
    }
    return stage;
  }
}

function readTape(reader: Reader): Tape {
  return changetype<Tape>(reader.skip(reader.integer()));
}

function readExpression(reader: Reader): Expression {
  return new Expression(readTape(reader), reader.integer());
}
