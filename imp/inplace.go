package imp

import (
	"cmp"
	"crypto/sha256"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// beginInPlace checks that the package can be edited in place, and locks it.
func (c *change) beginInPlace() error {
	inv := c.p.inv
	isUnlistedCPL := c.source.Path != "" && inv.itemAt(c.source.Path) == nil
	switch {
	case inv.root == nil:
		return inv.place(".").Failf("only a package that Open read from disk can be edited in place").
			Advise("write a new one to a folder")
	case inv.assetMap == nil || isUnlistedCPL:
		return inv.place(c.source.Path).Failf("no ASSETMAP lists this CPL, so there is no package to edit in place").
			Advise("write a new one with %s", imf.OptionDir)
	}
	for _, it := range inv.items { // a file that is missing today may be copied in tomorrow
		first, _, _ := strings.Cut(it.Path, "/")
		c.names.Reserve(first)
		if strings.EqualFold(first, stagingName) || strings.EqualFold(first, lockName) {
			return inv.place(it.Path).Failf("this asset is where an in-place edit keeps its own files").
				Advise("rename it, or use %s", imf.OptionDir)
		}
	}
	c.result.Dir = inv.path
	if !c.out.DryRun {
		s, err := beginSwap(inv.folder, inv.mapName, c.env)
		if err != nil {
			return err
		}
		c.sink = s
	}
	if err := inv.unchanged(); err != nil {
		return err
	}
	if inv.hasUnreadList {
		return inv.place(".").
			Failf("a Packing List or Sidecar Composition Map is missing or cannot be read, so it cannot be renewed").
			Advise("run validate and mend the package, or use %s", imf.OptionDir)
	}
	c.names.Reserve(backupsName)
	return c.reserveNames(".")
}

// reserveNames keeps new files from taking the names in a folder of the package.
func (c *change) reserveNames(dir string) error {
	entries, err := fs.ReadDir(c.p.inv.fsys, dir)
	if err != nil {
		return source.Explain(c.p.inv.label(dir), err)
	}
	for _, e := range entries {
		c.names.Reserve(e.Name())
	}
	return nil
}

// writeInPlace gives a new asset the folder and the permissions of the file that
// modelFor chooses, if there is one, and a free name there.
func (c *change) writeInPlace(a Asset, content func(io.Writer) error) (Asset, error) {
	model := c.modelFor(a)
	if model == nil {
		a.Path = c.names.Take(a.Path)
		return c.writeAs(a, content)
	}
	dir := path.Dir(model.Path)
	if err := c.reserveNames(dir); err != nil {
		return a, err
	}
	a.Path = path.Join(dir, c.names.Take(a.Path))
	if s, ok := c.sink.(*swap); ok {
		s.models[a.Path] = model.Path
	}
	return c.writeAs(a, content)
}

// modelFor returns the asset that a new one replaces, or nil. A track file is
// modelled on the first Timed Events track file that the composition has here.
func (c *change) modelFor(a Asset) *inventoryItem {
	if a.Kind != KindTrackFile || c.playlist == nil {
		return c.replaced[a.ID]
	}
	for t, r := range fileResources(c.playlist) {
		if t.Kind == cpl.Events && c.p.holds(r.TrackFileID) {
			return c.p.inv.byID[r.TrackFileID]
		}
	}
	return nil
}

// finishInPlace retires the old CPL, renews the lists that name it, and unlists the track
// files that only it used.
func (c *change) finishInPlace(before *cpl.Playlist) error {
	inv := c.p.inv
	for _, it := range inv.ofKind(KindCPL) {
		if it.Path == c.source.Path {
			c.retire(it)
		}
	}
	for _, it := range inv.oplsNaming(before.ID) {
		if err := c.renewOPL(it, before); err != nil {
			return err
		}
	}
	if err := c.renewSidecarMaps(); err != nil {
		return err
	}
	c.noteLeftBehind(c.p.with)
	for _, it := range c.orphans(before) {
		c.unlist(it, "no CPL uses this track file any more")
	}
	return nil
}

// unlist takes an asset out of the package's lists, and leaves its file in the folder.
func (c *change) unlist(it *inventoryItem, why string) {
	c.gone[it.ID] = true
	if it.Present {
		c.result.Unlisted = append(c.result.Unlisted, it.Path)
		c.env.Report(rule.PackageUnlisted.At(it.inv.place(it.Path), "%s, so the package no longer lists it", why))
	}
}

// replaceList writes the next state of a list.
func (c *change) replaceList(old *inventoryItem, d draft) error {
	c.replace(old, d.id)
	return c.writeList(d, old.Kind)
}

// replace retires an XML file in favour of an asset that is yet to be written,
// which gets its folder, its access and its place in the Packing Lists.
func (c *change) replace(old *inventoryItem, id imf.ID) {
	c.replaced[id] = old
	c.retire(old)
}

// retire marks an XML file as one that goes to the backup folder.
func (c *change) retire(it *inventoryItem) {
	c.gone[it.ID] = true
	if !slices.Contains(c.result.Superseded, it.Path) {
		c.result.Superseded = append(c.result.Superseded, it.Path)
	}
}

// orphans returns the track files that only the old CPL used. There are none if
// another CPL cannot be read, since it might use them.
func (c *change) orphans(before *cpl.Playlist) []*inventoryItem {
	inv := c.p.inv
	unused := map[imf.ID]bool{}
	for _, id := range before.TrackFiles() {
		if it := inv.byID[id]; it != nil && it.Kind == KindTrackFile {
			unused[id] = true
		}
	}
	markUsed := func(playlist *cpl.Playlist) {
		for _, id := range playlist.TrackFiles() {
			delete(unused, id)
		}
	}
	markUsed(c.playlist)
	for _, it := range inv.items {
		if len(unused) == 0 || it.mayBeLostCPL() {
			return nil
		}
		if it.Kind == KindCPL && it.aliasOf == nil && it.Path != c.source.Path {
			other, err := inv.readCPL(it.Path, imf.Env{})
			if err != nil {
				return nil
			}
			markUsed(other)
		}
	}
	return filter(inv.items, func(it *inventoryItem) bool { return unused[it.ID] })
}

// reload makes the Package describe its new state, so that edits can follow.
func (c *change) reload() {
	p := c.p
	inv, err := takeInventory(p.inv.folder, imf.Env{})
	if err != nil {
		// The edit has succeeded. A wrong digest makes the next one fail with ErrChanged.
		p.inv.read[p.inv.mapName] = [sha256.Size]byte{}
		return
	}
	p.inv = inv
	p.describe()
	if name := cmp.Or(c.result.CPLPath, c.source.Path); name != "" {
		p.selectCPL(inv.playlistAt(name))
	}
}
