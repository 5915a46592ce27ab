package mxf

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// bareKLV returns a universal set that holds a known item and a local set.
func bareKLV() []byte {
	return must(klv.Append(nil, klv.Item{Key: klv.MustParseUL("060e2b34.02010101.0f000000.00000000"), Items: []klv.Item{
		{Key: standard().properties["MainTitle"].Key, Value: unhex("0041 001b")},
		{Key: klv.MustParseUL("060e2b34.020b0101.0f000000.00000000"),
			Items: []klv.Item{{Tag: 0x4801, Value: []byte{1, 2}}}},
	}}))
}

func TestDumpOfBareKLV(t *testing.T) {
	data := append(bareKLV(), darkKey[:]...)
	for format, want := range map[DumpFormat]string{
		DumpText: `         0  universal set urn:smpte:ul:060e2b34.02010101.0f000000.00000000 (44 bytes)
        17    MainTitle = A\x1b
        38    local set urn:smpte:ul:060e2b34.020b0101.0f000000.00000000 (6 bytes)
        55      4801 (2 bytes) = 0102
`,
		DumpJSON: `{"size":77,"file":"f.mxf","items":[
 {"kind":"universal set","offset":0,"length":44,"key":"urn:smpte:ul:060e2b34.02010101.0f000000.00000000","items":[
  {"kind":"item","name":"MainTitle","offset":17,"length":4,"key":"urn:smpte:ul:060e2b34.01010103.01050201.00000000","value":"A\u001b"},
  {"kind":"local set","offset":38,"length":6,"key":"urn:smpte:ul:060e2b34.020b0101.0f000000.00000000","items":[
   {"kind":"item","offset":55,"length":2,"tag":"4801","value":"0102"}]}]}
],"error":{"offset":61,"message":"the data is cut short before a length; copy or export the file again"}}
`,
	} {
		got, err := dump(t, file(data), format)
		if e, ok := errors.AsType[*imf.Error](err); got != want || !ok || e.Place.Offset != 61 {
			t.Errorf("%v\n%s", err, got)
		}
	}
}

func TestDumpOfOddPackets(t *testing.T) {
	const dark = "060e2b34.01010101.0f020000.00000000"
	for _, tt := range []struct{ name, data, want, cause string }{
		{"unknown length", dark + "80 0102", "(unknown length; 2 bytes to the end) = 0102", ""},
		{"forbidden coding", "060e2b34.02060101.0f000000.00000000 01 ff" + dark + "01 07", "(1 byte) = 07",
			"forbidden group coding"},
		{"label as key", dark + "00 060e2b34.04010101.0f000000.00000000 00", "damage = ", "may not be a key"},
		{"not a label", dark + "00 30313233.34353637.38396162.63646566 00", "damage = ", "not a SMPTE Universal Label"},
		{"nested label", "060e2b34.02010101.0f000000.00000000 11 060e2b34.04010101.0f000000.00000000 00",
			"damage = ", "byte 17"},
		{"cut set", "060e2b34.02030101.0f000000.00000000 09 0502abcd 0603ef", "0005 (2 bytes) = abcd",
			"a value of 9 bytes has only 7"},
		{"cut item", dark + "04 0102", "(4 bytes) = 0102 ...", "a value of 4 bytes has only 2"},
	} {
		out, err := dump(t, file(unhex(tt.data)), DumpText)
		if !strings.Contains(out, tt.want) || (err == nil) != (tt.cause == "") ||
			err != nil && !strings.Contains(err.Error(), tt.cause) {
			t.Errorf("%s: %v\n%s", tt.name, err, out)
		}
	}
}

func TestDumpSumsUpEssence(t *testing.T) {
	frame := slices.Concat(packet(essenceKey, make([]byte, 10)), klv.AppendFill(nil, 25))
	out, err := dump(t, file(edited(func(p []part) {
		p[0].metadata = append(p[0].metadata, packet(darkKey, make([]byte, maxShown+1))...)
		p[1].rest = bytes.Repeat(frame, 1000)
	})), DumpText)
	for _, want := range []string{
		"header partition (88 bytes) = closed complete", "4802 TrackName = Süd 🎬",
		"(4097 bytes) = " + strings.Repeat("00", maxShown) + " ...",
		"essence " + essenceKey.String() + " (1000 packets, 10000 bytes)", "fill (1000 packets, 5000 bytes)",
		"flags 80, stream offset 0", "Partition = BodySID 0 at 0",
	} {
		if err != nil || !strings.Contains(out, want) {
			t.Fatalf("no %.80q: %v\n%s", want, err, out)
		}
	}
}

func TestDumpGoesOnAfterADamagedSet(t *testing.T) {
	src := file(faultyFiles()[rule.MXFSet])
	for format, want := range map[DumpFormat]string{
		DumpText: "footer partition", DumpJSON: `"kind":"damage"`, DumpRegXML: "<r1:TrackID>7<",
	} {
		out, err := dump(t, src, format)
		if err == nil || !strings.Contains(err.Error(), "set is damaged") || !strings.Contains(out, want) {
			t.Errorf("%s: %v\n%s", format, err, out)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestDumpErrors(t *testing.T) {
	for _, format := range []DumpFormat{DumpText, DumpJSON, DumpRegXML} {
		err := Dump(t.Context(), fullDisk{}, file(goodFile()), DumpOptions{Format: format}, imf.Env{})
		if !errors.Is(err, errFull) {
			t.Errorf("%s: %v", format, err)
		}
		out, err := dump(t, file([]byte("start,end,name\n1,2,three\n")), format)
		if out != "" || !errors.Is(err, ErrNotMXF) {
			t.Errorf("%s: %q, %v", format, out, err)
		}
	}
	if _, err := dump(t, file(goodFile()), "yaml"); err == nil {
		t.Error("an unknown format was taken")
	}
}
