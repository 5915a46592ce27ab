package imp

import (
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"hash"
	"path"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/product"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

const (
	pkl2007 = "http://www.smpte-ra.org/schemas/429-8/2007/PKL"
	pkl2016 = "http://www.smpte-ra.org/schemas/2067-2/2016/PKL"

	algorithmSHA1 = "http://www.w3.org/2000/09/xmldsig#sha1"
)

// newHash returns nil for an algorithm that is not known.
func newHash(algorithm string) hash.Hash {
	switch algorithm {
	case algorithmSHA1:
		return sha1.New()
	case "http://www.w3.org/2001/04/xmlenc#sha256":
		return sha256.New()
	case "http://www.w3.org/2001/04/xmldsig-more#sha384":
		return sha512.New384()
	case "http://www.w3.org/2001/04/xmlenc#sha512":
		return sha512.New()
	}
	return nil
}

// A packingList gives the size and hash of each asset (ST 429-8, ST 2067-2).
type packingList struct {
	list
	entries []*packEntry
}

type packEntry struct {
	pkl       *packingList
	el        *etree.Element
	id        imf.ID
	hash      []byte // nil if it cannot be checked
	algorithm string
	size      int64 // -1 if not given
	mimeType  string
}

func (e *packEntry) place() imf.Place { return e.pkl.doc.Place(e.el) }

func readPackingList(src imf.Source, env imf.Env) (*packingList, error) {
	l, err := readList(src, "PackingList", []string{pkl2007, pkl2016}, env)
	if err != nil {
		return nil, err
	}
	pkl := &packingList{list: l}
	pkl.checkSchema(packingListType(pkl.namespace))
	seen := map[imf.ID]bool{}
	for _, el := range pkl.all(pkl.child(pkl.doc.Root, "AssetList"), "Asset") {
		e := pkl.readEntry(el)
		if pkl.addNewID(seen, e.id, rule.PackageIDTwice, el) {
			pkl.entries = append(pkl.entries, e)
		}
	}
	return pkl, nil
}

func (pkl *packingList) readEntry(el *etree.Element) *packEntry {
	e := &packEntry{pkl: pkl, el: el, id: pkl.idOf(el), algorithm: algorithmSHA1}
	e.size = pkl.number(el, "Size", 1)
	e.mimeType = pkl.value(el, "Type")
	if method := pkl.child(el, "HashAlgorithm"); method != nil && pkl.namespace != pkl2007 {
		e.algorithm = strings.TrimSpace(method.SelectAttrValue("Algorithm", algorithmSHA1))
	}
	h := newHash(e.algorithm)
	given := pkl.child(el, "Hash")
	sum, err := xmldoc.DecodeBase64(xmldoc.Value(given))
	switch {
	case h == nil:
		pkl.report(rule.PackageHashAlgorithm, el, "asset %s is hashed with %.100q", e.id, e.algorithm)
	case err == nil && len(sum) == h.Size():
		e.hash = sum
	case err == nil && given != nil: // the schema has the other faults
		pkl.report(rule.PackageSchema, given, "Hash %.100q is not %d bytes in base64", xmldoc.Value(given), h.Size())
	}
	return e
}

func newPackingList(namespace string, by credit, env imf.Env) draft {
	d, root := newDraft("PackingList", namespace, env)
	by.annotate(root, "AnnotationText")
	by.issue(root, env)
	addChild(root, "Creator", product.Creator())
	d.assets = addChild(root, "AssetList", "")
	return d
}

// addPackEntries adds assets to a Packing List.
func (d draft) addPackEntries(assets []Asset) {
	for _, a := range assets {
		el := addChild(d.assets, "Asset", "")
		addChild(el, "Id", a.ID.String())
		addChild(el, "Hash", encodeHash(a.Hash))
		addChild(el, "Size", strconv.FormatInt(a.Size, 10))
		addChild(el, "Type", a.Type)
		addChild(el, "OriginalFileName", path.Base(a.Path))
		if d.namespace != pkl2007 {
			addChild(el, "HashAlgorithm", "").CreateAttr("Algorithm", algorithmSHA1)
		}
	}
}

func encodeHash(sum []byte) string { return base64.StdEncoding.EncodeToString(sum) }
