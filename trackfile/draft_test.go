package trackfile

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

const (
	xmlDocument = `<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="` + simplescheme.Namespace + `">
  <id>urn:uuid:7d0c1f0e-52a3-4f0b-9d56-0b1f6a3c9e21</id>
  <editRate>25 1</editRate>
  <objects/>
  <events>
    <event><id>café</id><startCount>0</startCount><endCount>250</endCount></event>
  </events>
</document>
`
	jsonDocument = `{"id": "urn:uuid:7d0c1f0e-52a3-4f0b-9d56-0b1f6a3c9e21", "editRate": "24000 1001", "objects": [],
"events": [{"id": "a", "startCount": "0", "endCount": "250"}]}`

	yamlDocument = "cues:\n  - at: 12\n    say: hello\n"
	houseScheme  = "urn:example:cues"
	pngBytes     = "\x89PNG\r\n\x1a\n and so on"
	noteBytes    = "a note"
)

var rate25 = imf.Rate{Num: 25, Den: 1}

func memoryResource(id, mimeType, data string) imf.Resource {
	return imf.Resource{ID: id, MIMEType: mimeType, Size: int64(len(data)), Open: func() (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(data)), nil
	}}
}

func content(name, document string, resources ...imf.Resource) Content {
	return Content{Document: imf.NewSource(name, []byte(document)), Resources: resources}
}

func readResource(res imf.Resource) string {
	r := testkit.Must(res.Open())
	defer r.Close()
	return string(testkit.Must(io.ReadAll(r)))
}

func readDocument(r *Reader) string { return string(testkit.Must(io.ReadAll(r.Document().Reader()))) }

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Fatalf("got the error %v, want one with %q", err, text)
	}
}

// The places of the parts of a draft.
const (
	headerPart = iota
	essencePart
	indexPart
	pngPart
	notePart
	footerPart
)

// A draft is a good track file with two resources, open to changes that the
// Writer would refuse.
type draft struct {
	header   Header
	document string

	preface, storage, essence, descriptor *mxf.Set
	material, materialTrack, materialClip *mxf.Set
	file, fileTrack                       *mxf.Set
	subs, loose                           []*mxf.Set

	unterminated bool
	parts        func([]part) []part // their data includes the payload
	bytes        func([]byte) []byte
}

func newDraft() *draft {
	env, _ := testkit.Env("draft")
	d := &draft{document: xmlDocument, header: Header{
		ID:         env.NewID(),
		Descriptor: Descriptor{rate25, 2160000, filetype.XML, "UTF-8", []string{simplescheme.URI}},
		Resources: []imf.Resource{
			memoryResource("still", "image/png", pngBytes), memoryResource("note", filetype.Text, noteBytes),
		},
	}}
	d.descriptor = newDescriptor(d.header)
	d.preface = newPreface(d.header, d.descriptor, env)
	d.storage = d.preface.Child("ContentStorageObject")
	d.essence, d.subs = d.storage.Child("EssenceDataObjects"), d.descriptor.Children("SubDescriptors")
	d.material, d.file = d.storage.Children("Packages")[0], d.storage.Children("Packages")[1]
	d.materialTrack, d.fileTrack = d.material.Child("PackageTracks"), d.file.Child("PackageTracks")
	d.materialClip = mxftrack.Components(d.materialTrack)[0]
	return d
}

func (d *draft) source() imf.Source {
	env, _ := testkit.Env("sets")
	d.header.DocumentSize = int64(len(d.document))
	metadata := testkit.Must(mxf.EncodeMetadata(append([]*mxf.Set{d.preface}, d.loose...),
		mxf.EncodeOptions{Terminate: !d.unterminated}, env))
	parts := testkit.Must(newParts(d.header, metadata, env.NewID()))
	for i, payload := range map[int]string{essencePart: d.document, pngPart: pngBytes, notePart: noteBytes} {
		parts[i].data, parts[i].payload = append(parts[i].data, payload...), 0
	}
	if d.parts != nil {
		parts = d.parts(parts)
	}
	testkit.Must(assignOffsets(parts))
	var out bytes.Buffer
	for _, p := range parts {
		testkit.Must(0, (&Writer{w: &out}).begin(p))
	}
	if d.bytes != nil {
		return imf.NewSource("draft.mxf", d.bytes(out.Bytes()))
	}
	return imf.NewSource("draft.mxf", out.Bytes())
}

