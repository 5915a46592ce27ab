// Themes, printing, and the start.

const systemDark = matchMedia("(prefers-color-scheme: dark)");
let dark = systemDark.matches;

function applyTheme() {
  document.documentElement.dataset.theme = dark && !state.printing ? "dark" : "light";
  $("theme").setAttribute("aria-pressed", dark);
  drawTimeline();
}

function setDark(value) {
  if (state.printing) return; // print media always claim a light scheme
  dark = value;
  applyTheme();
}

let beforePrint = {};

function setPrinting(printing) {
  if (printing === state.printing) return;
  if (printing) beforePrint = { open: $("findings").open, row: topRow() };
  state.printing = printing;
  $("findings").open = printing || beforePrint.open;
  applyTheme();
  drawTable();
  if (!printing) scrollToRow(beforePrint.row);
}

$("waiting").hidden = true;
$("app").hidden = false;
showFacts();
showFindings();
startTimeline();
startControls();
startSearch();
startSources();
showAll();
applyTheme();
startTable();
on("selection", inspect);
await inspect();
$("theme").addEventListener("click", () => setDark(!dark));
systemDark.addEventListener("change", () => setDark(systemDark.matches));
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
document.body.classList.add("ready");
