"use strict";
// The page that `lazuli trace --format html` writes.

function openTracePage() {
  /** @type {{traces: Trace[]}} */
  const { traces } = JSON.parse(byId("traces", HTMLScriptElement).text);
  const viewer = new Viewer(byId("viewer", HTMLElement));
  const menu = byId("reductions", HTMLSelectElement);
  fill(
    menu,
    traces.map((trace) =>
      element("option", "", trace.query ?? `reduce in ${trace.module} : ${trace.term} .`),
    ),
  );
  menu.addEventListener("change", () => viewer.show(traces[menu.selectedIndex]));
  viewer.show(traces[0]);
}

openTracePage();
