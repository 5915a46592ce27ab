package klv_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/source"
)

func unhex(s string) []byte {
	b, err := hex.DecodeString(strings.NewReplacer(" ", "", ".", "").Replace(s))
	if err != nil {
		panic(err)
	}
	return b
}

// The items of annexes D to I.
const (
	titleKey    = "060e2b34.01010101.01050200.00000000"
	isanKey     = "060e2b34.01010101.01011101.00000000"
	supplierKey = "060e2b34.01010101.02010100.00000000"
	title       = "59657374657264617973 20 576f726c64" // Yesterdays World
	isan        = "01020304050607080910111213141516"
	supplier    = "5758595a3135" // WXYZ15
	designator  = "0101.01010101.00000000"
)

func keyed(key, value string) klv.Item {
	return klv.Item{Key: klv.MustParseUL(key), Value: unhex(value)}
}
func tagged(tag uint64, value string) klv.Item { return klv.Item{Tag: tag, Value: unhex(value)} }
func group(key string, items ...klv.Item) klv.Item {
	return klv.Item{Key: klv.MustParseUL(key), Items: items}
}

var packLengths = klv.ParseOptions{Lengths: func(klv.UL) []int { return []int{16, klv.UnknownLength} }}

var examples = []struct {
	name  string
	item  klv.Item
	bytes string
}{
	{"D single item", keyed(titleKey, title), titleKey + "10" + title},
	{"E universal set",
		group("060e2b34.0201"+designator, keyed(titleKey, title), keyed(isanKey, isan), keyed(supplierKey, supplier)),
		"060e2b34.0201" + designator + "59" + titleKey + "10" + title + isanKey + "10" + isan + supplierKey +
			"06" + supplier},
	{"F global set", // its ISAN key is one byte shorter than in annex E
		group("060e2b34.02020101.060e2b34.01010101", keyed(titleKey, title),
			keyed("060e2b34.01010101.01011100.00000000", isan), keyed(supplierKey, supplier)),
		"060e2b34.02020101.060e2b34.01010101 35 01050200 10" + title + "01011100 10" + isan + "02010100 06" + supplier},
	{"G local set",
		group("060e2b34.0203"+designator, tagged(1, title), tagged(2, isan), tagged(3, supplier)),
		"060e2b34.0203" + designator + "2c 01 10" + title + "02 10" + isan + "03 06" + supplier},
	{"H variable-length pack",
		group("060e2b34.0204"+designator, tagged(1, title), tagged(2, isan), tagged(3, supplier)),
		"060e2b34.0204" + designator + "29 10" + title + "10" + isan + "06" + supplier},
	{"I defined-length pack",
		group("060e2b34.0205"+designator, tagged(1, isan), klv.Item{Tag: 2, Value: []byte("My_Supply_Organization")}),
		"060e2b34.0205" + designator + "26" + isan + "4d795f537570706c795f4f7267616e697a6174696f6e"},
	{"global set that copies four bytes of its key",
		group("060e2b34.02420501.01010101.00000000", keyed(titleKey, "aa")),
		"060e2b34.02420501.01010101.00000000 07 01050200 0001 aa"},
	{"global tag of twelve bytes",
		group("060e2b34.02220101.060e2b34.00000000", keyed("060e2b34.01010101.01020304.05060708", "aa")),
		"060e2b34.02220101.060e2b34.00000000 0e 010101010102030405060708 01 aa"},
	{"nested sets",
		group("060e2b34.0201"+designator, group("060e2b34.0264"+designator, tagged(1, "aa"))),
		"060e2b34.0201" + designator + "16 060e2b34.0264" + designator + "05 00000001 aa"},
}

// bare drops what only a reader fills in.
func bare(items []klv.Item) []klv.Item {
	for i, it := range items {
		items[i] = (klv.Item{Key: it.Key, Tag: it.Tag, Items: bare(it.Items)})
		if it.Items == nil {
			items[i].Value = it.Value
		}
	}
	return items
}

