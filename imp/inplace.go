package imp

import (
	"cmp"
	"crypto/sha256"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// backupsName is the folder, in a package, of the backups of all its edits.
const backupsName = "imf-tev-backup"

func (c *change) beginInPlace() error {
	inv := c.p.inv
	switch {
	case inv.root == nil:
		return inv.place(".").Failf("only a package that Open read from disk can be edited in place").Advise("write a new one to a folder")
	case inv.assetMap == nil || c.source.Path != "" && inv.itemAt(c.source.Path) == nil:
		return inv.place(c.source.Path).Failf("no ASSETMAP lists this CPL, so there is no package to edit in place").Advise("write a new one with %s", imf.OptionDir)
	}
	for _, it := range inv.items { // a file that is missing today may be copied in tomorrow
		first, _, _ := strings.Cut(it.Path, "/")
		if c.names.Reserve(first); strings.EqualFold(first, stagingName) || strings.EqualFold(first, lockName) {
			return inv.place(it.Path).Failf("this asset is where an in-place edit keeps its own files").Advise("rename it, or use %s", imf.OptionDir)
		}
	}
	c.result.Dir = inv.path
	if !c.out.DryRun {
		s, err := beginSwap(inv.folder)
		if err != nil {
			return err
		}
		c.sink = s
	}
	if err := inv.unchanged(); err != nil {
		return err
	}
	if inv.partial {
		return inv.place(".").Failf("a Packing List or Sidecar Composition Map is missing or cannot be read, so it cannot be renewed").Advise("run validate and mend the package, or use %s", imf.OptionDir)
	}
	entries, err := fs.ReadDir(inv.fsys, ".")
	if err != nil {
		return source.Explain(inv.path, err)
	}
	for _, e := range entries {
		c.names.Reserve(e.Name())
	}
	c.names.Reserve(backupsName)
	return nil
}

// supersede retires the old CPL and what depended on it.
func (c *change) supersede(before *cpl.Playlist) error {
	inv := c.p.inv
	for _, it := range inv.ofKind(KindCPL) {
		if it.Path == c.source.Path {
			c.retire(it)
		}
	}
	for _, it := range inv.mapsNaming(before.ID) {
		if err := c.writeList(it.sidecarMap.renewFor(before.ID, c.playlist.ID, c.env), KindSidecarMap, "SCM_"); err != nil {
			return err
		}
		c.retire(it)
	}
	c.noteOPLs(before.ID)
	for _, it := range c.orphans(before) {
		if c.gone[it.ID] = true; it.Present {
			c.result.Unlisted = append(c.result.Unlisted, it.Path)
			c.env.Report(rule.PackageUnlisted.At(inv.place(it.Path), "no CPL uses this track file any more, so the package no longer lists it"))
		}
	}
	return nil
}

// retire marks an XML file as one that goes to the backup folder.
func (c *change) retire(it *item) {
	c.gone[it.ID] = true
	if !slices.Contains(c.result.Superseded, it.Path) {
		c.result.Superseded = append(c.result.Superseded, it.Path)
	}
}

// orphans returns the track files that only the old CPL used. There are none if
// another CPL cannot be read, since it might use them.
func (c *change) orphans(before *cpl.Playlist) []*item {
	inv, unused := c.p.inv, map[imf.ID]bool{}
	for _, id := range before.TrackFiles() {
		if it := inv.byID[id]; it != nil && it.Kind == KindTrackFile {
			unused[id] = true
		}
	}
	used := func(playlist *cpl.Playlist) {
		for _, id := range playlist.TrackFiles() {
			delete(unused, id)
		}
	}
	used(c.playlist)
	for _, it := range inv.items {
		if len(unused) == 0 || it.mayBeLostCPL() {
			return nil
		}
		if it.Kind == KindCPL && it.first == nil && it.Path != c.source.Path {
			other, err := inv.readCPL(it.Path, imf.Env{})
			if err != nil {
				return nil
			}
			used(other)
		}
	}
	return slices.DeleteFunc(slices.Clone(inv.items), func(it *item) bool { return !unused[it.ID] })
}

// mayBeLostCPL reports whether the asset is XML whose file is not there to say what it is.
func (it *item) mayBeLostCPL() bool {
	return !it.Present && it.Kind == KindOther && (it.Type == typeXML || it.Type == "")
}

// listInPlace renews the ASSETMAP and those Packing Lists that gain or lose an
// asset, and backs up what they replace.
func (c *change) listInPlace() error {
	inv := c.p.inv
	added, home := slices.Clone(c.result.Written), inv.packingListOf(c.source)
	if home == nil {
		if err := c.writeNewPackingList(); err != nil {
			return err
		}
	}
	for _, it := range inv.items {
		if it.pkl == nil || it.pkl != home && !slices.ContainsFunc(it.pkl.entries, func(e *packEntry) bool { return c.gone[e.id] }) {
			continue
		}
		d, left := it.pkl.renewWithout(c.gone, c.env)
		if it.pkl == home {
			d.pack(added)
		}
		if left > 0 || it.pkl == home { // a Packing List cannot be empty
			if err := c.writeList(d, KindPackingList, "PKL_"); err != nil {
				return err
			}
		}
		c.retire(it)
	}
	d, _ := inv.assetMap.renewWithout(c.gone, c.env)
	if err := c.writeAssetMap(d, inv.mapName); err != nil {
		return err
	}
	return c.backUp()
}

func (c *change) backUp() error {
	inv := c.p.inv
	name := path.Join(backupsName, c.env.Now().Format("20060102T150405Z")+"-"+c.result.Written[len(c.result.Written)-1].ID.Bare()[:8])
	old := slices.Clone(c.result.Superseded)
	c.result.Backup, c.result.Superseded = inv.label(name), append(c.result.Superseded, inv.mapName)
	s, ok := c.sink.(*swap)
	if !ok {
		return nil
	}
	s.backup = name
	for _, name := range old {
		// A file stays if another asset is the same file, by its Path or a link.
		if !slices.ContainsFunc(inv.items, func(it *item) bool { return !c.gone[it.ID] && inv.sameFile(it, name) }) {
			s.obsolete = append(s.obsolete, name)
		}
	}
	return s.keep(c.result.Superseded)
}

// reload makes the Package describe its new state, so that edits can follow.
func (c *change) reload() {
	p := c.p
	inv, err := takeInventory(p.inv.folder, imf.Env{})
	if err != nil {
		// The edit stands all the same, and the next one will find the change.
		p.inv.read[p.inv.mapName] = [sha256.Size]byte{}
		return
	}
	p.inv = inv
	p.describe()
	if name := cmp.Or(c.result.CPLPath, c.source.Path); name != "" {
		p.narrow(inv.playlistAt(name))
	}
}

func (inv *inventory) sameFile(it *item, name string) bool {
	if !it.Present || it.Kind == KindTrackFile {
		return false
	}
	a, errA := fs.Stat(inv.fsys, it.Path)
	b, errB := fs.Stat(inv.fsys, name)
	return errA == nil && errB == nil && os.SameFile(a, b)
}
