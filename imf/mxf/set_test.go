package mxf

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

func TestDictionaryIsConsistent(t *testing.T) {
	d := standard()
	keyedTypes := 0
	for _, typ := range d.types {
		if typ.key != (UL{}) {
			keyedTypes++
		}
		if typ.Kind == KindRecord &&
			slices.ContainsFunc(typ.Members, func(m Member) bool { return !m.Type.canBePart() }) {
			t.Errorf("%s has a member without a fixed size", typ.Symbol)
		}
	}
	if len(d.classes) != len(d.classKeys) || len(d.properties) != len(d.propertyKeys) ||
		keyedTypes != len(d.typeKeys) || len(d.classes) < 121 {
		t.Error("two definitions share a key")
	}
	for _, c := range d.classes {
		if ClassByKey(c.Key) != c || !xmlscan.IsName(c.Symbol) || d.types[c.Symbol] != nil ||
			c.Property(instanceID) == nil {
			t.Errorf("class %s", c)
		}
		for _, p := range c.Properties {
			first := d.properties[p.Symbol]
			if first.Key != p.Key || first.Type != p.Type || first.tag != p.tag || c.Parent.Property(p.Symbol) != nil ||
				c.Property(p.Symbol) != p {
				t.Errorf("%s of %s clashes with another of that name", p, c)
			}
			if p.tag >= firstDynamicTag || p.tag != 0 && d.tags[p.tag] != first || !xmlscan.IsName(p.Symbol) {
				t.Errorf("%s has the tag %04x", p, p.tag)
			}
		}
	}
	key := LookupClass("TimedEventsTextDescriptor").Key
	if key.String() != "urn:smpte:ul:060e2b34.02530101.0d010101.01018113" {
		t.Error(key)
	}
	c := LookupClass("TLC_ST12")
	if !c.Is("TLCItem") || c.Is("Segment") ||
		LookupClass("TLCTrack").Property("EventEditRate").Symbol != "EventTrackEditRate" {
		t.Error("inheritance")
	}
}

func TestValues(t *testing.T) {
	for _, c := range []struct {
		typ         string
		in          Value
		bytes, text string
	}{
		{"UInt16", Int(48000), "bb80", "48000"},
		{"Int8", Int(-128), "80", "-128"},
		{"Int48", Int(-2), "fffffffffffe", "-2"},
		{"PositionType", Int(math.MinInt64), "8000000000000000", "-9223372036854775808"},
		{"UInt64", Text(" 18446744073709551615\n"), "ffffffffffffffff", "18446744073709551615"},
		{"Boolean", Text("Yes"), "01", "True"},
		{"Boolean", Bool(false), "00", "False"},
		{"FilmType", Text("Ft35MM"), "01", "Ft35MM"},
		{"FilmType", Int(77), "4d", "77"},
		{"Rational", Text("30000:1001"), "00007530000003e9", "30000/1001"},
		{"Rational", Rational(imf.Rate{Num: -1, Den: -2}), "fffffffffffffffe", "-1/-2"},
		{"UTF16String", Text(" é🎬"), "002000e9d83cdfac", " é🎬"},
		{"UTF16String", Bytes(unhex("0100 0041 0000 0042")), "0100004100000042", "ĀA"},
		{"ISO7", Bytes([]byte("caf\xe9\x00x")), "636166e90078", "café"},
		{"UUID", UUID(id(1)), "a0000000000000008000000000000001", "urn:uuid:a0000000-0000-0000-8000-000000000001"},
		{"AUID", UUID(id(1)), "8000000000000001a000000000000000", "urn:uuid:a0000000-0000-0000-8000-000000000001"},
		{"DataDefinitionWeakReference", Label(dataKind), "060e2b34040101010103020203000000", dataKind.String()},
		{"TimeStamp", Time(time.Date(2026, 3, 4, 6, 6, 7, 53e6, time.FixedZone("", 3600))), "07ea03040506070d",
			"2026-03-04T05:06:07.052Z"},
		{"TimeStamp", Time(time.Time{}), "0000000000000000", "0000-00-00T00:00:00Z"},
		{"VersionType", Text("1.3"), "0103", "1.3"},
		{"DataValue", Text("4B 55"), "4b55", "4b55"},
		{"UInt16Array", List(Int(1), Text("2")), "000000020000000200010002", "[1, 2]"},
		{"AUIDSet", List(), "0000000000000010", "[]"},
		{"UTF16StringArray", List(Text("a"), Text(""), Text("b")), "00610000 0000 00620000", "[a, , b]"},
		{"PTP_Count", List(Int(1665761370), Int(356801000)), "00006349805a154459e8", "[1665761370, 356801000]"},
		{"BasicTimecode_Count", Bytes(unhex("000dbba0")), "00000000000dbba0", "[900000]"},
		{"ProductVersionType", Bytes(unhex("0001000200030004 01")), "00010002000300040001",
			"[1, 2, 3, 4, VersionReleased]"},
		{"Indirect", Bytes(unhex("4c 0007010100000000060e2b3401040101 feffffff")),
			"4c0007010100000000060e2b3401040101feffffff", "-2"},
	} {
		v, err := standard().types[c.typ].Convert(c.in)
		if err != nil || !bytes.Equal(v.Bytes(), unhex(c.bytes)) || v.String() != c.text || !v.Valid() {
			t.Errorf("%s: got %x %q, %v; want %s %q", c.typ, v.Bytes(), v, err, c.bytes, c.text)
		}
	}
}

