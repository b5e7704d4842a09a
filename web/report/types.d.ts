// The --json report, with what sim/report/html.c adds to it.

type Verdict = "pass" | "fail" | "error" | "skipped";

interface Finding {
  cycle: number;
  kind: "difference" | "unknown" | "bus-rule";
  rule?: string;
  count: number;
  text: string;
  where?: string;
}

interface RunData {
  verdict: Verdict;
  cart: string;
  variant: string;
  label: string;
  cycles: number;
  reason?: string;
  error?: string;
  rerun?: string;
  note?: string;
  vector_text?: string;
  mismatch?: Finding;
  detail?: { focus: number; trace: TraceData; screen?: TextScreen };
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
  seconds: number;
  passed: number;
  skipped: number;
  runs: RunData[];
  failing_rules: Finding[];
  waived: Finding[];
  coverage?: CartCoverage[];
  titles: Record<string, string>;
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
}

/** For a command that could not run. */
interface ErrorData {
  version: string;
  error: string;
}
