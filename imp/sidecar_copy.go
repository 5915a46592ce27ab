package imp

import (
	"cmp"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
)

// copyWithoutDetached writes a copy of the package without the sidecars that were detached,
// since a supplemental package cannot take anything away. Every other asset
// keeps its Id and its path, by which a document finds its images.
func (c *change) copyWithoutDetached() error {
	inv := c.p.inv
	if err := inv.requireCopyable(); err != nil {
		return err
	}
	for _, it := range inv.items {
		c.names.Reserve(it.Path)
	}
	dropped := c.droppedSidecars()
	for _, it := range inv.items {
		m := it.sidecarMap
		var err error
		switch {
		case it.Kind == KindPackingList: // the copy gets a new one
		case slices.Contains(dropped, it): // left out
		case m == nil || !slices.ContainsFunc(m.entries, c.untiesEntry):
			err = c.copyUnchanged(it)
		case slices.ContainsFunc(m.entries, c.keepsEntry): // a map cannot be empty
			err = c.writeList(c.renewMap(m, nil), KindSidecarMap)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// requireCopyable refuses a master, and a package of which a copy might lack something.
func (inv *inventory) requireCopyable() error {
	const cause = "a new package can drop a sidecar only by being a copy of this one, which %s"
	at := inv.place(".")
	if inv.hasUnreadList {
		return at.Failf(cause, "has lists that cannot be read").Advise("run validate on it")
	}
	if it := inv.firstOtherEssence(); it != nil {
		return at.Failf(cause, "holds essence such as "+it.Path).Advise("give %s", imf.OptionInPlace)
	}
	return nil
}

// copyUnchanged writes an asset of the package under its own path.
func (c *change) copyUnchanged(it *inventoryItem) error {
	if !it.Present {
		return c.p.errMissing(it.ID)
	}
	a := Asset{ID: it.ID, Kind: it.Kind, Type: cmp.Or(it.Type, "application/octet-stream"), Path: it.Path}
	if it.aliasOf != nil { // a second Id of one file, whose path is taken
		return c.copyAsset(it, a, c.write)
	}
	return c.copyAsset(it, a, c.writeAs)
}
