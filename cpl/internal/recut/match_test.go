package recut

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

func shot(file string, in, out int64) Shot { return Shot{cpltest.ID(file), in, out - in} }

func TestMatch(t *testing.T) {
	a, b, flashback := shot("a", 0, 100), shot("b", 0, 10), shot("a", 50, 60)
	for name, c := range map[string]struct {
		old, cut []Shot
		want     []Piece
		choices  []int64
	}{
		"an unchanged cut is one piece": {
			[]Shot{flashback, b, a, b, b}, []Shot{flashback, b, a, b, b}, []Piece{{0, 140, 0}}, nil,
		},
		"trim, insert and reorder": {
			[]Shot{a, b}, []Shot{b, shot("c", 0, 5), shot("a", 20, 30)},
			[]Piece{{0, 10, 100}, {10, 5, New}, {15, 10, 20}}, nil,
		},
		"handles are new picture": {
			[]Shot{flashback}, []Shot{shot("a", 45, 70)}, []Piece{{0, 5, New}, {5, 10, 0}, {15, 10, New}}, nil,
		},
		"the longer use wins": {
			[]Shot{b, flashback, a}, []Shot{shot("a", 50, 100)}, []Piece{{0, 50, 70}}, []int64{0},
		},
		"of equal uses, the next": {
			[]Shot{b, a, b}, []Shot{shot("a", 0, 30), b}, []Piece{{0, 30, 10}, {30, 10, 110}}, []int64{30},
		},
		"the longer use is followed past a cut": {
			[]Shot{shot("a", 0, 50), b, shot("c", 0, 50), b, shot("d", 0, 50)},
			[]Shot{shot("x", 0, 5), b, shot("d", 0, 20)},
			[]Piece{{0, 5, New}, {5, 30, 110}}, []int64{5},
		},
		"or else the first": {[]Shot{b, b, a}, []Shot{a, b}, []Piece{{0, 100, 20}, {100, 10, 0}}, []int64{100}},
	} {
		got, err := Match(c.old, c.cut)
		if err != nil || !slices.Equal(got.Pieces, c.want) || !slices.Equal(got.Choices, c.choices) {
			t.Errorf("%s: got %v, %v; want %v, %v", name, got, err, c.want, c.choices)
		}
	}
}

func shotsOf(frames []cpltest.Frame) []Shot {
	var shots []Shot
	for _, f := range frames {
		shots = append(shots, shot(f.File, f.N, f.N+1))
	}
	return shots
}

func originsOf(pieces []Piece) (origins []int) {
	for _, p := range pieces {
		for n := range p.Length {
			origins = append(origins, New)
			if p.Old != New {
				origins[p.Start+n] = int(p.Old + n)
			}
		}
	}
	return origins
}

func TestMatchAgreesWithFrameByFrameModel(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		old := cpltest.Frames(cpltest.RandomCut(rng, "a", "b"))
		cut := cpltest.Frames(cpltest.RandomCut(rng, "a", "b", "c"))
		if rng.IntN(2) == 0 {
			segments := cpltest.RandomCut(rng, "a", "b")
			segments = cpltest.RandomRecut(rng, segments, "c") // so that shots come twice
			old, cut = cpltest.Frames(segments), cpltest.Frames(cpltest.RandomRecut(rng, segments, "d"))
		}
		match, err := Match(shotsOf(old), shotsOf(cut))
		if err != nil {
			t.Fatal(err)
		}
		got := originsOf(match.Pieces)
		var used []interval.Range
		for _, p := range match.Pieces {
			if p.Old != New {
				used = append(used, interval.Range{Start: p.Old, End: p.Old + p.Length})
			}
		}
		want := cpltest.Origins(old, cut)
		if !slices.Equal(got, want) {
			t.Fatalf("old %v\nnew %v\ngot  %v\nwant %v", old, cut, got, want)
		}
		if got, want := originsOf(match.KeepInserts()), cpltest.KeepInserts(want, len(old)); !slices.Equal(got, want) {
			t.Fatalf("with inserts kept, old %v\nnew %v\ngot  %v\nwant %v", old, cut, got, want)
		}

		from := rng.IntN(len(old))
		to := from + 1 + rng.IntN(len(old)-from)
		var kept, repeated int64
		for frame := from; frame < to; frame++ {
			if first := slices.Index(want, frame); first >= 0 {
				kept++
				if slices.Contains(want[first+1:], frame) {
					repeated++
				}
			}
		}
		k, r := interval.NewCoverage(used).Of(interval.Range{Start: int64(from), End: int64(to)})
		if k != kept || r != repeated {
			t.Fatalf("frames %d to %d of %v: kept %d and repeated %d, want %d and %d",
				from, to, want, k, r, kept, repeated)
		}
	}
}

func TestMatchRefusesAmplification(t *testing.T) {
	var old, cut []Shot
	for i := range int64(2000) {
		old, cut = append(old, shot("a", 2*i, 2*i+1)), append(cut, shot("a", 0, 4000))
	}
	if _, err := Match(old, cut); err == nil {
		t.Error("eight million pieces were accepted")
	}
}

func TestMatchTakesALongHeldFrame(t *testing.T) {
	held := func(frames int) []Shot { return slices.Repeat([]Shot{shot("still", 0, 1)}, frames) }
	old := slices.Concat([]Shot{shot("a", 0, 10)}, held(200_000), []Shot{shot("b", 0, 10)})
	got, err := Match(old, append(held(150_000), shot("b", 0, 10)))
	if want := []Piece{{0, 150_010, 50_010}}; err != nil || !slices.Equal(got.Pieces, want) {
		t.Errorf("got %v, %v; want %v", got.Pieces, err, want)
	}
}

func TestInserts(t *testing.T) {
	x := func(frames int64) Shot { return shot("x", 0, frames) }
	for name, c := range map[string]struct {
		cut  []Shot
		want []Piece
	}{
		"titles and a shot": {
			[]Shot{x(10), shot("a", 10, 50), x(5), shot("a", 55, 100)}, []Piece{{0, 10, 0}, {50, 5, 50}},
		},
		"credits, moved up": {[]Shot{shot("a", 30, 80), x(20)}, []Piece{{50, 20, 80}}},
		"a regrade":         {[]Shot{x(100)}, []Piece{{0, 100, 0}}},
		"one frame longer":  {[]Shot{shot("a", 0, 50), x(6), shot("a", 55, 100)}, nil},
		"nothing taken out": {[]Shot{x(5), shot("a", 0, 100)}, nil},
		"a step backwards":  {[]Shot{shot("a", 0, 55), x(5), shot("a", 50, 100)}, nil},
	} {
		got, err := Match([]Shot{shot("a", 0, 100)}, c.cut)
		if err != nil || !slices.Equal(got.Inserts(), c.want) {
			t.Errorf("%s: got %v, %v; want %v", name, got.Inserts(), err, c.want)
		}
	}
}
