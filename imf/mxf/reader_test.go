package mxf

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func file(data []byte) imf.Source { return imf.NewSource("f.mxf", data) }

// recode writes each packet of a stream again with another key and length size.
func recode(data []byte, size int, change func(*UL)) (out []byte) {
	for p := range klv.Scan(file(data), 0, int64(len(data))) {
		change(&p.Key)
		out = append(klv.AppendHeader(out, p.Key, p.Length, size), data[p.ValueOffset:p.End()]...)
	}
	return out
}

func edited(edit func(p []part)) []byte {
	parts := goodParts()
	edit(parts)
	return build(parts)
}

func openHeader(p []part) {
	p[2].metadata, p[0].metadata = p[0].metadata, encode(preface(-1))
	p[0].Closed, p[0].Complete = false, false
}

func withoutRIP(data []byte) []byte { return data[:len(data)-ripSize] }

func noPointer(p *PartitionPack) { p.FooterPartition = 0 }

func essenceOf(r *Reader) (string, error) {
	var all []byte
	for p, err := range r.Stream(1) {
		if err != nil {
			return "", err
		}
		all = append(all, must(io.ReadAll(p.Value(r.src).Reader()))...)
	}
	return string(all), nil
}

func variants() map[string][]byte {
	fill := klv.AppendFill(nil, 33)
	return map[string][]byte{
		"plain":          goodFile(),
		"run-in":         append(bytes.Repeat([]byte("\x06\x0e\x2b\x34\x02\x05x"), 9000), goodFile()...),
		"no RIP":         withoutRIP(goodFile()),
		"trailing zeros": append(withoutRIP(goodFile()), make([]byte, 100)...),
		"short lengths":  recode(goodFile(), 1, func(*UL) {}),
		"long lengths":   recode(goodFile(), 9, func(*UL) {}),
		"other versions": recode(replace(goodFile(), 1, unhex("060e2b34.01010102.07020201.0103"),
			unhex("060e2b34.01010109.07020201.0103")), 4, func(k *UL) { k[7] = 0x0f }),
		"fill anywhere": edited(func(p []part) {
			p[0].lead, p[1].lead, p[2].lead = fill, fill, fill
			key := LookupClass("Filler").Key
			p[0].metadata = replace(p[0].metadata, 1, key[:], append(fill[:33:33], key[:]...))
			p[1].rest = slices.Concat(packet(essenceKey, []byte("ess")), fill, packet(essenceKey, []byte("ence")), fill)
		}),
		"unknown packets": edited(func(p []part) {
			p[0].metadata = slices.Concat(p[0].metadata, packet(darkKey, []byte{1}), packet(darkClass, []byte{1}),
				packet(swapped(id(1)), []byte{1}))
		}),
		"essence in the header": edited(func(p []part) { p[0].BodySID, p[0].rest, p[1].rest = 1, p[1].rest, nil }),
		"byte count too small":  edited(func(p []part) { p[0].edit = func(p *PartitionPack) { p.HeaderByteCount = 1 } }),
		"byte count too large":  edited(func(p []part) { p[0].edit = func(p *PartitionPack) { p.HeaderByteCount = 1<<63 - 1 } }),
		"open header":           edited(openHeader),
		"open header, run-in":   append([]byte("run-in"), edited(openHeader)...),
		"open header, RIP only": edited(func(p []part) { openHeader(p); p[0].edit = noPointer }),
		"open header, walk":     withoutRIP(edited(func(p []part) { openHeader(p); p[0].edit = noPointer })),
		"open header, lies":     recode(edited(openHeader), 9, func(*UL) {}),
		"open header, in body": edited(func(p []part) {
			openHeader(p)
			p[1].metadata, p[2].metadata = p[2].metadata, nil
		}),
	}
}

func TestReaderTakesVariants(t *testing.T) {
	want := regXML(t, mustRead(t, file(goodFile())).Preface)
	for name, data := range variants() {
		t.Run(name, func(t *testing.T) {
			r := mustRead(t, file(data))
			if got := regXML(t, r.Preface); got != want {
				t.Error(firstDifference(got, want))
			}
			if got, err := essenceOf(r); got != "essence" || err != nil {
				t.Errorf("essence %q, %v", got, err)
			}
			parts, err := r.Partitions()
			if err != nil || len(parts) != 3 {
				t.Fatalf("%d partitions, %v", len(parts), err)
			}
			if x := segmentsOf(r, parts[2]); len(x) != 1 || x[0].Entries[0].Flags != 0x80 {
				t.Errorf("index %+v, %v", x, err)
			}
		})
	}
}

func TestSummary(t *testing.T) {
	got := string(must(json.Marshal(mustRead(t, file(edited(openHeader))).Summary())))
	want := `{"operationalPattern":"OP1a","status":"open incomplete","metadataFrom":"footer","packages":[{"kind":"material",` +
		`"id":"urn:smpte:umid:060a2b34.01010105.01010f20.13000000.a0000000.00000000.80000000.00000009",` +
		`"tracks":[{"id":7,"name":"Süd 🎬","class":"TimelineTrack","kind":"data","editRate":"25/1","duration":50}]}]}`
	if got != want {
		t.Error(got)
	}
}

