package tlc

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
)

// A pack is a package of an MXF file, or the tracks of a form that has none.
type pack struct {
	choice.Package
	tracks []*Property
	byID   map[uint32]*Property
	place  imf.Place

	// start is the time in this package, in seconds, at which the material
	// package begins; nil if that does not use this one.
	start *big.Rat
}

// fieldOr returns the value of a member, or the zero value if there is none to read.
func fieldOr[T any](p *Property, symbol string, c codec[T]) (v T) {
	if m := p.get(symbol); m != nil {
		if parsed, err := c.parse(m); err == nil {
			v = parsed
		}
	}
	return v
}

func (p *pack) add(track *Property) {
	p.tracks = append(p.tracks, track)
	if p.byID == nil {
		p.byID = map[uint32]*Property{}
	}
	p.byID[fieldOr(track, "TrackID", uint32Value)] = track
}

// findPackages lists the material packages, then the others, in the file's order.
func (r *reader) findPackages(root *Property) {
	loose := &pack{}
	if root.Name == "TLCTrack" {
		loose.add(root)
	}
	var material, others []*pack
	for i := range root.Members {
		switch m := &root.Members[i]; {
		case m.Name == "MaterialPackage":
			material = append(material, newPack(choice.Material, m))
		case m.Name == "SourcePackage":
			others = append(others, newPack(choice.Source, m))
		case m.Name == "TLCTrack" && m.get(itemName) != nil: // a JSON array
			for j := range m.Members {
				m.Members[j].Name = m.Name
				loose.add(&m.Members[j])
			}
		case strings.HasSuffix(m.Name, "Track"):
			loose.add(m)
		case root.Name == "DMS" && !r.checking && !slices.Contains([]string{"DMScheme", "DescriptiveSchemes", definitionsName}, m.Name):
			r.tally.Add(rule.TLCDropped, m.place, "%s stands outside every track and is left out", describe(m.Name, m.Namespace))
		}
	}
	r.packages = slices.Concat(material, others, []*pack{loose})
	for i, p := range r.packages {
		if p.Number = i + 1; !p.UMID.IsZero() {
			r.byID[p.UMID] = p
		}
	}
	if len(material) > 0 {
		r.alignPackages(material[0])
	}
}

func newPack(kind string, from *Property) *pack {
	p := &pack{place: from.place}
	p.Kind, p.Name, p.UMID = kind, fieldOr(from, "PackageName", textValue), fieldOr(from, "PackageID", umidValue)
	tracks := from.get("PackageTracks").members()
	for i := range tracks {
		p.add(&tracks[i])
	}
	return p
}

// seconds returns the length of a package's longest track, or 0 if none has one.
func (p *pack) seconds() *big.Rat {
	longest := new(big.Rat)
	for _, track := range p.tracks {
		rate, length := fieldOr(track, "EditRate", rateValue), lengthOf(track.target("TrackSegment"))
		if rate.Valid() && length != nil && rate.Seconds(*length).Cmp(longest) > 0 {
			longest = rate.Seconds(*length)
		}
	}
	return longest
}

// maxStartBits keeps the sums cheap. Real chains mix two or three rates.
const maxStartBits = 256

// alignPackages follows the first source clip of each track down from the
// material package, since a clip may begin anywhere on its tape.
func (r *reader) alignPackages(material *pack) {
	material.start = new(big.Rat)
	for queue := []*pack{material}; len(queue) > 0; queue = queue[1:] {
		for _, track := range queue[0].tracks {
			clip, position, pulldown := firstClip(track.target("TrackSegment"))
			next := r.byID[fieldOr(clip, "SourcePackageID", umidValue)]
			rate := fieldOr(track, "EditRate", rateValue)
			if next == nil || next.start != nil || !rate.Valid() || queue[0].start.Denom().BitLen() > maxStartBits {
				continue
			}
			clipRate := rate
			if pulldown {
				clipRate = fieldOr(next.byID[fieldOr(clip, "SourceTrackID", uint32Value)], "EditRate", rateValue)
			}
			next.start = clipRate.Seconds(fieldOr(clip, "StartPosition", int64Value))
			next.start.Add(next.start, queue[0].start)
			next.start.Add(next.start, rate.Seconds(fieldOr(track, "Origin", int64Value)))
			next.start.Sub(next.start, rate.Seconds(position))
			queue = append(queue, next)
		}
	}
}

