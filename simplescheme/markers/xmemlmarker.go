package markers

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// A sighting is a marker at one time of the project. A clip's markers are
// repeated on its picture, on each of its sound tracks and on each piece that it
// is cut into, so one sighting may have many views.
type sighting struct {
	mark
	start, length *big.Rat // in the project's time
	views         []view   // the separate stretches of the project in which it is seen
	otherSpeed    bool
}

type sightingKey struct{ name, comment, colour, start, length string }

// premiereColours names the values of pproColor, which are packed as ABGR.
var premiereColours = map[uint64]string{
	4281828977: "green", 4281740498: "red", 4289825711: "purple", 4280578025: "orange",
	4281049552: "yellow", 4294967295: "white", 4294741314: "blue", 4292277273: "cyan",
}

func xmemlColour(marker *etree.Element) string {
	packed, err := strconv.ParseUint(childText(marker, "pproColor"), 10, 32)
	if err == nil {
		red, green, blue := byte(packed), byte(packed>>8), byte(packed>>16)
		return cmp.Or(premiereColours[packed], fmt.Sprintf("#%02x%02x%02x", red, green, blue))
	}
	colour := "#"
	for _, part := range [...]string{"red", "green", "blue"} {
		value, err := strconv.ParseUint(childText(marker, "color", part), 10, 8)
		if err != nil {
			return ""
		}
		colour += fmt.Sprintf("%02x", value)
	}
	return colour
}

// markers notes where the markers of a sequence or a clip are seen.
func (x *xmeml) markers(parent *etree.Element, place xmemlPlace) {
	if !x.spend(parent, len(parent.Child)) {
		return
	}
	for _, el := range parent.SelectElements("marker") {
		m := mark{line: x.doc.Place(el).Line}
		m.Name = childText(el, "name")
		m.Comment = childText(el, "comment")
		m.Colour = xmemlColour(el)
		in, out := x.time(el, "in", place.rate), x.time(el, "out", place.rate)
		if in == nil {
			x.fail(el, "give it the number of its frame", "the marker has no in")
		}
		textCost := (len(m.Name) + len(m.Comment)) / 1024 // a long text is hashed at each visit
		if !x.spend(el, len(el.Child)+textCost) {
			return
		}
		if place.retimed != "" {
			x.skipRetimed(m.line, place.retimed)
			continue
		}
		length := new(big.Rat)
		if out != nil && out.Sign() != 0 { // scripts write 0 for a point
			length = times(place.scale, minus(out, in))
		}
		s := x.firstSighting(&sighting{mark: m, start: place.at(in), length: length, otherSpeed: place.otherSpeed})
		x.spend(el, len(s.views))
		s.addView(place.view)
	}
}

// firstSighting returns the earlier sighting that s repeats, or else s.
func (x *xmeml) firstSighting(s *sighting) *sighting {
	key := sightingKey{s.Name, s.Comment, s.Colour, s.start.String(), s.length.String()}
	if x.seen[key] == nil {
		x.seen[key] = s
		x.sightings = append(x.sightings, s)
	}
	return x.seen[key]
}

// addView adds the bounds of a view to those in which the marker is seen, unless
// they miss it.
func (s *sighting) addView(v view) {
	bounds := viewFrom(new(big.Rat))
	bounds.from, bounds.to = v.from, v.to
	reachesIn := v.from != nil && s.start.Cmp(v.from) < 0 && plus(s.start, s.length).Cmp(v.from) > 0
	if !bounds.shows(s.start) && !reachesIn {
		return
	}
	var apart []view
	for _, other := range s.views {
		if joined, ok := bounds.joined(other); ok {
			bounds = joined
		} else {
			apart = append(apart, other)
		}
	}
	s.views = append(apart, bounds)
}

// joined returns v with bounds that take in those of o, if the two meet.
func (v view) joined(o view) (view, bool) {
	isBefore := func(a, b view) bool { return a.to != nil && b.from != nil && a.to.Cmp(b.from) < 0 }
	if isBefore(v, o) || isBefore(o, v) {
		return v, false
	}
	if o.from == nil || v.from != nil && o.from.Cmp(v.from) < 0 {
		v.from = o.from
	}
	if o.to == nil || v.to != nil && o.to.Cmp(v.to) > 0 {
		v.to = o.to
	}
	return v, true
}

func (x *xmeml) addSightings() error {
	for _, s := range x.sightings {
		if len(s.views) == 0 {
			x.skipUnused(s.line)
		} else if s.otherSpeed {
			x.notes.count(rule.MarkersAssumed, s.line,
				"markers in a clip at another speed, taken to count frames of its media")
		}
		for _, v := range s.views {
			if err := x.addSeen(s.mark, v, s.start, s.length); err != nil {
				return err
			}
		}
	}
	x.sortMarks()
	return nil
}
