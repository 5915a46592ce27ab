package imp

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// trackFileID returns the id that any IMF track file has in its header (ST
// 2067-2 7.3.1), or zero if that cannot be read. That is not reported, since the
// content of picture and sound files is not checked.
func (k *checker) trackFileID(it *inventoryItem) imf.ID {
	if id, opened := k.ownIDs[it]; opened {
		return id
	}
	f, err := k.open(it)
	if err != nil {
		return imf.ID{}
	}
	defer f.Close()
	return headerID(f, it.ID)
}

// headerID is trackFileID for an open file, which is listed under an id.
func headerID(f *source.File, listed imf.ID) imf.ID {
	if source.IsStream(f) {
		// A header that is not final sends the reader to the footer, which costs a
		// pass over a zipped picture. That is paid only if the header's id looks wrong.
		head := f.Source
		head.Size = min(head.Size, usualHeaderSize)
		id, err := packageID(head)
		if err == nil && (id == listed || id.IsZero()) {
			return id
		}
	}
	id, _ := packageID(f.Source)
	return id
}

// usualHeaderSize holds the header metadata of nearly any track file.
const usualHeaderSize = 256 << 10

// packageID returns the id of the file package of an MXF file, or zero if it has none.
func packageID(src imf.Source) (imf.ID, error) {
	r, err := mxf.NewReader(src, imf.Env{})
	if err != nil {
		return imf.ID{}, err
	}
	data := r.Preface.Child("ContentStorageObject").Children("EssenceDataObjects")
	if len(data) == 0 {
		return imf.ID{}, nil
	}
	umid, _ := data[0].Get("LinkedPackageID").PackageID()
	return umid.ID(), nil
}

// ownID returns the Id by which a package must list an MXF file (ST 2067-2 7.3.1)
// or an Output Profile List. It is zero for any other file.
func ownID(src imf.Source) imf.ID {
	if kind, _ := Detect(src); kind == KindOPL {
		doc, err := xmldoc.Parse(src, imf.Env{})
		if err != nil {
			return imf.ID{}
		}
		return idIn(doc.Root.SelectElement("Id"))
	}
	if !mxf.Detect(src) {
		return imf.ID{}
	}
	id, _ := packageID(src)
	return id
}
