package trackfile

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha1"
	"errors"
	"io"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

const day25 = 25 * 86400

func wrap(t testing.TB, c Content, opt WrapOptions, env imf.Env) (imf.Source, Result) {
	t.Helper()
	var out bytes.Buffer
	result, err := Wrap(t.Context(), &out, c, opt, env)
	if err != nil {
		t.Fatal(err)
	}
	return imf.NewSource("out.mxf", out.Bytes()), result
}

func endingAt(count string) string { return strings.Replace(xmlDocument, ">250<", ">"+count+"<", 1) }

func TestWrapFillsTheDescriptor(t *testing.T) {
	simple, house := []string{simplescheme.URI}, []string{houseScheme}
	both := []string{houseScheme, simplescheme.URI}
	xml := func(duration int64, schemes []string) Descriptor {
		return Descriptor{rate25, duration, "text/xml", "UTF-8", schemes}
	}
	other := func(mimeType, encoding string) Descriptor {
		return Descriptor{rate25, day25, mimeType, encoding, house}
	}
	json := Descriptor{imf.Rate{Num: 24000, Den: 1001}, 2073600, "application/json", "UTF-8", simple}
	typed := Descriptor{EditRate: rate25, Schemes: house}
	utf16 := testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().
		String(strings.Replace(xmlDocument, "UTF-8", "UTF-16", 1)))
	long := strings.Repeat("映", sampleSize)
	lateRate := `{"id": "urn:x:y", "objects": [], "events": [{"id": "` + long + `"}], "editRate": "24000 1001"}`

	for name, tt := range map[string]struct {
		document    string
		given, want Descriptor
		note        *rule.Rule
	}{
		"XML":       {document: xmlDocument, want: xml(day25, simple)},
		"JSON":      {document: jsonDocument, want: json},
		"late rate": {document: lateRate, want: json},
		"UTF-16":    {document: utf16, want: Descriptor{rate25, day25, "text/xml", "UTF-16", simple}},
		"all given": {document: xmlDocument, given: xml(250, both), want: xml(250, both)},
		"child scheme": {
			document: xmlDocument, given: Descriptor{Schemes: house}, want: xml(day25, both),
			note: rule.TrackSchemesMended,
		},
		"draft URI": {
			document: xmlDocument, given: Descriptor{Schemes: []string{draftSchemeURI}}, want: xml(day25, simple),
			note: rule.TrackSchemesMended,
		},
		"a long day": {document: endingAt("2160000"), want: xml(2*day25, simple)},
		"past 64 bits": {
			document: endingAt("99999999999999999999"), want: xml(math.MaxInt64, simple),
			note: rule.TrackDurationCapped,
		},
		"near 64 bits": {document: endingAt("9223372036854775807"), want: xml(math.MaxInt64, simple)},
		"wide terms": {
			document: strings.Replace(xmlDocument, "25 1", "250000000000 10000000000", 1), want: xml(day25, simple),
		},

		"cues.yaml": {document: yamlDocument, given: typed, want: other("application/yaml", "UTF-8")},
		"plain":     {document: "[intro] 12\n", given: typed, want: other("text/plain", "UTF-8")},
		"long text": {
			document: "a\n" + long[:3000] + strings.Repeat("é ", sampleSize), given: typed,
			want: other("text/plain", "UTF-8"),
		},
		"house XML":  {document: "\ufeff<cues/>", given: typed, want: other("text/xml", "UTF-8")},
		"house JSON": {document: `[{"at": 1}]`, given: typed, want: other("application/json", "UTF-8")},
		"long JSON":  {document: `{"a": "` + long + `"}`, given: typed, want: other("application/json", "UTF-8")},
		"lines":      {document: "{}\n{}\n", given: typed, want: other("application/x-ndjson", "UTF-8")},
		"look-alike": {
			document: `{"editRate": 25, "events": 3}`, given: typed, want: other("application/json", "UTF-8"),
			note: rule.TrackNotSimpleScheme,
		},
		"code page": {
			document: "caf\xe9", given: typed, want: other("text/plain", "windows-1252"), note: rule.EncodingAssumed,
		},
		"Latin-2": {document: "\xb3\xf3d\xbc", given: other("", "ISO-8859-2"), want: other("text/plain", "ISO-8859-2")},
	} {
		for _, noValidate := range []bool{false, true} {
			t.Run(name+"/"+strconv.FormatBool(noValidate), func(t *testing.T) {
				c := content(name, tt.document)
				c.Descriptor = tt.given
				env, found := testkit.Env("")
				out, result := wrap(t, c, WrapOptions{NoValidate: noValidate}, env)
				r := testkit.Must(NewReader(out, env))
				if !reflect.DeepEqual(r.Descriptor, tt.want) || !reflect.DeepEqual(result.Descriptor, tt.want) {
					t.Errorf("got %+v, want %+v", r.Descriptor, tt.want)
				}
				if readDocument(r) != tt.document {
					t.Error("the document changed")
				}
				if tt.note == nil && len(*found) > 0 ||
					tt.note != nil && !slices.Equal(found.Codes(), []string{tt.note.Code}) {
					t.Errorf("the notes are %v", *found)
				}
				if found := check(t, out); len(found) > 0 {
					t.Errorf("our own file has the findings %v", found)
				}
			})
		}
	}
}

