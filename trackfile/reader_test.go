package trackfile

import (
	"bytes"
	"errors"
	"io"
	"math/big"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/text"
)

// secondPart puts the rest of the picture, from an offset, in a further partition.
func secondPart(first, second string, offset int64) change {
	return editParts(func(parts []part) []part {
		next := parts[pngPart]
		parts[pngPart].data, next.data, next.pack.BodyOffset = packet(streamKey, first, 4),
			packet(streamKey, second, 4), offset
		return slices.Insert(parts, pngPart+1, next)
	})
}

func TestReaderForgives(t *testing.T) {
	tests := map[string]struct {
		change change
		want   []*rule.Rule
	}{
		"nothing": {all(), nil},
		"key and number end 00": {
			all(keyByte(essencePart, 15, 0), withTrackNumber(0x17011000)), []*rule.Rule{rule.TrackEssenceKeyZero},
		},
		"only the key ends 00": {
			keyByte(essencePart, 15, 0), []*rule.Rule{rule.TrackEssenceKeyZero, rule.TrackNumber},
		},
		"only the number ends 00": {withTrackNumber(0x17011000), []*rule.Rule{rule.TrackNumber}},
		"another element number": {
			all(keyByte(essencePart, 15, 2), withTrackNumber(0x17011002)), []*rule.Rule{rule.TrackEssenceKey},
		},
		"key version":             {keyByte(essencePart, 7, 9), nil},
		"label version":           {replace(containerLabel, 7, 1), nil},
		"no RIP":                  {noRIP, nil},
		"no index":                {order(headerPart, essencePart, pngPart, notePart, footerPart), nil},
		"index first":             {order(headerPart, indexPart, essencePart, pngPart, notePart, footerPart), nil},
		"streams reversed, first": {order(headerPart, notePart, pngPart, essencePart, indexPart, footerPart), nil},
		"essence in the header":   {essenceInHeader, nil},
		"fill after a stream":     {fillFirst(pngPart), nil},
		"fill after a body pack":  {fillFirst(essencePart), nil},
		"no header fill":          {noHeaderFill, nil},
		"open header":             {openHeader, nil},
		"unterminated strings":    {func(d *draft) { d.unterminated = true }, nil},
		"no ContainerDuration":    {without("EssenceLength"), nil},
		"no LinkedTrackID":        {without("LinkedTrackID"), nil},
		"no EssenceContainerData": {func(d *draft) { d.storage.Delete("EssenceDataObjects") }, nil},
		"spaces round the scheme": {
			func(d *draft) { describe("EventSchemeURIs", "  "+d.header.Schemes[0]+" ")(d) }, nil,
		},
		"split document":     {splitDocument, []*rule.Rule{rule.TrackDocumentSplit}},
		"another stream key": {keyByte(pngPart, 11, 0x0d), []*rule.Rule{rule.TrackStreamKey}},
		"continued stream":   {secondPart(pngBytes[:5], pngBytes[5:], 25), []*rule.Rule{rule.TrackStreamSplit}},
		"repeated stream":    {secondPart(pngBytes, pngBytes, 0), []*rule.Rule{rule.TrackStreamSplit}},
		"9-byte lengths": {editParts(func(parts []part) []part {
			parts[essencePart].data, parts[pngPart].data = packet(essenceKey, xmlDocument, 9),
				packet(streamKey, pngBytes, 9)
			return parts
		}), nil},
		"foreign sub-descriptor": {func(d *draft) {
			d.descriptor.Put("SubDescriptors",
				mxf.Refs(mxf.NewSet("ContainerConstraintsSubDescriptor"), d.subs[0], d.subs[1]))
		}, nil},
		"run-in": {
			func(d *draft) { d.bytes = func(b []byte) []byte { return append([]byte("run-in"), b...) } },
			[]*rule.Rule{rule.MXFRunIn},
		},
	}
	for name, tt := range tests {
		t.Run(name, func(t *testing.T) {
			env, found := testkit.Env("")
			r, err := NewReader(tt.change.source(), env)
			if err != nil {
				t.Fatal(err)
			}
			h := newDraft().header
			if r.ID != h.ID || !reflect.DeepEqual(r.Descriptor, h.Descriptor) || r.Offset != nil {
				t.Errorf("got %+v, want %+v", r, h)
			}
			if err := iotest.TestReader(r.Document().Reader(), []byte(xmlDocument)); err != nil {
				t.Error(err)
			}
			if len(r.Resources) != 2 || readResource(r.Resources[0]) != pngBytes ||
				readResource(r.Resources[1]) != noteBytes {
				t.Errorf("wrong resources: %+v", r.Resources)
			}
			if len(found.Codes()) != len(tt.want) ||
				slices.ContainsFunc(tt.want, func(r *rule.Rule) bool { return !found.Has(r) }) {
				t.Errorf("found %v", *found)
			}
		})
	}
}

