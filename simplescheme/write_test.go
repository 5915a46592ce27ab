package simplescheme

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

func documentOf(events ...Event) *Document {
	return &Document{ID: "urn:doc", EditRate: imf.Rate{Num: 25, Den: 1}, Events: EventsOf(events...)}
}

func TestWriteEmpty(t *testing.T) {
	for form, want := range map[Form]string{
		XML: `<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="` + Namespace + `">
  <id>urn:doc</id>
  <editRate>25 1</editRate>
  <objects/>
  <events/>
</document>
`,
		JSON: `{
  "id": "urn:doc",
  "editRate": "25 1",
  "objects": [],
  "events": []
}
`} {
		var b strings.Builder
		err := Write(&b, &Document{ID: "urn:doc", EditRate: imf.Rate{Num: 25, Den: 1}}, form)
		if err != nil || b.String() != want {
			t.Errorf("got %s, %v", &b, err)
		}
	}
}

func TestWriteRefuses(t *testing.T) {
	with := func(f Field) *Document { return documentOf(Event{ID: "a", Fields: Fields{f}}) }
	cycle := Fields{{Name: "x", Kind: Group}}
	cycle[0].Fields = cycle
	objects := documentOf()
	objects.Objects = []Object{{ID: "o"}, {ID: "o"}}
	for _, c := range []struct {
		want string
		doc  *Document
	}{
		{"has no id", &Document{EditRate: imf.Rate{Num: 25, Den: 1}}},
		{"has no edit rate", &Document{ID: "urn:doc"}},
		{`events 1 and 3 both have the id "a"`, documentOf(Event{ID: "a"}, Event{ID: "b"}, Event{ID: "a"})},
		{"objects 1 and 2 both", objects},
		{`event 1 ("a,b"): its id holds a comma`, documentOf(Event{ID: "a,b"})},
		{"before its start", documentOf(Event{ID: "a", Start: At(1), End: At(0)})},
		{"not UTF-8", documentOf(Event{ID: "\xff"})},
		{"not UTF-8", with(Field{Name: "x", Value: "\xff"})},
		{"does not fit its kind", with(Field{Name: "x", Kind: Number, Value: "01"})},
		{"does not fit its kind", with(Field{Name: "x", Kind: Bool, Value: "yes"})},
		{"does not fit its kind", with(Field{Name: "x", Fields: Fields{{Name: "y"}}})},
		{"cannot be in the namespace", with(Field{Namespace: Namespace, Name: "endCount"})},
		{"cannot have the attribute", with(Field{Name: "x", Attrs: []Attr{{Name: "a b"}}})},
		{"cannot have the attribute", with(Field{Name: "x", Attrs: []Attr{{Name: "a"}, {Name: "a"}}})},
		{"nested past the limit", with(cycle[0])},
		{"value is past the limit", with(Field{Name: "x", Value: strings.Repeat("x", source.MaxToken)})},
	} {
		for _, form := range []Form{XML, JSON} {
			if err := Write(io.Discard, c.doc, form); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want %s", form, err, c.want)
			}
		}
	}
	err := Write(io.Discard, documentOf(Event{ID: "a\x00"}), XML)
	if err == nil || !strings.Contains(err.Error(), "U+0000") {
		t.Errorf("a NUL in an id: got %v", err)
	}
	if err := Write(io.Discard, documentOf(), "yaml"); err == nil {
		t.Error("YAML is written")
	}
}

// Whatever depth Write accepts, Read does.
func TestDeepestFields(t *testing.T) {
	for _, form := range []Form{XML, JSON} {
		f := Field{Name: "x", Attrs: []Attr{{Name: "k"}}}
		for depth := 1; ; depth++ {
			var b strings.Builder
			top := f
			top.Namespace = "urn:a"
			if err := Write(&b, documentOf(Event{Fields: Fields{top}}), form); err != nil {
				if depth < source.MaxDepth-5 {
					t.Errorf("%s: depth %d: %v", form, depth, err)
				}
				break
			}
			mustConvert(t, b.String(), form)
			f = Field{Name: "x", Kind: Group, Fields: Fields{f}}
		}
	}
}

// longest keeps the size of the largest write.
type longest int

func (l *longest) Write(p []byte) (int, error) {
	*l = max(*l, longest(len(p)))
	return len(p), nil
}

func TestOneLargeEventIsNotBuffered(t *testing.T) {
	doc := documentOf(Event{Fields: Fields{{Name: "x", Kind: List, Fields: make(Fields, 50_000)}}})
	for _, form := range []Form{XML, JSON} {
		var l longest
		if err := Write(&l, doc, form); err != nil || l > 2*flushSize {
			t.Errorf("%s: a write of %d bytes, %v", form, l, err)
		}
	}
}

func TestWritePassesErrorsOn(t *testing.T) {
	r, w := io.Pipe()
	r.CloseWithError(errDisk)
	if err := Write(w, documentOf(), XML); !errors.Is(err, errDisk) {
		t.Errorf("of the writer: got %v", err)
	}
	doc := documentOf()
	doc.Events = func(yield func(Event, error) bool) { yield(Event{}, errDisk) }
	if err := Write(io.Discard, doc, JSON); !errors.Is(err, errDisk) {
		t.Errorf("of the events: got %v", err)
	}
}

func BenchmarkConvert(b *testing.B) {
	for _, forms := range [][2]Form{{XML, JSON}, {JSON, XML}} {
		b.Run(string(forms[0]+"-to-"+forms[1]), func(b *testing.B) {
			src := manyEvents(b, 100_000, forms[0])
			b.SetBytes(src.Size)
			b.ReportAllocs()
			for b.Loop() {
				if err := Convert(io.Discard, src, forms[1], imf.Env{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestOurSchemesHaveTheirNamesAsPrefixes(t *testing.T) {
	out := mustConvert(t,
		inJSON(`"urn:imf-tev:scheme:tlc:1": {"label": "a"}, "urn:imf-tev:scheme:tlc:2": {"label": "b"}`), XML)
	if !strings.Contains(out, "<tlc:label>a<") || !strings.Contains(out, "<ns2:label>b<") {
		t.Errorf("got %s", out)
	}
}
