package interval

import (
	"maps"
	"slices"
)

// A Coverage knows how often the new cut uses each part of the old.
type Coverage struct {
	edges []edge
}

// An edge is where the number of uses changes.
type edge struct {
	at             int64
	uses           int   // from here to the next edge
	kept, repeated int64 // before here, the length used at all and more than once
}

// NewCoverage takes the ranges of the old cut that the new one uses.
func NewCoverage(used []Range) *Coverage {
	changes := map[int64]int{}
	for _, r := range used {
		changes[r.Start]++
		changes[r.End]--
	}
	c := new(Coverage)
	var e edge
	for _, at := range slices.Sorted(maps.Keys(changes)) {
		e = e.advance(at)
		e.uses += changes[at]
		c.edges = append(c.edges, e)
	}
	return c
}

func (e edge) advance(to int64) edge {
	if e.uses > 0 {
		e.kept += to - e.at
	}
	if e.uses > 1 {
		e.repeated += to - e.at
	}
	e.at = to
	return e
}

// Of returns how much of a range is used at all, and how much more than once.
func (c *Coverage) Of(r Range) (kept, repeated int64) {
	start, end := c.upTo(r.Start), c.upTo(r.End)
	return end.kept - start.kept, end.repeated - start.repeated
}

func (c *Coverage) upTo(point int64) edge {
	after, _ := slices.BinarySearchFunc(c.edges, point, func(e edge, point int64) int {
		if e.at <= point {
			return -1
		}
		return 1
	})
	if after == 0 {
		return edge{}
	}
	return c.edges[after-1].advance(point)
}
