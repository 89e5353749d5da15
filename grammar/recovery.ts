import { unclosedBracket } from "./brackets";
import { evidentDecimalComma, isTight } from "./decimal-comma";
import type { Problem } from "./problem";
import { spacedList } from "./spaced-list";
import type { Lexeme } from "./tokens";
import type { Name, StatementFrame } from "./tree";
import { unknownCharacter } from "./unknown-character";

/** Keeps the errors of one statement. After the first that breaks it, the others would only be echoes. */
export class Recovery {
  state: StatementFrame["state"] = "sound";
  readonly strays: Name[] = [];

  constructor(
    private readonly tokens: readonly Lexeme[],
    private readonly problems: Problem[],
  ) {
    // Most statements have none of these, and are spared the searches that they call for.
    let hasLoneBracket = false;
    let hasDigitComma = false;
    let hasList = false;
    for (let at = 0; at < tokens.length; at++) {
      const { kind, fault, partner } = tokens[at];
      if (kind === "unknown" || fault) this.noteFault(tokens[at]);
      if (kind === ",") hasDigitComma ||= isTight(tokens, at);
      else if (kind === "[" && partner) hasList = true;
      else if (kind === "[" || kind === "(") hasLoneBracket ||= !partner;
    }
    const evident =
      (hasLoneBracket && unclosedBracket(tokens)) ||
      (hasDigitComma && evidentDecimalComma(tokens)) ||
      (hasList && spacedList(tokens));
    if (evident) this.fail(() => evident);
  }

  /** Notes an error after which the meaning is still clear. Without a problem, wording it is left to analysis. */
  mend(problem?: Problem): void {
    if (this.state === "broken") return;
    this.state = "mended";
    if (problem) this.problems.push(problem);
  }

  fail(describe: () => Problem): void {
    if (this.state !== "broken") this.problems.push(describe());
    this.state = "broken";
  }

  private noteFault(token: Lexeme): void {
    const { fault } = token;
    if (token.kind === "unknown") this.fail(() => unknownCharacter(token, this.tokens));
    else if (fault?.breaks) this.fail(() => fault.problem);
    else if (fault) this.mend(fault.problem);
  }
}
