package dms1

import (
	"cmp"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
)

// A pack is a package of the file.
type pack struct {
	*mxf.Set
	choice.Package
	tracks  map[int64]*mxf.Set
	essence *mxf.Set // its main track, or nil
}

type reader struct {
	*Description
	choice   string
	packages []*pack
	byID     map[mxf.UMID]*pack
	homes    map[*mxf.Set]*pack // of each track

	done    map[*mxf.Set]*memo // by package or track
	depth   int
	spent   int64
	weights map[*mxf.Set]int64

	tally rule.Tally
}

// Read returns the DMS-1 of an MXF file, of which it reads the header metadata
// only, or of a Preface as RegXML or bare KLV. Frameworks of a source package are
// placed where the material package plays what they describe, and DM source
// clips are followed likewise.
func Read(src imf.Source, opt Options, env imf.Env) (*Description, error) {
	m, err := readMetadata(src, env)
	if err != nil {
		return nil, err
	}
	r := newReader(m, opt)
	var having []*pack
	for _, p := range r.packages {
		if len(frameworksOf(p)) > 0 {
			having = append(having, p)
		}
	}
	at := imf.Place{File: src.Name}
	chosen := slices.IndexFunc(having, func(p *pack) bool { return p.Matches(opt.Package) })
	if len(having) == 0 {
		return nil, at.Failf("%w: no track holds a DMS-1 framework", ErrNoTracks).Advise("choose a file that has one")
	}
	top := r.packages[0]
	r.Entries, err = r.played(top)
	if err == nil && len(r.Entries) == 0 && chosen >= 0 {
		top = having[chosen]
		r.Entries, err = r.played(top)
	}
	if err != nil {
		return nil, err
	} else if len(r.Entries) == 0 {
		return nil, at.Failf("no package %.80q has DMS-1", opt.Package).Advise("give %s the kind, number or name of %s", imf.OptionPackage, choice.List(having, "or"))
	}
	r.Place, r.EditRate = top.Place(), r.firstRate(top)
	r.report(top, having, env)
	return r.Description, nil
}

func readMetadata(src imf.Source, env imf.Env) (*mxf.Metadata, error) {
	if mxf.DetectMetadata(src) {
		return mxf.ReadMetadata(src, env)
	}
	_, head, _ := text.Sniff(src) // what is not text is for the MXF reader to judge
	if _, isXML := xmlscan.Root(head); isXML && !mxf.Detect(src) {
		root, err := mxf.ReadRegXML(src, env)
		return &mxf.Metadata{Preface: cmp.Or(root.Child("RootPreface"), root), Roots: []*mxf.Set{root}}, err
	}
	file, err := mxf.NewReader(src, env)
	if err != nil {
		return nil, err
	}
	return file.Metadata, nil
}

func newReader(m *mxf.Metadata, opt Options) *reader {
	r := &reader{
		Description: &Description{instances: map[imf.ID]*mxf.Set{}, contexts: map[*mxf.Set]context{}, shared: map[sharedKey]*mxf.Set{}},
		choice:      opt.Package,
		byID:        map[mxf.UMID]*pack{},
		homes:       map[*mxf.Set]*pack{},
		done:        map[*mxf.Set]*memo{},
		weights:     map[*mxf.Set]int64{},
	}
	for _, root := range m.Roots {
		r.index(root, context{})
	}
	packages := m.Preface.Child("ContentStorageObject").Children("Packages")
	for _, kind := range []string{choice.Material, choice.Source} {
		for _, s := range packages {
			if s.Is("MaterialPackage") == (kind == choice.Material) {
				r.addPackage(s, kind)
			}
		}
	}
	return r
}

func (r *reader) addPackage(s *mxf.Set, kind string) {
	p := &pack{Set: s, tracks: map[int64]*mxf.Set{}}
	p.Number, p.Kind, p.Name = len(r.packages)+1, kind, s.Get("PackageName").String()
	r.packages = append(r.packages, p)
	if p.UMID, _ = s.Get("PackageID").PackageID(); !p.UMID.IsZero() {
		r.byID[p.UMID] = p
	}
	for _, t := range s.Children("PackageTracks") {
		id, _ := t.Get("TrackID").Int()
		p.tracks[id], r.homes[t] = t, p
	}
	if essence := essenceTracks(p); len(essence) > 0 {
		p.essence = essence[0]
	}
}

// pictureKind is the end of the data definition of a picture track.
const pictureKind = "\x01\x03\x02\x02\x01"

// essenceTracks returns the tracks that play something, pictures first.
func essenceTracks(p *pack) []*mxf.Set {
	var pictures, others []*mxf.Set
	for _, t := range p.Children("PackageTracks") {
		if !rateOf(t).Valid() || !slices.ContainsFunc(components(t), isEssenceClip) {
			continue
		}
		if kind, _ := t.Child("TrackSegment").Get("ComponentDataDefinition").Label(); string(kind[8:13]) == pictureKind {
			pictures = append(pictures, t)
		} else {
			others = append(others, t)
		}
	}
	return append(pictures, others...)
}

func isEssenceClip(c *mxf.Set) bool { return c.Is("SourceClip") && !c.Is("DescriptiveClip") }

// components returns the parts of a track, which may have one in place of a sequence.
func components(track *mxf.Set) []*mxf.Set {
	if s := track.Child("TrackSegment"); s != nil && !s.Is("Sequence") {
		return []*mxf.Set{s}
	}
	return track.Child("TrackSegment").Children("ComponentObjects")
}

func frameworkOf(segment *mxf.Set) *mxf.Set {
	if f := segment.Child("DescriptiveFrameworkObject"); kindOf(f) != "" {
		return f
	}
	return nil
}

func frameworksOf(p *pack) []*mxf.Set {
	var all []*mxf.Set
	for _, t := range p.Children("PackageTracks") {
		for _, c := range components(t) {
			if f := frameworkOf(c); f != nil {
				all = append(all, f)
			}
		}
	}
	return all
}

func rateOf(track *mxf.Set) imf.Rate {
	timeline, _ := track.Get("EditRate").Rational()
	event, _ := track.Get("EventTrackEditRate").Rational()
	return cmp.Or(timeline, event)
}

func (r *reader) firstRate(top *pack) imf.Rate {
	for _, e := range r.Entries {
		if rate := rateOf(e.Track); rate.Valid() && r.homes[e.Track] == top {
			return rate
		}
	}
	if rate := rateOf(r.Entries[0].Track); top.essence == nil && rate.Valid() {
		return rate
	}
	return rateOf(top.essence)
}

func (r *reader) report(top *pack, having []*pack, env imf.Env) {
	placed, used := map[*mxf.Set]bool{}, map[*pack]bool{}
	for _, e := range r.Entries {
		placed[e.Set], used[r.homes[e.Track]] = true, true
	}
	read := slices.DeleteFunc(slices.Clone(having), func(p *pack) bool { return !used[p] })
	note := rule.DMS1Package.At(top.Place(), "read the DMS-1 of %s", choice.List(read, "and"))
	if len(read) != 1 || read[0] != top {
		note.Message += ", on the timeline of " + top.String()
	}
	env.Report(note)
	missed := 0
	having = slices.DeleteFunc(having, func(p *pack) bool {
		n := len(slices.DeleteFunc(frameworksOf(p), func(f *mxf.Set) bool { return placed[f] }))
		missed += n
		return n == 0 || !p.Matches(r.choice)
	})
	if len(having) > 0 {
		env.Report(rule.DMS1LeftOut.At(having[0].Place(), "left out %d frameworks, among them those of %s", missed, choice.List(having, "and")))
	}
	r.tally.Report(env)
}
