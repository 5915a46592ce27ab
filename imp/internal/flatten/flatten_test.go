package flatten

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	ss "github.com/imf-tev/imf-tev/simplescheme"
)

type (
	files    = map[string]*ss.Document
	segments = [][]cpltest.Resource
)

var (
	film = imf.Rate{Num: 24000, Den: 1001}
	pal  = imf.Rate{Num: 25, Den: 1}
	ms   = imf.Rate{Num: 1000, Den: 1}
)

func between(id string, start, end int64) ss.Event {
	return ss.Event{ID: id, Start: ss.At(start), End: ss.At(end)}
}

func document(rate imf.Rate, events ...ss.Event) *ss.Document {
	return &ss.Document{EditRate: rate, Events: ss.EventsOf(events...)}
}

// flat plays the last track, and requires that no file is read twice.
func flat(
	t *testing.T, rate imf.Rate, docs files, opt Options, tracks ...cpltest.Track,
) (*ss.Document, *testkit.Findings, error) {
	t.Helper()
	p, err := cpl.Read(imf.NewSource("CPL.xml", []byte(cpltest.Composition(rate, tracks...))), imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	unread := map[imf.ID]*ss.Document{}
	for name, doc := range docs {
		unread[cpltest.ID(name)] = doc
	}
	opt.Read = func(id imf.ID) (*ss.Document, error) {
		doc := unread[id]
		delete(unread, id)
		if doc == nil {
			t.Fatalf("%s is unknown, or is read twice", id)
		}
		return doc, nil
	}
	env, found := testkit.Env("flatten")
	doc, err := Track(t.Context(), p, &p.Tracks[len(p.Tracks)-1], opt, env)
	return doc, found, err
}

func generic(s segments) cpltest.Track {
	return cpltest.Track{Name: "events", Element: cpltest.Generic, Segments: s}
}

func collect(t *testing.T, doc *ss.Document, err error) []ss.Event {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	events, err := doc.Collect()
	if err != nil {
		t.Fatal(err)
	}
	return events
}

func show(events []ss.Event) string {
	var parts []string
	for _, e := range events {
		parts = append(parts, fmt.Sprintf("%s %s-%s", e.ID, e.Start, e.End))
	}
	return strings.Join(parts, ", ")
}

func TestRules(t *testing.T) {
	huge, _ := ss.ParseCount("99999999999999999999999999")
	tiny, _ := ss.ParseCount("-99999999999999999999999999")
	shots := func(edges ...int64) segments { return segments{cpltest.Shots("a", edges...)} }
	for _, c := range []struct {
		name     string
		doc      *ss.Document
		segments segments
		want     string
		rate     imf.Rate
		notes    []string
	}{
		{"joined across Segments", document(film, between("e", 5, 25)),
			segments{cpltest.Shots("a", 0, 10), cpltest.Shots("a", 10, 20, 20, 30)}, "e 5-25", film, nil},
		{"cut where the source breaks", document(film, between("e", 5, 25)), shots(0, 10, 20, 30),
			"e 5-10, e~2 10-15", film, nil},
		{"an instant belongs to [in, out)", document(film, between("in", 10, 10),
			between("out", 20, 20), between("before", 0, 10)),
			shots(10, 20), "in 0-0", film, []string{"events-not-played"}},
		{"open, static and huge events are clipped",
			document(film, ss.Event{ID: "open", Start: ss.At(12)}, ss.Event{ID: "static"},
				ss.Event{ID: "huge", Start: tiny, End: huge}),
			shots(10, 20), "static 0-10, huge 0-10, open 2-10", film, nil},
		{"repeats, with a suffix that is taken", document(film, between("e", 0, 1), between("e~2", 1, 2)),
			segments{{{File: "a", Length: 2, Repeats: 2}}}, "e 0-1, e~2 1-2, e~3 2-3, e~2~2 3-4", film, nil},
		{"a repeat joins its neighbours", document(film, ss.Event{ID: "e"}),
			segments{{{File: "a", Length: 2}, {File: "a", In: 2, Length: 2, Repeats: 3},
				{File: "a", In: 4, Length: 1}}}, "e 0-4, e~2 4-6, e~3 6-9", film, nil},
		{"another rate stays while it fits", document(ms, between("e", 100, 200)),
			shots(0, 7, 7, 50), "e 100-200", ms, nil},
		// A frame is 1001/24 ms, so a start at frame 12 is 500.5 ms.
		{"and is refined no more than it must be", document(ms, between("e", 600, 700)), shots(12, 50),
			"e 199-399", imf.Rate{Num: 2000, Den: 1}, []string{"events-finer-rate"}},
		{"no events, repeated without end", document(film, between("e", 0, 1)),
			segments{{{File: "a", Length: 1}, {File: "a", In: 5, Length: 1, Repeats: 1e15}, {File: "a", Length: 1}}},
			"e 0-1, e~2 1000000000000001-1000000000000002", film, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			doc, found, err := flat(t, film, files{"a": c.doc}, Options{}, generic(c.segments))
			for range 2 {
				got := show(collect(t, doc, err))
				if got != c.want || doc.EditRate != c.rate || !slices.Equal(found.Codes(), c.notes) {
					t.Errorf("got %s at %s with %v, want %s at %s with %v", got, doc.EditRate,
						*found, c.want, c.rate, c.notes)
				}
			}
		})
	}
}

