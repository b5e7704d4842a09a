// The tables of a report: its runs, the rules that failed, and coverage.

import { byId, make, part, tableRow } from "../view/dom.js";
import { counted, splitMessage } from "../view/words.js";

/**
 * Why a run did not pass, in one line. A run that ends in an error may have a mismatch as well.
 * @param {RunData} run
 */
export function runWords({ mismatch, reason, error }) {
  if (error) return splitMessage(error)[0];
  return mismatch ? `cycle ${mismatch.cycle}, ${mismatch.text}` : (reason ?? "");
}

/** @param {RunData} run */
function foundRules({ failing_rules: failing, waived }) {
  return [
    ...failing.flatMap(({ rule }) => rule ?? []),
    ...waived.flatMap(({ rule }) => (rule ? `${rule} (waived)` : [])),
  ];
}

/**
 * @param {RunData} run
 * @param {number} index
 */
function runRow(run, index) {
  const source = run.mismatch?.sources?.[0];
  const place = source && `${source.file}:${source.line}`;
  const words = [runWords(run), ...foundRules(run), place].filter(Boolean).join(" · ");
  const row = tableRow(
    make("span", { class: `verdict ${run.verdict}` }, run.verdict.toUpperCase()),
    run.cart,
    make("span", {}, make("a", { href: `#run=${index + 1}` }, run.label), make("small", {}, words)),
    run.cycles.toLocaleString("en"),
  );
  row.dataset.run = String(index);
  return row;
}

/** The list of runs, with the failures first, and its filter. */
export class RunList {
  /** @param {ReportData} report */
  constructor({ runs, coverage }) {
    const order = ["error", "fail", "pass", "skipped"];
    this.entries = runs
      .map((run, index) => {
        const row = runRow(run, index);
        const rules = coverage?.find(({ cart }) => cart === run.cart)?.rules ?? [];
        return {
          row,
          rank: order.indexOf(run.verdict),
          text: [...row.cells].map((cell) => cell.textContent?.toLowerCase()).join(" "),
          inPlay: run.rules_in_play.map((n) => rules[n]?.name.toLowerCase()),
        };
      })
      .sort((a, b) => a.rank - b.rank);
    part("runs").replaceChildren(...this.entries.map(({ row }) => row));
    part("runs-panel").hidden = false;
    this.field = byId("filter", HTMLInputElement);
    this.field.addEventListener("input", () => this.filter(this.field.value));
  }

  /**
   * A rule's whole name also finds the runs in which it was in play.
   * @param {string} typed
   */
  filter(typed) {
    if (this.field.value !== typed) this.field.value = typed;
    const words = typed.toLowerCase().split(/\s+/).filter(Boolean);
    for (const { row, text, inPlay } of this.entries)
      row.hidden = !words.every((word) => text.includes(word) || inPlay.includes(word));
    const shown = this.entries.filter(({ row }) => !row.hidden).length;
    const count = shown ? `${shown} of ${counted(this.entries.length, "run")}` : "No run matches.";
    part("filtered").textContent = words.length ? count : "";
  }

  /**
   * Marks the run that was opened last.
   * @param {number} index
   */
  mark(index) {
    for (const { row } of this.entries) {
      if (row.dataset.run === String(index)) row.setAttribute("aria-current", "true");
      else row.removeAttribute("aria-current");
    }
  }
}

/**
 * @param {ReportData} report
 * @param {(rule: string) => void} [pick] lists a rule's runs
 */
export function listFindings({ failing_rules: failing, waived, rule_summaries: summaries }, pick) {
  const rows = [...failing, ...waived].map(({ rule, count, text }, i) => {
    let name = make("code", {}, `${rule ?? "(no rule)"}${i < failing.length ? "" : " (waived)"}`);
    if (rule && pick) {
      name = make("button", { class: "as-link", title: "List its runs" }, name);
      name.addEventListener("click", () => pick(rule));
    }
    return tableRow(
      name,
      count.toLocaleString("en"),
      make("span", {}, text, make("small", {}, (rule && summaries[rule]) ?? "")),
    );
  });
  part("findings").replaceChildren(...rows);
  part("findings-panel").hidden = failing.length < (pick ? 1 : 2) && !waived.length;
}

/** @param {ReportData} report */
export function listCauses({ failures_by_cause: causes }) {
  const rows = causes.map(({ file, line, rules, runs, text }) => {
    const names = [...(file ? [`${file}:${line}`] : []), ...rules];
    return tableRow(
      make("span", {}, ...names.map((name) => make("code", {}, name))),
      runs.length.toLocaleString("en"),
      make("span", {}, text, make("small", {}, runs.join(", "))),
    );
  });
  part("causes").replaceChildren(...rows);
  part("causes-panel").hidden = causes.flatMap(({ runs }) => runs).length < 2;
}

/** @param {CoverageItem} item */
function coverageRow({ name, count, summary, unreachable, file, line }) {
  const words = make(
    "span",
    {},
    make(summary ? "code" : "span", {}, file ? `${file}:${line}: ${name}` : name),
  );
  if (summary) words.append(make("small", {}, summary));
  const row = tableRow(
    words,
    count ? count.toLocaleString("en") : unreachable ? "unreachable" : "missed",
  );
  row.classList.toggle("missed", !count && !unreachable);
  return row;
}

/**
 * One list of one cartridge, with what was missed first.
 * @param {string} title
 * @param {CoverageList} kind
 * @param {CoverageItem[]} items
 */
function coverageList(title, kind, items) {
  const covered = items.filter(({ count }) => count);
  const missed = items.filter(({ count, unreachable }) => !count && !unreachable);
  const excused = items.filter(({ count, unreachable }) => !count && unreachable);
  const all = covered.length + missed.length;
  const meter = make("meter", { value: String(covered.length), max: String(all) });
  return make(
    "details",
    {},
    make("summary", {}, `${title}: ${covered.length} of ${all} ${kind}`, meter),
    make("table", {}, ...[...missed, ...covered, ...excused].map(coverageRow)),
  );
}

/**
 * A run is not counted up to its failure, so a lone failure's rules say little.
 * @param {ReportData} report
 */
export function listCoverage({ coverage = [], titles, runs }) {
  const failed = runs.some(({ verdict }) => verdict === "fail" || verdict === "error");
  if (failed && runs.length === 1 && !coverage[0]?.lines) return;
  if (failed) part("coverage-words").append("; a failed run counts only in part");
  const lists = /** @type {const} */ (["rules", "cases", "lines", "toggles"]).flatMap((kind) =>
    coverage.flatMap((cart) => {
      const items = cart[kind];
      return items ? [coverageList(titles[cart.cart], kind, items)] : [];
    }),
  );
  if (coverage.length === 1 && lists.length) lists[0].open = true;
  part("coverage").replaceChildren(...lists);
  part("coverage-panel").hidden = !lists.length;
}
