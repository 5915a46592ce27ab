package format_test

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/mxftest"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge"
)

const (
	videoRate       = "30000/1001"
	descriptiveKind = "urn:smpte:ul:060e2b34.04010101.01030201.10000000"
)

func essenceTrack(components ...*mxf.Set) *mxf.Set {
	sequence := mxftest.Set("Sequence", "ComponentObjects", components)
	return mxftest.Set("TimelineTrack", "EditRate", videoRate, "TrackSegment", sequence)
}

func eventTrack(components ...*mxf.Set) *mxf.Set {
	sequence := mxftest.Set("Sequence", "ComponentDataDefinition", descriptiveKind, "ComponentObjects", components)
	return mxftest.Set("EventTrack", "EventTrackEditRate", videoRate, "TrackSegment", sequence)
}

func dmSegment(class string, start int, properties ...any) *mxf.Set {
	times := []any{"ComponentDataDefinition", descriptiveKind, "EventPosition", start, "ComponentLength", 100}
	return mxftest.Set(class, append(times, properties...)...)
}

func labelSegment(start int, frames int64) *mxf.Set {
	item := mxftest.Set("TLCBasicTimecode", "ItemRate", videoRate, "BasicTimecodeRoundedBase", 30,
		"BasicTimecodeDropFrame", false, "BasicTimecodeStart", mxf.List(mxf.Int(frames)))
	return dmSegment("TLCSegment", start, "DescriptiveFrameworkObject", mxftest.Set("TLCLabel", "TLCItems", item))
}

func sceneSegment(start int, title string) *mxf.Set {
	scene := mxftest.Set("SceneFramework", "FrameworkTitle", title)
	return dmSegment("DescriptiveMarker", start, "DescriptiveFrameworkObject", scene)
}

// cutFile returns an MXF file whose material plays 0 to 50 and 200 to 250 of its source.
func cutFile(t *testing.T, onMaterial, onSource []*mxf.Set) []byte {
	t.Helper()
	id := mxf.NewUMID(imf.ID{2})
	clip := func(start int) *mxf.Set {
		return mxftest.Set("SourceClip", "SourcePackageID", id, "StartPosition", start, "ComponentLength", 50)
	}
	return mxftest.File(t,
		mxftest.Set("MaterialPackage", "PackageTracks", append(onMaterial, essenceTrack(clip(0), clip(200)))),
		mxftest.Set("SourcePackage", "PackageID", id, "PackageTracks", onSource))
}

// readLabels returns a file's events, and what reading them reported.
func readLabels(t *testing.T, src imf.Source) ([]simplescheme.Event, string) {
	t.Helper()
	var notes strings.Builder
	env := imf.Env{OnFinding: func(f imf.Finding) { fmt.Fprintln(&notes, f.Code, f.Message) }}
	doc, err := format.Read(t.Context(), src, format.Options{}, env)
	if err != nil {
		t.Fatal(err)
	}
	var events []simplescheme.Event
	for e, err := range doc.All() {
		if err != nil {
			t.Fatal(err)
		}
		events = append(events, e)
	}
	return events, notes.String()
}

func TestSourceCutsAreFollowed(t *testing.T) {
	timecodes := essenceTrack(
		mxftest.Set("Timecode", "StartTimecode", 108000, "FramesPerSecond", 30, "ComponentLength", 200),
		mxftest.Set("Timecode", "StartTimecode", 216000, "FramesPerSecond", 30, "ComponentLength", 100))
	for kind, track := range map[string]*mxf.Set{
		"TLC":      eventTrack(labelSegment(0, 108000), labelSegment(200, 216000)),
		"timecode": timecodes,
		"DMS-1":    eventTrack(sceneSegment(0, "One"), sceneSegment(200, "Two")),
	} {
		events, _ := readLabels(t, imf.NewSource("cut.mxf", cutFile(t, nil, []*mxf.Set{track})))
		var spans []string
		for _, e := range events {
			spans = append(spans, fmt.Sprint(e.Start, "-", e.End))
		}
		if !slices.Equal(spans, []string{"0-50", "50-100"}) {
			t.Fatalf("%s: %v", kind, spans)
		}
		onFrame60, err := tlcbridge.LabelAt(events[1], big.NewRat(10*1001, 30000))
		if kind != "DMS-1" && onFrame60 != "02:00:00:10" || err != nil {
			t.Errorf("%s: frame 60 is %q; %v", kind, onFrame60, err)
		}
	}
}

