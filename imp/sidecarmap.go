package imp

import (
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

const sidecarNamespace = "http://www.smpte-ra.org/ns/2067-9/2018"

// A sidecarMap ties assets to compositions (ST 2067-9).
type sidecarMap struct {
	list
	entries []sidecarEntry
}

type sidecarEntry struct {
	el   *etree.Element
	id   imf.ID
	cpls []imf.ID
}

func readSidecarMap(src imf.Source, env imf.Env) (*sidecarMap, error) {
	l, err := readList(src, "SidecarCompositionMap", []string{sidecarNamespace}, env)
	if err != nil {
		return nil, err
	}
	m := &sidecarMap{list: l}
	m.checkSchema(sidecarMapType(m.namespace))
	hasSigner := m.child(m.doc.Root, "Signer") != nil
	if hasSigner != m.isSigned() {
		m.report(rule.SidecarSignature, m.doc.Root, "the map has only one of Signer and Signature")
	}
	seen := map[imf.ID]bool{}
	for _, el := range m.all(m.child(m.doc.Root, "SidecarAssetList"), "SidecarAsset") {
		e := m.readEntry(el)
		if m.addNewID(seen, e.id, rule.SidecarTwice, el) {
			m.entries = append(m.entries, e)
		}
	}
	return m, nil
}

func (m *sidecarMap) readEntry(el *etree.Element) sidecarEntry {
	e := sidecarEntry{el: el, id: m.idOf(el), cpls: []imf.ID{}}
	seen := map[imf.ID]bool{}
	for _, el := range m.all(m.child(el, "AssociatedCPLList"), "CPLId") {
		id := idIn(el)
		if m.addNewID(seen, id, rule.SidecarTwice, el) {
			e.cpls = append(e.cpls, id)
		}
	}
	return e
}

func newSidecarMap(assets []Asset, cpls []imf.ID, by credit, env imf.Env) draft {
	d, root := newDraft("SidecarCompositionMap", sidecarNamespace, env)
	properties := addChild(root, "Properties", "")
	by.annotate(properties, "Annotation")
	by.issue(properties, env)
	parent := addChild(root, "SidecarAssetList", "")
	for _, a := range assets {
		el := addChild(parent, "SidecarAsset", "")
		addChild(el, "Id", a.ID.String())
		owners := addChild(el, "AssociatedCPLList", "")
		for _, id := range cpls {
			addChild(owners, "CPLId", id.String())
		}
	}
	return d
}

// mentionsAny reports whether the map has one of the keys of ids, as a sidecar's Id or a CPL's.
func (m *sidecarMap) mentionsAny(ids map[imf.ID]imf.ID) bool {
	isGiven := func(id imf.ID) bool { return !ids[id].IsZero() }
	return slices.ContainsFunc(m.entries, func(e sidecarEntry) bool {
		return isGiven(e.id) || slices.ContainsFunc(e.cpls, isGiven)
	})
}

// mapsNaming returns the sidecar maps that name a CPL.
func (inv *inventory) mapsNaming(id imf.ID) []*inventoryItem {
	namesCPL := func(e sidecarEntry) bool { return slices.Contains(e.cpls, id) }
	return filter(inv.items, func(it *inventoryItem) bool {
		return it.sidecarMap != nil && slices.ContainsFunc(it.sidecarMap.entries, namesCPL)
	})
}
