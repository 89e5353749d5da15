import type { Statement } from "../../../../grammar/tree";
import type { OptionName } from "../../model/options";
import type { Problems } from "../problems";
import type { Source } from "../source";
import type { CheckContext, Findings } from "./check-context";
import { checkConstraint, checkPlot } from "./constraints";
import { checkLet, checkParam, checkVariables } from "./declarations";
import { ExpressionChecker } from "./expression-checker";
import { NameTable } from "./name-table";
import { checkOutline } from "./outline";
import { checkOptions } from "./settings";
import { reportUnresolved } from "./unresolved";
import { reportUnused } from "./unused";

/** All the checks that need no values. Their cost follows the length of the text, not the size of the model. */
export function checkNames(statements: readonly Statement[], source: Source, problems: Problems): Findings {
  const table = new NameTable();
  const findings: Findings = {
    source,
    table,
    problems,
    unresolved: [],
    faulty: new Set(),
    paths: new Set(),
    globals: globalsOf(statements),
    computesWithArrays: false,
  };
  const optionsGiven = new Set<OptionName>();
  for (const statement of statements) {
    for (const stray of statement.strays) table.use(stray, table.lookUp(stray.text));
    checkStatement(new ExpressionChecker(statement, findings), optionsGiven);
  }
  if (statements.length > 0 || !problems.hasErrors) checkOutline(statements, findings);
  const meant = reportUnresolved(statements, findings);
  // Until there is an objective, the model is still being begun.
  if (statements.some(({ kind }) => kind === "objective")) reportUnused(findings, meant);
  return findings;
}

function globalsOf(statements: readonly Statement[]): Set<string> {
  const globals = new Set<string>();
  for (const statement of statements) {
    if (statement.kind === "var") for (const { name } of statement.declarators) globals.add(name.text);
    const name =
      statement.kind === "param" ? statement.declarator?.name : statement.kind === "let" && statement.name;
    if (name) globals.add(name.text);
  }
  return globals;
}

function checkStatement(context: CheckContext, optionsGiven: Set<OptionName>): void {
  const { statement } = context;
  switch (statement.kind) {
    case "param":
      return checkParam(context, statement);
    case "var":
      return checkVariables(context, statement);
    case "let":
      return checkLet(context, statement);
    case "objective":
      context.scalar(statement.value);
      return;
    case "constraint":
      return checkConstraint(context, statement);
    case "plot":
      return checkPlot(context, statement);
    case "show":
      for (const { value } of statement.items) context.operand(value);
      return;
    case "options":
      return checkOptions(context, statement, optionsGiven);
    case "subject to":
      return;
  }
}
