// Package browser drives the pages of package view in Chromium. It stands apart
// because the test imports of a public package end up in its users' go.sum.
package browser

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/internal/testkit/viewtest"
	"github.com/imf-tev/imf-tev/validate"
	"github.com/imf-tev/imf-tev/view"
)

func TestInChromium(t *testing.T) {
	ctx := newTab(t).ctx
	for name, test := range map[string]func(tab){
		"package": browsePackage, "odd times": browseOddTimes, "epoch": browseEpoch,
		"long resource": browseLongResource,
		"long table":    browseLongTable, "failures": browseFailures, "clock": compareClocks,
		"clock times": browseClockTimes,
		"carriers":    browseCarriers,
	} {
		t.Run(name, func(t *testing.T) { test(tab{t, ctx}) })
	}
}

func browsePackage(b tab) {
	const markup = `</script><img id="planted" src="x" onerror="console.error('ran')">`
	dir := viewtest.PackageWith(b, imp.AddOptions{}, viewtest.Sample(b, "chapters.csv"),
		viewtest.Sample(b, "camera.mxf"),
		viewtest.Document("1000", viewtest.Event("ms", "100020", "101000", "name", markup, "kind", markup,
			"comment", markup)))
	report := testkit.Must(validate.Path(b.Context(), dir,
		validate.Options{Package: imp.CheckOptions{NoHashes: true}}, imf.Env{}))
	b.open(b.save(packagePage(b, dir, view.Options{Report: report}, imf.Env{})))
	b.shows("header", "The Lighthouse", "4,500 frames, 3 segments", "Validation passed",
		"Not checked: picture", "; hashes")
	b.shows("#lanes", "V1 Picture 5 resources", "5 events · about V1 Picture")
	b.shows("#count", "11 events")

	b.enter("/", "SHIP wind")
	b.shows("#count", "1 of 11 events")
	b.click("#rows tr")
	b.shows("#inspector", "The storm", "Start 10:01:00:00 1500 60", "End 10:02:10:00 3250 130",
		"Wind, rain and a ship in trouble")
	b.until("document.querySelector('#inspector img').naturalWidth === 192")

	b.shows("#range", "10:00:00:00 – 10:03:00:00")
	b.enter("g", "10:02:00:00", kb.Enter, strings.Repeat("+", 12))
	b.shows("#range", "10:01:59:21 – 10:02:00:04")
	b.press(",")
	b.shows("#cursor", "10:01:59:24")
	b.enter("g", "10:00:00:25", kb.Enter)
	b.shows("#jump-problem", "0 to 24")
	eval[bool](b, `document.getElementById("jump").value = "10:01:00.5", true`)
	b.press(kb.Enter)
	b.shows("#jump-problem", "Give a timecode")
	b.click("#zoom-all")
	b.shows("#range", "10:00:00:00 – 10:03:00:00")

	// The fourth camera shot covers 105 to 145 s of the 180.
	at := eval[[2]float64](b, `(r => [r.x + r.width * 0.7, r.y + 12])(document.querySelectorAll("#lanes canvas")[3].getBoundingClientRect())`)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
	b.shows("#inspector", "First 23:59:40:00 A004C001 Last 00:00:19:24 A004C001", "Objects tlc-track-1",
		"Camera sources")

	b.enter("/", "onerror", kb.Enter)
	b.shows("#inspector", markup, "Count at 1000", "Start 10:01:40:00+ 100020 100.02", "Length 24.5 fr 980 0.98")
	b.shows("#rows", markup)
	b.until("!document.getElementById('planted')")
}

func browseOddTimes(b tab) {
	src := viewtest.Document("30000/1001",
		viewtest.Event("huge", "9007199254740993", "36893488147419103233"), viewtest.Event("static", "", ""),
		viewtest.Event("until", "", "1"),
		viewtest.Event("negative", "-31", "-1"), viewtest.Event("midnight", "30", "30"),
		viewtest.Event("minute", "1829", "1830"), viewtest.Event("since", "2000", ""))
	b.open(b.save(inputPage(b, src, view.Options{Format: format.Options{Start: "23:59:59;00"}}, imf.Env{})))
	b.shows("header", "Not validated", "23:59:59;00 DF")
	b.shows("#rows", "open open static", "open 23:59:59;01 no start", "23:59:57;29 23:59:58;29 30",
		"00:00:00;00 instant",
		"00:00:59;29 00:01:00;02 1", "open no end")
	b.do(chromedp.Focus(chromedp.CSS("#table")))
	b.press(kb.End)
	b.shows("#inspector", " 9007199254740993 ", " 36893488147419103233 ", " 36884480948164362240 ")
	b.enter("g", "00:00:59;29", kb.Enter, kb.ArrowDown, ".")
	b.shows("#inspector", "id minute")
	b.shows("#cursor", "00:01:00;02")
	b.enter("g", "00:01:00;01", kb.Enter)
	b.shows("#jump-problem", "skips")
}

