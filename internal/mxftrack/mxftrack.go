// Package mxftrack lists what a track of an MXF package plays.
package mxftrack

import "github.com/imf-tev/imf-tev/imf/mxf"

// Components returns the parts of a track in order, with each Sequence replaced by
// its own parts. A nil track has none.
func Components(track *mxf.Set) []*mxf.Set { return Flatten(track.Children("TrackSegment")) }

// Flatten replaces each Sequence among some components by its parts, at any depth.
func Flatten(components []*mxf.Set) []*mxf.Set { return appendFlat(nil, components) }

func appendFlat(flat, components []*mxf.Set) []*mxf.Set {
	for _, c := range components {
		if c.Is("Sequence") {
			flat = appendFlat(flat, c.Children("ComponentObjects"))
		} else {
			flat = append(flat, c)
		}
	}
	return flat
}
