// The timecode ruler with the segments, and the overview of the whole.

const RULER_HEIGHT = 38;
const OVERVIEW_HEIGHT = 18;

// tickSteps lists round distances in labels, each a whole part of a second or a day.
function tickSteps() {
  const base = Number(clock.base);
  const frames = [3, 6, 12, 15];
  for (let ten = 1; ten < base; ten *= 10) frames.push(ten, 2 * ten, 5 * ten);
  const seconds = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200];
  for (let days = 86400; days * base < 4 * REACH; days *= 2) seconds.push(days);
  return [...frames.filter((n) => n < base && base % n === 0).sort((a, b) => a - b), ...seconds.map((s) => s * base)];
}

const TICK_STEPS = tickSteps();

function* ticks(step) {
  const size = BigInt(step);
  const last = frameOf(state.to);
  for (let n = floorDiv(clock.nominal(frameOf(state.from)), size) * size; ; n += size) {
    const frame = clock.fromNominal(n);
    if (frame > last) return;
    yield Number(frame - origin);
  }
}

// rulerTicks returns the positions that get a label, and those that get a mark.
function rulerTicks(scale) {
  const room = 7 * (9 + clock.digits) + 18;
  const major = TICK_STEPS.find((step) => step * scale >= room) ?? TICK_STEPS.at(-1);
  const minor = TICK_STEPS.find((step) => step * scale >= 8 && major % step === 0) ?? major;
  return { major: [...new Set(ticks(major))], minor: [...ticks(minor)] };
}

function paintRuler(p, marks) {
  p.box("raised", 0, 0, p.width, p.height);
  for (const at of marks.minor) p.box("edge", Math.round(p.x(at)), p.height - 4, 1, 4);
  for (const at of marks.major) {
    const x = Math.round(p.x(at));
    p.box("edge", x, 18, 1, p.height);
    if (x >= 0) p.text(clock.label(frameOf(at)), x + 4, 25, p.width - x - 4, "ink", "mono", true);
  }
  segments.forEach((segment, i) => {
    if (!isVisible(segment)) return;
    const [left, right] = p.edges(segment);
    p.box("clip", left, 1, Math.max(right - left - 1, 0.5), 15);
    const x = Math.max(left, 0) + 5;
    p.text(right - x > 80 ? `Segment ${i + 1}` : String(i + 1), x, 9, right - x - 2, "ink", "sans", true);
  });
  paintCursor(p);
}

function paintOverview(p) {
  const x = (position) => ((position - whole.from) / (whole.to - whole.from)) * p.width;
  const width = Math.max(x(state.to) - x(state.from), 14);
  const left = clamp(x((state.from + state.to) / 2) - width / 2, 0, p.width - width);
  p.box("raised", 0, 0, p.width, p.height);
  p.box("accent", left, 2, width, p.height - 4);
  p.box("chosen", left + 1, 3, width - 2, p.height - 6);
  let drawn = -1;
  for (const e of state.matches) {
    const at = Math.round(x(e.from));
    if (at > drawn) {
      p.box("edge", at, 7, 1, p.height - 14);
      drawn = at;
    }
  }
}
