// What `cartbench check` adds to the page: its stages, and what they assumed and left out.

import { make, part, tableRow } from "../view/dom.js";

/**
 * @param {string} id
 * @param {string[]} sentences
 */
function listSentences(id, sentences) {
  part(id).replaceChildren(...sentences.map((sentence) => make("li", {}, sentence)));
}

/** @param {CheckData} check */
export function listStages({ checks, assumptions, not_checked: notChecked }) {
  const rows = checks.map(({ name, result, why }) =>
    tableRow(
      make("span", { class: `verdict ${result}` }, result.replace("-", " ").toUpperCase()),
      name,
      why,
    ),
  );
  part("stages").replaceChildren(...rows);
  listSentences("assumed", assumptions);
  listSentences("not-checked", notChecked);
  part("check").hidden = false;
}
