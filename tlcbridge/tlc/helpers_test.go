package tlc

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

var allForms = []Form{XML, JSON, RegXML, KLV, MXF}

// el returns an XML element.
func el(name string, content ...any) string {
	var b strings.Builder
	for _, c := range content {
		fmt.Fprint(&b, c)
	}
	return "<" + name + ">" + b.String() + "</" + name + ">\n"
}

var descriptive = el("ComponentDataDefinition", "DescriptiveMetadataTrack")

func timecodeXML(frames int, more ...any) string {
	return el("TLCBasicTimecode", append(more, el("ItemRate", "25/1"), el("BasicTimecodeRoundedBase", 25),
		el("BasicTimecodeDropFrame", "No"), el("BasicTimecodeStart", el("Frames", frames)))...)
}

func segmentXML(start, length int, items ...any) string {
	return el("TLCSegment", descriptive, el("ComponentLength", length), el("EventStartPosition", start),
		el("DMFramework", el("TLCLabel", el("TLCItems", items...))))
}

func sequenceXML(components ...any) string {
	return el("TLCSequence", descriptive, el("StructuralComponents", components...))
}

func trackXML(id int, components ...any) string {
	return el("TLCTrack", el("TrackID", id), el("EventEditRate", "25/1"),
		el("TrackSegment", sequenceXML(components...)))
}

func derivedXML(track, start, length int, more ...any) string {
	return el("TLCDerivedComponent", append(more, descriptive, el("ComponentLength", length),
		el("StartPosition", start), el("SourceTrackID", track))...)
}

func dms(content ...any) imf.Source { return imf.NewSource("in.xml", []byte(el("DMS", content...))) }

func readXML(content ...any) []*Track {
	return testkit.Must(Read(dms(content...), XML, Options{}, imf.Env{}))
}

func written(tracks []*Track, form Form, env imf.Env) imf.Source {
	var b bytes.Buffer
	testkit.Must(0, Write(&b, tracks, form, env))
	return imf.NewSource("out", b.Bytes())
}

func through(tracks []*Track, form Form) []*Track {
	return testkit.Must(Read(written(tracks, form, imf.Env{}), form, Options{}, imf.Env{}))
}

func textOf(src imf.Source) string {
	b := make([]byte, src.Size)
	testkit.Must(src.Data.ReadAt(b, 0))
	return string(b)
}

// everything returns all that tracks hold but their places.
func everything(tracks []*Track) string { return textOf(written(tracks, JSON, imf.Env{})) }

// outline gives each segment as "start+duration label", with a star for each derivation.
func outline(t *Track) string {
	var parts []string
	for _, s := range t.Segments {
		parts = append(parts, fmt.Sprintf("%d+%d %s%s", s.Start, valueOf(s.Duration), s.Label,
			strings.Repeat("*", len(s.Derived))))
	}
	return strings.Join(parts, ", ")
}

func stream(roots ...*mxf.Set) imf.Source {
	return imf.NewSource("in.klv", testkit.Must(mxf.EncodeMetadata(roots, mxf.EncodeOptions{}, imf.Env{})))
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("want an error with %q, got %v", want, err)
	}
}
