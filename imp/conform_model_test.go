package imp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// randomEvents returns instants and ranges within a cut, with labels of several scopes.
func randomEvents(rng *rand.Rand, frames int64) (events []simplescheme.Event) {
	for i := range 10 {
		start := rng.Int64N(frames)
		end := min(frames, start+rng.Int64N(25)*rng.Int64N(2))
		kind := []string{"", "chapter", "credits", "recap"}[rng.IntN(4)]
		m := markers.Marker{Name: fmt.Sprint("event ", i), Kind: kind}
		events = append(events, simplescheme.Event{
			ID: fmt.Sprint("e", i), Start: simplescheme.At(start), End: simplescheme.At(end), Fields: m.Fields(),
		})
	}
	return events
}

// modelled returns the pieces that events play over frames with those origins.
func modelled(events []simplescheme.Event, origins []int, rate imf.Rate) (pieces []simplescheme.Event) {
	var frames []cpltest.Frame
	for _, origin := range origins {
		frames = append(frames, cpltest.Frame{File: map[bool]string{true: "events"}[origin >= 0], N: int64(origin)})
	}
	for _, p := range cpltest.Play(frames, rate, map[string][]simplescheme.Event{"events": events}, rate) {
		start, _, _ := rate.Count(p.Start)
		end, _, _ := rate.Count(p.End)
		pieces = append(pieces, simplescheme.Event{Start: simplescheme.At(start),
			End: simplescheme.At(end), Fields: p.Event.Fields})
	}
	return pieces
}

// namedTimes leaves out the ids, which markers do not have.
func namedTimes(events []simplescheme.Event) (lines []string) {
	for _, e := range events {
		m, _ := markers.FromFields(e.Fields)
		lines = append(lines, fmt.Sprintf("%s (%s) %s..%s", m.Name, m.Kind, e.Start, e.End))
	}
	slices.Sort(lines)
	return lines
}

func carried(t testing.TB, dir, track string) []simplescheme.Event {
	t.Helper()
	doc, err := mustOpen(t, dir, Options{}).Events(t.Context(), EventsOptions{Track: track, Pairs: true}, imf.Env{})
	testkit.NoError(t, err)
	return testkit.Must(doc.Collect())
}

// inEveryCarrier returns a package that has the events as the track "notes", the
// sidecar "beside" and markers.
func inEveryCarrier(t testing.TB, cut string, rate imf.Rate, events []simplescheme.Event) string {
	doc := &simplescheme.Document{ID: otherID, EditRate: rate, Events: simplescheme.EventsOf(events...)}
	env, _ := newEnv()
	r, err := mustOpen(t, cut, Options{}).AddDocument(t.Context(), doc, AddOptions{Name: "notes"}, newDir(t), env)
	testkit.NoError(t, err)
	p := mustOpen(t, r.Dir, Options{})
	testkit.Must(p.edit(t.Context(), inPlace, env, func(c *change) error {
		maker := testkit.Must(c.newMarkMaker(imf.Place{}, MarkOptions{}))
		testkit.NoError(t, maker.mark(doc, false))
		return c.attachDocument(doc, "beside.json", string(simplescheme.JSON))
	}))
	return r.Dir
}

// changesOf is the frame-by-frame model of diff.
func changesOf(origins []int, oldLength int) (changes []string, fresh, gone int64) {
	goneIn := func(from, to int) (n int64) {
		for frame := from; frame < to; frame++ {
			if !slices.Contains(origins, frame) {
				n++
			}
		}
		return n
	}
	left, start := 0, 0 // where the old cut was left, and where the new frames since then began
	for frame, origin := range append(slices.Clone(origins), oldLength) {
		switch {
		case origin < 0:
			fresh++
			continue
		case start < frame:
			changes = append(changes, fmt.Sprintf("new %d..%d -%d", start, frame, goneIn(left, origin)))
		case origin != left && frame > 0 && frame < len(origins):
			changes = append(changes, fmt.Sprintf("join %d..%[1]d -%d", frame, goneIn(left, origin)))
		}
		left, start = origin+1, frame+1
	}
	return changes, fresh, goneIn(0, oldLength)
}

func requireDiff(t *testing.T, old, cut string, origins []int, oldLength int) {
	t.Helper()
	diff := testkit.Must(mustOpen(t, cut, Options{}).Diff(mustOpen(t, old, Options{}), DiffOptions{}, imf.Env{}))
	picture := diff.Tracks[0]
	var got []string
	for i, e := range testkit.Must(diff.Events.Collect()) {
		got = append(got, fmt.Sprintf("%s %s..%s -%d", e.Fields.Get("kind").Value, e.Start, e.End,
			picture.Changes[i].Removed))
	}
	want, fresh, gone := changesOf(origins, oldLength)
	if !slices.Equal(got, want) || picture.New != fresh || picture.Gone != gone {
		t.Fatalf("diff for %v\ngot  %q, %d new, %d gone\nwant %q, %d new, %d gone",
			origins, got, picture.New, picture.Gone, want, fresh, gone)
	}
}

// Each cut is conformed from the one before, so pieces are cut again.
func TestCarriersAndDiffAgreeWithFrameByFrameModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for round := range 20 {
		rate := []imf.Rate{rate25, {Num: 24000, Den: 1001}, {Num: 30000, Den: 1001}}[round%3]
		shots := cpltest.RandomRecut(rng, cpltest.RandomCut(rng, "p", "q"), "r")
		events := randomEvents(rng, int64(len(cpltest.Frames(shots))))
		old := inEveryCarrier(t, loneCut(t, rate, shots...), rate, events)
		for generation := range 2 {
			next := cpltest.RandomRecut(rng, shots, fmt.Sprint("version ", generation))
			if rng.IntN(5) == 0 {
				next = cpltest.RandomCut(rng, "p", "q", "r")
			}
			cut, oldFrames := loneCut(t, rate, next...), cpltest.Frames(shots)
			origins := cpltest.Origins(oldFrames, cpltest.Frames(next))
			requireDiff(t, old, cut, origins, len(oldFrames))

			opt := ConformOptions{All: true}
			if rng.IntN(2) == 0 {
				opt.Inserts, origins = cpl.KeepInserts, cpltest.KeepInserts(origins, len(oldFrames))
			}
			r, _, err := tryConform(t, cut, old, opt, newDir(t))
			testkit.NoError(t, err)
			requireValid(t, r.Dir)

			// A track joins pieces that come together again, and the other two have
			// forgotten that they were one. So each is held to what it played before.
			for _, track := range []string{"notes", "beside", "markers"} {
				before := events
				if generation > 0 {
					before = carried(t, old, track)
				}
				got, want := carried(t, r.Dir, track), modelled(before, origins, rate)
				isSame := slices.Equal(namedTimes(got), namedTimes(want))
				if generation > 0 && track == "notes" {
					isSame = slices.Equal(framesUnder(got), framesUnder(want))
				}
				if !isSame {
					t.Fatalf("round %d, %s with %+v over %v\ngot  %q\nwant %q",
						round, track, opt, origins, namedTimes(got), namedTimes(want))
				}
			}
			old, shots = r.Dir, next
		}
	}
}

// framesUnder gives each frame of each event.
func framesUnder(events []simplescheme.Event) (frames []string) {
	for _, e := range events {
		start, end := testkit.Must(e.Start.Int64()), testkit.Must(e.End.Int64())
		for frame := start; frame < max(end, start+1); frame++ {
			frames = append(frames, fmt.Sprint(e.Summary(), "@", frame))
		}
	}
	slices.Sort(frames)
	return frames
}
