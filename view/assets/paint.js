// Drawing a lane. However many events it has, about one shape a pixel is drawn.

const BAR = 18; // the height of an event
const PITCH = 20; // from one row to the next
const PAD = 4;

function laneHeight(lane) {
  if (!lane.hasEvents) return 26;
  return Math.max(38, PAD + lane.rows * PITCH + (lane.clips.length ? 8 : PAD));
}

// A Painter draws on a cleared canvas in CSS pixels, with the theme's colours by name.
class Painter {
  constructor(canvas, width, height, theme) {
    const density = state.printing ? 3 : devicePixelRatio;
    canvas.width = Math.round(width * density);
    canvas.height = Math.round(height * density);
    canvas.style.width = `${width}px`;
    canvas.style.height = `${height}px`;
    Object.assign(this, { width, height, theme, scale: width / viewSpan(), c: canvas.getContext("2d") });
    this.c.scale(density, density);
    this.c.textBaseline = "middle";
  }

  x(position) {
    return clamp((position - state.from) * this.scale, -20, this.width + 20);
  }

  edges(item) {
    return [Math.round(this.x(item.from)), Math.round(this.x(item.to))];
  }

  box(colour, x, y, width, height) {
    this.c.fillStyle = this.theme[colour];
    this.c.fillRect(x, y, width, height);
  }

  // text shortens what does not fit the room or, if it must be entire, leaves it out.
  text(text, x, y, room, colour = "ink", face = "sans", entire = false) {
    const { c } = this;
    if (room < 6) return;
    c.font = `11px ${this.theme[face]}`;
    let shown = text.slice(0, 400);
    let n = shown.length;
    let width = c.measureText(shown).width;
    while (width > room) {
      n = Math.min(n - 1, Math.floor((n * room) / width));
      if (entire || n < 2) return;
      shown = text.slice(0, n).replace(/[\ud800-\udbff]$/, "") + "…";
      width = c.measureText(shown).width;
    }
    c.fillStyle = this.theme[colour];
    c.fillText(shown, x, y + 0.5);
  }

  symbol(kind, x, y) {
    const { c } = this;
    c.translate(x - 6, y - 6);
    c.strokeStyle = this.theme[kind.colour];
    c.fillStyle = this.theme[kind.hollow ? "panel" : kind.colour];
    c.fill(symbolPaths[kind.symbol]);
    c.stroke(symbolPaths[kind.symbol]);
    c.translate(6 - x, 6 - y);
  }
}

function paintCursor(p) {
  if (state.cursor === null) return;
  const [left, right] = p.edges({ from: state.cursor, to: state.cursor + 1 });
  p.c.globalAlpha = 0.1;
  p.box("ink", left, 0, right - left, p.height);
  p.c.globalAlpha = 1;
  p.box("ink", left, 0, 1, p.height);
}

function paintGrid(p, marks) {
  p.c.globalAlpha = 0.5;
  for (const at of p.scale >= 8 ? marks.minor : marks.major) p.box("line", Math.round(p.x(at)), 0, 1, p.height);
  p.c.globalAlpha = 1;
  let drawn = -Infinity;
  for (const segment of segments.slice(1)) {
    const x = Math.round(p.x(segment.from));
    if (x < drawn + 4) continue;
    drawn = x;
    for (let y = 0; y < p.height; y += 6) p.box("soft", x - 1, y, 1, 3);
  }
}

// paintClips draws a track's resources: in full, or as a strip under its events.
function paintClips(p, lane, hits) {
  const [y, height] = lane.hasEvents ? [p.height - 6, 4] : [PAD, BAR];
  let drawn = -Infinity;
  for (const clip of lane.clips) {
    const [left, right] = p.edges(clip);
    if (!isVisible(clip) || right <= drawn) continue;
    drawn = right;
    p.box("clip", left, y, Math.max(right - left - 2, 1), height);
    p.box("edge", left, y, 1, height);
    hits.push({ clip, left, right, top: y - 1, bottom: y + height + 1 });
    if (lane.hasEvents) continue;
    const { id, path } = fileOf(clip);
    const x = Math.max(left, 0) + 5;
    const repeats = clip.repeatCount > 1 ? ` × ${clip.repeatCount}` : "";
    const name = path || bare(id)?.slice(0, 8) || "resource";
    p.text(`${name} from ${clip.entryPoint}${repeats}`, x, y + BAR / 2, right - x - 6, "soft");
  }
}

const topOf = (event) => PAD + event.row * PITCH;

// traceRange outlines a bar, with a point at an end that is open.
function traceRange(p, e, left, right) {
  const { c } = p;
  const top = topOf(e) + 0.5;
  const bottom = top + BAR - 1;
  const middle = (top + bottom) / 2;
  const [before, after] = [e.start === null ? 8 : 0, e.end === null ? 8 : 0];
  c.beginPath();
  c.moveTo(left + 0.5, middle);
  c.lineTo(left + 0.5 + before, top);
  c.lineTo(right - 1.5 - after, top);
  c.lineTo(right - 1.5, middle);
  c.lineTo(right - 1.5 - after, bottom);
  c.lineTo(left + 0.5 + before, bottom);
  c.closePath();
}

