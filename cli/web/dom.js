"use strict";
// Users' text reaches the page only as text nodes, through these functions.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Child} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  fill(node, children);
  return node;
}

/** @param {Element} parent @param {Child[]} children */
function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
}

/**
 * @template {Element} Type
 * @param {string} id
 * @param {new () => Type} type
 */
function byId(id, type) {
  const node = document.getElementById(id);
  if (!(node instanceof type)) throw new Error(`the page has no ${id}`);
  return node;
}

/** @param {string} className @param {string} title @param {() => void} action @param {...Child} children */
function button(className, title, action, ...children) {
  const node = element("button", className, ...children);
  node.type = "button";
  node.title = title;
  node.addEventListener("click", action);
  return node;
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * A limit's message names the option that sets it, which a page does not have.
 * @param {string} message
 */
function withoutOptions(message) {
  return message.replace(/ \(--[a-z-]+\)/, "");
}
