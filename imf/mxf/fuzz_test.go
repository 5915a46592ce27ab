package mxf

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

// exercise demands that whatever was read can be written, and read again.
func exercise(t *testing.T, root *Set) {
	xml := regXML(t, root)
	_, err := ReadRegXML(file([]byte(xml)), imf.Env{})
	if err != nil && len(xml) < 10_000 { // a long one may be too deep
		t.Fatalf("%v\n%s", err, xml)
	}
	if data, err := EncodeMetadata([]*Set{root}, EncodeOptions{LongSets: true}, imf.Env{}); err == nil {
		_, _ = ReadMetadata(file(data), imf.Env{})
	}
}

func dumpAll(t *testing.T, src imf.Source) {
	for _, format := range []DumpFormat{DumpText, DumpJSON, DumpRegXML} {
		_, _ = dump(t, src, format)
	}
}

func FuzzFile(f *testing.F) {
	f.Add(goodFile())
	f.Add(edited(openHeader))
	f.Add(append([]byte("run-in"), goodFile()...))
	for _, data := range faultyFiles() {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		src := file(data)
		dumpAll(t, src)
		_ = Check(t.Context(), src, imf.Env{})
		if r, err := NewReader(src, imf.Env{}); err == nil {
			r.Summary()
			_, _ = essenceOf(r)
			exercise(t, r.Preface)
		}
	})
}

func FuzzMetadata(f *testing.F) {
	f.Add(extended())
	f.Add(bareKLV())
	f.Add(encode(preface(1)))
	f.Add(unhex("060e2b34.02220101.060e2b34.01010101 07 0f0200 03616263" + // a global set
		"060e2b34.02440101.0f000000.00000000 03 000107" + // a variable-length pack
		"060e2b34.02050101.0f000000.00000000 80 07")) // a defined-length pack, of unknown length
	f.Fuzz(func(t *testing.T, data []byte) {
		dumpAll(t, file(data))
		_ = Check(t.Context(), file(data), imf.Env{})
		if m, err := ReadMetadata(file(data), imf.Env{}); err == nil {
			for _, root := range m.Roots {
				exercise(t, root)
			}
		}
	})
}

func FuzzRegXML(f *testing.F) {
	f.Add([]byte(regXML(f, preface(1))))
	f.Add([]byte(regXML(f, must(ReadMetadata(file(extended()), imf.Env{})).Roots[0])))
	f.Add(document("TLCLabel", foreignItems))
	f.Fuzz(func(t *testing.T, data []byte) {
		if root, err := ReadRegXML(file(data), imf.Env{}); err == nil {
			exercise(t, root)
		}
	})
}
