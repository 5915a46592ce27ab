package markers

import (
	"cmp"
	"fmt"

	"github.com/imf-tev/imf-tev/imf"
)

// This file parses OpenTimelineIO's markers and their metadata.

// An otioMarker is kept small, as there may be one on every frame.
type otioMarker struct {
	Marker
	line    int
	marked  *otioRange
	fromEDL bool
}

func (p *otioParser) marker() *otioMarker {
	m := new(otioMarker)
	p.weigh(markerWeight)
	var own Marker
	p.object(func(name string) {
		if m.line == 0 {
			m.line = p.d.Place().Line
		}
		switch name {
		case "name":
			m.Name = p.scalar()
		case "comment":
			m.Comment = p.scalar()
		case "color":
			m.Colour = p.colour()
		case "marked_range", "range":
			m.marked = p.timeRange(p.fail)
		case "metadata":
			p.object(func(key string) {
				m.fromEDL = m.fromEDL || key == "cmx_3600"
				if key == otioKey {
					own = p.ownMetadata()
				} else {
					p.metadata(key, &m.Extra)
				}
			})
		default:
			p.skip()
		}
	})
	if m.marked == nil {
		p.fail("the marker has no marked_range")
		return m
	}
	m.Kind = own.Kind
	m.Colour = cmp.Or(own.Colour, m.Colour)
	m.Extra = append(own.Extra, m.Extra...)
	m.Intended = own.Intended
	for i, x := range m.Extra {
		// DaVinci Resolve keeps the comment here, and an EDL's colour is known already.
		if x.Name == "Resolve_OTIO.Note" && m.Comment == "" {
			m.Comment = x.Value
			m.Extra[i].Value = ""
		} else if x.Name == "cmx_3600.color" {
			m.Colour = x.Value
			m.Extra[i].Value = ""
		}
	}
	return m
}

// colour reads a name or, from Marker.3 on, an object.
func (p *otioParser) colour() (name string) {
	if p.d.PeekKind() != '{' {
		return p.scalar()
	}
	var red, green, blue int64
	p.object(func(member string) {
		s := p.scalar()
		switch member {
		case "name":
			name = s
		case "r":
			red = p.colourLevel(s)
		case "g":
			green = p.colourLevel(s)
		case "b":
			blue = p.colourLevel(s)
		}
	})
	return cmp.Or(name, fmt.Sprintf("#%02x%02x%02x", red, green, blue))
}

// colourLevel turns a number from 0 to 1 into the nearest from 0 to 255.
func (p *otioParser) colourLevel(s string) int64 {
	level := otioDecimal(s, p.fail)
	if level == nil {
		return 0
	}
	halves, _, _ := imf.Rate{Num: 2 * 255, Den: 1}.Count(level)
	return min(max((halves+1)/2, 0), 255)
}

// metadata keeps every value under its path, such as "studio.shot".
func (p *otioParser) metadata(path string, extra *[]Extra) {
	p.weigh(len(path) + extraWeight)
	switch p.d.PeekKind() {
	case '{':
		p.object(func(name string) { p.metadata(path+"."+name, extra) })
	case '[':
		p.array(func() { p.metadata(path, extra) })
	default:
		*extra = append(*extra, Extra{path, p.scalar()})
	}
}

// ownMetadata reads what [writeOTIO] puts under otioKey.
func (p *otioParser) ownMetadata() (m Marker) {
	p.object(func(name string) {
		switch name {
		case "kind":
			m.Kind = p.scalar()
		case "colour":
			m.Colour = p.scalar()
		case intendedField:
			m.Intended = p.scalar() == "true"
		case "extra":
			p.array(func() {
				var x Extra
				p.weigh(extraWeight)
				p.object(func(part string) {
					if part == "name" {
						x.Name = p.scalar()
					} else {
						x.Value = p.scalar()
					}
				})
				m.Extra = append(m.Extra, x)
			})
		default:
			p.skip()
		}
	})
	return m
}
