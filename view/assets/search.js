// Narrowing the events by words, track and kind.

const MAX_LEGEND = 48; // the search finds rarer kinds
const chosenKinds = new Set();

const fold = (text) =>
  text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "");
const valuesOf = (fields = []) => fields.map((f) => (f.f ? `${f.v ?? ""}\n${valuesOf(f.f)}` : f.v)).join("\n");

// buildIndex gives each event the text that a search looks through. It goes a chunk
// at a time, so that the page stays responsive.
async function buildIndex() {
  for (const lane of lanes) {
    for (const object of lane.objects ?? []) object.words = fold(valuesOf(object.fields));
    for (const chunk of lane.chunks ?? []) {
      const details = await unpack(chunk.details);
      for (const e of chunk.events) {
        const { fields, label, objects } = details[e.place];
        e.words = fold(
          [e.id, e.kind.name, e.intended, timesOf(e), valuesOf(fields), label?.first, label?.last].join("\n"),
        );
        if (objects) e.objects = objects;
      }
    }
  }
}

let indexed = null;
const ensureIndex = () => (indexed ??= buildIndex());

// finder tests an event for a word, which may be in an object that it refers to.
function finder(word) {
  const inObjects = new Map(lanes.map((lane) => [lane, lane.objects?.map((o) => o.words.includes(word))]));
  return (e) => e.words.includes(word) || e.objects?.some((i) => inObjects.get(e.lane)[i]) === true;
}

async function applyFilters() {
  if ($("search").value.trim()) {
    $("count").textContent = "Searching…";
    await ensureIndex();
  }
  const query = $("search").value.trim();
  const lane = lanes[$("track").value];
  const finders = fold(query).split(/\s+/).filter(Boolean).map(finder);
  for (const e of events) {
    const inLane = !lane || e.lane === lane;
    const ofKind = !chosenKinds.size || chosenKinds.has(e.kind);
    e.matches = inLane && ofKind && finders.every((finds) => finds(e));
  }
  state.matches = events.filter((e) => e.matches);
  state.filter = [query && `“${query}”`, lane?.tag, ...[...chosenKinds].map(kindName)].filter(Boolean).join(", ");
  announce("matches");
}

const kindName = (kind) => kind.name || kind.own || "no kind";

function legendButton(kind) {
  const button = el("button", symbolOf(kind), kindName(kind), " ", el("span.soft", grouped(kind.count)));
  button.addEventListener("click", () => {
    if (!chosenKinds.delete(kind)) chosenKinds.add(kind);
    button.setAttribute("aria-pressed", chosenKinds.has(kind));
    applyFilters();
  });
  return withAttributes(button, { type: "button", "aria-pressed": false, title: `Show only: ${kindName(kind)}` });
}

function startSearch() {
  const option = (value, text) => withAttributes(el("option", text), { value });
  fill(
    $("legend"),
    kinds.slice(0, MAX_LEGEND).map(legendButton),
    kinds.length > MAX_LEGEND && el("span.soft", `and ${counted(kinds.length - MAX_LEGEND, "rarer kind")}`),
  );
  fill(
    $("track"),
    option("all", "All tracks"),
    lanes.map((lane, i) => lane.hasEvents && option(i, `${lane.tag} ${lane.name}`)),
  );
  $("track").hidden = $("track").length <= 2;
  $("track").addEventListener("change", applyFilters);
  $("search").addEventListener("focus", ensureIndex);
  $("search").addEventListener("input", applyFilters);
  $("search").addEventListener("keydown", async (e) => {
    if (e.key !== "Enter" && e.key !== "ArrowDown") return;
    e.preventDefault();
    await applyFilters();
    if (!state.listed.length) return;
    step(-Infinity);
    $("table").focus();
  });
}
