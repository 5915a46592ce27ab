package main

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
)

func TestLifeOfAPackage(t *testing.T) {
	inScratch(t)
	source := tree(t, "samples")
	says(t, must(t, "add samples/package samples/chapters.csv -o out"), "as a media sequence")
	says(t, must(t, "events out"), "10:01:00:00 10:02:10:00 1500 3250 marker-3 The storm")
	says(t, must(t, "events out --at 00:01:00:00"), "outside the composition, which has 4500 frames from 10:00:00:00")
	says(t, must(t, "validate out --strict"), "passed, 0 errors, 0 warnings")

	// The re-cut has a 125-frame ident, then frames 0 to 1000 and 2000 to 4000
	// of the film, which began at frame 250 of the first cut.
	says(t, must(t, "conform samples/recut --from out -o recut"),
		"1 cut out, 2 shortened", "Opening titles", "from 10:00:00:00 to 10:00:05:00")
	says(t, must(t, "events recut"), "125 1125 marker-2 Dusk",
		"1125 2125 marker-3 The storm", "3125 3375 marker-5 End credits")

	must(t, "relate out --track events --related audio --kind urn:example:hears --in-place")
	says(t, must(t, "info out"), "Related to audio track", "urn:example:hears", "urn:imf-tev:scheme:markers:1")
	must(t, "unrelate out --track events --related audio --in-place")
	if strings.Contains(must(t, "info out"), "urn:example:hears") {
		t.Error("the relationship is still there")
	}

	says(t, must(t, "add out samples/qc.csv --replace events --in-place"), "Replaced track", "imf-tev-backup")
	says(t, must(t, "events out --at 10:01:25:00"), "Flashing", "Clipping")
	must(t, "sidecar out samples/camera.mxf samples/stills/dusk.png --to json --in-place")
	for _, command := range []string{"add", "sidecar"} {
		o := try(t, "", command+" out samples/chapters.csv --dry-run")
		if o.status != exitDone || strings.Contains(o.stderr, rule.ResourcesLeft.Code) {
			t.Errorf("%s carries a list's images, but gave %+v", command, o)
		}
	}
	says(t, must(t, "info out"), "camera.json application/json", "dusk.png image/png")

	before := tree(t, "out")
	says(t, must(t, "remove out --track events --in-place --dry-run"), "nothing was written", "- <TrackId>")
	if !maps.Equal(tree(t, "out"), before) {
		t.Error("a dry run changed the package")
	}
	must(t, "remove out --track events --in-place")
	must(t, "validate out recut --strict")
	if strings.Contains(must(t, "info out"), "Track events") || !maps.Equal(tree(t, "samples"), source) {
		t.Error("the track is still there, or the samples changed")
	}
}