func TestReaderForgivesAMissingEncoding(t *testing.T) {
	env, found := testkit.Env("")
	r := testkit.Must(NewReader(without("TextCharacterEncoding").source(), env))
	if readDocument(r) != xmlDocument || r.Descriptor.Encoding != "" || !found.Has(rule.TrackProperty) {
		t.Errorf("got %+v and %v", r, *found)
	}
}

func TestReaderRefuses(t *testing.T) {
	streamID := func(n int64) change { return func(d *draft) { d.subs[1].Put(propStreamID, mxf.Int(n)) } }
	for want, c := range map[string]change{
		`does not hold generic stream 13, the bytes of resource "note"`: order(headerPart, essencePart, indexPart,
			pngPart, footerPart),

		"does not hold generic stream 12": editPart(pngPart, func(p *part) { p.data = nil }),
		"holds no Timed Events document":  order(headerPart, indexPart, pngPart, notePart, footerPart),
		"the document is empty":           func(d *draft) { d.document = "" },
		"encrypted": editPart(essencePart,
			func(p *part) { p.data = packet(encryptedKey, "secret", 4) }),
		"stream id 12":           streamID(12),
		"stream id 10":           streamID(essenceSID),
		"has no " + propStreamID: func(d *draft) { d.subs[0].Delete(propStreamID) },
		"different sizes":        secondPart(pngBytes[:5], pngBytes[5:], 0),
		"footer partition":       order(headerPart, essencePart, indexPart, pngPart, notePart),
		"valid edit rate": all(without("SampleRate"),
			func(d *draft) { d.fileTrack.Delete("EditRate") }),
		"Timed Text":      timedText,
		"not an MXF file": func(d *draft) { d.bytes = func([]byte) []byte { return []byte(xmlDocument) } },
		"past the limit of 65536 packets": editPart(essencePart,
			func(p *part) { p.data = bytes.Repeat(packet(essenceKey, "x", 1), maxPieces+1) }),
	} {
		t.Run(want, func(t *testing.T) {
			_, err := NewReader(c.source(), imf.Env{})
			wantError(t, err, want)
		})
	}
}

// timedText gives the draft another descriptor, and the label of ST 429-5.
func timedText(d *draft) {
	d.descriptor.Class = mxf.LookupClass("DataEssenceDescriptor")
	d.bytes = func(b []byte) []byte { return bytes.ReplaceAll(b, containerLabel[:], timedTextLabel[:]) }
}