func TestWhatIsLeftOutIsNoted(t *testing.T) {
	others := func() []*mxf.Set {
		foreign := mxf.NewSetOf(mxf.ClassByKey(klv.MustParseUL("060e2b34.02530101.0e7f0101.01000000")))
		return []*mxf.Set{
			dmSegment("DescriptiveMarker", 120),
			dmSegment("DescriptiveMarker", 250, "DescriptiveFrameworkObject", foreign),
		}
	}
	const twoOthers = "dm-segments-left-out DM segments with neither DMS-1 nor DMS-TLC left out: 2\n"
	for _, c := range []struct {
		tracks      []*mxf.Set
		first, note string
	}{
		{[]*mxf.Set{eventTrack(labelSegment(0, 108000)), eventTrack(sceneSegment(0, "One"))},
			"01:00:00:00", "dms1-not-read left out the file's DMS-1, which has 1 segment\n"},
		{[]*mxf.Set{eventTrack(append(others(), sceneSegment(400, "One"))...)}, "One", twoOthers},
		{[]*mxf.Set{eventTrack(labelSegment(0, 108000)), eventTrack(others()...)}, "01:00:00:00", twoOthers},
	} {
		events, notes := readLabels(t, imf.NewSource("in.mxf", cutFile(t, c.tracks, nil)))
		isRight := strings.Contains(notes, c.note) && strings.Count(notes, "\n") == 2 // and which package was read
		if len(events) != 1 || events[0].Summary() != c.first || !isRight {
			t.Errorf("got %v with the notes\n%s", events, notes)
		}
	}
}

// A watchedFile counts the reads that cover one byte.
type watchedFile struct {
	io.ReaderAt
	offset int64
	reads  int
}

func (w *watchedFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset <= w.offset && w.offset < offset+int64(len(p)) {
		w.reads++
	}
	return w.ReaderAt.ReadAt(p, offset)
}

// Timecode is the last kind of track tried. Its component lies past the head of
// the file, which detection looks at.
func TestMetadataIsParsedOnce(t *testing.T) {
	var tracks []*mxf.Set
	for range 10 {
		tracks = append(tracks, mxftest.Set("StaticTrack", "TrackName", strings.Repeat("x", 30000)))
	}
	timecode := mxftest.Set("Timecode", "StartTimecode", 30, "FramesPerSecond", 30, "ComponentLength", 5)
	data := cutFile(t, append(tracks, essenceTrack(timecode)), nil)
	file := &watchedFile{ReaderAt: bytes.NewReader(data), offset: int64(bytes.Index(data, timecode.Class.Key[:]) + 30)}
	src := imf.Source{Name: "in.mxf", Data: file, Size: int64(len(data))}
	if _, err := mxf.NewReader(src, imf.Env{}); err != nil {
		t.Fatal(err)
	}
	oneParse := file.reads
	file.reads = 0
	events, _ := readLabels(t, src)
	if events[0].Summary() != "00:00:01:00" || file.reads != oneParse {
		t.Errorf("%s after %d reads, where one parse takes %d", events[0].Summary(), file.reads, oneParse)
	}
}

func TestDefinitionsSurviveEvents(t *testing.T) {
	key := klv.MustParseUL("060e2b34.01010101.0e7f0101.02000000")
	definition := mxftest.Set("PropertyDefinition", "MetaDefinitionIdentification", key, "MetaDefinitionName", "Shelf")
	segment := labelSegment(0, 0).PutProperty(mxf.PropertyByKey(key), mxf.Bytes([]byte{7}))
	roots := []*mxf.Set{eventTrack(segment), mxftest.Set("ExtensionScheme", "MetaDefinitions", definition)}
	data, err := mxf.EncodeMetadata(roots, mxf.EncodeOptions{}, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"xml", "tlc-regxml", "json", "tlc-klv", "tlc-mxf"} {
		var b bytes.Buffer
		doc := read(t, imf.NewSource("in", data), format.Options{})
		if err := format.Write(t.Context(), &b, doc, name, format.Options{}, imf.Env{}); err != nil {
			t.Fatal(name, err)
		}
		data = b.Bytes()
	}
	var dump strings.Builder
	err = mxf.Dump(t.Context(), &dump, imf.NewSource("out.mxf", data), mxf.DumpOptions{}, imf.Env{})
	if err != nil || !strings.Contains(dump.String(), "Shelf = 07") {
		t.Errorf("%v\n%s", err, &dump)
	}
}

func TestZoneIsShown(t *testing.T) {
	events, _ := readLabels(t, testkit.Source(t, "testdata/zone.tlc.xml"))
	if got := events[0].Summary(); got != "12:00:00:00 (zone CET UTC+01:00)" {
		t.Errorf("got %s", got)
	}
}

func TestCopiedDMSegmentIsAnError(t *testing.T) {
	f, err := format.Lookup("tlc-xml")
	if err != nil {
		t.Fatal(err)
	}
	env, found := testkit.Env("")
	err = f.Check(t.Context(), testkit.Source(t, "testdata/copied-dmsegment.tlc.xml"), format.CheckOptions{}, env)
	if err != nil || !found.Has(rule.TLCCopy) || (*found)[0].Severity != imf.SeverityError {
		t.Errorf("%v; %v", err, *found)
	}
}
