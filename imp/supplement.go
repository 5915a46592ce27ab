package imp

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/internal/text"
)

func (c *change) beginSupplement() error {
	if c.out.Sink != nil {
		if !c.out.DryRun {
			c.sink = c.out.Sink
		}
		return nil
	}
	if err := c.protect(c.p); err != nil {
		return err
	}
	if c.out.DryRun {
		if c.out.Dir == "" {
			return nil
		}
		return stage.CheckDir(c.out.Dir, c.out.Force)
	}
	dir, err := stage.NewDir(c.out.Dir, c.out.Force)
	if err == nil {
		c.sink = dir
	}
	return err
}

// protect refuses an output folder that holds files of a package being read, by
// whatever name or link it is reached. Force does not lift this.
func (c *change) protect(from *Package) error {
	target, err := os.Stat(filepath.Clean(c.out.Dir))
	if c.out.Dir == "" || err != nil {
		return nil
	}
	for _, inv := range from.inventories() {
		folders := map[string]bool{".": true}
		for _, it := range inv.items {
			folders[path.Dir(it.Path)] = true
		}
		for name := range folders {
			if info, err := fs.Stat(inv.fsys, name); err == nil && os.SameFile(info, target) {
				return imf.Place{File: c.out.Dir}.Failf("this folder holds the source, which a supplemental package never changes").Advise("name another folder, or edit the package with %s", imf.OptionInPlace)
			}
		}
	}
	return nil
}

// supplement completes a new package whose CPL is written.
func (c *change) supplement(before *cpl.Playlist) error {
	if err := c.carryEvents(before); err != nil {
		return err
	}
	c.noteElsewhere()
	c.noteOPLs(before.ID)
	for _, it := range c.p.inv.mapsNaming(before.ID) {
		c.env.Report(rule.PackageNamesOldCPL.At(c.p.inv.place(it.Path), "the sidecars of this map stay with the old CPL, %s", before.ID))
	}
	return nil
}

// noteElsewhere says that the new package cannot play alone.
func (c *change) noteElsewhere() {
	elsewhere := slices.DeleteFunc(c.playlist.TrackFiles(), func(id imf.ID) bool { _, written := c.written[id]; return written })
	if len(elsewhere) == 0 {
		return
	}
	where := "other packages"
	if !slices.ContainsFunc(elsewhere, func(id imf.ID) bool { return !c.p.holds(id) }) {
		where = c.p.Path
	} else if slices.ContainsFunc(elsewhere, c.p.holds) {
		where = c.p.Path + " and other packages"
	}
	c.env.Report(rule.PackageSupplemental.At(imf.Place{File: c.out.Dir}, "the new CPL uses %s from %s", text.Count(len(elsewhere), "track file"), where))
}

// carryEvents keeps a chain of edits from becoming a chain of packages: the edit
// of a supplemental package takes that package's Timed Events files along.
func (c *change) carryEvents(before *cpl.Playlist) error {
	if !slices.ContainsFunc(before.TrackFiles(), func(id imf.ID) bool { return c.p.inv.byID[id] == nil }) {
		return nil
	}
	had := len(c.written)
	for t, r := range fileResources(c.playlist) {
		if t.Kind == cpl.Events && c.p.holds(r.TrackFileID) {
			if err := c.carry(c.p, r.TrackFileID); err != nil {
				return err
			}
		}
	}
	if n := len(c.written) - had; n > 0 {
		c.env.Report(rule.PackageCarried.At(c.p.inv.place("."), "the new package has a copy of %s of this supplemental one", text.Count(n, "Timed Events track file")))
	}
	return nil
}

// noteOPLs warns of Output Profile Lists for a CPL that has been superseded.
// They are not rewritten, since they may name tracks that the edit changed.
func (c *change) noteOPLs(old imf.ID) {
	const field = "CompositionPlaylistId"
	for _, it := range c.p.inv.ofKind(KindOPL) {
		if id, _ := imf.ParseID(c.p.inv.peek(it.Path, field)[field]); id == old {
			c.env.Report(rule.PackageNamesOldCPL.At(c.p.inv.place(it.Path), "this Output Profile List is for the old CPL, %s, not for %s", old, c.playlist.ID))
		}
	}
}

// mapsNaming returns the sidecar maps that name a CPL.
func (inv *inventory) mapsNaming(id imf.ID) []*item {
	return slices.DeleteFunc(inv.ofKind(KindSidecarMap), func(it *item) bool {
		return it.sidecarMap == nil || !slices.ContainsFunc(it.sidecarMap.entries, func(e sidecarEntry) bool { return slices.Contains(e.cpls, id) })
	})
}

func (c *change) listSupplement() error {
	if err := c.writeNewPackingList(); err != nil {
		return err
	}
	return c.writeAssetMap(newAssetMap(c.credit, c.env), assetMapName)
}

// writeNewPackingList lists what was written, in the edition of the source's
// Packing List, else in the one that goes with the CPL's.
func (c *change) writeNewPackingList() error {
	namespace := pkl2016
	if k := c.p.inv.packingListOf(c.source); k != nil && (k.namespace == pkl2007 || k.namespace == pkl2016) {
		namespace = k.namespace
	} else if strings.HasSuffix(c.edition, "/2013") {
		namespace = pkl2007
	}
	d := newPackingList(namespace, c.credit, c.env)
	d.pack(c.result.Written)
	return c.writeList(d, KindPackingList, "PKL_")
}