func roundTrip(t *testing.T, item klv.Item, want []byte) {
	t.Helper()
	if got, err := klv.Append(nil, item); err != nil || !bytes.Equal(got, want) {
		t.Errorf("Append = %x, %v; want %x", got, err, want)
	}
	if got, err := klv.Parse(want, packLengths); err != nil || !reflect.DeepEqual(bare(got), []klv.Item{item}) {
		t.Errorf("Parse = %v, %v; want %v", got, err, item)
	}
}

func TestExamples(t *testing.T) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			data := unhex(e.bytes)
			roundTrip(t, e.item, data)
			for n := 1; n < len(data); n++ {
				if _, err := klv.Parse(data[:n], packLengths); !errors.Is(err, klv.ErrTruncated) {
					t.Errorf("cut at %d: %v", n, err)
				}
			}
		})
	}
}

func TestLocalSetSyntaxes(t *testing.T) {
	for coding, head := range map[string]string{ // table 8, for tag 200 and length 1
		"03": "c8 01", "0b": "8148 01", "13": "00c8 01", "1b": "000000c8 01",
		"23": "c8 01", "2b": "8148 01", "33": "00c8 01", "3b": "000000c8 01",
		"43": "c8 0001", "4b": "8148 0001", "53": "00c8 0001", "5b": "000000c8 0001",
		"63": "c8 00000001", "6b": "8148 00000001", "73": "00c8 00000001", "7b": "000000c8 00000001",
	} {
		key, value := "060e2b34.02"+coding+designator, unhex(head+"aa")
		roundTrip(t, group(key, tagged(200, "aa")), slices.Concat(unhex(key), []byte{byte(len(value))}, value))
	}
}

func TestTagsLeadToNestedGroups(t *testing.T) {
	inner := klv.MustParseUL("060e2b34.0223" + designator)
	items, err := klv.Parse(unhex("060e2b34.0203"+designator+"05 07 03 09 01 aa"), klv.ParseOptions{
		Key: func(_ klv.UL, tag uint64) (klv.UL, bool) { return inner, tag == 7 },
	})
	want := klv.Item{Tag: 9, Offset: 19, ValueOffset: 21, Value: []byte{0xaa}}
	if err != nil || !reflect.DeepEqual(items[0].Items[0].Items, []klv.Item{want}) {
		t.Errorf("got %+v, %v", items, err)
	}
}

func TestLengths(t *testing.T) {
	for _, c := range []struct {
		length  int64
		minSize int
		bytes   string
	}{
		{38, 1, "26"}, {201, 1, "81c9"}, // annex K
		{0, 0, "00"}, {127, 1, "7f"}, {128, 1, "8180"}, {255, 1, "81ff"}, {256, 1, "820100"},
		{0, 2, "8100"}, {5, 4, "83000005"}, {1<<24 - 1, 4, "83ffffff"}, {1 << 24, 4, "8401000000"},
		{1, 11, "8a00000000000000000001"}, {math.MaxInt64, 1, "887fffffffffffffff"}, {klv.UnknownLength, 4, "80"},
	} {
		want := unhex(c.bytes)
		if got := klv.AppendLength(nil, c.length, c.minSize); !bytes.Equal(got, want) {
			t.Errorf("AppendLength(%d, %d) = %x", c.length, c.minSize, got)
		}
		if got, n, err := klv.ParseLength(want); got != c.length || n != len(want) || err != nil {
			t.Errorf("ParseLength(%x) = %d, %d, %v", want, got, n, err)
		}
	}
	for in, want := range map[string]error{
		"": klv.ErrTruncated, "8201": klv.ErrTruncated, "ff00": klv.ErrMalformed,
		"888000000000000000": klv.ErrMalformed,
	} {
		if _, _, err := klv.ParseLength(unhex(in)); !errors.Is(err, want) {
			t.Errorf("ParseLength(%s): %v", in, err)
		}
	}
}

