package mxf

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

var (
	op1a       = klv.MustParseUL("060e2b34.04010101.0d010201.01010100")
	dataKind   = klv.MustParseUL("060e2b34.04010101.01030202.03000000")
	essenceKey = klv.MustParseUL("060e2b34.01020101.0d010301.17011001")
	darkClass  = klv.MustParseUL("060e2b34.02530101.0f010000.00000000")
	darkKey    = klv.MustParseUL("060e2b34.01010101.0f020000.00000000")
)

func unhex(s string) []byte {
	return must(hex.DecodeString(strings.NewReplacer(" ", "", ".", "").Replace(s)))
}

func id(n byte) imf.ID { return imf.ID{0: 0xa0, 8: 0x80, 15: n} }

func component(class string, n byte, length int64) *Set {
	return NewSet(class).Put(instanceID, UUID(id(n))).Put("ComponentDataDefinition", Label(dataKind)).
		Put("ComponentLength", Int(length))
}

// preface returns a small, complete tree. Its sequence has the instance id 1,
// and the two fillers in it 2 and 3.
func preface(duration int64) *Set {
	when := Time(time.Date(2026, 3, 4, 5, 6, 7, 0, time.UTC))
	sequence := component("Sequence", 1, duration).
		Put("ComponentObjects", Refs(component("Filler", 2, 0), component("Filler", 3, duration)))
	track := NewSet("TimelineTrack").Put("TrackID", Int(7)).Put("TrackName", Text("Süd 🎬")).
		Put("EditRate", Rational(imf.Rate{Num: 25, Den: 1})).Put("Origin", Int(0)).Put("TrackSegment", Refs(sequence))
	material := NewSet("MaterialPackage").Put(instanceID, UUID(id(4))).Put("PackageID", PackageID(NewUMID(id(9)))).
		Put("CreationTime", when).Put("PackageLastModified", when).Put("PackageTracks", Refs(track))
	return NewSet("Preface").Put("FileLastModified", when).Put("FormatVersion", Text("1.3")).
		Put("PrimaryPackage", UUID(id(4))).
		Put("OperationalPattern", Label(op1a)).Put("EssenceContainers", List()).Put("DescriptiveSchemes", List()).
		Put("IdentificationList", Refs()).
		Put("ContentStorageObject", Refs(NewSet("ContentStorage").Put("Packages", Refs(material))))
}

func trackOf(preface *Set) *Set {
	return preface.Child("ContentStorageObject").Child("Packages").Child("PackageTracks")
}

func encode(roots ...*Set) []byte {
	env, _ := testkit.Env("encode")
	return must(EncodeMetadata(roots, EncodeOptions{LongSets: true}, env))
}

func packet(key UL, value []byte) []byte {
	return append(klv.AppendHeader(nil, key, int64(len(value)), lengthSize), value...)
}

// A part is a partition of a test file. build fills in its pack's offsets and
// counts, and then calls edit.
type part struct {
	PartitionPack
	lead, metadata, index, rest []byte
	edit                        func(*PartitionPack)
}

func pack(kind PartitionKind, sid uint32) PartitionPack {
	return PartitionPack{
		Kind: kind, Closed: true, Complete: true, MajorVersion: 1, MinorVersion: 3, KAGSize: 1, BodySID: sid,
		OperationalPattern: op1a,
	}
}

// goodParts returns a header, a body with the essence "essence", and a footer
// with an index.
func goodParts() []part {
	index := IndexSegment{
		InstanceID: id(8), EditRate: imf.Rate{Num: 25, Den: 1}, Duration: 1, IndexSID: 2, BodySID: 1,
		Entries: []IndexEntry{{Flags: 0x80}},
	}
	return []part{
		{PartitionPack: pack(HeaderPartition, 0), metadata: klv.AppendFill(encode(preface(50)), 40)},
		{PartitionPack: pack(BodyPartition, 1), rest: packet(essenceKey, []byte("essence"))},
		{PartitionPack: pack(FooterPartition, 0), index: must(index.AppendBinary(nil))},
	}
}

const ripSize = 24 + 3*ripEntrySize // of goodParts

func build(parts []part) (file []byte) {
	var rip RIP
	var footer int64
	for range 2 { // the first pass finds the footer
		file, rip = nil, nil
		previous := int64(0)
		for _, p := range parts {
			p.ThisPartition, p.PreviousPartition, p.FooterPartition = int64(len(file)), previous, footer
			p.HeaderByteCount, p.IndexByteCount = int64(len(p.metadata)), int64(len(p.index))
			previous, rip = p.ThisPartition, append(rip, RIPEntry{p.BodySID, p.ThisPartition})
			if p.edit != nil {
				p.edit(&p.PartitionPack)
			}
			file = slices.Concat(must(p.AppendBinary(file)), p.lead, p.metadata, p.index, p.rest)
		}
		footer = previous
	}
	return must(rip.AppendBinary(file))
}

func goodFile() []byte { return build(goodParts()) }

func fileWith(metadata []byte) []byte {
	parts := goodParts()
	parts[0].metadata = metadata
	return build(parts)
}

// replace changes the nth occurrence, from 1, of some bytes.
func replace(data []byte, n int, old, with []byte) []byte {
	pieces := bytes.SplitN(data, old, n+1)
	if len(pieces) <= n {
		panic("the bytes to replace are not there")
	}
	return slices.Concat(bytes.Join(pieces[:n], old), with, pieces[n])
}

func replaceID(data []byte, n int, old, with imf.ID) []byte { return replace(data, n, old[:], with[:]) }

func mustRead(t testing.TB, src imf.Source) *Reader {
	t.Helper()
	r, err := NewReader(src, imf.Env{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func regXML(t testing.TB, s *Set) string {
	t.Helper()
	var b strings.Builder
	if err := WriteRegXML(&b, s); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// dump fails the test unless the output is empty or well-formed.
func dump(t testing.TB, src imf.Source, format DumpFormat) (string, error) {
	t.Helper()
	var b bytes.Buffer
	err := Dump(t.Context(), &b, src, DumpOptions{Format: format}, imf.Env{})
	if b.Len() > 0 && format == DumpJSON && !json.Valid(b.Bytes()) {
		t.Fatalf("malformed JSON: %s", &b)
	}
	if b.Len() > 0 && format == DumpRegXML {
		_, err := xmldoc.Parse(imf.NewSource("", b.Bytes()), imf.Env{})
		if err != nil && !strings.Contains(err.Error(), "limit of 200") {
			t.Fatalf("%v: %s", err, &b)
		}
	}
	return b.String(), err
}

func segmentsOf(r *Reader, p Partition) (all []IndexSegment) {
	for x, err := range r.IndexSegments(p) {
		all = append(all, must(x, err))
	}
	return all
}
