package tlcbridge

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/schemetest"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

func tlxThroughTLC(t *testing.T, doc *simplescheme.Document, env imf.Env) *simplescheme.Document {
	t.Helper()
	tracks, err := ToTLC(doc, env)
	testkit.NoError(t, err)
	var file strings.Builder
	testkit.NoError(t, tlc.Write(&file, tracks, tlc.KLV, env))
	src := imf.NewSource("tlc", []byte(file.String()))
	tracks = testkit.Must(tlc.Read(src, tlc.KLV, tlc.Options{}, imf.Env{}))
	return testkit.Must(FromTLC(tracks, imf.Rate{}, env))
}

func TestTLXThroughTLC(t *testing.T) {
	for _, c := range tlxCameras() {
		if c.unmarked || c.each == 5 || c.modulus == "30" && c.each == 2 {
			continue // TLC has a base, but not these ways of counting it
		}
		c.frame -= c.frame % 9 // on a whole nanosecond, as TLC has no fractions of one
		labels := strings.Join(c.shoot(300), "")
		env, found := testkit.Env("")
		got := tlxWritten(t, tlxThroughTLC(t, tlxConvert(t, labels, imf.Rate{}, env), env), env)
		if got != labels || found.Has(rule.TLXDropped) {
			t.Errorf("%s at %s: got %.400s, %v", c.modulus, c.rate, got, *found)
		}
	}
}

// A run that starts on the second frame of a pair, or is cut inside a frame, has
// the same label at every instant in TLC.
func TestTLXKeepsPhaseInTLC(t *testing.T) {
	c := tlxCameras()[5]
	doc := tlxConvert(t, strings.Join(c.shoot(8), ""), imf.Rate{Num: 100, Den: 1}, imf.Env{})
	whole := schemetest.Events(t, doc)[0]
	for head := range int64(4) {
		e, err := Cut(whole, big.NewRat(head, 100), nil)
		testkit.NoError(t, err)
		e.End = simplescheme.At(16 - head)
		doc.Events = simplescheme.EventsOf(e)
		back, seen := tlxThroughTLC(t, doc, imf.Env{}), int64(0)
		for _, piece := range schemetest.Events(t, back) {
			start, _ := piece.Start.Int64()
			for at := start; simplescheme.At(at).Compare(piece.End) < 0; at++ {
				got := testkit.Must(LabelAt(piece, back.EditRate.Seconds(at-start)))
				want := testkit.Must(LabelAt(e, back.EditRate.Seconds(at)))
				seen++
				if got[:14] != want[:14] { // PTP runs on within a frame in TLC
					t.Errorf("head %d, at %d: got %s, want %s", head, at, got, want)
				}
			}
		}
		if seen != 16-head {
			t.Errorf("head %d: %d counts have a label", head, seen)
		}
	}
}

func TestTLXNamesWhatTLCLacks(t *testing.T) {
	env, found := testkit.Env("")
	doc := tlxThroughTLC(t, tlxConvert(t,
		`{"TLXptpTimestamp":{"ptpTime":[1,2],"localOffset":-37},"TLXmediaUnitInterval":{"interval":[1,25]},
		"TLXuniqueSourceID":{"sourceID":"5d0c6a52-8a0e-4f0b-9c57-1b2f3a4c5d6e","role":"main"},"lens":{"mm":50},
		"TLXst12":{"timeAddress":[1,2,3,4],"colorFrame":true,"binaryGroups":"12345678",
		"bgFlags":"1","DBB1":"01","DBB2":"ff"}}`, imf.Rate{}, env), env)
	const want = `{"TLXptpTimestamp":{"ptpTime":[1,2]},"TLXmediaUnitInterval":{"interval":[1,25]},` +
		`"TLXuniqueSourceID":{"sourceID":"5d0c6a52-8a0e-4f0b-9c57-1b2f3a4c5d6e"},` +
		`"TLXst12":{"timeAddress":[1,2,3,4],"modulus":"25","binaryGroups":"12345678","DBB1":"01","DBB2":"ff"}}` + "\n"
	if got := tlxWritten(t, doc, env); got != want {
		t.Errorf("got %s", got)
	}
	got := fmt.Sprint(*found)
	if len(*found) != 1 ||
		!strings.Contains(got, "for: TLXmediaUnitInterval, bgFlags, colorFrame, lens, localOffset, role;") {
		t.Errorf("got %s", got)
	}
}

