// Package cuts follows the source clips of an MXF file (ST 377-1 9.4.2), so that
// what a source package says of its essence is placed where the material package
// plays that essence. DMS-1, DMS-TLC and timecode all go through it.
package cuts

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A Cut plays a stretch of a source during its Span, whose Start is never nil.
type Cut struct {
	Span
	Shift *big.Rat // from a time in the source to the time at which it plays
	Clip  *mxf.Set
	Sole  bool // its track plays nothing else
}

// Cut returns what the source clip in a slot plays. The slot must have a start.
func (s Slot) Cut() (Cut, error) {
	values, err := Integers(s.Component, "StartPosition")
	if err != nil {
		return Cut{}, err
	}
	shift := new(big.Rat).Sub(s.Start, s.Rate.Seconds(values[0].Value))
	return Cut{Span: s.Span, Shift: shift, Clip: s.Component}, nil
}

// Player returns a function that takes a span of the source, and returns when the cut
// plays it, or false if it plays none of it. An instant at the cut's end is not played.
func (c Cut) Player() func(Span) (Span, bool) {
	in := new(big.Rat).Sub(c.Start, c.Shift)
	var out *big.Rat
	if c.End != nil {
		out = new(big.Rat).Sub(c.End, c.Shift)
	}
	return func(s Span) (Span, bool) {
		isEmptyCut := out != nil && out.Cmp(in) == 0
		startsAfterCut := out != nil && s.Start != nil && s.Start.Cmp(out) >= 0
		if isEmptyCut || startsAfterCut {
			return Span{}, false
		}
		startsEarlier := s.Start == nil || s.Start.Cmp(in) < 0
		if startsEarlier && s.End != nil && s.End.Cmp(in) <= 0 {
			return Span{}, false
		}
		played := c.Span
		if !startsEarlier {
			played.Start = new(big.Rat).Add(s.Start, c.Shift)
		}
		if s.End != nil && (out == nil || s.End.Cmp(out) < 0) {
			played.End = new(big.Rat).Add(s.End, c.Shift)
		}
		return played, true
	}
}

// A Follower places entries of some kind on the timeline of a package.
type Follower[E any] struct {
	Packages map[mxf.UMID]*mxf.Set

	// Own returns the entries that a package has itself, on its own timeline.
	Own func(pkg *mxf.Set) ([]E, error)

	// Excerpt returns those of a source's entries that a cut plays, at their new times.
	Excerpt func(Cut, []E) ([]E, error)

	// Join, if set, adds the entries that a package plays to its own. Otherwise its
	// own hide them, as a file often holds copies in both.
	Join func(own, played []E) []E

	done  map[*mxf.Set]*memo[E]
	rates map[*mxf.Set]map[int64]imf.Rate // by package, then track id
	depth int
}

// A memo holds the entries of a package or track on its own timeline.
type memo[E any] struct {
	entries []E
	reading bool
}

// Once works out the entries of a package or track the first time that they are
// wanted. It refuses references that go round, or too deep.
func (f *Follower[E]) Once(s *mxf.Set, work func() ([]E, error)) ([]E, error) {
	known := f.done[s]
	switch {
	case known != nil && known.reading:
		return nil, s.Place().Failf("source clips lead from this %s back to itself", s.Class).
			Advise("correct their references")
	case known != nil:
		return known.entries, nil
	case f.depth >= source.MaxDepth:
		return nil, s.Place().
			Failf("source clips lead through more than the limit of %d tracks and packages", source.MaxDepth).
			Advise("choose a package with %s", imf.OptionPackage)
	case f.done == nil:
		f.done = map[*mxf.Set]*memo[E]{}
	}
	m := &memo[E]{reading: true}
	f.done[s] = m
	f.depth++
	entries, err := work()
	f.depth--
	m.entries = slices.Clip(entries)
	m.reading = false
	return m.entries, err
}

