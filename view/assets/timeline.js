// The lanes as elements: their heads, when they are redrawn, and the pointer.

const PRINT_WIDTH = 800;
const THEME_NAMES = [
  "panel",
  "raised",
  "line",
  "edge",
  "ink",
  "soft",
  "accent",
  "chosen",
  "clip",
  "warning",
  "sans",
  "mono",
  ...new Set(kinds.map((kind) => kind.colour)),
];

function laneHead(lane) {
  const own = lane.schemes.map((uri) => /^urn:imf-tev:scheme:(\w+):/.exec(uri)?.[1]).find(Boolean);
  const scheme = lane.sidecar ? "sidecar" : own && own !== "markers" && own.toUpperCase();
  const count = lane.hasEvents ? counted(lane.events.length, "event") : counted(lane.clips.length, "resource");
  const warning = lane.events.length ? `▲ only ${count}` : "▲ not read";
  const size = lane.problem ? el("span.warning", warning) : count;
  const related = lane.related.map((r) => (r.lane ? `${r.lane.tag} ${r.lane.name}` : "a missing track")).join(", ");
  const head = el(
    "button.head",
    el(
      "div",
      el("span.badge", lane.tag),
      " ",
      el("b", lane.name),
      " ",
      el("span.soft", lane.hasEvents ? scheme : size),
    ),
    lane.hasEvents && el("div.soft", size, related && ` · about ${related}`),
  );
  head.addEventListener("click", () => select(null, lane));
  return withAttributes(head, { type: "button", title: "Show this track's details" });
}

