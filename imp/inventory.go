package imp

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/assetmap"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// An inventory is what the lists in a folder say, and which files are there.
// Taking it reads no essence.
type inventory struct {
	*folder
	mapName       string
	assetMap      *assetMap        // nil for a CPL on its own
	items         []*inventoryItem // in the order of the ASSETMAP
	byID          map[imf.ID]*inventoryItem
	hasUnreadList bool // a Packing List or a sidecar map could not be read
	dirs          map[string]*dirListing
}

// An inventoryItem is an asset with all that is known of it.
type inventoryItem struct {
	Asset
	inv      *inventory
	mapped   *mapEntry    // nil if the ASSETMAP lacks it
	packed   []*packEntry // one for each Packing List that has it
	fileSize int64
	fileErr  error          // why the file at Path cannot be read
	misnamed string         // the file that is there in its place, in another case or Unicode form
	aliasOf  *inventoryItem // an earlier asset with the same Path; the file is read only for that one

	pkl        *packingList // the content, by Kind
	sidecarMap *sidecarMap
}

func (it *inventoryItem) open() (*source.File, error) { return it.inv.open(it.Path) }

func (it *inventoryItem) setUnreadable(err error) {
	it.Present = false
	it.fileErr = err
}

// takeInventory reads the lists of a folder. Only a fault of the ASSETMAP
// itself is an error.
func takeInventory(f *folder, env imf.Env) (*inventory, error) {
	inv := &inventory{folder: f, byID: map[imf.ID]*inventoryItem{}, dirs: map[string]*dirListing{}}
	clear(f.read)
	var err error
	inv.mapName, err = f.findAssetMap()
	if err != nil || inv.mapName == "" {
		return inv, err
	}
	src, err := f.load(inv.mapName)
	if err != nil {
		return inv, err
	}
	inv.assetMap, err = readAssetMap(src, env)
	if err != nil {
		return inv, err
	}
	inv.addMappedAssets()
	for _, it := range inv.items {
		if it.mapped.packingList && it.aliasOf == nil {
			inv.readPackingList(it, env)
		}
	}
	for i := 0; i < len(inv.items); i++ { // a Packing List found here adds items
		inv.classify(inv.items[i], env)
	}
	for _, it := range inv.ofKind(KindSidecarMap) {
		if it.aliasOf == nil {
			inv.readSidecarMap(it, env)
		}
	}
	return inv, nil
}

// addMappedAssets adds an item for each entry of the ASSETMAP, and looks for its file.
func (inv *inventory) addMappedAssets() {
	byPath := map[string]*inventoryItem{}
	for _, e := range inv.assetMap.entries {
		it := inv.itemFor(e.id)
		it.mapped = e
		it.Path = e.path
		if it.Path == "" {
			continue
		}
		inv.findFile(it)
		it.aliasOf = byPath[it.Path]
		if it.aliasOf == nil {
			byPath[it.Path] = it
			continue
		}
		inv.assetMap.report(rule.PackagePathShared, e.el,
			"%s is listed as both %s and %s", it.Path, it.aliasOf.ID, it.ID)
	}
	inv.findMisnamed(byPath)
}

// itemFor returns the asset of an id, adding it if it is new.
func (inv *inventory) itemFor(id imf.ID) *inventoryItem {
	if inv.byID[id] == nil {
		inv.byID[id] = &inventoryItem{Asset: Asset{ID: id}, inv: inv}
		inv.items = append(inv.items, inv.byID[id])
	}
	return inv.byID[id]
}

func (inv *inventory) ofKind(kind Kind) []*inventoryItem {
	return filter(inv.items, func(it *inventoryItem) bool { return it.Kind == kind })
}

// holds reports whether the package itself has the file of an asset.
func (inv *inventory) holds(id imf.ID) bool { return inv.byID[id] != nil && inv.byID[id].Present }

