package imp

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// oplPlaylistField is where an Output Profile List names its CPL (ST 2067-100).
const oplPlaylistField = "CompositionPlaylistId"

// oplsNaming returns the Output Profile Lists of a CPL.
func (inv *inventory) oplsNaming(id imf.ID) []*inventoryItem {
	return filter(inv.ofKind(KindOPL), func(it *inventoryItem) bool {
		named, _ := imf.ParseID(inv.peek(it.Path, oplPlaylistField)[oplPlaylistField])
		return named == id && it.aliasOf == nil
	})
}

func (c *change) noteOldOPL(inv *inventory, it *inventoryItem) {
	c.env.Report(rule.PackageNamesOldCPL.At(inv.place(it.Path),
		"this Output Profile List is for the old CPL, %s, not for %s", c.source.ID, c.playlist.ID))
}

// renewOPL makes an Output Profile List follow its CPL. Its macros name tracks by
// their Ids, which an edit keeps.
func (c *change) renewOPL(it *inventoryItem, before *cpl.Playlist) error {
	inv := c.p.inv
	src, err := inv.load(it.Path)
	if err != nil {
		return err
	}
	doc, err := xmldoc.Parse(src, imf.Env{})
	if err != nil {
		c.noteOldOPL(inv, it)
		return nil
	}
	text := strings.ToLower(string(doc.Text))
	for _, old := range before.Tracks {
		stays := slices.ContainsFunc(c.playlist.Tracks, func(t cpl.Track) bool { return t.ID == old.ID })
		if !stays && strings.Contains(text, old.ID.Bare()) {
			c.env.Report(rule.PackageOPLTrackGone.At(inv.place(it.Path),
				"this Output Profile List uses track %s, which the new CPL does not have", old.ID))
		}
	}
	opl := &list{doc: doc}
	d, xml := opl.renew(c.env)
	xml.SetText(doc.Root.SelectElement(oplPlaylistField), c.playlist.ID.String())
	return c.replaceList(it, d)
}