func TestWrapResult(t *testing.T) {
	id := imf.ID{1, 2, 3}
	c := content("a.xml", xmlDocument, memoryResource("still", "", pngBytes), memoryResource("empty", "text/csv", ""))
	var progress [][2]int64
	env := imf.Env{OnProgress: func(_ string, done, total int64) { progress = append(progress, [2]int64{done, total}) }}
	out, result := wrap(t, c, WrapOptions{ID: id, MinDuration: big.NewRat(2*86400*50+1, 50)}, env)
	sum, r := sha1.Sum(testkit.Must(io.ReadAll(out.Reader()))), testkit.Must(NewReader(out, imf.Env{}))
	if result.ID != id || r.ID != id || result.Size != out.Size || !bytes.Equal(result.SHA1, sum[:]) ||
		result.Summary.Events != 1 || result.Descriptor.Duration != 3*day25 {
		t.Errorf("got %+v", result)
	}
	if got, want := xmlTree(testkit.Must(result.RegXML())), xmlTree(testkit.Must(r.RegXML())); got != want {
		t.Errorf("the descriptor is\n%s\nbut reads back as\n%s", got, want)
	}
	if r.Resources[0].MIMEType != "image/png" || readResource(r.Resources[1]) != "" || c.Resources[0].MIMEType != "" {
		t.Errorf("the resources are %+v, from %+v", r.Resources, c.Resources)
	}
	if total := int64(len(xmlDocument + pngBytes)); progress[len(progress)-1] != [2]int64{total, total} {
		t.Errorf("the progress was %v", progress)
	}
}

func TestWrapIsReproducible(t *testing.T) {
	hash := func(seed string) string {
		env, _ := testkit.Env(seed)
		_, result := wrap(t, content("a.xml", xmlDocument, memoryResource("a", "", "a")), WrapOptions{}, env)
		return string(result.SHA1)
	}
	if first := hash("one"); first != hash("one") || first == hash("two") {
		t.Error("the bytes do not follow from the inputs and the environment alone")
	}
}

func TestWrapWarnsOfAMislabelledResource(t *testing.T) {
	env, found := testkit.Env("")
	wrap(t, content("a.xml", xmlDocument, memoryResource("a", "image/jpeg", pngBytes)), WrapOptions{}, env)
	if !found.Has(rule.TrackResourceMIME) {
		t.Errorf("found %v", *found)
	}
}

func manyResources(n int) (resources []imf.Resource) {
	for i := range n {
		resources = append(resources, memoryResource("r"+strconv.Itoa(i), "", strconv.Itoa(i)))
	}
	return resources
}

