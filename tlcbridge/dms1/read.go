package dms1

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/cuts"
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
	homes    map[*mxf.Set]*pack // of each track, and of each package's set

	follower cuts.Follower[Entry]
	spent    int64
	weights  map[*mxf.Set]int64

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

// FromMetadata is [Read] for metadata that has been parsed.
func FromMetadata(m *mxf.Metadata, opt Options, env imf.Env) (*Description, error) {
	r := newReader(m, opt)
	var having []*pack
	for _, p := range r.packages {
		if len(frameworksOf(p)) > 0 {
			having = append(having, p)
		}
	}
	at := choice.File(m)
	chosen := slices.IndexFunc(having, func(p *pack) bool { return p.Matches(opt.Package) })
	if len(having) == 0 {
		return nil, at.Failf("%w: no track holds a DMS-1 framework", ErrNoTracks).Advise("choose a file that has one")
	}
	top := r.packages[0]
	var err error
	r.Entries, err = r.follower.Played(top.Set)
	if err == nil && len(r.Entries) == 0 && chosen >= 0 {
		top = having[chosen]
		r.Entries, err = r.follower.Played(top.Set)
	}
	if err != nil {
		return nil, err
	} else if len(r.Entries) == 0 {
		return nil, at.Failf("no package %.80q has DMS-1", opt.Package).Advise("give %s the kind, number or name of %s", imf.OptionPackage, choice.List(having, "or"))
	}
	r.Place, r.EditRate = top.Place(), r.firstRate(top)
	r.report(top, having, env)
	if _, others := Segments(m); len(others) > 0 {
		env.Report(rule.OtherDMSegments(others[0].Place(), len(others)))
	}
	return r.Description, nil
}

func newReader(m *mxf.Metadata, opt Options) *reader {
	r := &reader{
		Description: &Description{instances: map[imf.ID]*mxf.Set{}, contexts: map[*mxf.Set]context{}, shared: map[sharedKey]*mxf.Set{}},
		choice:      opt.Package,
		homes:       map[*mxf.Set]*pack{},
		weights:     map[*mxf.Set]int64{},
	}
	r.follower = cuts.Follower[Entry]{Packages: map[mxf.UMID]*mxf.Set{}, Own: r.own, Excerpt: r.excerpt}
	if opt.Package == choice.All {
		r.follower.Join = joinUnlike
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
	r.homes[s] = p
	p.UMID, _ = s.Get("PackageID").PackageID()
	if !p.UMID.IsZero() {
		r.follower.Packages[p.UMID] = s
	}
	for _, t := range s.Children("PackageTracks") {
		id, _ := t.Get("TrackID").Int()
		p.tracks[id], r.homes[t] = t, p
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

func frameworksOf(p *pack) []*mxf.Set {
	var all []*mxf.Set
	for _, t := range p.Children("PackageTracks") {
		for _, c := range cuts.Components(t) {
			if f := frameworkOf(c); f != nil {
				all = append(all, f)
			}
		}
	}
	return all
}

func (r *reader) firstRate(top *pack) imf.Rate {
	for _, e := range r.Entries {
		if rate := cuts.RateOf(e.Track); rate.Valid() && r.homes[e.Track] == top {
			return rate
		}
	}
	if rate := cuts.RateOf(r.Entries[0].Track); top.essence == nil && rate.Valid() {
		return rate
	}
	return cuts.RateOf(top.essence)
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
