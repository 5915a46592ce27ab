package interval

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIndexAgreesWithAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	random := func() Range {
		start := rng.Int64N(40) - 20
		return Range{start, start + 1 + rng.Int64N(15)}
	}
	for range 2000 {
		ranges := make([]Range, rng.IntN(20))
		for i := range ranges {
			ranges[i] = random()
		}
		slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Start, b.Start) })
		x, q := New(ranges), random()
		var want []int
		next := int64(math.MaxInt64)
		for i, r := range ranges {
			if r.Start < q.End && q.Start < r.End {
				want = append(want, i)
			}
			if r.Start > q.Start {
				next = min(next, r.Start)
			}
		}
		got := slices.Collect(x.Overlapping(q))
		if !slices.Equal(got, want) || x.Count(q) != len(want) || x.NextStart(q.Start) != next {
			t.Fatalf("%v in %v: got %v, count %d, next %d; want %v, next %d",
				q, ranges, got, x.Count(q), x.NextStart(q.Start), want, next)
		}
	}
}
