package flatten

import (
	"cmp"
	"iter"
	"slices"
	"sort"
)

// countPlays yields each event of the sources with how often the spans play it. Its
// time does not grow with those numbers.
func countPlays(sources []*source, spans []span) iter.Seq2[sourceEvent, int64] {
	starts, ends := map[*source]spanEdges{}, map[*source]spanEdges{}
	for _, s := range spans {
		extent := s.extent()
		starts[s.source] = append(starts[s.source], spanEdge{extent.Start, s.repeats})
		ends[s.source] = append(ends[s.source], spanEdge{extent.End, s.repeats})
	}
	return func(yield func(sourceEvent, int64) bool) {
		for _, s := range sources {
			begun := starts[s].summed()
			over := ends[s].summed()
			for i := range s.events {
				e := &s.events[i]
				extent := e.extent()
				// The spans that begin before the event's end, less those over by its start.
				plays := begun.playsBefore(extent.End) - over.playsBefore(extent.Start+1)
				if !yield(sourceEvent{s, e}, plays) {
					return
				}
			}
		}
	}
}

type sourceEvent struct {
	source *source
	event  *event
}

// A spanEdge is where a span starts or ends in its source.
type spanEdge struct {
	at    int64
	plays int64
}

type spanEdges []spanEdge

// summed returns the edges in order, each with the plays of all up to it.
func (edges spanEdges) summed() spanEdges {
	sums := slices.Clone(edges)
	slices.SortFunc(sums, func(a, b spanEdge) int { return cmp.Compare(a.at, b.at) })
	for i := 1; i < len(sums); i++ {
		sums[i].plays += sums[i-1].plays
	}
	return sums
}

// playsBefore returns the plays of the summed edges that lie before a time.
func (edges spanEdges) playsBefore(time int64) int64 {
	n := sort.Search(len(edges), func(i int) bool { return edges[i].at >= time })
	if n == 0 {
		return 0
	}
	return edges[n-1].plays
}
