package choice

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
)

// IsTLCTrack reports whether a track is a TLCTrack, or an event track that holds TLC.
func IsTLCTrack(track *mxf.Set) bool {
	if track.Is("TLCTrack") {
		return true
	}
	isTLC := func(c *mxf.Set) bool {
		return c.Is("TLCSequence") || c.Is("TLCSegment") || c.Is("TLCDerivedComponent")
	}
	return track.Is("EventTrack") &&
		(isTLC(track.Child("TrackSegment")) || slices.ContainsFunc(mxftrack.Components(track), isTLC))
}

// Tracks returns every track of header metadata, in a package or not.
func Tracks(m *mxf.Metadata) []*mxf.Set {
	var tracks []*mxf.Set
	for queue := Tops(m); len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if s.Is("Track") {
			tracks = append(tracks, s)
		}
		for _, symbol := range []string{"ContentStorageObject", "Packages", "PackageTracks"} {
			queue = append(queue, s.Children(symbol)...)
		}
	}
	return tracks
}

// Tops returns the Preface, or else the sets that nothing owns.
func Tops(m *mxf.Metadata) []*mxf.Set {
	if m.Preface != nil {
		return []*mxf.Set{m.Preface}
	}
	return slices.Clone(m.Roots)
}

// File returns the place that stands for the whole file of some metadata.
func File(m *mxf.Metadata) imf.Place {
	tops := Tops(m)
	if len(tops) == 0 {
		return imf.Place{}
	}
	return imf.Place{File: tops[0].Place().File}
}