func TestWrapRefuses(t *testing.T) {
	typed := Descriptor{EditRate: rate25, Schemes: []string{houseScheme}}
	with := func(id, mimeType string) []imf.Resource {
		return []imf.Resource{memoryResource("a", "", ""), memoryResource(id, mimeType, "")}
	}
	for text, tt := range map[string]struct {
		document  string
		given     Descriptor
		resources []imf.Resource
		opt       WrapOptions
	}{
		"given as 24/1, but the document's editRate is 25/1": {given: Descriptor{EditRate: imf.Rate{Num: 24, Den: 1}}},

		"given as 50/1": {
			given: Descriptor{EditRate: imf.Rate{Num: 50, Den: 1}}, opt: WrapOptions{NoValidate: true},
		},
		"but the document is text/xml": {given: Descriptor{MIMEType: "application/json"}},
		"but the document is UTF-8":    {given: Descriptor{Encoding: "latin1"}},
		"not a registered name":        {given: Descriptor{Encoding: "utf8"}},
		"the events go on to 250":      {given: Descriptor{Duration: 249}},
		"less than the 500": {
			given: Descriptor{Duration: 499}, opt: WrapOptions{MinDuration: big.NewRat(20, 1)},
		},
		"duration -1":               {given: Descriptor{Duration: -1}},
		"is not a URI":              {given: Descriptor{Schemes: []string{"urn:my scheme"}}},
		"as a parent of the Simple": {given: Descriptor{Schemes: []string{simplescheme.URI, houseScheme}}},
		"convert":                   {document: strings.Replace(jsonDocument, `"250"`, "250", 1)},
		"does not conform":          {document: strings.Replace(xmlDocument, "café", "a,b", 1)},
		"editRate cannot be read": {
			document: strings.Replace(xmlDocument, "25 1", "fast", 1), opt: WrapOptions{NoValidate: true},
		},
		"as MXF needs":  {document: strings.Replace(xmlDocument, "25 1", "2147483648 1", 1)},
		"option Scheme": {document: yamlDocument, given: Descriptor{EditRate: rate25}},
		"option Rate":   {document: yamlDocument, given: Descriptor{Schemes: typed.Schemes}},
		"binary": {
			document: pngBytes + "\x00\x00\x00\x0d", given: typed, opt: WrapOptions{NoValidate: true},
		},
		"partly UTF-8":              {document: "café caf\xe9", given: typed},
		"is not text/xml":           {document: "<cues><cue></cues>", given: typed},
		"two resources have the id": {resources: with("a", "")},
		"empty id":                  {resources: with("", "")},
		"U+0000":                    {resources: with("a\x00b", "")},
		"not UTF-8":                 {resources: with("\xff", "")},
		"limit of 1024 bytes":       {resources: with(strings.Repeat("x", maxText+1), "")},
		"type/subtype":              {resources: with("b", "png")},
		"no Open":                   {resources: []imf.Resource{{ID: "a"}}},
		"4,095":                     {resources: manyResources(MaxResources + 1)},
	} {
		t.Run(text, func(t *testing.T) {
			c := content("in", cmp.Or(tt.document, xmlDocument), tt.resources...)
			c.Descriptor = tt.given
			var out bytes.Buffer
			_, err := Wrap(t.Context(), &out, c, tt.opt, imf.Env{})
			wantError(t, err, text)
			if out.Len() > 0 || errors.Is(err, ErrMendable) != (text == "convert") {
				t.Errorf("%d bytes were written before %v", out.Len(), err)
			}
		})
	}
	_, err := Wrap(t.Context(), io.Discard, content("in", ""), WrapOptions{}, imf.Env{})
	wantError(t, err, "empty")
}

func TestNoValidateStoresAFaultyDocument(t *testing.T) {
	faulty := strings.Replace(xmlDocument, "café", "a,b", 1)
	env, found := testkit.Env("")
	out, result := wrap(t, content("in", faulty), WrapOptions{NoValidate: true, NoHash: true}, env)
	if readDocument(testkit.Must(NewReader(out, env))) != faulty || len(*found) > 0 || result.Summary != nil ||
		result.SHA1 != nil {
		t.Errorf("got %+v and %v", result, *found)
	}
}

// counting counts the bytes read.
type counting struct {
	io.ReaderAt
	n *int64
}

