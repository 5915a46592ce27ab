package markers

import (
	"cmp"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file looks for signs that a sheet's ends are the last frames of its markers.

func (r *reading) checkRivalEnds() {
	if r.shown.Ends.Evidence != imf.EvidenceDefault {
		return
	}
	if reason := r.signOfLastFrames(); reason != "" {
		taken := r.withEnds(EndsExclusive, "the frames after the markers")
		rival := r.withEnds(EndsInclusive, "their last frames")
		r.warnOf(rivalReading{rule.MarkersEndsShort, "the ends", reason, taken, rival})
	}
}

// An endCounts counts a sheet's ranges of two frames or more, by how they end.
type endCounts struct {
	ranges          int
	meeting         int  // end where the next starts
	oneShort        int  // end one frame before it
	onFirstFrame    int  // end on the first frame of a second
	onLastFrame     int  // end on its last
	wholeSeconds    int  // end on its last, and start on the first of one
	endsComposition bool // one ends on the composition's last frame
	matchesDuration bool // one has a duration by which its end is exclusive
}

func (r *reading) countEnds() (c endCounts) {
	order := r.playingOrder()
	length := r.extent(cmp.Or(r.labelRate, r.editRate)).length
	for i, index := range order {
		m := r.list.marks[index]
		isInSheet := m.end.column != nil
		if !m.hasEnd() || !isInSheet {
			continue
		}
		excess, hasLength := r.excessLength(m)
		if hasLength && excess == 0 {
			return endCounts{matchesDuration: true}
		}
		start := r.placed(m.start, r.placements[index].start)
		end := r.placed(m.end, r.placements[index].end)
		if end.notation == asClock || end.n-start.n < 2 {
			continue
		}
		c.ranges++
		c.endsComposition = c.endsComposition || end.n+1 == length
		if i+1 < len(order) {
			following := order[i+1]
			next := r.placed(r.list.marks[following].start, r.placements[following].start)
			c.meeting += oneIf(next.rate == end.rate && next.n == end.n)
			c.oneShort += oneIf(next.rate == end.rate && next.n == end.n+1)
		}
		if end.notation == asLabel {
			_, _, _, first := r.origin.Add(start.n).Clock()
			_, _, _, last := r.origin.Add(end.n).Clock()
			c.onFirstFrame += oneIf(last == 0)
			c.onLastFrame += oneIf(last == r.origin.Base-1)
			c.wholeSeconds += oneIf(last == r.origin.Base-1 && first == 0)
		}
	}
	return c
}

// signOfLastFrames says what suggests that a sheet's ends are inclusive, if
// anything does.
func (r *reading) signOfLastFrames() string {
	c := r.countEnds()
	areExclusive := c.matchesDuration || c.meeting > 0 && c.meeting >= c.oneShort
	switch {
	case c.ranges == 0 || areExclusive:
		return ""
	case c.oneShort*20 >= c.ranges: // fewer than one in twenty may be chance
		return "markers end one frame before the next starts"
	case c.onLastFrame*2 > c.ranges && (c.onLastFrame > 1 || c.wholeSeconds > 0):
		return "they are on the last frame of a second"
	case c.endsComposition:
		return "one is " + r.opt.timelineName() + "'s last frame"
	case r.list.stated.endsMayBeInclusive && c.onFirstFrame < c.ranges:
		return "their heading often means that"
	}
	return ""
}

// playingOrder returns the indexes of the marks, by their starts.
func (r *reading) playingOrder() []int {
	order := make([]int, len(r.placements))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(r.placements[a].start.n, r.placements[b].start.n), a-b)
	})
	return order
}

func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
