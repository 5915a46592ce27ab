package tlcbridge

import (
	"cmp"
	"math/big"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/dms1"
)

// DMS1URI names the Event Scheme of DMS-1. It is also the scheme's XML namespace
// and JSON key. See docs/scheme-dms1.md.
const DMS1URI = "urn:imf-tev:scheme:dms1:1"

// FromDMS1 makes an event of each framework, shot and key point, and an object of
// each person, organisation and location. The document is at the given rate, or
// if that is zero at one that holds every time exactly.
func FromDMS1(d *dms1.Description, rate imf.Rate, env imf.Env) (*simplescheme.Document, error) {
	own, err := dms1Rate(d, rate)
	if err != nil {
		return nil, err
	}
	c := newDMS1Converter(d)
	events := make([]simplescheme.Event, len(d.Entries))
	for i, entry := range d.Entries {
		events[i] = c.event(entry)
		events[i].Start = dms1Count(entry.Start, own)
		events[i].End = dms1Count(entry.End, own)
	}
	objects := c.objects()
	if c.err != nil {
		return nil, c.err
	}
	if c.unresolved.Count > 0 {
		env.Report(rule.DMS1Unresolved.At(c.unresolved.First,
			"%d references to contacts or participants lead out of the file, and are kept as they are",
			c.unresolved.Count))
	}
	doc := &simplescheme.Document{
		ID:       env.NewID().String(),
		EditRate: own,
		Objects:  objects,
		Events:   simplescheme.EventsOf(events...),
	}
	return simplescheme.Rescale(doc, rate, env), nil
}

// dms1Rate returns the file's rate, or the least multiple of it at which tracks
// of other rates are whole too.
func dms1Rate(d *dms1.Description, given imf.Rate) (imf.Rate, error) {
	rate := cmp.Or(d.EditRate, given)
	if !rate.Valid() {
		return rate, d.Place.Failf("%w: the DMS-1 is static and the file has no essence", ErrNoRate).
			Advise("give a rate with %s", imf.OptionRate)
	}
	for _, e := range d.Entries {
		for _, t := range [...]*big.Rat{e.Start, e.End} {
			if t == nil {
				continue
			}
			finer, ok := timebase.Refine(rate, t)
			if !ok {
				return rate, e.Track.Place().
					Failf("the rates of the tracks have no common multiple: %w", imf.ErrOverflow).
					Advise("choose one package with %s", imf.OptionPackage)
			}
			rate = finer
		}
	}
	return rate, nil
}

// dms1Count returns a time that is whole at a rate, even past 64 bits.
func dms1Count(t *big.Rat, rate imf.Rate) simplescheme.Count {
	if t == nil {
		return simplescheme.Count{}
	}
	n, _ := simplescheme.ParseCount(new(big.Rat).Quo(t, rate.Seconds(1)).RatString())
	return n
}

func (c *dms1Converter) event(entry dms1.Entry) simplescheme.Event {
	c.counts[entry.Kind]++
	id := string(entry.Kind) + "-" + strconv.Itoa(c.counts[entry.Kind])
	c.eventIDs[entry.Set] = id

	fields := c.heading(entry.Set, string(entry.Kind))
	for _, f := range []simplescheme.Field{
		{Name: "parent", Value: c.eventIDs[entry.Owner]},
		{Name: "trackId", Value: entry.Track.Get("TrackID").String()},
		{Name: "trackName", Value: c.limitRepeated(entry.Track, entry.Track.Get("TrackName").String())},
	} {
		if f.Value != "" {
			f.Namespace = DMS1URI
			fields = append(fields, f)
		}
	}
	if entry.Owner == nil {
		segment := c.topField("segment", entry.Segment)
		if len(segment.Fields) > 1 { // it has more than its class
			fields = append(fields, segment)
		}
	}
	return simplescheme.Event{ID: id, Fields: append(fields, c.topField("set", entry.Set))}
}

func (c *dms1Converter) heading(s *mxf.Set, kind string) simplescheme.Fields {
	return simplescheme.Fields{
		{Namespace: DMS1URI, Name: "name", Value: cmp.Or(c.name(s), kind)},
		{Namespace: DMS1URI, Name: "kind", Value: kind},
	}
}

// name returns what people would call a set, or "".
func (c *dms1Converter) name(s *mxf.Set) string {
	var title, translation string
	for _, t := range s.Children("TitlesObjects") {
		text := dms1Text(t, "MainTitle", "WorkingTitle", "OriginalTitle", "SecondaryTitle", "VersionTitle")
		translation = cmp.Or(translation, text)
		if c.Language(t) == c.Language(s) {
			title = cmp.Or(title, text)
		}
	}
	numbered := func(word, symbol string) string {
		if n := s.Get(symbol).String(); n != "" {
			return word + " " + n
		}
		return ""
	}
	given, family := dms1Text(s, "FirstGivenName"), dms1Text(s, "FamilyName")
	if given != "" && family != "" {
		given += " "
	}
	description := dms1Text(s,
		"FrameworkTitle", "ShotDescription", "ShotComment", "KeypointValue", "KeypointKind", "AlternateName",
		"OrganizationMainName", "LocationDescription", "LocationKind", "RoleName", "JobFunction",
	)
	number := cmp.Or(numbered("Scene", "SceneNumber"), numbered("Clip", "ClipNumber"))
	return cmp.Or(title, translation, given+family, description, number)
}

// dms1Text returns the first of some properties that is not empty.
func dms1Text(s *mxf.Set, symbols ...string) string {
	for _, symbol := range symbols {
		if text := s.Get(symbol).String(); text != "" {
			return text
		}
	}
	return ""
}
