"use strict";

/** Steps back and forth through one trace. Its last page is the result. */
class Viewer {
  /** @param {HTMLElement} root @param {(event: TraceEvent | undefined) => void} [onMove] */
  constructor(root, onMove) {
    this.onMove = onMove;
    /** @type {Trace | undefined} */
    this.trace = undefined;
    this.index = 0;
    this.root = root;
    this.slider = element("input", "slider");
    this.slider.type = "range";
    this.slider.setAttribute("aria-label", "Step");
    this.slider.addEventListener("input", () => this.go(this.slider.valueAsNumber));
    this.position = element("output", "position");
    this.page = element("div", "page");
    this.nearby = element("ol", "nearby");
    const controls = element(
      "div",
      "controls",
      button("first", "The first step (Home)", () => this.go(0), "⇤"),
      button("back", "Back (←)", () => this.go(this.index - 1), "←"),
      button("forward", "Forward (→)", () => this.go(this.index + 1), "→"),
      button("last", "The result (End)", () => this.go(Infinity), "⇥"),
      this.slider,
      this.position,
    );
    const legend = [
      ["redex", "redex"],
      ["suspended", "suspended"],
      ["known", "evaluated elsewhere"],
      ["shared", "shared"],
    ];
    fill(root, [
      controls,
      this.page,
      this.nearby,
      element("p", "legend", ...legend.map(([style, text]) => element("span", style, text))),
    ]);
    root.hidden = true;
    document.addEventListener("keydown", (event) => this.press(event));
  }

  /** @param {Trace | undefined} trace */
  show(trace) {
    this.trace = trace;
    this.root.hidden = !trace;
    this.root.classList.toggle("pipeline", trace?.events[0]?.kind === "flow");
    this.slider.max = String(trace?.events.length ?? 0);
    this.go(0);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const isTyping = event.target instanceof HTMLTextAreaElement;
    if (isTyping || !this.trace || event.altKey || event.ctrlKey || event.metaKey) return;
    const stride = event.shiftKey ? 10 : 1;
    const target = new Map([
      ["ArrowRight", this.index + stride],
      ["ArrowLeft", this.index - stride],
      ["Home", 0],
      ["End", Infinity],
    ]).get(event.key);
    if (target === undefined) return;
    event.preventDefault();
    this.go(target);
  }

  /** @param {number} index */
  go(index) {
    if (!this.trace) return;
    const events = this.trace.events;
    this.index = Math.max(0, Math.min(index, events.length));
    this.slider.value = String(this.index);
    const event = events.at(this.index);
    const steps = Math.max(this.trace.rewrites + this.trace.reuses, 1);
    const total = event?.kind === "flow" ? events.length : steps;
    const word = !event
      ? this.trace.stopped
        ? "stopped"
        : "result"
      : event.kind === "demand"
        ? "demand"
        : "condition";
    this.position.value = event?.number ? `step ${event.number} of ${total}` : word;
    fill(this.page, event ? this.eventPage(events, event) : this.lastPage(this.trace));
    this.listNearby(events);
    this.onMove?.(event);
  }

  /**
   * The conditions that the current event lies in, or is the verdict on, the outermost first.
   * @param {TraceEvent[]} events
   * @param {number} depth
   */
  openConditions(events, depth) {
    const open = [];
    for (let index = this.index - 1; index >= 0 && depth > 0; index--) {
      const event = events[index];
      if (event.kind === "condition" && event.depth < depth) open.unshift(event);
      if (!event.number) depth = Math.min(depth, event.depth);
    }
    return open;
  }

  /** @param {TraceEvent[]} events @param {TraceEvent} current @returns {Child[]} */
  eventPage(events, current) {
    if (current.kind === "flow") {
      return [
        element("div", "term", current.origin && originText(current.origin)),
        pipelineStages(events.slice(0, this.index + 1)),
      ];
    }
    const isVerdict = current.kind === "holds" || current.kind === "fails";
    const open = this.openConditions(events, current.depth + (isVerdict ? 1 : 0));
    const event = (isVerdict && open.pop()) || current;
    const reasons = open
      .slice(-3)
      .map((each) =>
        element(
          "p",
          "within",
          "to check ",
          element("code", "", each.note),
          " for ",
          element("code", "", each.statement?.label || each.statement?.text),
        ),
      );
    return [
      ...reasons,
      event.term && element("div", "term", termText(event.term)),
      stepDetails(event, isVerdict ? current : undefined),
      event.term?.graph && element("div", "graph", drawGraph(event.term.graph)),
    ];
  }

  /** @param {Trace} trace @returns {Child[]} */
  lastPage(trace) {
    const result = trace.last && !trace.last.elided ? trace.last : { text: trace.result ?? "" };
    return [
      element(
        "div",
        "term",
        trace.stopped ? element("span", "fails", withoutOptions(trace.stopped)) : termText(result),
      ),
      outcomeDetails(trace),
      trace.last?.graph && element("div", "graph", drawGraph(trace.last.graph)),
    ];
  }

  /** @param {TraceEvent[]} events */
  listNearby(events) {
    const shown = 15;
    const first = Math.max(0, Math.min(this.index - (shown - 1) / 2, events.length + 1 - shown));
    const items = [];
    for (let index = first; index < first + shown && index <= events.length; index++) {
      const event = events.at(index);
      const text = event
        ? summaryOf(event).replace(/^built-in |(?<=^reuse) of .*/, "")
        : this.trace?.stopped
          ? "stopped"
          : "result";
      const item = button(
        index === this.index ? "current" : "",
        text,
        () => this.go(index),
        element("span", "number", String(event?.number ?? "")),
        "│ ".repeat(Math.min(event?.depth ?? 0, 4)) + text,
      );
      item.tabIndex = -1;
      items.push(element("li", event?.kind ?? "", item));
    }
    fill(this.nearby, items);
  }
}