function drawTimeline() {
  const style = getComputedStyle(document.documentElement);
  const theme = Object.fromEntries(THEME_NAMES.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  const width = state.printing
    ? PRINT_WIDTH
    : Math.max(100, $("lanes").clientWidth - $("ruler-lane").firstElementChild.offsetWidth);
  const marks = rulerTicks(width / viewSpan());
  paintRuler(new Painter($("ruler"), width, RULER_HEIGHT, theme), marks);
  paintOverview(new Painter($("overview"), width, OVERVIEW_HEIGHT, theme));
  for (const lane of lanes) {
    lane.hits = paintLane(new Painter(lane.canvas, width, laneHeight(lane), theme), lane, marks);
  }
  $("dense").hidden =
    viewSpan() <= MIN_SPAN || !lanes.some((lane) => lane.hits.some((h) => h.covers > 1 && h.event.matches));
  const label = (position) => clock.label(frameOf(clamp(position, extent.from, extent.to)));
  $("range").textContent = `${label(state.from)} – ${label(state.to)}`;
  const cursor = state.cursor === null ? "–" : label(state.cursor);
  if ($("cursor").textContent !== cursor) $("cursor").textContent = cursor;
}

let drawRequest = 0;

function redraw() {
  cancelAnimationFrame(drawRequest);
  drawRequest = requestAnimationFrame(drawTimeline);
}

const fractionAt = (canvas, pointer) => (pointer.clientX - canvas.getBoundingClientRect().left) / canvas.clientWidth;
const positionAt = (canvas, pointer) => state.from + fractionAt(canvas, pointer) * viewSpan();

// hitAt prefers what is under the pointer, and forgives a near miss.
function hitAt(lane, { offsetX: x, offsetY: y }) {
  const within = (slack) =>
    lane.hits.findLast((h) => x >= h.left - slack && x < h.right + slack && y >= h.top && y <= h.bottom);
  return within(0) ?? within(4);
}

function showTip(lane, pointer) {
  const hit = pointer.buttons ? null : hitAt(lane, pointer);
  const tip = $("tip");
  lane.canvas.style.cursor = hit ? "pointer" : "grab";
  tip.hidden = !hit;
  if (!hit) return;
  const { event, clip } = hit;
  if (event) {
    fill(tip, el("b", event.name.slice(0, 200)), "\n", timesOf(event), event.kind.name && `\n${event.kind.name}`);
  } else {
    fill(tip, clipName(clip), `\n${clock.timecode(clip.start)} – ${clock.timecode(clip.end)}`);
  }
  tip.style.left = `${clamp(pointer.clientX + 12, 0, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${pointer.clientY + 16}px`;
}

// onDrag calls move with each step of a drag, and click if there was none.
function onDrag(canvas, move, click) {
  let last = null;
  let dragged = false;
  canvas.addEventListener("pointerdown", (e) => {
    if (e.button !== 0) return;
    last = e.clientX;
    dragged = false;
    canvas.setPointerCapture(e.pointerId);
  });
  canvas.addEventListener("pointermove", (e) => {
    if (last === null || (!dragged && Math.abs(e.clientX - last) < 4)) return;
    move(e, e.clientX - last);
    last = e.clientX;
    dragged = true;
  });
  canvas.addEventListener("lostpointercapture", () => (last = null));
  canvas.addEventListener("click", (e) => dragged || click(e));
}

function onWheel(e) {
  const canvas = e.currentTarget;
  const list = $("lanes");
  const unit = e.deltaMode ? 30 : 1;
  const scrolls = list.scrollHeight > list.clientHeight + 1 && list.contains(canvas);
  const isSideways = e.shiftKey || Math.abs(e.deltaX) > Math.abs(e.deltaY);
  if (isSideways) pan(((e.deltaX || e.deltaY) * unit * viewSpan()) / canvas.clientWidth);
  else if (scrolls && !e.ctrlKey && !e.metaKey) return;
  else zoomAt(2 ** clamp((-e.deltaY * unit) / 200, -1, 1), positionAt(canvas, e));
  e.preventDefault();
}

function addLane(lane) {
  const label = `${lane.tag} ${lane.name}${lane.problem ? `: ${lane.problem}` : ""}`;
  const canvas = withAttributes(el("canvas"), { role: "img", "aria-label": label });
  lane.canvas = canvas;
  lane.node = el("div.lane", laneHead(lane), canvas);
  lane.hits = [];
  canvas.style.height = `${laneHeight(lane)}px`;
  $("lanes").append(lane.node);
  onDrag(
    canvas,
    (_, pixels) => pan((-pixels * viewSpan()) / canvas.clientWidth),
    (e) => {
      const hit = hitAt(lane, e);
      if (!hit?.event) setCursor(positionAt(canvas, e));
      if (hit || lane.problem) select(hit?.event ?? null, lane);
    },
  );
  canvas.addEventListener("dblclick", (e) => (hitAt(lane, e)?.event ? fitEvent() : zoomAt(2, positionAt(canvas, e))));
  canvas.addEventListener("pointermove", (e) => showTip(lane, e));
  canvas.addEventListener("pointerleave", () => ($("tip").hidden = true));
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

function markLanes() {
  for (const lane of lanes) {
    const isRelated =
      lane.related.some((r) => r.lane === state.lane) || state.lane?.related.some((r) => r.lane === lane);
    lane.node.classList.toggle("current", lane === state.lane);
    lane.node.classList.toggle("related", Boolean(isRelated));
  }
  if (state.lane && $("lanes").scrollHeight > $("lanes").clientHeight) {
    state.lane.node.scrollIntoView({ block: "nearest" });
  }
}

function startTimeline() {
  lanes.forEach(addLane);
  const scrub = (e) => setCursor(positionAt($("ruler"), e));
  const slide = (e) => centre(whole.from + fractionAt($("overview"), e) * (whole.to - whole.from));
  onDrag($("ruler"), scrub, scrub);
  onDrag($("overview"), slide, slide);
  $("ruler").addEventListener("wheel", onWheel, { passive: false });
  for (const topic of ["view", "selection", "matches"]) on(topic, redraw);
  on("view", () => ($("tip").hidden = true));
  on("selection", markLanes);
  new ResizeObserver(redraw).observe($("lanes"));
}
