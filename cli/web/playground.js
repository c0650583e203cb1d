"use strict";
// The page of `lazuli serve`. All evaluation happens in the server.

class Playground {
  /** @param {Example[]} examples @param {string} definitions */
  constructor(examples, definitions) {
    this.examples = examples;
    this.isStrict = false;
    this.requests = 0;
    this.timer = 0;
    this.editor = new Editor(byId("editor", HTMLElement), "Program", () => this.checkSoon());
    this.definitions = new Editor(byId("definitions", HTMLElement), "Definitions", () => this.checkSoon());
    this.definitions.load(definitions, "ocl");
    this.viewer = new Viewer(byId("viewer", HTMLElement), (event) => this.pointAt(event));
    this.menu = byId("examples", HTMLSelectElement);
    this.reductions = byId("reductions", HTMLSelectElement);
    this.pipeline = byId("pipeline", HTMLInputElement);

    for (const [language, label] of [
      ["maude", "Equations"],
      ["ocl", "OCL"],
    ]) {
      const options = examples.flatMap((each, index) =>
        each.language === language ? [new Option(each.name, String(index))] : [],
      );
      this.menu.append(Object.assign(element("optgroup", "", ...options), { label }));
    }
    this.menu.addEventListener("change", () => this.open());
    this.reductions.addEventListener("change", () => this.run());
    this.pipeline.addEventListener("change", () => this.run());
    byId("run", HTMLButtonElement).addEventListener("click", () => this.run());
    document.addEventListener("keydown", (event) => this.press(event));
    this.open();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (event.key === "Escape") {
      const isEditing = event.target instanceof HTMLTextAreaElement;
      (isEditing ? this.viewer.root : this.editor.area).focus({ preventScroll: true });
    } else if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      this.run().then(() => this.viewer.root.focus());
    }
  }

  // What was typed into one example is still there on coming back to it.
  open() {
    if (this.example) this.example.text = this.editor.text;
    this.example = this.examples[Number(this.menu.value)];
    this.editor.load(this.example.text, this.example.language);
    document.body.dataset.language = this.example.language;
    this.reductions.replaceChildren();
    this.isStrict = false;
    this.run();
  }

  checkSoon() {
    clearTimeout(this.timer);
    document.body.classList.add("stale");
    this.timer = setTimeout(() => this.ask(false), 500);
  }

  /**
   * Gives nothing if a later request has overtaken this one.
   * @param {boolean} runs
   */
  async ask(runs) {
    clearTimeout(this.timer);
    const ticket = ++this.requests;
    const request = {
      language: this.editor.language,
      text: this.editor.text,
      definitions: this.definitions.text,
      run: runs,
      reduction: Math.max(this.reductions.selectedIndex, 0),
      strict: this.isStrict,
      pipeline: this.pipeline.checked,
    };
    document.body.setAttribute("aria-busy", "true");
    const answer = await post(request);
    if (ticket !== this.requests) return undefined;
    document.body.setAttribute("aria-busy", "false");
    const isEdited = request.text !== this.editor.text || request.definitions !== this.definitions.text;
    if (!isEdited) this.showProblems(answer.problems);
    if (!isEdited && runs) document.body.classList.remove("stale");
    return answer;
  }

  async run() {
    const answer = await this.ask(true);
    if (!answer) return;
    const chosen = Math.min(Math.max(this.reductions.selectedIndex, 0), answer.reductions.length - 1);
    fill(
      this.reductions,
      answer.reductions.map((text) => element("option", "", text)),
    );
    this.reductions.selectedIndex = chosen;
    this.reductions.hidden = answer.reductions.length < 2;
    byId("output", HTMLElement).textContent = answer.output;
    fill(byId("comparison", HTMLElement), [
      this.runCard(false, answer.lazy),
      this.runCard(true, answer.strict),
    ]);
    this.viewer.show(answer.trace?.traces[0]);
  }

  /** @param {boolean} isStrict @param {Run | undefined} run */
  runCard(isStrict, run) {
    if (!run) return undefined;
    const choose = () => {
      this.isStrict = isStrict;
      this.run();
    };
    const rewrites = run.stopped ? "no result" : counted(run.rewrites, "rewrite");
    const card = button(
      `card ${isStrict ? "strict" : "lazy"}`,
      isStrict ? "Step through eager evaluation" : "Step through evaluation by the strategies",
      choose,
      element(
        "span",
        "heading",
        element("b", "", isStrict ? "Strict" : "Lazy"),
        element("span", "count", rewrites),
      ),
      run.stopped ? element("span", "fails", withoutOptions(run.stopped)) : element("code", "", run.result),
      element(
        "span",
        "quiet",
        run.calls.map((call) => `${call.iterator}: ${counted(call.count, "call")}`).join(", "),
      ),
    );
    card.setAttribute("aria-pressed", String(isStrict === this.isStrict));
    return card;
  }

  /** @param {string | undefined} file */
  editorOf(file) {
    return file === "definitions" ? this.definitions : file === "program" ? this.editor : undefined;
  }

  /** @param {Problem[]} problems */
  showProblems(problems) {
    for (const editor of [this.editor, this.definitions])
      editor.mark(problems.filter((each) => this.editorOf(each.file) === editor));
    const items = problems.map((problem) => {
      const place = problem.line
        ? `${problem.file === "program" ? "line" : problem.file} ${problem.line}`
        : problem.severity;
      const text = withoutOptions([problem.message, ...problem.notes].join("\n"));
      return element(
        "li",
        "",
        button(
          problem.severity,
          "Go there",
          () => this.editorOf(problem.file)?.select(problem),
          element("b", "", `${place}: `),
          text,
        ),
      );
    });
    fill(byId("problems", HTMLElement), items);
  }

  /** @param {TraceEvent | undefined} event */
  pointAt(event) {
    const place = document.body.classList.contains("stale") ? undefined : (event?.origin ?? event?.statement);
    for (const editor of [this.editor, this.definitions])
      editor.pointAt(this.editorOf(place?.file) === editor ? place?.line : undefined);
  }
}

/**
 * A failure becomes an answer with one problem.
 * @param {object} request
 * @returns {Promise<Answer>}
 */
async function post(request) {
  let message = "the server does not answer; is `lazuli serve` still running?";
  try {
    const response = await fetch("run", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(request),
    });
    if (response.ok) return await response.json();
    message = await response.text();
  } catch (error) {
    if (!(error instanceof TypeError)) message = String(error);
  }
  return { problems: [{ severity: "error", message, notes: [] }], output: "", reductions: [] };
}

fetch("examples.json")
  .then((response) => response.json())
  .then(({ examples, definitions }) => new Playground(examples, definitions));
