package dms1_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/testkit/mxftest"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
	"github.com/imf-tev/imf-tev/tlcbridge/dms1"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/schemetest"
)

// Short names for the builders that every test here uses.
var (
	set  = mxftest.Set
	file = mxftest.File
)

func sets(s ...*mxf.Set) []*mxf.Set { return s }

func uid(n int) imf.ID { return imf.ID{0xaa, 14: byte(n >> 8), 15: byte(n)} }

func refs(n int) mxf.Value { return mxf.List(mxf.Text(uid(n).String())) }

func pack(class string, n int, tracks ...*mxf.Set) *mxf.Set {
	for i, t := range tracks {
		t.Put("TrackID", mxf.Int(int64(i+1)))
	}
	return set(class+"Package", "PackageID", mxf.NewUMID(uid(n)), "PackageTracks", tracks)
}

func track(class string, parts []*mxf.Set, properties ...any) *mxf.Set {
	return set(class, append(properties, "TrackSegment", set("Sequence", "ComponentObjects", parts))...)
}

func static(parts ...*mxf.Set) *mxf.Set { return track("StaticTrack", parts) }

func timeline(rate string, origin int, parts ...*mxf.Set) *mxf.Set {
	return track("TimelineTrack", parts, "EditRate", rate, "Origin", origin)
}

func events(rate string, origin int, parts ...*mxf.Set) *mxf.Set {
	return track("EventTrack", parts, "EventTrackEditRate", rate, "EventTrackOrigin", origin)
}

func segment(framework *mxf.Set, properties ...any) *mxf.Set {
	return set("DescriptiveMarker", append(properties, "DescriptiveFrameworkObject", framework)...)
}

func titled(kind, title string, properties ...any) *mxf.Set {
	return set(kind+"Framework", append(properties, "FrameworkTitle", title)...)
}

func scene(title string, start, length int, properties ...any) *mxf.Set {
	return segment(titled("Scene", title, properties...), "EventPosition", start, "ComponentLength", length)
}

// clip refers to the first track of package n.
func clip(class string, n, start, length int) *mxf.Set {
	return set(class, "SourcePackageID", mxf.NewUMID(uid(n)), "SourceTrackID", 1, "StartPosition", start, "ComponentLength", length)
}

func convert(data []byte, choice string, rate imf.Rate, env imf.Env) (*simplescheme.Document, error) {
	d, err := dms1.Read(imf.NewSource("t.mxf", data), dms1.Options{Package: choice}, env)
	if err != nil {
		return nil, err
	}
	return tlcbridge.FromDMS1(d, rate, env)
}

func mustConvert(t testing.TB, data []byte, choice string, env imf.Env) *simplescheme.Document {
	t.Helper()
	doc, err := convert(data, choice, imf.Rate{}, env)
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

// outline gives the rate, then "start..end name" for each event.
func outline(t testing.TB, doc *simplescheme.Document) string {
	parts := []string{doc.EditRate.String()}
	for _, e := range schemetest.Events(t, doc) {
		parts = append(parts, fmt.Sprintf("%s..%s %s", e.Start, e.End, e.Summary()))
	}
	return strings.Join(parts, " | ")
}

// at follows a path of names, taking the first item of each list.
func at(fields simplescheme.Fields, path string) string {
	var f simplescheme.Field
	for name := range strings.SplitSeq(path, "/") {
		if f = fields.Get(name); f.Kind == simplescheme.List {
			f = f.Fields[0]
		}
		fields = f.Fields
	}
	return f.Value
}

func object(doc *simplescheme.Document, id string) simplescheme.Fields {
	for _, o := range doc.Objects {
		if o.ID == id {
			return o.Fields
		}
	}
	return nil
}
