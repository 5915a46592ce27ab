package dms1

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
)

// An mxfPackage is a package of the file.
type mxfPackage struct {
	*mxf.Set
	choice.Package
	tracks  map[int64]*mxf.Set
	essence *mxf.Set // its main track, or nil
}

type reader struct {
	*Description
	choice    string
	packages  []*mxfPackage
	packageOf map[*mxf.Set]*mxfPackage // by the set of a track, or of the package itself

	follower cuts.Follower[Entry]
	spent    int64              // of maxRepeated
	weights  map[*mxf.Set]int64 // see weight

	tally rule.Tally
}

// Read returns the DMS-1 of an MXF file, of which it reads the header metadata
// only, or of a Preface as RegXML or bare KLV. Frameworks of a source package are
// placed where the material package plays what they describe, and DM source
// clips are followed likewise.
func Read(src imf.Source, opt Options, env imf.Env) (*Description, error) {
	m, err := mxf.LoadMetadata(src, env)
	if err != nil {
		return nil, err
	}
	return FromMetadata(m, opt, env)
}

// FromMetadata is [Read] for metadata that has been parsed. It does not change m.
func FromMetadata(m *mxf.Metadata, opt Options, env imf.Env) (*Description, error) {
	r := newReader(m, opt)
	var having []*mxfPackage
	for _, p := range r.packages {
		if len(frameworksOf(p)) > 0 {
			having = append(having, p)
		}
	}
	at := choice.File(m)
	if len(having) == 0 {
		return nil, at.Failf("%w: no track holds a DMS-1 framework", ErrNoTracks).Advise("choose a file that has one")
	}
	top, err := r.readEntries(having)
	if err != nil {
		return nil, err
	}
	if len(r.Entries) == 0 {
		return nil, at.Failf("no package %.80q has DMS-1", opt.Package).
			Advise("give %s the kind, number or name of %s", imf.OptionPackage, choice.List(having, "or"))
	}
	r.Place = top.Place()
	r.EditRate = r.firstRate(top)
	r.report(top, having, env)
	if _, others := Segments(m); len(others) > 0 {
		env.Report(rule.OtherDMSegments(others[0].Place(), len(others)))
	}
	return r.Description, nil
}

// readEntries reads the entries on the timeline of the first package. If it has none,
// it reads the first chosen one of the packages having DMS-1. It returns the package read.
func (r *reader) readEntries(having []*mxfPackage) (top *mxfPackage, err error) {
	top = r.packages[0]
	r.Entries, err = r.follower.Played(top.Set)
	if err != nil || len(r.Entries) > 0 {
		return top, err
	}
	chosen := slices.IndexFunc(having, func(p *mxfPackage) bool { return p.Matches(r.choice) })
	if chosen < 0 {
		return top, nil
	}
	top = having[chosen]
	r.Entries, err = r.follower.Played(top.Set)
	return top, err
}

func newReader(m *mxf.Metadata, opt Options) *reader {
	r := &reader{
		Description: &Description{
			instances: map[imf.ID]*mxf.Set{},
			inherits:  map[*mxf.Set]inherited{},
			shared:    map[sharedKey]*mxf.Set{},
		},
		choice:    opt.Package,
		packageOf: map[*mxf.Set]*mxfPackage{},
		weights:   map[*mxf.Set]int64{},
	}
	r.follower = cuts.Follower[Entry]{Packages: map[mxf.UMID]*mxf.Set{}, Own: r.ownEntries, Excerpt: r.excerpt}
	if opt.Package == choice.All {
		r.follower.Join = joinOtherTracks
	}
	for _, root := range m.Roots {
		r.index(root, inherited{})
	}
	packages := m.Preface.Child("ContentStorageObject").Children("Packages")
	for _, s := range packages {
		if s.Is("MaterialPackage") {
			r.addPackage(s, choice.Material)
		}
	}
	for _, s := range packages {
		if !s.Is("MaterialPackage") {
			r.addPackage(s, choice.Source)
		}
	}
	return r
}

func (r *reader) addPackage(s *mxf.Set, kind string) {
	p := &mxfPackage{Set: s, tracks: map[int64]*mxf.Set{}}
	p.Number = len(r.packages) + 1
	p.Kind = kind
	p.Name = s.Get("PackageName").String()
	r.packages = append(r.packages, p)
	r.packageOf[s] = p
	p.UMID, _ = s.Get("PackageID").PackageID()
	if !p.UMID.IsZero() {
		r.follower.Packages[p.UMID] = s
	}
	for _, t := range s.Children("PackageTracks") {
		id, _ := t.Get("TrackID").Int()
		p.tracks[id] = t
		r.packageOf[t] = p
	}
	if essence := cuts.EssenceTracks(s); len(essence) > 0 {
		p.essence = essence[0]
	}
}

func frameworkOf(segment *mxf.Set) *mxf.Set {
	if f := segment.Child("DescriptiveFrameworkObject"); kindOf(f) != "" {
		return f
	}
	return nil
}

func frameworksOf(p *mxfPackage) []*mxf.Set {
	var all []*mxf.Set
	for _, t := range p.Children("PackageTracks") {
		for _, c := range mxftrack.Components(t) {
			if f := frameworkOf(c); f != nil {
				all = append(all, f)
			}
		}
	}
	return all
}

// firstRate returns the rate of the first timed track with DMS-1 in top, else that of its
// essence, else that of the first entry's track.
func (r *reader) firstRate(top *mxfPackage) imf.Rate {
	for _, e := range r.Entries {
		if rate := cuts.RateOf(e.Track); rate.Valid() && r.packageOf[e.Track] == top {
			return rate
		}
	}
	if rate := cuts.RateOf(r.Entries[0].Track); top.essence == nil && rate.Valid() {
		return rate
	}
	return cuts.RateOf(top.essence)
}

// report says which packages were read, and how many frameworks were left out.
func (r *reader) report(top *mxfPackage, having []*mxfPackage, env imf.Env) {
	placed := map[*mxf.Set]bool{}
	used := map[*mxfPackage]bool{}
	for _, e := range r.Entries {
		placed[e.Set] = true
		used[r.packageOf[e.Track]] = true
	}
	read := slices.DeleteFunc(slices.Clone(having), func(p *mxfPackage) bool { return !used[p] })
	note := rule.DMS1Package.At(top.Place(), "read the DMS-1 of %s", choice.List(read, "and"))
	if len(read) != 1 || read[0] != top {
		note.Message += ", on the timeline of " + top.String()
	}
	env.Report(note)
	missed := 0
	var withMissed []*mxfPackage
	for _, p := range having {
		unplaced := slices.DeleteFunc(frameworksOf(p), func(f *mxf.Set) bool { return placed[f] })
		missed += len(unplaced)
		if len(unplaced) > 0 && p.Matches(r.choice) {
			withMissed = append(withMissed, p)
		}
	}
	if len(withMissed) > 0 {
		env.Report(rule.DMS1LeftOut.At(withMissed[0].Place(),
			"left out %d frameworks, among them those of %s", missed, choice.List(withMissed, "and")))
	}
	r.tally.Report(env)
}
