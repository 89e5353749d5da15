import type { IOrAlt } from "chevrotain";
import { doubledEquals, missingKeyword, repeatedClause } from "./declaration-mistakes";
import { rangeForBounds } from "./domains";
import { OperandParser } from "./operand-parser";
import { between, type Problem } from "./problem";
import { isNumberKind, isRelation, NumberWord, Relation, Sense, TOKENS, type Lexeme } from "./tokens";
import type {
  Declarator,
  Expression,
  Labelled,
  Name,
  NumberKind,
  Setting,
  Span,
  Statement,
  StatementBody,
} from "./tree";

interface Clauses {
  lower?: Expression;
  upper?: Expression;
  initial?: Expression;
  numberKind?: NumberKind;
}

/** Parses one statement at a time, so that no error reaches beyond its own. */
export class StatementParser extends OperandParser {
  private mayBeConstraint = false;

  constructor(validate: boolean) {
    super(validate);
    this.performSelfAnalysis();
  }

  parseStatement(
    tokens: readonly Lexeme[],
    reach: number,
    mayBeConstraint: boolean,
    problems: Problem[],
  ): Statement {
    this.beginStatement(tokens, problems);
    this.mayBeConstraint = mayBeConstraint;
    this.deepest = 0;
    const body = this.statement();
    const { state, strays } = this.recovery;
    const { start, end } = between(tokens[0], tokens[tokens.length - 1]);
    return Object.assign(body, { start, end, tokens, state, strays, reach, depth: this.deepest });
  }

  private readonly statement = this.RULE("statement", (): StatementBody => {
    const body = this.OR(this.statements);
    if (!this.RECORDING_PHASE) this.skipTo();
    return body;
  });

  private readonly statements: IOrAlt<StatementBody>[] = [
    { ALT: () => this.SUBRULE(this.param) },
    { ALT: () => this.SUBRULE(this.variables) },
    { ALT: () => this.SUBRULE(this.definition) },
    { ALT: () => this.SUBRULE(this.objective) },
    { ALT: () => this.SUBRULE(this.section) },
    { ALT: () => this.SUBRULE(this.options) },
    { ALT: () => this.SUBRULE(this.plot) },
    { ALT: () => this.SUBRULE(this.show) },
    {
      GATE: () => this.lacksKeyword(),
      ALT: () => this.SUBRULE(this.bareDefinition),
      IGNORE_AMBIGUITIES: true,
    },
    { ALT: () => this.SUBRULE(this.constraint) },
  ];

  /** param: "param" declarator "=" expression ("in" domain)? */
  private readonly param = this.RULE("param", (): StatementBody => {
    this.CONSUME(TOKENS.param);
    const declarator = this.SUBRULE(this.declarator);
    const value = this.assigned();
    const range = this.mayMeet("in")
      ? this.option(4, () => {
          this.CONSUME(TOKENS.in);
          return this.domain(5, false);
        })
      : undefined;
    return { kind: "param", declarator, value, range };
  });

  /** declarator: name ranges? */
  private readonly declarator = this.RULE("declarator", (): Declarator | undefined => {
    const name = this.expectName(0);
    const subscripts = (this.mayMeet("[") && this.option(1, () => this.SUBRULE(this.ranges))) || [];
    return name && { start: name.start, end: this.reached, name, subscripts };
  });

  /** variables: "var" declarator ("," declarator)* (","? clause)* */
  private readonly variables = this.RULE("variables", (): StatementBody => {
    this.CONSUME(TOKENS.var);
    const declarators = [this.SUBRULE(this.declarator)];
    if (this.mayMeet(","))
      this.MANY({
        GATE: () => !this.startsClause(1),
        DEF: () => {
          this.CONSUME(TOKENS[","]);
          declarators.push(this.SUBRULE1(this.declarator));
        },
      });
    const clauses: Clauses = {};
    if (this.mayGoOn)
      this.MANY1({
        GATE: () => this.startsClause(this.peek() === "," ? 1 : 0),
        DEF: () => {
          this.accept(1, TOKENS[","]);
          this.SUBRULE(this.clause, { ARGS: [clauses] });
        },
      });
    const { lower, upper, initial, numberKind } = clauses;
    const named = declarators.filter((declarator) => declarator !== undefined);
    return { kind: "var", declarators: named, lower, upper, initial, numberKind };
  });

  /** clause: "in" domain | relation expression | "start" "="? expression | "complex" | "integer" | "binary" */
  private readonly clause = this.RULE("clause", (clauses: Clauses): void => {
    this.OR([
      { ALT: () => this.bounds(clauses) },
      { ALT: () => this.bound(clauses) },
      { ALT: () => this.initial(clauses) },
      { ALT: () => this.numberKind(clauses) },
    ]);
  });

  /** definition: "let" name ("(" names ")")? "=" expression */
  private readonly definition = this.RULE("definition", (): StatementBody => {
    this.CONSUME(TOKENS.let);
    return this.definitionOf(this.expectName(0));
  });

  private readonly bareDefinition = this.RULE("bareDefinition", (): StatementBody => {
    const token = this.take(0, TOKENS.name);
    this.ACTION(() => this.recovery.fail(() => missingKeyword(token, this.peek() === "(")));
    return this.definitionOf(this.nameOf(token));
  });

  /** objective: ("minimize" | "maximize") ":"? expression */
  private readonly objective = this.RULE("objective", (): StatementBody => {
    const sense = this.take(0, Sense).kind === "minimize" ? "minimize" : "maximize";
    this.accept(0, TOKENS[":"]);
    return { kind: "objective", sense, value: this.SUBRULE(this.expression, { ARGS: [false] }) };
  });

