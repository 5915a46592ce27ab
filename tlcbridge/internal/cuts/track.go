package cuts

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
)

// A Span is a time in seconds from the zero point of a package. A nil bound is
// open. The numbers may be shared: do not change them.
type Span struct{ Start, End *big.Rat }

// A Clock turns the positions of a track into seconds from its zero point.
type Clock struct {
	Rate   imf.Rate
	Origin int64
}

// Time returns the seconds from the zero point to a position.
func (c Clock) Time(position int64) *big.Rat {
	return new(big.Rat).Sub(c.Rate.Seconds(position), c.Rate.Seconds(c.Origin))
}

// A Slot is a component and its time on its track.
type Slot struct {
	Span
	Clock
	Component *mxf.Set
}

// An Integer is an optional integer property.
type Integer struct {
	Value   int64
	Present bool
}

// Integers reads properties of a set. One that is there but unreadable is an
// error, since leaving it out would move an event.
func Integers(s *mxf.Set, symbols ...string) ([]Integer, error) {
	values := make([]Integer, len(symbols))
	for i, symbol := range symbols {
		v := s.Get(symbol)
		values[i].Value, values[i].Present = v.Int()
		if v.Exists() && !values[i].Present {
			return nil, s.Place().Failf("%s of this %s is not a signed integer of 64 bits", symbol, s.Class).
				Advise("correct the file")
		}
	}
	return values, nil
}

// RateOf returns the edit rate of a timeline or event track, or zero.
func RateOf(track *mxf.Set) imf.Rate {
	timeline, _ := track.Get("EditRate").Rational()
	event, _ := track.Get("EventTrackEditRate").Rational()
	return cmp.Or(timeline, event)
}

// pictureKind is the end of the data definition of a picture track.
const pictureKind = "\x01\x03\x02\x02\x01"

// EssenceTracks returns the tracks of a package that play something, pictures first.
func EssenceTracks(pkg *mxf.Set) []*mxf.Set {
	var pictures, others []*mxf.Set
	for _, t := range pkg.Children("PackageTracks") {
		if !RateOf(t).Valid() || !slices.ContainsFunc(mxftrack.Components(t), playsEssence) {
			continue
		}
		kind, _ := t.Child("TrackSegment").Get("ComponentDataDefinition").Label()
		if string(kind[8:13]) == pictureKind {
			pictures = append(pictures, t)
		} else {
			others = append(others, t)
		}
	}
	return append(pictures, others...)
}

func isEssenceClip(c *mxf.Set) bool { return c.Is("SourceClip") && !c.Is("DescriptiveClip") }

func playsEssence(c *mxf.Set) bool {
	return isEssenceClip(c) || slices.ContainsFunc(pulledDown(c), isEssenceClip)
}

// pulledDown returns the components inside a Pulldown, and nil for any other set.
func pulledDown(c *mxf.Set) []*mxf.Set { return mxftrack.Flatten(c.Children("InputSegment")) }

// Slots gives each component of a track its time. On a static track they have none.
func Slots(track *mxf.Set) ([]Slot, error) {
	origins, err := Integers(track, "Origin", "EventTrackOrigin")
	if err != nil {
		return nil, err
	}
	clock := Clock{Rate: RateOf(track), Origin: origins[0].Value + origins[1].Value} // a track has one of the two
	if !track.Is("StaticTrack") {
		if !clock.Rate.Valid() {
			return nil, track.Place().Failf("this %s has no valid edit rate", track.Class).Advise("correct the file")
		}
		return slotsFrom(clock.Time(0), clock, mxftrack.Components(track), track.Is("EventTrack"))
	}
	var slots []Slot
	for _, c := range mxftrack.Components(track) {
		slots = append(slots, Slot{Clock: clock, Component: c})
	}
	return slots, nil
}

// slotsFrom times components. On an event track one has a position, and without a
// length is an instant; on a timeline track it follows the one before. A
// negative length is unknown (ST 377-1), and leaves the end open.
func slotsFrom(next *big.Rat, clock Clock, components []*mxf.Set, isEventTrack bool) ([]Slot, error) {
	slots := make([]Slot, 0, len(components))
	for _, c := range components {
		values, err := Integers(c, "EventPosition", "ComponentLength")
		if err != nil {
			return nil, err
		}
		position, length := values[0], values[1]
		s := Slot{Span: Span{Start: next}, Clock: clock, Component: c}
		if position.Present && (isEventTrack || next == nil) {
			s.Start = clock.Time(position.Value)
		}
		if s.Start == nil {
			return nil, c.Place().Failf("this %s has no position, and follows a component of unknown length", c.Class).
				Advise("correct the file")
		}
		isInstant := !length.Present && isEventTrack && !c.Is("SourceClip")
		hasLength := length.Present && length.Value >= 0
		if isInstant || hasLength {
			s.End = new(big.Rat).Add(s.Start, clock.Rate.Seconds(length.Value))
		}
		slots = append(slots, s)
		next = s.End
	}
	return slots, nil
}
