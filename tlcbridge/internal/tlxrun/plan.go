package tlxrun

import (
	"errors"
	"iter"
	"math/big"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// ErrNoRate is wrapped by the error for labels that need a rate from the caller.
var ErrNoRate = errors.New("the rate is not known")

// A Plan is what one pass over a sequence shows about how to place its labels.
// TLX gives a label no position, and does not say whether labels were omitted.
type Plan struct {
	Rate imf.Rate // of the positions

	basis  basis
	offset bool // an interval is the time of capture, not the step of the count
	sparse bool // most labels are more than one unit apart
	dense  bool // most are one unit apart; neither is set if nothing shows how far
}

// A basis is where the rate of a plan comes from, the weakest first.
type basis uint8

const (
	byCaller basis = iota
	byInterval
	byCount
)

// Survey reads a sequence once. The rate is used if no label states one.
func Survey(name string, labels iter.Seq2[tlx.Label, error], rate imf.Rate) (*Plan, error) {
	p := new(Plan)
	if Usable(rate) {
		p.Rate = rate
	}
	var (
		first, last  tlx.Label
		n, near, far int64
		misfit       error
	)
	for l, err := range labels {
		if err == nil {
			err = p.learnRate(&l)
		}
		if err != nil {
			return nil, err
		}
		if n++; n == 1 {
			first = l
		} else if p.Rate.Valid() {
			if d := l.Count.Value - last.Count.Value; last.Count.Set && 0 < d && d < p.countStep(&last) {
				p.offset = true
			}
			if g := p.gap(&last, &l); g.adjacent {
				near++
			} else if g.clock != none {
				far++
			}
		}
		if misfit == nil && p.basis == byCaller && p.Rate.Valid() {
			misfit = fits(&l, p.Rate)
		}
		last = l
	}
	p.sparse, p.dense = far > 0 && far >= near, near > far
	switch {
	case n == 0:
		return nil, imf.Place{File: name}.Failf("there is no TLX label").Advise("check the file")
	case !p.Rate.Valid() && rate.Valid():
		return nil, first.Place.Failf("the terms of the rate %s are past the 32 bits of TLX", rate).Advise("give a simpler %s", imf.OptionRate)
	case !p.Rate.Valid():
		return nil, first.Place.Failf("%w: no label states one", ErrNoRate).Advise("give it with %s%s", imf.OptionRate, hint(&first))
	case p.basis == byCaller && misfit != nil:
		return nil, misfit
	}
	return p, nil
}

// hint names the rate that a timecode suggests. A modulus is no proof of one.
func hint(l *tlx.Label) string {
	base, _, _ := strings.Cut(l.Modulus, " ")
	switch {
	case base == "":
		return ""
	case l.DropFrame.Value:
		return ", probably " + base + "000/1001"
	case base == "25" || base == "50" || base == "100":
		return ", probably " + base
	}
	return ", probably " + base + " or " + base + "000/1001"
}

// fits checks a rate that the labels do not state against a label's timecode.
func fits(l *tlx.Label, rate imf.Rate) error {
	base := timecode.BaseOf(rate)
	if !l.TimeAddress.Set || base > MaxFrameRate {
		return nil
	}
	t, units, err := l.Timecode(rate)
	if err != nil {
		return l.Place.Failf("at the rate %s, %s", rate, imf.Explain(err).Err).Advise("check %s and the label", imf.OptionRate)
	}
	if t.Base*units != base || units == 2 && l.Modulus != "" && l.Modulus < "48" {
		return l.Place.Failf("the timecode has modulus %s, which does not fit the rate %s", l.Modulus, rate).Advise("convert with the labels' own %s%s", imf.OptionRate, hint(l))
	}
	return nil
}

func (p *Plan) learnRate(l *tlx.Label) error {
	rate, interval := rateOf(l.Rate), rateOf(l.Interval)
	switch {
	case rate.Valid() && p.basis != byCount:
		p.Rate, p.basis = rate, byCount
	case rate.Valid() && !rate.Equal(p.Rate):
		return l.Place.Failf("the rate changes from %s to %s", p.Rate, rate).Advise("split the file here and convert each part")
	case !interval.Valid() || p.basis == byCount:
	case p.basis == byCaller:
		p.Rate, p.basis = timebase.Reduce(inverse(interval)), byInterval
	case interval.Num*p.Rate.Num%(interval.Den*p.Rate.Den) != 0:
		var ok bool
		if p.Rate, ok = timebase.Refine(p.Rate, big.NewRat(interval.Num, interval.Den)); !ok || !Usable(p.Rate) {
			return l.Place.Failf("the intervals up to here share no rate that 32 bits can hold").Advise("give the labels a media count with a rate")
		}
	}
	return nil
}

// stride returns the length of a label's media unit, in positions.
func (p *Plan) stride(l *tlx.Label) int64 {
	interval := rateOf(l.Interval)
	if !interval.Valid() || p.offset && p.basis == byCount {
		return 1
	}
	if n, d := interval.Num*p.Rate.Num, interval.Den*p.Rate.Den; n%d == 0 {
		return n / d
	}
	return 1
}

// countStep is more than 1 where the count measures time, as in a time lapse
// whose count is in milliseconds.
func (p *Plan) countStep(l *tlx.Label) int64 {
	if p.basis == byCount {
		return p.stride(l)
	}
	return 1
}

// unitRate returns the rate of media units like that of l.
func (p *Plan) unitRate(l *tlx.Label) imf.Rate {
	if p.stride(l) > 1 {
		return inverse(rateOf(l.Interval))
	}
	return p.Rate
}

// A clock is the part of two labels that says how far apart they are.
type clock uint8

const (
	none clock = iota
	count
	ptp
	address
)

// A gap is the distance from one label to a later one.
type gap struct {
	clock     clock
	positions int64
	adjacent  bool // the labels may be of consecutive units
	rounded   bool
	same      bool // two sources label one unit (5.3.3)
	back      bool // a clock ran backwards
}

func sameSource(a, b *tlx.Label) bool { return a.SourceID == b.SourceID && a.Name == b.Name }

// otherSource reports whether b names a source that is not a's. A label that
// names none may have omitted it (8.2.3).
func otherSource(a, b *tlx.Label) bool {
	return b.SourceID != "" && b.SourceID != a.SourceID || b.Name != "" && b.Name != a.Name
}

// gap goes by the first clock that both labels have and that has moved on.
func (p *Plan) gap(a, b *tlx.Label) gap {
	var unknown gap
	for _, measure := range [...]func(*Plan, *tlx.Label, *tlx.Label) gap{(*Plan).countGap, (*Plan).ptpGap, (*Plan).addressGap} {
		switch g := measure(p, a, b); {
		case g.clock != none:
			return g
		case g.same && !sameSource(a, b):
			return g
		case g.back:
			unknown.back = true
		}
	}
	return unknown
}

// inUnits returns a gap of n media units like that of l.
func (p *Plan) inUnits(c clock, n int64, l *tlx.Label) gap {
	positions, _, ok := mulDiv(n, p.stride(l), 0, 1)
	if !ok {
		return gap{}
	}
	return gap{clock: c, positions: positions, adjacent: n <= 1}
}

func (p *Plan) countGap(a, b *tlx.Label) gap {
	switch d := b.Count.Value - a.Count.Value; {
	case !a.Count.Set || !b.Count.Set:
		return gap{}
	case d <= 0:
		return gap{same: d == 0, back: d < 0}
	case p.basis == byCount:
		return gap{clock: count, positions: d, adjacent: d <= p.stride(a)}
	default:
		return p.inUnits(count, d, a)
	}
}

func (p *Plan) ptpGap(a, b *tlx.Label) gap {
	ns := nanoseconds(a, b)
	if ns <= 0 {
		return gap{same: ns == 0, back: ns < 0 && a.PTPTime.Set && b.PTPTime.Set}
	}
	pc := ptpPace(a, p.unitRate(a))
	g := p.nearest(ptp, ns, pc, a)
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
	frames := to.Add(-from.Frames).Frames
	switch {
	case frames == 0:
		return gap{same: true}
	case otherSource(a, b) && frames > 1, to.Frames < from.Frames && frames > to.FramesPerDay()/2:
		return gap{back: true} // another tape's timecode, or not a step past midnight
	}
	g := p.nearest(address, frames, pc, a)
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
