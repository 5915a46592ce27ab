package tlxrun

import (
	"cmp"
	"math"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// A phaseRange holds the phases, in 1/units of a tick, that fit every reading so
// far. No label states its phase: 29.97 frames last 33,366,666⅔ ns, and only
// later labels show where the thirds fell.
type phaseRange struct{ lo, hi int64 }

// narrow removes the phases that do not fit the clock's reading after n units. It
// returns the least that is left, or false if none is. excess is given the ticks that
// the clock would have gained from phase 0, and returns how many more it did gain.
func (w *phaseRange) narrow(p pace, n int64, excess func(ticks int64) int64) (imf.Rate, bool) {
	ticks, rem, ok := mulDiv(n, p.ticks, 0, p.units)
	switch excess(ticks) {
	case 0:
		w.hi = min(w.hi, p.units-rem-1)
	case 1:
		w.lo = max(w.lo, p.units-rem)
	default:
		ok = false
	}
	return p.phase(w.lo), ok && w.lo <= w.hi && w.lo < p.units
}

// An openRun is a run that the next label may extend.
type openRun struct {
	Run
	ptp, timecode phaseRange
}

func newOpenRun(r Run) openRun {
	anyPhase := phaseRange{lo: 0, hi: math.MaxInt64}
	return openRun{Run: r, ptp: anyPhase, timecode: anyPhase}
}

// extend takes in l as the label of unit n, if the run predicts that, and returns
// the label as predicted. If partial is set, l may leave out what is redundant.
func (g *openRun) extend(n int64, l tlx.Label, partial bool) (tlx.Label, bool) {
	// A leap second ends at a moment that the label does not give.
	partial = partial && !g.First.IsLeapSecond.Value
	if partial {
		restoreFixed(&l, &g.First)
	}
	next := *g
	if l.PTPTime.Set && !next.fitPTP(n, &l) {
		return l, false
	}
	if l.TimeAddress.Set && !next.fitTimecode(n, &l) {
		return l, false
	}
	rest, err := next.Skip(n)
	if partial {
		restoreClocks(&l.Attributes, &rest.First.Attributes)
	}
	if err != nil || !rest.First.Equal(&l) {
		return l, false
	}
	next.Length = n + 1
	*g = next
	return l, true
}

// maxRestored bounds the extensions that a label may omit, as each is compared
// again for every label, however small.
const maxRestored = 256

// restoreFixed gives l the values of first that never change and that it omits.
// An attribute with a default, such as dropFrame, is not omitted by its absence.
func restoreFixed(l, first *tlx.Label) {
	l.LocalOffset = cmp.Or(l.LocalOffset, first.LocalOffset)
	l.Rate = cmp.Or(l.Rate, first.Rate)
	l.Interval = cmp.Or(l.Interval, first.Interval)
	l.SourceID = cmp.Or(l.SourceID, first.SourceID)
	l.Name = cmp.Or(l.Name, first.Name)
	l.Modulus = cmp.Or(l.Modulus, first.Modulus)
	if len(first.Extensions) <= maxRestored && isSubsequence(l.Extensions, first.Extensions) {
		l.Extensions = first.Extensions
	}
}

func isSubsequence(part, whole []tlx.Extension) bool {
	for _, x := range part {
		i := slices.Index(whole, x)
		if i < 0 {
			return false
		}
		whole = whole[i+1:]
	}
	return true
}

// restoreClocks gives a label the predicted items that advance and that it omits.
func restoreClocks(a, from *tlx.Attributes) {
	a.Count = cmp.Or(a.Count, from.Count)
	if !a.PTPTime.Set {
		a.PTPTime = from.PTPTime
		a.IsLeapSecond = from.IsLeapSecond
	}
	if !a.TimeAddress.Set {
		a.TimeAddress = from.TimeAddress
		a.FieldMark = from.FieldMark
		a.SubFrame = from.SubFrame
		a.DropFrame = from.DropFrame
		a.ColorFrame = from.ColorFrame
		a.BinaryGroups = from.BinaryGroups
		a.BGFlags = from.BGFlags
		a.DBB1 = from.DBB1
		a.DBB2 = from.DBB2
	}
}

func (g *openRun) fitPTP(n int64, l *tlx.Label) (ok bool) {
	gained := ptpBetween(&g.First, l)
	excess := func(ticks int64) int64 { return gained - ticks }
	g.PTPPhase, ok = g.ptp.narrow(ptpPace(&g.First, g.Rate), n, excess)
	return ok
}

func (g *openRun) fitTimecode(n int64, l *tlx.Label) (ok bool) {
	first, p, err := timecodePace(&g.First, g.Rate)
	now, _, nowErr := l.Timecode(g.Rate)
	if err != nil || nowErr != nil {
		return false
	}
	excess := func(ticks int64) int64 { return now.Add(-first.Frames).Add(-ticks).Frames } // Add wraps at midnight
	g.TimecodePhase, ok = g.timecode.narrow(p, n, excess)
	return ok
}
