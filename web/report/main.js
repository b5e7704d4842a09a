// The report page: the verdict, and one run at a time in the viewer.

import { offerThemes, onceSettled, part } from "../view/dom.js";
import { Viewer } from "../view/viewer.js";
import { counted, splitMessage } from "../view/words.js";
import { listStages } from "./check.js";
import { Repeat } from "./repeat.js";
import { RunList, listCauses, listCoverage, listFindings, runWords } from "./results.js";
import { showRun, traceOf, verdictLabel } from "./run.js";
import { showScope } from "./scope.js";
import { showTimedFindings } from "./timing.js";

/** The address of a suite's list, with no run open. No element has this id, or the browser
 * would scroll to it. */
const LIST = "#list";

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
 * What was run. A pass has its notes in the list of what was not checked.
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
    ...report.caveats
      .split("\n")
      .filter((line) => report.verdict !== "pass" || !line.startsWith("note: "))
      .map((line) => line.replace(/^note: /, "")),
  ];
  return facts.filter(Boolean).join(" · ");
}

/** @implements {Pilot} */
class ReportPage {
  /**
   * @param {ReportData} report
   * @param {boolean} ofCheck whether a check's verdict heads the page
   */
  constructor(report, ofCheck) {
    this.report = report;
    this.ofCheck = ofCheck;
    this.viewer = new Viewer(this);
    this.repeat = new Repeat();
    this.list = report.runs.length > 1 ? new RunList(report) : undefined;
    /** The run that is open; -1 for none. */
    this.index = -1;
    /** Whether the address has yet to get the selected cycle. */
    this.moved = false;
    this.remember = onceSettled(() => this.writeAddress());
  }

  start() {
    const { report, list } = this;
    const { runs, verdict, passed, skipped } = report;
    const isCapture = "stories" in (runs[0].detail?.trace ?? {});
    if (isCapture) runs[0].mismatch = runs[0].detail?.mismatch;
    if (list) {
      const headline = `${passed} of ${counted(runs.length - skipped, "run")} passed`;
      announce(verdict, verdict.toUpperCase(), headline);
      this.listenToList();
    } else {
      // A command whose only run was skipped has checked nothing, which is an error.
      const label = verdict === runs[0].verdict ? verdictLabel(runs[0]) : verdict.toUpperCase();
      announce(verdict, label, runWords(runs[0]) || runs[0].label);
    }
    part("facts").textContent = factWords(report);
    part("registers-hint").textContent = "of the C model";
    if (verdict === "pass" && !this.ofCheck && !isCapture) showScope(report);
    listCauses(report);
    listFindings(report, list && ((rule) => this.listRunsOf(rule)));
    listCoverage(report);
    history.scrollRestoration = "manual";
    this.followLink();
    if (location.hash) this.bringIntoView();
    addEventListener("popstate", () => {
      this.followLink();
      this.bringIntoView();
    });
  }

  listenToList() {
    part("to-results").addEventListener("click", () => this.visit(LIST));
    part("runs").addEventListener("click", (event) => {
      const link = event.target instanceof Element && event.target.closest("a");
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      // Back is to return to the list, even if that lay below another run.
      this.visit(LIST, link.hash);
    });
  }

  /** @param {string} rule */
  listRunsOf(rule) {
    this.list?.filter(rule);
    this.visit(LIST);
  }

  /**
   * Adds each address to the browser's history, and goes to the last.
   * @param {...string} hashes
   */
  visit(...hashes) {
    this.writeAddress();
    for (const hash of hashes) if (hash !== location.hash) history.pushState(null, "", hash);
    this.followLink();
    this.bringIntoView();
  }

  writeAddress() {
    const run = this.list ? `run=${this.index + 1}&` : "";
    if (this.moved) history.replaceState(null, "", `#${run}cycle=${this.viewer.cycle}`);
    this.moved = false;
  }

  /**
   * The run that the address names, or else the first failure; -1 for none.
   * @param {string | null} named
   */
  runIndex(named) {
    const runs = this.report.runs;
    const index = /^\d+$/.test(named ?? "") ? Number(named) - 1 : -1;
    const astray = named !== null && !runs[index];
    part("astray").textContent = astray
      ? `This page has no run ${named}: it holds ${counted(runs.length, "run")}.`
      : "";
    if (!this.list) return 0;
    if (named !== null || location.hash === LIST) return astray ? -1 : index;
    return runs.findIndex(({ verdict }) => verdict === this.report.verdict && verdict !== "pass");
  }

  followLink() {
    const link = new URLSearchParams(location.hash.slice(1));
    this.moved = false;
    this.index = this.runIndex(link.get("run"));
    /** @type {RunData | undefined} */
    const run = this.report.runs[this.index];
    part("run").hidden = !run;
    part("viewer").hidden = !run?.detail;
    part("to-results").hidden = !run || !this.list;
    if (!run) return;

    this.list?.mark(this.index);
    showRun(this.report, run, !!this.list || this.ofCheck, (cycle) => this.go(cycle));
    this.repeat.show(run);
    if (!run.detail) return;
    this.viewer.diagram.span = 0;
    this.viewer.show(traceOf(run, run.detail), run.detail.focus);
    const cycle = link.get("cycle");
    if (cycle !== null) this.viewer.goToTyped(cycle);
    this.moved = false;
  }

  bringIntoView() {
    if (part("astray").textContent) {
      scrollTo(0, 0);
    } else if (this.index < 0) {
      part("runs-panel").scrollIntoView();
      const last = part("runs").querySelector("[aria-current]:not([hidden]) a");
      (last instanceof HTMLElement ? last : part("filter")).focus();
    } else {
      scrollTo(0, 0);
      if (this.ofCheck || !part("scope").hidden) part("run").scrollIntoView();
      part(part("viewer").hidden ? "run-title" : "diagram").focus({ preventScroll: true });
    }
  }

  /** @param {number} cycle */
  go(cycle) {
    const trace = this.viewer.trace;
    if (!trace) return;
    this.viewer.show(trace, cycle);
    if (this.viewer.cycle !== cycle)
      this.viewer.tell(`This page holds cycles ${trace.first} to ${trace.last}.`);
    this.moved = true;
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
function announceCheck(check) {
  const [label, headline] = check.headline.split("  ");
  announce(check.verdict, label, headline);
  part("facts").textContent = splitMessage(check.error ?? `${check.seconds.toFixed(0)} s`)[0];
}

/** @param {string} message */
function showError(message) {
  const [headline, rest] = splitMessage(message);
  announce("error", "ERROR", headline);
  part("error").textContent = rest;
}

/** @type {(ReportData | ErrorData) & { check?: CheckData, command?: string }} */
const data = JSON.parse(part("data").textContent ?? "");
part("version").textContent = data.version;
offerThemes();
part("command").textContent = data.command ?? "";
part("made-by").hidden = !data.command;
if (data.check) listStages(data.check);
if (data.check) showTimedFindings(data.check);
if ("runs" in data) new ReportPage(data, !!data.check).start();
else if (!data.check) showError(data.error);
if (data.check) announceCheck(data.check);
