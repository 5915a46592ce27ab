package view

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
	"github.com/imf-tev/imf-tev/internal/testkit/viewtest"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// firstEvents is the lane of the first track that is added to the sample package.
const firstEvents = 2

func TestLabelsFirstAndLast(t *testing.T) {
	_, details := parse(inputPage(t, viewtest.Sample(t, "camera.mxf"), Options{}, imf.Env{})).events(0)
	// The fourth shot lasts 40 s and runs through midnight.
	got, want := *details[3].Label, (label{First: "23:59:40:00 A004C001", Last: "00:00:19:24 A004C001"})
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestReferences(t *testing.T) {
	refs := newReferences(&simplescheme.Document{Objects: []simplescheme.Object{{ID: "a"}, {ID: "b"}}})
	for value, want := range map[string][]int{"b": {1}, "b,a,b": {0, 1}, "a, and more": nil, "ab": nil, "": nil} {
		nested := simplescheme.Fields{{
			Name: "g", Fields: simplescheme.Fields{{
				Name: "n", Attrs: []simplescheme.Attr{{Name: "ref", Value: value}},
			}},
		}}
		if d, _ := refs.describe(nested); !slices.Equal(d.Objects, want) {
			t.Errorf("%q names %v, want %v", value, d.Objects, want)
		}
	}
}

func TestMarkerTrackHasALane(t *testing.T) {
	path := filepath.Join(t.TempDir(), "CPL.xml")
	markers := cpltest.Track{
		Name: "markers", Element: cpltest.Markers,
		Segments: [][]cpltest.Resource{{{Length: 50, Intrinsic: 50, Markers: []int64{7}}}},
	}
	testkit.NoError(t, os.WriteFile(path,
		[]byte(cpltest.Composition(imf.Rate{Num: 25, Den: 1}, markers, cpltest.Picture(cpltest.Shots("a", 0, 50)))),
		0o666))
	rows, _ := parse(packagePage(t, path, Options{}, imf.Env{})).events(0)
	if len(rows) != 1 || rows[0][0] != "7,7,marker-1" {
		t.Errorf("got %q, want an instant at 7", rows)
	}
}

func TestUnreadableTracksGetALaneThatSaysSo(t *testing.T) {
	changed := func(change func(path string) error) string {
		dir := viewtest.PackageWith(t, imp.AddOptions{}, viewtest.Sample(t, "qc.csv"))
		testkit.NoError(t, change(testkit.Must(filepath.Glob(filepath.Join(dir, "*.mxf")))[0]))
		return dir
	}
	other := imp.AddOptions{Sequence: "{urn:example:other}Sequence"}
	other.Wrap.Schemes, other.Wrap.Descriptor.EditRate = []string{"urn:example:other"}, imf.Rate{Num: 25, Den: 1}
	for want, dir := range map[string]string{
		"option With":       changed(os.Remove),
		"no events":         changed(func(path string) error { return os.Truncate(path, 300) }),
		"urn:example:other": viewtest.PackageWith(t, other, imf.NewSource("other.xml", []byte("<other/>"))),
	} {
		env, found := testkit.Env("")
		p := parse(packagePage(t, dir, Options{}, env))
		if got := p.Lanes[firstEvents].Problem; !strings.Contains(got, want) || !found.Has(rule.ViewEventsLeft) {
			t.Errorf("the lane says %q with %v, want %q", got, found.Codes(), want)
		}
	}
}

func TestImageBudget(t *testing.T) {
	still := func(name string) []byte { return testkit.Must(os.ReadFile(testkit.Repo("samples", "stills", name))) }
	all := int64(len(still("dusk.png")) + len(still("storm.png")) + len(still("morning.png")))
	for budget, shown := range map[int64]int{0: 3, all: 3, all - 1: 2, -1: 0} {
		env, found := testkit.Env("")
		opt := Options{
			Format: format.Options{Rate: imf.Rate{Num: 25, Den: 1}, Dir: testkit.Repo("samples")}, ImageBudget: budget,
		}
		p := parse(inputPage(t, viewtest.Sample(t, "chapters.csv"), opt, env))
		if p.Images.Shown != shown || p.Images.LeftOut != 3-shown || found.Has(rule.ViewImagesLeft) != (shown < 3) {
			t.Errorf("budget %d: got %+v with %v, want %d shown", budget, p.Images, found.Codes(), shown)
		}
		for _, r := range p.Lanes[0].Resources {
			if r.Block == nil && !strings.Contains(r.Absent, "budget") ||
				r.Block != nil && !bytes.Equal(p.data[*r.Block], still(filepath.Base(r.ID))) {
				t.Errorf("budget %d: %s is neither whole nor named as left out", budget, r.ID)
			}
		}
	}
}

func TestOnlyRasterImagesAreEmbedded(t *testing.T) {
	for _, c := range []struct{ declared, content, want string }{
		{"image/svg+xml", `<svg xmlns="http://www.w3.org/2000/svg"/>`, ""},
		{"image/png", "<html><script></script>", ""},
		{"image/tiff", "II*\x00", ""},
		{"text/html", "GIF89a", "image/gif"},
	} {
		r := &resource{Resource: imf.Resource{ID: "r", MIMEType: c.declared, Size: int64(len(c.content)),
			Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(c.content)), nil }}}
		_, absent := (&gallery{Budget: 100}).load(r)
		if (absent == "") != (c.want != "") || absent == "" && r.MIMEType != c.want {
			t.Errorf("%q declared as %s: got %s, absent %q", c.content, c.declared, r.MIMEType, absent)
		}
	}
}

