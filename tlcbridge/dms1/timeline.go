package dms1

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
)

// Each source clip can repeat a whole track, and those can be clips again, so
// what they bring in is charged against a budget, in bytes. It allows 2,000
// cuts of a source with 2,000 scenes, or about 200,000 small entries.
const (
	maxRepeated = 512 << 20
	lookCost    = 64   // for each entry of the source
	entryCost   = 2048 // for each that is kept, besides its text
)

// A memo holds the entries of a package or track on its own timeline.
type memo struct {
	entries []Entry
	reading bool
}

// once works out the entries of s the first time that they are wanted.
func (r *reader) once(s *mxf.Set, work func() ([]Entry, error)) ([]Entry, error) {
	if m, ok := r.done[s]; ok && m.reading {
		return nil, s.Place().Failf("source clips lead from this %s back to itself", s.Class).Advise("correct their references")
	} else if ok {
		return m.entries, nil
	}
	if r.depth++; r.depth > source.MaxDepth {
		return nil, s.Place().Failf("source clips lead through more than the limit of %d tracks and packages", source.MaxDepth).Advise("choose a package with %s", imf.OptionPackage)
	}
	m := &memo{reading: true}
	r.done[s] = m
	entries, err := work()
	m.entries, m.reading = slices.Clip(entries), false
	r.depth--
	return m.entries, err
}

// played returns the entries of a package, or if it has none those of the
// packages that it plays. A file often holds copies in both (4.2).
func (r *reader) played(p *pack) ([]Entry, error) {
	return r.once(p.Set, func() ([]Entry, error) {
		var own []Entry
		for _, t := range p.Children("PackageTracks") {
			if p.Matches(r.choice) && slices.ContainsFunc(components(t), isDescriptive) {
				entries, err := r.described(t)
				if err != nil {
					return nil, err
				}
				own = append(own, entries...)
			}
		}
		if len(own) > 0 && r.choice != choice.All {
			return own, nil
		}
		for _, t := range essenceTracks(p) {
			if entries, err := r.lay(t, r.essence); err != nil || len(entries) > 0 {
				return append(own, unlike(own, entries)...), err
			}
		}
		return own, nil
	})
}

// unlike returns those of entries whose tracks own has not drawn on already.
func unlike(own, entries []Entry) []Entry {
	tracks := map[*mxf.Set]bool{}
	for _, e := range own {
		tracks[e.Track] = true
	}
	return slices.DeleteFunc(entries, func(e Entry) bool { return tracks[e.Track] })
}

func isDescriptive(c *mxf.Set) bool { return c.Is("DescriptiveClip") || frameworkOf(c) != nil }

func (r *reader) described(track *mxf.Set) ([]Entry, error) {
	return r.once(track, func() ([]Entry, error) { return r.lay(track, r.descriptive) })
}

// A slot is a component and its time on its track.
type slot struct {
	Entry
	clock
}

// A clock turns the positions of a track into seconds from its zero point.
type clock struct {
	rate   imf.Rate
	origin int64
}

func (c clock) time(position int64) *big.Rat {
	return new(big.Rat).Sub(c.rate.Seconds(position), c.rate.Seconds(c.origin))
}

// A whole is an optional integer property.
type whole struct {
	n   int64
	set bool
}

// wholes reads integers of a set. One that is there but unreadable is an error,
// since leaving it out would move an event.
func wholes(s *mxf.Set, symbols ...string) ([]whole, error) {
	values := make([]whole, len(symbols))
	for i, symbol := range symbols {
		v := s.Get(symbol)
		if values[i].n, values[i].set = v.Int(); v.Exists() && !values[i].set {
			return nil, s.Place().Failf("%s of this %s is not a signed integer of 64 bits", symbol, s.Class).Advise("correct the file")
		}
	}
	return values, nil
}

// lay gives each component of a track its time, and gathers their entries.
func (r *reader) lay(track *mxf.Set, entriesOf func(slot) ([]Entry, error)) ([]Entry, error) {
	origins, err := wholes(track, "Origin", "EventTrackOrigin")
	if err != nil {
		return nil, err
	}
	c := clock{rateOf(track), origins[0].n + origins[1].n}
	static, event := track.Is("StaticTrack"), track.Is("EventTrack")
	if !static && !c.rate.Valid() {
		return nil, track.Place().Failf("this %s has no valid edit rate", track.Class).Advise("correct the file")
	}
	var all []Entry
	next := c.time(0) // nil after a component of unknown length
	for _, part := range components(track) {
		s := slot{Entry{Segment: part, Track: track}, c}
		if !static {
			if err := s.place(next, event); err != nil {
				return nil, err
			}
			next = s.End
		}
		entries, err := entriesOf(s)
		if err != nil {
			return nil, err
		}
		all = append(all, entries...)
	}
	return all, nil
}

