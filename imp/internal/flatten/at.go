package flatten

import (
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// Filter returns doc with only the events that At and Margin ask for, on a
// composition whose frames have the given rate.
func (opt Options) Filter(doc *simplescheme.Document, frames imf.Rate) (*simplescheme.Document, error) {
	if opt.At == nil {
		return doc, nil
	}
	if opt.Margin == nil {
		return doc.AtFrame(opt.At, frames)
	}
	wanted := opt.wantedRange(frames, doc.EditRate)
	first, last := simplescheme.At(wanted.Start), simplescheme.At(wanted.End)
	near := *doc
	near.Events = func(yield func(simplescheme.Event, error) bool) {
		for e, err := range doc.All() {
			isFar := e.End.Compare(first) < 0 || e.Start.Compare(last) > 0
			if err == nil && isFar {
				continue
			}
			if !yield(e, err) {
				return
			}
		}
	}
	return &near, nil
}

// wantedRange returns the frame in which At falls, with Margin on either side. It is
// counted at rate, rounded outwards, and cut to the times that can play.
func (opt Options) wantedRange(frames, rate imf.Rate) interval.Range {
	frame, _, err := frames.Count(opt.At)
	if err != nil {
		return interval.Range{End: forever} // keeping everything is never wrong
	}
	start := frames.Seconds(frame)
	end := new(big.Rat).Add(start, frames.Seconds(1))
	if opt.Margin != nil && opt.Margin.Sign() > 0 {
		start.Sub(start, opt.Margin)
		end.Add(end, opt.Margin)
	}
	return interval.Range{Start: boundedCount(start, rate), End: boundedCount(end, rate) + 1}
}

// boundedCount returns a time in units of rate, rounded down, from 0 to maxTicks.
func boundedCount(seconds *big.Rat, rate imf.Rate) int64 {
	if seconds.Sign() < 0 {
		return 0
	}
	n, _, err := rate.Count(seconds)
	if err != nil {
		return maxTicks
	}
	return min(n, maxTicks)
}

// narrow drops the spans that are far from what At and Margin ask for. The plays
// before the rest are still counted, since the ids of later plays depend on that.
func (tl *timeline) narrow(frames imf.Rate) {
	tl.wanted = tl.wantedRange(frames, tl.rate)
	var earlier, near []span
	for _, s := range tl.spans {
		before, rest := s.splitBefore(tl.wanted.Start)
		within, _ := rest.splitBefore(tl.wanted.End + rest.length() + 1)
		if before.repeats > 0 {
			earlier = append(earlier, before)
		}
		if within.repeats > 0 {
			near = append(near, within)
		}
	}
	tl.spans = near
	tl.playsBefore = make([]int32, tl.ids.count)
	for e, plays := range countPlays(tl.sources, earlier) {
		tl.playsBefore[e.event.id] += int32(plays) // checkCount has bounded it
	}
}
