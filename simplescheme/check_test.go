package simplescheme

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

const goodXML = `<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="` + Namespace + `" xmlns:x="urn:x">
<id>urn:doc</id><editRate>25 1</editRate>
<objects><object><id>A</id><x:role>lead</x:role></object></objects>
<events>
<event><id>A</id><startCount>-5</startCount><endCount>10</endCount><x:name>Café</x:name></event>
<event><id>B</id></event>
</events>
</document>`

const goodJSON = `{"id": "urn:doc", "editRate": "25 1",
"objects": [{"id": "A", "urn:x": {"role": "lead"}}],
"events": [
{"id": "A", "startCount": "-5", "endCount": "10", "urn:x": {"name": "Café"}},
{"id": "B"}
]}`

// edit replaces the first of each pair by the second, once.
func edit(doc string, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(doc, pair[0]) {
			panic("the document lacks " + pair[0])
		}
		doc = strings.Replace(doc, pair[0], pair[1], 1)
	}
	return doc
}

func sourceOf(doc string) imf.Source { return imf.NewSource("t", []byte(doc)) }

func check(t testing.TB, doc string) (Summary, testkit.Findings) {
	t.Helper()
	env, found := testkit.Env("")
	sum, err := Check(t.Context(), sourceOf(doc), env)
	testkit.NoError(t, err)
	return sum, *found
}

// convert uses Read and Write, and panics if Convert does not do the same.
func convert(doc string, form Form, env imf.Env) (string, error) {
	var outputs [2]strings.Builder
	var notes [2][]imf.Finding
	envOf := func(i int) imf.Env {
		return imf.Env{IDs: imf.SeededIDs(nil), OnFinding: func(f imf.Finding) { notes[i] = append(notes[i], f) }}
	}
	d, err := Read(sourceOf(doc), envOf(0))
	onePass := Convert(&outputs[1], sourceOf(doc), form, envOf(1))
	if err == nil {
		err = Write(&outputs[0], d, form)
	}
	// XML may refuse an early event before one pass has come to a later fault.
	mayFailOtherwise := err != nil && onePass != nil && form != JSON
	errorsDiffer := fmt.Sprint(err) != fmt.Sprint(onePass) && !mayFailOtherwise
	resultsDiffer := outputs[0].String() != outputs[1].String() || !slices.Equal(notes[0], notes[1])
	if errorsDiffer || err == nil && resultsDiffer {
		panic(fmt.Sprintf("Convert gives %v, %v, %s\nRead and Write give %v, %v, %s", onePass, notes[1], &outputs[1],
			err, notes[0], &outputs[0]))
	}
	for _, f := range notes[0] {
		env.Report(f)
	}
	return outputs[0].String(), err
}

func mustConvert(t testing.TB, doc string, form Form) string {
	t.Helper()
	out, err := convert(doc, form, imf.Env{})
	if err != nil {
		t.Fatalf("%v in\n%s", err, doc)
	}
	return out
}

func utf16LE(s string) string {
	var b []byte
	for _, r := range s {
		b = append(b, byte(r), byte(r>>8))
	}
	return string(b)
}

type outcome int

const (
	sound    outcome = iota // valid, though there may be advice
	restored                // mended into the good document
	mended                  // mended into another
	refused
)

// A variant is a good document with at most one fault.
type variant struct {
	rule    *rule.Rule
	outcome outcome
	doc     string
}

