package imp

import (
	"context"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// removeSidecar unties a sidecar from its CPL, which stays as it is.
func (p *Package) removeSidecar(ctx context.Context, removed carrier, out Output, env imf.Env) (*Result, error) {
	f := removed.sidecar
	switch {
	case f.inv != p.inv:
		return nil, removed.place().Failf("%s is in another package", removed).
			Advise("name that package first, and this one with %s", imf.OptionWith)
	case !out.InPlace && (out.Dir != "" || out.Sink != nil):
		return nil, removed.place().Failf("a supplemental package can add a sidecar, but cannot take one away").
			Advise("give %s", imf.OptionInPlace)
	}
	owner, err := p.sidecarOwner()
	if err != nil {
		return nil, err
	}
	out.InPlace = true // for a dry run that names no output
	return p.transact(ctx, owner, out, env, func(c *change) error {
		c.detachSidecar(f)
		c.result.Detached = append(c.result.Detached, removed.Name)
		if err := c.renewSidecarMaps(f.owner, f.owner); err != nil {
			return err
		}
		stays := func(it *item) bool { return it.Kind != KindPackingList && !c.gone[it.ID] }
		if len(c.written) == 0 && !slices.ContainsFunc(p.inv.items, stays) {
			return p.inv.place(".").Failf("the package holds nothing but %s, and a package cannot be empty", removed).
				Advise("delete its folder instead")
		}
		return nil
	})
}

// detachSidecar makes an in-place edit untie a sidecar of the package from the CPL,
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

// filesUsedBy gives none for a document that cannot be read, which must still be
// possible to remove.
func (c *change) filesUsedBy(f *sidecarFile) []*sidecarFile {
	doc, err := c.p.readSidecar(c.ctx, f, imf.Env{})
	if err != nil {
		return nil
	}
	used, _ := f.referredTo(doc)
	return used
}

// renewSidecarMaps makes the package's maps name a CPL by its new Id, which may be
// the old one, and leaves out what was detached. A sidecar that then belongs to no
// CPL is retired.
func (c *change) renewSidecarMaps(old, renewed imf.ID) error {
	inv := c.p.inv
	for _, it := range inv.mapsNaming(old) {
		m := it.sidecarMap
		if old == renewed && !slices.ContainsFunc(m.entries, func(e sidecarEntry) bool { return c.detached[e.id] }) {
			continue
		}
		c.retire(it)
		if !slices.ContainsFunc(m.entries, func(e sidecarEntry) bool { return c.keeps(e, old) }) {
			continue // a map cannot be empty
		}
		if err := c.writeList(c.renewMap(m, old, renewed), KindSidecarMap, "SCM_"); err != nil {
			return err
		}
	}
	kept := map[imf.ID]bool{}
	for _, it := range inv.items {
		if it.sidecarMap == nil {
			continue
		}
		for _, e := range it.sidecarMap.entries {
			kept[e.id] = kept[e.id] || c.keeps(e, old)
		}
	}
	for _, it := range inv.ofKind(KindSidecar) {
		if !c.detached[it.ID] || kept[it.ID] {
			continue
		}
		c.gone[it.ID] = true
		if it.Present {
			c.retire(it)
		}
	}
	return nil
}

// keeps reports whether an entry still ties its sidecar to some CPL.
func (c *change) keeps(e sidecarEntry, old imf.ID) bool {
	return !c.detached[e.id] || slices.ContainsFunc(e.cpls, func(id imf.ID) bool { return id != old })
}

func (c *change) renewMap(m *sidecarMap, old, renewed imf.ID) draft {
	d, xml := m.renew(c.env)
	for _, el := range m.doc.Root.FindElements("SidecarAssetList/SidecarAsset") {
		e := sidecarEntry{}
		e.id, _ = imf.ParseID(xmldoc.Value(el.SelectElement("Id")))
		owners := el.FindElements("AssociatedCPLList/CPLId")
		for _, owner := range owners {
			id, _ := imf.ParseID(xmldoc.Value(owner))
			e.cpls = append(e.cpls, id)
		}
		if !c.keeps(e, old) {
			xml.Remove(el)
			continue
		}
		for i, id := range e.cpls {
			if id == old && c.detached[e.id] {
				xml.Remove(owners[i])
			} else if id == old && old != renewed {
				xml.SetText(owners[i], renewed.String())
			}
		}
	}
	return d
}

// addSidecar writes a document and its resources as sidecars of the CPL that the
// edit makes. The file is named like name, with the extension of its form.
func (c *change) addSidecar(doc *simplescheme.Document, name string, form simplescheme.Form) error {
	before := len(c.result.Written)
	if err := c.attachDocument(doc, name, string(form)); err != nil {
		return err
	}
	c.attached = append(c.attached, c.result.Written[before:]...)
	return nil
}

// tieSidecars writes the map for those of addSidecar, once the CPL has its new Id,
// and warns of the maps in other packages, which keep the old one.
func (c *change) tieSidecars(old imf.ID) error {
	for _, inv := range c.p.with {
		for _, it := range inv.mapsNaming(old) {
			c.env.Report(rule.PackageNamesOldCPL.At(inv.place(it.Path), "the sidecars of this map stay with the old CPL, %s", old))
		}
	}
	if len(c.attached) == 0 {
		return nil
	}
	return c.writeList(newSidecarMap(c.attached, c.playlist.ID, c.credit, c.env), KindSidecarMap, "SCM_")
}
