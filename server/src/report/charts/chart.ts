/** What to draw, as plain data. The page decides how. */
export type Chart = CurveChart | HeatChart;

export interface ChartAxis {
  label: string;
  log?: boolean;
  /** Whether the reader may choose between a linear and a logarithmic scale. */
  isSwitchable?: boolean;
  /** Only whole numbers make sense along it. */
  whole?: boolean;
  /** Taken from the data when absent. */
  domain?: [number, number];
  /** On a log axis, the place at which zeros are drawn. */
  zeroAt?: number;
  /** For an index without end. Places along the axis are then within [−1, 1]. */
  compression?: Compression;
}

/** An index at the distance d from the origin is drawn at d / (scale + |d|). */
export interface Compression {
  origin: number;
  scale: number;
}

export interface Series {
  label: string;
  /** A `limit` is a bound that the curves keep to, and `faint` curves are the crowd behind the named ones. */
  style: "curve" | "steps" | "joined" | "dots" | "stems" | "bars" | "limit" | "faint";
  /** As it was before a slider moved. */
  isGhost?: boolean;
  xs: number[];
  /** Null where the function is undefined or the point is outside the index set. */
  ys: (number | null)[];
}

export interface Mark {
  kind: "active" | "conflict" | "violated" | "tightest" | "working";
  x: number;
  y: number;
  multiplier?: number;
}

/** A named part of the horizontal axis. */
export interface Stretch {
  label: string;
  from: number;
  to: number;
}

export interface CurveChart {
  kind: "curves";
  x: ChartAxis;
  y: ChartAxis;
  series: Series[];
  marks: Mark[];
  /** Levels or phases, one after another. */
  stages?: Stretch[];
  /** Where there is no curve, and why. */
  gaps?: Stretch[];
  /** Whether a unit is as long on one axis as on the other. */
  hasEqualAxes?: boolean;
  /** A place on the horizontal axis to point out. */
  cursor?: number;
  /** A slack, which is drawn against its zero. */
  isSlack?: boolean;
  /** Drawn low, below the chart before it. A slack always is. */
  isLower?: boolean;
}

export interface HeatChart {
  kind: "heat";
  label: string;
  x: Required<Pick<ChartAxis, "label" | "domain">> & Pick<ChartAxis, "compression">;
  y: HeatChart["x"];
  /** Grid nodes along each axis, the ends included. */
  size: number;
  /** Row after row, x running fastest. Null where undefined, or far outside the index set. */
  values: (number | null)[];
  /** On the same grid, a function that is positive outside the index set. */
  outside?: number[];
  /** The least and the greatest value on the index set. */
  range: [number, number];
  scale: "plain" | "signed" | "slack";
  marks: Mark[];
}

/** One way to look at a statement: a member of its family, or a slice of its index set. */
export interface View {
  label: string;
  note?: string;
  charts: Chart[];
}

/** The objective, a constraint statement, the plots with one label or a long variable, at the solution. */
export interface Figure {
  /** Stays the same while the model's numbers are edited. */
  id: string;
  role: "objective" | "constraint" | "plot" | "variable";
  name: string;
  /** The statement in the user's words. */
  text: string;
  line: number;
  views: View[];
}
