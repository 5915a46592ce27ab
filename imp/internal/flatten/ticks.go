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

// A tickGrid counts ticks so short that every time of a track is a whole number of
// them, which keeps rationals out of the work done for each event.
type tickGrid struct {
	rate      imf.Rate // ticks a second
	firstRate imf.Rate // of the first source
	perUnit   int64    // ticks in the longest unit that suits every source
	mixed     bool     // the sources' rates differ, so that unit is shorter than one of firstRate
}

func newTickGrid(p *cpl.Playlist, t *cpl.Track, sources []*source) (g tickGrid, err error) {
	g.firstRate = t.EditRate
	if len(sources) > 0 {
		g.firstRate = sources[0].doc.EditRate
	}
	g.rate = timebase.Reduce(g.firstRate)
	fits := true
	refine := func(time *big.Rat) {
		if fits {
			g.rate, fits = timebase.Refine(g.rate, time)
		}
	}
	for _, s := range sources {
		refine(s.doc.EditRate.Seconds(1))
	}
	unit := g.rate.Seconds(1)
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
		return g, fmt.Errorf("no edit rate holds all the times of the track: %w", imf.ErrOverflow)
	}
	g.mixed = unit.Cmp(g.firstRate.Seconds(1)) != 0
	g.perUnit, err = g.ticks(unit)
	return g, err
}

func (g tickGrid) ticks(seconds *big.Rat) (int64, error) {
	n, _, err := g.rate.Count(seconds)
	if err != nil || n > maxTicks {
		return 0, fmt.Errorf("%.30s seconds at %s: %w", seconds.FloatString(0), g.rate, imf.ErrOverflow)
	}
	return n, nil
}

// rateOf returns the rate whose unit is so many ticks. If that equals firstRate, it is
// spelt as firstRate is.
func (g tickGrid) rateOf(ticks int64) imf.Rate {
	unit := g.rate.Seconds(ticks)
	rate := imf.Rate{Num: unit.Denom().Int64(), Den: unit.Num().Int64()}
	if rate.Equal(g.firstRate) {
		return g.firstRate
	}
	return rate
}

// toTicks returns a count in ticks, or absent if it is not set. One that is too large to
// play becomes forever, with its sign.
func toTicks(c simplescheme.Count, perUnit, absent int64) int64 {
	if !c.IsSet() {
		return absent
	}
	if n, err := c.Int64(); err == nil && -forever/perUnit <= n && n <= forever/perUnit {
		return n * perUnit
	}
	return int64(c.Compare(simplescheme.At(0))) * forever
}
