package imp

import (
	"io/fs"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// renewLists renews the ASSETMAP and those Packing Lists that gain or lose an
// asset, and backs up what they replace. New assets that belong in none of them,
// such as sidecars, get a Packing List of their own.
func (c *change) renewLists() error {
	inv := c.p.inv
	added := slices.Clone(c.result.Written)
	unpacked := slices.Clone(added)
	for _, it := range inv.items {
		if it.pkl == nil {
			continue
		}
		belongs := func(a Asset) bool { return c.belongsIn(it.pkl, a) }
		gained := filter(added, belongs)
		unpacked = slices.DeleteFunc(unpacked, belongs)
		if err := c.renewPackingList(it, gained); err != nil {
			return err
		}
	}
	if len(unpacked) > 0 {
		if err := c.writeNewPackingList(unpacked); err != nil {
			return err
		}
	}
	d, _ := inv.assetMap.renewWithout(c.gone, c.env)
	if err := c.writeAssetMap(d, inv.mapName); err != nil {
		return err
	}
	return c.backUp(d.id)
}

// belongsIn reports whether a Packing List had what a new asset replaces. Track
// files go with their CPL.
func (c *change) belongsIn(pkl *packingList, a Asset) bool {
	old := c.replaced[a.ID]
	if a.Kind == KindTrackFile {
		old = c.replaced[c.result.CPL]
	}
	return old != nil && slices.ContainsFunc(pkl.entries, func(e *packEntry) bool {
		return c.p.inv.byID[e.id].Path == old.Path
	})
}

// renewPackingList writes the next state of a Packing List. One in which nothing changes
// is left as it is, and so keeps its signature.
func (c *change) renewPackingList(it *inventoryItem, gained []Asset) error {
	loses := slices.ContainsFunc(it.pkl.entries, func(e *packEntry) bool { return c.gone[e.id] })
	if !loses && len(gained) == 0 {
		return nil
	}
	d, left := it.pkl.renewWithout(c.gone, c.env)
	if left+len(gained) == 0 { // a Packing List cannot be empty
		c.retire(it)
		return nil
	}
	d.addPackEntries(gained)
	return c.replaceList(it, d)
}

// backUp plans the backup of the superseded files, and their removal from the package.
func (c *change) backUp(newMap imf.ID) error {
	inv := c.p.inv
	old := slices.Clone(c.result.Superseded)
	c.result.Superseded = append(c.result.Superseded, inv.mapName)
	c.planBackup(inv.folder, newMap)
	s, ok := c.sink.(*swap)
	if !ok {
		return nil
	}
	for _, name := range old {
		// A file stays if another asset is the same file, by its Path or a link.
		needsFile := func(it *inventoryItem) bool { return !c.gone[it.ID] && inv.sameFile(it, name) }
		if !slices.ContainsFunc(inv.items, needsFile) {
			s.obsolete = append(s.obsolete, name)
		}
	}
	if c.backup.inside == "" {
		return nil
	}
	return s.keep(c.result.Superseded, c.backup.inside)
}

// sameFile reports whether the file of an asset other than a track file is the named one.
func (inv *inventory) sameFile(it *inventoryItem, name string) bool {
	if !it.Present || it.Kind == KindTrackFile {
		return false
	}
	if it.Path == name {
		return true
	}
	a, errA := fs.Stat(inv.fsys, it.Path)
	b, errB := fs.Stat(inv.fsys, name)
	return errA == nil && errB == nil && source.SameFile(a, b)
}
