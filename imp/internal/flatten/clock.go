package flatten

import (
	"fmt"
	"math/big"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
)

const (
	// maxTicks bounds the times that play, which leaves room to add two.
	maxTicks = 1 << 61

	// forever stands for any time beyond them, in either direction.
	forever = 1 << 62
)

// A clock counts ticks so short that every time of a track is a whole number of
// them, which keeps rationals out of the work done for each event.
type clock struct {
	rate      imf.Rate // ticks a second
	firstRate imf.Rate // of the first source
	perUnit   int64    // ticks in the longest unit that suits every source
	mixed     bool     // that unit is not the one of firstRate
}

func newClock(p *cpl.Playlist, t *cpl.Track, sources []*source) (c clock, err error) {
	c.firstRate = t.EditRate
	if len(sources) > 0 {
		c.firstRate = sources[0].doc.EditRate
	}
	c.rate = timebase.Reduce(c.firstRate)
	fits := true
	refine := func(time *big.Rat) {
		if fits {
			c.rate, fits = timebase.Refine(c.rate, time)
		}
	}
	for _, s := range sources {
		refine(s.doc.EditRate.Seconds(1))
	}
	unit := c.rate.Seconds(1)
	for i, r := range t.Resources {
		// A Resource that follows another in its Segment at the same rate begins a
		// whole number of units after it. Those of Recut have gaps, also of whole units.
		if i > 0 && r.Segment == t.Resources[i-1].Segment && r.EditRate == t.Resources[i-1].EditRate {
			continue
		}
		refine(r.EditRate.Seconds(1))
		refine(r.Start)
		refine(p.Segments[r.Segment].Duration)
	}
	if !fits {
		return c, fmt.Errorf("no edit rate holds all the times of the track: %w", imf.ErrOverflow)
	}
	c.mixed = unit.Cmp(c.firstRate.Seconds(1)) != 0
	c.perUnit, err = c.ticks(unit)
	return c, err
}

func (c clock) ticks(seconds *big.Rat) (int64, error) {
	n, _, err := c.rate.Count(seconds)
	if err != nil || n > maxTicks {
		return 0, fmt.Errorf("%.30s seconds at %s: %w", seconds.FloatString(0), c.rate, imf.ErrOverflow)
	}
	return n, nil
}

// rateOf returns the rate of a unit of so many ticks, in the source's own terms
// if it is that one.
func (c clock) rateOf(ticks int64) imf.Rate {
	unit := c.rate.Seconds(ticks)
	rate := imf.Rate{Num: unit.Denom().Int64(), Den: unit.Num().Int64()}
	if rate.Equal(c.firstRate) {
		return c.firstRate
	}
	return rate
}

// toTicks returns a count in ticks, or absent. A count that is too large to play
// need not be exact: it is enough to know on which side it lies.
func toTicks(c simplescheme.Count, perUnit, absent int64) int64 {
	if !c.IsSet() {
		return absent
	}
	if n, err := c.Int64(); err == nil && -forever/perUnit <= n && n <= forever/perUnit {
		return n * perUnit
	}
	return int64(c.Compare(simplescheme.At(0))) * forever
}
