package markers

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file settles the rate that a list counts at, and that of its document.

func (r *reading) chooseRate() error {
	composition := r.opt.Timeline.Rate
	r.rate, r.labelRate = r.opt.rate(), r.opt.labelRate()
	evidence, detail := imf.EvidenceComposition, ""
	switch {
	case r.list.project != nil:
		r.shown.Rate = because(rateName(r.list.project.rate), imf.EvidenceFile, "the rate of its timeline")
		return nil
	case r.opt.Rate.Valid():
		evidence = imf.EvidenceOption
	case !r.rate.Valid() && r.list.stated.secondsRate.value.Valid():
		r.rate = r.list.stated.secondsRate.value
		evidence, detail = imf.EvidenceFile, r.list.stated.secondsRate.where
	case r.times != TimesTimecode && r.times != TimesFrames:
		// Clock times and seconds do not depend on a rate that the file names.
	case len(r.list.stated.rates) > 0 && !r.statesOwnRate():
		stated, err := r.statedRate()
		if err != nil {
			return err
		}
		r.rate, r.labelRate = stated.value, stated.value
		evidence, detail = imf.EvidenceFile, stated.where
	case r.times == TimesTimecode && r.list.survey.topFrame >= timecode.BaseOf(r.labelRate) && composition.Valid():
		// The composition's own timecode may count only every second frame.
		r.labelRate = composition
		evidence, detail = imf.EvidenceValues, "the timecode of "+r.opt.timelineName()+" has no such frames"
	}
	shown := r.rate
	if r.times == TimesTimecode {
		shown = r.labelRate
	}
	if shown.Valid() {
		r.shown.Rate = because(rateName(shown), evidence, detail)
	}
	return nil
}

// statesOwnRate reports whether the file names a rate with the same timecode base as
// the composition's. Bases are compared, since a sheet that says 24 often means 23.976.
func (r *reading) statesOwnRate() bool {
	return slices.ContainsFunc(r.list.stated.rates, func(s statement[imf.Rate]) bool {
		base := timecode.BaseOf(s.value)
		return base == timecode.BaseOf(r.rate) || base == timecode.BaseOf(r.labelRate)
	})
}

// statedRate returns the one rate that the file names, if its frames are also
// frames of the composition.
func (r *reading) statedRate() (statement[imf.Rate], error) {
	stated := r.list.stated.rates[0]
	composition := r.opt.Timeline.Rate
	base := timecode.BaseOf(stated.value)
	const advice = "give the one that its frames are counted at, as %[1]s %[2]s or %[1]s %[3]s"
	for _, other := range r.list.stated.rates {
		if timecode.BaseOf(other.value) != base {
			one, another := rateName(stated.value), rateName(other.value)
			return stated, r.list.errorf(0, "the list names the rates %s and %s", one, another).
				Advise(advice, imf.OptionRate, one, another)
		}
	}
	if !composition.Valid() {
		return stated, nil
	}
	if !isFrameRate(composition) || timecode.BaseOf(composition)%base != 0 {
		named, own := rateName(stated.value), rateName(composition)
		cause := r.list.errorf(0, "the list names the rate %s and %s runs at %s", named, r.opt.timelineName(), own)
		return stated, cause.Advise(advice, imf.OptionRate, named, own)
	}
	stated.value = atBase(composition, base)
	return stated, nil
}

func slowedForNTSC(base int64) imf.Rate { return imf.Rate{Num: base * 1000, Den: 1001} }

// atBase returns the rate of a base that is slowed for NTSC if rate is.
func atBase(rate imf.Rate, base int64) imf.Rate {
	if rate.Num%rate.Den != 0 && base%6 == 0 {
		return slowedForNTSC(base)
	}
	return imf.Rate{Num: base, Den: 1}
}

// rateName gives a rate as people say it, such as 29.97, if that reads back.
func rateName(rate imf.Rate) string {
	decimal := big.NewRat(rate.Num, rate.Den).FloatString(3)
	name := strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".")
	read, err := imf.ParseRate(name)
	if err != nil || !read.Equal(rate) {
		return rate.String()
	}
	return name
}

// minSampleRate is above any rate of pictures.
var minSampleRate = imf.Rate{Num: 1000, Den: 1}

// chooseEditRate chooses the rate of the document.
func (r *reading) chooseEditRate() error {
	composition := r.opt.Timeline.Rate
	p := r.list.project
	switch {
	case r.opt.Rate.Valid():
		r.editRate = r.rate
		if composition.Valid() && !r.rate.MultipleOf(composition) && !composition.MultipleOf(r.rate) {
			r.notes.once(rule.MarkersTimeline, fmt.Sprintf("the list is read at %s and %s runs at %s, "+
				"so markers keep their times in seconds and not their frame numbers",
				r.rate, r.opt.timelineName(), composition))
		}
	case p == nil || composition.MultipleOf(p.rate):
		r.editRate = cmp.Or(r.opt.rate(), r.rate, milliseconds)
	case !composition.Valid() || p.rate.MultipleOf(composition):
		r.editRate = p.rate
	case p.rate.Compare(minSampleRate) >= 0: // samples keep their time, whatever the picture's rate
		r.editRate = composition
	default:
		// Such a master was either sped up frame for frame or converted in
		// real time, and nothing in the package says which.
		frames := "export them from a timeline at that rate"
		if timecode.BaseOf(p.rate) == timecode.BaseOf(composition) {
			frames = "convert the list to csv and use that"
		}
		return r.list.errorf(0, "the list runs at %s and %s at %s", p.rate, r.opt.timelineName(), composition).Advise(
			"to keep the markers' times in seconds give %s %s, or to keep their frame numbers %s",
			imf.OptionRate, composition, frames)
	}
	return nil
}
