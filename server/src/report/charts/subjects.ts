import { NO_INDICES } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import type { Constraint, Model } from "../../model/model";
import type { ActivePoint, Result } from "../../model/result";
import { byStatement, leastOf, sizeOf, tightness } from "../outline";
import { stemChart } from "./arrays";
import type { Figure, View } from "./chart";
import { isFamily, plotGroups, plotText, sharedView } from "./plots";
import { Probe } from "./probe";
import { constraintScenes, plotScene, termScenes, type Landmark, type Scene } from "./scene";

/** Something that can be drawn: by its members, or else by `draw`. */
export interface Subject extends Omit<Figure, "views"> {
  /** The tightest first, and no more than are ever drawn. */
  members: Member[];
  /** The number of all its members. */
  size: number;
  /** Their places in `Result.constraints`, which are consecutive. */
  positions?: readonly number[];
  draw?: (work: number) => View[];
}

export interface Member {
  /** The place in `Result.constraints`, null for the objective and undefined for a plot. */
  position?: number | null;
  /** Made on demand, because most members of a large family are never drawn. */
  probes: () => Probe[];
  /** The worst first. */
  landmarks: () => Landmark[];
}

export const MOST_MEMBERS = 16;
const MOST_BORROWED = 600;

/** A variable with more entries than this is easier seen than read. */
const LONG_ARRAY = 100;

const RELATIONS = { "<=": "≤", ">=": "≥", "==": "=" };

/** A model at a result's point. */
interface Solved {
  model: Model;
  result: Result;
  x: Float64Array;
}

/** The statements to draw, in the order in which they deserve attention. */
export function subjectsOf(model: Model, result: Result, x: Float64Array): Subject[] {
  const solved = { model, result, x };
  const active = groupBy(result.active, ({ position }) => position);
  const constraints = constraintSubjects(solved, active);
  const chosen = [
    ...plotSubjects(solved),
    ...objectiveSubjects(solved, active.get(null) ?? []),
    ...variableSubjects(solved),
  ];
  const isTroubled =
    result.status === "infeasible" || result.constraints.some(({ state }) => state === "undefined");
  return isTroubled ? [...constraints, ...chosen] : [...chosen, ...constraints];
}

function memberOf({ model, x }: Solved, scenes: () => Scene[], landmarks: () => Landmark[]): Member {
  let probes: Probe[] | undefined;
  const probeOf = (scene: Scene) => new Probe(model.graph, scene, x, landmarks());
  return { probes: () => (probes ??= scenes().map(probeOf)), landmarks };
}

function activeLandmarks(points: ActivePoint[], { status }: Result): Landmark[] {
  const kind = status === "infeasible" ? "conflict" : "active";
  const byWeight = points.toSorted((a, b) => Math.abs(b.multiplier) - Math.abs(a.multiplier));
  return byWeight.map(({ at, multiplier }) => ({ kind, at, multiplier }));
}

function objectiveSubjects(solved: Solved, points: ActivePoint[]): Subject[] {
  const { objective, graph } = solved.model;
  if (!graph.hasSupremum(objective.node)) return [];
  const scenes = () => termScenes(graph, objective, NO_INDICES);
  const members = [
    { ...memberOf(solved, scenes, () => activeLandmarks(points, solved.result)), position: null },
  ];
  const text = `${objective.sense} ${objective.text}`;
  return [
    {
      id: "objective",
      role: "objective",
      name: "objective",
      text,
      line: objective.place.line,
      members,
      size: 1,
    },
  ];
}

function plotSubjects(solved: Solved): Subject[] {
  const { model, result, x } = solved;
  const { graph } = model;
  // A plot has no points of its own, but its peaks tend to lie where the constraints have theirs.
  const landmarks = [result.active, result.constraints]
    .flatMap((points) => points.slice(0, MOST_BORROWED).map(({ at }) => ({ at })))
    .slice(0, MOST_BORROWED);
  return plotGroups(model).map((group, n): Subject => {
    const [{ label = "plot", place }] = group;
    const figure = {
      id: `plot ${n}`,
      role: "plot" as const,
      name: label,
      text: plotText(group),
      line: place.line,
      size: group.length,
    };
    if (!isFamily(group))
      return { ...figure, members: [], draw: (work) => sharedView(group, { graph, x, landmarks }, work) };
    const members = group.slice(0, MOST_MEMBERS).map((plot) =>
      memberOf(
        solved,
        () => [plotScene(graph, plot)],
        () => landmarks,
      ),
    );
    return { ...figure, members };
  });
}

