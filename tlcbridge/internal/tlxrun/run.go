// Package tlxrun finds the stretches of a TLX sequence in which the first label
// predicts the others, and infers those again (ST 2120-1 8.2.3).
// docs/scheme-tlx.md states the rules.
package tlxrun

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

const (
	nanosPerSecond = 1_000_000_000

	// MaxFrameRate is the highest rate at which timecode gives each media unit
	// a label of its own. Faster units are taken to be samples.
	MaxFrameRate = 120

	maxCount   = 999_999_999_999_999
	maxSeconds = 1<<48 - 1
)

// A Run is a label and those that follow from it, one for each media unit.
type Run struct {
	First     tlx.Label
	Rate      imf.Rate // media units a second; see [Usable]
	Length    int64    // in media units
	CountStep int64    // what the media count gains in each

	// The true time of First lies past its PTP time by this fraction of a
	// nanosecond, and past its timecode by this fraction of a frame. A zero
	// Rate is 0.
	PTPPhase, TimecodePhase imf.Rate
}

// Usable reports whether a rate has positive terms of 32 bits, as those of TLX
// have. The arithmetic of this package relies on that.
func Usable(r imf.Rate) bool { return r.Valid() && max(r.Num, r.Den) <= math.MaxInt32 }

// rateOf returns a stated rate, or the zero Rate.
func rateOf(f tlx.Optional[[2]int64]) imf.Rate {
	r := imf.Rate{Num: f.Value[0], Den: f.Value[1]}
	if f.Set && Usable(r) {
		return r
	}
	return imf.Rate{}
}

func inverse(r imf.Rate) imf.Rate { return imf.Rate{Num: r.Den, Den: r.Num} }

// mulDiv returns (a×b+c)/d and the remainder, for terms that are not negative. It
// reports false if the result is too large.
func mulDiv(a, b, c, d int64) (quo, rem int64, ok bool) {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	lo, carry := bits.Add64(lo, uint64(c), 0)
	hi += carry
	if hi >= uint64(d) {
		return 0, 0, false
	}
	q, r := bits.Div64(hi, lo, uint64(d))
	return int64(q), int64(r), q <= math.MaxInt64/2 // so that two can be added
}

// A pace is how many ticks a clock gains in how many media units. Every reading is
// worked out from the first, so rounding never builds up.
type pace struct{ ticks, units int64 }

func newPace(ticks, units int64) pace {
	g := timebase.GCD(ticks, units)
	return pace{ticks / g, units / g}
}

// after returns the ticks gained in n units, and the phase then.
func (p pace) after(n int64, phase imf.Rate) (int64, imf.Rate, bool) {
	var start int64
	if phase.Valid() {
		start, _, _ = mulDiv(phase.Num, p.units, 0, phase.Den)
	}
	ticks, rem, ok := mulDiv(n, p.ticks, start, p.units)
	return ticks, p.phase(rem), ok
}

// phase returns n/units of a tick, as the zero Rate if that is none.
func (p pace) phase(n int64) imf.Rate {
	if n == 0 {
		return imf.Rate{}
	}
	return imf.Rate{Num: n, Den: p.units}
}

// captureRate returns the media units in a second of PTP time. That differs
// from their rate if they were captured off speed.
func captureRate(l *tlx.Label, rate imf.Rate) imf.Rate {
	if interval := rateOf(l.Interval); interval.Valid() {
		return inverse(interval)
	}
	return rate
}

func ptpPace(l *tlx.Label, rate imf.Rate) pace {
	r := captureRate(l, rate)
	return newPace(r.Den*nanosPerSecond, r.Num)
}

// timecodePace returns a label's timecode, and how it advances at a rate of media units.
func timecodePace(l *tlx.Label, rate imf.Rate) (timecode.Timecode, pace, error) {
	t, units, err := l.Timecode(rate)
	switch {
	case err != nil:
		return t, pace{}, err
	case timecode.BaseOf(rate) <= MaxFrameRate:
		return t, pace{1, units}, nil
	case t.Drop || rate.Den%1001 == 0:
		return t, newPace(t.Base*1000*rate.Den, 1001*rate.Num), nil
	}
	return t, newPace(t.Base*rate.Den, rate.Num), nil
}

