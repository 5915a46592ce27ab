package tlxrun

import "github.com/imf-tev/imf-tev/tlcbridge/tlx"

// A clock is the part of two labels that says how far apart they are.
type clock uint8

const (
	noClock clock = iota
	countClock
	ptpClock
	addressClock
)

// A gap is the distance from one label to a later one.
type gap struct {
	clock     clock
	positions int64
	adjacent  bool // the labels may be of consecutive units
	rounded   bool // the clock did not gain a whole number of units
	same      bool // two sources label one unit (5.3.3)
	back      bool // a clock ran backwards
}

func sameSource(a, b *tlx.Label) bool { return a.SourceID == b.SourceID && a.Name == b.Name }

// otherSource reports whether b names a source that is not a's. A label that
// names none may have omitted it (8.2.3).
func otherSource(a, b *tlx.Label) bool {
	otherID := b.SourceID != "" && b.SourceID != a.SourceID
	otherName := b.Name != "" && b.Name != a.Name
	return otherID || otherName
}

// gap measures from a to b, by the first clock that both have and that has advanced.
func (p *Plan) gap(a, b *tlx.Label) gap {
	var unknown gap
	measures := [...]func(*Plan, *tlx.Label, *tlx.Label) gap{(*Plan).countGap, (*Plan).ptpGap, (*Plan).addressGap}
	for _, measure := range measures {
		g := measure(p, a, b)
		switch {
		case g.clock != noClock:
			return g
		case g.same && !sameSource(a, b):
			return g
		case g.back:
			unknown.back = true
		}
	}
	return unknown
}

// inUnits returns a gap of n media units, each as long as that of l.
func (p *Plan) inUnits(c clock, n int64, l *tlx.Label) gap {
	positions, _, ok := mulDiv(n, p.stride(l), 0, 1)
	if !ok {
		return gap{}
	}
	return gap{clock: c, positions: positions, adjacent: n <= 1}
}

func (p *Plan) countGap(a, b *tlx.Label) gap {
	d := b.Count.Value - a.Count.Value
	switch {
	case !a.Count.Set || !b.Count.Set:
		return gap{}
	case d <= 0:
		return gap{same: d == 0, back: d < 0}
	case p.basis == byCount:
		return gap{clock: countClock, positions: d, adjacent: d <= p.stride(a)}
	default:
		return p.inUnits(countClock, d, a)
	}
}

func (p *Plan) ptpGap(a, b *tlx.Label) gap {
	ns := ptpBetween(a, b)
	if ns <= 0 {
		return gap{same: ns == 0, back: ns < 0 && a.PTPTime.Set && b.PTPTime.Set}
	}
	pc := ptpPace(a, p.unitRate(a))
	g := p.nearest(ptpClock, ns, pc, a)
	// A timestamp is itself rounded to the nanosecond.
	_, rem, _ := mulDiv(ns, pc.units, 0, pc.ticks)
	g.rounded = min(rem, pc.ticks-rem) >= pc.units
	return g
}

func (p *Plan) addressGap(a, b *tlx.Label) gap {
	if !a.TimeAddress.Set || !b.TimeAddress.Set {
		return gap{}
	}
	from, pc, err := timecodePace(a, p.unitRate(a))
	to, _, toErr := b.Timecode(p.unitRate(a))
	if err != nil || toErr != nil || from.Base != to.Base || from.Drop != to.Drop {
		return gap{back: true}
	}
	frames := to.Add(-from.Frames).Frames // Add wraps at midnight
	isOtherTape := otherSource(a, b) && frames > 1
	ranBack := to.Frames < from.Frames && frames > to.FramesPerDay()/2 // too far for a step past midnight
	switch {
	case frames == 0:
		return gap{same: true}
	case isOtherTape || ranBack:
		return gap{back: true}
	}
	g := p.nearest(addressClock, frames, pc, a)
	g.adjacent = frames == 1
	return g
}

// nearest returns the gap in which a clock gains so many ticks.
func (p *Plan) nearest(c clock, ticks int64, pc pace, l *tlx.Label) gap {
	n, rem, ok := mulDiv(ticks, pc.units, pc.ticks/2, pc.ticks)
	if !ok {
		return gap{}
	}
	g := p.inUnits(c, n, l)
	g.rounded = rem != pc.ticks/2
	return g
}
