// Building elements. Text only ever becomes text nodes, never markup.

const $ = (id) => document.getElementById(id);

// el("p.soft", ...) makes an element with classes. Lists of children are
// flattened, and what is false, null or undefined is left out.
function el(spec, ...children) {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  if (classes.length) node.className = classes.join(" ");
  return fill(node, children);
}

function fill(node, ...children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

function withAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

const pair = (name, value, spec = "dd") => value && [el("dt", name), el(spec, value)];
const grouped = (n) => n.toLocaleString("en-US");
const counted = (n, noun) => `${grouped(n)} ${noun}${n === 1 ? "" : "s"}`;
const bare = (id) => id?.replace(/^urn:uuid:/, "");
const clamp = (x, low, high) => Math.max(low, Math.min(high, x));

function byteSize(n) {
  if (n < 1024) return counted(n, "byte");
  return n < 2 ** 20 ? `${+(n / 1024).toFixed(1)} KiB` : `${+(n / 2 ** 20).toFixed(1)} MiB`;
}
