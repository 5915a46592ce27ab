package flatten

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	ss "github.com/imf-tev/imf-tev/simplescheme"
)

func TestAtAgreesWithPlayingEverything(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	rates := []imf.Rate{film, pal, {Num: 50, Den: 1}, ms, {Num: 2, Den: 3}}
	found := 0
	for range 60 {
		picture, own := rates[rng.IntN(3)], rates[rng.IntN(len(rates))]
		last, _, _ := picture.Floor(50, own)
		docs := files{}
		for _, name := range []string{"a", "b"} {
			docs[name] = document(own, randomEvents(rng, name, last+1)...)
		}
		cut := cpltest.RandomCut(rng, "a", "b")
		whole, wholeFindings, err := flat(t, picture, docs, Options{}, generic(cut))
		if err != nil {
			t.Fatal(err)
		}
		for range 5 {
			at := picture.Seconds(rng.Int64N(int64(len(cpltest.Frames(cut)))+2) - 1)
			doc, err := whole.AtFrame(at, picture)
			want := collect(t, doc, err)
			doc, findings, err := flat(t, picture, docs, Options{At: at}, generic(cut))
			got := collect(t, doc, err)
			if !reflect.DeepEqual(got, want) || !slices.Equal(*findings, *wholeFindings) {
				t.Fatalf("at %s s of %v: got %s, want %s", at, cut, show(got), show(want))
			}
			found += len(got)
		}
	}
	if found == 0 {
		t.Error("no frame held an event")
	}
}

func TestAtNumbersPlaysThatItSkips(t *testing.T) {
	docs := files{"a": document(pal, ss.Event{ID: "e"}, between("e~3", 50, 51), between("e~04", 50, 51))}
	track := generic(segments{{{File: "a", Length: 2, Repeats: 1_000_000}}})
	doc, _, err := flat(t, pal, docs, Options{At: pal.Seconds(1_999_997)}, track)
	// It is play 999,999, and the suffix 3 is another event's.
	if got, want := show(collect(t, doc, err)), "e~1000000 1999996-1999998"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPackedEventsComeBackWhole(t *testing.T) {
	huge, _ := ss.ParseCount("-" + strings.Repeat("9", 200))
	attrs := []ss.Attr{{Namespace: "urn:b", Name: "lang", Value: "fr"}, {Name: "empty"}}
	nested := ss.Fields{{Name: "n", Kind: ss.Number, Value: "1.50"}, {Name: "z", Kind: ss.Null}}
	events := []ss.Event{
		{ID: "bare"},
		{ID: strings.Repeat("i", longText), Start: huge, End: ss.At(-1), Fields: ss.Fields{
			{Namespace: "urn:a", Name: "n", Value: strings.Repeat("é", longText), Attrs: attrs},
			{Namespace: "urn:a", Name: "group", Kind: ss.Group, Fields: nested},
		}},
		{ID: strings.Repeat("i", longText-1), Start: ss.At(1<<63 - 1), Fields: nested},
	}
	events = slices.Repeat(events, chunkSize/100)
	var packed packedEvents
	for _, e := range events {
		packed.add(e)
	}
	var room ss.Fields
	records := slices.Collect(packed.records())
	for i, record := range records {
		got := packed.whole(record, room)
		if !reflect.DeepEqual(got, events[i]) {
			t.Fatalf("event %d: got %v, want %v", i, got, events[i])
		}
		room = got.Fields
	}
	if len(records) != len(events) || len(packed.chunks) < 2 {
		t.Errorf("got %d records in %d chunks", len(records), len(packed.chunks))
	}
}