func variants() []variant {
	x := func(pairs ...string) string { return edit(goodXML, pairs...) }
	j := func(pairs ...string) string { return edit(goodJSON, pairs...) }
	huge := strings.Repeat("9", 40)
	return []variant{
		{nil, sound, goodXML},
		{nil, sound, goodJSON},
		{nil, sound, "\ufeff" + goodXML},
		{nil, sound, utf16LE("\ufeff" + x("UTF-8", "UTF-16"))},
		{nil, sound, x("UTF-8", "ISO-8859-1", "é", "\xe9")},
		{nil, sound, x("UTF-8", "US-ASCII", "é", "&#233;")},
		{nil, sound, x("-5", "-"+huge, ">10<", ">"+huge+"<")},
		{nil, sound, j("-5", "-"+huge, `"10"`, `"`+huge+`"`)},
		{nil, sound, x("-5", "10")},
		{nil, sound, x("-5", "<![CDATA[-]]><!-- c -->&#53;")},
		{nil, sound, x("urn:doc", "\n urn:doc\n")},
		{nil, sound, x("<id>B", "<id>A ")},
		{nil, sound, x("<id>B</id>", "<id/>")},
		{nil, sound, x(` xmlns:x`, ` xmlns:xsi="`+xsiNamespace+`" xsi:schemaLocation="urn:x x.xsd" xmlns:x`)},
		{nil, sound, x("</events>", "</events><x:id/>")},
		{nil, sound, j(`"id": "B"`, `"note": [1], "\u0069d": "B"`)},

		{rule.DocMalformed, refused, x("</x:name>", "")},
		{rule.DocMalformed, refused, goodXML[:len(goodXML)-1]},
		{rule.DocMalformed, refused, x("lead", "\xe9")},
		{rule.DocMalformed, refused, x("UTF-8", "Klingon")},
		{rule.DocMalformed, refused, j(`"B"}`, `"B"},`)},
		{rule.DocMalformed, refused, j(`"B"}`, `"B", "id": "C"}`)},
		{rule.DocMalformed, refused, goodJSON + "{}"},
		{rule.DocMalformed, refused, "id: yaml"},
		{rule.DocMalformed, refused, ""},
		{rule.DocRoot, refused, "<events/>"},
		{rule.DocRoot, refused, "[]"},
		{rule.DocNamespace, restored, x(Namespace, URI)},
		{rule.DocNamespace, restored, x(Namespace, "")},
		{rule.DocEncodingDeclaration, restored, x("UTF-8", "UTF-16")},
		{rule.DocEncodingDeclaration, restored, x("UTF-8", "US-ASCII")},
		{rule.DocEncodingDeclaration, restored, x("UTF-8", "ISO-8859-1")},
		{rule.DocEncodingDeclaration, restored, x("é", "\xe9")},
		{rule.DocEncodingDeclaration, restored, x(` encoding="UTF-8"`, "", "é", "\xe9")},
		{rule.DocEncodingDeclaration, restored, "\ufeff" + x("UTF-8", "ISO-8859-1")},
		{rule.DocEncodingDeclaration, restored, utf16LE("\ufeff" + goodXML)},
		{rule.DocEncodingDeclaration, restored, utf16LE(x("UTF-8", "UTF-16"))},
		{rule.DocJSONEncoding, restored, "\ufeff" + goodJSON},
		{rule.DocJSONEncoding, restored, utf16LE("\ufeff" + goodJSON)},
		{rule.DocJSONEncoding, restored, j("é", "\xe9")},

		{rule.DocIDMissing, mended, x("<id>urn:doc</id>", "")},
		{rule.DocIDMissing, mended, x("urn:doc", " ")},
		{rule.DocIDMissing, mended, j(`"id": "urn:doc",`, "")},
		{rule.DocIDNotURI, sound, x("urn:doc", "reel 1")},
		{rule.DocIDNotURI, sound, j("urn:doc", "1:a")},
		{rule.DocRateMissing, refused, x("<editRate>25 1</editRate>", "")},
		{rule.DocRateMissing, refused, j(`"editRate": "25 1",`, "")},
		{rule.DocRateInvalid, refused, x("25 1", "25 0")},
		{rule.DocRateInvalid, refused, j("25 1", "-25 1")},
		{rule.DocRateInvalid, refused, j("25 1", "24.7")},
		{rule.DocRateSpelling, restored, x("25 1", "25/1")},
		{rule.DocRateSpelling, restored, j("25 1", "25")},
		{rule.DocListMissing, mended, x("<objects>", "<!--", "</objects>", "-->")},
		{rule.DocListMissing, mended, j(`"objects"`, `"things"`)},
		{rule.DocListMissing, mended, j(`"events"`, `"things"`)},

		{rule.DocEntryIDMissing, refused, x("<id>B</id>", "")},
		{rule.DocEntryIDMissing, refused, j(`"id": "A",`, "")},
		{rule.DocIDComma, refused, x("<id>A", "<id>A,")},
		{rule.DocIDComma, refused, j(`"B"`, `"B\u002c"`)},
		{rule.DocIDDuplicate, refused, x("<id>B", "<id>&#65;")},
		{rule.DocIDDuplicate, refused, x("</objects>", "<object><id>A</id></object></objects>")},
		{rule.DocIDDuplicate, refused, j(`"B"`, `"\u0041"`)},
		{rule.DocCountInvalid, refused, x("-5", "")},
		{rule.DocCountInvalid, refused, x("-5", "-")},
		{rule.DocCountInvalid, refused, x("-5", "1_0")},
		{rule.DocCountInvalid, refused, x("-5", "00:00:00:05")},
		{rule.DocCountInvalid, refused, j("-5", "1.5")},
		{rule.DocNumberForm, restored, x(">10<", ">+10<")},
		{rule.DocNumberForm, restored, x("-5", "\n-5 ")},
		{rule.DocNumberForm, restored, x("25 1", "25  1")},
		{rule.DocNumberForm, restored, j("-5", "-05")},
		{rule.DocNumberForm, restored, j("25 1", "025 1")},
		{rule.DocNumberForm, mended, j("-5", "-0")},
		{rule.DocEndBeforeStart, refused, x("-5", "11")},
		{rule.DocEndBeforeStart, refused, j("-5", huge+"0", `"10"`, `"`+huge+`"`)},

		{rule.DocJSONType, restored, j(`"-5"`, "-5", `"10"`, "10.0")},
		{rule.DocJSONType, restored, j(`"B"`, `"B", "endCount": null`)},
		{rule.DocJSONType, mended, j(`"B"`, "7")},
		{rule.DocJSONType, mended, j(`"objects"`, `"objects": null, "things"`)},
		{rule.DocJSONType, refused, j(`"objects"`, `"objects": {"a": [1]}, "things"`)},
		{rule.DocJSONType, refused, j(`"25 1"`, "[25, 1]")},
		{rule.DocJSONType, refused, j(`{"id": "B"}`, `"B"`)},
		{rule.DocLookalike, sound, j("startCount", "start_count")},
		{rule.DocLookalike, sound, j("endCount", "End")},

		{rule.DocOrder, restored, x("<id>urn:doc</id>", "", "</events>", "</events><id>urn:doc</id>")},
		{rule.DocOrder, restored, x("<endCount>10</endCount>", "", "</x:name>", "</x:name><endCount>10</endCount>")},
		{rule.DocRepeated, refused, x("<id>B</id>", "<id>B</id><id>C</id>")},
		{rule.DocRepeated, refused, x("</events>", "</events><events/>")},
		{rule.DocUnknownElement, mended, x("<id>B</id>", "<id>B</id><note><by>me</by></note>")},
		{rule.DocUnknownElement, mended, x("<id>B</id>", `<id>B</id><note xmlns=""/>`)},
		{rule.DocUnknownElement, refused, x("<id>B</id>", "<id>B</id><startcount>1</startcount>")},
		{rule.DocUnknownElement, refused, x("<endCount>", `<endCount xmlns="">`)},
		{rule.DocUnknownElement, refused, x("</events>", "</events><event><id>C</id></event>")},
		{rule.DocUnknownElement, refused, x("-5", "-5<x:unit/>")},
		{rule.DocListContent, mended, x("</events>", "<x:note/></events>")},
		{rule.DocListContent, refused, x("</events>", "<Event/></events>")},
		{rule.DocListContent, refused, x("</events>", "<x:event/></events>")},
		{rule.DocStrayText, refused, x("</events>", "oops</events>")},
		{rule.DocMapping, refused, x("<x:name>", `<x:name xmlns:map="`+mappingNamespace+`" map:type="number">`)},
		{rule.DocMapping, refused, x("Café", `<x:a/><x:b xmlns:map="`+mappingNamespace+`" map:other=""/>`)},
		{rule.DocAttribute, restored, x("<event><id>B</id>", `<event id="B">`)},
		{rule.DocAttribute, restored, x("<event>", `<event x:name="Café">`, "<x:name>Café</x:name>", "")},
		{rule.DocAttribute, refused, x("<event>", `<event start="3">`)},
	}
}

