package imp

import (
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// A Kind says what a file is to its package.
type Kind string

// The kinds of file.
const (
	KindAssetMap    Kind = "assetMap"
	KindPackingList Kind = "packingList"
	KindCPL         Kind = "cpl"
	KindOPL         Kind = "opl" // an Output Profile List
	KindSidecarMap  Kind = "sidecarMap"
	KindSidecar     Kind = "sidecar"
	KindTrackFile   Kind = "trackFile"
	KindOther       Kind = "other"
)

// The Types of a Packing List. Receivers match these exact strings.
const (
	typeXML = "text/xml"
	typeMXF = "application/mxf"
)

// An Asset is a file of a package.
type Asset struct {
	ID   imf.ID `json:"id"`
	Kind Kind   `json:"kind"`

	// Path is within the package, with slashes. It is empty if the ASSETMAP gives
	// none that can be followed.
	Path    string `json:"path,omitempty"`
	Type    string `json:"type,omitempty"` // the MIME type in the Packing List
	Size    int64  `json:"size"`           // as the Packing List has it, else as the file has
	Hash    []byte `json:"hash,omitempty"` // as the Packing List has it; usually SHA-1
	Present bool   `json:"present"`        // the file is there
}

// A PlaylistInfo names a Composition Playlist of a package, which
// [Package.ReadCPL] reads.
type PlaylistInfo struct {
	ID    imf.ID `json:"id"`
	Path  string `json:"path"`
	Title string `json:"title"`
}

// A Sidecar is an asset that a Sidecar Composition Map ties to compositions
// (ST 2067-9).
type Sidecar struct {
	Asset
	MapID imf.ID   `json:"mapId"`
	CPLs  []imf.ID `json:"cpls"`
}

// A MissingTrackFile is one that a CPL uses and no open package holds.
type MissingTrackFile struct {
	ID       imf.ID `json:"id"`
	TrackID  imf.ID `json:"trackId"`  // the first track that uses it
	Sequence string `json:"sequence"` // that track's element, such as "MainImageSequence"
}

// A File is an open asset.
type File struct {
	imf.Source
	io.Closer
}

// Detect recognises the XML files of a package by their root element.
func Detect(src imf.Source) (Kind, bool) {
	_, head, err := text.Sniff(src)
	if err != nil {
		return "", false
	}
	root, _ := xmlscan.Root(head)
	switch root.Local {
	case "AssetMap":
		return KindAssetMap, true
	case "PackingList":
		return KindPackingList, true
	case "CompositionPlaylist":
		return KindCPL, true
	case "OutputProfileList":
		return KindOPL, true
	case "SidecarCompositionMap":
		return KindSidecarMap, true
	}
	return "", false
}
