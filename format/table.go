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
		simpleFormat(simplescheme.XML, "Simple Scheme XML", ".xml"),
		simpleFormat(simplescheme.JSON, "Simple Scheme JSON", ".json"),

		{Name: trackFile, Summary: "Timed Events track file", inMXF: true,
			detect: trackfile.Detect, read: readTrackFile, check: checkTrackFile},
		{Name: "mxf", Summary: "MXF file", inMXF: true, profiles: true,
			detect: mxf.Detect, read: readRichest, check: checkAnyTLC(tlc.MXF)},
		{Name: "tlc", Summary: "DMS-TLC tracks of an MXF file", inMXF: true, profiles: true,
			read: tlcReader(tlc.MXF), check: checkTLC(tlc.MXF)},
		{Name: "dms1", Summary: "DMS-1 tracks of an MXF file", inMXF: true, read: readDMS1},
		{Name: "timecode", Summary: "timecode tracks of an MXF file", inMXF: true, profiles: true,
			read: readTimecode, check: checkTimecode},

		tlcFormat(tlc.XML, "DMS-TLC as DMS XML", ".tlc.xml"),
		tlcFormat(tlc.RegXML, "DMS-TLC as RegXML", ".regxml.xml", ".regxml"),
		tlcFormat(tlc.JSON, "DMS-TLC as JSON", ".tlc.json"),
		tlcFormat(tlc.KLV, "DMS-TLC as a bare KLV stream", ".klv"),
		tlcFormat(tlc.MXF, "DMS-TLC as a metadata-only MXF file", ".tlc.mxf"),
		{Name: "tlx", Summary: "TLX labels", extensions: []string{".tlx", ".jsonl"}, profiles: true,
			detect: tlx.Detect, read: readTLX, write: writeTLX, check: checkTLX},
	}
	for _, d := range markers.Formats() {
		formats = append(formats, listFormat(d))
	}
	return append(formats,
		sourcesFormat(markers.EDL, "the source timecodes of an EDL's cuts"),
		sourcesFormat(markers.OTIO, "the source timecodes of an OpenTimelineIO timeline"),
	)
})

const trackFile = "trackfile"
