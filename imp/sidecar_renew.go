package imp

import (
	"slices"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
)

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
	dropped := c.droppedSidecars()
	for _, it := range c.p.inv.items {
		m := it.sidecarMap
		if m == nil || c.gone[it.ID] {
			continue
		}
		changes := m.mentionsAny(renewed) || slices.ContainsFunc(m.entries, c.untiesEntry)
		switch {
		case !changes:
		case !slices.ContainsFunc(m.entries, c.keepsEntry):
			c.retire(it) // a map cannot be empty
		default:
			if err := c.replaceList(it, c.renewMap(m, renewed)); err != nil {
				return err
			}
		}
	}
	for _, it := range dropped {
		c.dropInPlace(it)
	}
	return nil
}

// droppedSidecars returns the detached assets that the package has no other use for. In a
// faulty package, a map may also name a CPL or a track file of one, which must stay.
func (c *change) droppedSidecars() []*inventoryItem {
	tied := c.stillTied()
	trackFiles := sync.OnceValue(c.p.inv.trackFileUses)
	return filter(c.p.inv.items, func(it *inventoryItem) bool {
		isAttachment := it.Kind == KindSidecar || it.Kind == KindOPL
		if !isAttachment || !c.detached[it.ID] || tied[it.ID] {
			return false
		}
		if !it.looksLikeMXF() {
			return true
		}
		_, isPlayed := trackFiles()[it.ID]
		return !isPlayed
	})
}

// dropInPlace takes a sidecar out of the package. An MXF file stays in the folder, as a
// track file does: it may be essence, which is too large for a backup and must not be deleted.
func (c *change) dropInPlace(it *inventoryItem) {
	if it.Present && !it.looksLikeMXF() {
		c.retire(it)
	} else {
		c.unlist(it, "no CPL has this sidecar any more")
	}
}

// untiesEntry reports whether the edit takes the CPL from an entry.
func (c *change) untiesEntry(e sidecarEntry) bool {
	return c.detached[e.id] && slices.Contains(e.cpls, c.source.ID)
}

// keepsEntry reports whether an entry still ties its sidecar to some CPL.
func (c *change) keepsEntry(e sidecarEntry) bool {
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
		if !c.keepsEntry(e) {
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

// stillTied returns the sidecars that some map ties to a CPL after the edit.
func (c *change) stillTied() map[imf.ID]bool {
	tied := map[imf.ID]bool{}
	for _, it := range c.p.inv.items {
		if it.sidecarMap == nil || c.gone[it.ID] {
			continue
		}
		for _, e := range it.sidecarMap.entries {
			tied[e.id] = tied[e.id] || c.keepsEntry(e)
		}
	}
	return tied
}
