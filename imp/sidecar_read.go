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

// names returns what a user may call the sidecar besides its id, best first.
func (f *sidecarFile) names() []string { return []string{stem(f.Path), path.Base(f.Path), f.Path} }

// sidecarContent is a sidecar's document without its events.
type sidecarContent struct {
	doc  *simplescheme.Document // its Resources are the files of uses
	form simplescheme.Form
	uses []*sidecarFile // the other sidecars that it refers to
}

// scan reads the sidecar's document in one pass, and gives its events to each as
// [simplescheme.Scan] does.
func (f *sidecarFile) scan(ctx context.Context, each func(simplescheme.Event), env imf.Env) (*sidecarContent, error) {
	file, err := f.open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	neighbours, paths := f.neighbours()
	used := map[string]bool{}
	onEvent := func(e simplescheme.Event) {
		paths.Collect(e.Fields, used)
		each(e)
	}
	doc, err := simplescheme.Scan(source.WithContext(ctx, file.Source), onEvent, env)
	if err != nil {
		return nil, err
	}
	doc.Events = nil // they would be read from the closed file
	paths.CollectOutsideEvents(doc, used)

	content := &sidecarContent{doc: doc}
	content.form, _ = simplescheme.Detect(file.Source)
	content.uses = filter(neighbours, func(other *sidecarFile) bool { return used[f.pathTo(other)] })
	for _, other := range content.uses {
		doc.Resources = append(doc.Resources, imf.Resource{
			ID: f.pathTo(other), MIMEType: other.Type, Size: other.fileSize, Open: other.openStream,
		})
	}
	return content, nil
}

// pathTo returns the path by which the sidecar would refer to another.
func (f *sidecarFile) pathTo(other *sidecarFile) string {
	return strings.TrimPrefix(other.Path, path.Dir(f.Path)+"/")
}

func (f *sidecarFile) openStream() (io.ReadCloser, error) { return f.inv.fsys.Open(f.Path) }

// neighbours returns the sidecars that this one can refer to, and its paths to them. They
// are the others of its CPL that are present in its package.
func (f *sidecarFile) neighbours() (files []*sidecarFile, paths flatten.References) {
	paths = flatten.References{}
	for _, other := range f.inv.sidecarsOf(f.owner) {
		name := f.pathTo(other)
		_, isRepeat := paths[name] // two maps may list one file
		if other.ID != f.ID && other.Present && !isRepeat {
			paths[name] = name
			files = append(files, other)
		}
	}
	return files, paths
}
