package tlc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
)

// CheckOptions says what to check against.
type CheckOptions struct {
	// Profile is one of [Profiles], "basic", "annotated", "ptp", or the name or
	// id of a definition in the file. By default each segment is held to its own
	// Scheme, or else to any one of its track's Schemes.
	Profile string
}

// Check reads the tracks of every package of src and runs [CheckTracks] on them.
// What would make [Read] fail is a finding too. It returns an error if src
// cannot be read, is past a limit, or is an MXF file with no TLC track
// ([ErrNoTracks]). The structure of an MXF file is left to mxf.Check.
func Check(ctx context.Context, src imf.Source, form Form, opt CheckOptions, env imf.Env) error {
	r := newReader(env)
	r.checking = true
	tracks, err := r.read(source.WithContext(ctx, src), form, Options{Package: choice.All}, labelTracks)
	if at, cause, malformed := text.Malformed(err); malformed {
		env.Report(rule.TLCUnreadable.At(at, "%s", cause))
		return nil
	}
	if errors.Is(err, ErrNoTracks) && (form == XML || form == JSON) {
		env.Report(rule.TLCUnreadable.At(imf.Place{File: src.Name}, "there is no TLCTrack"))
		return nil
	}
	if err != nil {
		return err
	}
	return CheckTracks(tracks, opt, env)
}

// CheckTracks reports where tracks break the rules of ST 2134 or their profiles.
// It fails if there is no such profile as opt names.
func CheckTracks(tracks []*Track, opt CheckOptions, env imf.Env) error {
	unchecked := map[string]bool{}
	for _, t := range tracks {
		checkSequence(t, env)
		c := profileChecker{env: env, track: t, unchecked: unchecked}
		if err := c.check(opt.Profile); err != nil {
			return err
		}
	}
	return nil
}

// checkSequence applies the rules that hold whatever the profile.
func checkSequence(t *Track, env imf.Env) {
	for i := range t.Segments {
		s := &t.Segments[i]
		if valueOf(s.Duration) < 0 {
			env.Report(rule.TLCNegativeDuration.At(s.Place,
				"the segment at %d has the duration %d", s.Start, *s.Duration))
		}
		if i > 0 {
			checkOrder(&t.Segments[i-1], s, env)
		}
		for _, item := range valueOf(s.Label).Items {
			checkItem(knownPart(item), func(r *rule.Rule, fault string) {
				env.Report(r.At(s.Place, "the %.60s of the segment at %d %s", item.Class(), s.Start, fault))
			})
		}
	}
}

func checkOrder(before, s *Segment, env imf.Env) {
	switch {
	case s.Start <= before.Start:
		env.Report(rule.TLCOrder.At(s.Place, "the segment at %d follows the one at %d", s.Start, before.Start))
	case s.Start < before.end():
		env.Report(rule.TLCOverlap.At(s.Place,
			"the segment at %d starts before the one at %d ends, at %d", s.Start, before.Start, before.end()))
	}
}

func checkItem(item Item, report func(*rule.Rule, string)) {
	v := intervalOf(item)
	if v == nil {
		return
	}
	checkInterval(v, report)
	switch item := item.(type) {
	case timecodeItem:
		if tc := item.Timecode(); tc.Check() != nil {
			report(rule.TLCValue, fmt.Sprintf("has the base %d with drop-frame %t", tc.Base, tc.Drop))
		}
	case *PTP:
		checkPTP(item, v.TimeScale != nil, report)
	case *ST2059PTP:
		checkPTP(&item.PTP, false, report)
	case *NTP:
		increment := incrementOf(item)
		if increment.size() <= maxIncrementMembers { // folding more is slow, and Advance refuses them
			seconds, _ := increment.folded(0)
			checkPace(item.Rate, new(big.Rat).SetInt(seconds), report)
		}
	}
}

func checkInterval(v *Interval, report func(*rule.Rule, string)) {
	checkOffset := func(what, tag string, hasOffset bool) {
		if hasOffset && !isStated(tag) {
			report(rule.TLCOffset, fmt.Sprintf("has an offset for the %s %s", what, cmp.Or(tag, tagUnknown)))
		}
	}
	if scale := v.TimeScale; scale != nil {
		checkOffset("time scale", scale.Tag, scale.Offset != nil)
	}
	if zone := v.TimeZone; zone != nil {
		checkOffset("time zone", zone.Tag, zone.Offset != nil)
	}
	if calendar := v.Calendar; calendar != nil {
		checkOffset("calendar", calendar.Tag, calendar.Offset != nil)
	}
	c := v.Increment
	if c == nil || len(c.Moduli) == 0 {
		return
	}
	lengthsDiffer := len(c.Amounts) > 0 && len(c.Amounts) != len(c.Moduli)
	if lengthsDiffer || slices.Min(c.Moduli) < 0 {
		amounts, moduli := firstN(c.Amounts, 8), firstN(c.Moduli, 8)
		report(rule.TLCIncrement, fmt.Sprintf("has the amounts %v and the moduli %v", amounts, moduli))
	}
}

func checkPTP(p *PTP, forbiddenScale bool, report func(*rule.Rule, string)) {
	if forbiddenScale || p.TimeZone != nil || p.Calendar != nil {
		report(rule.TLCInterval, "has a time scale, time zone or calendar that its class forbids")
	}
	if p.Time.Nanoseconds >= nanosPerSecond {
		report(rule.TLCValue, fmt.Sprintf("has %d nanoseconds", p.Time.Nanoseconds))
	}
	amounts := incrementOf(p).Amounts
	step := big.NewRat(fromEnd(amounts, 0), nanosPerSecond)
	step.Add(step, big.NewRat(fromEnd(amounts, 1), 1))
	checkPace(p.Rate, step, report)
}

// checkPace reports a clock whose step, in seconds, is not the one that its rate
// implies. The step may be rounded to the nanosecond.
func checkPace(rate imf.Rate, step *big.Rat, report func(*rule.Rule, string)) {
	off := new(big.Rat).Sub(rate.Seconds(1), step)
	if off.Abs(off).Cmp(big.NewRat(1, nanosPerSecond)) >= 0 {
		report(rule.TLCClockRate, fmt.Sprintf("steps by %s s at the rate %s", step.RatString(), rate))
	}
}
