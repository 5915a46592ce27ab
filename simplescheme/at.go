package simplescheme

import (
	"cmp"
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
)

// At returns the document with only the events that hold a time, in seconds
// from its zero point: those that have begun and not yet ended, and instants in
// the same edit unit.
func (d *Document) At(seconds *big.Rat) (*Document, error) { return d.AtFrame(seconds, d.EditRate) }

// AtFrame is like [Document.At] for events that play with frames of another
// rate, such as a composition's. It keeps those that hold any part of the frame
// in which the time falls, and the instants inside that frame.
func (d *Document) AtFrame(seconds *big.Rat, rate imf.Rate) (*Document, error) {
	frame, _, err := rate.Count(seconds)
	if err != nil {
		return nil, err
	}
	if !d.EditRate.Valid() {
		return nil, imf.Failf("the document has no edit rate").Advise("give it one")
	}
	// The frame's edges in the document's units, between which they may fall.
	length := new(big.Rat).Quo(rate.Seconds(1), d.EditRate.Seconds(1))
	from := new(big.Rat).Mul(length, new(big.Rat).SetInt64(frame))
	to := new(big.Rat).Add(from, length)
	fromFloor, fromCeiling, fromErr := countsAround(from)
	_, toCeiling, toErr := countsAround(to)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return nil, err
	}
	inFrame := func(e Event) bool {
		begun := !e.Start.IsSet() || e.Start.Compare(toCeiling) < 0
		isInstant := e.Start.IsSet() && e.Start == e.End
		if isInstant {
			return begun && e.Start.Compare(fromCeiling) >= 0
		}
		ended := e.End.IsSet() && e.End.Compare(fromFloor) <= 0
		return begun && !ended
	}
	events := d.All()
	out := *d
	out.Events = func(yield func(Event, error) bool) {
		for e, err := range events {
			if err == nil && !inFrame(e) {
				continue
			}
			if !yield(e, err) {
				return
			}
		}
	}
	return &out, nil
}

// countsAround returns the counts on either side of a number of edit units,
// which are equal if it is whole.
func countsAround(units *big.Rat) (floor, ceiling Count, err error) {
	n := new(big.Int).Div(units.Num(), units.Denom())
	floor, err = ParseCount(n.String())
	if err != nil || units.IsInt() {
		return floor, floor, err
	}
	ceiling, err = ParseCount(n.Add(n, big.NewInt(1)).String())
	return floor, ceiling, err
}