// browseClockTimes has a rate of sound, at which there are no frames to label.
func browseClockTimes(b tab) {
	b.open(b.save(inputPage(b, viewtest.Document("48000", viewtest.Event("a", "2217600", "2289601"),
		viewtest.Event("b", "0", "0")), view.Options{}, imf.Env{})))
	b.shows("#table", "Seconds", "00:00:46.200 00:00:47.700+ 1.500…")
	b.enter("g", "0:46.2", kb.Enter, kb.ArrowDown)
	b.shows("#cursor", "00:00:46.200")
	b.shows("#inspector", "Start 00:00:46.200 2217600 46.2", "Length 72001 1.500020833…")
}

// browseEpoch has a timeline that lies wholly past 53 bits.
func browseEpoch(b tab) {
	const first = 1<<60 + 1
	rate := imf.Rate{Num: 24000, Den: 1001}
	src := viewtest.Document(rate.String(), viewtest.Event("a", fmt.Sprint(int64(first)), fmt.Sprint(int64(first+100))))
	b.open(b.save(inputPage(b, src, view.Options{}, imf.Env{})))
	want, _, err := timecode.Timeline{Rate: rate}.Label(first, rate)
	testkit.NoError(b, err)
	b.press(kb.ArrowDown, ".")
	b.shows("#cursor", want.Add(1).String())
	b.shows("#range", want.String()+" – "+want.Add(100).String())
}

func browseLongResource(b tab) {
	path := filepath.Join(b.TempDir(), "CPL.xml")
	picture := cpltest.Picture([]cpltest.Resource{{File: "a", In: 1<<53 + 1, Length: 50, Intrinsic: 1 << 54}})
	testkit.NoError(b, os.WriteFile(path, []byte(cpltest.Composition(imf.Rate{Num: 25, Den: 1}, picture)), 0o666))
	b.open(b.save(packagePage(b, path, view.Options{}, imf.Env{})))
	b.shows("#events", "no events")
	b.click("#lanes .head")
	b.shows("#inspector", "01:00:00:00 – 01:00:02:00", "50 from 9007199254740993")
}

// browseLongTable has more events than one block of a page holds.
func browseLongTable(b tab) {
	b.open(b.save(inputPage(b, viewtest.Document("25", viewtest.Numbered(10_100)...), view.Options{}, imf.Env{})))
	b.until("document.querySelectorAll('#rows tr').length < 40")
	b.do(chromedp.Focus(chromedp.CSS("#table")))
	b.press(kb.End)
	b.shows("#inspector", "name Shot 10099")
	b.shows("#rows [aria-selected=true]", "Shot 10099")
	b.click("#legend button")
	b.shows("#count", "2,020 of 10,100 events")
	b.enter("/", "e10", kb.Enter)
	b.shows("#count", "43 of") // every fifth of e10, e100 to e109, e1000 to e1099 and e10000 to e10099

	eval[bool](b, `addEventListener("beforeprint", () => { window.printed = document.querySelectorAll("#rows tr").length }), true`)
	_, err := chromedp.Run(b.ctx, chromedp.PrintToPDF(chromedp.PDFPageRanges("1")))
	testkit.NoError(b, err)
	b.until("window.printed === 43 && document.querySelectorAll('#rows tr').length < 40")
}

func browseFailures(b tab) {
	dir := viewtest.PackageWith(b, imp.AddOptions{}, viewtest.Sample(b, "qc.csv"))
	testkit.NoError(b, os.Remove(testkit.Must(filepath.Glob(filepath.Join(dir, "*.mxf")))[0]))
	report := testkit.Must(validate.Path(b.Context(), dir, validate.Options{}, imf.Env{}))
	b.open(b.save(packagePage(b, dir, view.Options{Report: report}, imf.Env{})))
	b.shows("#findings", "Validation failed", "Events missing from E1", "✕ Error", "view-events-left")
	b.click("#lanes .lane:last-child .head")
	b.shows("#inspector", "no events are shown", "(not at hand)")

	b.open(b.save(packagePage(b, viewtest.PackageWith(b, imp.AddOptions{}, viewtest.Sample(b, "chapters.csv")),
		view.Options{ImageBudget: -1}, imf.Env{})))
	b.shows("#verdict", "3 images left out")
	b.press(kb.ArrowDown, kb.ArrowDown)
	b.shows("#inspector", "stills/dusk.png", "Left out: it is over the page's image budget")
}

