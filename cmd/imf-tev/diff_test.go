package main

import (
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

func TestDiff(t *testing.T) {
	inScratch(t)
	const (
		titles = " New picture, 250 frames: 250 frames removed, 10:00:00:00 to 10:00:10:00 of the old cut 0-250"
		shot   = " New picture, 100 frames: 100 frames removed, 10:01:20:00 to 10:01:24:00 of the old cut 2000-2100"
		totals = "image: 350 frames (14 s, 7.8%) new, 350 frames (14 s, 7.8%) gone"
	)
	tells(t, "diff samples/package samples/french", exitDone,
		"10:01:20:00 10:01:24:00 2000 2100 image-2", totals, "audio: 160 s (88.9%) new")
	tells(t, "diff samples/package samples/package/CPL.xml", exitDone, "No events", "image: nothing new, nothing gone")
	lists(t, "diff samples/package samples/french --track image", "image"+titles, "image"+shot)

	for _, name := range []string{"changes.xml", "changes.csv"} {
		tells(t, "diff samples/package samples/french --track image --force -o "+name, exitDone, totals)
		must(t, "add samples/french "+name+" --force -o added-"+name)
		lists(t, "events added-"+name, "changes"+titles, "changes"+shot)
		must(t, "view "+name+" --rate 25 --force -o page.html")
	}
	const piped = "diff samples/package samples/recut --to json --reproducible"
	t.Setenv("SOURCE_DATE_EPOCH", "1700000000")
	first, second := must(t, piped), must(t, piped)
	if o := try(t, first, "mark samples/recut - -o marked"); o.status != exitDone || first != second {
		t.Errorf("the export is not clean and the same each time: %s", o.stderr)
	}
	tells(t, "diff samples/package samples/recut -o samples/recut/CPL.xml", exitInput, "belongs to a package")
	tells(t, "diff samples/package samples/qc.csv", exitInput, "qc.csv")
}

func TestDiffCountsSoundExactly(t *testing.T) {
	inScratch(t)
	cut := func(name string, samples ...int64) {
		sound := cpltest.Track{
			Name: "sound", Element: cpltest.Audio, Rate: imf.Rate{Num: 48000, Den: 1},
			Segments: [][]cpltest.Resource{cpltest.Shots("s", samples...)},
		}
		save(t, name, cpltest.Composition(imf.Rate{Num: 25, Den: 1}, cpltest.Picture(cpltest.Shots("p", 0, 25)), sound))
	}
	cut("old.xml", 0, 48000)
	cut("new.xml", 0, 960, 961, 48001)
	lists(t, "diff old.xml new.xml",
		"audio Join in sound: 0.000021 s removed, 01:00:00:00 to 01:00:00:00 of the old cut 960-960",
		"audio New sound, 0.000021 s 47999-48000")
}

func TestDiffTakesTheExportFlagsOfEvents(t *testing.T) {
	inScratch(t)
	const diff = "diff samples/package samples/french --track image "
	says(t, must(t, diff+"--to esam --label break"), "SignalProcessingNotification")
	tells(t, diff+"--label break", exitUsage, "--label applies to")
	o := try(t, "", diff+"-o https://127.0.0.1/changes.txt?Signature=hidden")
	if o.status != exitInput || strings.Contains(o.stderr, "hidden") {
		t.Errorf("got %+v", o)
	}
}
