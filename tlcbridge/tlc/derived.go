package tlc

import (
	"cmp"
	"math/big"
	"slices"
	"sort"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// maxDerived bounds the segments that references may draw on in one file, as
// each reference can repeat a whole track. Four items count as one more.
const maxDerived = 1 << 18

// A referent is a track that has been read, and may be referred to.
type referent struct {
	track   *Track // nil if a check found it unreadable
	reading bool
	spans   []span // by start
}

// A span is a segment with the end that 4.4.2 gives it.
type span struct {
	*Segment
	end   int64
	reach int64 // the latest end up to this span
}

// track reads a TLC or timecode track, once.
func (r *reader) track(p *pack, from *Property) (s *referent, err error) {
	if s, ok := r.done[from]; ok {
		return s, nil
	}
	if r.depth++; r.depth > source.MaxDepth {
		return nil, from.place.Failf("derived components lead through more than the limit of %d tracks", source.MaxDepth).Advise("give one a CopiedComponent")
	}
	s = &referent{reading: true}
	r.done[from] = s
	if isLabelTrack(from) {
		s.track, err = r.labelTrack(p, from)
	} else {
		s.track, err = r.timecodeTrack(from)
	}
	s.reading = false
	r.depth--
	return s, err
}

// from returns the spans, less those before the first that ends after position.
func (s *referent) from(position int64) []span {
	if s.spans == nil {
		last := s.track.End()
		for i := range s.track.Segments {
			sp := span{Segment: &s.track.Segments[i], end: last}
			if sp.length() > 0 {
				sp.end = sp.Segment.end()
			}
			s.spans = append(s.spans, sp)
		}
		slices.SortStableFunc(s.spans, func(a, b span) int { return cmp.Compare(a.Start, b.Start) })
		for i := range s.spans {
			if s.spans[i].reach = s.spans[i].end; i > 0 {
				s.spans[i].reach = max(s.spans[i].end, s.spans[i-1].reach)
			}
		}
	}
	return s.spans[sort.Search(len(s.spans), func(i int) bool { return s.spans[i].reach > position }):]
}

// addDerived lays out a derived component. A copy has positions of its own.
// Otherwise the component follows the one before it, like any source clip.
func (l *layout) addDerived(c *Property, outer []*Derivation) error {
	d := copying{Derivation: new(Derivation)}
	if err := l.component(c, &d); err != nil {
		return l.forgive(rule.TLCProperty, err)
	}
	derived := append(slices.Clip(outer), d.Derivation)
	if len(d.copied) > 0 {
		l.checkCopy(c, d.copied)
		return l.add(d.copied, derived)
	}
	before := len(l.Segments)
	s, err := l.follow(c, d.Derivation)
	switch {
	case err != nil:
		return err
	case s == nil || s.track == nil:
		l.tally.Add(rule.TLCUnresolved, c.place, "track %d of %s is not in the file", d.TrackID, d.Package)
	case s.reading:
	default:
		if err := l.excerpt(s, derived, c.place); err != nil {
			return err
		}
	}
	if len(l.Segments) == before {
		l.Segments = append(l.Segments, Segment{Start: l.position, Duration: d.Duration, Derived: derived, Place: c.place})
	}
	l.position = max(later(l.position, valueOf(d.Duration)), l.Segments[len(l.Segments)-1].end())
	return nil
}

// checkCopy applies 4.6.2. A copy of another class is still read.
func (l *layout) checkCopy(c *Property, copied []Property) {
	first := &copied[0]
	switch {
	case c.Name != "TLCDerivedComponent":
	case len(copied) > 1:
		l.tally.Add(rule.TLCCopy, c.place, "the derived component has %d copies", len(copied))
	case first.Name == "Filler" && first.Members == nil: // a segment whose fault has been reported
	case first.Name != "TLCSegment" && first.Name != "TLCSequence":
		l.tally.Add(rule.TLCCopy, c.place, "the derived component's copy is a %s", describe(first.Name, first.Namespace))
	}
}

// follow returns the track that a component refers to, or nil. Without a
// package id it means a track of its own package.
func (l *layout) follow(c *Property, d *Derivation) (*referent, error) {
	p := l.pack
	if c.get("SourcePackageID") != nil {
		p = l.byID[d.Package]
	}
	if p == nil || d.TrackID == 0 {
		return nil, nil
	}
	from := p.byID[d.TrackID]
	if from == nil {
		return nil, nil
	}
	if s, ok := l.done[from]; ok && s.reading {
		cycle := c.place.Failf("derived components form a cycle through track %d", d.TrackID).Advise("give one a CopiedComponent, or correct its reference")
		return &referent{track: l.Track, reading: true}, l.forgive(rule.TLCCycle, cycle)
	} else if !ok && !isLabelTrack(from) && !isTimecodeTrack(from) {
		l.done[from] = new(referent)
	}
	return l.track(p, from)
}

// excerpt adds the part of a track that the last derivation refers to.
func (l *layout) excerpt(s *referent, derived []*Derivation, at imf.Place) error {
	d, rate := derived[len(derived)-1], s.track.EditRate
	in := d.Start + s.track.Origin
	if (in < d.Start) != (s.track.Origin < 0) {
		return at.Failf("StartPosition: %w", imf.ErrOverflow).Advise("correct it")
	}
	for _, sp := range s.from(in) {
		if l.derived += 1 + len(valueOf(sp.Label).Items)/4; l.derived > maxDerived {
			return at.Failf("derived components draw on more than the limit of %d segments", maxDerived).Advise("give them copies")
		}
		if sp.end <= in {
			continue
		}
		part, exact, err := sp.within(in, rate, valueOf(d.Duration), l.EditRate)
		if err != nil {
			return at.Failf("%w", err).Advise("correct the derived component")
		}
		if part.Duration == nil {
			break
		}
		if !exact {
			l.tally.Add(rule.TLCRounded, at, "the derived component cuts its source inside an edit unit or a step of a label, which is rounded down")
		}
		if part.Start, part.Derived = later(l.position, part.Start), derived; *part.Duration > 0 {
			l.Segments = append(l.Segments, part)
		}
	}
	return nil
}

// within returns the part of a span that lies in a window, timed from the
// window's start. That is the position in, at the span's rate; the window has a
// length at the rate to, or 0 for no end. A span past it gets no Duration.
func (sp span) within(in int64, rate imf.Rate, length int64, to imf.Rate) (part Segment, exact bool, err error) {
	head := max(sp.Start, in) - sp.Start
	if head < 0 || sp.end-in < 0 {
		return part, false, imf.ErrOverflow
	}
	start, exactStart, errStart := rate.Floor(max(sp.Start, in)-in, to)
	end, exactEnd, errEnd := rate.Floor(sp.end-in, to)
	if err = cmp.Or(errStart, errEnd); err != nil || length > 0 && start >= length {
		return part, false, err
	}
	part, exact = *sp.Segment, exactStart && (exactEnd || length > 0 && end >= length)
	if length > 0 && end > length || head > 0 {
		end = min(end, cmp.Or(max(length, 0), end))
		part.Label, err = sp.Label.Between(new(big.Rat), rate.Seconds(head), to.Seconds(end-start))
		exact = exact && sp.Label.stepsAt(rate.Seconds(head))
	}
	part.Start, part.Duration = start, new(end-start)
	return part, exact, err
}

// stepsAt reports whether every dynamic item begins a step at a time.
func (l *Label) stepsAt(seconds *big.Rat) bool {
	return !slices.ContainsFunc(valueOf(l).Items, func(item Item) bool {
		_, exact, err := RateOf(item).Count(seconds)
		return err == nil && !exact
	})
}
