package imp

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// usedFromOthers returns the track files in use that the other packages list.
func (k *checker) usedFromOthers() []*inventoryItem {
	var items []*inventoryItem
	for _, inv := range k.p.with {
		for _, it := range inv.items {
			if k.used[it.ID] {
				items = append(items, it)
			}
		}
	}
	return items
}

// checkSuppliers reports each other package that has nothing this one needs. It is
// probably the wrong one.
func (k *checker) checkSuppliers() {
	if k.hasUnreadCPL {
		return
	}
	for _, inv := range k.p.with {
		if !slices.ContainsFunc(inv.items, k.isSupplied) {
			k.report(rule.PackageWithUnused, inv.place("."),
				"this package has nothing that %s needs", k.p.inv.label("."))
		}
	}
}

// isSupplied reports whether an asset of another package adds to this one: it is a
// track file or a CPL that this one needs, or it ties sidecars to a CPL of ours.
func (k *checker) isSupplied(it *inventoryItem) bool {
	if it.sidecarMap == nil {
		return (k.used[it.ID] || k.namedCPLs[it.ID]) && !k.p.holds(it.ID)
	}
	isOurs := func(id imf.ID) bool { return k.p.holds(id) || k.namedCPLs[id] }
	namesOurs := func(e sidecarEntry) bool { return slices.ContainsFunc(e.cpls, isOurs) }
	return slices.ContainsFunc(it.sidecarMap.entries, namesOurs)
}

// isListed reports whether this package or another lists an asset.
func (k *checker) isListed(id imf.ID) bool {
	return slices.ContainsFunc(k.p.inventories(), func(inv *inventory) bool { return inv.byID[id] != nil })
}