// paintRange puts the name after a short bar, if there is room before the next.
function paintRange(p, { event: e, left, right, top, room }) {
  const { c } = p;
  const alpha = c.globalAlpha;
  const beside = right - left < 70 && left >= 0 && room > 70;
  if (beside) {
    const gap = right - left < 17 ? 14 : 0;
    if (gap) p.symbol(e.kind, right + 9, top + BAR / 2);
    p.text(e.name, right + gap + 5, top + BAR / 2, room - gap - 10);
  }
  if (right - left < 5) return p.box(e.kind.colour, left, top, Math.max(right - left - 1, 1), BAR);
  traceRange(p, e, left, right);
  c.fillStyle = p.theme.panel;
  c.fill();
  c.fillStyle = c.strokeStyle = p.theme[e.kind.colour];
  c.stroke();
  c.globalAlpha = alpha * 0.22;
  c.fill();
  c.globalAlpha = alpha;
  if (e.crowded) for (let x = left + 2; x < right - 4; x += 5) p.box("ink", x, top + BAR - 3, 2, 3);
  const x = Math.max(left, 0) + (e.start === null ? 15 : 9);
  if (right - x >= 8) p.symbol(e.kind, x, top + BAR / 2);
  if (!beside) p.text(e.name, x + 9, top + BAR / 2, Math.min(right, p.width) - x - 14);
}

function paintInstant(p, { event: e, left, right, top, room, covers }) {
  const x = (left + right) / 2;
  if (room < -7) return p.box(e.kind.colour, x, top + 5, 1, BAR - 5);
  p.box(e.kind.colour, x, top + 8, 1, BAR - 7);
  p.symbol(e.kind, x + 0.5, top + 6);
  p.text(covers ? `${grouped(covers + 1)} events: ${e.name}, …` : e.name, x + 10, top + 7, room - 8);
}

function hitOf(p, event) {
  let [left, right] = p.edges(event);
  if (event.instant) [left, right] = [left - 6, right + 6];
  if (event.start === null) left = Math.min(0, right - 12);
  if (event.end === null) right = Math.max(p.width, left + 12);
  return {
    event,
    left,
    right: Math.max(right, left + 1),
    top: topOf(event),
    bottom: topOf(event) + BAR,
    room: 0,
    covers: 0,
  };
}

// layOut returns a box for each event in view that matches the search, or that
// does not. One that would add no pixel to its row is counted by the box before.
function layOut(p, lane, matching) {
  const drawn = new Array(lane.rows).fill(-Infinity);
  const last = [];
  const hits = [];
  for (const e of lane.events) {
    if (e.from > state.to) break;
    if (e.to < state.from || e.matches !== matching) continue;
    const right = Math.round(p.x(e.to));
    const before = last[e.row];
    const onTop = e.crowded && matching && (e.to - e.from) * p.scale >= 5 && hits.length < 2 * p.width;
    if (right <= drawn[e.row] && !onTop) {
      before.covers++;
      continue;
    }
    const hit = hitOf(p, e);
    last[e.row] = hit;
    drawn[e.row] = Math.max(drawn[e.row], right);
    hit.room = p.width - hit.right;
    if (before) before.room = hit.left - before.right;
    hits.push(hit);
  }
  return hits;
}

const paintEvent = (p, hit) => (hit.event.instant ? paintInstant : paintRange)(p, hit);

// paintSelection draws the event again only if others took its place or lie on it.
function paintSelection(p, event, hits) {
  const hit = hitOf(p, event);
  const grow = Math.max(0, (6 - hit.right + hit.left) / 2) + (event.instant ? 2 : 0);
  if (event.crowded || !hits.some((h) => h.event === event)) paintEvent(p, hit);
  p.c.lineWidth = 2;
  p.c.strokeStyle = p.theme.ink;
  p.c.strokeRect(hit.left - grow, hit.top - 1, hit.right - hit.left + 2 * grow, BAR + 2);
}

// paintLane returns the boxes of what it drew, the uppermost last.
function paintLane(p, lane, marks) {
  const hits = [];
  paintGrid(p, marks);
  paintClips(p, lane, hits);
  const dimmed = layOut(p, lane, false);
  const matching = layOut(p, lane, true);
  p.c.globalAlpha = 0.2;
  // Names beside the bars would run into those of the matches.
  for (const hit of dimmed) paintEvent(p, { ...hit, room: Math.min(hit.room, 0) });
  p.c.globalAlpha = 1;
  for (const hit of matching) paintEvent(p, hit);
  if (lane.hasEvents && !lane.events.length) {
    p.box("panel", 0, 8, p.width, 16);
    p.text(lane.problem ? `▲ ${lane.problem}` : "No events", 16, 16, p.width - 24, lane.problem ? "warning" : "soft");
  }
  if (state.event?.lane === lane && isVisible(state.event)) paintSelection(p, state.event, matching);
  paintCursor(p);
  return hits.concat(dimmed, matching);
}