// Played returns the entries of a package, or if it has none those that it plays
// on its first essence track that leads to any.
func (f *Follower[E]) Played(pkg *mxf.Set) ([]E, error) {
	return f.Once(pkg, func() ([]E, error) {
		own, err := f.Own(pkg)
		hidesPlayed := len(own) > 0 && f.Join == nil
		if err != nil || hidesPlayed {
			return own, err
		}
		for _, track := range EssenceTracks(pkg) {
			played, err := f.playedOn(pkg, track)
			switch {
			case err != nil:
				return nil, err
			case len(played) > 0 && len(own) > 0:
				return f.Join(own, played), nil
			case len(played) > 0:
				return played, nil
			}
		}
		return own, nil
	})
}

func (f *Follower[E]) playedOn(pkg, track *mxf.Set) ([]E, error) {
	cuts, err := f.cutsOf(track)
	if err != nil {
		return nil, err
	}
	var played []E
	for _, cut := range cuts {
		from := f.sourceOf(cut.Clip)
		if from == nil || from == pkg {
			continue
		}
		entries, err := f.Played(from)
		if err != nil {
			return nil, err
		}
		entries, err = f.Excerpt(cut, entries)
		if err != nil {
			return nil, err
		}
		played = append(played, entries...)
	}
	return played, nil
}

func (f *Follower[E]) sourceOf(clip *mxf.Set) *mxf.Set {
	id, _ := clip.Get("SourcePackageID").PackageID()
	return f.Packages[id]
}

// cutsOf returns the cuts of an essence track.
func (f *Follower[E]) cutsOf(track *mxf.Set) ([]Cut, error) {
	slots, err := f.essenceSlots(track)
	if err != nil {
		return nil, err
	}
	// Editors put empty fillers around a clip.
	slots = slices.DeleteFunc(slots, func(s Slot) bool { return s.isEmpty() && !isEssenceClip(s.Component) })
	var cuts []Cut
	for _, s := range slots {
		if !isEssenceClip(s.Component) || s.Start == nil {
			continue
		}
		cut, err := s.Cut()
		if err != nil {
			return nil, err
		}
		cut.Sole = len(slots) == 1
		// A writer that never closed the file leaves the length 0, and only the top
		// package says how much of an uncut source is played.
		if cut.Sole && (s.isEmpty() || f.depth > 1) {
			cut.End = nil
		}
		cuts = append(cuts, cut)
	}
	return cuts, nil
}

func (s Slot) isEmpty() bool { return s.End != nil && s.End.Cmp(s.Start) == 0 }

// essenceSlots is [Slots] with each Pulldown replaced by what it holds.
func (f *Follower[E]) essenceSlots(track *mxf.Set) ([]Slot, error) {
	outer, err := Slots(track)
	if err != nil {
		return nil, err
	}
	var slots []Slot
	for _, s := range outer {
		inside := pulledDown(s.Component)
		first := slices.IndexFunc(inside, isEssenceClip)
		if first < 0 || s.Start == nil {
			slots = append(slots, s)
			continue
		}
		clock := Clock{Rate: f.sourceRate(inside[first], s.Rate)}
		inner, err := slotsFrom(s.Start, clock, inside, false)
		if err != nil {
			return nil, err
		}
		// The frames inside seldom add up to just the length of the pulldown.
		inner = slices.DeleteFunc(inner, func(in Slot) bool {
			isFirst := in.Start == s.Start
			return !isFirst && s.End != nil && in.Start.Cmp(s.End) >= 0
		})
		inner[len(inner)-1].End = s.End
		slots = append(slots, inner...)
	}
	return slots, nil
}

// sourceRate returns the rate of the track that a clip refers to, in which the
// clip counts if it is inside a Pulldown.
func (f *Follower[E]) sourceRate(clip *mxf.Set, otherwise imf.Rate) imf.Rate {
	pkg := f.sourceOf(clip)
	if f.rates == nil {
		f.rates = map[*mxf.Set]map[int64]imf.Rate{}
	}
	if f.rates[pkg] == nil {
		f.rates[pkg] = map[int64]imf.Rate{}
		for _, track := range pkg.Children("PackageTracks") {
			id, _ := track.Get("TrackID").Int()
			f.rates[pkg][id] = RateOf(track)
		}
	}
	id, _ := clip.Get("SourceTrackID").Int()
	if rate := f.rates[pkg][id]; rate.Valid() {
		return rate
	}
	return otherwise
}
