package tlc

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
)

// A play is a stretch of the material package that shows a package with labels.
// Its Start is nil if that is the material package itself.
type play struct {
	cuts.Cut
	pack *mxfPackage
}

// maxShiftBits keeps the sums cheap. Real chains mix two or three rates.
const maxShiftBits = 256

// followCuts records in each of the wanted packages where the material package
// plays it. One that lies behind another of them is left as it is. It reports
// whether any is played.
func (r *reader) followCuts(wanted []*mxfPackage) (bool, error) {
	material := r.packages[0]
	if material.Kind != choice.Material {
		return false, nil
	}
	bySet := map[*mxf.Set]*mxfPackage{}
	for _, p := range wanted {
		bySet[p.set] = p
	}
	follower := cuts.Follower[play]{Packages: map[mxf.UMID]*mxf.Set{}, Excerpt: r.playThrough}
	for id, p := range r.byID {
		follower.Packages[id] = p.set
	}
	follower.Own = func(pkg *mxf.Set) ([]play, error) {
		if p := bySet[pkg]; p != nil {
			return []play{{cuts.Cut{Shift: new(big.Rat), Sole: true}, p}}, nil
		}
		work := 0
		for _, track := range pkg.Children("PackageTracks") {
			work += 1 + len(cuts.Components(track))
		}
		return nil, r.spendOnCuts(work, pkg.Place())
	}
	plays, err := follower.Played(material.set)
	for _, p := range plays {
		p.pack.addPlay(p.Cut)
	}
	return len(plays) > 0, err
}

// playThrough returns the plays of a source as a cut of it shows them.
func (r *reader) playThrough(cut cuts.Cut, plays []play) ([]play, error) {
	at := cut.Clip.Place()
	if err := r.spendOnCuts(len(plays), at); err != nil {
		return nil, err
	}
	var shown []play
	when := cut.Player()
	for _, p := range plays {
		span, ok := when(p.Span)
		if !ok {
			continue
		}
		p.Span = span
		p.Shift = new(big.Rat).Add(p.Shift, cut.Shift)
		p.Sole = p.Sole && cut.Sole
		if p.Shift.Denom().BitLen() > maxShiftBits {
			return nil, at.Failf("the rates of the source clips have no common multiple: %w", imf.ErrOverflow).
				Advise("correct the file")
		}
		shown = append(shown, p)
	}
	return shown, nil
}

// Each source clip can repeat a whole track, so following a file's cuts has a
// budget. A step is a look at a clip or segment; one that is made takes memory too.
const (
	maxCutWork  = 1 << 20
	segmentWork = 3 // and one for each item
)

func (r *reader) spendOnCuts(n int, at imf.Place) error {
	r.cutWork += n
	if r.cutWork > maxCutWork {
		return at.
			Failf("placing the labels through cuts and pulldowns takes more than the limit of %d steps", maxCutWork).
			Advise("convert the source file instead")
	}
	return nil
}

// addPlay joins a cut to the one before it, if the source runs on unbroken.
func (p *mxfPackage) addPlay(cut cuts.Cut) {
	if len(p.plays) > 0 {
		last := &p.plays[len(p.plays)-1]
		if last.End != nil && last.End.Cmp(cut.Start) == 0 && last.Shift.Cmp(cut.Shift) == 0 {
			last.End = cut.End
			return
		}
	}
	p.plays = append(p.plays, cut)
}

// onMaterial moves a track of p to the timeline of the material package. If that
// is one uncut clip, only the origin changes, unless trim is set and the clip
// starts inside the track.
func (r *reader) onMaterial(t *Track, p *mxfPackage, kind trackKind, trim bool) error {
	if len(p.plays) == 0 {
		return nil
	}
	first := p.plays[0]
	if !first.Sole {
		return r.recut(t, p.plays, kind)
	}
	zero := new(big.Rat).Sub(t.EditRate.Seconds(t.Origin), first.Shift)
	origin, exact, err := t.EditRate.Count(zero)
	if err != nil {
		return t.Place.Failf("the place of the material in %s: %w", p, err).Advise("choose another package")
	}
	if !exact {
		r.tally.Add(rule.TLCRounded, t.Place,
			"the material begins inside an edit unit of %s; that unit is taken as time zero", p)
	}
	t.Origin = origin
	if !trim || first.Shift.Sign() >= 0 {
		return nil
	}
	first.Shift = new(big.Rat)
	clock := cuts.Clock{Rate: t.EditRate, Origin: origin}
	segments, err := r.playedSegments(t, []cuts.Cut{first}, kind, clock)
	if len(segments) > 0 { // a track that does not reach the clip is left whole
		t.Segments = segments
	}
	return err
}

