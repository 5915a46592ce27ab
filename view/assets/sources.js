// The source label under the cursor, advanced as docs/scheme-tlc.md says.

const sourceRuns = (page.sources?.runs ?? []).map((run) => ({
  ...run,
  start: BigInt(run.start),
  end: BigInt(run.end),
}));

// sourceAt returns the labels at the start of a frame of the composition.
function sourceAt(frame) {
  const unit = ratio(page.sources.rate);
  const time = [frame * clock.frame[0], clock.frame[1]];
  const count = floorDiv(time[0] * unit[0], time[1] * unit[1]);
  const labelOf = (run) => {
    const phase = ratio(run.phase ?? "0");
    const now = sumOf(phase, sumOf(time, timeOf(-run.start, unit)));
    const timecodes = (run.timecodes ?? []).map((item) => {
      const own = new Clock(item);
      return own.label((own.frameAt(now) - own.frameAt(phase)) * BigInt(item.amount));
    });
    return [...timecodes, run.name].join(" ");
  };
  return sourceRuns.filter((run) => run.start <= count && count < run.end).map(labelOf);
}

function showSource() {
  const label = state.cursor === null ? "–" : sourceAt(frameOf(state.cursor)).join(" · ") || "no label";
  if ($("source").textContent === label) return;
  $("source").textContent = label;
  $("source").title = label;
}

function startSources() {
  if (!page.sources) return;
  $("source-readout").hidden = false;
  on("view", showSource);
}
