package dms1

import (
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/choice"
)

// Segments returns the DM segments that hold a DMS-1 framework, and the others,
// which hold another scheme's or none. Those of DMS-TLC are in neither list.
func Segments(m *mxf.Metadata) (withDMS1, others []*mxf.Set) {
	for _, track := range choice.Tracks(m) {
		isTLC := choice.IsTLCTrack(track)
		for _, c := range mxftrack.Components(track) {
			switch {
			case frameworkOf(c) != nil:
				withDMS1 = append(withDMS1, c)
			case c.Is("DescriptiveMarker") && !isTLC:
				others = append(others, c)
			}
		}
	}
	return withDMS1, others
}
