package tlc

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestSamples(t *testing.T) {
	text := testkit.Must(Read(testkit.Source(t, testkit.Repo("samples", "camera.tlc.xml")), XML, Options{}, imf.Env{}))
	file := testkit.Must(Read(testkit.Source(t, testkit.Repo("samples", "camera.mxf")), MXF, Options{}, imf.Env{}))
	const want = "0+750 10:14:22:00 A001C003, 750+1125 10:31:05:12 B002C011, 1875+625 11:02:40:03 A001C007, " +
		"2625+1000 23:59:40:00 A004C001, 3625+875 10:33:00:00 B002C011"
	if got := outline(text[0]); got != want || everything(file) != everything(text) {
		t.Errorf("the XML has %s\nthe MXF has %s", got, everything(file))
	}
}

// Every property that the dictionary gives an item or its parts has a field.
func TestModelCoversDictionary(t *testing.T) {
	objects := map[string]Object{
		"TLCIncrement":                   new(Increment),
		"TLCTimeScale":                   new(TimeScale),
		"TLCTimeZone":                    new(TimeZone),
		"TLCCalendar":                    new(Calendar),
		"TLCSchemeDefinition":            new(SchemeDefinition),
		"DescriptiveFrameworkDefinition": new(FrameworkDefinition),
		"ObjectConstraintDefinition":     new(ObjectConstraint),
	}
	isGeneral := func(c *mxf.Class) bool { return c.Symbol == "InterchangeObject" || c.Symbol == "DescriptiveObject" }
	for _, c := range itemClasses() {
		objects[c.create(nil).Class()] = c.create(nil)
	}
	for symbol, o := range objects {
		var all Property
		for c := mxf.LookupClass(symbol); !isGeneral(c); c = c.Parent {
			for _, p := range c.Properties {
				all.Members = append(all.Members, Property{Name: p.Symbol, shape: set})
			}
		}
		_ = decode(&all, o) // the values are empty; only the names matter
		if extra := extraOf(o); len(all.Members) == 0 || len(extra) > 0 {
			t.Errorf("%s has no field for %v", symbol, extra)
		}
	}
}

