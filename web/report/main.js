// The report page: the verdict, and one run at a time in the viewer.

import { make, offerThemes, onceSettled, part } from "../view/dom.js";
import { drawScreen } from "../view/screen.js";
import { Trace } from "../view/trace.js";
import { Viewer } from "../view/viewer.js";
import { counted } from "../view/words.js";
import { listStages } from "./check.js";
import { listCoverage, listFindings, listRuns, runWords } from "./results.js";

/**
 * @param {Verdict} verdict
 * @param {string} label
 * @param {string} headline
 */
function announce(verdict, label, headline) {
  part("verdict").className = `verdict ${verdict}`;
  part("verdict").textContent = label;
  part("headline").textContent = headline;
  document.title = `${label} ${headline} · cartbench`;
}

/**
 * What was run, and what a pass does not show.
 * @param {ReportData} report
 */
function factWords(report) {
  const [run] = report.runs;
  const alone = report.runs.length === 1;
  const waived = report.waived.reduce((sum, { count }) => sum + count, 0);
  const facts = [
    alone ? `${report.titles[run.cart]} (${run.variant})` : Object.values(report.titles).join(", "),
    alone && run.verdict !== "pass" && (run.mismatch?.where ?? run.label),
    report.compared_cycles
      ? `${counted(report.compared_cycles, "cycle")} compared`
      : `${counted(report.cycles, "cycle")} of the model alone, none compared`,
    waived && `${counted(waived, "difference")} waived`,
    report.skipped && `${report.skipped} skipped`,
    `${report.seconds.toFixed(2)} s`,
    ...report.caveats.split("\n").map((line) => line.replace(/^note: /, "")),
  ];
  return facts.filter(Boolean).join(" · ");
}

/** @implements {Pilot} */
class ReportPage {
  /** @param {ReportData} report */
  constructor(report) {
    this.report = report;
    this.viewer = new Viewer(this);
    this.index = -1;
    this.remember = onceSettled(() => {
      const run = report.runs.length > 1 ? `run=${this.index + 1}&` : "";
      history.replaceState(null, "", `#${run}cycle=${this.viewer.cycle}`);
    });
  }

  start() {
    const { runs, verdict, passed, skipped } = this.report;
    const kind = runs[0].mismatch?.kind;
    if (runs.length > 1) {
      announce(
        verdict,
        verdict.toUpperCase(),
        `${passed} of ${counted(runs.length - skipped, "run")} passed`,
      );
      listRuns(runs);
      part("to-results").addEventListener("click", () => {
        part("runs-panel").scrollIntoView();
        part("filter").focus({ preventScroll: true });
      });
    } else {
      const label = !kind ? verdict.toUpperCase() : kind === "bus-rule" ? "BUS FAULT" : "MISMATCH";
      announce(verdict, label, runWords(runs[0]) || runs[0].label);
    }
    part("facts").textContent = factWords(this.report);
    listFindings(this.report);
    listCoverage(this.report);
    this.followLink();
    addEventListener("hashchange", () => {
      this.followLink();
      scrollTo(0, 0);
      part("diagram").focus({ preventScroll: true });
    });
  }

  /** Opens the run and the cycle that the address names, or else the first failure. */
  followLink() {
    const runs = this.report.runs;
    const link = new URLSearchParams(location.hash.slice(1));
    const named = Number(link.get("run")) - 1;
    const failed = runs.findIndex((run) => run.verdict === "fail" && run.detail);
    this.index = runs[named]?.detail ? named : failed >= 0 || runs.length > 1 ? failed : 0;
    /** @type {RunData | undefined} */
    const run = runs[this.index];
    const commands = Object.entries({
      "made by": this.report.command,
      "rerun with": run?.rerun,
      "that vector": run?.vector_text,
    });
    part("commands").replaceChildren(
      ...commands.flatMap(([name, text]) =>
        text ? [make("dt", {}, name), make("dd", {}, make("code", {}, text))] : [],
      ),
    );
    for (const row of part("runs").querySelectorAll("tr")) {
      row.ariaCurrent = row.dataset.run === String(this.index) ? "true" : null;
    }
    part("run").hidden = part("viewer").hidden = !run?.detail;
    part("to-results").hidden = !run?.detail || runs.length === 1;
    part("note").textContent = run?.note ?? "";
    if (!run?.detail) return;

    const { focus, trace, screen } = run.detail;
    const rule = run.mismatch?.rule;
    const words = [run.mismatch?.where ?? run.label, runWords(run)].filter(Boolean).join(": ");
    part("run-headline").textContent = runs.length > 1 ? `${run.cart} · ${words}` : "";
    part("rule").textContent = rule ? `Rule ${rule}: ${this.report.rule_summaries[rule]}` : "";
    part("screen-panel").hidden = !screen;
    part("screen-time").textContent = run.mismatch
      ? "shortly after the failure"
      : "as the run ended";
    if (screen) drawScreen(part("screen"), screen);
    const cycle = link.get("cycle") ?? "";
    this.viewer.show(new Trace(trace), /^\d+$/.test(cycle) ? Number(cycle) : focus);
  }

  /** @param {number} cycle */
  go(cycle) {
    const trace = this.viewer.trace;
    if (!trace) return;
    this.viewer.show(trace, cycle);
    if (this.viewer.cycle !== cycle)
      this.viewer.tell(`This page holds cycles ${trace.first} to ${trace.last}.`);
    this.remember();
  }

  /** @param {number} cycles */
  step(cycles) {
    this.go(this.viewer.cycle + cycles);
  }

  /**
   * @param {number} events
   * @param {1 | -1} direction
   */
  seek(events, direction) {
    const found = this.viewer.trace?.find(events, this.viewer.cycle, direction) ?? -1;
    if (found < 0) this.viewer.tellNotFound(events, direction, " on this page");
    else this.go(found);
  }
}

/**
 * A check's verdict heads the page, in place of that of the runs below it.
 * @param {CheckData} check
 */
function showCheck(check) {
  const [label, headline] = check.headline.split("  ");
  announce(check.verdict, label, headline);
  part("facts").textContent = check.error ?? `${check.seconds.toFixed(0)} s`;
  listStages(check);
}

/** @type {(ReportData | ErrorData) & { check?: CheckData }} */
const data = JSON.parse(part("data").textContent ?? "");
part("version").textContent = data.version;
offerThemes();
if ("runs" in data) new ReportPage(data).start();
else if (!data.check) announce("error", "ERROR", data.error);
if (data.check) showCheck(data.check);
