package tlc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
)

// An mxfPackage is a package of an MXF file, or the tracks of a form that has none.
type mxfPackage struct {
	choice.Package
	tracks []*Property
	byID   map[uint32]*Property
	place  imf.Place

	set   *mxf.Set   // nil for tracks that are in no package
	plays []cuts.Cut // where the material package shows this one, once that is known
}

// memberValue returns the value of a member, or the zero value if there is none to read.
func memberValue[T any](p *Property, symbol string, c codec[T]) T {
	var zero T
	m := p.get(symbol)
	if m == nil {
		return zero
	}
	v, err := c.parse(m)
	if err != nil {
		return zero
	}
	return v
}

func (p *mxfPackage) add(track *Property) {
	p.tracks = append(p.tracks, track)
	if p.byID == nil {
		p.byID = map[uint32]*Property{}
	}
	p.byID[memberValue(track, "TrackID", uint32Value)] = track
}

// findPackages lists the material packages, then the others, in the file's order.
func (r *reader) findPackages(root *Property) {
	loose := &mxfPackage{}
	if root.Name == "TLCTrack" {
		loose.add(root)
	}
	var material, others []*mxfPackage
	for i := range root.Members {
		m := &root.Members[i]
		switch {
		case m.Name == "MaterialPackage":
			material = append(material, r.newPackage(choice.Material, m))
		case m.Name == "SourcePackage":
			others = append(others, r.newPackage(choice.Source, m))
		case m.Name == "TLCTrack" && m.get(itemName) != nil: // a JSON array
			for j := range m.Members {
				m.Members[j].Name = m.Name
				loose.add(&m.Members[j])
			}
		case strings.HasSuffix(m.Name, "Track"):
			loose.add(m)
		case root.Name == "DMS" && !r.checking && !declaresProfiles(m):
			r.tally.Add(rule.TLCDropped, m.place,
				"%s stands outside every track and is left out", nameInMessage(m.Name, m.Namespace))
		}
	}
	r.packages = slices.Concat(material, others, []*mxfPackage{loose})
	for i, p := range r.packages {
		p.Number = i + 1
		if !p.UMID.IsZero() {
			r.byID[p.UMID] = p
		}
	}
}

func declaresProfiles(p *Property) bool {
	return p.Name == "DMScheme" || p.Name == "DescriptiveSchemes" || p.Name == definitionsName
}

func (r *reader) newPackage(kind string, from *Property) *mxfPackage {
	p := &mxfPackage{place: from.place, set: r.packageSets[from]}
	p.Kind = kind
	p.Name = memberValue(from, "PackageName", textValue)
	p.UMID = memberValue(from, "PackageID", umidValue)
	tracks := from.get("PackageTracks").members()
	for i := range tracks {
		p.add(&tracks[i])
	}
	if p.set == nil {
		p.set = essenceSets(tracks)
	}
	return p
}

// essenceSets turns the timeline tracks of a package from XML or JSON into MXF sets,
// which is what package cuts follows.
func essenceSets(tracks []Property) *mxf.Set {
	var w setWriter
	var sets []*mxf.Set
	for i := range tracks {
		if tracks[i].Name == "TimelineTrack" && tracks[i].Namespace == "" {
			sets = append(sets, w.toSet(&tracks[i]))
		}
	}
	return mxf.NewSet("SourcePackage").Put("PackageTracks", mxf.Refs(sets...))
}

// packagesWith returns the packages that have a kind of track.
func (r *reader) packagesWith(kind trackKind) []*mxfPackage {
	return slices.DeleteFunc(slices.Clone(r.packages), func(p *mxfPackage) bool {
		return !slices.ContainsFunc(p.tracks, kind.is)
	})
}

func isPlayed(p *mxfPackage) bool { return len(p.plays) > 0 }

// choose returns the packages to read, and reports the choice.
func (r *reader) choose(file imf.Place, name string, kind trackKind) ([]*mxfPackage, error) {
	having := r.packagesWith(kind)
	chosen := slices.DeleteFunc(slices.Clone(having), func(p *mxfPackage) bool { return !p.Matches(name) })
	switch {
	case len(having) == 0:
		return nil, file.Failf("%w: there is no %s track", ErrNoTracks, kind.name).
			Advise("choose a file that has one, or another kind of track with %s", imf.OptionFrom)
	case len(chosen) == 0 && having[0].Kind == "":
		return nil, file.Failf("this form has no packages to choose from").Advise("leave out %s", imf.OptionPackage)
	case len(chosen) == 0:
		return nil, file.Failf("no package %.80q has a %s track", name, kind.name).
			Advise("give %s the kind, number or name of %s", imf.OptionPackage, choice.List(having, "or"))
	case r.checking: // a check is of the tracks as they stand
		return chosen, nil
	case name == choice.All:
		return chosen, r.followAll(chosen)
	}
	anyPlayed, err := r.followCuts(chosen)
	if err != nil {
		return nil, err
	}
	read := chosen[:1]
	if anyPlayed {
		read = slices.DeleteFunc(chosen, func(p *mxfPackage) bool { return !isPlayed(p) })
	}
	if read[0].Kind != "" {
		r.noteChoice(read, having, kind)
	}
	return read, nil
}

// noteChoice says which packages are read, and how to choose the others that have
// the kind of track.
func (r *reader) noteChoice(read, having []*mxfPackage, kind trackKind) {
	note := rule.TLCPackage.At(read[0].place, "read the %s of %s", kind.name, choice.List(read, "and"))
	if isPlayed(read[0]) && !read[0].plays[0].Sole {
		note.Message += ", through the cuts of " + r.packages[0].String()
	}
	others := slices.DeleteFunc(having, func(p *mxfPackage) bool { return p == read[0] || isPlayed(p) })
	if len(others) > 0 {
		note.Advice = fmt.Sprintf("for that of %s, give %s its kind, number or name",
			choice.List(others, "or"), imf.OptionPackage)
	}
	r.env.Report(note)
}

// followAll repeats followCuts, since that stops at the first track and the first
// package in a chain that has labels. Each round reaches at least one more package.
func (r *reader) followAll(packages []*mxfPackage) error {
	waiting := slices.Clone(packages)
	for range source.MaxDepth {
		anyPlayed, err := r.followCuts(waiting)
		if err != nil || !anyPlayed {
			return err
		}
		waiting = slices.DeleteFunc(waiting, isPlayed)
	}
	return r.packages[0].place.
		Failf("the material package plays labels through more than the limit of %d tracks and packages",
			source.MaxDepth).
		Advise("choose one package with %s", imf.OptionPackage)
}

// tracksOf returns tracks on the timeline of the material package, if that plays
// p. Unless keepWhole is set, a tape's timecode is cut to a clip that starts inside it.
func (r *reader) tracksOf(p *mxfPackage, kind trackKind, keepWhole bool) ([]*Track, error) {
	var tracks []*Track
	for _, from := range p.tracks {
		if !kind.is(from) {
			continue
		}
		s, err := r.track(p, from)
		if err != nil {
			return nil, err
		}
		if s.track == nil {
			continue
		}
		t := *s.track
		trim := !keepWhole && kind.name == timecodeTracks.name
		if err := r.placeOnMaterial(&t, p, kind, trim); err != nil {
			return nil, err
		}
		tracks = append(tracks, &t)
	}
	return tracks, nil
}
