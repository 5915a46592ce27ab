package format

import (
	"sync"

	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
	"github.com/imf-tev/imf-tev/trackfile"
)

// table is the one list of formats, in the order in which they are tried. The
// marker lists come last, from the table of their own package.
var table = sync.OnceValue(func() []Format {
	formats := []Format{
		simple(simplescheme.XML, "xml", "Simple Scheme XML", ".xml"),
		simple(simplescheme.JSON, "json", "Simple Scheme JSON", ".json"),

		{Name: trackFile, Summary: "Timed Events track file", detect: trackfile.Detect, read: readTrackFile},
		{Name: "mxf", Summary: "MXF file", detect: mxf.Detect, read: richest(tlc.MXF)},
		{Name: "tlc", Summary: "DMS-TLC tracks of an MXF file", read: tlcReader(tlc.MXF)},
		{Name: "dms1", Summary: "DMS-1 tracks of an MXF file", read: readDMS1},
		{Name: "timecode", Summary: "timecode tracks of an MXF file", read: readTimecode},

		labels(tlc.XML, "tlc-xml", "DMS-TLC as DMS XML", ".tlc.xml"),
		labels(tlc.RegXML, "tlc-regxml", "DMS-TLC as RegXML", ".regxml.xml", ".regxml"),
		labels(tlc.JSON, "tlc-json", "DMS-TLC as JSON", ".tlc.json"),
		labels(tlc.KLV, "tlc-klv", "DMS-TLC as a bare KLV stream", ".klv"),
		labels(tlc.MXF, "tlc-mxf", "DMS-TLC as a metadata-only MXF file", ".tlc.mxf"),
		{Name: "tlx", Summary: "TLX labels", extensions: []string{".tlx", ".jsonl"}, detect: tlx.Detect, read: readTLX, write: writeTLX},
	}
	for _, d := range markers.Formats() {
		formats = append(formats, list(d))
	}
	return formats
})

const trackFile = "trackfile"
