package imp

import (
	"cmp"
	"fmt"
	"path"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

// locate returns an asset from the first package that has its file, or nil.
func (p *Package) locate(id imf.ID) *inventoryItem {
	for _, inv := range p.inventories() {
		if inv.holds(id) {
			return inv.byID[id]
		}
	}
	return nil
}

func (p *Package) inventories() []*inventory { return append([]*inventory{p.inv}, p.with...) }

// holds reports whether the package itself has the file of an asset.
func (p *Package) holds(id imf.ID) bool { return p.inv.holds(id) }

// Has reports whether the package or one of [Options.With] has an asset's file.
func (p *Package) Has(id imf.ID) bool { return p.locate(id) != nil }

// OpenAsset opens an asset of the package or of one of [Options.With]. The error
// wraps [ErrMissing] if none has it.
func (p *Package) OpenAsset(id imf.ID) (*File, error) {
	it := p.locate(id)
	if it == nil {
		return nil, p.errMissing(id)
	}
	f, err := it.open()
	return (*File)(f), err
}

func (p *Package) errMissing(id imf.ID) error {
	what := id.String()
	if it := p.inv.byID[id]; it != nil && it.fileErr != nil {
		what += fmt.Sprintf(" (%v)", it.fileErr)
	}
	return p.inv.place(".").Failf("%w %s", ErrMissing, what).
		Advise("name the package that does with %s", imf.OptionWith)
}

// openTrackFile returns a reader that is good until Close.
func (p *Package) openTrackFile(id imf.ID, env imf.Env) (*trackfile.Reader, error) {
	if r := p.readers[id]; r != nil {
		return r, nil
	}
	f, err := p.OpenAsset(id)
	if err != nil {
		return nil, err
	}
	cache := p.locate(id).inv.cache
	r, err := trackfile.NewReader(cache.attachMemo(f.Source), env)
	if err == nil && r.ID != id {
		err = imf.Place{File: f.Name}.Failf("this is track file %s, but the ASSETMAP lists it as %s", r.ID, id).
			Advise("restore the file that had that Id")
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	p.readers[id] = r
	p.closers = append(p.closers, f)
	return r, nil
}

// MissingTrackFiles lists the track files of a playlist that neither the package
// nor one of [Options.With] has.
func (p *Package) MissingTrackFiles(playlist *cpl.Playlist) []MissingTrackFile {
	missing := []MissingTrackFile{}
	seen := map[imf.ID]bool{}
	for t, r := range fileResources(playlist) {
		id := r.TrackFileID
		if !seen[id] && !p.Has(id) {
			seen[id] = true
			missing = append(missing, MissingTrackFile{ID: id, TrackID: t.ID, Sequence: t.Element.Name})
		}
	}
	return missing
}

// absentFiles names the track files of a track that none of the packages has.
func absentFiles(t *cpl.Track, packages ...*Package) []string {
	var absent []string
	for _, id := range t.TrackFiles() {
		if holderOf(id, packages...) == nil {
			absent = append(absent, id.String())
		}
	}
	return absent
}

// holderOf returns the first of the packages that has a file, or nil.
func holderOf(id imf.ID, packages ...*Package) *Package {
	for _, p := range packages {
		if p.Has(id) {
			return p
		}
	}
	return nil
}

// listedPath returns the path that an ASSETMAP gives an asset, or "". A package
// that has the file comes before one that only lists it.
func (p *Package) listedPath(id imf.ID) string {
	if it := p.locate(id); it != nil {
		return it.Path
	}
	for _, inv := range p.inventories() {
		if it := inv.byID[id]; it != nil && it.Path != "" {
			return it.Path
		}
	}
	return ""
}

// fileName returns the name of an asset's file, else its id.
func (p *Package) fileName(id imf.ID) string { return path.Base(cmp.Or(p.listedPath(id), id.Bare())) }

// describeFile names an asset in a message.
func (p *Package) describeFile(id imf.ID) string {
	if listed := p.listedPath(id); listed != "" {
		return id.Bare() + " (" + listed + ")"
	}
	return id.Bare()
}