// rateAt returns the ticks a second of a clock with this pace, given the media units
// a second. It returns the zero Rate if that is not [Usable].
func (p pace) rateAt(units imf.Rate) imf.Rate {
	r := new(big.Rat).Mul(big.NewRat(p.ticks, p.units), big.NewRat(units.Num, units.Den))
	if r.Num().BitLen() > 31 || r.Denom().BitLen() > 31 {
		return imf.Rate{}
	}
	return imf.Rate{Num: r.Num().Int64(), Den: r.Denom().Int64()}
}

// CountRate returns what the media count gains in a second. Like the other
// rates of a run's clocks, it is zero unless it is [Usable].
func (r *Run) CountRate() imf.Rate { return pace{r.CountStep, 1}.rateAt(r.Rate) }

// PTPRate returns the nanoseconds that the PTP time gains in a second.
func (r *Run) PTPRate() imf.Rate { return ptpPace(&r.First, r.Rate).rateAt(r.Rate) }

// Timecode returns the first timecode and the frames that it gains in a second,
// or the zero Rate if there is none that can be counted.
func (r *Run) Timecode() (timecode.Timecode, imf.Rate) {
	t, p, err := timecodePace(&r.First, r.Rate)
	if err != nil {
		return t, imf.Rate{}
	}
	return t, p.rateAt(r.Rate)
}

// Lead returns how many labels come before the first that starts a frame of
// timecode.
func (r *Run) Lead() int64 {
	_, p, err := timecodePace(&r.First, r.Rate)
	if err != nil || !r.TimecodePhase.Valid() {
		return 0
	}
	_, phase, _ := p.after(0, r.TimecodePhase)
	return (p.units - phase.Num + p.ticks - 1) / p.ticks
}

var errRange = errors.New("the label would pass the largest count or time that TLX holds")

// Skip returns the run without its first n labels.
func (r Run) Skip(n int64) (Run, error) {
	if n == 0 {
		return r, nil
	}
	l := &r.First
	r.Length -= n
	if l.Count.Set {
		count, _, ok := mulDiv(n, r.CountStep, l.Count.Value, 1)
		if !ok || count > maxCount {
			return Run{}, errRange
		}
		l.Count.Value = count
	}
	if l.PTPTime.Set {
		gained, phase, ok := ptpPace(l, r.Rate).after(n, r.PTPPhase)
		ns := l.PTPTime.Value[1] + gained
		seconds := l.PTPTime.Value[0] + ns/nanosPerSecond
		if !ok || seconds > maxSeconds {
			return Run{}, errRange
		}
		l.PTPTime.Value = [2]int64{seconds, ns % nanosPerSecond}
		r.PTPPhase = phase
	}
	if l.TimeAddress.Set {
		t, p, err := timecodePace(l, r.Rate)
		if err != nil {
			return Run{}, fmt.Errorf("the timecode cannot be advanced: %w", err)
		}
		frames, phase, ok := p.after(n, r.TimecodePhase)
		if !ok {
			return Run{}, errRange
		}
		r.TimecodePhase = phase
		if err := l.SetTimecode(t.Add(frames)); err != nil {
			return Run{}, err
		}
	}
	return r, nil
}

// ptpBetween returns the nanoseconds of PTP time from a to b, or -1 if that is not known, is
// negative, or runs to centuries.
func ptpBetween(a, b *tlx.Label) int64 {
	from, to := a.PTPTime.Value, b.PTPTime.Value
	seconds := to[0] - from[0]
	if !a.PTPTime.Set || !b.PTPTime.Set || seconds < 0 || seconds > math.MaxUint32 {
		return -1
	}
	return max(seconds*nanosPerSecond+to[1]-from[1], -1)
}
