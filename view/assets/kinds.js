// Each kind of event has a colour and, for those who cannot use that, a symbol.

const SYMBOLS = [
  "M6 1.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 1 0 0-9z",
  "M6 .8l5.2 5.2l-5.2 5.2l-5.2-5.2z",
  "M6 1.5l5 9h-10z",
  "M2 2h8v8h-8z",
  "M1 1.5h10l-5 9z",
  "M4.5 1h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
  "M1.5 1.5h9l-3.5 4.5l3.5 4.5h-9l3.5-4.5z",
  "M6 .8l1.4 3.6l3.8.2l-3 2.4l1 3.8l-3.2-2.1l-3.2 2.1l1-3.8l-3-2.4l3.8-.2z",
];
const symbolPaths = SYMBOLS.map((d) => new Path2D(d));

// The colours of editors' markers, as shades that show on light and on dark.
const OWN_COLOURS = new Map(
  Object.entries({
    red: "#d94040",
    orange: "#d97a1a",
    yellow: "#b89b00",
    green: "#2e9e44",
    cyan: "#12a0b5",
    blue: "#3d7be0",
    purple: "#9157d6",
    magenta: "#cc3fc0",
    fuchsia: "#d63c96",
    pink: "#e06c9f",
    rose: "#d9738c",
    lavender: "#9585d1",
    sky: "#4ba3d9",
    mint: "#3aab7c",
    lemon: "#9ca615",
    sand: "#b08d57",
    cocoa: "#96694c",
    cream: "#a89a78",
    white: "#9a9a9a",
    grey: "#808080",
    gray: "#808080",
    black: "#666666",
  }),
);
const MAX_OWN_COLOURS = 48;

// shadeOf returns how to draw a marker's own colour, or undefined if it is not known.
function shadeOf(colour) {
  if (!/^#[0-9a-f]{6}$/.test(colour)) return OWN_COLOURS.get(colour);
  const channels = [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));
  const light = (3 * channels[0] + 6 * channels[1] + channels[2]) / 10;
  const toGrey = light < 70 || light > 190 ? 0.5 : 0; // or it would vanish on one theme
  return `rgb(${channels.map((c) => Math.round(c + (128 - c) * toGrey)).join(" ")})`;
}

// gatherKinds replaces each event's kind by one shared record, and returns the
// records, commonest first. The second eight have hollow symbols. Events with no
// kind are told apart by their own colours.
function gatherKinds(events) {
  const byName = new Map();
  const byColour = new Map();
  for (const event of events) {
    const own = event.kind ? "" : event.colour.toLowerCase();
    if (own && !byColour.has(own) && byColour.size < MAX_OWN_COLOURS && shadeOf(own)) {
      const colour = `own${byColour.size}`;
      document.documentElement.style.setProperty(`--${colour}`, shadeOf(own));
      byColour.set(own, { name: "", own, colour, count: 0 });
    }
    if (!byColour.has(own) && !byName.has(event.kind)) byName.set(event.kind, { name: event.kind, count: 0 });
    event.kind = byColour.get(own) ?? byName.get(event.kind);
    event.kind.count++;
  }
  const n = SYMBOLS.length;
  const kinds = [...byName.values(), ...byColour.values()].sort((a, b) => b.count - a.count);
  kinds.forEach((kind, i) => {
    const round = Math.floor(i / n); // how often the symbols have run out
    kind.symbol = i % n;
    kind.hollow = round % 2 === 1;
    kind.colour ??= `kind${(i + round) % n}`;
  });
  return kinds;
}

function symbolOf(kind) {
  const svg = (tag, attributes) =>
    withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  const path = svg("path", { d: SYMBOLS[kind.symbol] });
  path.style.stroke = `var(--${kind.colour})`;
  path.style.fill = kind.hollow ? "none" : path.style.stroke;
  return fill(svg("svg", { class: "symbol", viewBox: "0 0 12 12", "aria-hidden": true }), path);
}
