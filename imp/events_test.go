package imp

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

var rate25 = imf.Rate{Num: 25, Den: 1}

// loneCut writes a CPL that has only picture, and returns its path.
func loneCut(t testing.TB, rate imf.Rate, segments ...[]cpltest.Resource) string {
	name := filepath.Join(t.TempDir(), "CPL.xml")
	writeText(t, name, cpltest.Composition(rate, cpltest.Picture(segments...)))
	return name
}

func played(t testing.TB, path string, opt Options) (*simplescheme.Document, []simplescheme.Event) {
	t.Helper()
	doc, err := mustOpen(t, path, opt).Events(t.Context(), EventsOptions{}, imf.Env{})
	testkit.NoError(t, err)
	return doc, testkit.Must(doc.Collect())
}

func timesOf(events []simplescheme.Event) string {
	var parts []string
	for _, e := range events {
		parts = append(parts, fmt.Sprintf("%s %s..%s", e.ID, e.Start, e.End))
	}
	return strings.Join(parts, ", ")
}

func TestEventsAfterAdd(t *testing.T) {
	sample := samplePackage
	for name, c := range map[string]struct {
		input imf.Source
		opt   AddOptions
		want  string
	}{
		"across Segments": {eventsAt("25 1", "3000..4500", "0..0", "1400..3300"), AddOptions{},
			"25/1 e1 0..0, e2 1400..3300, e0 3000..4500"},
		"Generic": {eventsAt("24000 1001", "1..4000"), AddOptions{}, "24000/1001 e0 1..4000"},
		"an entry point": {eventsAt("25 1", "0..50", "90..110", ".."), AddOptions{EntryPoint: "4s"},
			"25/1 e2 0..4500, e1 0..10"},
		"two files": {eventsAt("25 1", "10.."),
			AddOptions{Duration: "100", Then: []Clip{{Source: eventsAt("25 1", "0..5")}}},
			"25/1 e0 10..100, e0~2 100..105"},
	} {
		r, _ := mustAdd(t, sample, c.input, c.opt, newDir(t))
		if doc, events := played(t, r.Dir, Options{}); doc.EditRate.String()+" "+timesOf(events) != c.want {
			t.Errorf("%s: got %s %s, want %s", name, doc.EditRate, timesOf(events), c.want)
		}
	}
}

func TestEventsAfterAddOnEveryRealCPL(t *testing.T) {
	for _, path := range slices.Concat(testkit.Glob(t, "cpl/*.xml"), testkit.Glob(t, "imp/*/CPL*.xml")) {
		playlist := testkit.Must(mustOpen(t, path, Options{}).CPL(imf.Env{}))
		if playlist.Duration == 0 {
			continue // imferno-sidecar, which has no timeline
		}
		spans := []string{
			"0..0", fmt.Sprint("0..", playlist.Duration), fmt.Sprint(playlist.Duration-1, "..", playlist.Duration),
		}
		r, _ := mustAdd(t, path, eventsAt(playlist.EditRate.Spaced(), spans...), AddOptions{}, newDir(t))
		want := fmt.Sprintf("e0 %s, e1 %s, e2 %s", spans[0], spans[1], spans[2])
		doc, events := played(t, r.Dir, Options{})
		if timesOf(events) != want || !doc.EditRate.Equal(playlist.EditRate) {
			t.Errorf("%s: got %s at %s, want %s", path, timesOf(events), doc.EditRate, want)
		}
	}
}

func TestEventsNamesEachMissingFile(t *testing.T) {
	r, _ := mustAdd(t, samplePackage, eventsAt("25 1", "1..2"),
		AddOptions{Duration: "100", Then: []Clip{{Source: eventsAt("25 1", "3..4")}}}, newDir(t))
	alone := filepath.Join(t.TempDir(), "CPL.xml")
	writeText(t, alone, readText(filepath.Join(r.Dir, r.CPLPath)))

	_, err := mustOpen(t, alone, Options{}).Events(t.Context(), EventsOptions{}, imf.Env{})
	resources := eventsTracks(t, alone)[0].Resources
	refused(t, err, resources[0].TrackFileID.String(), resources[1].TrackFileID.String(), "option With")
	if !errors.Is(err, ErrMissing) {
		t.Errorf("%v is not ErrMissing", err)
	}
	if _, events := played(t, alone, Options{With: []string{r.Dir}}); timesOf(events) != "e0 1..2, e0~2 103..104" {
		t.Errorf("got %s", timesOf(events))
	}
	_, err = mustOpen(t, alone, Options{}).Events(t.Context(), EventsOptions{Track: "audio"}, imf.Env{})
	refused(t, err, "has no events")
}

func TestEventsBringTheirAncillaryResources(t *testing.T) {
	opt := AddOptions{Wrap: format.WrapOptions{Options: format.Options{Dir: testkit.Repo("samples")}}}
	r, _ := mustAdd(t, samplePackage, sampleInput(t, "chapters.csv"), opt, newDir(t))
	doc, _ := played(t, r.Dir, Options{})
	if len(doc.Resources) == 0 {
		t.Fatal("no resources")
	}
	for _, res := range doc.Resources {
		got := testkit.Must(io.ReadAll(testkit.Must(res.Open())))
		if string(got) != readText(testkit.Repo("samples", "stills", filepath.Base(res.ID))) {
			t.Errorf("%s has other bytes", res.ID)
		}
	}
}

func TestEventsAdvanceACutLabel(t *testing.T) {
	label := func(entryPoint string) string {
		r, _ := mustAdd(t, samplePackage, sampleInput(t, "camera.tlc.xml"),
			AddOptions{EntryPoint: entryPoint}, newDir(t))
		_, events := played(t, r.Dir, Options{})
		return regexp.MustCompile(`\d\d(:\d\d){3}`).FindString(testkit.Must(tlcbridge.LabelAt(events[0], nil)))
	}
	whole := testkit.Must(timecode.Parse(label(""), 25))
	if got, want := label("37"), whole.Add(37).String(); got != want {
		t.Errorf("37 frames after %s the label is %s, want %s", whole, got, want)
	}
}

func TestEventsOfARealMarkerTrack(t *testing.T) {
	doc := mustEvents(t, mustOpen(t, testkit.Corpus(t, "imp", "clipster-5994df-markers"), Options{}), "markers")
	events := testkit.Must(doc.Collect())
	if timesOf(events) != "marker-1 1..1" || events[0].Summary() != "FFOC" || doc.EditRate.String() != "60000/1001" {
		t.Errorf("got %v at %s", events, doc.EditRate)
	}
}

func TestEventsOfACompositionWithoutATrack(t *testing.T) {
	list := cpltest.Resource{Length: 100, Intrinsic: 100, Markers: []int64{5}}
	marks := cpltest.Track{Name: "marks", Element: cpltest.Markers, Segments: [][]cpltest.Resource{{list}}}
	for markers, tracks := range map[bool][]cpltest.Track{false: nil, true: {marks}} {
		name := filepath.Join(t.TempDir(), "CPL.xml")
		writeText(t, name, cpltest.Composition(rate25, append(tracks, cpltest.Picture(cpltest.Shots("p", 0, 100)))...))
		doc, err := mustOpen(t, name, Options{}).Events(t.Context(), EventsOptions{}, imf.Env{})
		if !markers {
			refused(t, err, "no Timed Events track")
		} else if err != nil || len(testkit.Must(doc.Collect())) != 1 {
			t.Errorf("the markers, as the only carrier, were not listed: %v", err)
		}
	}
}
