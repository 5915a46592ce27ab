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

// signOfLastFrames says what suggests that a sheet's ends are inclusive, if
// anything does.
func (r *reading) signOfLastFrames() string {
	var (
		ranges          int // of two frames or more, among which the others count
		meeting         int // that end where the next starts
		oneShort        int // that end one frame before it
		onFirstFrame    int // that end on the first frame of a second
		onLastFrame     int // that end on its last
		wholeSeconds    int // that also start on the first of one
		endsComposition bool
	)
	order := r.playingOrder()
	length := r.extent(cmp.Or(r.labelRate, r.editRate)).length
	for i, index := range order {
		m := r.list.marks[index]
		if !m.hasEnd() || m.end.column == nil {
			continue
		}
		if excess, ok := r.excessLength(m); ok && excess == 0 {
			return ""
		}
		start := r.placed(m.start, r.placements[index].start)
		end := r.placed(m.end, r.placements[index].end)
		if end.notation == asClock || end.n-start.n < 2 {
			continue
		}
		ranges++
		endsComposition = endsComposition || end.n+1 == length
		if i+1 < len(order) {
			following := order[i+1]
			next := r.placed(r.list.marks[following].start, r.placements[following].start)
			meeting += oneIf(next.rate == end.rate && next.n == end.n)
			oneShort += oneIf(next.rate == end.rate && next.n == end.n+1)
		}
		if end.notation == asLabel {
			_, _, _, first := r.origin.Add(start.n).Clock()
			_, _, _, last := r.origin.Add(end.n).Clock()
			onFirstFrame += oneIf(last == 0)
			onLastFrame += oneIf(last == r.origin.Base-1)
			wholeSeconds += oneIf(last == r.origin.Base-1 && first == 0)
		}
	}
	switch {
	case ranges == 0 || meeting > 0 && meeting >= oneShort:
		return ""
	case oneShort > 0 && oneShort*20 >= ranges:
		return "markers end one frame before the next starts"
	case onLastFrame*2 > ranges && (onLastFrame > 1 || wholeSeconds > 0):
		return "they are on the last frame of a second"
	case endsComposition:
		return "one is " + r.opt.timelineName() + "'s last frame"
	case r.list.stated.endsMayBeInclusive && onFirstFrame < ranges:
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
