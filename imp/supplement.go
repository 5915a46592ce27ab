package imp

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// finishSupplement completes a new package whose CPL is written.
func (c *change) finishSupplement(before *cpl.Playlist) error {
	if err := c.carryEvents(before); err != nil {
		return err
	}
	c.noteElsewhere()
	c.noteLeftBehind(c.p.inventories())
	return nil
}

// noteElsewhere says which other packages hold track files of the new CPL.
func (c *change) noteElsewhere() {
	elsewhere := slices.DeleteFunc(c.playlist.TrackFiles(), c.hasWritten)
	if len(elsewhere) == 0 {
		return
	}
	where := "other packages"
	if every(elsewhere, c.p.holds) {
		where = c.p.Path
	} else if slices.ContainsFunc(elsewhere, c.p.holds) {
		where = c.p.Path + " and other packages"
	}
	c.env.Report(rule.PackageSupplemental.At(imf.Place{File: c.out.Dir},
		"the new CPL uses %s from %s", text.Count(len(elsewhere), "track file"), where))
}

// carryEvents copies the Timed Events files of a source that is itself supplemental, so
// that after several edits only the last package has to be delivered.
func (c *change) carryEvents(before *cpl.Playlist) error {
	isListed := func(id imf.ID) bool { return c.p.inv.byID[id] != nil }
	if every(before.TrackFiles(), isListed) { // so the package is not supplemental
		return nil
	}
	writtenBefore := len(c.written)
	for t, r := range fileResources(c.playlist) {
		if t.Kind == cpl.Events && c.p.holds(r.TrackFileID) {
			if err := c.carryTrackFile(c.p, r.TrackFileID); err != nil {
				return err
			}
		}
	}
	if n := len(c.written) - writtenBefore; n > 0 {
		c.env.Report(rule.PackageCarried.At(c.p.inv.place("."),
			"copied %s from this package into the new one", text.Count(n, "Timed Events track file")))
	}
	return nil
}

// noteLeftBehind warns of what names the old CPL in packages that the edit does
// not change.
func (c *change) noteLeftBehind(packages []*inventory) {
	for _, inv := range packages {
		for _, it := range inv.oplsNaming(c.source.ID) {
			c.noteOldOPL(inv, it)
		}
		for _, it := range inv.mapsNaming(c.source.ID) {
			c.env.Report(rule.PackageNamesOldCPL.At(inv.place(it.Path),
				"the sidecars of this map stay with the old CPL, %s", c.source.ID))
		}
	}
}

func (c *change) writeSupplementLists() error {
	if err := c.writeNewPackingList(c.result.Written); err != nil {
		return err
	}
	return c.writeAssetMap(newAssetMap(c.credit, c.env), assetMapName)
}

// writeNewPackingList lists new assets, in the edition of the source's
// Packing List, else in the one that goes with the CPL's.
func (c *change) writeNewPackingList(assets []Asset) error {
	namespace := pkl2016
	pkl := c.p.inv.packingListOf(c.source)
	if pkl != nil && (pkl.namespace == pkl2007 || pkl.namespace == pkl2016) {
		namespace = pkl.namespace
	} else if strings.HasSuffix(c.edition, "/2013") {
		namespace = pkl2007
	}
	d := newPackingList(namespace, c.credit, c.env)
	d.addPackEntries(assets)
	return c.writeList(d, KindPackingList)
}