// place times a component. On an event track it has a position, and without a
// length is an instant; on a timeline track it follows the one before. A
// negative length is unknown (ST 377-1), and leaves the end open.
func (s *slot) place(next *big.Rat, event bool) error {
	v, err := wholes(s.Segment, "EventPosition", "ComponentLength")
	if err != nil {
		return err
	}
	position, length := v[0], v[1]
	if s.Start = next; position.set && (event || next == nil) {
		s.Start = s.time(position.n)
	}
	if s.Start == nil {
		return s.Segment.Place().Failf("this %s has no position, and follows a component of unknown length", s.Segment.Class).Advise("correct the file")
	}
	if length.n >= 0 && (length.set || event && !s.Segment.Is("SourceClip")) {
		s.End = new(big.Rat).Add(s.Start, s.rate.Seconds(length.n))
	}
	return nil
}

// target returns the package that a source clip refers to, or nil.
func (r *reader) target(s slot) *pack {
	id, ok := s.Segment.Get("SourcePackageID").PackageID()
	if !ok {
		return r.homes[s.Track]
	}
	return r.byID[id]
}

func (r *reader) essence(s slot) ([]Entry, error) {
	p := r.target(s)
	if !isEssenceClip(s.Segment) || p == nil || p == r.homes[s.Track] {
		return nil, nil
	}
	entries, err := r.played(p)
	if err != nil {
		return nil, err
	}
	return r.excerpt(s, entries)
}

func (r *reader) descriptive(s slot) ([]Entry, error) {
	if s.Set = frameworkOf(s.Segment); s.Set != nil {
		s.Kind = kindOf(s.Set)
		return r.withShots(s)
	}
	id, _ := s.Segment.Get("SourceTrackID").Int()
	if !s.Segment.Is("DescriptiveClip") || id == 0 { // 0 ends a chain of references
		return nil, nil
	}
	p := r.target(s)
	if p == nil || p.tracks[id] == nil {
		r.tally.Add(rule.DMS1Unresolved, s.Segment.Place(), "track %d of the package that this DM source clip refers to is not in the file", id)
		return nil, nil
	}
	entries, err := r.described(p.tracks[id])
	if err != nil {
		return nil, err
	} else if s.Start == nil {
		return entries, r.charge(s, entries, len(entries))
	}
	return r.excerpt(s, entries)
}

// excerpt returns the part of a source's entries that a clip plays, moved to the
// clip's time. An instant is played if it lies in [in, out).
func (r *reader) excerpt(s slot, source []Entry) ([]Entry, error) {
	v, err := wholes(s.Segment, "StartPosition")
	if err != nil {
		return nil, err
	}
	in := s.rate.Seconds(v[0].n)
	shift := new(big.Rat).Sub(s.Start, in)
	var out *big.Rat
	if s.End != nil {
		out = new(big.Rat).Sub(s.End, shift)
	}
	var kept []Entry
	for _, e := range source {
		if out != nil && (out.Cmp(in) == 0 || e.Start != nil && e.Start.Cmp(out) >= 0) {
			continue
		}
		head := e.Start == nil || e.Start.Cmp(in) < 0
		if head && e.End != nil && e.End.Cmp(in) <= 0 {
			continue
		}
		if head {
			e.Start = s.Start
		} else {
			e.Start = new(big.Rat).Add(e.Start, shift)
		}
		if e.End == nil || out != nil && e.End.Cmp(out) > 0 {
			e.End = s.End
		} else {
			e.End = new(big.Rat).Add(e.End, shift)
		}
		kept = append(kept, e)
	}
	return kept, r.charge(s, kept, len(source))
}

func (r *reader) charge(s slot, kept []Entry, looked int) error {
	r.spent += int64(looked) * lookCost
	for _, e := range kept {
		if r.spent += entryCost; e.Owner == nil {
			r.spent += r.weight(e.Segment)
		} else {
			r.spent += r.weight(e.Set)
		}
	}
	if r.spent > maxRepeated {
		return s.Segment.Place().Failf("source clips repeat more DMS-1 than the limit of %d MiB", maxRepeated>>20).Advise("convert the source file instead")
	}
	return nil
}

// weight returns the bytes of a set and of all that it owns.
func (r *reader) weight(s *mxf.Set) int64 {
	n, ok := r.weights[s]
	if ok {
		return n
	}
	for _, v := range s.All() {
		n += lookCost + int64(len(v.Bytes()))
		for _, child := range v.Sets() {
			n += r.weight(child)
		}
	}
	r.weights[s] = n
	return n
}
