package imp

import (
	"path"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/trackfile"
)

// beginSupplement decides, from what the destination holds, whether a new package
// may go there. It reads only an fs.FS, so a disk and a sink are treated alike.
func (c *change) beginSupplement() error {
	out, err := stage.NewOutput(c.out.Sink, c.out.Dir, c.out.DryRun)
	if err != nil {
		return err
	}
	c.sink, c.existing = out, out.Existing
	if c.existing.FS == nil {
		return nil
	}
	if err := c.protectSource(c.p); err != nil {
		return err
	}
	earlier, err := c.earlierPackage()
	if err != nil {
		return err
	}
	if err := out.RequireEmpty(c.out.Force); err != nil {
		return err
	}
	if earlier != nil {
		c.supersedePackage(earlier, out)
	}
	return nil
}

// protectSource refuses a destination that holds files of a package being read, by
// whatever name or link it is reached. Force does not lift this.
func (c *change) protectSource(from *Package) error {
	if c.existing.FS == nil || !slices.ContainsFunc(from.inventories(), c.isInDestination) {
		return nil
	}
	at := imf.Place{File: c.existing.Label(".")}
	return at.Failf("this folder holds the source, which a supplemental package never changes").
		Advise("name another folder, or edit the package with %s", imf.OptionInPlace)
}

// isInDestination reports whether a package has files in the destination. Inode numbers
// alone cannot tell: an object store has none, and a share may make them up for each mount.
func (c *change) isInDestination(inv *inventory) bool {
	target, err := c.existing.Stat(".")
	if err != nil {
		return false
	}
	folders := map[string]bool{".": true}
	for _, it := range inv.items {
		folders[path.Dir(it.Path)] = true
	}
	for name := range folders {
		if info, err := inv.fsys.Stat(name); err == nil && source.SameFile(info, target) {
			return true
		}
		if c.namesDestination(inv, name) {
			return true
		}
	}
	return inv.assetMap != nil && isSameAssetMap(inv, newFolder(c.existing))
}

// namesDestination reports whether a folder of a package has the destination's
// path on disk, or its address.
func (c *change) namesDestination(inv *inventory, dir string) bool {
	here, there := inv.label(dir), c.existing.Label(".")
	fromDisk, toDisk := inv.root != nil, c.out.Sink == nil
	switch {
	case fromDisk != toDisk:
		return false
	case fromDisk:
		return source.Resolve(here) == source.Resolve(there)
	}
	return inv.path != "" && here == there
}

// isSameAssetMap reports whether a folder's ASSETMAP has the bytes and the time of
// that of a package. A copy has a later time.
func isSameAssetMap(inv *inventory, other *folder) bool {
	ours, errOurs := inv.fsys.Stat(inv.mapName)
	theirs, errTheirs := other.fsys.Stat(inv.mapName)
	if errOurs != nil || errTheirs != nil || !ours.ModTime().Equal(theirs.ModTime()) {
		return false
	}
	_, err := other.load(inv.mapName)
	return err == nil && other.read[inv.mapName] == inv.read[inv.mapName]
}

// earlierPackage returns the package in the destination, or nil. It refuses one
// that has, or may have, essence other than Timed Events.
func (c *change) earlierPackage() (*inventory, error) {
	dir := newFolder(c.existing)
	if name, _ := dir.findAssetMap(); name == "" {
		return nil, nil
	}
	inv, err := takeInventory(dir, imf.Env{})
	if err != nil || inv.hasUnreadList {
		cause := stage.Exists("the folder holds a package whose lists cannot all be read, so it may be a master")
		return nil, dir.place(".").Failf("%w", cause).Advise("name another folder, or run validate on this one")
	}
	if it := inv.firstOtherEssence(); it != nil {
		cause := stage.Exists("the folder holds a package with essence other than Timed Events")
		return nil, dir.place(".").Failf("%w (%s), which a supplemental package would unlist", cause, it.Path).
			Advise("name another folder, or edit that package with %s", imf.OptionInPlace)
	}
	return inv, nil
}

// firstOtherEssence returns an asset that is, or may be, essence other than Timed
// Events, or nil.
func (inv *inventory) firstOtherEssence() *inventoryItem {
	events := inv.trackFileUses()
	for _, it := range inv.items {
		if inv.isOtherEssence(it, events) {
			return it
		}
	}
	return nil
}

// trackFileUses has a key for each track file of the package's CPLs. The value says whether
// they use it for Timed Events.
func (inv *inventory) trackFileUses() map[imf.ID]bool {
	ids := map[imf.ID]bool{}
	for _, it := range inv.ofKind(KindCPL) {
		playlist, err := inv.readCPL(it.Path, imf.Env{})
		if err != nil {
			continue
		}
		for t, r := range fileResources(playlist) {
			ids[r.TrackFileID] = t.Kind == cpl.Events
		}
	}
	return ids
}

// isOtherEssence judges a track file by the CPLs that use it, else by its header.
// One that is absent, as in a package still being copied, may be anything.
func (inv *inventory) isOtherEssence(it *inventoryItem, events map[imf.ID]bool) bool {
	if isEvents, used := events[it.ID]; used {
		return !isEvents
	}
	if it.Kind != KindTrackFile && it.Kind != KindOther {
		return false
	}
	file, err := it.open()
	if err != nil {
		return it.Kind == KindTrackFile
	}
	defer file.Close()
	isMXF := it.Kind == KindTrackFile || mxf.Detect(file.Source)
	return isMXF && !trackfile.Detect(file.Source)
}

// supersedePackage sends an earlier package to the backup folder: its lists, and
// the files that only they list. Without a backup, only its XML is removed.
func (c *change) supersedePackage(earlier *inventory, out *stage.Output) {
	var names []string
	for _, it := range earlier.items {
		isContent := it.Kind == KindTrackFile || it.Kind == KindSidecar || it.Kind == KindOther
		if isContent && c.out.NoBackup {
			continue
		}
		if it.Present && it.aliasOf == nil && it.Path != earlier.mapName {
			names = append(names, it.Path)
		}
	}
	c.result.Superseded = append(out.Unshared(names), earlier.mapName)
	c.planBackup(earlier.folder, earlier.assetMap.id)
	out.Expect(backupsName)
	out.Supersede(c.result.Superseded, c.backup.inside)
}