func TestAFullPageSaysSo(t *testing.T) {
	var b bytes.Buffer
	pg := newPage(t.Context(), &b, Options{}, imf.Env{})
	pg.room = chunkEvents + 1
	l := pg.newLane()
	err := l.fill(&simplescheme.Document{Events: simplescheme.EventsOf(viewtest.Numbered(chunkEvents + 2)...)})
	if !errors.Is(err, errFull) {
		t.Fatalf("got %v", err)
	}
	l.fail(imf.Place{}, err)
	testkit.NoError(t, pg.end())
	p := parse(b.Bytes())
	rows, _ := p.events(0)
	if len(rows) != 10001 || rows[10000][0] != "20000,20004,e10000" ||
		!strings.Contains(p.Lanes[0].Problem, "after 10001 events") {
		t.Errorf("got %d rows and %q", len(rows), p.Lanes[0].Problem)
	}
}

func TestSameInputSameBytes(t *testing.T) {
	opt := Options{Format: format.Options{Rate: imf.Rate{Num: 25, Den: 1}}}
	first := inputPage(t, viewtest.Sample(t, "qc.csv"), opt, imf.Env{})
	if !bytes.Equal(first, inputPage(t, viewtest.Sample(t, "qc.csv"), opt, imf.Env{})) {
		t.Error("two pages differ")
	}
	if id := parse(first).DocumentID; id != "" {
		t.Errorf("a list has no id, but the page shows %s", id)
	}
}

func TestTitleIsText(t *testing.T) {
	src := viewtest.Document("25")
	src.Name = "<b>{{script}}.json"
	html := inputPage(t, src, Options{}, imf.Env{})
	if !bytes.Contains(html, []byte("<title>&lt;b&gt;{{script}}.json")) {
		t.Errorf("got %.600s", html)
	}
}

// A fullDisk takes so many bytes.
type fullDisk int

func (d *fullDisk) Write(p []byte) (int, error) {
	*d -= fullDisk(len(p))
	if *d < 0 {
		return 0, io.ErrShortWrite
	}
	return len(p), nil
}

func TestFailuresAreNotTakenForBadTracks(t *testing.T) {
	dir := viewtest.PackageWith(t, imp.AddOptions{}, viewtest.Document("25", viewtest.Numbered(2100)...))
	size := len(packagePage(t, dir, Options{}, imf.Env{}))
	p := testkit.Must(imp.Open(dir, imp.Options{}, imf.Env{}))
	defer p.Close()
	env, found := testkit.Env("")
	for room := size - 1; room > 0; room -= size / 6 {
		if err := Package(t.Context(), new(fullDisk(room)), p, Options{}, env); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("with room for %d bytes: got %v", room, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := Package(ctx, io.Discard, p, Options{}, env)
	if !errors.Is(err, context.Canceled) || found.Has(rule.ViewEventsLeft) {
		t.Errorf("got %v with %v", err, found.Codes())
	}
}

func TestRealPackages(t *testing.T) {
	for _, path := range testkit.Glob(t, "imp/*/CPL*.xml") {
		if p := parse(packagePage(t, path, Options{}, imf.Env{})); len(p.Lanes) != len(p.Composition.Tracks) {
			t.Errorf("%s: %d lanes for %d tracks", path, len(p.Lanes), len(p.Composition.Tracks))
		}
	}
}
