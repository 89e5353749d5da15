import { expect, it } from "vitest";
import fc from "fast-check";
import { parse } from "../../grammar";
import { analyze } from "../../server/src/analysis";
import { formatText } from "../../server/src/editor";
import { EXAMPLE_DATA, EXAMPLES, filesIn } from "./fixture";

const MODELS = Object.values({ ...EXAMPLES, ...filesIn("test/problems/collection", ".sip") });
const RUNS = Number(process.env.FUZZ_RUNS ?? 600);

const SPELLINGS = new Map([
  ["<=", ["≤"]],
  [">=", ["≥"]],
  ["-", ["−"]],
  ["*", ["×", "·", " .*"]],
  ["/", [" ./"]],
  ["^", ["**", " .^"]],
  ["in", ["∈", "IN"]],
  ["for", ["∀", "for all"]],
  ["subject to", ["s.t.", "Subject To:"]],
  ["minimize", ["minimise", "MINIMIZE"]],
  ["(", ["（"]],
  [",", ["，"]],
]);
const SPACES = [" ", "   ", "\t", "\u00a0"];
/** These may change the model or break it. Whatever it then is, formatting must keep. */
const BREAKS = ["\n", "\n\n\n      ", " % note\n", "\n// note\n", ";", ""];

/** The model as someone else might have typed it. `pick` chooses from a list. */
function scramble(text, pick) {
  const { tokens } = parse(text);
  const rarely = (odds) => pick([...Array(odds).keys()]) === 0;
  const pieces = tokens.map((token, i) => {
    const gap = text.slice(tokens[i - 1]?.end ?? 0, token.start);
    const extra = rarely(tokens.length) ? pick(BREAKS) : rarely(3) ? pick(SPACES) : "";
    return gap + extra + pick([token.text, ...(SPELLINGS.get(token.text) ?? [])]);
  });
  return pieces.join("").replaceAll("\n", pick(["\n", "\r\n", "\r"]));
}

/** All of the expanded model but places and wording; for a faulty one, its errors. */
function meaningOf(text) {
  const { model, diagnostics } = analyze(text, { readFile: (path) => Buffer.from(EXAMPLE_DATA[path]) });
  if (!model) return diagnostics.filter(({ severity }) => severity === "error").map(({ code }) => code);
  const layout = new Set(["place", "valuePlace", "text"]);
  const json = JSON.stringify({ ...model, graph: model.graph.nodes }, (key, value) =>
    layout.has(key) ? undefined : value,
  );
  return json.replace(/"line \d+[^"]*"/g, "unlabelled");
}

const commentsOf = (text) =>
  parse(text).tokens.flatMap(({ kind, text }) =>
    kind === "comment" ? [text.replace(/^(#|%|\/\/)/, "").trimEnd()] : [],
  );

it("never changes a model or loses a comment, and is done in one pass", () => {
  let formattable = 0;
  const property = fc.property(
    fc.constantFrom(...MODELS),
    fc.infiniteStream(fc.noBias(fc.nat())),
    (model, numbers) => {
      const text = scramble(model, (choices) => choices[numbers.next().value % choices.length]);
      const formatted = formatText(text);
      if (formatted === undefined) return;
      formattable++;
      expect(meaningOf(formatted)).toEqual(meaningOf(text));
      expect(commentsOf(formatted)).toEqual(commentsOf(text));
      expect(formatted).not.toMatch(/[\t\u00a0≤≥−×∈∀]| $/m);
      expect(formatText(formatted)).toBe(formatted);
    },
  );
  fc.assert(property, { seed: 4, numRuns: RUNS, endOnFailure: true });
  expect(formattable).toBeGreaterThan(RUNS / 2);
});