func TestCutAtEveryByte(t *testing.T) {
	for _, data := range [][]byte{goodFile(), edited(openHeader)} {
		for n := range len(data) {
			src, whole := file(data[:n]), n >= len(data)-ripSize
			r, err := NewReader(src, imf.Env{})
			if err == nil {
				_, err = essenceOf(r)
			}
			if whole != (err == nil) || !whole && n >= 16 && !errors.Is(err, klv.ErrTruncated) {
				t.Fatalf("cut at %d of %d: %v", n, len(data), err)
			}
			if n%7 != 0 || n < 16 {
				continue
			}
			env, found := testkit.Env("")
			err = Check(t.Context(), src, env)
			if err != nil || !whole && !slices.Equal(found.Codes(), []string{rule.MXFTruncated.Code}) {
				t.Fatalf("Check, cut at %d: %v, %v", n, err, *found)
			}
			for _, format := range []DumpFormat{DumpJSON, DumpRegXML} {
				if _, err := dump(t, src, format); !whole && !errors.Is(err, klv.ErrTruncated) {
					t.Fatalf("Dump as %s, cut at %d: %v", format, n, err)
				}
			}
		}
	}
}

func TestStaleMetadataIsReported(t *testing.T) {
	data := edited(openHeader)
	env, found := testkit.Env("")
	r, err := NewReader(file(data[:bytes.Index(data, []byte("essence"))]), env)
	if err != nil || r.metadataFrom.Kind != HeaderPartition || !found.Has(rule.MXFTruncated) {
		t.Error(err, *found)
	}
}

// A sparse is a file whose middle is zeros that are not stored.
type sparse struct {
	head, tail []byte
	gap, read  int64
}

func (s *sparse) ReadAt(p []byte, off int64) (int, error) {
	s.read += int64(len(p))
	for i := range p {
		at := off + int64(i)
		p[i] = 0
		if at < int64(len(s.head)) {
			p[i] = s.head[at]
		} else if at -= int64(len(s.head)) + s.gap; at >= 0 {
			p[i] = s.tail[at]
		}
	}
	return len(p), nil
}

func (s *sparse) source() imf.Source {
	return imf.Source{Name: "sparse", Data: s, Size: int64(len(s.head)+len(s.tail)) + s.gap}
}

func TestEssenceIsNotRead(t *testing.T) {
	s := &sparse{gap: 1 << 40}
	s.head, s.tail, _ = bytes.Cut(withoutRIP(edited(openHeader)), packet(essenceKey, []byte("essence")))
	s.head = klv.AppendHeader(s.head, essenceKey, s.gap, 9)
	r := mustRead(t, s.source())
	out, err := dump(t, s.source(), DumpText)
	if err := errors.Join(err, Check(t.Context(), s.source(), imf.Env{})); err != nil {
		t.Fatal(err)
	}
	if r.metadataFrom.Offset < s.gap || !strings.Contains(out, "(1099511627776 bytes)") || s.read > 1<<20 {
		t.Errorf("read %d bytes, and found the metadata at %d", s.read, r.metadataFrom.Offset)
	}
}

func TestLimits(t *testing.T) {
	chain := NewSet("Filler")
	for range 200 {
		chain = NewSet("Sequence").Put("ComponentObjects", Refs(chain))
	}
	deep := encode(chain)
	deep = append(deep, encode(NewSet("Sequence").Put(instanceID, UUID(id(1))).
		Put("ComponentObjects", Refs(NewSet("Filler").Put(instanceID, UUID(id(2))))))...)
	deep = replaceID(deep, 1, id(2), chain.ID())

	var wide, keys []byte
	for tag := range maxSetProperties + 1 {
		wide = append(wide, 0x90|byte(tag>>8), byte(tag), 0, 0)
	}
	for n := range uint32(maxKeys + 2) {
		keys = append(keys, packet(privateKey(9, n), nil)...)
	}
	filler := LookupClass("Filler").Key
	for want, src := range map[string]imf.Source{
		"nesting of sets":       file(deep),
		"properties in a set":   file(packet(filler, wide)),
		"different classes":     file(keys),
		"size of a set in byte": (&sparse{head: klv.AppendHeader(nil, filler, 1<<40, 9), gap: 1 << 40}).source(),
	} {
		_, err := ReadMetadata(src, imf.Env{})
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "over the limit") {
			t.Errorf("%s: %v", want, err)
		}
	}
	for want, b := range map[string]budget{
		"number of sets": {sets: maxSets}, "number of properties": {properties: maxProperties},
		"size of the header": {bytes: maxMetadataSize},
	} {
		if err := b.spend(imf.Place{}, 1, 1, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestSharingCannotMultiply(t *testing.T) {
	var data []byte
	for n := range byte(60) { // each set refers twice to the next
		self, next := id(n), id(n+1)
		data = append(data, packet(LookupClass("Sequence").Key,
			slices.Concat(unhex("3c0a0010"), self[:], unhex("10010028 00000002 00000010"), next[:], next[:]))...)
	}
	if _, err := ReadMetadata(file(data), imf.Env{}); err == nil || !strings.Contains(err.Error(), "multiply") {
		t.Error(err)
	}
	out, err := dump(t, file(data), DumpRegXML)
	if out != "" || err == nil || !strings.Contains(err.Error(), "multiply") {
		t.Errorf("%v: %.200s", err, out)
	}
}

func TestFailuresAreNotFindings(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	env, found := testkit.Env("")
	for _, err := range []error{
		Check(ctx, file(goodFile()), env), Dump(ctx, io.Discard, file(goodFile()), DumpOptions{}, env),
	} {
		if !errors.Is(err, context.Canceled) || len(*found) > 0 {
			t.Error(err, *found)
		}
	}
	if _, err := NewReader(file([]byte("<xml/>")), env); !errors.Is(err, ErrNotMXF) || Detect(file(nil)) {
		t.Error(err)
	}
}
