// Placing things. A position is a Number of frames after the origin. Positions
// serve for drawing only: every figure that is shown comes from exact counts.

const MAX_ROWS = 6; // of overlapping ranges in a lane
const REACH = 2 ** 48; // frames from the origin within which a position is finer than a frame
const TRACK_NAMES = {
  image: ["V", "Picture"],
  audio: ["A", "Sound"],
  text: ["T", "Timed text"],
  markers: ["M", "Markers"],
  events: ["E", "Events"],
  sidecar: ["S", "Sidecar"],
  other: ["X", "Other"],
};

const composition = page.composition;
for (const lane of lanes) lane.unit = lane.rate && ratio(lane.rate);
const origin = composition ? 0n : originOf(lanes[0]);

// originOf keeps positions small where counts are huge, as from an epoch.
function originOf({ events, unit }) {
  const middle = events[events.length >> 1];
  const frame = clock.frameAt(timeOf(middle?.start ?? middle?.end ?? 0n, unit));
  return Math.abs(Number(frame)) > REACH / 2 ? frame : 0n;
}

function positionOf(time) {
  const [num, den] = clock.frames(time);
  const part = num % den;
  return Number(num / den - origin) + (part ? Number(part) / Number(den) : 0);
}

const frameOf = (position) => origin + BigInt(Math.floor(position));

// byStart does not subtract, as both starts may be infinite.
function byStart(a, b) {
  if (a.from === b.from) return 0;
  return a.from < b.from ? -1 : 1;
}

function spanOf(item) {
  const start = ratio(item.start);
  const end = sumOf(start, ratio(item.duration));
  return { ...item, start, end, from: positionOf(start), to: positionOf(end) };
}

function placeEvents(lane) {
  for (const e of lane.events) {
    e.from = e.start === null ? -Infinity : positionOf(timeOf(e.start, lane.unit));
    e.to = e.end === null ? Infinity : positionOf(timeOf(e.end, lane.unit));
    e.instant = e.start !== null && e.start === e.end;
  }
  lane.events.sort((a, b) => byStart(a, b) || Number((a.start ?? 0n) - (b.start ?? 0n)));
}

// assignRows gives instants a row of their own, and each range the first that is free.
function assignRows(lane) {
  const top = lane.events.some((e) => e.instant) ? 1 : 0;
  const last = []; // in each row, the range that ends latest
  const overlap = (a, b) => a.end === null || b.start === null || a.end > b.start;
  for (const e of lane.events) {
    if (e.instant) continue;
    let row = 0;
    while (row < last.length && overlap(last[row], e)) row++;
    if (row === MAX_ROWS) {
      row = MAX_ROWS - 1;
      e.crowded = true;
      last[row].crowded = true;
    }
    if (!last[row] || e.to >= last[row].to) last[row] = e;
    e.row = top + row;
  }
  lane.rows = top + last.length;
}

function nameLanes() {
  const seen = {};
  lanes.forEach((lane, i) => {
    const track = composition?.tracks[i];
    lane.track = track;
    const kind = lane.sidecar ? "sidecar" : (track?.kind ?? "events");
    const [letter, name] = TRACK_NAMES[kind] ?? TRACK_NAMES.other;
    seen[kind] = (seen[kind] ?? 0) + 1;
    lane.tag = letter + seen[kind];
    lane.name = lane.sidecar?.name ?? track?.name ?? (kind === "other" ? track.element.name : name);
    lane.hasEvents = kind === "events" || kind === "markers" || kind === "sidecar";
    lane.clips = (track?.resources ?? []).map(spanOf);
    lane.schemes = lane.clips[0]?.descriptor?.schemes ?? [];
  });
  for (const lane of lanes) {
    lane.related = (lane.track?.relationships ?? []).map((r) => ({
      ...r,
      lane: lanes.find((l) => l.track?.id === r.track),
    }));
  }
}

// extentOf is the composition or, without one, what the events cover.
function extentOf(events) {
  if (composition) {
    return { from: 0, to: clamp(positionOf(timeOf(BigInt(composition.duration), clock.rate)), 1, REACH) };
  }
  let from = Infinity;
  let to = -Infinity;
  const include = (x) => {
    if (Math.abs(x) > REACH) return;
    from = Math.min(from, x);
    to = Math.max(to, x);
  };
  for (const e of events) {
    include(e.from);
    include(e.to);
  }
  if (from > to) from = to = 0;
  const startsNearZero = origin === 0n && from > 0 && from <= to - from;
  if (startsNearZero) from = 0;
  return { from: Math.floor(from), to: Math.ceil(Math.max(to, from + 1)) };
}

nameLanes();
lanes.forEach(placeEvents);
lanes.forEach(assignRows);
const segments = (composition?.segments ?? []).map(spanOf);
const events = lanes.flatMap((lane) => lane.events).sort(byStart);
const kinds = gatherKinds(events);
const extent = extentOf(events);

const timecodeOf = (event, count) => (count === null ? "open" : clock.timecode(timeOf(count, event.lane.unit)));
const timesOf = (e) => (e.instant ? timecodeOf(e, e.start) : `${timecodeOf(e, e.start)} – ${timecodeOf(e, e.end)}`);

function shapeOf(e) {
  if (e.start === null) return e.end === null ? "static" : "no start";
  if (e.end === null) return "no end";
  return e.instant ? "instant" : "range";
}

// fileOf names the track file that a resource plays.
function fileOf(clip) {
  const id = clip.trackFileId ?? clip.eyes?.[0].trackFileId;
  return { id, path: page.files[id], absent: id !== undefined && !(id in page.files) };
}
