package tlc

import (
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestDerived(t *testing.T) {
	origin := trackXML(9, segmentXML(0, 50, timecodeXML(0)), segmentXML(60, 40, timecodeXML(1000)))
	copyOf := func(component string) string { return el("CopiedComponent", component) }
	own, elsewhere := segmentXML(0, 10, timecodeXML(500)), el("SourcePackageID", mxf.NewUMID(imf.ID{1}))
	for _, c := range []struct{ name, components, others, want string }{
		{"the copy wins", derivedXML(9, 0, 5, copyOf(segmentXML(7, 5, timecodeXML(25)))), origin, "7+5 00:00:01:00*"},
		{"a copied sequence", derivedXML(9, 0, 5, copyOf(sequenceXML(own, segmentXML(10, 1)))), "",
			"0+10 00:00:20:00*, 10+1 *"},
		{"a copy in a copy", derivedXML(1, 0, 5, copyOf(sequenceXML(derivedXML(2, 0, 5, copyOf(own))))), "",
			"0+10 00:00:20:00**"},
		{"a reference", own + derivedXML(9, 30, 40), origin,
			"0+10 00:00:20:00, 10+20 00:00:01:05*, 40+10 00:00:40:00*"},
		{"a reference with no length", derivedXML(9, 70, 0), origin, "0+30 00:00:40:10*"},
		{"a reference to a reference", derivedXML(8, 5, 5), trackXML(8, derivedXML(9, 10, 20)) + origin,
			"0+5 00:00:00:15*"},
		{"a source at another rate", derivedXML(9, 20, 10), strings.Replace(origin, "25/1", "50/1", 1),
			"0+10 00:00:00:10*"},
		{"a source with an origin", derivedXML(9, 0, 5),
			strings.Replace(origin, "<TrackSegment>", el("EventOrigin", 61)+"<TrackSegment>", 1), "0+5 00:00:40:01*"},
		{"a reference to a gap", derivedXML(9, 52, 3), origin, "0+3 *"},
		{"a reference out of the file", own + derivedXML(9, 3, 5, elsewhere), origin, "0+10 00:00:20:00, 10+5 *"},
	} {
		tracks := readXML(trackXML(1, c.components), c.others)[:1]
		if got := outline(tracks[0]); got != c.want {
			t.Errorf("%s: %s", c.name, got)
		}
		for _, form := range allForms {
			again := through(tracks, form)
			if outline(again[0]) != c.want || !strings.Contains(everything(again), "TLCDerivedComponent") {
				t.Errorf("%s as %s: %s", c.name, form, outline(again[0]))
			}
		}
	}
	env, found := testkit.Env("")
	testkit.Must(Read(dms(trackXML(1, derivedXML(9, 21, 10)), strings.Replace(origin, "25/1", "50/1", 1)), XML,
		Options{}, env))
	if !found.Has(rule.TLCRounded) {
		t.Errorf("a cut inside a frame is not noted: %v", *found)
	}
}

func TestDerivedLimits(t *testing.T) {
	_, err := Read(dms(trackXML(1, derivedXML(2, 0, 5)), trackXML(2, derivedXML(1, 0, 5))), XML, Options{}, imf.Env{})
	wantError(t, err, "cycle")

	chain, fan := "", trackXML(1, segmentXML(0, 1))
	for id := 1; id < 300; id++ {
		chain += trackXML(id, derivedXML(id+1, 0, 1))
	}
	_, err = Read(dms(chain), XML, Options{}, imf.Env{})
	wantError(t, err, "limit of 200 tracks")
	for id := 2; id < 12; id++ {
		fan += trackXML(id, strings.Repeat(derivedXML(id-1, 0, 0), 10))
	}
	_, err = Read(dms(fan), XML, Options{}, imf.Env{})
	wantError(t, err, "segments; give them copies")
}

func TestDerivedFromAnotherPackage(t *testing.T) {
	var w setWriter
	track := w.tracks(readXML(trackXML(1, derivedXML(7, 25, 10, el("SourcePackageID", mxf.NewUMID(imf.ID{2}))))))
	src := stream(packageSet("MaterialPackage", 1, track...),
		packageSet("SourcePackage", 2, timelineTrack(7, "25/1", timecodeSet(90000, 100, 25, false))))
	tracks := testkit.Must(Read(src, KLV, Options{}, imf.Env{}))
	got := outline(tracks[0])
	if len(tracks) != 1 || got != "0+10 01:00:01:00*" || tracks[0].Segments[0].Derived[0].Package.ID() != (imf.ID{2}) {
		t.Error(got)
	}
}
