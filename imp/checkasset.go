package imp

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// checkAssets checks the package's own assets, and the track files that it uses from other
// packages, against their entries in the lists. The hashes come last.
func (k *checker) checkAssets(own []*inventoryItem) error {
	k.summary.Assets = len(own)
	k.hasPKL = len(k.p.inv.ofKind(KindPackingList)) > 0
	all := slices.Concat(own, k.usedFromOthers())
	for _, it := range all {
		if err := k.ctx.Err(); err != nil {
			return err
		}
		k.checkListing(it)
		k.checkPresence(it)
		if it.Present {
			k.checkSizes(it)
		}
		if it.Present && it.aliasOf == nil {
			k.checkIdentity(it)
		}
	}
	k.checkSuppliers()
	if !k.opt.Delivery {
		return k.checkHashes(own)
	}
	k.requireHashes(all)
	return k.checkHashes(all)
}

// checkListing checks that an asset is in both lists.
func (k *checker) checkListing(it *inventoryItem) {
	// If our own PKL is missing or unreadable, that has been reported and explains this too.
	isExplained := it.inv == k.p.inv && (it.inv.hasUnreadList || !k.hasPKL)
	switch {
	case it.mapped == nil:
		k.report(rule.PackageNotMapped, it.packed[0].place(), "asset %s is not in the ASSETMAP", it.ID)
	case it.packed == nil && it.Kind != KindPackingList && !isExplained:
		at := it.inv.assetMap.doc.Place(it.mapped.el)
		k.report(rule.PackageNotPacked, at, "asset %s (%s) is in no Packing List", it.ID, it.Path)
	}
}

// checkPresence checks that the file of an asset is in the folder.
func (k *checker) checkPresence(it *inventoryItem) {
	at := it.inv.place(it.Path)
	switch {
	case it.Present:
		k.checkSpelling(it)
	case it.misnamed != "":
		k.report(rule.PackageFileName, at, "%s", describeMisnaming(it.Path, it.misnamed))
	case errors.Is(it.fileErr, fs.ErrNotExist):
		k.report(rule.PackageFileMissing, at, "the file of asset %s is missing", it.ID)
	case it.fileErr != nil:
		k.reportUnreadable(it, it.fileErr)
	case it.inv != k.p.inv && it.mapped != nil: // the faults of that ASSETMAP are not reported
		at = it.inv.assetMap.doc.Place(it.mapped.el)
		k.report(rule.PackageFileMissing, at, "asset %s has no Path that leads to one whole file in its package", it.ID)
	}
}

func (k *checker) reportUnreadable(it *inventoryItem, err error) {
	k.report(rule.PackageFileUnreadable, it.inv.place(it.Path),
		"the file of asset %s cannot be read: %v", it.ID, imf.Explain(err).Err)
}

func (k *checker) checkSizes(it *inventoryItem) {
	for _, e := range it.packed {
		if e.size >= 0 && e.size != it.fileSize {
			k.report(rule.PackageSize, it.inv.place(it.Path),
				"the file has %d bytes, but %s gives %d", it.fileSize, e.place(), e.size)
		}
	}
	if n := it.mapped.length; n >= 0 && n != it.fileSize {
		k.report(rule.PackageLength, it.inv.assetMap.doc.Place(it.mapped.el),
			"the Length of %s is given as %d, but the file has %d bytes", it.Path, n, it.fileSize)
	}
}

// checkIdentity checks that a file has the Id and the Type under which it is listed.
func (k *checker) checkIdentity(it *inventoryItem) {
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
		own, mimeType = it.inv.playlistAt(it.Path).ID, typeXML
	case it.Kind == KindOPL:
		own = k.checkOPL(it)
	case it.Kind == KindTrackFile:
		own, mimeType = k.trackFileID(it), typeMXF
	case it.Kind == KindSidecar && it.looksLikeMXF():
		own = k.trackFileID(it)
	}
	if !own.IsZero() && own != it.ID {
		k.report(idRule, it.inv.place(it.Path), "the file's own Id is %s, but the package lists it as %s", own, it.ID)
	}
	for _, e := range it.packed {
		if mimeType != "" && e.mimeType != "" && e.mimeType != mimeType {
			k.report(typeRule, e.place(), "the Type of %s is %.80q, not %s", it.Path, e.mimeType, mimeType)
		}
	}
}

// requireHashes reports the assets of a delivery whose hash cannot be checked.
func (k *checker) requireHashes(items []*inventoryItem) {
	for _, it := range items {
		isLost := it.mapped == nil || it.fileErr != nil // an error already
		hasHash := slices.ContainsFunc(it.packed, func(e *packEntry) bool { return e.hash != nil })
		canBeHashed := it.Present && hasHash
		if !isLost && it.Kind != KindPackingList && !canBeHashed {
			at := it.inv.place(cmp.Or(it.Path, "."))
			k.report(rule.DeliveryUnhashed, at, "the hash of asset %s cannot be checked", it.ID)
		}
	}
}
