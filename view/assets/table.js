// The table of events. On screen only the rows in view exist.

const ROW_HEIGHT = 24;
const MAX_HEIGHT = 8e6; // browsers cut off taller elements, so past this a pixel scrolls further
const MAX_PRINTED = 2000; // rows: some sixty sheets

const rowsInView = () => Math.max(1, Math.floor($("scroller").clientHeight / ROW_HEIGHT) - 1);
const lastTopRow = () => Math.max(0, state.listed.length - rowsInView());
const rowPitch = () => Math.min(ROW_HEIGHT, MAX_HEIGHT / lastTopRow());
const topRow = () => clamp(Math.round($("scroller").scrollTop / rowPitch()), 0, lastTopRow());

// framesOf gives the length of a range in edit units of the timeline.
function framesOf(e) {
  const [num, den] = timeOf(e.end - e.start, e.lane.unit);
  return decimal([num * clock.rate[0], den * clock.rate[1]], 2);
}

const lengthOf = (e) => (clock.millis ? decimal(timeOf(e.end - e.start, e.lane.unit), 3) : framesOf(e));

function tableRow(e, index) {
  const shape = shapeOf(e);
  const row = el(
    "tr",
    el("td.time", timecodeOf(e, e.start)),
    el("td.time", !e.instant && timecodeOf(e, e.end)),
    shape === "range" ? el("td.length", lengthOf(e)) : el("td.length.soft", shape),
    el("td", e.lane.tag),
    el("td", symbolOf(e.kind), e.kind.name || el("span.soft", "–")),
    el("td", e.intended && [el("span.badge", e.intended), " "], e.name),
    el("td.soft", e.comment),
  );
  return withAttributes(row, { id: `row-${index}`, "aria-rowindex": index + 2, "aria-selected": e === state.event });
}

function drawTable() {
  const { listed, printing } = state;
  const table = $("table");
  $("spacer").style.height = lastTopRow() ? `${$("scroller").clientHeight + lastTopRow() * rowPitch()}px` : "";
  const first = printing ? 0 : topRow();
  const shown = listed.slice(first, first + (printing ? MAX_PRINTED : rowsInView()));
  fill(
    $("rows"),
    shown.map((e, i) => tableRow(e, first + i)),
  );
  table.setAttribute("aria-rowcount", listed.length + 1);
  if (shown.includes(state.event)) {
    table.setAttribute("aria-activedescendant", `row-${first + shown.indexOf(state.event)}`);
  } else {
    table.removeAttribute("aria-activedescendant");
  }
}

function scrollToRow(row) {
  $("scroller").scrollTop = row * rowPitch();
  drawTable();
}

function revealSelection() {
  const row = state.listed.indexOf(state.event);
  if (row < 0) drawTable();
  else scrollToRow(clamp(topRow(), row - rowsInView() + 1, row));
}

function listEvents() {
  const onlyInView = $("in-view").checked;
  state.listed = onlyInView ? state.matches.filter(isVisible) : state.matches;
  const { length } = state.listed;
  const filter = [state.filter, onlyInView && "in view"].filter(Boolean).join(", ");
  $("count").textContent = (filter ? `${grouped(length)} of ` : "") + counted(events.length, "event");
  $("no-rows").hidden = length > 0;
  $("no-rows").textContent = events.length ? `No event matches: ${filter}.` : "There are no events to list.";
  fill(
    $("print-note"),
    filter && `Only: ${filter}. `,
    length > MAX_PRINTED &&
      `The first ${grouped(MAX_PRINTED)} of ${grouped(length)} rows are printed; search or zoom to print others. `,
    `An end is the first frame after the event. Made by ${page.creator}.`,
  );
  scrollToRow(0);
  revealSelection();
}

function startTable() {
  if (clock.millis) fill($("length-heading"), "Seconds");
  $("table").style.setProperty("--time-width", `${Math.ceil(7.3 * (10 + clock.digits)) + 17}px`);
  $("table").classList.toggle("uncommented", !events.some((e) => e.comment));
  $("scroller").addEventListener("scroll", drawTable);
  $("in-view").addEventListener("change", listEvents);
  // Selecting replaces the rows, so a double click is known by its count.
  $("rows").addEventListener("click", (e) => {
    const row = e.target.closest("tr");
    if (row) select(state.listed[row.getAttribute("aria-rowindex") - 2]);
    if (e.detail === 2) fitEvent();
  });
  on("matches", listEvents);
  on("view", () => $("in-view").checked && listEvents());
  on("selection", revealSelection);
  on("jump", () => scrollToRow(rowAt(state.cursor)));
  new ResizeObserver(drawTable).observe($("scroller"));
  listEvents();
}
