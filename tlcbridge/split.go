package tlcbridge

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// maxSplits bounds the segments that are added to keep cut labels exact. Items
// at 25 and 29.97 in one label need some 2,000 before they step together again.
const maxSplits = 1 << 18

// itemsPerSplit is how many items count as one more segment against maxSplits.
const itemsPerSplit = 4

// fineRate is the item rate from which a part of a step is not worth a segment.
const fineRate = 1_000_000

// split adds an event whose items are part of the way through a step. A segment
// starts every step afresh, so a new one begins each time such an item steps,
// until all step together.
func (r *restorer) split(d *draft, p piece, phase *big.Rat) error {
	items := itemsOf(p.segment.Label)
	if slices.ContainsFunc(items, isOpaque) {
		r.opaque++
	}
	runsLate := func(item tlc.Item) bool { return stepsFinely(item) && untilStep(item, phase) != nil }
	if slices.ContainsFunc(items, runsLate) {
		r.late++
	}
	now := phase
	for {
		length := untilFirstStep(items, now)
		part := p
		if length != nil {
			part.end = sum(p.start, new(big.Rat).Mul(length, d.perSecond))
			part.runsOn = ""
		}
		isLast := length == nil || p.end != nil && part.end.Cmp(p.end) >= 0
		if isLast {
			part = p
			length = nil
		}
		label, err := p.segment.Label.Between(phase, now, length)
		if err != nil {
			return err
		}
		part.segment = new(*p.segment)
		part.segment.Label = label
		d.pieces = append(d.pieces, part)
		if isLast {
			return nil
		}
		r.splits++
		r.splitWork += 1 + len(items)/itemsPerSplit
		if r.splitWork > maxSplits {
			return imf.Failf("keeping the cut labels exact takes more than the limit of %d added segments", maxSplits).
				Advise("write the events as xml or json")
		}
		p.start = part.end
		now = sum(now, length)
	}
}

func stepsFinely(item tlc.Item) bool {
	return tlc.RateOf(item).Compare(imf.Rate{Num: fineRate, Den: 1}) >= 0
}

// untilFirstStep returns the seconds from now until the first item that is inside
// a step ends it, or nil if none that is worth a segment is inside one.
func untilFirstStep(items []tlc.Item, now *big.Rat) *big.Rat {
	var least *big.Rat
	for _, item := range items {
		until := untilStep(item, now)
		if until == nil || stepsFinely(item) || isOpaque(item) {
			continue
		}
		if least == nil || until.Cmp(least) < 0 {
			least = until
		}
	}
	return least
}
