import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { KEYWORDS } from "../../grammar";
import grammar from "../../grammar/sip.tmLanguage.json";
import snippets from "../../grammar/snippets.json";
import { ALIASES, analyze, CONSTANTS, FUNCTIONS } from "../../server/src/analysis";
import { OPTION_SPECS } from "../../server/src/model/options";
import { readerOf } from "../analysis/helpers";

const rules = grammar.repository.expressions.patterns;

function wordsOf(rule) {
  return rule.match.match(/\(\?i?:([^()]*)\)/)[1].split("|");
}

test("VS Code's own tokenizer gives the scopes that scopes.sip marks", () => {
  const runner = createRequire(import.meta.url).resolve("vscode-tmgrammar-test/dist/unit.js");
  const { status, stdout } = spawnSync(process.execPath, [runner, "test/grammar/scopes.sip"], {
    encoding: "utf8",
  });
  expect(status, stdout).toBe(0);
  expect(stdout).toContain("run successfuly");
});

test("the sample of scopes holds every keyword", () => {
  const sample = readFileSync("test/grammar/scopes.sip", "utf8");
  const kinds = new Set(analyze(sample).syntax.tokens.map(({ kind }) => kind));
  expect(KEYWORDS.filter((keyword) => !kinds.has(keyword))).toEqual([]);
});

test.each([
  ["support.function.sip", FUNCTIONS],
  ["constant.language.sip", CONSTANTS],
])("%s lists just the built-ins", (scope, builtins) => {
  const aliases = [...ALIASES].filter(([alias, name]) => builtins.has(name) && !"∞√‖".includes(alias));
  const expected = [...builtins.keys(), ...aliases.map(([alias]) => alias)];
  expect(wordsOf(rules.find(({ name }) => name === scope)).sort()).toEqual(expected.sort());
});

test("the options' rule lists just their choices", () => {
  const choices = Object.values(OPTION_SPECS).flatMap((spec) => Object.keys(spec.choices ?? {}));
  const { patterns } = grammar.repository.statements.patterns.find((rule) => rule.begin);
  expect(wordsOf(patterns[1]).sort()).toEqual([...choices, "true", "false"].sort());
});

test.each(Object.entries(snippets))("the snippet %j is a model as it stands", (_, { body }) => {
  const text = body.join("\n").replace(/\$\{\d+:([^}]*)\}/g, "$1");
  const { model, diagnostics } = analyze(text, { readFile: readerOf({ "data.csv": "x,y\n0,1\n1,2\n" }) });
  expect(diagnostics).toEqual([]);
  expect(model).toBeDefined();
});

test("the editor's word pattern finds names and numbers", () => {
  const { pattern, flags } = JSON.parse(readFileSync("language-configuration.json", "utf8")).wordPattern;
  expect("ω_1*x²+c[1..n]-2.5e-3".match(new RegExp(pattern, `g${flags}`))).toEqual([
    "ω_1",
    "x",
    "c",
    "1",
    "n",
    "2.5e-3",
  ]);
});
