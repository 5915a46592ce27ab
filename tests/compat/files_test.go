package compat

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
	"github.com/imf-tev/imf-tev/validate"
)

// The files under testdata/v1 were written by the first release from the
// samples, and hold these events.
const (
	chapters = "0-250 Opening titles|250-1500 Dusk|1500-3250 The storm|3250-4250 Morning|4250-4500 End credits"
	recut    = "125-1125 Dusk|1125-2125 The storm|2125-3125 Morning|3125-3375 End credits"
	camera   = "0-750 10:14:22:00 A001C003|750-1875 10:31:05:12 B002C011|1875-2500 11:02:40:03 A001C007|" +
		"2625-3625 23:59:40:00 A004C001|3625-4500 10:33:00:00 B002C011"
	labels = "0-50 10:00:00:00|50-75 "
	scenes = "0-250 Dusk|250-1500 The storm"
)

var listOptions = format.Options{Rate: imf.Rate{Num: 25, Den: 1}, Start: "10:00:00:00"}

func v1(path ...string) string { return filepath.Join("testdata", "v1", filepath.Join(path...)) }

// holds requires each event of doc to begin as its part of want does.
func holds(t *testing.T, doc *simplescheme.Document, want string) {
	t.Helper()
	events, err := doc.Collect()
	testkit.NoError(t, err)
	parts := strings.Split(want, "|")
	if len(events) != len(parts) {
		t.Fatalf("%d events, want %s", len(events), want)
	}
	for i, e := range events {
		if got := fmt.Sprintf("%s-%s %s", e.Start, e.End, e.Summary()); !strings.HasPrefix(got, parts[i]) {
			t.Errorf("got %s, want %s", got, parts[i])
		}
	}
}

func hasStills(t *testing.T, resources []imf.Resource) {
	t.Helper()
	if len(resources) != 3 {
		t.Fatalf("resources: %v", resources)
	}
	for _, res := range resources {
		r, err := res.Open()
		testkit.NoError(t, err)
		data, err := io.ReadAll(r)
		r.Close()
		if err != nil || !bytes.HasPrefix(data, []byte("\x89PNG")) || !bytes.HasSuffix(data, []byte("IEND\xaeB`\x82")) {
			t.Errorf("%s is not a whole picture: %v", res.ID, err)
		}
	}
}

func TestDocuments(t *testing.T) {
	seen := map[string]bool{}
	for stem, want := range map[string]string{
		"chapters": chapters, "camera": camera, "labels": labels, "scenes": scenes,
	} {
		paths, _ := filepath.Glob(v1("documents", stem+".*"))
		if len(paths) < 2 {
			t.Errorf("the files of %s are gone", stem)
		}
		for _, path := range paths {
			written, _ := format.ForFile(path)
			seen[written.Name] = true
			t.Run(filepath.Base(path), func(t *testing.T) {
				doc, err := format.Read(t.Context(), testkit.Source(t, path), listOptions, imf.Env{})
				testkit.NoError(t, err)
				holds(t, doc, want)
			})
		}
	}
	if len(seen) != 17 {
		t.Errorf("the first release wrote 17 formats, but only these are here: %v", seen)
	}
}

// A scheme's fields must keep their meaning, not merely parse.
func TestLabelSchemesStillGiveTheirLabels(t *testing.T) {
	for from, to := range map[string]string{
		"camera.xml": "camera.tlc.xml", "camera.json": "camera.tlc.xml",
		"labels.xml": "labels.tlx", "labels.json": "labels.tlx",
	} {
		written, _ := format.ForFile(to)
		var texts [2]strings.Builder
		for i, name := range []string{from, to} {
			doc, err := format.Read(t.Context(), testkit.Source(t, v1("documents", name)), format.Options{}, imf.Env{})
			testkit.NoError(t, err)
			testkit.NoError(t, format.Write(t.Context(), &texts[i], doc, written.Name, format.Options{}, imf.Env{}))
		}
		if texts[0].Len() == 0 || texts[0].String() != texts[1].String() {
			t.Errorf("%s no longer gives the labels of %s", from, to)
		}
	}
}

func TestPackages(t *testing.T) {
	for name, want := range map[string]string{"supplemental": chapters, "conformed": recut} {
		t.Run(name, func(t *testing.T) {
			report, err := validate.Path(t.Context(), v1(name), validate.Options{}, imf.Env{})
			testkit.NoError(t, err)
			if !report.Passed {
				t.Errorf("findings: %v", report.Findings)
			}
			dir := t.TempDir()
			testkit.NoError(t, os.CopyFS(dir, os.DirFS(v1(name))))
			p, err := imp.Open(dir, imp.Options{}, imf.Env{})
			testkit.NoError(t, err)
			defer p.Close()
			doc, err := p.Events(t.Context(), imp.EventsOptions{}, imf.Env{})
			testkit.NoError(t, err)
			holds(t, doc, want)
			hasStills(t, doc.Resources)
			_, err = p.Relate(t.Context(), "events", imp.Relation{Track: "audio"}, imp.Output{InPlace: true}, imf.Env{})
			testkit.NoError(t, err)
		})
	}
}

func TestSidecars(t *testing.T) {
	p, err := imp.Open(v1("sidecars"), imp.Options{}, imf.Env{})
	testkit.NoError(t, err)
	defer p.Close()
	if len(p.Sidecars) != 1 {
		t.Fatalf("sidecars: %v", p.Sidecars)
	}
	f, err := p.OpenAsset(p.Sidecars[0].ID)
	testkit.NoError(t, err)
	defer f.Close()
	doc, err := simplescheme.Read(f.Source, imf.Env{})
	testkit.NoError(t, err)
	holds(t, doc, camera)
}

func TestManifest(t *testing.T) {
	m, err := trackfile.ReadManifest(testkit.Source(t, v1("unwrapped", "manifest.xml")), v1("unwrapped"), imf.Env{})
	testkit.NoError(t, err)
	defer m.Close()
	doc, err := simplescheme.Read(m.Document, imf.Env{})
	testkit.NoError(t, err)
	holds(t, doc, chapters)
	hasStills(t, m.Resources)
	if m.Duration != 2160000 || m.EditRate != listOptions.Rate {
		t.Errorf("got %+v", m.Descriptor)
	}
}