// The standard prints 7f, which stands for any coding, and no file may use it.
func TestPlaceholderDescriptorKey(t *testing.T) {
	r, err := NewReader(replace(klv.MustParseUL("060e2b34.02530101.0d010101.01018113"), 5, 0x7f).source(), imf.Env{})
	if err == nil && readDocument(r) != xmlDocument || err != nil && !errors.Is(err, ErrNotTimedEvents) {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestOffsetIsNeverSilent(t *testing.T) {
	fileOrigin := func(d *draft) { d.fileTrack.Put("Origin", mxf.Int(50)) }
	nestSequence := func(d *draft) {
		outer := mxf.NewSet("Sequence").Put("ComponentObjects", d.materialTrack.Get("TrackSegment"))
		d.materialTrack.Put("TrackSegment", mxf.Refs(outer))
	}
	for name, tt := range map[string]struct {
		change change
		want   *big.Rat
	}{
		"filler":          {withFiller, big.NewRat(2, 1)},
		"file origin":     {fileOrigin, big.NewRat(-2, 1)},
		"material origin": {func(d *draft) { d.materialTrack.Put("Origin", mxf.Int(5)) }, big.NewRat(-1, 5)},
		"start position":  {func(d *draft) { d.materialClip.Put("StartPosition", mxf.Int(1)) }, big.NewRat(-1, 25)},
		"nested sequence": {all(withFiller, nestSequence), big.NewRat(2, 1)},
		"cancelled":       {all(withFiller, fileOrigin), nil},
	} {
		env, found := testkit.Env("")
		got := testkit.Must(NewReader(tt.change.source(), env)).Offset
		if (got == nil) != (tt.want == nil) || got != nil && got.Cmp(tt.want) != 0 || !found.Has(rule.TrackOffset) {
			t.Errorf("%s: got %v and %v, want %v", name, got, *found, tt.want)
		}
	}
}

func TestCutAtEveryByte(t *testing.T) {
	for name, c := range map[string]change{"as written": all(), "open header": openHeader} {
		whole := c.source()
		data := testkit.Must(io.ReadAll(whole.Reader()))
		rip := whole.Size - int64(data[len(data)-1])
		for size := range whole.Size {
			// Within the fill, one byte is like the next.
			if (testing.Short() || name != "as written") && size%97 != 0 && size > 64 &&
				data[size]|data[size-20]|data[size-64] == 0 {
				continue
			}
			r, err := NewReader(imf.NewSource("cut.mxf", data[:size]), imf.Env{})
			_, placed := errors.AsType[*imf.Error](err)
			switch {
			case size >= rip && (err != nil || readDocument(r) != xmlDocument ||
				readResource(r.Resources[1]) != noteBytes):
				t.Fatalf("%s, cut in the RIP at %d: %v", name, size, err)
			case size < rip && (!placed || size >= 16 && !errors.Is(err, klv.ErrTruncated)):
				t.Fatalf("%s, cut at %d: got the error %v", name, size, err)
			}
		}
	}
}

func TestDetect(t *testing.T) {
	if !Detect(newDraft().source()) || Detect(change(timedText).source()) ||
		Detect(imf.NewSource("", []byte(xmlDocument))) {
		t.Error("Detect is wrong about a track file, Timed Text or a document")
	}
	whole := testkit.Must(io.ReadAll(newDraft().source().Reader()))
	if !Detect(imf.NewSource("", whole[:1500])) || !Detect(imf.NewSource("", append(make([]byte, 65000), whole...))) {
		t.Error("Detect misses a track file that is cut in its metadata, or has a long run-in")
	}
}

func FuzzReader(f *testing.F) {
	for _, c := range []change{noHeaderFill, all(withFiller, noHeaderFill)} {
		f.Add(testkit.Must(io.ReadAll(c.source().Reader())))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		src := imf.NewSource("fuzz.mxf", data)
		env, found := testkit.Env("")
		checkErr := Check(t.Context(), src, env)
		r, err := NewReader(src, imf.Env{})
		if err != nil {
			if checkErr == nil && !slices.ContainsFunc(*found,
				func(f imf.Finding) bool { return f.Severity == imf.SeverityError }) {
				t.Fatalf("the reader fails with %v, but Check found only %v", err, *found)
			}
			return
		}
		if n := len(readDocument(r)); n == 0 || int64(n) != r.Document().Size {
			t.Fatalf("read %d bytes of %d", n, r.Document().Size)
		}
		for _, res := range r.Resources {
			if int64(len(readResource(res))) != res.Size {
				t.Fatalf("%+v has another size", res)
			}
		}
		if err := writeManifest(io.Discard, r, fileNames(r, text.Names{}), env); err != nil {
			t.Fatal(err)
		}
	})
}