// recut replaces the segments of a track by what the cuts play of them, at a
// finer rate if a cut falls inside an edit unit.
func (r *reader) recut(t *Track, plays []cuts.Cut, kind trackKind) error {
	rate, exact := rateOfCuts(t.EditRate, plays)
	if !exact {
		r.tally.Add(rule.TLCRounded, t.Place, "a cut falls inside an edit unit of the track, and is moved to its edge")
	}
	segments, err := r.playedSegments(t, plays, kind, cuts.Clock{Rate: rate})
	t.Segments = segments
	t.EditRate = rate
	t.Origin = 0
	if t.Duration != nil {
		t.Duration = new(max(t.End(), 0))
	}
	return err
}

// rateOfCuts returns the lowest multiple of a rate at which every cut is on an
// edit unit, or the rate itself and false if a track cannot have that multiple.
func rateOfCuts(own imf.Rate, plays []cuts.Cut) (imf.Rate, bool) {
	rate := own
	for _, cut := range plays {
		for _, seconds := range []*big.Rat{cut.Start, cut.Shift, cmp.Or(cut.End, cut.Start)} {
			finer, ok := timebase.Refine(rate, seconds)
			if !ok || !fitsRational(finer) {
				return own, false
			}
			rate = finer
		}
	}
	return rate, true
}

// playedSegments returns what cuts play of a track, at the positions of a clock.
func (r *reader) playedSegments(t *Track, plays []cuts.Cut, kind trackKind, to cuts.Clock) ([]Segment, error) {
	own := cuts.Clock{Rate: t.EditRate, Origin: t.Origin}
	source := &readTrack{track: withEnds(t, kind)}
	played := map[*Segment]bool{}
	var segments []Segment
	for _, cut := range plays {
		if err := r.spendOnCuts(1, t.Place); err != nil {
			return nil, err
		}
		floor := int64(math.MinInt64)
		if len(segments) > 0 {
			floor = segments[len(segments)-1].end() // in case its end was rounded up
		}
		in, err := unitAt(own, new(big.Rat).Sub(cut.Start, cut.Shift))
		if err != nil {
			return nil, cut.Clip.Place().Failf("the place of a cut: %w", err).Advise("correct the file")
		}
		when := cut.Player()
		for _, sp := range source.spansFrom(in) {
			if err := r.spendOnCuts(1, sp.Place); err != nil {
				return nil, err
			}
			whole := cuts.Span{Start: own.Time(sp.Start)}
			if sp.end < math.MaxInt64 {
				whole.End = own.Time(sp.end)
			}
			shown, ok := when(whole)
			if !ok && sp.end > in {
				break // the spans are in order, so the rest are later still
			}
			if !ok {
				continue
			}
			elapsed := new(big.Rat).Sub(shown.Start, cut.Shift)
			elapsed.Sub(elapsed, whole.Start)
			start, end, err := unitsOf(to, shown)
			if err != nil {
				return nil, sp.Place.Failf("the place of a segment: %w", err).Advise("correct the file")
			}
			start = max(start, floor)
			st := stretch{rate: to.Rate, start: start, end: end, labelTime: new(big.Rat), startTime: elapsed}
			parts, err := r.restart(*sp.Segment, st)
			if err != nil {
				return nil, err
			}
			segments = append(segments, parts...)
			played[sp.Segment] = true
		}
	}
	unplayed := len(t.Segments) - len(played)
	if unplayed > 0 && kind.name == labelTracks.name {
		r.tally.Add(rule.TLCNotPlayed, t.Place,
			"the material package does not play %d of the track's segments", unplayed)
	}
	return segments, nil
}

// withEnds returns a copy of t in which no segment is an instant. A last one with
// no duration gets an edit unit, or if it is a timecode track's runs on for ever.
func withEnds(t *Track, kind trackKind) *Track {
	c := &Track{Segments: slices.Clone(t.Segments)}
	last := t.End()
	for i := range c.Segments {
		s := &c.Segments[i]
		switch {
		case s.length() > 0:
		case s.Start < last:
			s.Duration = new(last - s.Start)
		case kind.name == timecodeTracks.name:
			s.Duration = new(math.MaxInt64 - s.Start)
		default:
			s.Duration = new(int64(1))
		}
	}
	return c
}

// unitAt returns the position of the edit unit in which a time lies.
func unitAt(c cuts.Clock, seconds *big.Rat) (int64, error) {
	position, _, err := c.Rate.Count(new(big.Rat).Add(seconds, c.Rate.Seconds(c.Origin)))
	return position, err
}

// unitsOf returns the edit units that a span touches. An open end is the largest int64.
func unitsOf(c cuts.Clock, s cuts.Span) (start, end int64, err error) {
	start, err = unitAt(c, s.Start)
	if err != nil || s.End == nil {
		return start, math.MaxInt64, err
	}
	end, err = unitAt(c, s.End)
	if c.Time(end).Cmp(s.End) < 0 {
		end = addLength(end, 1)
	}
	return start, end, err
}
