import { Command as Parser, CommanderError, Option } from "commander";
import { version } from "../../../package.json";
import type { ModelOptions } from "../library/types";
import { LANGUAGES, type Language } from "../model/exploration";
import type { Options } from "../model/options";
import { addSetting, optionFlags, parseLevels, parseReportPath } from "./flags";
import { parseSteps, parseVariation, spellOutSwitches } from "./flags";
import { EXIT, type Command, type SweepCommand, type VaryCommand } from "./protocol";

/** `exit` comes after printing help, the version or what is wrong with the arguments. */
export type Call = Command | { name: "lsp" } | { name: "exit"; status: number };

type Accept = (call: Call) => void;

interface Flags {
  json?: boolean;
  set?: ModelOptions["set"];
}

const FILE_HELP = "a .sip file, or - for standard input";
const FILES_HELP = ".sip files, or - for standard input";

const FOOTER = `
Examples:
  sip solve fit.sip --set n=8 --report fit.html
  sip vary fit.sip --over n=2..12
  sip export fit.sip --to c > fit.c
  sip sweep fit.sip --q 10,100,1000 --inner norm-relaxed

The exit status is 0 for optimal, 1 for any other end of a solve, and 2 for a bad model or call.`;

export function parseCall(args: string[]): Call {
  const calls: Call[] = [];
  try {
    defineProgram((call) => calls.push(call)).parse(spellOutSwitches(args), { from: "user" });
    return calls[0];
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return { name: "exit", status: error.exitCode === 0 ? EXIT.success : EXIT.badCall };
  }
}

function defineProgram(accept: Accept): Parser {
  const program = new Parser("sip")
    .description("Solve semi-infinite programs, and prove the answers feasible.")
    .version(version)
    .addHelpText("after", FOOTER)
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error: /, "sip: ")) })
    .exitOverride();
  for (const define of [
    defineSolve,
    defineVary,
    defineExport,
    defineSweep,
    defineCheck,
    defineFormat,
    defineLsp,
  ])
    define(program, accept);
  for (const parser of [program, ...program.commands]) {
    const help = parser === program ? "sip --help" : `sip ${parser.name()} --help`;
    parser.showHelpAfterError(`Try "${help}".`);
  }
  return program;
}

function defineSolve(program: Parser, accept: Accept): void {
  const parser = program
    .command("solve")
    .description("Solve a model.")
    .argument("<file>", FILE_HELP)
    .option("--json", "Print the result as JSON.")
    .option("--report <out.html>", "Also write the report, as one self-contained page.", parseReportPath)
    .addOption(setFlag());
  for (const flag of optionFlags()) parser.addOption(flag);
  parser.action((file: string, flags: Flags & Partial<Options> & { report?: string }) => {
    const { json = false, set, report, ...options } = flags;
    accept({ name: "solve", files: [file], json, set, report, options });
  });
}

function defineVary(program: Parser, accept: Accept): void {
  const parser = program
    .command("vary")
    .description("Solve a model for each value of one param.")
    .argument("<file>", FILE_HELP)
    .requiredOption(
      "--over <name=values>",
      'The param and its values: n=4,8,16 or n=4..12 or "w=[0.1,0.3]". A name alone takes its range in the model.',
      parseVariation,
    )
    .option(
      "--steps <n>",
      "Steps across a range, which give n + 1 values. (default: 20, or each integer)",
      parseSteps,
    )
    .option("--json", "Print the rows as JSON.")
    .option("--report <out.html>", "Also draw the trade-off, as one self-contained page.", parseReportPath)
    .addOption(setFlag());
  for (const flag of optionFlags()) parser.addOption(flag);
  type Own = Pick<VaryCommand, "over" | "steps" | "report">;
  parser.action((file: string, { json = false, set, over, steps, report, ...options }: Flags & Own) => {
    if (over.values && steps !== undefined)
      parser.error("error: --steps divides a range, but --over has a list");
    accept({ name: "vary", files: [file], json, set, over, steps, report, options });
  });
}

function defineExport(program: Parser, accept: Accept): void {
  const language = new Option("--to <language>", "The language.").choices(Object.keys(LANGUAGES));
  const parser = program
    .command("export")
    .description("Solve a model, and print its variables and functions as code that stands alone.")
    .argument("<file>", FILE_HELP)
    .addOption(language.makeOptionMandatory())
    .addOption(setFlag());
  for (const flag of optionFlags()) parser.addOption(flag);
  parser.action((file: string, { set, to, ...options }: Flags & Partial<Options> & { to: Language }) =>
    accept({ name: "export", files: [file], set, to, options }),
  );
}

function defineSweep(program: Parser, accept: Accept): void {
  const parser = program
    .command("sweep")
    .description("Solve one grid problem per q, each from the start point.")
    .argument("<file>", FILE_HELP)
    .option(
      "--q <10,20,50>",
      "Steps per index of each grid. (default: the paper's, 10 to 10000; fewer for several indices)",
      parseLevels,
    )
    .option("--json", "Print the rows as JSON.")
    .addOption(setFlag());
  for (const flag of optionFlags()) if (flag.name() !== "q") parser.addOption(flag);
  parser.action((file: string, { json = false, set, ...options }: Flags & SweepCommand["options"]) =>
    accept({ name: "sweep", files: [file], json, set, options }),
  );
}

function defineCheck(program: Parser, accept: Accept): void {
  program
    .command("check")
    .description("Show the errors and warnings of models, without solving them.")
    .argument("<files...>", FILES_HELP)
    .addOption(setFlag())
    .action((files: string[], { set }: Flags) => accept({ name: "check", files, set }));
}

function defineFormat(program: Parser, accept: Accept): void {
  program
    .command("format")
    .description("Lay out models in place, keeping their encoding and line ends.")
    .argument("<files...>", `${FILES_HELP} and output`)
    .option("--check", "Change nothing; list the files that would change, and exit with 1 if there are any.")
    .action((files: string[], { check = false }: { check?: boolean }) =>
      accept({ name: "format", files, check }),
    );
}

function defineLsp(program: Parser, accept: Accept): void {
  program
    .command("lsp")
    .description("Run the language server, for any editor that speaks LSP.")
    .option("--stdio", "Talk over standard input and output, which is the only way.")
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(() => accept({ name: "lsp" }));
}

function setFlag(): Option {
  const help = "Give a param another value, such as n=8 or w=[1,2.5]. May be repeated.";
  return new Option("--set <name=value>", help).argParser(addSetting);
}