func TestObjectIdentifiers(t *testing.T) {
	for in, want := range map[string][]uint64{
		"06 03 813403":            {2, 100, 3},                                     // annex L
		isanKey:                   {1, 3, 52, 1, 1, 1, 1, 1, 1, 17, 1, 0, 0, 0, 0}, // annex C
		"06 07 00 7f 8100 818000": {0, 0, 127, 128, 16384},
	} {
		if got, err := klv.ParseOID(unhex(in)); err != nil || !slices.Equal(got, want) {
			t.Errorf("ParseOID(%s) = %v, %v", in, got, err)
		}
		if got, err := klv.AppendOID(nil, want); err != nil || !bytes.Equal(got, unhex(in)) {
			t.Errorf("AppendOID(%v) = %x, %v", want, got, err)
		}
	}
	for _, in := range []string{
		"", "0500", "0600", "06 02 8001", "06 01 81", "06 02 01", "06 0b ffffffffffffffffffff7f",
	} {
		if got, err := klv.ParseOID(unhex(in)); err == nil {
			t.Errorf("ParseOID(%s) = %v", in, got)
		}
	}
	if _, err := klv.AppendOID(nil, []uint64{1, 40}); err == nil {
		t.Error("1.40 was written")
	}
}

func TestDesignators(t *testing.T) {
	for in, want := range map[string]klv.Designators{
		isanKey: {
			Category: klv.Dictionaries, Registry: 1, Structure: 1, Version: 1, Item: []uint64{1, 1, 17, 1},
		}, // annex C
		"060e2b34.04010101.04010101.01010000": {
			Category: klv.Labels, Registry: 1, Structure: 1, Version: 1, Item: []uint64{4, 1, 1, 1, 1, 1},
		}, // annex J
		"060e2b34.02530101.0d010101.01018113": {
			Category: klv.Groups, Registry: 0x53, Structure: 1, Version: 1, Item: []uint64{13, 1, 1, 1, 1, 1, 147},
		},
	} {
		u := klv.MustParseUL(in)
		if got, err := u.Designators(); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v, %v", in, got, err)
		}
		if got, err := want.UL(); err != nil || got.String() != "urn:smpte:ul:"+in {
			t.Errorf("%+v: %s, %v", want, got, err)
		}
	}
	_, err := (klv.Designators{Category: 1, Registry: 1, Structure: 1, Version: 1, Item: []uint64{1 << 60}}).UL()
	if err == nil {
		t.Error("nine bytes of item designator were taken")
	}
}

func TestForbiddenForms(t *testing.T) {
	for name, in := range map[string]string{
		"label as key":      "060e2b34.04010101.04010101.01010000 00",
		"group coding 06":   "060e2b34.0206" + designator + "00",
		"reserved category": "060e2b34.0601" + designator + "00",
		"designator of 80":  "060e2b34.0180" + designator + "00",
		"not a UL":          isan + "00",
		"length ff":         titleKey + "ff",
		"nested label":      "060e2b34.0201" + designator + "11 060e2b34.04010101.04010101.01010000 00",
		"unknown length":    "060e2b34.0203" + designator + "02 01 80",
		"padded tag":        "060e2b34.020b" + designator + "03 8001 00",
		"empty global tag":  "060e2b34.02020101.060e2b34.01010101 02 00 00",
		"long global tag":   "060e2b34.02020101.060e2b34.01010101 0b 010203040506070809 00 00",
	} {
		if _, err := klv.Parse(unhex(in), klv.ParseOptions{}); !errors.Is(err, klv.ErrMalformed) {
			t.Errorf("reading %s: %v", name, err)
		}
	}
	for name, item := range map[string]klv.Item{
		"label as key":         keyed("060e2b34.04010101.04010101.01010000", ""),
		"members of an item":   group(titleKey, tagged(1, "")),
		"tag too large":        group("060e2b34.0203"+designator, tagged(256, "")),
		"value too long":       group("060e2b34.0223"+designator, klv.Item{Value: make([]byte, 256)}),
		"key outside the root": group("060e2b34.02020101.060e2b34.01010102", keyed(titleKey, "")),
	} {
		if _, err := klv.Append(nil, item); !errors.Is(err, klv.ErrMalformed) {
			t.Errorf("writing %s: %v", name, err)
		}
	}
}

