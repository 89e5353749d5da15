import { isCrowded, keep, mark } from "../arena";
import { Peak, readPeak, readPeakList, writePeak, writePeakList } from "../generated/records";
import { Reader, Writer } from "../message";
import { countConstraints } from "../meter";
import { Condition } from "../problem/problem";
import { indexJets, jetAt } from "../tape/derivatives";
import { blank, EMPTY, Vector } from "../vectors";
import { DefectCode } from "../codes";
import { LineClimber } from "./line-climber";
import { peakAt } from "./peak";
import { Terrain } from "./region";
import { RegionClimber } from "./region-climber";

// A jet takes about this many passes over the tape.
const PASSES: f64 = 6;
const MOST_SIDE_BY_SIDE = 128;

/** Whether the simpler and quicker climb along one interval will do. */
export function isLine(condition: Condition): bool {
  if (condition.dimension > 1 || condition.block.region.boundaries.length > 0) return false;
  for (let k = 0; k < condition.kinks.length; k++) if (condition.kinks[k].movesWithX) return false;
  return true;
}

/** The peak above each of the starts. `spacing` is the usual distance between samples, in unit coordinates. */
export function climbFrom(condition: Condition, x: Vector, starts: Vector[], spacing: f64): Peak[] {
  const region = condition.block.region;
  const peaks: Peak[] = [];
  if (region.dimension === 0) {
    countConstraints(1, PASSES * condition.g.tape.length);
    const jet = jetAt(condition.g, x, EMPTY);
    peaks.push(peakAt(EMPTY, jet.value, jet.rounding, DefectCode.Regular));
  } else if (isLine(condition)) {
    const climbers: LineClimber[] = [];
    for (let k = 0; k < starts.length; k++)
      climbers.push(
        new LineClimber(region.lows[0], region.highs[0], starts[k][0], 2 * spacing * region.widths[0]),
      );
    return climbLines(condition, x, climbers);
  } else {
    const terrain = new Terrain(region, condition.kinks, x);
    for (let k = 0; k < starts.length; k++) peaks.push(climbRegion(condition, terrain, starts[k], spacing));
  }
  return peaks;
}

function climbRegion(condition: Condition, terrain: Terrain, start: Vector, radius: f64): Peak {
  const marked = mark();
  const climber = new RegionClimber(terrain, start, radius);
  while (true) {
    countConstraints(1, PASSES * condition.g.tape.length);
    const peak = climber.advance(jetAt(condition.g, terrain.x, climber.trial));
    if (peak) return readPeak(new Reader(keep(marked, writePeak(new Writer(), peak).finish())));
  }
}

export function climbLines(condition: Condition, x: Vector, climbers: LineClimber[]): Peak[] {
  const peaks: Peak[] = [];
  for (let first = 0; first < climbers.length; first += MOST_SIDE_BY_SIDE) {
    const marked = mark();
    let some = climbSideBySide(condition, x, climbers.slice(first, first + MOST_SIDE_BY_SIDE));
    if (isCrowded(marked))
      some = readPeakList(new Reader(keep(marked, writePeakList(new Writer(), some).finish())));
    for (let k = 0; k < some.length; k++) peaks.push(some[k]);
  }
  return peaks;
}

/** This way the function is evaluated at many points at once. */
function climbSideBySide(condition: Condition, x: Vector, climbers: LineClimber[]): Peak[] {
  const peaks = new Array<Peak>(climbers.length);
  const climbing = new StaticArray<i32>(climbers.length);
  const trials = blank(climbers.length);
  for (let i = 0; i < climbers.length; i++) climbing[i] = i;
  for (let count = climbers.length; count > 0;) {
    for (let lane = 0; lane < count; lane++) trials[lane] = climbers[climbing[lane]].trial;
    countConstraints(count, PASSES * condition.g.tape.length);
    const jets = indexJets(condition.g, x, trials, count);
    count = 0;
    for (let lane = 0; lane < jets.length; lane++) {
      const peak = climbers[climbing[lane]].advance(jets[lane]);
      if (peak) peaks[climbing[lane]] = peak;
      else climbing[count++] = climbing[lane];
    }
  }
  return peaks;
}
