// What `lazuli trace --format json` writes (see docs/tracing.md), and what the playground's server answers.

type Style = "redex" | "suspended" | "known";
type Marked = string | { [style in Style]?: Marked[] };

interface GraphNode {
  label: string;
  sort: string;
  arguments: number[];
  style?: Style;
}
interface Picture {
  text: string;
  marked?: Marked[];
  elided?: boolean;
  graph?: GraphNode[];
}
interface Statement {
  label: string;
  text: string;
  file?: string;
  line?: number;
}
interface Origin {
  file: string;
  line: number;
  column: number;
  before: string;
  text: string;
  after: string;
}
interface StrategyPlace {
  operator: string;
  strategy: number[];
  index: number;
}

interface TraceEvent {
  kind: "equation" | "membership" | "builtin" | "reuse" | "condition" | "holds" | "fails" | "demand" | "flow";
  number?: number;
  depth: number;
  note?: string;
  term?: Picture;
  statement?: Statement;
  substitution?: { variable: string; value: Picture }[];
  strategies?: StrategyPlace[];
  more_strategies?: boolean;
  result?: Picture;
  origin?: Origin;
}

interface StuckCall {
  term: Picture;
  notes: string[];
  equations: { statement: Statement; obstacles: { kind: string; reason: string; cause?: string }[] }[];
  others: number;
}

interface Trace {
  module?: string;
  term?: string;
  query?: string;
  events: TraceEvent[];
  rewrites: number;
  reuses: number;
  sort?: string;
  result?: string;
  last?: Picture;
  stopped?: string;
  stuck: StuckCall[];
}

interface Example {
  name: string;
  language: "maude" | "ocl";
  text: string;
}

interface Problem {
  severity: "error" | "warning" | "note";
  message: string;
  notes: string[];
  file?: string;
  line?: number;
  column?: number;
  length?: number;
}

interface Run {
  rewrites: number;
  result?: string;
  stopped?: string;
  calls: { iterator: string; count: number }[];
}

interface Answer {
  problems: Problem[];
  output: string;
  reductions: string[];
  trace?: { traces: Trace[] };
  lazy?: Run;
  strict?: Run;
}