/** The long arrays that the model does not plot itself. */
function variableSubjects({ model, x }: Solved): Subject[] {
  const plotted = new Set(model.arrayPlots.flatMap(({ lists }) => lists.map(({ text }) => text)));
  const long = model.variables.filter((block) => sizeOf(block) > LONG_ARRAY && !plotted.has(block.name));
  return long.map((block) => {
    const { name, first, ranges, isComplex, place } = block;
    const labels = isComplex ? [`re(${name})`, `im(${name})`] : [name];
    const entries = x.subarray(first, first + labels.length * sizeOf(block));
    const from = ranges.length === 1 ? ranges[0].from : 1;
    const listOf = (label: string, part: number) => ({
      label,
      from,
      values: entries.filter((_, i) => i % labels.length === part),
    });
    const note =
      ranges.length > 1 ? { note: "The entries in order, the last subscript running fastest." } : {};
    const draw = () => [{ label: "", ...note, charts: [stemChart(labels.map(listOf))] }];
    return {
      id: `variable ${name}`,
      role: "variable",
      name,
      text: name,
      line: place.line,
      members: [],
      size: 1,
      draw,
    };
  });
}

/** Those over a continuum come first, and among them the tightest. A single finite constraint has nothing to draw. */
function constraintSubjects(solved: Solved, active: Map<number | null, ActivePoint[]>): Subject[] {
  const { model, result } = solved;
  const isInConflict = (position: number) => result.status === "infeasible" && active.has(position);
  const rank = (position: number) =>
    isInConflict(position) ? -Number.MAX_VALUE : tightness(result, position);
  const statements = byStatement(model.constraints).map((positions, n) => ({
    id: `constraint ${n}`,
    positions,
    tightest: leastOf(positions, MOST_MEMBERS, rank),
    isContinuous: hasContinuum(model, model.constraints[positions[0]]),
  }));
  const memberAt = (position: number): Member => {
    const scenes = () => constraintScenes(model.graph, model.constraints[position]);
    const landmarks = () => constraintLandmarks(result, position, active.get(position) ?? []);
    return { ...memberOf(solved, scenes, landmarks), position };
  };
  return statements
    .filter(({ isContinuous, positions }) => isContinuous || positions.length > 1)
    .sort(
      (a, b) => Number(b.isContinuous) - Number(a.isContinuous) || rank(a.tightest[0]) - rank(b.tightest[0]),
    )
    .map(({ id, positions, tightest }) => {
      const constraint = model.constraints[tightest[0]];
      const figure = { id, name: constraint.name, text: textOf(constraint), line: constraint.place.line };
      return {
        ...figure,
        role: "constraint",
        members: tightest.map(memberAt),
        size: positions.length,
        positions,
      };
    });
}

function hasContinuum({ graph }: Model, { set, sides }: Constraint): boolean {
  return set.axes.length > 0 || sides.some(({ node }) => graph.hasSupremum(node));
}

function textOf({ sides, relations }: Constraint): string {
  return sides.map(({ text }, i) => (i === 0 ? text : `${RELATIONS[relations[i - 1]]} ${text}`)).join(" ");
}

function constraintLandmarks(result: Result, position: number, points: ActivePoint[]): Landmark[] {
  const landmarks = activeLandmarks(points, result);
  const outcome = result.constraints.at(position);
  if (!outcome) return landmarks;
  const { at, state } = outcome;
  if (state === "undefined") return [{ at }, ...landmarks];
  const isExplained = landmarks.length > 0 && (state === "active" || result.status === "infeasible");
  if (isExplained) return [...landmarks, { at }];
  return [{ at, kind: state === "slack" ? "tightest" : state }, ...landmarks];
}
