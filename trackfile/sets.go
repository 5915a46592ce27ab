package trackfile

import (
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
)

// This file has shorthands for reading header metadata. Each takes a nil set,
// and gives zero for a property that is absent or unreadable.

func getInt(s *mxf.Set, property string) int64 {
	n, _ := s.Get(property).Int()
	return n
}

func getLabel(s *mxf.Set, property string) mxf.UL {
	ul, _ := s.Get(property).Label()
	return ul
}

func getUMID(s *mxf.Set, property string) mxf.UMID {
	id, _ := s.Get(property).PackageID()
	return id
}

func getRate(s *mxf.Set, property string) imf.Rate {
	r, _ := s.Get(property).Rational()
	return r
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(v T) bool { return !keep(v) })
}

func setsOfClass(sets []*mxf.Set, class string) []*mxf.Set {
	return filter(sets, func(s *mxf.Set) bool { return s.Is(class) })
}

func hasContainerLabel(labels []mxf.UL) bool {
	return slices.ContainsFunc(labels, containerLabel.Matches)
}

func dataDefinitionOf(track *mxf.Set) mxf.UL {
	return getLabel(track.Child("TrackSegment"), "ComponentDataDefinition")
}

// essenceTracks leaves out timecode and descriptive metadata.
func essenceTracks(pkg *mxf.Set) []*mxf.Set {
	return filter(pkg.Children("PackageTracks"), func(t *mxf.Set) bool {
		return !sharesPrefix(dataDefinitionOf(t), timecodeDefinition, 12)
	})
}