func (c counting) ReadAt(p []byte, off int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, off)
	*c.n += int64(n)
	return n, err
}

func TestWrapReadsNoMoreThanItMust(t *testing.T) {
	c := content("in", largeDocument(4<<20))
	var read int64
	c.Document.Data = counting{c.Document.Data, &read}
	testkit.Must(simplescheme.Check(t.Context(), c.Document, imf.Env{}))
	for opt, want := range map[WrapOptions]int64{{}: read + c.Document.Size, {NoValidate: true}: c.Document.Size} {
		read = 0
		testkit.Must(Wrap(t.Context(), io.Discard, c, opt, imf.Env{}))
		if read > want+2*sampleSize {
			t.Errorf("%+v: read %d bytes, want about %d", opt, read, want)
		}
	}
}

func largeDocument(size int) string {
	var events strings.Builder
	for i := 0; events.Len() < size; i++ {
		n := strconv.Itoa(i)
		events.WriteString("<event><id>e" + n + "</id><startCount>" + n + "</startCount></event>\n")
	}
	return strings.Replace(xmlDocument, "</events>", events.String()+"</events>", 1)
}

func wantNothingIn(t *testing.T, dir string) {
	t.Helper()
	if entries := testkit.Must(os.ReadDir(dir)); len(entries) > 0 {
		t.Errorf("%v was left behind", entries)
	}
}

func TestWrapFileLeavesNothingOnFailure(t *testing.T) {
	resized := func(by int64) imf.Resource {
		res := memoryResource("a", "", noteBytes)
		res.Size += by
		return res
	}
	for name, tt := range map[string]struct {
		resource imf.Resource
		during   func(document string, cancel func())
		want     string
	}{
		"resource grew":   {resized(-1), func(string, func()) {}, "size changed"},
		"resource shrank": {resized(1), func(string, func()) {}, "size changed"},
		"document grew":   {resized(0), func(path string, _ func()) { os.Truncate(path, 3*copySize) }, "size changed"},
		"document shrank": {resized(0), func(path string, _ func()) { os.Truncate(path, copySize+1) }, "size changed"},
		"cancelled":       {resized(0), func(_ string, cancel func()) { cancel() }, "context canceled"},
	} {
		t.Run(name, func(t *testing.T) {
			in, out := filepath.Join(t.TempDir(), "in.xml"), t.TempDir()
			testkit.NoError(t, os.WriteFile(in, []byte(largeDocument(2*copySize)), 0o666))
			f := testkit.Must(os.Open(in))
			defer f.Close()
			c := Content{
				Document:  imf.Source{Name: in, Data: f, Size: testkit.Must(f.Stat()).Size()},
				Resources: []imf.Resource{tt.resource},
			}
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			env := imf.Env{OnProgress: func(string, int64, int64) { tt.during(in, cancel) }}
			_, err := WrapFile(ctx, filepath.Join(out, "new", "a.mxf"), c, WrapOptions{NoValidate: true}, env)
			wantError(t, err, tt.want)
			wantNothingIn(t, out)
		})
	}
}

// full takes so many bytes.
type full struct{ room int64 }

func (f *full) Write(p []byte) (int, error) {
	f.room -= int64(len(p))
	if f.room < 0 {
		return 0, errDisk
	}
	return len(p), nil
}

func TestWrapReportsAFullDisk(t *testing.T) {
	c := content("in", largeDocument(copySize), memoryResource("a", "", noteBytes))
	out, _ := wrap(t, c, WrapOptions{NoValidate: true}, imf.Env{})
	for _, room := range []int64{0, out.Size / 2, out.Size - 1} {
		_, err := Wrap(t.Context(), &full{room}, c, WrapOptions{NoValidate: true}, imf.Env{})
		if !errors.Is(err, errDisk) {
			t.Errorf("with room for %d bytes: %v", room, err)
		}
	}
}