func browseCarriers(b tab) {
	dir := viewtest.PackageWith(b, imp.AddOptions{}, viewtest.Sample(b, "chapters.csv"))
	p, inPlace := testkit.Must(imp.Open(dir, imp.Options{}, imf.Env{})), imp.Output{InPlace: true}
	notes := imf.NewSource("notes.csv", []byte("Start,Name,Colour\n10:00:30:00,Soft,red\n10:00:40:00,Boom,#2060c0\n"))
	files := []imp.Attachment{{Source: notes}, {Source: viewtest.Sample(b, "stills/dusk.png"), AsIs: true}}
	testkit.Must(p.Sidecar(b.Context(), files, imp.SidecarOptions{}, inPlace, imf.Env{}))
	credits := imf.NewSource("end.csv", []byte("Start,End,Name,Kind\n10:02:50:00,10:03:00:00,Roller,credits\n"))
	testkit.Must(p.Mark(b.Context(), credits, imp.MarkOptions{}, inPlace, imf.Env{}))
	p.Close()
	b.open(b.save(packagePage(b, dir, view.Options{}, imf.Env{})))
	b.shows("#lanes", "M1 Markers 1 event", "E1 chapters 5 events", "S1 notes sidecar 2 events")
	b.shows("#legend", "credits 1", "red 1", "#2060c0 1")
	b.until(`["rgb(217, 64, 64)", "rgb(32, 96, 192)"].every((colour) =>
		[...document.querySelectorAll("#legend path")].some((path) => getComputedStyle(path).stroke === colour))`)
	b.enter("/", "roller")
	b.shows("#count", "1 of 8 events")
	b.click("#rows tr")
	b.shows("#inspector", "Roller", "credits · range", "End 10:03:00:00 4500")
}

// compareClocks holds clock.js to package timecode, in both directions.
func compareClocks(b tab) {
	script := testkit.Must(os.ReadFile(testkit.Repo("view", "assets", "clock.js")))
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		rate, start string
		base        int64
	}{
		{"25", "10:00:00:00", 25}, {"24000/1001", "23:59:59:23", 24}, {"30000/1001", "23:59:00;02", 30},
		{"60000/1001", "00:59:59;58", 60}, {"60000/1001", "01:00:00;00", 30}, {"50", "00:00:00:00", 25},
		{"120000/1001", "00:00:00;000", 120}, {"48000", "01:00:00:00000", 48000}, {"1/10", "00:00:00:00", 1},
	} {
		tl := timecode.Timeline{
			Rate: testkit.Must(imf.ParseRate(c.rate)), Start: testkit.Must(timecode.Parse(c.start, c.base)),
		}
		opt := view.Options{Format: format.Options{Timeline: tl}}
		page := inputPage(b, viewtest.Document(c.rate, viewtest.Event("a", "0", "1")), opt, imf.Env{})
		var cases [][3]string
		for i := range int64(3000) {
			count, rate := i*3-1000, tl.Rate
			if i%3 == 0 {
				count, rate = (rng.Int64N(1<<56)-1<<55)>>rng.IntN(50), imf.Rate{Num: 48000, Den: 1 + rng.Int64N(2)}
			}
			label, exact, err := tl.Label(count, rate)
			testkit.NoError(b, err)
			cases = append(cases, [3]string{
				fmt.Sprint(count), rate.String(), label.String() + map[bool]string{false: "+"}[exact],
			})
		}
		wrong := eval[string](b, fmt.Sprintf(`(() => { %s
			const clock = new Clock(%s);
			return %s.flatMap(([count, rate, want]) => {
				const time = timeOf(BigInt(count), ratio(rate)), frame = clock.frameAt(time), got = clock.timecode(time);
				const back = clock.parse(want.replace("+", ""), frame - 5n, frame + 5n);
				return got === want && back === frame ? [] : [[count, rate, want, got, back]];
			}).slice(0, 3).join("; ");
		})()`, script, clockOf(b, page), testkit.Must(json.Marshal(cases))))
		if wrong != "" {
			b.Errorf("%s from %s: count, rate, want, got, parsed: %s", c.rate, c.start, wrong)
		}
	}
}
