// The panel that tells all about the selected event or track.

const MAX_LISTED = 1000; // fields, objects or resources in one list

const part = (title, ...content) => [el("h3", title), content];

// listOf stops at a length that a browser can lay out, and says so.
function listOf(items, render, wrap = (rows) => rows) {
  const more = items.length - MAX_LISTED;
  return [
    wrap(items.slice(0, MAX_LISTED).map(render)),
    more > 0 && el("p.warning", `And ${grouped(more)} more, not listed here.`),
  ];
}

function fieldList(fields, namespace = "", numbered = false) {
  let last = namespace;
  return listOf(
    fields,
    (f, i) => {
      const own = f.s ?? namespace;
      const name = numbered ? String(i + 1) : f.n;
      const heading = own !== last && el("dt.wide.namespace.mono", own || "no namespace");
      last = own;
      if (!f.f) return [heading, el("dt", name), el("dd", f.v)];
      return [heading, el("dt.wide", name), el("dd.wide", f.v, fieldList(f.f, own, f.l))];
    },
    (rows) => el("dl", rows),
  );
}

function resourceFigure(resource) {
  const about = el("div.soft", [resource.mimeType, byteSize(resource.size)].filter(Boolean).join(", "));
  const caption = el(
    "figcaption",
    resource.id,
    about,
    resource.absent && el("div.warning", `Left out: ${resource.absent}.`),
  );
  if (resource.absent) return el("figure", caption);
  const image = withAttributes(el("img"), { src: imageURL(resource), alt: resource.id });
  const button = withAttributes(el("button", image), { type: "button", title: "Enlarge", "aria-expanded": false });
  button.addEventListener("click", () =>
    button.setAttribute("aria-expanded", button.getAttribute("aria-expanded") === "false"),
  );
  image.addEventListener("error", () => button.replaceWith(el("span.warning", "The image is damaged.")));
  return el("figure", button, caption);
}

const objectBlock = (object) => el("div.object", el("b", object.id), object.fields && fieldList(object.fields));

function timeTable(e) {
  const { unit, rate } = e.lane;
  const row = (name, count, timecode) =>
    el(
      "tr",
      withAttributes(el("th", name), { scope: "row" }),
      el("td.time", timecode),
      el("td.mono", count !== null && String(count)),
      el("td.mono", count !== null && decimal(timeOf(count, unit), 9)),
    );
  return el(
    "table",
    el(
      "tr",
      el("td"),
      el("th", clock.millis ? "Time" : "Timecode"),
      el("th", `Count at ${rate.replace(/\/1$/, "")}`),
      el("th", "Seconds"),
    ),
    row(e.instant ? "At" : "Start", e.start, timecodeOf(e, e.start)),
    !e.instant && row("End", e.end, timecodeOf(e, e.end)),
    shapeOf(e) === "range" && row("Length", e.end - e.start, !clock.millis && `${framesOf(e)} fr`),
  );
}

function eventPanel(e, { fields, label, objects: objectIndexes = [], resources = [] }) {
  const { lane } = e;
  const objects = objectIndexes.map((i) => lane.objects[i]);
  const figures = [...new Set([...resources, ...objects.flatMap((o) => o.resources ?? [])])].map(
    (i) => lane.resources[i],
  );
  return [
    el("h2", symbolOf(e.kind), e.name),
    el("p.soft", [e.kind.name, e.intended, shapeOf(e), `track ${lane.tag}`, `id ${e.id}`].filter(Boolean).join(" · ")),
    timeTable(e),
    listOf(figures, resourceFigure),
    label &&
      part(
        "Time label",
        el(
          "dl",
          pair("First", label.first, "dd.mono"),
          pair("Last", label.last, "dd.mono"),
          pair("Problem", label.problem, "dd.warning"),
        ),
      ),
    fields && part("Fields", fieldList(fields)),
    objects.length > 0 && part("Objects", listOf(objects, objectBlock)),
  ];
}

function clipName(clip) {
  const { id, path, absent } = fileOf(clip);
  return path || (id ? bare(id) + (absent ? " (not at hand)" : "") : `Resource ${bare(clip.id)}`);
}

function clipBlock(clip) {
  const repeats = clip.repeatCount > 1 ? `, ${clip.repeatCount} times` : "";
  return el(
    "div.object",
    el("div.mono", `${clock.timecode(clip.start)} – ${clock.timecode(clip.end)}`),
    clipName(clip),
    el(
      "div.soft",
      `Segment ${clip.segment + 1}: ${clip.sourceDuration} from ${clip.entryPoint} at ${clip.editRate}${repeats}`,
    ),
  );
}

function relationText({ lane, track, kind = "" }) {
  const name = lane ? `${lane.tag} ${lane.name}` : `${bare(track)} (missing)`;
  return `${name}\n${kind}`;
}

function lanePanel(lane) {
  const { track, clips, fields, objects, resources, rate } = lane;
  const describers = lanes.filter((other) => other.related.some((r) => r.lane === lane));
  return [
    el("h2", el("span.badge", lane.tag), " ", lane.name),
    lane.problem && el("p.warning", `▲ ${lane.problem}`),
    el(
      "dl",
      pair("Sidecar", lane.sidecar?.file),
      pair("Track id", bare(track?.id), "dd.mono"),
      pair("Sequence", track?.element.name),
      pair("Edit rate", (rate ?? track?.editRate) && rateText(rate ?? track.editRate)),
      pair("Events", lane.hasEvents && grouped(lane.events.length)),
      pair("Schemes", lane.schemes.join("\n")),
      lane.related.map((r) => pair("About", relationText(r))),
      pair("Subject of", describers.map((other) => other.tag).join(", ")),
    ),
    clips.length > 0 && part("Resources", listOf(clips, clipBlock)),
    fields && part("Fields of the document", fieldList(fields)),
    resources && part("Ancillary resources", listOf(resources, resourceFigure)),
    objects && part("Objects", listOf(objects, objectBlock)),
  ];
}

function idlePanel() {
  const hint =
    "Select an event in a lane or in the table for its times, fields and images, " +
    "or a track by its name for its resources.";
  return [el("h2", "Nothing selected"), el("p.soft", hint)];
}

async function inspect() {
  const { event, lane } = state;
  const panel = $("inspector");
  const detail = event && (await detailOf(event));
  if (event !== state.event || lane !== state.lane) return;
  panel.classList.toggle("idle", !lane);
  if (event) fill(panel, eventPanel(event, detail));
  else if (lane) fill(panel, lanePanel(lane));
  else fill(panel, idlePanel());
  panel.scrollTop = 0;
  // A screen reader reads out the table's rows by itself.
  if (event && document.activeElement !== $("table")) {
    fill($("spoken"), `${event.name}, ${timesOf(event)}, track ${lane.tag}`);
  }
}