  /** section: "subject to" ":"? */
  private readonly section = this.RULE("section", (): StatementBody => {
    this.CONSUME(TOKENS["subject to"]);
    this.accept(0, TOKENS[":"]);
    return { kind: "subject to" };
  });

  /** options: "options" ":"? name "=" expression ("," name "=" expression)* */
  private readonly options = this.RULE("options", (): StatementBody => {
    const settings: Setting[] = [];
    const setting = (site: number) => {
      const name = this.expectName(site);
      const value = this.assigned(site + 1);
      if (name) settings.push({ start: name.start, end: value.end, name, value });
    };
    this.CONSUME(TOKENS.options);
    this.accept(0, TOKENS[":"]);
    setting(1);
    this.MANY(() => {
      this.CONSUME(TOKENS[","]);
      setting(4);
    });
    return { kind: "options", settings };
  });

  /** plot: "plot" (name ":")? expression ("," expression)* ("against" expression)? loop? */
  private readonly plot = this.RULE("plot", (): StatementBody => {
    this.CONSUME(TOKENS.plot);
    const label = this.mayMeet(":", 1) ? this.option(2, () => this.label()) : undefined;
    const curves = this.expressions(0, false);
    const against = this.option(3, () => {
      this.CONSUME(TOKENS.against);
      return this.subrule(3, this.expression, { ARGS: [false] });
    });
    return { kind: "plot", label, curves, against, loop: this.OPTION(() => this.SUBRULE(this.loop)) };
  });

  /** show: "show" labelled ("," labelled)* */
  private readonly show = this.RULE("show", (): StatementBody => {
    this.CONSUME(TOKENS.show);
    const items = [this.SUBRULE(this.labelled)];
    this.MANY(() => {
      this.CONSUME(TOKENS[","]);
      items.push(this.SUBRULE1(this.labelled));
    });
    return { kind: "show", items };
  });

  /** labelled: (name ":")? expression */
  private readonly labelled = this.RULE("labelled", (): Labelled => {
    const label = this.mayMeet(":", 1) ? this.OPTION(() => this.label()) : undefined;
    return { label, value: this.SUBRULE(this.expression, { ARGS: [false] }) };
  });

  /** constraint: (name ":")? expression (","? loop)? */
  private readonly constraint = this.RULE("constraint", (): StatementBody => {
    const label = this.mayMeet(":", 1) ? this.OPTION(() => this.label()) : undefined;
    const value = this.SUBRULE(this.expression, { ARGS: [true] });
    if (this.mayMeet("for", 1)) this.accept(1, TOKENS[","]);
    return { kind: "constraint", label, value, loop: this.option(2, () => this.SUBRULE(this.loop)) };
  });

  private label(): Name {
    const name = this.nameOf(this.take(0, TOKENS.name));
    this.CONSUME(TOKENS[":"]);
    return name;
  }

  private bounds(clauses: Clauses): void {
    const word = this.take(0, TOKENS.in);
    const domain = this.domain(0, false);
    if (domain.kind === "range")
      this.recovery.fail(() => rangeForBounds(domain, this.tokens.some(isNumberKind)));
    this.give(clauses, "lower", word, domain.low);
    this.give(clauses, "upper", word, domain.high);
  }

  private bound(clauses: Clauses): void {
    const relation = this.take(0, Relation);
    const value = this.subrule(2, this.expression, { ARGS: [false] });
    if (relation.kind !== "<=" && relation.kind !== "<") this.give(clauses, "lower", relation, value);
    if (relation.kind !== ">=" && relation.kind !== ">") this.give(clauses, "upper", relation, value);
  }

  private initial(clauses: Clauses): void {
    const word = this.take(0, TOKENS.start);
    this.accept(1, TOKENS["="]);
    this.give(clauses, "initial", word, this.subrule(3, this.expression, { ARGS: [false] }));
  }

  private numberKind(clauses: Clauses): void {
    const word = this.take(0, NumberWord);
    if (this.RECORDING_PHASE) return;
    if (clauses.numberKind) this.recovery.fail(() => repeatedClause("numberKind", word));
    else clauses.numberKind = word.kind as NumberKind;
  }

  private give(clauses: Clauses, part: "lower" | "upper" | "initial", word: Span, value: Expression): void {
    if (this.RECORDING_PHASE) return;
    if (clauses[part]) this.recovery.fail(() => repeatedClause(part, between(word, value)));
    else clauses[part] = value;
  }

  private definitionOf(name: Name | undefined): StatementBody {
    const parameters = this.option(4, () => {
      const opener = this.take(0, TOKENS["("]);
      const names = [this.expectName(5)];
      this.MANY(() => {
        this.CONSUME(TOKENS[","]);
        names.push(this.expectName(6));
      });
      this.close(7, opener);
      return names.filter((parameter) => parameter !== undefined);
    });
    return { kind: "let", name, parameters, value: this.assigned() };
  }

  /** "=" expression */
  private assigned(site = 1): Expression {
    const doubled = this.accept(site, TOKENS["=="]);
    if (doubled?.kind === "==") this.recovery.mend(doubledEquals(doubled));
    else this.expect(site + 1, TOKENS["="], "`=` and a value");
    return this.subrule(site, this.expression, { ARGS: [false] });
  }

  private startsClause(ahead: number): boolean {
    const token = this.tokens[this.at + ahead];
    return token?.kind === "in" || token?.kind === "start" || isNumberKind(token) || isRelation(token);
  }

  /** Whether this is `n = 3` or `f(t) = ...`, where no constraint is due. */
  private lacksKeyword(): boolean {
    const second = this.tokens[1];
    const afterHead = second?.kind === "(" && second.partner ? this.tokens.indexOf(second.partner) + 1 : 1;
    return !this.mayBeConstraint && this.tokens[afterHead]?.kind === "=";
  }
}
