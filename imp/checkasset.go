package imp

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// assets checks each asset against its entries, as it does the track files that
// other packages supply, and then the hashes.
func (k *checker) assets(own []*item) error {
	k.summary.Assets = len(own)
	k.hasPKL = len(k.p.inv.ofKind(KindPackingList)) > 0
	all := slices.Concat(own, k.borrowed())
	for _, it := range all {
		if err := k.ctx.Err(); err != nil {
			return err
		}
		k.listing(it)
		k.presence(it)
		if it.Present {
			k.sizes(it)
		}
		if it.Present && it.first == nil {
			k.identity(it)
		}
	}
	k.checkSuppliers()
	if !k.opt.Delivery {
		return k.hashes(own)
	}
	k.requireHashes(all)
	return k.hashes(all)
}

func (e *packEntry) place() imf.Place { return e.in.doc.Place(e.el) }

// listing checks that an asset is in both lists.
func (k *checker) listing(it *item) {
	// The package's own lost PKL has been reported. That of another has not.
	isExplained := it.in == k.p.inv && (it.in.partial || !k.hasPKL)
	switch {
	case it.mapped == nil:
		k.report(rule.PackageNotMapped, it.packed[0].place(), "asset %s is not in the ASSETMAP", it.ID)
	case it.packed == nil && it.Kind != KindPackingList && !isExplained:
		at := it.in.assetMap.doc.Place(it.mapped.el)
		k.report(rule.PackageNotPacked, at, "asset %s (%s) is in no Packing List", it.ID, it.Path)
	}
}

// presence checks that the file of an asset is in the folder.
func (k *checker) presence(it *item) {
	at := it.in.place(it.Path)
	switch {
	case it.Present:
		k.checkSpelling(it)
	case it.misnamed != "":
		k.report(rule.PackageFileName, at, "%s", describeMisnaming(it.Path, it.misnamed))
	case errors.Is(it.absence, fs.ErrNotExist):
		k.report(rule.PackageFileMissing, at, "the file of asset %s is missing", it.ID)
	case it.absence != nil:
		k.unreadable(it, it.absence)
	case it.in != k.p.inv && it.mapped != nil: // the faults of that ASSETMAP are not reported
		at = it.in.assetMap.doc.Place(it.mapped.el)
		k.report(rule.PackageFileMissing, at, "asset %s has no Path that leads to one whole file in its package", it.ID)
	}
}

func (k *checker) unreadable(it *item, err error) {
	k.report(rule.PackageFileUnreadable, it.in.place(it.Path),
		"the file of asset %s cannot be read: %v", it.ID, imf.Explain(err).Err)
}

func (k *checker) sizes(it *item) {
	for _, e := range it.packed {
		if e.size >= 0 && e.size != it.fileSize {
			k.report(rule.PackageSize, it.in.place(it.Path),
				"the file has %d bytes, but %s gives %d", it.fileSize, e.place(), e.size)
		}
	}
	if n := it.mapped.length; n >= 0 && n != it.fileSize {
		k.report(rule.PackageLength, it.in.assetMap.doc.Place(it.mapped.el),
			"the Length of %s is given as %d, but the file has %d bytes", it.Path, n, it.fileSize)
	}
}

// identity checks that a file is what its entries call it.
func (k *checker) identity(it *item) {
	var own imf.ID
	var mimeType string
	idRule, typeRule := rule.PackageAssetID, rule.PackageType
	switch {
	case it.pkl != nil:
		own = it.pkl.id
		k.countSignature(it.pkl.isSigned())
	case it.sidecarMap != nil:
		own, mimeType = it.sidecarMap.id, typeXML
		idRule, typeRule = rule.SidecarMapEntry, rule.SidecarMapEntry
		k.countSignature(it.sidecarMap.isSigned())
	case it.Kind == KindCPL:
		own, mimeType = it.in.playlistAt(it.Path).ID, typeXML
	case it.Kind == KindOPL:
		own = k.checkOPL(it)
	case it.Kind == KindTrackFile:
		own, mimeType = k.trackFileID(it), typeMXF
	case it.Kind == KindSidecar && (it.Type == typeMXF || strings.EqualFold(path.Ext(it.Path), ".mxf")):
		own = k.trackFileID(it)
	}
	if !own.IsZero() && own != it.ID {
		k.report(idRule, it.in.place(it.Path), "the file's own Id is %s, but the package lists it as %s", own, it.ID)
	}
	for _, e := range it.packed {
		if mimeType != "" && e.mimeType != "" && e.mimeType != mimeType {
			k.report(typeRule, e.place(), "the Type of %s is %.80q, not %s", it.Path, e.mimeType, mimeType)
		}
	}
}

// requireHashes finds the assets of a delivery that would pass without being read.
func (k *checker) requireHashes(items []*item) {
	for _, it := range items {
		isLost := it.mapped == nil || it.absence != nil // an error already
		hasHash := slices.ContainsFunc(it.packed, func(e *packEntry) bool { return e.hash != nil })
		if !isLost && it.Kind != KindPackingList && !(it.Present && hasHash) {
			k.report(rule.DeliveryUnhashed, it.in.place(cmp.Or(it.Path, ".")), "the hash of asset %s cannot be checked", it.ID)
		}
	}
}
