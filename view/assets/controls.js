// The toolbar and the keyboard.

function jump() {
  const text = $("jump").value.trim();
  const first = frameOf(extent.from);
  const last = frameOf(extent.to);
  try {
    const frame = clock.parse(text, first, last);
    if (frame < first || frame > last) {
      throw new RangeError(`The timeline runs from ${clock.label(first)} to ${clock.label(last)}.`);
    }
    select(null);
    setCursor(Number(frame - origin));
    centre(state.cursor + 0.5);
    announce("jump");
    $("lanes").focus();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    setJumpProblem(error.message);
  }
}

function setJumpProblem(message) {
  $("jump-problem").textContent = message;
  $("jump").setAttribute("aria-invalid", message !== "");
}

function nudge(frames) {
  setCursor((state.cursor ?? state.from) + frames);
  if (!inView(state.cursor) || !inView(state.cursor + 1)) centre(state.cursor);
}

function focusOn(id) {
  $(id).focus();
  $(id).select();
}

const PAGE_KEYS = {
  "+": () => zoom(2),
  "=": () => zoom(2),
  "-": () => zoom(0.5),
  0: showAll,
  z: fitEvent,
  ",": () => nudge(-1),
  ".": () => nudge(1),
  g: () => focusOn("jump"),
  "/": () => focusOn("search"),
  "?": () => $("help").showModal(),
  Escape: () => select(null),
};
const LIST_KEYS = {
  ArrowLeft: () => pan(-viewSpan() / 8),
  ArrowRight: () => pan(viewSpan() / 8),
  ArrowUp: () => step(-1),
  ArrowDown: () => step(1),
  Enter: fitEvent,
};
const LANE_KEYS = {
  ...LIST_KEYS,
  Home: () => pan(-Infinity),
  End: () => pan(Infinity),
  PageUp: () => pan(-viewSpan()),
  PageDown: () => pan(viewSpan()),
};
const TABLE_KEYS = {
  ...LIST_KEYS,
  Home: () => step(-Infinity),
  End: () => step(Infinity),
  PageUp: () => step(-rowsInView()),
  PageDown: () => step(rowsInView()),
};

// keysAt returns the keys that belong to the part of the page that has the focus.
function keysAt(target) {
  if ($("scroller").contains(target)) return TABLE_KEYS;
  if (target === document.body || $("timeline").contains(target)) return LANE_KEYS;
  return {};
}

function onKey(e) {
  const { target } = e;
  const hasModifier = e.ctrlKey || e.metaKey || e.altKey;
  const isTyping = target.matches("select, input:not([type=checkbox])");
  if (hasModifier || isTyping || $("help").open) return;
  if (e.key === "Enter" && target.matches("button")) return;
  const key = e.key.length === 1 ? e.key.toLowerCase() : e.key;
  const action = keysAt(target)[key] ?? PAGE_KEYS[key];
  if (!action) return;
  e.preventDefault();
  action();
}

function startControls() {
  const clicks = {
    "zoom-in": () => zoom(2),
    "zoom-out": () => zoom(0.5),
    "zoom-all": showAll,
    "zoom-event": fitEvent,
    "help-open": () => $("help").showModal(),
    "help-close": () => $("help").close(),
  };
  for (const [id, action] of Object.entries(clicks)) $(id).addEventListener("click", () => action());
  document.addEventListener("keydown", onKey);
  $("jump").placeholder = clock.label(frameOf(extent.from));
  $("jump").addEventListener("input", () => setJumpProblem(""));
  $("jump").addEventListener("keydown", (e) => {
    if (e.key === "Enter") jump();
    if (e.key === "Escape") $("lanes").focus();
  });
  on("selection", () => ($("zoom-event").disabled = !state.event));
}