// findFile looks for the file of an asset, under its Path as written and then unescaped.
func (inv *inventory) findFile(it *inventoryItem) {
	info, err := fs.Stat(inv.fsys, it.Path)
	if other := assetmap.Unescaped(it.Path); err != nil && other != "" {
		if found, otherErr := fs.Stat(inv.fsys, other); otherErr == nil {
			it.Path = other
			info, err = found, nil
		}
	}
	switch {
	case err != nil:
		it.fileErr = source.Explain(inv.label(it.Path), err)
	case !info.Mode().IsRegular():
		it.fileErr = inv.place(it.Path).Failf("this is not a regular file")
	default:
		it.Present = true
		it.fileSize = info.Size()
		it.Size = info.Size() // until a Packing List gives one
	}
}

// readListed reads the list that an asset holds, or notes that it cannot.
func readListed[L any](inv *inventory, it *inventoryItem, read func(imf.Source, imf.Env) (*L, error), env imf.Env) *L {
	if !it.Present {
		inv.hasUnreadList = true
		return nil
	}
	src, err := inv.load(it.Path)
	var l *L
	if err == nil {
		l, err = read(src, env)
	}
	if err != nil {
		inv.hasUnreadList = true
		if !reportMalformed(err, env) {
			it.setUnreadable(err)
		}
	}
	return l
}

func (inv *inventory) readPackingList(it *inventoryItem, env imf.Env) {
	it.Kind = KindPackingList
	it.pkl = readListed(inv, it, readPackingList, env)
	if it.pkl == nil {
		return
	}
	for _, e := range it.pkl.entries {
		asset := inv.itemFor(e.id)
		asset.packed = append(asset.packed, e)
		if len(asset.packed) == 1 {
			asset.Type = e.mimeType
			asset.Hash = e.hash
			asset.Size = max(e.size, 0)
		}
	}
}

// classify gives an asset its Kind.
func (inv *inventory) classify(it *inventoryItem, env imf.Env) {
	hasMXFType := strings.HasPrefix(strings.ToLower(it.Type), typeMXF)
	switch {
	case it.Kind != "": // a Packing List that the ASSETMAP marks
	case hasExtension(it.Path, ".mxf"), hasMXFType && !hasExtension(it.Path, ".xml"):
		it.Kind = KindTrackFile
	case !it.Present:
		it.Kind = KindOther
	case it.aliasOf != nil:
		it.Kind = it.aliasOf.Kind
	default:
		kind, err := inv.detect(it.Path)
		if err != nil {
			kind = KindOther
			it.setUnreadable(err)
		}
		it.Kind = kind
		if kind == KindPackingList && it.packed == nil { // the ASSETMAP forgot to mark it
			inv.readPackingList(it, env)
		}
	}
}

func (inv *inventory) readSidecarMap(it *inventoryItem, env imf.Env) {
	it.sidecarMap = readListed(inv, it, readSidecarMap, env)
	if it.sidecarMap == nil {
		return
	}
	for _, e := range it.sidecarMap.entries {
		asset := inv.byID[e.id]
		if asset != nil && (asset.Kind == KindOther || asset.Kind == KindTrackFile) {
			asset.Kind = KindSidecar
		}
	}
}

// looksLikeMXF goes by the asset's Type and its name, and does not open the file.
func (it *inventoryItem) looksLikeMXF() bool {
	return it.Type == typeMXF || hasExtension(it.Path, ".mxf")
}

// mayBeLostCPL reports whether the asset is a missing file that may be XML, and so a CPL.
func (it *inventoryItem) mayBeLostCPL() bool {
	return !it.Present && it.Kind == KindOther && (it.Type == typeXML || it.Type == "")
}

// itemAt returns the asset whose file is name, or nil.
func (inv *inventory) itemAt(name string) *inventoryItem {
	if i := slices.IndexFunc(inv.items, func(it *inventoryItem) bool { return it.Path == name }); i >= 0 {
		return inv.items[i]
	}
	return nil
}
