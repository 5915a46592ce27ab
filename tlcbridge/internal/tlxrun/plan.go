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

	basis    basis
	offSpeed bool // an interval is the time of capture, not the step of the count
	sparse   bool // most labels are more than one unit apart
	dense    bool // most are one unit apart; neither is set if nothing shows how far
}

// A basis is where the rate of a plan comes from. A later one overrides an earlier.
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
		first, last tlx.Label
		n           int64 // labels
		near, far   int64 // those that are one unit from the one before, and more
		misfit      error // the first timecode that does not fit the caller's rate
	)
	for l, err := range labels {
		if err != nil {
			return nil, err
		}
		if err := p.learnRate(&l); err != nil {
			return nil, err
		}
		n++
		if n == 1 {
			first = l
		} else if p.Rate.Valid() {
			p.learnSpeed(&last, &l)
			g := p.gap(&last, &l)
			if g.adjacent {
				near++
			} else if g.clock != noClock {
				far++
			}
		}
		if misfit == nil && p.basis == byCaller && p.Rate.Valid() {
			misfit = checkTimecodeFits(&l, p.Rate)
		}
		last = l
	}
	p.sparse = far > 0 && far >= near
	p.dense = near > far
	switch {
	case n == 0:
		return nil, imf.Place{File: name}.Failf("there is no TLX label").Advise("check the file")
	case !p.Rate.Valid() && rate.Valid():
		return nil, first.Place.Failf("the terms of the rate %s are past the 32 bits of TLX", rate).
			Advise("give a simpler %s", imf.OptionRate)
	case !p.Rate.Valid():
		return nil, first.Place.Failf("%w: no label states one", ErrNoRate).
			Advise("give it with %s%s", imf.OptionRate, rateHint(&first))
	case p.basis == byCaller && misfit != nil:
		return nil, misfit
	}
	return p, nil
}

// rateHint names the rate that a timecode suggests. A modulus is no proof of one.
func rateHint(l *tlx.Label) string {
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

// checkTimecodeFits checks a rate that the labels do not state against a label's timecode.
func checkTimecodeFits(l *tlx.Label, rate imf.Rate) error {
	base := timecode.BaseOf(rate)
	if !l.TimeAddress.Set || base > MaxFrameRate {
		return nil
	}
	t, units, err := l.Timecode(rate)
	if err != nil {
		return l.Place.Failf("at the rate %s, %s", rate, imf.Explain(err).Err).
			Advise("check %s and the label", imf.OptionRate)
	}
	// At twice such a modulus, only a fieldMark could tell the two units apart.
	lacksFieldMark := units == 2 && (l.Modulus == "24" || l.Modulus == "25" || l.Modulus == "30")
	if t.Base*units != base || lacksFieldMark {
		return l.Place.Failf("the timecode has modulus %s, which does not fit the rate %s", l.Modulus, rate).
			Advise("convert with the labels' own %s%s", imf.OptionRate, rateHint(l))
	}
	return nil
}

// learnRate takes the rate of a label's count, or else one at which every interval
// so far is whole.
func (p *Plan) learnRate(l *tlx.Label) error {
	rate, interval := rateOf(l.Rate), rateOf(l.Interval)
	switch {
	case rate.Valid() && p.basis != byCount:
		p.Rate = rate
		p.basis = byCount
	case rate.Valid() && !rate.Equal(p.Rate):
		return l.Place.Failf("the rate changes from %s to %s", p.Rate, rate).
			Advise("split the file here and convert each part")
	case !interval.Valid() || p.basis == byCount: // nothing to learn
	case p.basis == byCaller:
		p.Rate = timebase.Reduce(inverse(interval))
		p.basis = byInterval
	case (interval.Num*p.Rate.Num)%(interval.Den*p.Rate.Den) != 0: // it is not a whole number of positions
		finer, ok := timebase.Refine(p.Rate, big.NewRat(interval.Num, interval.Den))
		if !ok || !Usable(finer) {
			return l.Place.Failf("the intervals up to here share no rate that 32 bits can hold").
				Advise("give the labels a media count with a rate")
		}
		p.Rate = finer
	}
	return nil
}

// learnSpeed sets offSpeed if the count gains less from one label to the next than
// their interval implies.
func (p *Plan) learnSpeed(last, l *tlx.Label) {
	gained := l.Count.Value - last.Count.Value
	if last.Count.Set && 0 < gained && gained < p.countStep(last) {
		p.offSpeed = true
	}
}

// stride returns the length of a label's media unit, in positions.
func (p *Plan) stride(l *tlx.Label) int64 {
	interval := rateOf(l.Interval)
	countsUnits := p.offSpeed && p.basis == byCount
	if !interval.Valid() || countsUnits {
		return 1
	}
	num := interval.Num * p.Rate.Num
	den := interval.Den * p.Rate.Den
	if num%den == 0 {
		return num / den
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

// unitRate returns how many media units as long as that of l make a second.
func (p *Plan) unitRate(l *tlx.Label) imf.Rate {
	if p.stride(l) > 1 {
		return inverse(rateOf(l.Interval))
	}
	return p.Rate
}
