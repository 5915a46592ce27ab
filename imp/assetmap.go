package imp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/assetmap"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

const (
	assetMapName      = assetmap.Name
	assetMapNamespace = "http://www.smpte-ra.org/schemas/429-9/2007/AM"

	// The longest path that receivers accept.
	maxPathLength   = 100
	maxPathSegments = 10
)

// An assetMap says where each asset is (ST 429-9).
type assetMap struct {
	list
	entries []*mapEntry
}

type mapEntry struct {
	el          *etree.Element
	id          imf.ID
	packingList bool
	path        string // inside the package; empty if there is none to follow
	length      int64  // -1 if not given
}

func readAssetMap(src imf.Source, env imf.Env) (*assetMap, error) {
	l, err := readList(src, "AssetMap", []string{assetMapNamespace}, env)
	if err != nil {
		return nil, err
	}
	m := &assetMap{list: l}
	m.checkSchema(assetMapType(m.namespace))
	root := m.doc.Root
	if n := m.number(root, "VolumeCount", 1); n > 1 {
		m.report(rule.PackageVolumes, m.child(root, "VolumeCount"), "VolumeCount is %d, not 1", n)
	}
	seen := map[imf.ID]bool{}
	for _, el := range m.all(m.child(root, "AssetList"), "Asset") {
		e := m.readEntry(el)
		if m.addNewID(seen, e.id, rule.PackageIDTwice, el) {
			m.entries = append(m.entries, e)
		}
	}
	if !slices.ContainsFunc(m.entries, func(e *mapEntry) bool { return e.packingList }) {
		m.report(rule.PackageNoPKL, m.doc.Root, "no asset is marked as a Packing List")
	}
	return m, nil
}

func (m *assetMap) readEntry(el *etree.Element) *mapEntry {
	e := &mapEntry{el: el, id: m.idOf(el), length: -1}
	if flag := m.child(el, "PackingList"); flag != nil {
		s := xmldoc.Value(flag)
		e.packingList = s != "0" && !strings.EqualFold(s, "false") // older maps leave the element empty
	}
	chunks := m.all(m.child(el, "ChunkList"), "Chunk")
	for _, chunk := range chunks {
		volume := m.number(chunk, "VolumeIndex", 1)
		offset := m.number(chunk, "Offset", 0)
		e.length = m.number(chunk, "Length", 1)
		e.path = m.readPath(m.child(chunk, "Path"))
		if volume > 1 || offset > 0 || len(chunks) > 1 {
			m.report(rule.PackageVolumes, chunk, "asset %s is not one whole file on volume 1", e.id)
			e.path = ""
			break
		}
	}
	return e
}

// readPath returns a Path as a name within the package, or "" if it is none.
func (m *assetMap) readPath(el *etree.Element) string {
	if el == nil {
		return ""
	}
	given := xmldoc.Value(el)
	name := assetmap.LocalName(given)
	isTooLong := len(given) > maxPathLength || strings.Count(given, "/") >= maxPathSegments
	switch {
	case name == "":
		m.report(rule.PackagePathOutside, el, "the Path %.200q is not that of a file inside the package", given)
	case isTooLong || strings.ContainsFunc(given, isOddInPath):
		m.report(rule.PackagePathForm, el,
			"the Path %.200q is too long or has characters other than A-Z, a-z, 0-9, ., _ and -", given)
	}
	return name
}

// isOddInPath reports whether receivers may refuse a path that has r.
func isOddInPath(r rune) bool {
	isLetter := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
	isDigit := '0' <= r && r <= '9'
	return !isLetter && !isDigit && !strings.ContainsRune("._-/", r)
}

func newAssetMap(by credit, env imf.Env) draft {
	d, root := newDraft("AssetMap", assetMapNamespace, env)
	by.annotate(root, "AnnotationText")
	addChild(root, "Creator", product.Creator())
	addChild(root, "VolumeCount", "1")
	by.issue(root, env)
	d.assets = addChild(root, "AssetList", "")
	return d
}

// addMapEntries adds assets to an ASSETMAP.
func (d draft) addMapEntries(assets []Asset) {
	for _, a := range assets {
		el := addChild(d.assets, "Asset", "")
		addChild(el, "Id", a.ID.String())
		if a.Kind == KindPackingList {
			addChild(el, "PackingList", "true")
		}
		chunk := addChild(addChild(el, "ChunkList", ""), "Chunk", "")
		addChild(chunk, "Path", a.Path)
		addChild(chunk, "VolumeIndex", "1")
		addChild(chunk, "Offset", "0")
		addChild(chunk, "Length", strconv.FormatInt(a.Size, 10))
	}
}