// firstClip returns the first source clip that refers to a package, or nil,
// and its position.
func firstClip(c *Property) (clip *Property, position int64, pulldown bool) {
	switch {
	case c == nil:
	case c.Name == "SourceClip" && !fieldOr(c, "SourcePackageID", umidValue).IsZero():
		return c, 0, false
	case c.Name == "Pulldown":
		clip, _, _ = firstClip(c.target("InputSegment"))
		return clip, 0, true
	default:
		parts := c.get("StructuralComponents").members()
		for i := range parts {
			if clip, inner, pulldown := firstClip(&parts[i]); clip != nil {
				return clip, position + inner, pulldown
			}
			position += max(fieldOr(&parts[i], "ComponentLength", int64Value), 0)
		}
	}
	return nil, 0, false
}

// choose returns the packages to read, and says which they are.
func (r *reader) choose(file imf.Place, name string, kind trackKind) ([]*pack, error) {
	var having, chosen []*pack
	for _, p := range r.packages {
		if !slices.ContainsFunc(p.tracks, kind.is) {
			continue
		}
		if having = append(having, p); p.Matches(name) {
			chosen = append(chosen, p)
		}
	}
	switch {
	case len(having) == 0:
		return nil, file.Failf("%w: there is no %s track", ErrNoTracks, kind.name).Advise("choose a file that has one, or another kind of track with %s", imf.OptionFrom)
	case len(chosen) == 0 && having[0].Kind == "":
		return nil, file.Failf("this form has no packages to choose from").Advise("leave out %s", imf.OptionPackage)
	case len(chosen) == 0:
		return nil, file.Failf("no package %.80q has a %s track", name, kind.name).Advise("give %s the kind, number or name of %s", imf.OptionPackage, choice.List(having, "or"))
	case name == choice.All:
		return chosen, nil
	}
	// Of several source packages, prefer one that the material package uses.
	p := chosen[max(slices.IndexFunc(chosen, func(p *pack) bool { return p.start != nil }), 0)]
	if p.Kind != "" {
		note := rule.TLCPackage.At(p.place, "read the %s of %s", kind.name, p)
		if others := slices.DeleteFunc(having, func(o *pack) bool { return o == p }); len(others) > 0 {
			note.Advice = fmt.Sprintf("for that of %s, give %s its kind, number or name", choice.List(others, "or"), imf.OptionPackage)
		}
		r.env.Report(note)
	}
	return []*pack{p}, nil
}

// tracksOf returns tracks whose time zero is that of the material package. Unless
// whole is set, a tape's timecode is cut to the material that starts inside it.
func (r *reader) tracksOf(p *pack, kind trackKind, whole bool) ([]*Track, error) {
	var tracks []*Track
	var played *big.Rat
	if !whole && kind.name == timecodeTracks.name && p.start != nil && p.start.Sign() > 0 {
		played = r.packages[0].seconds()
	}
	for _, from := range p.tracks {
		if !kind.is(from) {
			continue
		}
		s, err := r.track(p, from)
		if err != nil {
			return nil, err
		} else if s.track == nil {
			continue
		}
		t := *s.track
		if p.start != nil && p.start.Sign() != 0 {
			origin, exact, err := t.EditRate.Count(new(big.Rat).Add(p.start, t.EditRate.Seconds(t.Origin)))
			if err != nil {
				return nil, t.Place.Failf("the place of the material in %s: %w", p, err).Advise("choose another package")
			}
			if t.Origin = origin; !exact {
				r.tally.Add(rule.TLCRounded, t.Place, "the material begins inside an edit unit of %s; that unit is taken as time zero", p)
			}
		}
		if played != nil {
			if err := t.keepPlayed(played); err != nil {
				return nil, err
			}
		}
		tracks = append(tracks, &t)
	}
	return tracks, nil
}
