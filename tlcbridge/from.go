package tlcbridge

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/tlxrun"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
)

// FromTLC returns a document with an event for each segment, and an object for
// each track, source and derivation. Count 0 is each track's origin.
//
// The counts are at rate, or if that is zero at a rate that fits every track.
// A count that has to be rounded is noted, and its event keeps the difference,
// so that [LabelAt] and [ToTLC] lose nothing. The document reads the tracks as
// its events are ranged over; do not change them meanwhile.
func FromTLC(tracks []*tlc.Track, rate imf.Rate, env imf.Env) (*simplescheme.Document, error) {
	if len(tracks) == 0 {
		return nil, fmt.Errorf("%w: there is no track to convert", tlc.ErrNoTracks)
	}
	for _, t := range tracks {
		if !t.EditRate.Valid() {
			return nil, t.Place.Failf("the track's rate is %s", t.EditRate).Advise("make both terms positive")
		}
	}
	if rate == (imf.Rate{}) {
		rate = commonRate(tracks)
	}
	c := tlcConverter{
		tracks:      tracks,
		rate:        rate,
		sources:     map[source]string{},
		derivations: map[*tlc.Derivation]string{},
	}
	if err := c.survey(env); err != nil {
		return nil, err
	}
	return &simplescheme.Document{ID: env.NewID().String(), EditRate: rate, Objects: c.objects, Events: c.events}, nil
}

// commonRate returns the lowest multiple of every track's rate, or the highest
// of those rates if the multiple is too large for a track file.
func commonRate(tracks []*tlc.Track) imf.Rate {
	rate := tracks[0].EditRate
	for _, t := range tracks[1:] {
		if rate.MultipleOf(t.EditRate) {
			continue
		}
		finer, ok := timebase.Refine(rate, t.EditRate.Seconds(1))
		if !ok || !tlxrun.Usable(finer) {
			byRate := func(a, b *tlc.Track) int { return a.EditRate.Compare(b.EditRate) }
			return slices.MaxFunc(tracks, byRate).EditRate
		}
		rate = finer
	}
	return rate
}

// A tlcConverter turns TLC tracks into events and objects.
type tlcConverter struct {
	tracks      []*tlc.Track
	rate        imf.Rate
	objects     []simplescheme.Object
	sources     map[source]string          // the ids of their objects
	derivations map[*tlc.Derivation]string // likewise
}

// A source is what a label says of where its essence came from.
type source struct{ name, identifier, identifierKind, umid string }

// sourceOf takes the first item of each kind.
func sourceOf(l *tlc.Label) (s source) {
	for _, item := range slices.Backward(itemsOf(l)) {
		switch item := item.(type) {
		case *tlc.SourceName:
			s.name = item.Name
		case *tlc.SourceIdentifier:
			s.identifier, s.identifierKind = item.Identifier, item.Kind
		case *tlc.BasicUMID:
			s.umid = item.String()
		}
	}
	return s
}

func (s source) fields() simplescheme.Fields {
	fields := simplescheme.Fields{
		field("name", s.name),
		field("identifier", s.identifier),
		field("identifierKind", s.identifierKind),
		field("umid", s.umid),
	}
	return slices.DeleteFunc(fields, func(f simplescheme.Field) bool { return f.Value == "" })
}

func objectID(kind string, index int) string { return "tlc-" + kind + "-" + strconv.Itoa(index+1) }

func (c *tlcConverter) addObject(kind string, index int, fields simplescheme.Fields) string {
	id := objectID(kind, index)
	fields = slices.Concat(simplescheme.Fields{field(kindField, kind)}, fields)
	c.objects = append(c.objects, simplescheme.Object{ID: id, Fields: fields})
	return id
}

// survey makes the objects, and finds any error or rounding before an event is asked for.
func (c *tlcConverter) survey(env imf.Env) error {
	var rounded rule.Counted[imf.Place]
	for i, t := range c.tracks {
		trackEnd := t.End()
		fields := withProperties(nil, t)
		fields = append(fields, field(endField, strconv.FormatInt(trackEnd, 10)))
		c.addObject(trackField, i, fields)
		for j := range t.Segments {
			s := &t.Segments[j]
			c.addObjectsOf(s)
			start, end, err := c.edges(t, s, trackEnd)
			if err != nil {
				return err
			}
			if start.shift != nil || end.shift != nil {
				rounded.Add(s.Place)
			}
		}
	}
	if rounded.Count > 0 {
		env.Report(rule.TLCRounded.At(rounded.First, "%d of the segments start or end between counts of %s; "+
			"their events are rounded to the nearest and keep the difference", rounded.Count, c.rate))
	}
	return nil
}

