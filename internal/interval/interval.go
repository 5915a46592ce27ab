// Package interval finds the ranges of a fixed set that overlap another range,
// in time that grows with the answer and not with the set.
package interval

import (
	"iter"
	"math"
	"slices"
)

// A Range runs from Start up to, but not including, End.
type Range struct{ Start, End int64 }

// An Index is a set of ranges, read as a balanced tree whose root is the middle
// of the list.
type Index struct {
	starts, ends []int64
	reach        []int64 // the greatest end in each subtree
	sortedEnds   []int64
}

// New indexes ranges, which are sorted by Start and not empty.
func New(ranges []Range) *Index {
	n := len(ranges)
	x := &Index{starts: make([]int64, n), ends: make([]int64, n), reach: make([]int64, n)}
	for i, r := range ranges {
		x.starts[i], x.ends[i] = r.Start, r.End
	}
	x.sortedEnds = slices.Clone(x.ends)
	slices.Sort(x.sortedEnds)
	x.build(0, n)
	return x
}

// build fills in reach for the subtree from lo up to hi, and returns its greatest end.
func (x *Index) build(lo, hi int) int64 {
	if lo == hi {
		return math.MinInt64
	}
	mid := lo + (hi-lo)/2
	x.reach[mid] = max(x.ends[mid], x.build(lo, mid), x.build(mid+1, hi))
	return x.reach[mid]
}

// Overlapping yields, in order, the positions of the ranges that overlap r,
// which is not empty.
func (x *Index) Overlapping(r Range) iter.Seq[int] {
	return func(yield func(int) bool) { x.visit(0, len(x.starts), r, yield) }
}

// visit yields what overlaps r in the subtree from lo up to hi. It returns false to stop.
func (x *Index) visit(lo, hi int, r Range, yield func(int) bool) bool {
	mid := lo + (hi-lo)/2
	if lo == hi || x.reach[mid] <= r.Start || x.starts[lo] >= r.End {
		return true
	}
	if !x.visit(lo, mid, r, yield) {
		return false
	}
	overlaps := x.starts[mid] < r.End && x.ends[mid] > r.Start
	if overlaps && !yield(mid) {
		return false
	}
	return x.visit(mid+1, hi, r, yield)
}

// Count returns how many positions [Index.Overlapping] would yield.
func (x *Index) Count(r Range) int {
	begun, _ := slices.BinarySearch(x.starts, r.End)
	ended, _ := slices.BinarySearch(x.sortedEnds, r.Start+1)
	return begun - ended
}

// NextStart returns the least Start after a point, or [math.MaxInt64].
func (x *Index) NextStart(point int64) int64 {
	if i, _ := slices.BinarySearch(x.starts, point+1); i < len(x.starts) {
		return x.starts[i]
	}
	return math.MaxInt64
}
