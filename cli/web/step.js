"use strict";
// The parts of the page that show one event of a trace, or its end.

/** @param {Marked[]} pieces @returns {Child[]} */
function markedText(pieces) {
  return pieces.map((piece) => {
    if (typeof piece === "string") return piece;
    const [[style, inner]] = Object.entries(piece);
    return element("span", style, ...markedText(inner));
  });
}

/** @param {Picture} picture */
function termText(picture) {
  return element("code", "", ...markedText(picture.marked ?? [picture.text]));
}

/** @param {Statement} statement */
function statementText(statement) {
  return element(
    "span",
    "",
    statement.label !== "" && element("b", "label", statement.label),
    element("code", "", statement.text),
    " ",
    element("span", "place", statement.file ? `${statement.file}:${statement.line}` : "generated"),
  );
}

/** @param {Origin} origin */
function originText(origin) {
  return element("code", "origin", origin.before.trimStart(), element("mark", "", origin.text), origin.after);
}

/** @param {TraceEvent} event */
function strategyText(event) {
  const places = (event.strategies ?? []).map((place) => {
    const positions = place.strategy.flatMap((position, index) => [
      index > 0 && " ",
      index === place.index ? element("mark", "", String(position)) : String(position),
    ]);
    return element("code", "strategy", `${place.operator} (`, ...positions, ")");
  });
  return (
    places.length > 0 &&
    element("span", "", event.more_strategies && element("code", "strategy", "…"), ...places)
  );
}

/**
 * A word or two for a list of steps.
 * @param {TraceEvent} event
 */
function summaryOf(event) {
  if (event.kind === "builtin") return `built-in ${event.note}`;
  if (event.kind === "reuse") return `reuse of ${event.note}`;
  if (event.kind === "condition") return `if ${event.note}`;
  if (event.kind === "demand") return "the answer needs more";
  return event.statement ? event.statement.label || event.statement.text : event.kind;
}

/** @param {[string, Child][]} rows */
function detailList(rows) {
  const present = rows.filter(([, value]) => value);
  return element(
    "dl",
    "details",
    ...present.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]),
  );
}

/** @param {TraceEvent} event @param {TraceEvent} [verdict] on the event, if that is a condition */
function stepDetails(event, verdict) {
  const isCondition = event.kind === "condition";
  const bindings = (event.substitution ?? []).map(({ variable, value }) =>
    element("span", "binding", element("code", "variable", variable), " ↦ ", termText(value)),
  );
  return detailList([
    [
      isCondition ? "tries" : "by",
      event.statement
        ? statementText(event.statement)
        : element("b", `label ${event.kind}`, summaryOf(event)),
    ],
    ["for", event.origin && originText(event.origin)],
    ["with", bindings.length > 0 && element("span", "", ...bindings)],
    ["at", strategyText(event)],
    ["if", isCondition && element("code", "", event.note)],
    [
      "which",
      verdict &&
        element(
          "span",
          verdict.kind,
          element("b", "", verdict.kind),
          verdict.note && element("code", "", `: ${verdict.note}`),
        ),
    ],
    [
      "gives",
      event.kind === "membership" ? `the sort ${event.note}` : event.result && termText(event.result),
    ],
  ]);
}

/**
 * Each stage of a query, with the latest that happened there.
 * @param {TraceEvent[]} flows
 */
function pipelineStages(flows) {
  const shownInStage = 5;
  /** @type {Map<string, TraceEvent[]>} */
  const stages = new Map();
  for (const flow of flows) {
    const key = `${flow.origin?.text} ${flow.origin?.file}:${flow.origin?.line}:${flow.origin?.column}`;
    const stage = stages.get(key) ?? [];
    stage.push(flow);
    stages.set(key, stage);
  }
  const columns = [...stages.values()].map((stage) => {
    const notes = stage
      .slice(-shownInStage)
      .map((flow) => element("li", flow === flows.at(-1) ? "latest" : "", flow.note));
    return element("div", "stage", element("code", "", stage[0].origin?.text), element("ul", "", ...notes));
  });
  return element("div", "stages", ...columns);
}

/** @param {StuckCall} stuck */
function stuckExplanation(stuck) {
  const equations = stuck.equations.map(({ statement, obstacles }) => {
    const reasons = obstacles.map(({ reason, cause }) =>
      element("p", "", reason, cause && element("b", "cause", cause)),
    );
    return element("li", "", statementText(statement), ...reasons);
  });
  return element(
    "div",
    "stuck",
    element("h3", "", "Stuck at ", termText(stuck.term)),
    ...stuck.notes.map((note) => element("p", "", note)),
    element("ul", "", ...equations),
    stuck.others > 0 && element("p", "quiet", `and ${counted(stuck.others, "more equation")}`),
  );
}

/** @param {Trace} trace */
function outcomeDetails(trace) {
  const counts =
    counted(trace.rewrites, "rewrite") +
    (trace.reuses > 0 ? `, ${counted(trace.reuses, "result")} reused` : "");
  const details = detailList([
    [trace.query === undefined ? "sort" : "type", trace.sort && element("code", "", trace.sort)],
    ["after", counts],
  ]);
  return element("div", "", details, ...trace.stuck.map(stuckExplanation));
}
