package tlc

import (
	"cmp"
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
)

// A play is a stretch of the material package that shows a package with labels.
// Its Start is nil if that is the material package itself.
type play struct {
	cuts.Cut
	pkg *mxfPackage
}

// maxShiftBits bounds the denominator of a shift, which keeps its sums cheap. Real chains mix two or three rates.
const maxShiftBits = 256

// followCuts records in each of the wanted packages where the material package
// plays it. One that is reached only through another of them gets no plays. It
// reports whether any is played.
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
			work += 1 + len(mxftrack.Components(track))
		}
		return nil, r.chargeCutWork(work, pkg.Place())
	}
	plays, err := follower.Played(material.set)
	for _, p := range plays {
		p.pkg.addPlay(p.Cut)
	}
	return len(plays) > 0, err
}

// playThrough returns the plays of a source as a cut of it shows them.
func (r *reader) playThrough(cut cuts.Cut, plays []play) ([]play, error) {
	at := cut.Clip.Place()
	if err := r.chargeCutWork(len(plays), at); err != nil {
		return nil, err
	}
	var shown []play
	playedPart := cut.Player()
	for _, p := range plays {
		span, ok := playedPart(p.Span)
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
// budget of steps. Looking at a clip or segment costs one.
const (
	maxCutWork  = 1 << 20
	segmentWork = 3 // the cost of making a segment, plus one for each of its items
)

func (r *reader) chargeCutWork(n int, at imf.Place) error {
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

// placeOnMaterial moves a track of p to the timeline of the material package. If that
// is one uncut clip, only the origin changes, unless trim is set and the clip
// starts inside the track.
func (r *reader) placeOnMaterial(t *Track, p *mxfPackage, kind trackKind, trim bool) error {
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
