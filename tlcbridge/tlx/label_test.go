package tlx

import (
	"encoding/json"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

const everything = `{"TLXptpTimestamp":{"ptpTime":[1772618437,40000000],"localOffset":-37,"isLeapSecond":false},` +
	`"TLXmediaCount":{"count":7,"rate":[25,1]},"TLXmediaUnitInterval":{"interval":[1,25]},` +
	`"TLXuniqueSourceID":{"sourceID":"5d0c6a52-8a0e-4f0b-9c57-1b2f3a4c5d6e"},` +
	`"TLXsourceName":{"name":"Süd \"A\"","role":"main"},` +
	`"TLXst12":{"timeAddress":[10,0,0,1],"dropFrame":false,"colorFrame":true,"fieldMark":false,` +
	`"subFrame":"00","modulus":"25",` +
	`"binaryGroups":"12345678","bgFlags":"1","DBB1":"01","DBB2":"ff"},` +
	`"lens":{"mm":50.50,"big":9007199254740993,"tags":["a",true]}}`

func readAll(text string, env imf.Env) ([]Label, error) {
	var labels []Label
	for l, err := range Read(textSource(text), env) {
		if err != nil {
			return nil, err
		}
		labels = append(labels, l)
	}
	return labels, nil
}

func TestRead(t *testing.T) {
	want := Label{
		Attributes: Attributes{
			PTPTime: Some([2]int64{1772618437, 40000000}), LocalOffset: Some[int64](-37), IsLeapSecond: Some(false),
			Count: Some[int64](7), Rate: Some([2]int64{25, 1}), Interval: Some([2]int64{1, 25}),
			SourceID: "5d0c6a52-8a0e-4f0b-9c57-1b2f3a4c5d6e", Name: `Süd "A"`,
			TimeAddress: Some([4]int64{10, 0, 0, 1}), DropFrame: Some(false), ColorFrame: Some(true),
			FieldMark: Some(false),
			SubFrame:  "00", Modulus: "25", BinaryGroups: "12345678", BGFlags: "1", DBB1: "01", DBB2: "ff",
		},
		Extensions: []Extension{{"TLXsourceName", "role", `"main"`},
			{"lens", "", `{"mm":50.50,"big":9007199254740993,"tags":["a",true]}`}},
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(everything)
	for name, c := range map[string]struct {
		text   string
		labels int
	}{
		"one":          {everything, 1},
		"array":        {"[\n" + everything + ",\n" + everything + "\n]\n", 2},
		"lines":        {everything + "\r\n\r\n" + everything + "\r" + everything, 3},
		"spaced":       {strings.ReplaceAll(everything, ",", " ,\n "), 1},
		"BOM":          {"\ufeff" + everything, 1},
		"UTF-16":       {utf16, 1},
		"Windows-1252": {strings.ReplaceAll(everything, "ü", "\xfc"), 1},
	} {
		labels, err := readAll(c.text, imf.Env{})
		if err != nil || len(labels) != c.labels || !labels[c.labels-1].Equal(&want) || !Detect(textSource(c.text)) {
			t.Errorf("%s: got %+v, %v", name, labels, err)
		}
	}
	if got, err := want.MarshalJSON(); string(got) != everything {
		t.Errorf("wrote %s, %v", got, err)
	}
	var decoded []Label
	if err := json.Unmarshal([]byte("["+everything+"]"), &decoded); err != nil || !decoded[0].Equal(&want) {
		t.Errorf("encoding/json gives %+v, %v", decoded, err)
	}
	if got, err := UnmarshalFields(MarshalFields(&want)); !got.Equal(&want) {
		t.Errorf("from fields: %+v, %v", got, err)
	}
}

func TestDetectOthers(t *testing.T) {
	for _, text := range []string{"", "TLX", "{}", "[]", `["TLXst12"]`, `{"id":"TLXst12"}`,
		`{"events":[{"TLXst12":{}}]}`, "<TLX/>"} {
		if Detect(textSource(text)) {
			t.Errorf("%s is not TLX", text)
		}
	}
	if !Detect(textSource(`[{"lens":{"a":[1]},"TLXst12":`)) {
		t.Error("an unknown item may come first")
	}
}

func TestMended(t *testing.T) {
	env, found := testkit.Env("")
	labels, err := readAll(`{"TLXmediaCount":{"count":"7","rate":[25.0,1e0]},
		"TLXuniqueSourceID":{"sourceID":"urn:uuid:5D0C6A52-8A0E-4F0B-9C57-1B2F3A4C5D6E"},
		"TLXst12":{"timeAddress":[1,2,3,4],"modulus":25,"DBB1":"1A","dropFrame":null}}`, env)
	testkit.NoError(t, err)
	const want = `{"TLXmediaCount":{"count":7,"rate":[25,1]},` +
		`"TLXuniqueSourceID":{"sourceID":"5d0c6a52-8a0e-4f0b-9c57-1b2f3a4c5d6e"},` +
		`"TLXst12":{"timeAddress":[1,2,3,4],"modulus":"25","DBB1":"1a"}}`
	if got, _ := labels[0].MarshalJSON(); string(got) != want {
		t.Errorf("got %s", got)
	}
	if len(*found) != 1 || !found.Has(rule.TLXMended) || !strings.Contains((*found)[0].Message, "corrected 6 ") {
		t.Errorf("got %v", *found)
	}
}

func TestNameInAnotherCase(t *testing.T) {
	for text, want := range map[string]string{
		`{"TLXst12":{"timeAddress":[1,2,3,4],"dropframe":true}}`: "dropframe is not read as dropFrame",
		`{"TLXST12":{"timeAddress":[1,2,3,4]}}`:                  "TLXST12 is not read as TLXst12",
	} {
		env, found := testkit.Env("")
		labels, err := readAll(text+text, env)
		if err != nil || len(labels[1].Extensions) != 1 || len(*found) != 1 || !found.Has(rule.TLXNameCase) ||
			(*found)[0].Message != want {
			t.Errorf("%s: got %v, %v", text, *found, err)
		}
	}
}

func TestReadErrors(t *testing.T) {
	for text, want := range map[string]string{
		`{"TLXmediaCount":{"count":1}}` + "\n" +
			`{"TLXmediaCount":{"count":1.5}}`: "t.json:2:27: count must be a whole number",
		`{"TLXmediaCount":{"count":1e999999}}`:      "count must be",
		`{"TLXmediaCount":{"count":1,"rate":25}}`:   "rate must be [numerator",
		`{"TLXst12":{"timeAddress":[1,2,3]}}`:       "timeAddress must be",
		`{"TLXst12":{"timeAddress":[1,2,3,4,5]}}`:   "timeAddress must be",
		`{"TLXst12":{"timeAddress":"01:02:03:04"}}`: "timeAddress must be",
		`{"TLXst12":{"modulus":"25"}}`:              "TLXst12 lacks its attribute timeAddress",
		`{"TLXst12":[]}`:                            "TLXst12 must be a JSON object",
		`[[]]`:                                      "a TLX label must be a JSON object",
		`{}`:                                        "the label has no item",
		`{"TLXsourceName":{"name":"a"`:              "ends too early",
	} {
		if _, err := readAll(text, imf.Env{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestWriteRefuses(t *testing.T) {
	named := Attributes{Name: "A"}
	for name, l := range map[string]Label{
		"empty":        {},
		"out of range": {Attributes: Attributes{Count: Some[int64](-1)}},
		"half an item": {Attributes: Attributes{Modulus: "25"}},
		"two values":   {Attributes: named, Extensions: []Extension{{"x", "", `1,"y":2`}}},
		"a name twice": {Attributes: named, Extensions: []Extension{{"x", "", "1"}, {"x", "", "2"}}},
		"known name": {Attributes: Attributes{Count: Some[int64](1)},
			Extensions: []Extension{{"TLXmediaCount", "rate", "1"}}},
		"no item for it": {Attributes: named, Extensions: []Extension{{"TLXst12", "x", "1"}}},
	} {
		if got, err := l.MarshalJSON(); err == nil {
			t.Errorf("%s: wrote %s", name, got)
		}
	}
}

func TestTimecode(t *testing.T) {
	for _, c := range []struct {
		attributes string
		rate       int64
		want       string
		units      int64
	}{
		{`"modulus":"25"`, 0, "01:00:09:23", 1},
		{`"dropFrame":true`, 30, "01:00:09;23", 1},
		{`"modulus":"30","fieldMark":true`, 30, "01:00:09:23", 1},
		{`"modulus":"30","fieldMark":true`, 60, "01:00:09:47", 1},
		{`"modulus":"50","fieldMark":false`, 0, "01:00:09:46", 1},
		{`"modulus":"50"`, 0, "01:00:09:23", 2},
		{`"modulus":"72","subFrame":"10"`, 0, "01:00:09:71", 1},
		{`"modulus":"100","subFrame":"18"`, 0, "01:00:09:95", 1},
		{`"modulus":"120 (24x5)","subFrame":"10"`, 0, "01:00:09:119", 1},
		{`"modulus":"120 (30x4)","subFrame":"08","dropFrame":true`, 0, "01:00:09;093", 1},
		{`"modulus":"72","subFrame":"18"`, 0, "", 0},
		{`"subFrame":"10"`, 120, "", 0}, // 24x5 or 30x4
	} {
		labels, err := readAll(`{"TLXst12":{"timeAddress":[1,0,9,23],`+c.attributes+`}}`, imf.Env{})
		testkit.NoError(t, err)
		l := labels[0]
		got, units, err := l.Timecode(imf.Rate{Num: c.rate, Den: 1})
		if (err != nil) != (c.want == "") || err == nil && (got.String() != c.want || units != c.units) {
			t.Errorf("%s: got %s, %d, %v", c.attributes, got, units, err)
		}
		if err == nil && (l.SetTimecode(got) != nil || !l.Equal(&labels[0])) {
			t.Errorf("%s: set again, it is %+v", c.attributes, l)
		}
	}
	if err := new(Attributes).SetTimecode(timecode.Timecode{Base: 48000}); err == nil {
		t.Error("TLX has no base 48000")
	}
}

// The reader and the schema agree, and what is read can be written and read again.
func FuzzLabels(f *testing.F) {
	f.Add(everything)
	f.Add(`[{"TLXmediaCount":{"count":1.0,"rate":null}},{"x":1}]`)
	f.Fuzz(func(t *testing.T, text string) {
		env, found := testkit.Env("")
		if Check(t.Context(), textSource(text), CheckOptions{Profile: "TLXv1"}, env) != nil {
			return
		}
		labels, err := readAll(text, imf.Env{})
		if err != nil && !failed(*found) {
			t.Fatalf("valid but unreadable: %v", err)
		}
		if readsClean(text) && found.Has(rule.TLXItem) {
			t.Fatalf("read as it is, but: %v", *found)
		}
		for _, l := range labels {
			written, err := l.MarshalJSON()
			again, _ := readAll(string(written), imf.Env{})
			fields, _ := UnmarshalFields(MarshalFields(&l))
			if err != nil || len(again) != 1 || !again[0].Equal(&l) || !fields.Equal(&l) {
				t.Fatalf("%+v became %s, %v", l, written, err)
			}
		}
	})
}
