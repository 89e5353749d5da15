import { groupBy } from "../model/group-by";
import type { Objective } from "../model/model";
import type { Options } from "../model/options";
import type {
  BoundStep,
  Certificate,
  ConstraintOutcome,
  IterationRow,
  Result,
  Status,
  SweepRow,
} from "../model/result";
import { countOf, formatBound, formatNumber, formatPoint, SIZE_DIGITS, VALUE_DIGITS } from "./numbers";

/** A state in words, with a sign that says the same without colour. */
export interface Verdict {
  sign: string;
  title: string;
  tone: "good" | "doubtful" | "bad" | "neutral";
}

export const STATUSES: Record<Status, Verdict> = {
  optimal: { sign: "✓", title: "Optimal", tone: "good" },
  inaccurate: { sign: "≈", title: "Inaccurate", tone: "doubtful" },
  infeasible: { sign: "✗", title: "Infeasible", tone: "bad" },
  unbounded: { sign: "∞", title: "Unbounded", tone: "bad" },
  limit: { sign: "!", title: "Stopped at a limit", tone: "doubtful" },
  cancelled: { sign: "■", title: "Cancelled", tone: "neutral" },
  failed: { sign: "✗", title: "Failed", tone: "bad" },
};

export const PROOFS: Record<Certificate["verdict"], Verdict> = {
  proved: { sign: "✓", title: "Proved", tone: "good" },
  unproved: { sign: "?", title: "Unproved", tone: "doubtful" },
  refuted: { sign: "✗", title: "Refuted", tone: "bad" },
  skipped: { sign: "–", title: "Skipped", tone: "neutral" },
};

export type Sense = Objective["sense"];

/** The way to round a bound on the best or the worst that the optimum can be, so that it stays true. */
const OUTWARD = {
  minimize: { best: "down", worst: "up" },
  maximize: { best: "up", worst: "down" },
} as const;

export const METHODS: Record<Options["method"], string> = {
  reduction: "Local reduction",
  discretization: "Discretization",
};

/** How far an optimum or an infeasibility is known to hold; undefined for the other ends. */
export function reachOf({ status, optimality }: Result): string | undefined {
  if (status === "optimal") return `${optimality} optimum`;
  if (status !== "infeasible") return undefined;
  return optimality === "global" ? "no point is feasible" : "no feasible point nearby";
}

/** What the point in a result is, where it is no solution. */
export function pointName({ status }: Result): string {
  if (status === "optimal") return "solution";
  if (status === "infeasible") return "point of least violation";
  return status === "unbounded" ? "last point reached" : "best point found";
}

/** Of feasibility; or for an infeasible model, of that. */
export function proofOf({ status, certificate }: Result): {
  verdict: Certificate["verdict"];
  detail: string;
} {
  if (status === "infeasible" && certificate.optimality?.verdict === "proved")
    return { verdict: "proved", detail: "that no point is feasible" };
  return { verdict: certificate.verdict, detail: proofDetail(certificate) };
}

function proofDetail({ verdict, bound, reason }: Certificate): string {
  const limit = bound === null ? "" : `violation ≤ ${formatBound(Math.max(bound, 0), "up")} everywhere`;
  if (verdict === "proved") return limit;
  const parts = [reason?.replace(/\.$/, ""), verdict === "unproved" && limit];
  return parts.filter(Boolean).join("; ");
}

/** Where the objective was taken if not at a solution, or else what the proof says of a minimax objective. */
export function objectiveNote(result: Result, sense: Sense): string {
  if (result.status !== "optimal") return result.objective === null ? "" : `at the ${pointName(result)}`;
  const bound = result.certificate.objectiveBound;
  if (typeof bound !== "number") return "";
  return `proved ${sense === "minimize" ? "≤" : "≥"} ${formatBound(bound, OUTWARD[sense].worst, VALUE_DIGITS)}`;
}

/** What is proved of the points other than the result's, as a sentence. Empty where there is nothing to say. */
export function optimalityClaim(result: Result, sense: Sense, digits = VALUE_DIGITS): string {
  const { verdict, bound = null } = result.certificate.optimality ?? {};
  if (result.status === "infeasible" && verdict === "proved") return "No point can meet all the constraints.";
  if (bound !== null && result.status !== "infeasible")
    return `No feasible point is better than ${formatBound(bound, OUTWARD[sense].best, digits)}.`;
  if (result.optimality === "global" || !hasConclusion(result)) return "";
  return `A ${result.status === "infeasible" ? "feasible" : "better"} point may exist elsewhere.`;
}

