package imp

import (
	"fmt"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

// locate returns the first package that has the file of an asset, or nils.
func (p *Package) locate(id imf.ID) (*inventory, *item) {
	for _, inv := range p.inventories() {
		if inv.holds(id) {
			return inv, inv.byID[id]
		}
	}
	return nil, nil
}

func (p *Package) inventories() []*inventory { return append([]*inventory{p.inv}, p.with...) }

// holds reports whether the package itself has the file of an asset.
func (p *Package) holds(id imf.ID) bool { return p.inv.holds(id) }

// Has reports whether the package or one of [Options.With] has an asset's file.
func (p *Package) Has(id imf.ID) bool {
	inv, _ := p.locate(id)
	return inv != nil
}

// OpenAsset opens an asset of the package or of one of [Options.With]. The error
// wraps [ErrMissing] if none has it.
func (p *Package) OpenAsset(id imf.ID) (*File, error) {
	inv, it := p.locate(id)
	if inv == nil {
		return nil, p.errMissing(id)
	}
	f, err := inv.open(it.Path)
	return (*File)(f), err
}

func (p *Package) errMissing(id imf.ID) error {
	what := id.String()
	if it := p.inv.byID[id]; it != nil && it.absence != nil {
		what += fmt.Sprintf(" (%v)", it.absence)
	}
	return p.inv.place(".").Failf("%w %s", ErrMissing, what).Advise("name the package that does with %s", imf.OptionWith)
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
	r, err := trackfile.NewReader(f.Source, env)
	if err == nil && r.ID != id {
		err = imf.Place{File: f.Name}.Failf("this is track file %s, but the ASSETMAP lists it as %s", r.ID, id).Advise("restore the file that had that Id")
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	p.readers[id], p.closers = r, append(p.closers, f)
	return r, nil
}

// MissingTrackFiles lists the track files of a playlist that neither the package
// nor one of [Options.With] has.
func (p *Package) MissingTrackFiles(playlist *cpl.Playlist) []MissingTrackFile {
	missing, seen := []MissingTrackFile{}, map[imf.ID]bool{}
	for t, r := range fileResources(playlist) {
		if id := r.TrackFileID; !seen[id] && !p.Has(id) {
			seen[id] = true
			missing = append(missing, MissingTrackFile{id, t.ID, t.Element.Name})
		}
	}
	return missing
}