func TestValuesThatDoNotFit(t *testing.T) {
	for typ, values := range map[string][]Value{
		"UInt16":      {Int(65536), Int(-1), Text("1.0"), Text(""), Bool(true), Bytes([]byte{1}), {}},
		"Int8":        {Int(128), Int(-129)},
		"Rational":    {Rational(imf.Rate{Num: 1 << 31, Den: 1}), Text("29.97"), Text("1/2/3")},
		"UTF16String": {Text("a\x00b"), Text("\xff"), Int(1)},
		"ISO7":        {Text("é")},
		"TimeStamp":   {Text("2026-03-04T05:06:07+01:00")},
		"PTP_Count":   {List(Int(1)), List(Int(1<<47), Int(0)), Text("1")},
		"UInt8Array6": {List(Int(1))},
		"UInt16Array": {Bytes(append(appendBatchHeader(nil, maxElements+1, 2),
			make([]byte, 2*maxElements+2)...))},
		"UInt32Array":            {Bytes(unhex("ffffffff 00000004")), Bytes(unhex("00000001 00000002 0001"))},
		"SegmentStrongReference": {Refs(), Refs(nil), Refs(NewSet("Filler"), NewSet("Filler")), UUID(id(1))},
	} {
		for i, in := range values {
			if v, err := standard().types[typ].Convert(in); err == nil {
				t.Errorf("%s %d: got %q", typ, i, v)
			}
		}
	}
}

func TestAccessors(t *testing.T) {
	p := mustRead(t, file(goodFile())).Preface
	track := trackOf(p)
	rate, _ := track.Get("EditRate").Rational()
	when, _ := p.Get("FileLastModified").Time()
	primary, _ := p.Get("PrimaryPackage").UUID()
	_, ok := track.Get("EditRate").Int()
	if ok || rate != (imf.Rate{Num: 25, Den: 1}) || when.Unix() != 1772600767 || primary != id(4) {
		t.Error(ok, rate, when, primary)
	}
	missing := track.Child("Nothing")
	if missing.Child("More").Get("At all").Exists() || missing.Is("Track") || missing.Require() == nil {
		t.Error("a nil set is not empty")
	}
	if err := track.Require("TrackID", "MarkIn"); err == nil ||
		!strings.HasPrefix(err.Error(), "f.mxf: byte ") ||
		!strings.Contains(err.Error(), "TimelineTrack has no MarkIn") {
		t.Error(err)
	}
}

