import type { Graph } from "../../expression/graph";
import type { Requirement } from "../problem";
import type { Image } from "./image";

/** The variables of a draft, to which more can be added. */
export class Unknowns {
  readonly lower: number[];
  readonly upper: number[];
  /** Those that define the added epigraph variables and that no image has taken yet. */
  readonly definitions: Requirement[] = [];
  private readonly maxima = new Map<string, number>();

  constructor(
    readonly graph: Graph,
    lower: ArrayLike<number>,
    upper: ArrayLike<number>,
  ) {
    [this.lower, this.upper] = [Array.from(lower), Array.from(upper)];
  }

  add(low: number): number {
    this.upper.push(Infinity);
    return this.lower.push(low) - 1;
  }

  /** An epigraph variable for the largest of some images. Equal lists share one. */
  maximumOf(images: readonly Image[]): number {
    const key = images
      .map(({ node, set, origin }) => [node, origin.indices, set.axes[0]?.low, set.axes[0]?.high])
      .join(";");
    const epigraph = this.maxima.get(key) ?? this.add(-Infinity);
    if (this.maxima.has(key)) return epigraph;
    this.maxima.set(key, epigraph);
    for (const { node, set, origin } of images) {
      const excess = this.graph.binary("-", node, this.graph.variable(epigraph));
      const { position } = origin.written;
      this.definitions.push({ node: excess, set: { ...set, origin }, position, equalitySide: 0, epigraph });
    }
    return epigraph;
  }
}
