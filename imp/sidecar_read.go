package imp

import (
	"context"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A sidecarFile is an asset that a sidecar map of its package ties to a CPL.
type sidecarFile struct {
	*inventoryItem
	inMap *inventoryItem
	owner imf.ID // the CPL
}

// sidecarsOf returns the sidecars of a CPL in all the open packages, each once.
func (p *Package) sidecarsOf(owner imf.ID) []*sidecarFile {
	var files []*sidecarFile
	seen := map[imf.ID]bool{}
	for _, inv := range p.inventories() {
		for _, f := range inv.sidecarsOf(owner) {
			if !seen[f.ID] {
				seen[f.ID] = true
				files = append(files, f)
			}
		}
	}
	return files
}

func (inv *inventory) sidecarsOf(owner imf.ID) []*sidecarFile {
	var files []*sidecarFile
	for _, m := range inv.mapsNaming(owner) {
		for _, e := range m.sidecarMap.entries {
			it := inv.byID[e.id]
			if it != nil && it.Path != "" && slices.Contains(e.cpls, owner) {
				files = append(files, &sidecarFile{inventoryItem: it, inMap: m, owner: owner})
			}
		}
	}
	return files
}

// mayHoldEvents reports whether the sidecar is a Simple Scheme document. One that
// cannot be opened goes by its extension, so that its absence is not passed over.
func (f *sidecarFile) mayHoldEvents() bool {
	if filetype.IsImage(f.Type) { // of which there may be thousands
		return false
	}
	file, err := f.open()
	if err != nil {
		return hasExtension(f.Path, ".xml") || hasExtension(f.Path, ".json")
	}
	defer file.Close()
	_, ok := simplescheme.Detect(file.Source)
	return ok
}

// readSidecar returns a sidecar's document, which is good until the package is closed.
func (p *Package) readSidecar(ctx context.Context, f *sidecarFile, env imf.Env) (*simplescheme.Document, error) {
	doc, file, err := f.read(ctx, env)
	if err != nil {
		return nil, err
	}
	p.closers = append(p.closers, file)
	return doc, nil
}

// read returns the sidecar's document, which is good until the caller closes the file.
// Its resources are the other sidecars that it refers to.
func (f *sidecarFile) read(ctx context.Context, env imf.Env) (*simplescheme.Document, *source.File, error) {
	file, err := f.open()
	if err != nil {
		return nil, nil, err
	}
	doc, err := simplescheme.Read(source.WithContext(ctx, file.Source), env)
	var used []*sidecarFile
	if err == nil {
		used, err = f.referredTo(doc)
	}
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	for _, other := range used {
		doc.Resources = append(doc.Resources, imf.Resource{
			ID: f.pathTo(other), MIMEType: other.Type, Size: other.fileSize, Open: other.openStream,
		})
	}
	return doc, file, nil
}

// pathTo returns the path by which the sidecar would refer to another.
func (f *sidecarFile) pathTo(other *sidecarFile) string {
	return strings.TrimPrefix(other.Path, path.Dir(f.Path)+"/")
}

func (f *sidecarFile) openStream() (io.ReadCloser, error) { return f.inv.fsys.Open(f.Path) }

// referredTo returns the other sidecars of the CPL that the sidecar's document names.
func (f *sidecarFile) referredTo(doc *simplescheme.Document) ([]*sidecarFile, error) {
	others := filter(f.inv.sidecarsOf(f.owner), func(o *sidecarFile) bool { return o.ID != f.ID && o.Present })
	if len(others) == 0 {
		return nil, nil
	}
	paths := flatten.References{}
	for _, other := range others {
		paths[f.pathTo(other)] = f.pathTo(other)
	}
	used, err := paths.UsedBy(doc)
	if err != nil {
		return nil, err
	}
	var files []*sidecarFile
	for _, other := range others {
		name := f.pathTo(other)
		if used[name] {
			files = append(files, other)
			delete(used, name) // two maps may list one file
		}
	}
	return files, nil
}
