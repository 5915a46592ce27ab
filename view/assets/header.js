// The top of the page: what this is, and what validation found.

const SEVERITIES = { error: "✕ Error", warning: "▲ Warning", info: "Note" };

function rateText(rate) {
  const [num, den] = ratio(rate);
  return den === 1n ? String(num) : `${rate} (${+(Number(num) / Number(den)).toPrecision(5)})`;
}

function showFacts() {
  const facts = [
    ["Format", page.format],
    ["Edit rate", rateText(page.clock.rate)],
    ["Start", clock.label(0n) + (clock.dropped ? " DF" : "")],
    ["Length", composition && `${counted(composition.duration, "frame")}, ${counted(segments.length, "segment")}`],
    ["CPL", bare(composition?.id)],
    ["Package (ASSETMAP)", bare(page.packageId)],
    ["Track file", bare(page.trackFileId)],
    ["Document", bare(page.documentId)],
  ];
  fill($("title"), page.title);
  fill(
    $("facts"),
    facts.map(([name, value]) => value && el("div", pair(name, value, "dd.mono"))),
  );
  fill($("creator"), `Made by ${page.creator}.`);
}

function placeText({ file, line, column, offset }) {
  return [file, line, column].filter(Boolean).join(":") + (offset && !line ? `, byte ${offset}` : "");
}

function findingRows(findings) {
  return Object.keys(SEVERITIES).map((severity) => findings.filter((f) => f.severity === severity).map(findingRow));
}

function findingRow(f) {
  const source = [placeText(f.place ?? {}), f.code, f.clause].filter(Boolean).join(" · ");
  const text = el("div", f.message, f.advice && `; ${f.advice}`, el("span.soft", source));
  return el("div.finding", el(`b.${f.severity}`, SEVERITIES[f.severity]), text);
}

function verdictOf(report) {
  if (!report) return [el("b.warning", "Not validated"), el("span.soft", "Nothing was checked for this page.")];
  return [
    report.passed ? el("b.good", "✓ Validation passed") : el("b.error", "✕ Validation failed"),
    el(
      "span",
      [counted(report.errors, "error"), counted(report.warnings, "warning"), counted(report.infos, "note")].join(", "),
    ),
    report.notChecked?.length > 0 && el("span.soft", `Not checked: ${report.notChecked.join("; ")}`),
  ];
}

function coverageOf({ path, package: p }) {
  if (!p) return `Checked ${path}.`;
  const parts = [
    counted(p.playlists, "CPL"),
    counted(p.trackFiles, "Timed Events track file"),
    `the hashes of ${counted(p.hashed, "file")}`,
  ];
  return `Checked in ${path}: ${parts.join(", ")}.`;
}

function showFindings() {
  const { report, notes = [], moreNotes, images } = page;
  const lacking = lanes.filter((lane) => lane.problem);
  const cautions = notes.filter((f) => f.severity !== "info" && !f.code.startsWith("view-")).length;
  const unlisted = (report?.unlisted ?? []).map((u) => ({
    ...u,
    message: `and ${grouped(u.count)} more of the same kind`,
  }));
  fill(
    $("verdict"),
    [
      ...verdictOf(report),
      lacking.length > 0 && el("b.warning", `▲ Events missing from ${lacking.map((lane) => lane.tag).join(", ")}`),
      images.leftOut > 0 && el("b.warning", `▲ ${counted(images.leftOut, "image")} left out`),
      cautions > 0 && el("b.warning", `▲ ${counted(cautions, "warning")} on reading`),
    ].map((item) => item && [item, " "]),
  );
  const imageBytes = `${byteSize(images.bytes)} of a budget of ${byteSize(images.budget)}`;
  fill(
    $("finding-list"),
    report && [findingRows([...(report.findings ?? []), ...unlisted]), el("p.soft", coverageOf(report))],
    notes.length > 0 && [el("h2", "On reading the events for this page"), findingRows(notes)],
    moreNotes > 0 && el("p", `And ${grouped(moreNotes)} more of these kinds.`),
    el("p.soft", `The page holds ${counted(images.shown, "image")}: ${imageBytes}.`),
  );
  $("findings").open = report?.passed === false;
}