/** The claim, and where the gap is open, how wide it is and why. */
export function optimalityText(result: Result, sense: Sense): string {
  const { verdict, reason } = result.certificate.optimality ?? {};
  const claim = optimalityClaim(result, sense);
  if (verdict !== "unproved") return claim;
  const lack =
    result.status === "infeasible" ? "The conflict is not proved." : "No bound on the optimum is proved.";
  return [claim || lack, bracketText(result, sense), reason].filter(Boolean).join(" ");
}

export function gapNote({ certificate }: Result): string {
  return certificate.optimality?.verdict === "proved" ? "closed, with proof" : "still open";
}

/** Only a point that is proved feasible limits the optimum from its side. */
function bracketText({ certificate, objective }: Result, sense: Sense): string {
  const bound = certificate.optimality?.bound ?? null;
  const reached = certificate.objectiveBound ?? objective;
  if (bound === null || reached === null || certificate.verdict !== "proved") return "";
  if (sense === "minimize" ? bound > reached : bound < reached) return "";
  return `The optimum lies between that and ${formatBound(reached, OUTWARD[sense].worst, VALUE_DIGITS)}.`;
}

function hasConclusion({ status }: Result): boolean {
  return status === "optimal" || status === "infeasible" || status === "inaccurate";
}

/** Whether a global search could change what the result says. */
export function canSearchGlobally(result: Result): boolean {
  // A search over whole numbers has a history, and may have ended without a proof.
  const isUnproved =
    result.boundHistory !== undefined && result.certificate.optimality?.verdict === "unproved";
  return hasConclusion(result) && !result.options.global && (result.optimality === "local" || isUnproved);
}

export function runawayText({ runaway }: Result): string {
  return runaway
    .map(({ variable, direction }) => `${variable} → ${direction === "up" ? "+∞" : "−∞"}`)
    .join(", ");
}

export function iterationCount({ iterations }: Result): number {
  return iterations.reduce((sum, row) => sum + row.iterations, 0);
}

export function stageName({ stage, step }: IterationRow): string {
  return step === "exchange" ? step : stage;
}

/** A constraint has no least slack where its index set is empty. */
export function stateName({ state, slack }: ConstraintOutcome): string {
  return state === "slack" && slack === null ? "empty set" : state;
}

/** `above`, or `above (j = 2)` for a member of a family. */
export function memberName({ name, member }: Pick<ConstraintOutcome, "name" | "member">): string {
  const values = formatPoint(member);
  return values ? `${name} (${values})` : name;
}

/** One short line on the row that a run has just finished, or on where a global search stands. */
export function progressText(row: IterationRow | SweepRow | BoundStep): string {
  if ("boxes" in row) {
    const [best, bound] = [row.objective, row.bound].map((value) => formatNumber(value, 8));
    const gap =
      row.objective === null || row.bound === null
        ? ""
        : `, gap ${formatNumber(Math.abs(row.objective - row.bound), SIZE_DIGITS)}`;
    return `best ${best}, bound ${bound}${gap}`;
  }
  const place =
    "stage" in row ? `${row.stage === "level" ? "level" : `${row.stage}, row`} ${row.i}` : `q = ${row.q}`;
  const start = "start" in row && row.start > 1 ? `start ${row.start}, ` : "";
  const violation = formatNumber(row.violation, SIZE_DIGITS);
  return `${start}${place}: f = ${formatNumber(row.objective, 8)}, violation ${violation}`;
}

/** At most `most` items, and how many of the `total` are left out. */
export function listOf(items: readonly string[], most: number, total = items.length): string {
  const shown = items.slice(0, most).join(", ");
  return total > most ? `${shown} and ${countOf(total - most, "more", "more")}` : shown;
}

/** Text on one line, of at most `width` characters. */
export function shorten(text: string, width: number): string {
  const letters = [...text.replace(/\s+/g, " ").trim()];
  return letters.length > width ? `${letters.slice(0, width - 1).join("")}…` : letters.join("");
}

/** Why the grid problems that are not optimal ended as they did, each reason once. */
export function sweepTroubles(rows: readonly SweepRow[]): string[] {
  const troubled = rows.filter((row) => row.status !== "optimal");
  const reasons = [...groupBy(troubled, (row) => row.message)];
  return reasons.map(([message, alike]) => `q = ${alike.map(({ q }) => q).join(", ")}: ${message}`);
}
