package imp

import (
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// withFourSchemes returns the sample package, which runs at 25, with four carriers:
// a track of markers, a track of another child of the Simple Scheme, a sidecar with no
// extensions, and a track that is not of the Simple Scheme at all.
func withFourSchemes(t *testing.T) *Package {
	dir := copySample(t)
	review := imf.NewSource("review.csv", []byte("Start (frames),End (frames),Name,Reel\n25,50,Flash,R1\n"))
	mustAdd(t, dir, review, AddOptions{}, inPlace)

	ads := imf.NewSource("ads.json", []byte(`{"id": "urn:example:d", "editRate": "10 1", "objects": [], "events": [
		{"id": "spot", "startCount": "5", "endCount": "11", "urn:example:ads": {"sponsor": "Z"}}]}`))
	mustAdd(t, dir, ads, AddOptions{}, inPlace)

	house := AddOptions{Sequence: "{urn:example:cpl}NotesSequence"}
	house.Wrap.Descriptor.Schemes = []string{"urn:example:notes"}
	mustAdd(t, dir, imf.NewSource("notes.yaml", []byte("notes:\n  - at: 3\n")), house, inPlace)

	bare := eventsAt("25 1", "20..20")
	bare.Name = "bare.xml"
	mustAttach(t, dir, SidecarOptions{}, inPlace, Attachment{Source: bare})
	return mustOpen(t, dir, Options{})
}

// The rules are those of "Listing everything" in docs/carriers.md.
func TestJoinEventsOfSeveralSchemes(t *testing.T) {
	p := withFourSchemes(t)
	carriers := p.Carriers(testkit.Must(p.CPL(imf.Env{})))
	env, found := newEnv()
	doc := testkit.Must(p.JoinEvents(t.Context(), carriers, EventsOptions{}, env))
	events := testkit.Must(doc.Collect())

	// 50 is the lowest rate that holds both tenths of a second and frames at 25. The
	// events are at 0.5 to 1.1 s, at 0.8 s, and at 1 to 2 s.
	const want = "ads/spot 25..55, bare/e0 40..40, review/marker-1 50..100"
	if got := timesOf(events); got != want || doc.EditRate != (imf.Rate{Num: 50, Den: 1}) {
		t.Fatalf("got %s at %s, want %s at 50/1", got, doc.EditRate, want)
	}
	finding(t, found, rule.EventsLeftOut, "notes", "not of the Simple Scheme")
	if len(*found) != 1 {
		t.Errorf("the findings are %v", *found)
	}

	// Only a marker gains the further field. Other events keep just what they had.
	spot, bare, flash := events[0], events[1], events[2]
	if len(spot.Fields) != 1 || spot.Fields.In("urn:example:ads").Get("sponsor").Value != "Z" {
		t.Errorf("the event of another scheme has %+v", spot.Fields)
	}
	if len(bare.Fields) != 0 {
		t.Errorf("the event with no fields has %+v", bare.Fields)
	}
	marker, _ := markers.FromFields(flash.Fields)
	wantExtra := []markers.Extra{{Name: "Reel", Value: "R1"}, {Name: "carrier", Value: "review"}}
	if marker.Name != "Flash" || !slices.Equal(marker.Extra, wantExtra) {
		t.Errorf("the marker is %+v", marker)
	}
}

func TestJoinEventsOfNoSimpleSchemeIsEmpty(t *testing.T) {
	p := withFourSchemes(t)
	carriers := p.Carriers(testkit.Must(p.CPL(imf.Env{})))
	notes := slices.DeleteFunc(carriers, func(c Carrier) bool { return c.Name != "notes" })
	env, found := newEnv()
	doc := testkit.Must(p.JoinEvents(t.Context(), notes, EventsOptions{}, env))
	finding(t, found, rule.EventsLeftOut, "notes")
	events := testkit.Must(doc.Collect())
	if len(events) != 0 || doc.EditRate != rate25 {
		t.Errorf("got %s at %s", timesOf(events), doc.EditRate)
	}
}