func TestWriterHoldsToItsHeader(t *testing.T) {
	h := newDraft().header
	h.DocumentSize, h.Resources = 2, []imf.Resource{{ID: "a", MIMEType: "text/plain", Size: 1}}
	for steps, want := range map[string]string{
		"ww+w.": "", "www": "longer", "w+": "1 bytes shorter", "ww.": "not written", "ww+w+": "no further",
		"ww+w.w": "closed",
	} {
		w := testkit.Must(NewWriter(io.Discard, h, imf.Env{}))
		var err error
		for _, step := range steps {
			switch step {
			case 'w':
				_, err = w.Write([]byte("x"))
			case '+':
				err = w.Next()
			default:
				err = w.Close()
			}
		}
		if want != "" || err != nil {
			wantError(t, err, cmp.Or(want, "nothing"))
		}
	}
	_, err := NewWriter(io.Discard, Header{Descriptor: Descriptor{EditRate: rate25, Duration: 1}}, imf.Env{})
	wantError(t, err, "needs a document")
}

// sparse is a file of mostly spaces, which it does not store.
type sparse struct {
	kept map[int64][]byte
	size int64
}

var spaces = bytes.Repeat([]byte(" "), copySize)

func (s *sparse) Write(p []byte) (int, error) {
	if !bytes.HasPrefix(spaces, p) {
		s.kept[s.size] = bytes.Clone(p)
	}
	s.size += int64(len(p))
	return len(p), nil
}

func (s *sparse) ReadAt(p []byte, off int64) (n int, err error) {
	if left := max(s.size-off, 0); left < int64(len(p)) {
		p, err = p[:left], io.EOF
	}
	for n < len(p) {
		n += copy(p[n:], spaces)
	}
	for at, b := range s.kept {
		if at < off+int64(n) && at+int64(len(b)) > off {
			copy(p[max(at-off, 0):], b[max(off-at, 0):])
		}
	}
	return n, err
}

func TestPayloadOver4GiB(t *testing.T) {
	if testing.Short() && strconv.IntSize == 64 { // 32 bits is where it matters most
		t.Skip("it copies 4 GiB")
	}
	const size = 1<<32 + 5
	in := &sparse{map[int64][]byte{0: []byte(xmlDocument), size - 3: []byte("end")}, size}
	out := &sparse{kept: map[int64][]byte{}}
	c := Content{
		Document: imf.Source{Data: in, Size: size}, Resources: []imf.Resource{memoryResource("a", "", noteBytes)},
	}
	result := testkit.Must(Wrap(t.Context(), out, c, WrapOptions{NoValidate: true, NoHash: true}, imf.Env{}))
	r := testkit.Must(NewReader(imf.Source{Data: out, Size: out.size}, imf.Env{}))
	end := make([]byte, 4)
	testkit.Must(r.Document().Data.ReadAt(end, size-4))
	if result.Size != out.size || r.Document().Size != size || string(end) != " end" ||
		readResource(r.Resources[0]) != noteBytes {
		t.Errorf("got %+v, which ends %q", r.Document(), end)
	}
}

// FuzzWrap demands that whatever is wrapped is stored unchanged and truly described.
func FuzzWrap(f *testing.F) {
	for _, document := range []string{xmlDocument, jsonDocument, yamlDocument, "<a/>", "\xff\xfe[\x00]\x00"} {
		f.Add(document, "", "", true)
	}
	f.Add("caf\xe9", "text/csv", "latin1", true)
	f.Add(jsonDocument, "", "", false)
	f.Fuzz(func(t *testing.T, document, mimeType, encoding string, typed bool) {
		c := content("in", document)
		c.MIMEType, c.Encoding = mimeType, encoding
		if typed {
			c.EditRate, c.Schemes = rate25, []string{houseScheme}
		}
		var out bytes.Buffer
		if _, err := Wrap(t.Context(), &out, c, WrapOptions{NoHash: true}, imf.Env{}); err != nil {
			return
		}
		src := imf.NewSource("out.mxf", out.Bytes())
		if readDocument(testkit.Must(NewReader(src, imf.Env{}))) != document {
			t.Error("the document changed")
		}
		for _, f := range check(t, src) {
			if f.Severity == imf.SeverityError || strings.HasPrefix(f.Code, "track-") {
				t.Error(f)
			}
		}
	})
}