func TestEveryRule(t *testing.T) {
	faults := map[*rule.Rule]testkit.Fault{}
	for _, v := range variants() {
		if v.rule != nil {
			faults[v.rule] = func(t *testing.T, env imf.Env) {
				if _, err := Check(t.Context(), sourceOf(v.doc), env); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	testkit.Faults(t, rule.Document, faults)
}

// Check and Read agree on every variant, and what is mended then conforms.
func TestVariants(t *testing.T) {
	good := mustConvert(t, goodXML, JSON)
	for _, v := range variants() {
		sum, found := check(t, v.doc)
		var want []string
		if v.rule != nil {
			want = []string{v.rule.Code}
		}
		mendable := v.outcome == restored || v.outcome == mended
		if !slices.Equal(found.Codes(), want) || sum.Valid != (v.outcome == sound) || sum.Mendable != mendable {
			t.Errorf("want %v, got %v and %+v in\n%s", want, found, sum, v.doc)
			continue
		}
		env, notes := testkit.Env("")
		out, err := convert(v.doc, JSON, env)
		e, isRefused := errors.AsType[*imf.Error](err)
		lacksPlaceOrAdvice := isRefused && (e.Place.Line == 0 || !strings.Contains(err.Error(), "; "))
		if isRefused != (v.outcome == refused) || lacksPlaceOrAdvice {
			t.Errorf("%v: Read gave %v for\n%s", want, err, v.doc)
		}
		if !mendable {
			continue
		}
		_, found = check(t, mustConvert(t, v.doc, XML))
		if len(found) > 0 || !notes.Has(rule.DocMended) || v.outcome == restored && out != good {
			t.Errorf("%v: mended with notes %v and findings %v into\n%s", want, *notes, found, out)
		}
	}
}

func TestAllFindingsHavePlaces(t *testing.T) {
	for doc, want := range map[string]string{
		edit(goodXML, "25 1", "25/1", "-5", "11", "<id>B</id>", "<id>A</id><endCount>é</endCount><a/>", "</document>",
			"</doc>"): "" +
			"doc-rate-spelling@3:17 doc-end-before-start@6:1 doc-id-duplicate@7:8 doc-count-invalid@7:18 doc-unknown-element@7:40 doc-malformed@9:1",
		edit(goodJSON, "25 1", "25/1", "-5", "11", `"B"`, `"A", "endCount": 1e3`): "" +
			"doc-rate-spelling@1:31 doc-end-before-start@4:1 doc-id-duplicate@5:8 doc-json-type@5:25 doc-count-invalid@5:25",
	} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			_, found := check(t, strings.ReplaceAll(doc, "\n", newline))
			var got []string
			for _, f := range found {
				got = append(got, fmt.Sprintf("%s@%d:%d", f.Code, f.Place.Line, f.Place.Column))
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%q: got %v, want %s", newline, got, want)
			}
		}
	}
}

func TestSummary(t *testing.T) {
	const markers, tlc = ourSchemes + "markers:1", ourSchemes + "tlc:1"
	want := Summary{
		Form: XML, Encoding: "UTF-8", MIMEType: "text/xml", ID: "urn:doc", EditRate: imf.Rate{Num: 25, Den: 1},
		Objects: 1, Events: 2, First: At(-5), Last: At(10), LastStart: At(-5),
		Schemes: []string{URI}, Valid: true,
	}
	if got, _ := check(t, goodXML); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	for doc, want := range map[string][]string{
		edit(goodXML, "urn:x", markers):                   {markers, URI},
		edit(goodJSON, "urn:x", markers):                  {markers, URI},
		edit(goodJSON, "urn:x", markers, "urn:x", tlc):    {URI},
		edit(goodJSON, `"Café"`, `{"`+markers+`": "no"}`): {URI},
	} {
		if got, _ := check(t, doc); !slices.Equal(got.Schemes, want) {
			t.Errorf("got %v, want %v", got.Schemes, want)
		}
	}
}

func TestCorpus(t *testing.T) {
	names := slices.Concat(testkit.Glob(t, "track-files/*/events*"), testkit.Glob(t, "track-files/*/props_data.xml"))
	events := map[string]int64{"events.json": 3, "events.xml": 5, "events_example.xml.bin": 2, "props_data.xml": 2}
	for _, name := range names {
		data, _ := io.ReadAll(testkit.Source(t, name).Reader())
		doc := string(data)
		sum, found := check(t, doc)
		form, _ := Detect(sourceOf(doc))
		if len(found) > 0 || !sum.Valid || form != sum.Form || sum.Events != events[filepath.Base(name)] {
			t.Errorf("%s: %v, %+v", name, found, sum)
		}
		if sum.Form == XML {
			sameXML(t, doc, mustConvert(t, mustConvert(t, doc, JSON), XML))
		} else {
			sameJSON(t, doc, mustConvert(t, mustConvert(t, doc, XML), JSON))
		}
	}
}

// Ids that share a hash are not thereby duplicates.
func TestIDSetIsExact(t *testing.T) {
	ids := newIDSet()
	for _, id := range []string{"a", "a", "b", "b"} { // makes both suspects
		ids.add([]byte(id))
	}
	if !ids.endFirstPass() {
		t.Fatal("no suspects")
	}
	for n, c := range []struct {
		id    string
		first int64
	}{{"a", 0}, {"b", 0}, {"c", 0}, {"b", 2}, {"b", 2}} {
		if first, ok := ids.repeats([]byte(c.id), int64(n+1)); first != c.first || ok != (c.first > 0) {
			t.Errorf("id %d: got %d, %v", n+1, first, ok)
		}
	}
}

func TestLimits(t *testing.T) {
	for name, doc := range map[string]string{
		"digits":     edit(goodXML, "-5", strings.Repeat("1", maxCountDigits+1)),
		"XML depth":  edit(goodXML, "Café", strings.Repeat("<a>", 300)),
		"JSON depth": edit(goodJSON, `"Café"`, strings.Repeat("[", 300)),
	} {
		_, err := Check(t.Context(), sourceOf(doc), imf.Env{})
		if err == nil || !strings.Contains(err.Error(), "past the limit") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	_, err := Check(t.Context(), sourceOf(edit(goodJSON, "25 1", "99999999999999999999 1")), imf.Env{})
	if !errors.Is(err, imf.ErrOverflow) {
		t.Errorf("rate: got %v", err)
	}
	wide := edit(inXML("<a:x>"+strings.Repeat("<b:y/>", 60_000)+"</a:x>"), "urn:b", "urn:"+strings.Repeat("b", 4000))
	if _, err := Read(sourceOf(wide), imf.Env{}); err == nil || !strings.Contains(err.Error(), "past the limit") {
		t.Errorf("a long namespace on many fields: got %v", err)
	}
	w := &walker{held: maxFields - 2}
	j := newJSONWalker(w, strings.NewReader("[1,2,3]"))
	kind, _ := j.next()
	j.literal("", kind, nil)
	if w.err == nil || !strings.Contains(w.err.Error(), "1:6: past the limit") {
		t.Errorf("fields: got %v", w.err)
	}
}

// A flaky source fails from its nth read on.
type flaky struct {
	io.ReaderAt
	n int
}

var errDisk = errors.New("disk failure")

func (f *flaky) ReadAt(p []byte, off int64) (int, error) {
	f.n--
	if f.n < 0 {
		return 0, errDisk
	}
	return f.ReaderAt.ReadAt(p, off)
}

func TestFailedReadIsNoFinding(t *testing.T) {
	for _, doc := range []string{goodXML, goodJSON} {
		for n := 0; ; n++ {
			src := sourceOf(doc)
			data := &flaky{src.Data, n}
			src.Data = data
			env, found := testkit.Env("")
			_, err := Check(t.Context(), src, env)
			if len(*found) > 0 || errors.Is(err, errDisk) != (data.n < 0) {
				t.Fatalf("read %d: got %v and %v", n, err, *found)
			}
			if err == nil {
				break
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, sourceOf(goodXML), imf.Env{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

// manyEvents returns a document of n events with a few fields each.
func manyEvents(t testing.TB, n int, form Form) imf.Source {
	const space = "http://www.example.com/shots"
	doc := &Document{ID: "urn:doc", EditRate: imf.Rate{Num: 24, Den: 1}, Events: func(yield func(Event, error) bool) {
		for i := range int64(n) {
			fields := Fields{
				{Namespace: space, Name: "name", Value: fmt.Sprint("Shot ", i%977)},
				{Namespace: space, Name: "max", Value: fmt.Sprint(i % 4000)},
				{Namespace: space, Name: "mean", Value: fmt.Sprint(i % 400)},
			}
			if !yield(Event{fmt.Sprint("E", i), At(i), At(i + 1), fields}, nil) {
				return
			}
		}
	}}
	var b bytes.Buffer
	testkit.NoError(t, Write(&b, doc, form))
	return imf.NewSource("many", b.Bytes())
}

func TestCheckOfManyEvents(t *testing.T) {
	if testing.Short() {
		t.Skip("the inputs are large")
	}
	const n = 40_000
	for _, form := range []Form{XML, JSON} {
		src := manyEvents(t, n, form)
		var done []int64
		env := imf.Env{OnProgress: func(_ string, n, _ int64) { done = append(done, n) }}
		allocs := testing.AllocsPerRun(1, func() {
			done = nil
			if sum, err := Check(t.Context(), src, env); err != nil || !sum.Valid || sum.Events != n {
				t.Fatalf("%s: %+v, %v", form, sum, err)
			}
		})
		if allocs > n/10 {
			t.Errorf("%s: %v allocations for %d events", form, allocs, n)
		}
		if len(done) < 2 || !slices.IsSorted(done) || slices.Index(done, src.Size) != len(done)-1 {
			t.Errorf("%s: progress %v of %d", form, done, src.Size)
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	for _, form := range []Form{XML, JSON} {
		b.Run(string(form), func(b *testing.B) {
			src := manyEvents(b, 100_000, form)
			b.SetBytes(src.Size)
			b.ReportAllocs()
			for b.Loop() {
				if sum, err := Check(b.Context(), src, imf.Env{}); !sum.Valid {
					b.Fatal(sum, err)
				}
			}
		})
	}
}
