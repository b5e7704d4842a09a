// The --json report, with what sim/report/html.c adds to it.

type Verdict = "pass" | "fail" | "error" | "skipped";

interface Finding {
  cycle: number;
  cause_cycle?: number;
  signal: string;
  phase: "low" | "high";
  kind: "difference" | "unknown" | "bus-rule" | "effect";
  rule?: string;
  count: number;
  text: string;
  where?: string;
  sources?: SourceSuspect[];
  sources_note?: string | null;
  first_wrong_cycle?: number;
  first_wrong_vector_cycle?: number;
  wrong_at_power_on?: true;
  rule_is_guess?: boolean;
}

interface SourceSuspect {
  file: string;
  line: number;
  text: string;
  why: string;
  excerpt?: { first_line: number; lines: string[] };
}

interface RunDetail {
  focus: number;
  trace: TraceData | CaptureTraceData;
  /** A capture's. */
  mismatch?: Finding;
  screen?: TextScreen;
  /** The screen is as this cycle left it. */
  screen_cycle?: number;
  /** The byte that the program had written to its verdict address by then. */
  program_verdict?: number;
}

interface RunData {
  verdict: Verdict;
  cart: string;
  variant: string;
  label: string;
  cycles: number;
  reason?: string;
  error?: string;
  selects?: "held" | "gated";
  reference?: string;
  leader?: string;
  kept_going: boolean;
  /** Indices into the cartridge's coverage of rules. */
  rules_in_play: number[];
  failing_rules: Finding[];
  waived: Finding[];
  /** The command that repeats a failure on another machine, and the files that it must find. */
  repeat?: string;
  needs?: string[];
  vector_name?: string;
  note?: string;
  vector_text?: string;
  mismatch?: Finding;
  detail?: RunDetail;
  /** It had a trace, which the page's size limit left out. */
  no_room?: true;
}

interface Cause {
  text: string;
  file?: string;
  line?: number;
  rules: string[];
  runs: string[];
}

interface CoverageItem {
  name: string;
  count: number;
  summary?: string;
  unreachable?: true;
  file?: string;
  line?: number;
}

type CoverageList = "rules" | "cases" | "lines" | "toggles";
type CartCoverage = { cart: string } & Partial<Record<CoverageList, CoverageItem[]>>;

interface ReportData {
  verdict: Verdict;
  version: string;
  command: string;
  cycles: number;
  compared_cycles: number;
  caveats: string;
  notes: string[];
  compare: "pins" | "effects" | "connector" | "transfers";
  seconds: number;
  passed: number;
  skipped: number;
  runs: RunData[];
  failing_rules: Finding[];
  failures_by_cause: Cause[];
  waived: Finding[];
  coverage?: CartCoverage[];
  titles: Record<string, string>;
  variants: Record<string, string[]>;
  rule_summaries: Record<string, string>;
}

/** The --json report of `cartbench check`. */
interface CheckData {
  verdict: Verdict;
  headline: string;
  error?: string;
  seconds: number;
  checks: { name: string; result: "pass" | "warn" | "fail" | "not-checked"; why: string }[];
  assumptions: string[];
  not_checked: string[];
  timed?: { findings: TimedFinding[] };
}

interface TimedFinding {
  kind: string;
  result: "fail" | "warn";
  text: string;
  cycle: number;
  origin_cycle: number;
  trial: number;
  count: number;
  conditions: string;
  rerun: string;
  paths: TimedStep[][];
  diagram?: TimedDiagram;
}

interface TimedStep {
  net: string;
  ns: number;
  file?: string;
  line?: number;
  text?: string;
}

interface TimedDiagram {
  shown: [number, number];
  marked: [number, number];
  lanes: TimedLane[];
}

interface TimedLane {
  name: string;
  bus: boolean;
  involved: boolean;
  /** Each is a time, and a level in hexadecimal, "x" or "z". */
  changes: [number, string][];
}

/** For a command that could not run. */
interface ErrorData {
  version: string;
  error: string;
}
