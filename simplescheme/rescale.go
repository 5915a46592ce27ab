package simplescheme

import (
	"math"
	"math/big"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// Rescale returns doc at another rate, with each count moved to the nearest edit
// unit, halves up. An event that would lose all its length gets the one unit in
// which it starts. Both are reported through env when the events have first been
// read to their end. The zero rate leaves doc as it is.
func Rescale(doc *Document, rate imf.Rate, env imf.Env) *Document {
	out := *doc
	from := doc.EditRate
	if rate == (imf.Rate{}) {
		return &out
	}
	out.EditRate = rate
	if rate.Equal(from) {
		return &out
	}
	var once sync.Once
	events := doc.All()
	out.Events = func(yield func(Event, error) bool) {
		r := rescaler{from: from, to: rate}
		for e, err := range events {
			if err == nil {
				err = r.event(&e)
			}
			if !yield(e, err) || err != nil {
				return
			}
		}
		once.Do(func() { r.report(env) })
	}
	return &out
}

type rescaler struct {
	from, to         imf.Rate
	rounded, widened rule.Counted[string] // by id
	inexact          bool                 // a count of this event was rounded
	err              error
}

func (r *rescaler) event(e *Event) error {
	if !r.from.Valid() || !r.to.Valid() {
		return imf.Failf("cannot convert from rate %s to rate %s", r.from, r.to).Advise("give both as positive rates")
	}
	r.inexact = false
	start := r.scale(e.Start, toNearest)
	end := r.scale(e.End, toNearest)
	if r.inexact {
		r.rounded.Add(e.ID)
	}
	lostItsLength := start.set && start == end && e.Start.Compare(e.End) < 0
	if lostItsLength {
		start = r.scale(e.Start, down)
		end = r.successor(start)
		r.widened.Add(e.ID)
	}
	e.Start, e.End = start, end
	if r.err != nil {
		return imf.Failf("event %.60q at rate %s: %w", e.ID, r.to, r.err).Advise("use a lower rate")
	}
	return nil
}

// successor returns c + 1.
func (r *rescaler) successor(c Count) Count {
	if c.huge == "" && c.n < math.MaxInt64 {
		return At(c.n + 1)
	}
	return r.countOf(new(big.Int).Add(c.Big(), big.NewInt(1)))
}

// A rounding says where a time goes that falls between two units.
type rounding int

const (
	down rounding = iota
	toNearest
)

// scale returns a count at the new rate. It uses big numbers only if it must.
func (r *rescaler) scale(c Count, round rounding) Count {
	if !c.set {
		return c
	}
	convert := r.from.Floor
	if round == toNearest {
		convert = r.from.Nearest
	}
	n, exact, err := convert(c.n, r.to)
	if c.huge == "" && err == nil {
		r.inexact = r.inexact || !exact
		return At(n)
	}
	t := new(big.Rat).SetInt(c.Big())
	t.Mul(t, r.from.Seconds(1))
	t.Quo(t, r.to.Seconds(1))
	r.inexact = r.inexact || !t.IsInt()
	if round == toNearest {
		t.Add(t, big.NewRat(1, 2))
	}
	return r.countOf(new(big.Int).Div(t.Num(), t.Denom()))
}

func (r *rescaler) countOf(n *big.Int) Count {
	c, err := ParseCount(n.String())
	if err != nil {
		r.err = err
		return At(0)
	}
	return c
}

func (r *rescaler) report(env imf.Env) {
	if r.rounded.Count > 0 {
		env.Report(rule.CountsRounded.At(imf.Place{},
			"events rounded from rate %s to the nearest edit unit of %s: %d, the first %.60q",
			r.from, r.to, r.rounded.Count, r.rounded.First))
	}
	if r.widened.Count > 0 {
		env.Report(rule.EventsWidened.At(imf.Place{},
			"events too short for rate %s and made one edit unit long: %d, the first %.60q",
			r.to, r.widened.Count, r.widened.First))
	}
}
