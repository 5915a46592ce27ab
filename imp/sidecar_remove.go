package imp

import (
	"context"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
)

// removeSidecar unties a sidecar from its CPL, which stays as it is.
func (p *Package) removeSidecar(ctx context.Context, removed carrier, out Output, env imf.Env) (*Result, error) {
	f := removed.sidecar
	if f.inv != p.inv {
		return nil, removed.place().Failf("%s is in another package", removed).
			Advise("remove it from that package, %s", f.inv.label("."))
	}
	owner, err := p.sidecarOwner()
	if err != nil {
		return nil, err
	}
	if out.DryRun && out.Dir == "" && out.Sink == nil {
		out.InPlace = true
	}
	return p.transact(ctx, owner, out, env, func(c *change) error {
		c.detachSidecar(f)
		c.result.Detached = append(c.result.Detached, removed.Name)
		finish := c.copyWithoutDetached
		if out.InPlace {
			finish = c.renewSidecarMaps
		}
		if err := finish(); err != nil {
			return err
		}
		stays := func(it *inventoryItem) bool { return out.InPlace && it.Kind != KindPackingList && !c.gone[it.ID] }
		if len(c.written) == 0 && !slices.ContainsFunc(p.inv.items, stays) {
			return p.inv.place(".").Failf("the package holds nothing but %s, and a package cannot be empty", removed).
				Advise("leave this package out of the delivery instead")
		}
		return nil
	})
}

// detachSidecar makes the edit untie a sidecar of the package from the CPL,
// along with the files that came with it and that no other sidecar refers to.
func (c *change) detachSidecar(f *sidecarFile) {
	c.detached[f.ID] = true
	companions := map[imf.ID]bool{}
	for _, other := range c.filesUsedBy(f) {
		companions[other.ID] = other.inMap == f.inMap && !other.mayHoldEvents()
	}
	for _, doc := range f.inv.sidecarsOf(f.owner) {
		if len(companions) > 0 && !c.detached[doc.ID] && doc.mayHoldEvents() {
			for _, other := range c.filesUsedBy(doc) {
				delete(companions, other.ID)
			}
		}
	}
	for id, goes := range companions {
		if goes {
			c.detached[id] = true
		}
	}
}

// filesUsedBy returns the sidecars that a document refers to. One that cannot be read
// uses none, so that it can still be removed.
func (c *change) filesUsedBy(f *sidecarFile) []*sidecarFile {
	doc, file, err := f.read(c.ctx, imf.Env{})
	if err != nil {
		return nil
	}
	defer file.Close()
	used, _ := f.referredTo(doc)
	return used
}

// renewSidecarMaps makes the maps follow the CPL and any Output Profile List that is
// a sidecar, and leaves out what was detached.
func (c *change) renewSidecarMaps() error {
	renewed := map[imf.ID]imf.ID{}
	for id, old := range c.replaced {
		renewed[old.ID] = id
	}
	if c.playlist != nil {
		renewed[c.source.ID] = c.playlist.ID
	}
	kept := c.stillTied()
	for _, it := range c.p.inv.items {
		m := it.sidecarMap
		if m == nil || c.gone[it.ID] {
			continue
		}
		switch {
		case !m.names(renewed) && !slices.ContainsFunc(m.entries, c.unties): // it stays as it is
		case !slices.ContainsFunc(m.entries, c.keeps):
			c.retire(it) // a map cannot be empty
		default:
			if err := c.replaceList(it, c.renewMap(m, renewed)); err != nil {
				return err
			}
		}
	}
	c.retireDetached(kept)
	return nil
}

// retireDetached takes out the sidecars that belong to no CPL any more.
func (c *change) retireDetached(kept map[imf.ID]bool) {
	for _, it := range c.p.inv.ofKind(KindSidecar) {
		if !c.detached[it.ID] || kept[it.ID] {
			continue
		}
		c.gone[it.ID] = true
		if it.Present {
			c.retire(it)
		}
	}
}

// unties reports whether the edit takes the CPL from an entry.
func (c *change) unties(e sidecarEntry) bool {
	return c.detached[e.id] && slices.Contains(e.cpls, c.source.ID)
}

// keeps reports whether an entry still ties its sidecar to some CPL.
func (c *change) keeps(e sidecarEntry) bool {
	return !c.detached[e.id] || slices.ContainsFunc(e.cpls, func(id imf.ID) bool { return id != c.source.ID })
}

// renewMap gives CPLs and sidecars their new Ids, which renewed has by the old ones.
func (c *change) renewMap(m *sidecarMap, renewed map[imf.ID]imf.ID) draft {
	d, xml := m.renew(c.env)
	for _, asset := range m.doc.Root.FindElements("SidecarAssetList/SidecarAsset") {
		e := sidecarEntry{id: idIn(asset.SelectElement("Id"))}
		owners := asset.FindElements("AssociatedCPLList/CPLId")
		for _, el := range owners {
			e.cpls = append(e.cpls, idIn(el))
		}
		if !c.keeps(e) {
			xml.Remove(asset)
			continue
		}
		for _, el := range append(owners, asset.SelectElements("Id")...) {
			id, isRenewed := renewed[idIn(el)]
			if c.detached[e.id] && idIn(el) == c.source.ID {
				xml.Remove(el)
			} else if isRenewed {
				xml.SetText(el, id.String())
			}
		}
	}
	return d
}