func TestEncodedBytes(t *testing.T) {
	s := NewSet("TLCSourceName").Put("TLCName", Text("A")).Put(instanceID, UUID(id(1)))
	want := unhex("060e2b34.02050101.0d010201.01050100 8300002c 00000002 00000012" +
		"3c0a 060e2b34.01010101.01011502.00000000 ffff 060e2b34.0101010e.04060603.01000000" +
		"060e2b34.02530101.0d010401.06030200 8300001c 3c0a 0010 a0000000000000008000000000000001 ffff 0004 0041 0000")
	got, err := EncodeMetadata([]*Set{s}, EncodeOptions{Terminate: true}, imf.Env{})
	if err != nil || !bytes.Equal(got, want) {
		t.Errorf("%x, %v", got, err)
	}
}

func TestEncodeRefuses(t *testing.T) {
	shared, loop := NewSet("Filler"), NewSet("Sequence")
	loop.Put("ComponentObjects", Refs(loop))
	for want, s := range map[string]*Set{
		"no class": NewSet("Nonesuch"),
		"no property": NewSet("Sequence").
			Put("ComponentObjects", Refs(NewSet("Filler").Put("TrackID", Int(1)))),
		"integer of 32 bits":   NewSet("StaticTrack").Put("TrackID", Int(-1)),
		"two sets have the":    NewSet("Sequence").Put("ComponentObjects", Refs(shared, shared)),
		"give each Sequence i": loop,
	} {
		_, err := EncodeMetadata([]*Set{s}, EncodeOptions{}, imf.Env{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

// segments returns a DMS-TLC sequence of n segments, which is 3n+1 sets.
func segments(n int) *Set {
	list := make([]*Set, n)
	for i := range list {
		item := NewSet("TLCBasicTimecode").Put("ItemRate", Rational(imf.Rate{Num: 25, Den: 1})).
			Put("ItemDuration", Int(1)).
			Put("BasicTimecodeStart", List(Int(int64(i)))).Put("BasicTimecodeRoundedBase", Int(25)).
			Put("BasicTimecodeDropFrame", Bool(false))
		list[i] = NewSet("TLCSegment").Put("ComponentDataDefinition", Label(dataKind)).Put("ComponentLength", Int(1)).
			Put("EventPosition", Int(int64(i))).
			Put("DescriptiveFrameworkObject", Refs(NewSet("TLCLabel").Put("TLCItems", Refs(item))))
	}
	return NewSet("TLCSequence").Put("ComponentObjects", Refs(list...))
}

func TestLongSets(t *testing.T) {
	key := LookupClass("TLCSequence").Key
	for n, coding := range map[int]byte{4095: 0x53, 4096: 0x13} {
		s := segments(n)
		if _, err := EncodeMetadata([]*Set{s}, EncodeOptions{}, imf.Env{}); errors.Is(err, errTooLong) != (n > 4095) {
			t.Errorf("%d without LongSets: %v", n, err)
		}
		data := encode(s)
		got := must(ReadMetadata(file(data), imf.Env{})).Roots[0].Children("ComponentObjects")
		key[5] = coding
		if !bytes.Contains(data, key[:]) || len(got) != n || got[n-1].ID() != s.Children("ComponentObjects")[n-1].ID() {
			t.Errorf("%d: %d segments came back", n, len(got))
		}
	}
}

func BenchmarkSegments(b *testing.B) {
	tree := segments(100_000)
	data, xml := encode(tree), []byte(regXML(b, tree))
	for _, step := range []struct {
		name string
		run  func()
	}{
		{"build", func() { segments(100_000) }},
		{"encode", func() { encode(tree) }},
		{"decode", func() { must(ReadMetadata(file(data), imf.Env{})) }},
		{"write RegXML", func() { must(0, WriteRegXML(io.Discard, tree)) }},
		{"read RegXML", func() { must(ReadRegXML(file(xml), imf.Env{})) }},
	} {
		b.Run(step.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				step.run()
			}
		})
	}
}

func TestWhatCannotBeReadIsNotWritten(t *testing.T) {
	s := NewSet("TaggedValue").PutProperty(PropertyByKey(darkKey), Bytes(make([]byte, maxSetSize)))
	_, err := EncodeMetadata([]*Set{s}, EncodeOptions{LongSets: true}, imf.Env{})
	if err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Error(err)
	}
}
