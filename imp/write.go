package imp

import (
	"crypto/sha1"
	"io"
	"path"
	"slices"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

func (c *change) writeCPL(before *cpl.Playlist) error {
	if err := c.playlist.Renew(c.env); err != nil {
		return err
	}
	id := c.playlist.ID
	if c.out.InPlace {
		c.replace(c.p.inv.itemAt(c.source.Path), id)
	}
	a, err := c.write(xmlAsset(id, KindCPL), func(w io.Writer) error {
		_, err := c.playlist.WriteTo(w)
		return err
	})
	if err != nil {
		return err
	}
	c.result.CPL, c.result.CPLPath = id, a.Path
	if c.out.DryRun {
		oldName, newName := path.Join("a", c.source.Path), path.Join("b", a.Path)
		c.result.Diff = unifiedDiff(oldName, newName, string(before.Text()), string(c.playlist.Text()))
	}
	return nil
}

// xmlPrefixes begin the names of the XML files that an edit writes.
var xmlPrefixes = map[Kind]string{KindCPL: "CPL_", KindPackingList: "PKL_", KindSidecarMap: "SCM_", KindOPL: "OPL_"}

func xmlAsset(id imf.ID, kind Kind) Asset {
	return Asset{ID: id, Kind: kind, Type: typeXML, Path: xmlPrefixes[kind] + id.Bare() + ".xml"}
}

// writeList writes a Packing List, a sidecar map or an Output Profile List.
func (c *change) writeList(d draft, kind Kind) error {
	data, err := d.encode()
	if err != nil {
		return err
	}
	_, err = c.write(xmlAsset(d.id, kind), contents(data))
	return err
}

// writeSidecarMap ties the files that were attached, if any, to CPLs.
func (c *change) writeSidecarMap(owners ...imf.ID) error {
	sidecars := slices.Concat(c.attached, c.reattached)
	if len(sidecars) == 0 {
		return nil
	}
	return c.writeList(newSidecarMap(sidecars, owners, c.credit, c.env), KindSidecarMap)
}

// writeAssetMap adds everything written to an ASSETMAP, and writes that.
func (c *change) writeAssetMap(d draft, name string) error {
	d.addMapEntries(c.result.Written)
	data, err := d.encode()
	if err != nil {
		return err
	}
	_, err = c.writeAs(Asset{ID: d.id, Kind: KindAssetMap, Type: typeXML, Path: name}, contents(data))
	return err
}

// write adds an asset under a free name like its Path, and returns it with that
// name, its size and its hash.
func (c *change) write(a Asset, content func(io.Writer) error) (Asset, error) {
	if c.out.InPlace {
		return c.writeInPlace(a, content)
	}
	a.Path = c.names.Take(a.Path)
	return c.writeAs(a, content)
}

// writeAs is write for an asset whose Path is settled.
func (c *change) writeAs(a Asset, content func(io.Writer) error) (Asset, error) {
	if a.Kind != KindTrackFile && !c.gone[a.ID] { // a file that is copied keeps its Id
		if err := c.checkFree(a.ID); err != nil {
			return a, err
		}
	}
	h := sha1.New()
	var size byteCount
	err := c.sink.Write(a.Path, func(w io.Writer) error {
		return content(source.Writer(c.ctx, io.MultiWriter(w, h, &size)))
	})
	a.Size = int64(size)
	a.Hash = h.Sum(nil)
	a.Present = !c.out.DryRun
	c.written[a.ID] = a
	c.result.Written = append(c.result.Written, a)
	return a, err
}

func (c *change) hasWritten(id imf.ID) bool {
	_, written := c.written[id]
	return written
}

// checkFree guards against a source of ids that repeats itself, as a seeded one
// does if two edits have one seed.
func (c *change) checkFree(id imf.ID) error {
	isInPackage := c.p.inv.byID[id] != nil || id == c.source.ID || id == c.p.ID
	if isInPackage || c.hasWritten(id) {
		return c.p.inv.place(".").Failf("the new Id %s is already in use", id).Advise("give each edit ids of its own")
	}
	return nil
}
