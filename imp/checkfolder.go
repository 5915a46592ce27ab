package imp

import (
	"cmp"
	"path"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

const (
	volumeIndexName = "VOLINDEX.xml"

	// workPrefix begins the name of whatever an edit makes and means to remove.
	workPrefix = ".imf-tev-"
)

// checkUnlisted names what is in the folder and no part of the package.
func (k *checker) checkUnlisted() {
	inv := k.p.inv
	files := map[string]bool{inv.mapName: true, inv.spelling(volumeIndexName): true}
	folders := map[string]bool{}
	for _, it := range inv.items {
		if it.mapped != nil && it.Path == "" {
			return // any file might be that asset
		}
		name := cmp.Or(it.misnamed, inv.spelling(it.Path))
		files[name] = true
		for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
			folders[dir] = true
		}
	}
	var others []string
	for _, name := range inv.unlistedIn(".", files, folders) {
		stray := inv.describeStray(name)
		if stray != "" {
			k.report(rule.PackageFileStray, inv.place(name), "the ASSETMAP does not list this %s", stray)
		}
		if stray == "" || k.opt.Delivery {
			others = append(others, name)
		}
	}
	broken, most := rule.PackageFileUnlisted, 5
	if k.opt.Delivery {
		broken, most = rule.DeliveryUnlisted, 20
	}
	if len(others) > 0 {
		k.report(broken, inv.place("."), "the ASSETMAP does not list %s", text.List(others, most, ", ", text.Printable))
	}
}

// unlistedIn looks only into folders that hold assets, and names others whole.
func (inv *inventory) unlistedIn(dir string, files, folders map[string]bool) []string {
	var names []string
	for _, e := range inv.listDir(dir).entries {
		name := path.Join(dir, e.Name())
		if folders[name] {
			names = append(names, inv.unlistedIn(name, files, folders)...)
		} else if !files[name] {
			names = append(names, name)
		}
	}
	return names
}

// describeStray says what an unlisted file is if a receiver may take it for part
// of the package, or if an edit left it. Otherwise it returns "".
func (inv *inventory) describeStray(name string) string {
	base := path.Base(name)
	if strings.HasPrefix(base, workPrefix) {
		return "leftover of an edit, which was stopped or is still running"
	}
	if !hasExtension(base, ".xml") {
		return ""
	}
	kind, _ := inv.detect(name)
	switch kind {
	case KindCPL:
		return "CPL"
	case KindPackingList:
		return "Packing List"
	case KindAssetMap:
		return "other ASSETMAP"
	}
	return ""
}

// checkSpelling finds a name that only a forgiving file system has matched.
func (k *checker) checkSpelling(it *inventoryItem) {
	actual := it.inv.spelling(it.Path)
	if actual != "" && actual != it.Path {
		k.report(rule.PackageFileName, it.inv.place(it.Path), "%s", describeMisnaming(it.Path, actual))
	}
}
