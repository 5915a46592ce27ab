package imp

import (
	"bytes"
	"crypto/sha1"
	"io"
	"path"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/trackfile"
)

func trackFileAsset(id imf.ID) Asset {
	return Asset{ID: id, Kind: KindTrackFile, Type: typeMXF, Path: "TimedEvents_" + id.Bare() + ".mxf"}
}

// wrap writes a new track file into the output.
func (c *change) wrap(content trackfile.Content, opt trackfile.WrapOptions) (cpl.TrackFile, trackfile.Result, error) {
	var r trackfile.Result
	opt.ID = c.env.NewID()
	opt.NoHash = true // write hashes every file
	if err := c.checkFree(opt.ID); err != nil {
		return cpl.TrackFile{}, r, err
	}
	a, err := c.write(trackFileAsset(opt.ID), func(w io.Writer) (err error) {
		r, err = trackfile.Wrap(c.ctx, w, content, opt, c.env)
		return err
	})
	if err != nil {
		return cpl.TrackFile{}, r, err
	}
	regXML, err := r.RegXML()
	return cpl.TrackFile{ID: a.ID, SHA1: a.Hash, RegXML: regXML}, r, err
}

// adoptTrackFile copies a finished track file into the output, unless it is there
// already, and returns its SHA-1.
func (c *change) adoptTrackFile(id imf.ID, src imf.Source) ([]byte, error) {
	earlier, written := c.written[id]
	listed := c.p.inv.byID[id]
	if !written && listed == nil {
		a, err := c.write(trackFileAsset(id), c.copyOf(src))
		return a.Hash, err
	}
	h := sha1.New()
	copyTo := c.copyOf(source.WithContext(c.ctx, src))
	if err := copyTo(h); err != nil {
		return nil, err
	}
	sum := h.Sum(nil)
	var isSameFile bool
	if written {
		isSameFile = bytes.Equal(earlier.Hash, sum)
	} else {
		isSameFile = listed.Kind == KindTrackFile && c.hasHashOf(listed, src)
	}
	if !isSameFile {
		return nil, imf.Place{File: src.Name}.Failf("the package has a different asset with this file's Id, %s", id).
			Advise("wrap the document again to give it a new Id")
	}
	if written || (c.out.InPlace && listed.Present) {
		return sum, nil
	}
	c.gone[id] = true // an entry whose file is missing gives way to the new one
	a, err := c.write(trackFileAsset(id), c.copyOf(src))
	return a.Hash, err
}

// hasHashOf reports whether src has the hash that a Packing List gives an asset.
func (c *change) hasHashOf(it *inventoryItem, src imf.Source) bool {
	if it.Hash == nil {
		return false
	}
	h := newHash(it.packed[0].algorithm)
	_, err := io.Copy(h, source.WithContext(c.ctx, src).Reader())
	return err == nil && bytes.Equal(h.Sum(nil), it.Hash)
}

// carryTrackFile copies a track file of from, or of a package opened with it, into the
// output, unless it is there already.
func (c *change) carryTrackFile(from *Package, id imf.ID) error {
	if c.hasWritten(id) || (c.out.InPlace && c.p.holds(id)) {
		return nil
	}
	it := from.locate(id)
	if it == nil {
		return from.errMissing(id)
	}
	a := trackFileAsset(id)
	a.Path = path.Base(it.Path)
	return c.copyAsset(it, a, c.write)
}

// An assetWriter is [change.write] or [change.writeAs].
type assetWriter func(a Asset, content func(io.Writer) error) (Asset, error)

// copyAsset writes the file of an item as a, which has the item's Id.
func (c *change) copyAsset(it *inventoryItem, a Asset, write assetWriter) error {
	f, err := it.open()
	if err != nil {
		return err
	}
	defer f.Close()

	// The copy is checked against the old hash, or damage would get a new hash and pass.
	h := sha1.New()
	if it.Hash != nil {
		h = newHash(it.packed[0].algorithm)
	}
	c.gone[a.ID] = true
	copyTo := c.copyOf(f.Source)
	_, err = write(a, func(w io.Writer) error { return copyTo(io.MultiWriter(w, h)) })
	if err == nil && it.Hash != nil && !bytes.Equal(h.Sum(nil), it.Hash) {
		return it.inv.place(it.Path).Failf("the file does not have the hash that its Packing List gives").
			Advise("restore it from the delivery")
	}
	return err
}
