package tlc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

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
	if at, cause, ok := text.Malformed(err); ok {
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
			env.Report(rule.TLCNegativeDuration.At(s.Place, "the segment at %d has the duration %d", s.Start, *s.Duration))
		}
		switch before := &t.Segments[max(i-1, 0)]; {
		case i == 0:
		case s.Start <= before.Start:
			env.Report(rule.TLCOrder.At(s.Place, "the segment at %d follows the one at %d", s.Start, before.Start))
		case s.Start < before.end():
			env.Report(rule.TLCOverlap.At(s.Place, "the segment at %d starts before the one at %d ends, at %d", s.Start, before.Start, before.end()))
		}
		for _, item := range valueOf(s.Label).Items {
			checkItem(known(item), func(r *rule.Rule, fault string) {
				env.Report(r.At(s.Place, "the %.60s of the segment at %d %s", item.Class(), s.Start, fault))
			})
		}
	}
}

func checkItem(item Item, report func(*rule.Rule, string)) {
	has, ok := item.(interface{ interval() *Interval })
	if !ok {
		return
	}
	v := has.interval()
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
		amount, _ := incrementOf(item).folded(0)
		checkPace(item.Rate, new(big.Rat).SetInt(amount), report)
	}
}

func checkInterval(v *Interval, report func(*rule.Rule, string)) {
	offset := func(what, tag string, present bool) {
		if tag = cmp.Or(tag, tagUnknown); present && (tag == tagUnknown || tag == tagNone) {
			report(rule.TLCOffset, fmt.Sprintf("has an offset for the %s %s", what, tag))
		}
	}
	scale, zone, calendar := valueOf(v.TimeScale), valueOf(v.TimeZone), valueOf(v.Calendar)
	offset("time scale", scale.Tag, scale.Offset != nil)
	offset("time zone", zone.Tag, zone.Offset != nil)
	offset("calendar", calendar.Tag, calendar.Offset != nil)
	if c := v.Increment; c != nil && len(c.Moduli) > 0 {
		if len(c.Amounts) > 0 && len(c.Amounts) != len(c.Moduli) || slices.Min(c.Moduli) < 0 {
			report(rule.TLCIncrement, fmt.Sprintf("has the amounts %v and the moduli %v", first(c.Amounts, 8), first(c.Moduli, 8)))
		}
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
	checkPace(p.Rate, step.Add(step, big.NewRat(fromEnd(amounts, 1), 1)), report)
}

// checkPace allows a step, in seconds, to be rounded to the nanosecond.
func checkPace(rate imf.Rate, step *big.Rat, report func(*rule.Rule, string)) {
	off := new(big.Rat).Sub(rate.Seconds(1), step)
	if off.Abs(off).Cmp(big.NewRat(1, nanosPerSecond)) >= 0 {
		report(rule.TLCClockRate, fmt.Sprintf("steps by %s s at the rate %s", step.RatString(), rate))
	}
}

type profileChecker struct {
	env       imf.Env
	track     *Track
	defined   map[string]*SchemeDefinition
	unchecked map[string]bool // those already reported
}

func (c *profileChecker) check(profile string) error {
	c.defined = map[string]*SchemeDefinition{BasicTimecodeProfile: basicTimecodeDefinition()}
	for i, d := range c.track.Definitions {
		c.defined[d.ID] = &c.track.Definitions[i]
	}
	profile, err := c.lookup(profile)
	if err != nil {
		return err
	}
	for i := range c.track.Segments {
		s, names := &c.track.Segments[i], c.track.Schemes
		if name := cmp.Or(profile, s.Scheme); name != "" {
			names = []string{name}
		}
		if s.Label == nil && len(s.Derived) > 0 { // the label is in another file
			continue
		}
		if err := c.checkSegment(s, names); err != nil {
			return err
		}
	}
	return nil
}

// lookup returns the id of the profile that a user names.
func (c *profileChecker) lookup(profile string) (string, error) {
	if i := slices.Index([]string{"basic", "annotated", "ptp"}, strings.ToLower(profile)); i >= 0 {
		return Profiles()[i], nil
	}
	id, names := schemeName(profile), Profiles()
	if id == "" || slices.Contains(names, id) {
		return id, nil
	}
	for _, d := range c.track.Definitions {
		if d.ID == id || strings.EqualFold(d.Name, id) {
			return d.ID, nil
		}
		names = append(names, d.Name)
	}
	return "", imf.Failf("there is no TLC profile %.60q", profile).Advise("name one of %.400s", strings.Join(distinct(names), ", "))
}

// checkSegment passes a segment that meets, or may meet, one of the profiles.
func (c *profileChecker) checkSegment(s *Segment, names []string) error {
	var finding imf.Finding
	size := 0
	for _, name := range names {
		d := c.defined[name]
		if d == nil {
			if !c.unchecked[name] {
				c.env.Report(rule.TLCProfileUnchecked.At(s.Place, "the profile %.80s has no definition to check against", name))
			}
			c.unchecked[name] = true
			return nil
		}
		if size += d.size() + 1; size > maxConstraints {
			return s.Place.Failf("the segment's profiles have more than the limit of %d constraints", maxConstraints).Advise("name a smaller one with %s", imf.OptionProfile)
		}
		fault := d.fault(s)
		if fault == "" {
			return nil
		}
		finding = rule.TLCProfile.At(s.Place, "the segment at %d does not meet %.80s: %s", s.Start, d.Name, fault)
	}
	if len(names) > 0 {
		c.env.Report(finding)
	}
	return nil
}