// A change alters a draft in one way.
type change func(*draft)

func (c change) source() imf.Source {
	d := newDraft()
	c(d)
	return d.source()
}

func all(changes ...change) change {
	return func(d *draft) {
		for _, c := range changes {
			c(d)
		}
	}
}

func describe(property, text string) change {
	return func(d *draft) { d.descriptor.Put(property, mxf.Text(text)) }
}

func without(property string) change { return func(d *draft) { d.descriptor.Delete(property) } }

func withDocument(document, mimeType, scheme string) change {
	return all(func(d *draft) { d.document = document }, describe("TextMIMEType", mimeType),
		describe("EventSchemeURIs", scheme))
}

func withTrackNumber(n int64) change {
	return func(d *draft) { d.fileTrack.Put("EssenceTrackNumber", mxf.Int(n)) }
}

func editParts(edit func([]part) []part) change { return func(d *draft) { d.parts = edit } }

func editPart(i int, edit func(*part)) change {
	return editParts(func(parts []part) []part { edit(&parts[i]); return parts })
}

func order(indexes ...int) change {
	return editParts(func(parts []part) (ordered []part) {
		for _, i := range indexes {
			ordered = append(ordered, parts[i])
		}
		return ordered
	})
}

// keyByte changes a byte of the key that follows a part's pack.
func keyByte(i, at int, b byte) change { return editPart(i, func(p *part) { p.data[at] = b }) }

func fillFirst(i int) change {
	return editPart(i, func(p *part) { p.data = append(klv.AppendFill(nil, 40), p.data...) })
}

// replace swaps a label wherever it stands for one with another byte.
func replace(label klv.UL, at int, b byte) change {
	other := label
	other[at] = b
	return func(d *draft) {
		d.bytes = func(data []byte) []byte { return bytes.ReplaceAll(data, label[:], other[:]) }
	}
}

func packet(key klv.UL, value string, lengthSize int) []byte {
	return append(klv.AppendHeader(nil, key, int64(len(value)), lengthSize), value...)
}

func noRIP(d *draft) {
	d.bytes = func(data []byte) []byte { return data[:len(data)-int(data[len(data)-1])] }
}

func noHeaderFill(d *draft) {
	editPart(headerPart, func(p *part) {
		p.data = p.data[:len(p.data)-headerFill]
		p.pack.HeaderByteCount -= headerFill
	})(d)
}

func essenceInHeader(d *draft) {
	d.parts = func(parts []part) []part {
		parts[headerPart].data = append(parts[headerPart].data, parts[essencePart].data...)
		parts[headerPart].pack.BodySID = essenceSID
		return slices.Delete(parts, essencePart, essencePart+1)
	}
}

func splitDocument(d *draft) {
	editPart(essencePart, func(p *part) {
		p.data = slices.Concat(packet(essenceKey, xmlDocument[:99], 4), packet(essenceKey, "", 4),
			packet(essenceKey, xmlDocument[99:], 4))
	})(d)
}

// openHeader moves the final metadata to the footer, as a single pass does.
func openHeader(d *draft) {
	d.parts = func(parts []part) []part {
		header, footer := &parts[headerPart], &parts[footerPart]
		header.pack.Closed, header.pack.Complete = false, false
		footer.data, footer.pack.HeaderByteCount = slices.Clone(header.data), header.pack.HeaderByteCount
		return parts
	}
}

func withFiller(d *draft) {
	filler := mxf.NewSet("Filler").Put("ComponentDataDefinition", mxf.Label(dataDefinition)).
		Put("ComponentLength", mxf.Int(50))
	d.materialClip.Put("ComponentLength", mxf.Int(d.header.Duration-50))
	d.materialTrack.Child("TrackSegment").Put("ComponentObjects", mxf.Refs(filler, d.materialClip))
}
