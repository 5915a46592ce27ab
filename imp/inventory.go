package imp

import (
	"io/fs"
	"path"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/assetmap"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// An inventory is what the lists in a folder say, and which files are there.
// Taking it reads no essence.
type inventory struct {
	*folder
	mapName  string
	assetMap *assetMap // nil for a CPL on its own
	items    []*item   // in the order of the ASSETMAP
	byID     map[imf.ID]*item
	partial  bool // a list could not be read
	dirs     map[string]*dirListing
}

// An item is an asset with all that is known of it.
type item struct {
	Asset
	in       *inventory
	mapped   *mapEntry
	packed   []*packEntry // one for each Packing List that has it
	fileSize int64
	absence  error  // why the file at Path cannot be read
	misnamed string // the file that is there in its place, in another case or Unicode form
	first    *item  // an earlier asset with the same Path, for which alone the file is read

	pkl        *packingList // the content, by Kind
	sidecarMap *sidecarMap
}

// takeInventory reads the lists of a folder. Only a fault of the ASSETMAP
// itself is an error.
func takeInventory(f *folder, env imf.Env) (*inventory, error) {
	inv := &inventory{folder: f, byID: map[imf.ID]*item{}, dirs: map[string]*dirListing{}}
	clear(f.read)
	var err error
	if inv.mapName, err = f.findAssetMap(); err != nil || inv.mapName == "" {
		return inv, err
	}
	src, err := f.load(inv.mapName)
	if err == nil {
		inv.assetMap, err = readAssetMap(src, env)
	}
	if err != nil {
		return inv, err
	}
	byPath := map[string]*item{}
	for _, e := range inv.assetMap.entries {
		it := inv.item(e.id)
		inv.find(it, e)
		if it.first = byPath[it.Path]; it.first != nil {
			inv.assetMap.report(rule.PackagePathShared, e.el, "%s is listed as both %s and %s", it.Path, it.first.ID, it.ID)
		} else if it.Path != "" {
			byPath[it.Path] = it
		}
	}
	inv.findMisnamed(byPath)
	for _, it := range inv.items {
		if it.mapped.packingList && it.first == nil {
			inv.readPackingList(it, env)
		}
	}
	for i := 0; i < len(inv.items); i++ { // a Packing List found here adds items
		inv.classify(inv.items[i], env)
	}
	for _, it := range inv.ofKind(KindSidecarMap) {
		if it.first == nil {
			inv.readSidecarMap(it, env)
		}
	}
	return inv, nil
}

// item returns the asset of an id, adding it if it is new.
func (inv *inventory) item(id imf.ID) *item {
	if inv.byID[id] == nil {
		inv.byID[id] = &item{Asset: Asset{ID: id}, in: inv}
		inv.items = append(inv.items, inv.byID[id])
	}
	return inv.byID[id]
}

func (inv *inventory) ofKind(kind Kind) []*item {
	var items []*item
	for _, it := range inv.items {
		if it.Kind == kind {
			items = append(items, it)
		}
	}
	return items
}

// holds reports whether the package itself has the file of an asset.
func (inv *inventory) holds(id imf.ID) bool { return inv.byID[id] != nil && inv.byID[id].Present }

// find looks for the file of an ASSETMAP entry.
func (inv *inventory) find(it *item, e *mapEntry) {
	if it.mapped, it.Path = e, e.path; it.Path == "" {
		return
	}
	info, err := fs.Stat(inv.fsys, it.Path)
	if other := assetmap.Unescaped(it.Path); err != nil && other != "" {
		if found, otherErr := fs.Stat(inv.fsys, other); otherErr == nil {
			it.Path, info, err = other, found, nil
		}
	}
	switch {
	case err != nil:
		it.absence = source.Explain(inv.label(it.Path), err)
	case !info.Mode().IsRegular():
		it.absence = inv.place(it.Path).Failf("this is not a regular file")
	default:
		it.Present, it.Size, it.fileSize = true, info.Size(), info.Size()
	}
}

// readListed reads the list that an asset holds, or notes that it cannot.
func readListed[L any](inv *inventory, it *item, read func(imf.Source, imf.Env) (*L, error), env imf.Env) *L {
	if !it.Present {
		inv.partial = true
		return nil
	}
	src, err := inv.load(it.Path)
	var l *L
	if err == nil {
		l, err = read(src, env)
	}
	if err != nil {
		inv.partial = true
		if !reportMalformed(err, env) {
			it.Present, it.absence = false, err
		}
	}
	return l
}

// reportMalformed reports why a list could not be parsed, and whether the cause
// was its text rather than a limit or a failed read.
func reportMalformed(err error, env imf.Env) bool {
	at, cause, ok := text.Malformed(err)
	if ok {
		env.Report(rule.PackageXML.At(at, "%s", cause))
	}
	return ok
}

func (inv *inventory) readPackingList(it *item, env imf.Env) {
	it.Kind = KindPackingList
	if it.pkl = readListed(inv, it, readPackingList, env); it.pkl == nil {
		return
	}
	for _, e := range it.pkl.entries {
		asset := inv.item(e.id)
		if asset.packed = append(asset.packed, e); len(asset.packed) == 1 {
			asset.Type, asset.Hash, asset.Size = e.mimeType, e.hash, max(e.size, 0)
		}
	}
}

// classify gives an asset its Kind.
func (inv *inventory) classify(it *item, env imf.Env) {
	switch {
	case it.Kind != "":
	case strings.EqualFold(path.Ext(it.Path), ".mxf"),
		strings.HasPrefix(strings.ToLower(it.Type), typeMXF) && !strings.EqualFold(path.Ext(it.Path), ".xml"):
		it.Kind = KindTrackFile
	case !it.Present:
		it.Kind = KindOther
	case it.first != nil:
		it.Kind = it.first.Kind
	default:
		if it.Kind, it.absence = inv.detect(it.Path); it.absence != nil {
			it.Kind, it.Present = KindOther, false
		}
		if it.Kind == KindPackingList && it.packed == nil { // its flag was forgotten
			inv.readPackingList(it, env)
		}
	}
}

func (inv *inventory) readSidecarMap(it *item, env imf.Env) {
	if it.sidecarMap = readListed(inv, it, readSidecarMap, env); it.sidecarMap == nil {
		return
	}
	for _, e := range it.sidecarMap.entries {
		if asset := inv.byID[e.id]; asset != nil && (asset.Kind == KindOther || asset.Kind == KindTrackFile) {
			asset.Kind = KindSidecar
		}
	}
}

// peek returns the text of the root's children up to the one named last,
// without reading the rest of the file. It gives what it found before any fault.
func (f *folder) peek(name, last string) map[string]string {
	found := map[string]string{}
	file, err := f.open(name)
	if err != nil {
		return found
	}
	defer file.Close()
	s, _, err := xmlscan.Open(file.Source, imf.Env{})
	if err != nil {
		return found
	}
	var content []byte
	for {
		kind, err := s.Next()
		switch {
		case err != nil:
			return found
		case kind == xmlscan.Text && s.Depth() == 2:
			content = append(content, s.Text()...)
		case kind == xmlscan.End && s.Depth() == 1:
			found[s.Name().Local] = strings.TrimSpace(string(content))
			content = content[:0]
			if s.Name().Local == last {
				return found
			}
		}
	}
}
