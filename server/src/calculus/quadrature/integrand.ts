import { operandsOf, type NodeId } from "../../expression/node";
import { dependentsOf, leavesOf } from "../dependence";
import type { Folding } from "../folding";
import type { Sample } from "../setting";
import { Steps } from "../steps";
import { fitPanels, LONGEST_RULE, type Fit } from "./adaptive";
import { Curve } from "./curve";
import { knotsOf, withCuts, type Knots } from "./knots";
import type { Wanted } from "./rule";

/** A function whose piece changes where the integrand is not smooth. */
interface Switch {
  readonly argument: NodeId;
  at(value: number): number;
}

/** As a share of the interval, about how far rounding may move a kink. */
const SLIVER = 2 ** -40;
const SCAN_POINTS = 512;
const MOST_SEARCHED_CUTS = 1000;
/** Beside the knots, for the value of an integral at one sample. */
const MOST_POINTS = 20_000;
export const FULL_ACCURACY = 1e-15;

/** An integral, ready to be computed in numbers at any sample. */
export class Integrand {
  readonly knots: Knots;
  /** The indices other than its own. */
  readonly outerIndices: NodeId[];
  readonly variables: NodeId[];
  private readonly switches: Switch[];
  private readonly steps: Steps;

  constructor(
    g: Folding,
    readonly wanted: Wanted,
    knots = knotsOf(g, wanted),
  ) {
    const { graph } = g;
    const { integrand, index } = wanted;
    this.knots = knots;
    const leaves = leavesOf(graph, integrand).filter((id) => id !== index);
    this.outerIndices = leaves.filter((id) => graph.hasIndex(id));
    this.variables = leaves.filter((id) => !graph.hasIndex(id));
    const dependents = dependentsOf(graph, integrand, index);
    const singular = [...dependents].flatMap((id) => {
      const node = graph.nodes[id];
      if (node.kind === "call") return node.name === "cbrt" ? [node.argument] : [];
      return node.kind === "binary" && node.operator === "/" ? [operandsOf(node)[1]] : [];
    });
    this.switches = [
      ...knots.unresolved,
      ...singular.filter((id) => dependents.has(id)).map((argument) => ({ argument, at: Math.sign })),
    ];
    this.steps = new Steps(graph, [integrand, ...this.switches.map(({ argument }) => argument)]);
  }

  get size(): number {
    return this.steps.list.length;
  }

  curveAt(sample: Sample): Curve {
    return new Curve(this.steps, this.wanted.integrand, this.wanted.index, sample);
  }

  /** As accurately as doubles allow. */
  compute(curve: Curve, more: readonly number[] = []): Fit {
    const cuts = withCuts(this.knots.cuts, [...more, ...this.searchedCuts(curve)]);
    return fitPanels(
      [{ curve, aim: FULL_ACCURACY }],
      cuts,
      LONGEST_RULE,
      MOST_POINTS + LONGEST_RULE * cuts.length,
    );
  }

  /** The knots, with a sliver around each kink that a search finds. An enclosure is then smooth between those. */
  knotsAt(sample: Sample): Knots {
    const { knots, wanted } = this;
    const margin = SLIVER * (wanted.high - wanted.low);
    const kinks = this.searchedCuts(this.curveAt(sample), knots.unresolved);
    return {
      ...knots,
      cuts: withCuts(
        knots.cuts,
        kinks.flatMap((at) => [at - margin, at + margin]),
      ),
    };
  }

  /** The places at which a switch changes, as far as a scan and bisection find them. */
  searchedCuts(curve: Curve, switches: readonly Switch[] = this.switches): number[] {
    const { low, high } = this.wanted;
    const cuts: number[] = [];
    const piecesAt = (at: number) => {
      curve.valueAt(at);
      return switches.map(({ argument, at }) => at(curve.valueOf(argument))).join();
    };
    const search = (a: number, b: number, before: string, after: string): void => {
      if (before === after || cuts.length > MOST_SEARCHED_CUTS) return;
      const middle = a / 2 + b / 2;
      if (b - a <= Number.EPSILON ** 2 * (high - low) || middle <= a || middle >= b) return void cuts.push(b);
      const between = piecesAt(middle);
      search(a, middle, before, between);
      search(middle, b, between, after);
    };
    // The scan leaves out the ends, where a switch often vanishes to no effect.
    const pointAt = (k: number) =>
      low + ((high - low) * (1 - Math.cos((Math.PI * (k + 0.5)) / SCAN_POINTS))) / 2;
    for (let k = 1, before = piecesAt(pointAt(0)); k < SCAN_POINTS && switches.length > 0; k++)
      search(pointAt(k - 1), pointAt(k), before, (before = piecesAt(pointAt(k))));
    return cuts.length > MOST_SEARCHED_CUTS ? [] : cuts;
  }
}
