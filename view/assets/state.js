// What the reader has chosen, and who is told when it changes.

const MIN_SPAN = 8; // frames across the lanes at the deepest zoom

const state = {
  from: 0, // the positions in view
  to: 1,
  cursor: null, // a position on a frame
  event: null,
  lane: null, // selected itself, or by its event
  matches: events, // of the search and the filters, in order of time
  listed: events, // those of them in the table
  filter: "", // in words
  printing: false,
};

const listeners = { view: [], selection: [], matches: [], jump: [] };
const on = (topic, listener) => listeners[topic].push(listener);
const announce = (topic) => listeners[topic].forEach((listener) => listener());

// The margin leaves room for a symbol at either end.
const margin = Math.max((extent.to - extent.from) * 0.008, (MIN_SPAN - (extent.to - extent.from)) / 2);
const whole = { from: extent.from - margin, to: extent.to + margin };

function show(from, span) {
  span = clamp(span, MIN_SPAN, whole.to - whole.from);
  state.from = clamp(from, whole.from, whole.to - span);
  state.to = state.from + span;
  announce("view");
}

const viewSpan = () => state.to - state.from;
const showAll = () => show(whole.from, Infinity);
const pan = (frames) => show(state.from + frames, viewSpan());
const centre = (position, span = viewSpan()) => show(position - span / 2, span);
const inView = (position) => position >= state.from && position <= state.to;
const isVisible = (item) => item.to >= state.from && item.from <= state.to;

// zoom closes in on the cursor, if that is in view.
function zoom(factor) {
  const at = state.cursor !== null && inView(state.cursor) ? state.cursor + 0.5 : (state.from + state.to) / 2;
  centre(at, Math.max(viewSpan() / factor, MIN_SPAN));
}

// zoomAt keeps one position where it is.
function zoomAt(factor, at) {
  const span = clamp(viewSpan() / factor, MIN_SPAN, whole.to - whole.from);
  show(at - ((at - state.from) * span) / viewSpan(), span);
}

function fitEvent() {
  if (!state.event) return;
  const [from, to] = [state.event.from, state.event.to].map((x) => clamp(x, extent.from, extent.to));
  centre((from + to) / 2, Math.max((to - from) * 1.25, 3 * MIN_SPAN));
}

function setCursor(position) {
  state.cursor = Math.floor(clamp(position, extent.from, extent.to));
  announce("view");
}

function select(event, lane = event?.lane ?? null) {
  Object.assign(state, { event, lane });
  if (event) {
    if (event.from >= extent.from && event.from <= extent.to) setCursor(event.from);
    if (!isVisible(event)) centre(clamp(event.from, extent.from, extent.to));
  }
  announce("selection");
}

// step selects an event so many rows on. With none selected, it starts at the cursor.
function step(rows) {
  const { listed, event } = state;
  const at = listed.indexOf(event);
  const next = at >= 0 || !Number.isFinite(rows) ? at + rows : rowAt(state.cursor ?? -Infinity);
  if (listed.length) select(listed[clamp(next, 0, listed.length - 1)]);
}

// rowAt returns the row that starts at a position; else the one before, if that
// is still running; else the next.
function rowAt(position) {
  const { listed } = state;
  const next = listed.findIndex((e) => e.from >= position);
  if (next < 0) return listed.length - 1;
  return listed[next].from > position && listed[next - 1]?.to > position ? next - 1 : next;
}
