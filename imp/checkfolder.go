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

	// workPrefix begins the names of the temporary files and folders of an edit.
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
		broken, most = rule.DeliveryUnlisted, maxListed
	}
	if len(others) > 0 {
		k.report(broken, inv.place("."), "the ASSETMAP does not list %s", text.List(others, most, ", ", text.Printable))
	}
}

// unlistedIn returns what dir has besides files. It descends only into folders, which
// hold assets; any other folder is named without its content.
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

// checkSpelling reports a file that was found only because this file system ignores case
// or Unicode form.
func (k *checker) checkSpelling(it *inventoryItem) {
	actual := it.inv.spelling(it.Path)
	if actual != "" && actual != it.Path {
		k.report(rule.PackageFileName, it.inv.place(it.Path), "%s", describeMisnaming(it.Path, actual))
	}
}
