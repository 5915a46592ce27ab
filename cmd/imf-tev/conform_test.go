package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestConformALanguageVersion(t *testing.T) {
	inScratch(t)
	must(t, "add samples/package samples/chapters.csv -o original")
	tells(t, "conform samples/french --from original -o cleared", exitDone,
		"1 cut out, 1 shortened", "--inserts keep would keep",
		"from 10:00:00:00 to 10:00:10:00 from 10:01:20:00 to 10:01:24:00")
	tells(t, "conform samples/french --from original --inserts keep -o kept", exitDone,
		"0 cut out, 0 shortened", "were kept")
	lists(t, "events kept", "chapters Opening titles 0-250", "chapters Dusk 250-1500", "chapters The storm 1500-3250",
		"chapters Morning 3250-4250", "chapters End credits 4250-4500")
	tells(t, "conform samples/french --from original --inserts some -o no", exitUsage, "keep, clear")
}

func TestConformChoosesCarriers(t *testing.T) {
	inScratch(t)
	save(t, "report.pdf", "%PDF-1.7\n")
	must(t, "add samples/package samples/qc.csv -o all")
	must(t, "sidecar all samples/chapters.csv report.pdf --in-place")
	must(t, "mark all samples/ad-breaks.json --label break --in-place")
	for flags, c := range map[string]struct{ has, note string }{
		"":                 {"qc", `stay with the old cut: "markers" (markers), "chapters" (sidecar)`},
		"--all":            {"chapters markers qc", `stay with the old cut: "report.pdf"`},
		"--track markers":  {"markers", `stay with the old cut: "qc" (track), "chapters" (sidecar)`},
		"--track chapters": {"chapters", `stay with the old cut: "markers" (markers), "qc" (track)`},
	} {
		os.RemoveAll("out")
		tells(t, "conform samples/recut --from all -o out "+flags, exitDone, c.note)
		must(t, "validate out --with samples/recut")
		listing := mustJSON[listed](t, "events out --with samples/recut --json")
		if listing.Others != nil {
			listing.Events = append(listing.Events, listing.Others.Events...)
		}
		var names []string
		for _, e := range listing.Events {
			names = append(names, e.Track)
		}
		slices.Sort(names)
		if got := strings.Join(slices.Compact(names), " "); got != c.has {
			t.Errorf("%q carries %s, want %s", flags, got, c.has)
		}
	}
	tells(t, "conform samples/recut --from all --all --track qc -o no", exitUsage, "not both")
	tells(t, "conform samples/recut --from samples/package -o no", exitInput, "no sidecar of events and no markers")
}

func TestConformASidecarAlone(t *testing.T) {
	inScratch(t)
	save(t, "samples/stills.csv", "Start,Name,Image\n10:00:20:00,Kept,stills/dusk.png\n"+
		"10:00:01:00,Lost,stills/storm.png\n")
	must(t, "sidecar samples/package samples/stills.csv --to json -o beside")
	before := tree(t, "samples/french")["CPL.xml"]

	must(t, "conform samples/french --from beside --with samples/package -o out")
	if playlists, _ := filepath.Glob("out/CPL*"); len(playlists) > 0 {
		t.Errorf("the CPL was written again as %v", playlists)
	}
	lists(t, "events samples/french --with out", "stills Kept 500-500")

	must(t, "conform samples/french --from samples/package --with beside --in-place")
	files := tree(t, "samples/french")
	hasOnlyKeptImage := files["dusk.png"] == tree(t, "samples/stills")["dusk.png"] && files["storm.png"] == ""
	if files["CPL.xml"] != before || !hasOnlyKeptImage {
		t.Error("the CPL changed, or the images are not those of the events that play")
	}
	says(t, files["stills.json"], `"dusk.png"`)
	must(t, "validate samples/french --strict")
	tells(t, "conform samples/french --from samples/package --with beside --in-place", exitInput,
		"already has a sidecar", "remove")
}