func TestEveryItemOfTheCorpus(t *testing.T) {
	src := testkit.Source(t, testkit.Corpus(t, "tlc", "every-item.mxf"))
	track := testkit.Must(Read(src, MXF, Options{}, imf.Env{}))[0]
	var classes []string
	for _, s := range track.Segments {
		classes = append(classes, s.Label.Items[0].Class())
	}
	const wantClasses = "TLCSourceName TLCSourceIdentifier TLC_BasicUMID TLCMediaCount TLCBasicTimecode TLCEdgeCode " +
		"TLCAugmentedTimecode TLC_ST2059_1 TLC_ST12 TLC_IEEE1588 TLC_ST2059_2 TLC_NTP"
	if got := strings.Join(classes, " "); got != wantClasses {
		t.Fatal(got)
	}
	item := func(i int) Item { return track.Segments[i].Label.Items[0] }
	edge, augmented, st12 := item(5).(*EdgeCode), item(6).(*AugmentedTimecode), item(8).(*ST12Timecode)
	ptp := PTPCount{1665761370, 356801000}
	for i, c := range []struct{ got, want any }{
		{item(1).(*SourceIdentifier).Kind, "ClipName"},
		{*item(4).(*BasicTimecode).TrackNumber, uint32(2)},
		{edge.Start, int64(123456)},
		{edge.Film, Film35mm},
		{edge.Format, EdgeKeycode},
		{string(edge.Header), "KU229611"},
		{RateOf(edge).String(), "25/1"},
		{augmented.TimeScale.Tag, "TAI"},
		{*augmented.TimeScale.LeapSeconds, int8(37)},
		{augmented.TimeZone.Tag, "Europe/Paris"},
		{*augmented.TimeZone.Offset, int32(60)},
		{augmented.Calendar.Tag, "Gregorian"},
		{*augmented.Calendar.Offset, int32(19279)},
		{augmented.Increment != nil, true},
		{len(st12.TimeBits), 2},
		{st12.UserBits[0], uint32(0xdeadbeef)},
		{len(st12.DBBPairs), 2},
		{item(9).(*PTP).Time, ptp},
		{item(10).(*ST2059PTP).Time, ptp},
		{item(11).(*NTP).Seconds, int64(3874750133)},
		{RateOf(item(11)).String(), "1/1"},
	} {
		if c.got != c.want {
			t.Errorf("row %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

func TestExamplesAsPrinted(t *testing.T) {
	for name, place := range map[string]string{
		"st2134-8.4-basic.as-printed.json": ".json:18:15:",
		"st2134-8.6-ptp.xml":               ".xml:29:",
	} {
		src := testkit.Source(t, testkit.Corpus(t, "tlc", name))
		form, _ := Detect(src)
		_, err := Read(src, form, Options{}, imf.Env{})
		wantError(t, err, place)
	}
	env, found := testkit.Env("")
	for _, name := range []string{"st2134-8.4-basic.xml", "st2134-8.7-discontinuous.xml"} {
		src := testkit.Source(t, testkit.Corpus(t, "tlc", name))
		testkit.NoError(t, Check(t.Context(), src, XML, CheckOptions{}, env))
	}
	if len(*found) > 0 {
		t.Errorf("the standard's own examples fail: %v", *found)
	}
}

func TestEffective(t *testing.T) {
	for item, want := range map[Item]string{
		&BasicTimecode{}:     "None None None",
		&AugmentedTimecode{}: "TAI UTC Gregorian",
		&ST2059Timecode{}:    "ST309 ST309 ST309",
		&ST12Timecode{}:      "None None None",
		&PTP{}:               "TAI None None",
		&ST2059PTP{}:         "TAI None None",
		&NTP{}:               "NTP None None",
		&BasicTimecode{Interval: Interval{TimeZone: &TimeZone{Tag: "Asia/Tokyo"}}}: "None UTC None",
	} {
		if v, _ := Effective(item); v.TimeScale.Upstream+" "+v.TimeZone.Upstream+" "+v.Calendar.Upstream != want {
			t.Errorf("%s: %v %v %v", item.Class(), v.TimeScale, v.TimeZone, v.Calendar)
		}
	}
	drop, _ := Effective(&BasicTimecode{Drop: true})
	ptp, _ := Effective(&PTP{})
	_, ok := Effective(&MediaCount{})
	if ok || drop.Increment.Flags[0] != 1 || !slices.Equal(ptp.Increment.Moduli, []int64{0, 1e9}) ||
		ptp.Increment.Property != klv.MustParseUL("060e2b34.0101010e.04060603.25000000") {
		t.Errorf("increments: %v, %v", drop.Increment, ptp.Increment)
	}
}

func TestSpellings(t *testing.T) {
	clean := trackXML(1, segmentXML(0, 5, timecodeXML(25), el("TLCSourceName", el("TLCName", "Süd"))))
	want := everything(readXML(clean))
	utf16 := testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(el("DMS", clean)))
	for _, text := range []string{
		clean, utf16, "\ufeff" + strings.ReplaceAll(el("DMS", clean), "\n", "\r\n"),
		strings.ReplaceAll(clean, "ü", "\xfc"),
		strings.NewReplacer("25/1", " 25:1 ", ">No<", ">false<", el("Frames", 25), "25").Replace(clean),
		strings.NewReplacer("EventStartPosition", "EventPosition", "StructuralComponents", "ComponentObjects",
			"25/1", "25", ">5<", ">5.0<").Replace(clean),
		strings.NewReplacer("DescriptiveMetadataTrack", "urn:smpte:ul:060e2b34.04010101.01030201.10000000",
			"<TLCName", `<TLCName lang="de"`).Replace(clean),
		`{"TLCTrack": [{"TrackID": "1", "TrackName": null, "EventEditRate": 25,
			"TrackSegment": {"TLCSequence": {"StructuralComponents": [{"TLCSegment": {
			"EventStartPosition": 0, "ComponentLength": "5",
			"DMFramework": {"TLCLabel": {"TLCItems": [{"TLCBasicTimecode": {
			"ItemRate": {"Numerator": 25, "Denominator": 1},
			"BasicTimecodeRoundedBase": 25, "BasicTimecodeDropFrame": false, "BasicTimecodeStart": 25}},
			{"TLCSourceName": {"TLCName": "S\u00fcd"}}]}}}}]}}}]}`,
	} {
		src := imf.NewSource("in", []byte(text))
		form, _ := Detect(src)
		if tracks, err := Read(src, form, Options{}, imf.Env{}); err != nil || everything(tracks) != want {
			t.Errorf("%v\n%s", err, text)
		}
	}
	others := []string{"", "<document/>", `{"events": [{"TLCTrack": 1}], "id": "TLCTrack"}`, "<DMS/>", "name,start"}
	for _, text := range others {
		if form, ok := Detect(imf.NewSource("in", []byte(text))); ok {
			t.Errorf("%q is detected as %s", text, form)
		}
	}
}

func TestBadInput(t *testing.T) {
	good := trackXML(1, segmentXML(0, 5, timecodeXML(25)))
	for _, c := range [][3]string{
		{el("ItemRate", "25/1"), "", "in.xml:7:34: TLCBasicTimecode has no ItemRate"},
		{el("ItemRate", "25/1"), el("ItemRate", "25/0"), "is not a rate"},
		{el("ItemRate", "25/1"), el("ItemRate", "25/1") + el("ItemRate", "24/1"), "ItemRate twice"},
		{">No<", ">Perhaps<", "not Yes or No"},
		{"Base>25", "Base>65536", "from 0 to 65535"},
		{"<Frames>25", "<Frames>1.5", "not a whole number"},
		{"<Frames>25", "<Frames>9007199254740992.0", "not a whole number"},
		{"<TLCItems>", "<TLCItems>text", "not a list of items"},
		{"Position>0", "Position>9223372036854775807", "past 64 bits"},
		{"TLCTrack", "Other", "no TLC track"},
	} {
		_, err := Read(dms(strings.ReplaceAll(good, c[0], c[1])), XML, Options{}, imf.Env{})
		wantError(t, err, c[2])
	}
	_, err := Read(dms(good), XML, Options{Package: "source"}, imf.Env{})
	wantError(t, err, "no packages")
	var schemes string
	for i := range maxProfiles + 1 {
		schemes += el("DMScheme", "house", i)
	}
	_, err = Read(dms(schemes, good), XML, Options{}, imf.Env{})
	wantError(t, err, "limit of 64")
	_, err = ReadTimecode(written(readXML(good), MXF, imf.Env{}), Options{}, imf.Env{})
	if !errors.Is(err, ErrNoTracks) {
		t.Errorf("no timecode: %v", err)
	}
}

func TestTextExtensions(t *testing.T) {
	tracks := readXML(trackXML(1, segmentXML(0, 5,
		`<Lens xmlns="urn:example:lens" unit="mm" xml:lang="en">35</Lens>`,
		el("Shelf", el("Row", 1), el("Row", 2), el("Tags", el("item", "a"), el("item", el("b", "c")))),
		strings.ReplaceAll(timecodeXML(25, el("Operator", "Ana")), "TLCBasicTimecode", "HouseCode"))))
	items := tracks[0].Segments[0].Label.Items
	house := items[2].(*Unknown)
	if house.Base == nil || testkit.Must(Advance(house, 1)).String() != "00:00:01:01" || house.Extra[0].Value != "Ana" {
		t.Errorf("got %+v", house)
	}
	for _, form := range []Form{XML, JSON} {
		if got := through(tracks, form)[0].Segments[0].Label.Items; !reflect.DeepEqual(got, items) {
			t.Errorf("%s: %s", form, textOf(written(tracks, form, imf.Env{})))
		}
	}
	text := textOf(written(tracks, XML, imf.Env{}))
	if !strings.Contains(text, `<Lens xmlns="urn:example:lens" unit="mm" xml:lang="en">35</Lens>`) {
		t.Error(text)
	}
	env, found := testkit.Env("")
	written(tracks, KLV, env)
	if !found.Has(rule.TLCDropped) {
		t.Errorf("items with no key vanish in silence: %v", *found)
	}
}

func TestStrayContentIsReported(t *testing.T) {
	miscased := strings.Replace(trackXML(1), "<TrackSegment>", el("eventOrigin", 5)+"<TrackSegment>", 1)
	for r, src := range map[*rule.Rule]imf.Source{
		rule.TLCDropped:   dms(el("Notes", "x"), trackXML(1)),
		rule.TLCExtension: dms(miscased),
		rule.TLCOverlap:   dms(trackXML(1, segmentXML(0, 5), segmentXML(1, 5), segmentXML(2, 5))),
	} {
		env, found := testkit.Env("")
		testkit.Must(Read(src, XML, Options{}, env))
		if len(*found) != 1 || !found.Has(r) {
			t.Errorf("want %s once, got %v", r.Code, *found)
		}
	}
}

// Table 166 makes Frames a UInt32, and Table 43 makes the display format a UInt8.
func TestFormsOfTheTables(t *testing.T) {
	var w setWriter
	track := w.tracks(readXML(trackXML(1, segmentXML(0, 5, timecodeXML(0)))))[0]
	item := track.Child("TrackSegment").Child("ComponentObjects").Child("DescriptiveFrameworkObject").Child("TLCItems")
	for symbol, data := range map[string][]byte{
		"BasicTimecodeStart":         {0, 1, 0x5f, 0x90},
		"BasicTimecodeDisplayFormat": {1},
	} {
		untyped := &mxf.Property{Key: item.Class.Property(symbol).Key, Type: mxf.Bytes(nil).Type}
		item.PutProperty(untyped, mxf.Bytes(data))
	}
	got := testkit.Must(Read(stream(track), KLV, Options{}, imf.Env{}))[0].Segments[0].Label.Items[0].(*BasicTimecode)
	if got.String() != "01:00:00:00" || got.DisplayFormat != "ST258" {
		t.Errorf("got %+v", *got)
	}
}

func TestExtensionsAreNamedFromTheFile(t *testing.T) {
	class := klv.MustParseUL("060e2b34.02530101.0e7f0101.01000000")
	property := klv.MustParseUL("060e2b34.01010101.0e7f0101.02000000")
	nested := klv.MustParseUL("060e2b34.01010101.0e7f0101.03000000")
	item := mxf.NewSetOf(mxf.ClassByKey(class)).Put("TLCName", mxf.Text("A001")).
		PutProperty(mxf.PropertyByKey(property), mxf.Bytes([]byte{0, 35})).
		PutProperty(mxf.PropertyByKey(nested),
			mxf.Refs(mxf.NewSet("TextLocator").Put("LocationName", mxf.Text("shelf"))))
	var w setWriter
	track := w.tracks(readXML(trackXML(1, segmentXML(0, 5))))[0]
	segment := track.Child("TrackSegment").Child("ComponentObjects")
	segment.Put("DescribedTrackIDs", mxf.List(mxf.Int(2), mxf.Int(3))).Child("DescriptiveFrameworkObject").
		Put("TLCItems", mxf.Refs(item))
	define := func(kind, name string, key mxf.UL) *mxf.Set {
		return mxf.NewSet(kind).Put("MetaDefinitionIdentification", mxf.Label(key)).
			Put("MetaDefinitionName", mxf.Text(name))
	}
	scheme := mxf.NewSet("ExtensionScheme").Put("MetaDefinitions", mxf.Refs(
		define("ClassDefinition", "LensName", class).
			Put("ParentClass", mxf.Label(mxf.LookupClass("TLCSourceName").Key)),
		define("PropertyDefinition", "FocalLength", property).Put("MemberOf", mxf.Label(class)).
			Put("PropertyType", mxf.Label(klv.MustParseUL("060e2b34.01040101.01010200.00000000")))))

	tracks := testkit.Must(Read(stream(track, scheme), KLV, Options{}, imf.Env{}))
	got := tracks[0].Segments[0].Label.Items[0].(*Unknown)
	want := Property{Namespace: property.String(), Name: "FocalLength", Value: "0023",
		Members: []Property{{Name: "@text", Value: "35"}}}
	if got.Name != "LensName" || got.String() != "A001" || !reflect.DeepEqual(got.Extra[0], want) ||
		len(got.Extra) != 2 {
		t.Fatalf("got %+v", got)
	}
	for _, form := range allForms {
		env, found := testkit.Env("")
		again := testkit.Must(Read(written(through(tracks, form), KLV, env), KLV, Options{}, imf.Env{}))
		got := everything(again)
		if got != everything(tracks) || !strings.Contains(got, "shelf") || !strings.Contains(got, "DescribedTrackIDs") {
			t.Errorf("%s: %s", form, got)
		}
		if len(*found) > 0 {
			t.Errorf("%s: %v", form, *found)
		}
	}
}

// A counter counts what is read of a file that goes on in zeros.
type counter struct {
	head []byte
	read int64
}

func (c *counter) ReadAt(p []byte, offset int64) (int, error) {
	clear(p)
	copy(p, c.head[min(offset, int64(len(c.head))):])
	c.read += int64(len(p))
	return len(p), nil
}

func TestEssenceIsNotRead(t *testing.T) {
	file := []byte(textOf(written(readXML(trackXML(1, segmentXML(0, 5, timecodeXML(25)))), MXF, imf.Env{})))
	footer := bytes.LastIndex(file, []byte("\x06\x0e\x2b\x34\x02\x05\x01\x01\x0d\x01\x02\x01\x01\x04"))
	essenceKey := klv.MustParseUL("060e2b34.01020101.0d010301.15010801")
	c := &counter{head: klv.AppendHeader(file[:footer], essenceKey, 1<<40, 8)}
	tracks := testkit.Must(Read(imf.Source{Data: c, Size: int64(len(c.head)) + 1<<40}, MXF, Options{}, imf.Env{}))
	if outline(tracks[0]) != "0+5 00:00:01:00" || c.read > 1<<20 {
		t.Errorf("%s after reading %d bytes", outline(tracks[0]), c.read)
	}
}

func FuzzRead(f *testing.F) {
	tracks := readXML(trackXML(1, segmentXML(0, 5, timecodeXML(25, el("Mine", el("a", 1), el("a", 2))))),
		trackXML(2, derivedXML(1, 1, 3)))
	for i, form := range allForms {
		f.Add(uint8(i), []byte(textOf(written(tracks, form, imf.Env{}))))
	}
	f.Add(uint8(0), []byte(textOf(dms(trackXML(1, derivedXML(2, 1, 3)),
		trackXML(2, segmentXML(0, 5, timecodeXML(25)))))))
	f.Add(uint8(3), []byte(textOf(timecodeFile(timelineTrack(1, "24000/1001",
		pulldownSet("TwoThreePD", 8, timecodeSet(0, 10, 30, false)))))))
	clip := componentSet("SourceClip", 9).Put("StartPosition", mxf.Int(3)).
		Put("SourcePackageID", mxf.PackageID(mxf.NewUMID(imf.ID{2})))
	tape := packageSet("SourcePackage", 2, timelineTrack(1, "48000/1", timecodeSet(0, 96000, 30, true)))
	f.Add(uint8(3), []byte(textOf(stream(packageSet("MaterialPackage", 1, timelineTrack(1, "25/1", clip)), tape))))
	cut := timelineTrack(1, "50/1", clipSet(2, 3, 4), pulldownSet("PALPD", 5, clipSet(2, 1, 2)))
	phased := pulldownSet("TwoThreePD", 8, timecodeSet(0, 10, 30, false)).Put("PhaseFrame", mxf.Int(1))
	both := packageSet("SourcePackage", 2, timelineTrack(1, "24/1", phased),
		labelTrackSet(segmentXML(0, 5, timecodeXML(0))))
	f.Add(uint8(3), []byte(textOf(stream(packageSet("MaterialPackage", 1, cut), both))))
	f.Fuzz(func(t *testing.T, n uint8, data []byte) {
		src, form := imf.NewSource("in", data), allForms[int(n)%len(allForms)]
		_ = Check(t.Context(), src, form, CheckOptions{}, imf.Env{})
		_, _ = ReadTimecode(src, Options{}, imf.Env{})
		tracks, err := Read(src, form, Options{}, imf.Env{})
		if err != nil {
			return
		}
		for _, form := range allForms {
			var b bytes.Buffer
			if Write(&b, tracks, form, imf.Env{}) != nil {
				continue
			}
			if _, err := Read(imf.NewSource("out", b.Bytes()), form, Options{}, imf.Env{}); err != nil {
				t.Fatalf("what was written as %s cannot be read: %v", form, err)
			}
		}
	})
}
