package tlc

import (
	"cmp"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// A profileChecker holds the segments of one track to their profiles.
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
		s := &c.track.Segments[i]
		names := c.track.Schemes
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
	id := schemeName(profile)
	names := Profiles()
	if id == "" || slices.Contains(names, id) {
		return id, nil
	}
	for _, d := range c.track.Definitions {
		if d.ID == id || strings.EqualFold(d.Name, id) {
			return d.ID, nil
		}
		names = append(names, d.Name)
	}
	return "", imf.Failf("there is no TLC profile %.60q", profile).
		Advise("name one of %.400s", strings.Join(distinct(names), ", "))
}

// checkSegment passes a segment that meets, or may meet, one of the profiles.
func (c *profileChecker) checkSegment(s *Segment, names []string) error {
	var finding imf.Finding
	constraints := 0
	for _, name := range names {
		d := c.defined[name]
		if d == nil {
			if !c.unchecked[name] {
				c.env.Report(rule.TLCProfileUnchecked.At(s.Place,
					"the profile %.80s has no definition to check against", name))
			}
			c.unchecked[name] = true
			return nil
		}
		constraints += d.size() + 1
		if constraints > maxConstraints {
			return s.Place.Failf("the segment's profiles have more than the limit of %d constraints", maxConstraints).
				Advise("name a smaller one with %s", imf.OptionProfile)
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
