"use strict";

/** A pattern for each language, with a group for each class of token. */
const TOKENS = {
  maude: new RegExp(
    [
      /(?<comment>(?<![^\s()[\]{},])(?:---|\*\*\*).*)/.source,
      /(?<string>"(?:[^"\\]|\\.)*"?)/.source,
      /(?<keyword>(?<!\S)(?:fmod|endfm|fth|endfth|view|endv|is|protecting|pr|including|inc|extending|sorts?|subsorts?|ops?|vars?|c?eq|c?mb|if|then|else|fi|reduce|red|why|match|parse)(?!\S))/
        .source,
      /(?<strat>(?<![^\s[])strat(?:egy)?\s*\([\d\s]*\))/.source,
      /(?<attribute>(?<![^\s[])(?:ctor|assoc|comm|id:|idem|iter|memo|owise|prec|gather|nonexec)(?![^\s\]]))/
        .source,
      /(?<tag>(?<=(?:eq|mb)\s+)\[[^\]\s]+\])/.source,
      /(?<literal>(?<![^\s(,[{])\d+(?![^\s),\]}]))/.source,
    ].join("|"),
    "g",
  ),
  ocl: new RegExp(
    [
      /(?<comment>--.*)/.source,
      /(?<string>'(?:[^'\\]|\\.)*'?)/.source,
      /(?<keyword>\b(?:context|def|let|in|if|then|else|endif|and|or|xor|not|implies|self)\b)/.source,
      /(?<tag>(?<=->)\w+)/.source,
      /(?<attribute>\b(?:Set|Bag|Sequence|OrderedSet|Tuple|Map|Integer|Real|String|Boolean)\b)/.source,
      /(?<literal>\b(?:\d+|true|false|null|invalid)\b)/.source,
    ].join("|"),
    "g",
  ),
};

/**
 * One line in colours, with its problems underlined.
 * @param {string} line
 * @param {Example["language"]} language
 * @param {Problem[]} problems
 */
function highlightLine(line, language, problems) {
  const classes = Array.from({ length: line.length }, () => "");
  for (const match of line.matchAll(TOKENS[language])) {
    const name = Object.entries(match.groups ?? {}).find(([, text]) => text !== undefined)?.[0] ?? "";
    classes.fill(name, match.index, (match.index ?? 0) + match[0].length);
  }
  for (const problem of problems) {
    const [start, end] = rangeIn(line, problem);
    for (let index = start; index < end; index++) classes[index] += ` underlined ${problem.severity}`;
  }
  const spans = [];
  for (let start = 0, end = 1; start < line.length; end++) {
    if (classes[end] === classes[start]) continue;
    spans.push(element("span", classes[start], line.slice(start, end)));
    start = end;
  }
  return spans;
}

/**
 * Columns count code points, and strings UTF-16 units. One past the end marks the last character.
 * @param {string} line
 * @param {Problem} problem
 */
function rangeIn(line, problem) {
  const letters = [...line];
  const first = Math.max(0, Math.min((problem.column ?? 1) - 1, letters.length - 1));
  return [first, first + Math.max(problem.length ?? 1, 1)].map(
    (count) => letters.slice(0, count).join("").length,
  );
}
