package imp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

func TestConformFollowsABumperIntoItsPart(t *testing.T) {
	bumper := cpltest.Shots("bumper", 0, 25)
	part := func(file string) []cpltest.Resource { return cpltest.Shots(file, 0, 100) }
	cut := loneCut(t, rate25, slices.Concat(part("one"), bumper, part("two"), bumper, part("three")))
	old, _ := mustAdd(t, cut, eventsAt("25 1", "0..100", "100..225", "225..350"), AddOptions{}, newDir(t))
	r := mustConform(t, loneCut(t, rate25, slices.Concat(cpltest.Shots("recap", 0, 50), bumper, part("three"))),
		old.Dir, newDir(t))
	if _, events := played(t, r.Dir, Options{}); timesOf(events) != "e2 50..175" {
		t.Errorf("got %s", timesOf(events))
	}
}

// markedCut is one Segment of the file "p", with markers given as "LABEL@OFFSET".
func markedCut(t testing.TB, shots []cpltest.Resource, marks ...string) string {
	length := int64(len(cpltest.Frames([][]cpltest.Resource{shots})))
	list := cpltest.Resource{Length: length, Intrinsic: length, Markers: []int64{0}}
	track := cpltest.Track{Name: "markers", Element: cpltest.Markers, Segments: [][]cpltest.Resource{{list}}}
	var xml strings.Builder
	for _, mark := range marks {
		label, offset, _ := strings.Cut(mark, "@")
		fmt.Fprintf(&xml, "<Marker><Label>%s</Label><Offset>%s</Offset></Marker>", label, offset)
	}
	const placeholder = `<Marker><Label scope="urn:example:markers">M0</Label><Offset>0</Offset></Marker>`
	name := loneCut(t, rate25, shots)
	writeText(t, name, strings.Replace(cpltest.Composition(rate25, track, cpltest.Picture(shots)),
		placeholder, xml.String(), 1))
	return name
}

func TestConformMarkers(t *testing.T) {
	whole := cpltest.Shots("p", 0, 100)
	logo := cpltest.Shots("logo", 0, 10)
	for name, c := range map[string]struct {
		old, cut, want string
		note           *rule.Rule
	}{
		"a range loses its first frame": {
			old: markedCut(t, whole, "FFEC@30", "LFEC@59"), cut: newCut(t), want: "FFEC@25 LFEC@44 FFEC@45 LFEC@54",
		},
		"the programme has one start and one end": {
			old: markedCut(t, whole, "FFOC@0", "LFOC@99"), cut: newCut(t), want: "FFOC@0 LFOC@94",
		},
		"markers at the very end": {
			old: markedCut(t, whole, "FFEC@90", "LFEC@100",
				"LFOC@100"), cut: newCut(t), want: "FFEC@85 LFEC@94 LFOC@94",
		},
		"a lone FFOC is not repeated": {
			old: markedCut(t, whole, "FFOC@55", "FPCI@56"), cut: newCut(t), want: "FFOC@40 FPCI@41 FPCI@51",
		},
		"a new logo lies before FFOC": {
			old: markedCut(t, whole, "FFOC@0", "LFOC@99"), cut: loneCut(t, rate25, logo, whole),
			want: "FFOC@10 LFOC@109", note: rule.ConformProgramme,
		},
		"the new cut has markers": {
			old:  markedCut(t, whole, "FFOC@0", "FPCI@20", "FPCI@50", "LFOC@99"),
			cut:  markedCut(t, slices.Concat(logo, whole), "FFOC@0", "FPCI@30"),
			want: "FFOC@0 FPCI@30 FPCI@60 LFOC@109", note: rule.ConformOwnMarkers,
		},
		"all are cut out": {old: markedCut(t, whole, "FPCI@30"), cut: newCut(t)},
	} {
		t.Run(name, func(t *testing.T) {
			r, found, err := tryConform(t, c.cut, c.old, ConformOptions{}, newDir(t))
			testkit.NoError(t, err)
			doc := mustEvents(t, mustOpen(t, r.Dir, Options{}), "markers")
			var got []string
			for _, e := range testkit.Must(doc.Collect()) {
				got = append(got, fmt.Sprint(e.Summary(), "@", e.Start))
			}
			if strings.Join(got, " ") != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
			if c.note != nil {
				finding(t, found, c.note)
			} else if found.Has(rule.ConformProgramme) {
				t.Errorf("got %v", *found)
			}
			t.Run("schema", func(t *testing.T) { requireSchemas(t, writtenXML(&r.Result)...) })
		})
	}
}

func TestConformReportsAlikeOnEveryCarrier(t *testing.T) {
	_, events := played(t, oldCut(t, eventsAt("25 1", "0..10", "15..45", "20..20", "55..56"), AddOptions{}), Options{})
	old := inEveryCarrier(t, loneCut(t, rate25, cpltest.Shots("p", 0, 100)), rate25, events)
	r, _, err := tryConform(t, newCut(t), old, ConformOptions{All: true}, newDir(t))
	testkit.NoError(t, err)
	var got []string
	for _, report := range r.Reports {
		got = append(got, fmt.Sprint(report.Carrier, " ", report.Name, " ", report.Events, " ", report.CutOut[0].Start,
			report.Shortened[0].Kept, report.Repeated[0].Start, report.Empty[0].Start, report.Empty[0].End))
	}
	want := []string{
		"markers markers 4 20 10 55 20 25", "track notes 4 20 10 55 20 25", "sidecar beside 4 20 10 55 20 25",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	_, _, err = tryConform(t, newCut(t), old, ConformOptions{All: true, Track: "notes"}, newDir(t))
	refused(t, err, "not both")
}

func TestConformKeepsEventsOverARegrade(t *testing.T) {
	old := oldCut(t, eventsAt("25 1", "0..60", "60..100"), AddOptions{})
	regraded := loneCut(t, rate25, cpltest.Shots("hdr", 5, 105))
	r, found, err := tryConform(t, regraded, old, ConformOptions{}, newDir(t))
	testkit.NoError(t, err)
	finding(t, found, rule.ConformNoPicture)
	if want := []Stretch{{0, 100, "01:00:00:00", "01:00:04:00"}}; !slices.Equal(r.Inserts, want) {
		t.Errorf("got %v, want %v", r.Inserts, want)
	}
	r, found, err = tryConform(t, regraded, old, ConformOptions{Inserts: cpl.KeepInserts}, newDir(t))
	testkit.NoError(t, err)
	_, events := played(t, r.Dir, Options{})
	if timesOf(events) != "e0 0..60, e1 60..100" || found.Has(rule.ConformNoPicture) {
		t.Errorf("got %s with %v", timesOf(events), *found)
	}
}