func TestUnlistedCodingIsNotInterpreted(t *testing.T) { // clause 4.1
	roundTrip(t, keyed("060e2b34.0207"+designator, "ffff"), unhex("060e2b34.0207"+designator+"02 ffff"))
}

func TestDepth(t *testing.T) {
	set := "060e2b34.0201" + designator
	item := keyed(titleKey, "")
	for range source.MaxDepth {
		item = group(set, item)
	}
	data, err := klv.Append(nil, item)
	if _, err2 := klv.Parse(data, klv.ParseOptions{}); err != nil || err2 != nil {
		t.Fatal(err, err2)
	}
	_, err = klv.Append(nil, group(set, item))
	_, err2 := klv.Parse(append(klv.AppendHeader(nil, klv.MustParseUL(set), int64(len(data)), 1), data...),
		klv.ParseOptions{})
	if !errors.Is(err, klv.ErrMalformed) || !errors.Is(err2, klv.ErrMalformed) {
		t.Error(err, err2)
	}
}

func TestFill(t *testing.T) {
	for _, total := range []int{17, 18, 19, 20, 16384, 1<<24 + 19, 1<<24 + 20} {
		items, err := klv.Parse(klv.AppendFill(nil, total), klv.ParseOptions{})
		if err != nil || len(items) != 1 || !items[0].Key.IsFill() ||
			items[0].ValueOffset+len(items[0].Value) != total {
			t.Errorf("fill of %d: %v", total, err)
		}
	}
	if !klv.MustParseUL("060e2b34.01010101.03010210.01000000").IsFill() {
		t.Error("the older version of the key is not fill")
	}
}

func TestScan(t *testing.T) {
	src := imf.NewSource("f", unhex(titleKey+"8110"+title+isanKey+"80"+isan))
	var got []klv.Packet
	for p, err := range klv.Scan(src, 0, src.Size) {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, p)
	}
	want := []klv.Packet{
		{Key: klv.MustParseUL(titleKey), ValueOffset: 18, Length: 16},
		{Key: klv.MustParseUL(isanKey), Offset: 34, ValueOffset: 51, Length: 16, OpenEnded: true},
	}
	value, _ := io.ReadAll(want[0].Value(src).Reader())
	if !slices.Equal(got, want) || string(value) != "Yesterdays World" {
		t.Errorf("got %+v, %q", got, value)
	}
	for tail, want := range map[string]error{
		"06": klv.ErrTruncated, titleKey + "887fffffffffffffff": klv.ErrTruncated,
		strings.Repeat("00", 40): klv.ErrMalformed, isan + "7f": klv.ErrMalformed,
	} {
		var last error
		src := imf.NewSource("f", unhex(titleKey+"00"+tail))
		for _, err := range klv.Scan(src, 0, src.Size) {
			last = err
		}
		if !errors.Is(last, want) || !strings.HasPrefix(last.Error(), "f: byte 17: ") {
			t.Errorf("%s: %v", tail, last)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, e := range examples {
		f.Add(unhex(e.bytes))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = klv.ParseOID(data)
		for p, err := range klv.Scan(imf.NewSource("", data), 0, int64(len(data))) {
			if err == nil && p.End() > int64(len(data)) {
				t.Fatalf("%+v ends outside the data", p)
			}
		}
		items, err := klv.Parse(data, packLengths)
		if err != nil {
			return
		}
		out, err := klv.Append(nil, items...)
		if err != nil {
			t.Fatal(err)
		}
		if again, err := klv.Parse(out, packLengths); err != nil || !reflect.DeepEqual(bare(again), bare(items)) {
			t.Fatalf("%x came back as %x, %v", data, out, err)
		}
	})
}
