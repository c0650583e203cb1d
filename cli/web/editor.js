"use strict";

/** A transparent text area, lying exactly over a coloured copy of its text. */
class Editor {
  /** @param {HTMLElement} root @param {string} label @param {() => void} onChange */
  constructor(root, label, onChange) {
    /** @type {Example["language"]} */
    this.language = "ocl";
    this.root = root;
    this.copy = element("div", "copy");
    this.copy.setAttribute("aria-hidden", "true");
    this.area = element("textarea", "");
    this.area.spellcheck = false;
    this.area.setAttribute("autocapitalize", "off");
    this.area.setAttribute("aria-label", label);
    this.area.addEventListener("input", () => {
      this.mark([]);
      onChange();
    });
    fill(root, [element("div", "layers", this.copy, this.area)]);
  }

  get text() {
    return this.area.value;
  }

  /** @param {string} text @param {Example["language"]} language */
  load(text, language) {
    this.language = language;
    this.area.value = text;
    this.root.scrollTop = 0;
    this.mark([]);
  }

  /** @param {Problem[]} problems */
  mark(problems) {
    const lines = this.text.split("\n").map((line, index) => {
      const here = problems.filter((problem) => problem.line === index + 1);
      const hasError = here.some((problem) => problem.severity === "error");
      return element("div", hasError ? "line faulty" : "line", ...highlightLine(line, this.language, here));
    });
    fill(this.copy, lines);
  }

  /**
   * Lights up the line of the equation in hand, or none.
   * @param {number | undefined} number
   */
  pointAt(number) {
    this.copy.querySelector(".applied")?.classList.remove("applied");
    const line = this.copy.children[(number ?? 0) - 1];
    if (!(line instanceof HTMLElement)) return;
    line.classList.add("applied");
    const below = line.offsetTop - this.root.scrollTop;
    if (below < 0 || below > this.root.clientHeight - 2 * line.offsetHeight)
      this.root.scrollTop = line.offsetTop - this.root.clientHeight / 2;
  }

  /** @param {Problem} problem */
  select(problem) {
    const lines = this.text.split("\n");
    const index = (problem.line ?? 1) - 1;
    const offset = lines.slice(0, index).reduce((sum, line) => sum + line.length + 1, 0);
    const [start, end] = rangeIn(lines[index] ?? "", problem);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(offset + start, offset + end);
    this.copy.children[index]?.scrollIntoView({ block: "nearest" });
  }
}