func tlxOfCorpus(t *testing.T, name string, env imf.Env) []string {
	tracks, err := tlc.Read(testkit.Source(t, testkit.Corpus(t, "tlc", name)), tlc.MXF, tlc.Options{}, imf.Env{})
	testkit.NoError(t, err)
	doc, err := FromTLC(tracks, imf.Rate{}, imf.Env{})
	testkit.NoError(t, err)
	written := tlxWritten(t, doc, env)
	check, found := testkit.Env("")
	err = tlx.Check(t.Context(), imf.NewSource(name, []byte(written)), tlx.CheckOptions{Profile: "TLXv1"}, check)
	if err != nil || len(*found) > 0 {
		t.Errorf("%v, %v", err, *found)
	}
	return strings.Split(strings.TrimSpace(written), "\n")
}

// The values are those of the corpus's README.
func TestTLXOfCorpusTLC(t *testing.T) {
	labels := tlxOfCorpus(t, "discontinuous.mxf", imf.Env{})
	for i, want := range map[int]string{0: "[9,0,0,0]", 118: "[9,0,3,28]", 119: "[9,0,4,1]", 353: "[15,37,1,28]",
		479: "[9,1,0,4]", 593: "[0,0,5,27]"} {
		if len(labels) != 594 || !strings.Contains(labels[i], want) {
			t.Fatalf("label %d of %d is not %s", i, len(labels), want)
		}
	}

	env, found := testkit.Env("")
	all := strings.Join(tlxOfCorpus(t, "every-item.mxf", env), "\n") + fmt.Sprint(*found)
	for _, want := range []string{
		`"name":"Kamera Süd 映像"`, `[10,0,0,24]`, `[13,0,0,0],"modulus":"25","binaryGroups":"deadbeef"`,
		`[1665761370,356801000]`,
		"TLCEdgeCode", "TLC_BasicUMID", "TLC_NTP", "IntervalTimeZone", "a TLCMediaCount that TLXmediaCount cannot hold",
		"a TLCSourceIdentifier that",
	} {
		if !strings.Contains(all, want) {
			t.Errorf("%s is missing; the notes are %v", want, *found)
		}
	}
}

// At the rate that ST 2134 prefers, a count of the document is no media unit.
func TestTLXFromAFineTrack(t *testing.T) {
	second := preferredRate.Num
	dynamic := tlc.Dynamic{Rate: imf.Rate{Num: 25, Den: 1}}
	track := &tlc.Track{EditRate: preferredRate}
	for i, item := range []tlc.Item{
		&tlc.SourceName{Name: "A"},
		&tlc.PTP{Dynamic: dynamic, Interval: tlc.Interval{Increment: &tlc.Increment{Amounts: []int64{0, 40e6}}}},
		&tlc.BasicTimecode{Dynamic: dynamic, Base: 25},
	} {
		track.Segments = append(track.Segments,
			tlc.Segment{Start: int64(i) * second, Duration: &second, Label: &tlc.Label{Items: []tlc.Item{item}}})
	}
	doc, err := FromTLC([]*tlc.Track{track}, imf.Rate{}, imf.Env{})
	testkit.NoError(t, err)
	labels := tlxWritten(t, doc, imf.Env{})
	got := tlxOutline(t, tlxConvert(t, labels, imf.Rate{}, imf.Env{}))
	n := strings.Count(labels, "\n")
	if n != 51 || got != "0-25 A | 25-50 1970-01-01T00:00:00.000000000 TAI | 50-75 00:00:00:00" {
		t.Errorf("%d labels, which read as %s", n, got)
	}
}