// addObjectsOf makes objects of a segment's source and derivations, if they are new.
func (c *tlcConverter) addObjectsOf(s *tlc.Segment) {
	from := sourceOf(s.Label)
	if from != (source{}) && c.sources[from] == "" {
		c.sources[from] = c.addObject(sourceField, len(c.sources), from.fields())
	}
	for _, d := range s.Derived {
		if c.derivations[d] == "" {
			c.derivations[d] = c.addObject("derivation", len(c.derivations), withProperties(nil, d))
		}
	}
}

// An edge is the start or end of an event.
type edge struct {
	count int64
	shift *big.Rat // seconds from the count to the true time, or nil if the count is exact
}

// segmentEnd returns where a segment ends. One with no duration lasts as long as
// its track (4.4.2).
func segmentEnd(s *tlc.Segment, trackEnd int64) int64 {
	if s.Duration != nil && *s.Duration > 0 {
		return s.Start + *s.Duration
	}
	return trackEnd
}

// edges returns where a segment's event starts and ends. A segment that has a length
// lasts at least one count.
func (c *tlcConverter) edges(t *tlc.Track, s *tlc.Segment, trackEnd int64) (start, end edge, err error) {
	endPosition := segmentEnd(s, trackEnd)
	start, errStart := c.edge(t, s.Start, math.MinInt64)
	least := start.count
	if endPosition > s.Start {
		least++
	}
	end, errEnd := c.edge(t, endPosition, least)
	err = cmp.Or(errStart, errEnd)
	overflowed := endPosition < s.Start || least < start.count
	if err == nil && overflowed {
		err = imf.ErrOverflow
	}
	if err != nil {
		return start, end, s.Place.Failf("the segment at %d: %w", s.Start, err).
			Advise("correct it, or choose a lower %s", imf.OptionRate)
	}
	return start, end, nil
}

// edge returns the count nearest to a position, but no less than least.
func (c *tlcConverter) edge(t *tlc.Track, position, least int64) (edge, error) {
	units := position - t.Origin
	overflowed := (units > position) != (t.Origin < 0)
	if overflowed {
		return edge{}, imf.ErrOverflow
	}
	count, exact, err := t.EditRate.Nearest(units, c.rate)
	if err != nil {
		return edge{}, err
	}
	if exact && count >= least {
		return edge{count: count}, nil
	}
	count = max(count, least)
	return edge{count, difference(t.EditRate.Seconds(units), c.rate.Seconds(count))}, nil
}

func (c *tlcConverter) events(yield func(simplescheme.Event, error) bool) {
	for i, t := range c.tracks {
		track := objectID(trackField, i)
		prefix := "tlc-" + strconv.Itoa(i+1) + "-"
		trackEnd := t.End()
		for j := range t.Segments {
			s := &t.Segments[j]
			start, end, err := c.edges(t, s, trackEnd)
			e := simplescheme.Event{
				ID:     prefix + strconv.Itoa(j+1),
				Start:  simplescheme.At(start.count),
				End:    simplescheme.At(end.count),
				Fields: c.fields(track, s),
			}
			e.Fields = appendSeconds(e.Fields, startShiftField, start.shift)
			e.Fields = appendSeconds(e.Fields, endShiftField, end.shift)
			if !yield(e, err) || err != nil {
				return
			}
		}
	}
}

func (c *tlcConverter) fields(track string, s *tlc.Segment) simplescheme.Fields {
	fields := make(simplescheme.Fields, 0, 5) // on the stack, as withProperties copies it
	if s.Label != nil {
		fields = append(fields, field(labelField, s.Label.String()))
	}
	fields = append(fields, field(trackField, track))
	if id := c.sources[sourceOf(s.Label)]; id != "" {
		fields = append(fields, field(sourceField, id))
	}
	if len(s.Derived) > 0 {
		list := simplescheme.Field{Namespace: TLCURI, Name: derivedField, Kind: simplescheme.List}
		for _, d := range s.Derived {
			list.Fields = append(list.Fields, simplescheme.Field{Name: "item", Value: c.derivations[d]})
		}
		fields = append(fields, list)
	}
	switch {
	case s.Duration == nil || *s.Duration < 0:
		fields = append(fields, field(runsOnField, absentDuration))
	case *s.Duration == 0:
		fields = append(fields, field(runsOnField, zeroDuration))
	}
	return withProperties(fields, s)
}