func TestWhichSourceFrameIsThis(t *testing.T) {
	inScratch(t)
	must(t, "add samples/package samples/camera.mxf -o out")
	must(t, "conform samples/recut --from out -o recut")
	type listed struct{ Events []struct{ Label string } }
	label := func(line string) string { return mustJSON[listed](t, line+" --json").Events[0].Label }

	// Frame 3000 of the first cut is frame 1875 of the re-cut.
	// It is 15 s into the sample's clip that starts at 2625 with 23:59:40:00.
	const want = "23:59:55:00 A004C001"
	for _, line := range []string{
		"events samples/camera.mxf --at 3000", "events out --at 10:02:00:00",
		"events out --at 120s", "events recut --at 1875",
	} {
		if got := label(line); got != want || got == label("events out --at 3001") {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}

func TestAddOptions(t *testing.T) {
	inScratch(t)
	r := mustJSON[imp.Result](t, "add samples/package samples/chapters.xml --sequence generic "+
		"--relate audio=urn:example:k --entry-point 10s -o out --json")
	if r.Tracks[0].Sequence != "generic" || len(r.Written) != 4 {
		t.Errorf("got %+v", r)
	}
	says(t, must(t, "events out"), "0 1250 dusk")
	says(t, must(t, "info out"), "urn:example:k")

	o := try(t, "chapters: [1, 2]\n", "add samples/package - --scheme urn:example:house "+
		"--sequence {urn:example:ns}NotesSequence -o house")
	says(t, o.stdout+o.stderr, "Added track")
	says(t, must(t, "info house"), "NotesSequence", "Scheme urn:example:house")
}

func TestWrapAndUnwrap(t *testing.T) {
	inScratch(t)
	must(t, "wrap samples/ad-breaks.json --resource ../logo=samples/stills/dusk.png "+
		"--resources samples/stills --duration 5000 -o a.mxf")
	says(t, must(t, "info a.mxf"), "5000 at 25/1",
		"application/json", "../logo (image/png", "Events 2 at 25/1, from count 1500 to 3250")
	files := mustJSON[struct{ Files []string }](t, "unwrap a.mxf -o parts --json").Files
	if len(files) != 6 || tree(t, "parts")[files[0]] != tree(t, "samples")["ad-breaks.json"] {
		t.Fatalf("got %v", files)
	}
	manifest := filepath.Join("parts", files[5])
	says(t, must(t, "info "+manifest), "bmx manifest", "storm.png")
	says(t, try(t, must(t, "wrap "+manifest+" -o -"), "info -").stdout, "5000 at 25/1", "../logo")
}

func TestConvert(t *testing.T) {
	inScratch(t)
	o := try(t, "In;Title\r\n01:00:01;02;x\r\n", "convert - --rate 25")
	if o.status != exitInput {
		t.Errorf("an ambiguous list gave %+v", o)
	}
	o = try(t, "When,What\n00:01:00;02,Tea\n",
		"convert - --rate 29.97 --start-column When --name-column What --to json")
	says(t, o.stdout, `"1800"`, "Tea")

	o = try(t, "", "convert samples/chapters.csv --rate 25 --start 10:00:00:00 -o chapters.json")
	says(t, o.stderr, rule.ResourcesLeft.Code)
	says(t, must(t, "events chapters.json"), "10:00:10:00 10:01:00:00 250 1500")
}

func TestOddEventsAreListedAsText(t *testing.T) {
	doc := `{"id":"urn:example:a","editRate":"50 1","objects":[],"events":[
		{"id":"static","urn:example:x":{"name":"a\u001b[2J\u009b\tb"}},
		{"id":"huge","startCount":"-50","endCount":"99999999999999999999"}]}`
	o := try(t, doc, "events - --start 01:00:00:00")
	says(t, o.stdout, "- - - - static", "00:59:59:00 - -50 99999999999999999999 huge")
	if strings.ContainsAny(o.stdout, "\x1b\u009b\t") {
		t.Errorf("got %q", o.stdout)
	}

	cue := "WEBVTT\n\n00:46.200 --> 01:06.799\nTea\n"
	says(t, try(t, cue, "events - --at 00:00:46.200").stdout, "00:00:46.200 00:01:06.799 46200 66799")

	inScratch(t)
	doc = strings.Replace(doc, `"-50","endCount":"99999999999999999999"`, `"51"`, 1)
	try(t, doc, "add samples/package - -o out")
	says(t, must(t, "events out"), "10:00:01:00+ 10:03:00:00 51 9000", "exact counts at 50/1")
}

func TestReproducible(t *testing.T) {
	inScratch(t)
	says(t, try(t, "", "wrap samples/chapters.xml --reproducible -o a.mxf").stderr, rule.EpochUnset.Code)
	t.Setenv("SOURCE_DATE_EPOCH", "1767225600")
	for _, line := range []string{"wrap samples/camera.mxf -o -", "convert samples/camera.mxf --to tlc-mxf"} {
		first := must(t, line+" --reproducible")
		if first != must(t, line+" --reproducible") || first == must(t, line) {
			t.Errorf("%s is not reproducible only when asked", line)
		}
	}

	const add = "add samples/package samples/chapters.csv --reproducible --json -o "
	first := mustJSON[imp.Result](t, add+"one")
	must(t, add+"two")
	if !maps.Equal(tree(t, "one"), tree(t, "two")) {
		t.Error("two runs differ")
	}
	says(t, tree(t, "one")[first.CPLPath], "<IssueDate>2026-01-01T00:00:00")

	// Files that differ must not share an id, even if only a picture changed.
	save(t, "samples/stills/dusk.png", tree(t, "samples")["stills/storm.png"])
	third := mustJSON[imp.Result](t, add+"three")
	if third.Written[0].ID == first.Written[0].ID || third.CPL == first.CPL {
		t.Error("different track files share an id")
	}
}