func TestTrackThatDoesNotFillItsSegments(t *testing.T) {
	picture := cpltest.Picture(cpltest.Shots("p", 0, 10), cpltest.Shots("p", 0, 10), cpltest.Shots("p", 0, 10))
	track := generic(segments{{{File: "a", Length: 4, Repeats: 9}}, nil, cpltest.Shots("a", 2, 5)})
	doc, _, err := flat(t, pal, files{"a": document(pal, ss.Event{ID: "e"})}, Options{}, picture, track)
	if got, want := show(collect(t, doc, err)), "e 0-4, e~2 4-8, e~3 8-10, e~4 20-23"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMarkers(t *testing.T) {
	track := cpltest.Track{Name: "m", Element: cpltest.Markers, Segments: segments{
		{{In: 5, Length: 5, Intrinsic: 20, Repeats: 2, Markers: []int64{10, 6, 1}}},
		{{Length: 8, Intrinsic: 8, Markers: []int64{8}}},
	}}
	doc, found, err := flat(t, pal, nil, Options{}, track)
	events := collect(t, doc, err)
	got, want := show(events), "marker-2 1-1, marker-2~2 6-6, marker-4 18-18"
	if got != want || !found.Has(rule.EventsNotPlayed) {
		t.Fatalf("got %s with %v, want %s", got, *found, want)
	}
	if f := events[2].Fields.Get("name"); f.Value != "M8" || f.Namespace != "urn:imf-tev:scheme:markers:1" {
		t.Errorf("the name is %+v", f)
	}
}

func TestRefusals(t *testing.T) {
	static := files{"a": document(pal, ss.Event{ID: "e"})}
	once := generic(segments{cpltest.Shots("a", 0, 5)})
	for want, c := range map[string]struct {
		docs   files
		tracks []cpltest.Track
	}{
		"check RepeatCount": {static,
			[]cpltest.Track{generic(segments{{{File: "a", Length: 1, Repeats: 1e15}}})}},
		"two Sequences in one Segment": {static, []cpltest.Track{once, once}},
		"ends before it starts":        {files{"a": document(pal, between("e", 2, 1))}, []cpltest.Track{once}},
		"does not fit in 64 bits":      {files{"a": document(imf.Rate{Num: 1<<62 - 1, Den: 1})}, []cpltest.Track{once}},
	} {
		_, _, err := flat(t, pal, c.docs, Options{}, c.tracks...)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancelStopsEvents(t *testing.T) {
	text := cpltest.Composition(pal, generic(segments{{{File: "a", Length: 1, Repeats: 100}}}))
	p, _ := cpl.Read(imf.NewSource("CPL.xml", []byte(text)), imf.Env{})
	ctx, cancel := context.WithCancel(t.Context())
	read := func(imf.ID) (*ss.Document, error) { return document(pal, ss.Event{ID: "e"}), nil }
	doc, err := Track(ctx, p, &p.Tracks[0], Options{Read: read}, imf.Env{})
	cancel()
	if err == nil {
		_, err = doc.Collect()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func textField(name, value string) ss.Fields {
	return ss.Fields{{Namespace: "urn:x", Name: name, Value: value}}
}

func TestClashingIDs(t *testing.T) {
	file := func(person, still string) *ss.Document {
		e := between("e", 0, 1)
		e.Fields = slices.Concat(textField("who", "p"), textField("all", "p, same"), textField("image", "still"),
			textField("note", "p, and more"))
		doc := document(pal, e)
		doc.Fields = slices.Concat(textField("author", person), textField("tool", "t"))
		doc.Objects = []ss.Object{
			{ID: "p", Fields: textField("name", person)}, {ID: "same", Fields: textField("name", "S")},
			{ID: "team", Fields: textField("lead", "p")},
		}
		for _, r := range [][2]string{{"still", still}, {"logo", "L"}} {
			open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(r[1])), nil }
			doc.Resources = append(doc.Resources, imf.Resource{ID: r[0], Size: 1, Open: open})
		}
		return doc
	}
	doc, found, err := flat(t, pal, files{"a": file("Ann", "1"), "b": file("Bo", "2")}, Options{},
		generic(segments{cpltest.Shots("a", 0, 1), cpltest.Shots("b", 0, 1)}))
	var got []string
	add := func(id string, fields ss.Fields) {
		for _, f := range fields {
			id += "|" + f.Value
		}
		got = append(got, id)
	}
	for _, e := range collect(t, doc, err) {
		add(e.ID, e.Fields)
	}
	for _, o := range doc.Objects {
		add(o.ID, o.Fields)
	}
	for _, r := range doc.Resources {
		add(r.ID, nil)
	}
	add("document", doc.Fields)
	want := []string{"e|p|p, same|still|p, and more", "e~2|p~2|p~2, same|still~2|p, and more",
		"p|Ann", "same|S", "team|p", "p~2|Bo", "team~2|p~2", "still", "logo", "still~2", "document|Ann|t"}
	if !slices.Equal(got, want) || !found.Has(rule.EventsRenamed) || !found.Has(rule.EventsFieldsDropped) {
		t.Errorf("got %q with %v, want %q", got, *found, want)
	}
}

func randomEvents(rng *rand.Rand, file string, last int64) []ss.Event {
	events := make([]ss.Event, rng.IntN(8))
	for i := range events {
		start := rng.Int64N(last+10) - 10
		e := between(fmt.Sprint("e", i), start, start+rng.Int64N(last)*rng.Int64N(2))
		if rng.IntN(8) == 0 {
			e.Start = ss.Count{}
		}
		if rng.IntN(8) == 0 {
			e.End = ss.Count{}
		}
		e.Fields = textField("from", file+e.ID)
		events[i] = e
	}
	return events
}

func TestAgreesWithFrameByFrameModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	rates := []imf.Rate{film, pal, {Num: 50, Den: 1}, {Num: 30000, Den: 1001}, ms, {Num: 2, Den: 3}}
	// The cut is recorded in the event, to compare it too.
	cut := func(e ss.Event, head, length *big.Rat) (ss.Event, error) {
		e.Fields = slices.Concat(e.Fields, textField("head", head.RatString()), textField("length", fmt.Sprint(length)))
		return e, nil
	}
	for range 500 {
		picture, own := rates[rng.IntN(4)], rates[rng.IntN(len(rates))]
		docs, events := files{}, map[string][]ss.Event{}
		for _, name := range []string{"a", "b"} {
			last, _, _ := picture.Floor(50, own)
			events[name] = randomEvents(rng, name, last+1)
			docs[name] = document(own, events[name]...)
		}
		s := cpltest.RandomCut(rng, "a", "b")
		doc, _, err := flat(t, picture, docs, Options{Cut: cut}, generic(s))

		var got []string
		ids, previous := map[string]bool{}, int64(0)
		for _, e := range collect(t, doc, err) {
			start, _ := e.Start.Int64()
			end, _ := e.End.Int64()
			if ids[e.ID] || start < previous {
				t.Fatalf("%s is repeated or out of order", e.ID)
			}
			ids[e.ID], previous = true, start
			got = append(got, fmt.Sprint(e.Fields, doc.EditRate.Seconds(start), doc.EditRate.Seconds(end)))
		}
		var want []string
		for _, p := range cpltest.Play(cpltest.Frames(s), picture, events, own) {
			if p.TailCut {
				p.Event, _ = cut(p.Event, p.Head, new(big.Rat).Sub(p.End, p.Start))
			} else if p.HeadCut {
				p.Event, _ = cut(p.Event, p.Head, nil)
			}
			want = append(want, fmt.Sprint(p.Event.Fields, p.Start, p.End))
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) || !doc.EditRate.MultipleOf(own) {
			t.Fatalf("%v at %s of %v at %s\ngot  %q at %s\nwant %q", s, picture, events, own, got, doc.EditRate, want)
		}
	}
}
