package tlc

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// maxDerived bounds the segments that references may draw on in one file, as
// each reference can repeat a whole track.
const maxDerived = 1 << 18

// itemsPerSegment is how many items count as one more segment against maxDerived.
const itemsPerSegment = 4

// A cachedTrack is a track that has been read, and may be referred to.
type cachedTrack struct {
	track   *Track // nil if a check found it unreadable
	reading bool   // it is not finished, so a reference to it is a cycle
	spans   []span // by start; made when first wanted
}

// A span is a segment with the end that 4.4.2 gives it.
type span struct {
	*Segment
	end   int64
	reach int64 // the latest end up to this span
}

// track reads a TLC or timecode track, once.
func (r *reader) track(p *mxfPackage, from *Property) (s *cachedTrack, err error) {
	if s, ok := r.cachedTracks[from]; ok {
		return s, nil
	}
	if r.depth >= source.MaxDepth {
		return nil, from.place.
			Failf("derived components lead through more than the limit of %d tracks", source.MaxDepth).
			Advise("give one a CopiedComponent")
	}
	r.depth++
	s = &cachedTrack{reading: true}
	r.cachedTracks[from] = s
	if isLabelTrack(from) {
		s.track, err = r.labelTrack(p, from)
	} else {
		s.track, err = r.timecodeTrack(from)
	}
	s.reading = false
	r.depth--
	return s, err
}

// spansFrom returns the spans by start, from the first that ends after position.
func (s *cachedTrack) spansFrom(position int64) []span {
	if s.spans == nil {
		s.spans = spansOf(s.track)
	}
	skipped := sort.Search(len(s.spans), func(i int) bool { return s.spans[i].reach > position })
	return s.spans[skipped:]
}

func spansOf(t *Track) []span {
	var spans []span
	trackEnd := t.End()
	for i := range t.Segments {
		sp := span{Segment: &t.Segments[i], end: trackEnd}
		if sp.length() > 0 {
			sp.end = sp.Segment.end()
		}
		spans = append(spans, sp)
	}
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Compare(a.Start, b.Start) })
	reach := int64(math.MinInt64)
	for i := range spans {
		reach = max(reach, spans[i].end)
		spans[i].reach = reach
	}
	return spans
}

// addDerived lays out a derived component. A copy has positions of its own.
// Otherwise the component follows the one before it, like any source clip.
func (l *layout) addDerived(c *Property, outer []*Derivation) error {
	d := derivedComponent{Derivation: new(Derivation)}
	if err := l.decodeComponent(c, &d); err != nil {
		return l.reportOrFail(rule.TLCProperty, err)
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
	case s.reading: // a cycle, which follow has reported
	default:
		if err := l.excerpt(s, derived, c.place); err != nil {
			return err
		}
	}
	if len(l.Segments) == before { // keep the reference, as a segment without a label
		reference := Segment{Start: l.position, Duration: d.Duration, Derived: derived, Place: c.place}
		l.Segments = append(l.Segments, reference)
	}
	last := &l.Segments[len(l.Segments)-1]
	l.position = max(addLength(l.position, valueOf(d.Duration)), last.end())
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
		l.tally.Add(rule.TLCCopy, c.place,
			"the derived component's copy is a %s", nameInMessage(first.Name, first.Namespace))
	}
}

// follow returns the track that a component refers to, or nil. Without a
// package id it means a track of its own package.
func (l *layout) follow(c *Property, d *Derivation) (*cachedTrack, error) {
	p := l.pkg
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
	read := l.cachedTracks[from]
	if read != nil && read.reading {
		cycle := c.place.Failf("derived components form a cycle through track %d", d.TrackID).
			Advise("give one a CopiedComponent, or correct its reference")
		return &cachedTrack{track: l.Track, reading: true}, l.reportOrFail(rule.TLCCycle, cycle)
	}
	if read == nil && !isLabelTrack(from) && !isTimecodeTrack(from) {
		l.cachedTracks[from] = new(cachedTrack) // it has no labels to give
	}
	return l.track(p, from)
}

// excerpt adds the part of a track that the last derivation refers to.
func (l *layout) excerpt(s *cachedTrack, derived []*Derivation, at imf.Place) error {
	d := derived[len(derived)-1]
	in := d.Start + s.track.Origin
	overflowed := (in < d.Start) != (s.track.Origin < 0)
	if overflowed {
		return at.Failf("StartPosition: %w", imf.ErrOverflow).Advise("correct it")
	}
	w := window{in: in, length: valueOf(d.Duration), sourceRate: s.track.EditRate, targetRate: l.EditRate}
	for _, sp := range s.spansFrom(in) {
		l.derivedWork += 1 + len(valueOf(sp.Label).Items)/itemsPerSegment
		if l.derivedWork > maxDerived {
			return at.Failf("derived components draw on more than the limit of %d segments", maxDerived).
				Advise("give them copies")
		}
		if sp.end <= in {
			continue
		}
		part, exact, err := sp.within(w)
		if err != nil {
			return at.Failf("%w", err).Advise("correct the derived component")
		}
		if part.Duration == nil {
			break
		}
		if !exact {
			l.tally.Add(rule.TLCRounded, at,
				"the derived component cuts its source inside an edit unit or a step of a label, which is rounded down")
		}
		if *part.Duration > 0 {
			part.Start = addLength(l.position, part.Start)
			part.Derived = derived
			l.Segments = append(l.Segments, part)
		}
	}
	return nil
}

// A window is the stretch of a source track that a derived component refers to.
type window struct {
	in         int64 // where it starts, in edit units of the source
	length     int64 // in edit units of the target, or 0 for no end
	sourceRate imf.Rate
	targetRate imf.Rate // of the track that holds the component
}

// within returns the part of a span that lies in a window, in edit units of the
// target from the window's start. A span past the window gets no Duration.
func (sp span) within(w window) (part Segment, exact bool, err error) {
	head := max(sp.Start, w.in) - sp.Start
	if head < 0 || sp.end-w.in < 0 {
		return part, false, imf.ErrOverflow
	}
	start, exactStart, errStart := w.sourceRate.Floor(max(sp.Start, w.in)-w.in, w.targetRate)
	end, exactEnd, errEnd := w.sourceRate.Floor(sp.end-w.in, w.targetRate)
	if err := cmp.Or(errStart, errEnd); err != nil {
		return part, false, err
	}
	bounded := w.length > 0
	if bounded && start >= w.length {
		return part, false, nil
	}
	endsWithWindow := bounded && end >= w.length
	exact = exactStart && (exactEnd || endsWithWindow)
	losesTail := bounded && end > w.length
	if losesTail {
		end = w.length
	}
	part = *sp.Segment
	if head > 0 || losesTail {
		skipped := w.sourceRate.Seconds(head)
		part.Label, err = sp.Label.Between(new(big.Rat), skipped, w.targetRate.Seconds(end-start))
		exact = exact && sp.Label.stepsAt(skipped)
	}
	part.Start = start
	part.Duration = new(end - start)
	return part, exact, err
}

// stepsAt reports whether every dynamic item begins a step at a time.
func (l *Label) stepsAt(seconds *big.Rat) bool {
	return !slices.ContainsFunc(valueOf(l).Items, func(item Item) bool {
		_, exact, err := RateOf(item).Count(seconds)
		return err == nil && !exact
	})
}
