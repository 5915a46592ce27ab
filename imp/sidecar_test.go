package imp

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

func mustAttach(t *testing.T, path string, opt SidecarOptions, out Output, files ...Attachment) *Result {
	t.Helper()
	r, err := mustOpen(t, path, Options{}).Sidecar(t.Context(), files, opt, out, imf.Env{})
	testkit.NoError(t, err)
	return r
}

func sidecarsOf(t *testing.T, dir string) (names []string) {
	for _, s := range mustOpen(t, dir, Options{}).Sidecars {
		names = append(names, s.Path+" "+s.Type)
	}
	return names
}

func TestSidecars(t *testing.T) {
	source := copySample(t)
	before := snapshot(t, source)
	r := mustAttach(t, source, SidecarOptions{}, newDir(t),
		Attachment{Source: sampleInput(t, "chapters.xml")},
		Attachment{Source: sampleInput(t, "chapters.csv")},
		Attachment{Source: sampleInput(t, "chapters.csv"), AsIs: true},
		Attachment{Source: sampleInput(t, "ad-breaks.json")},
		Attachment{Source: imf.NewSource("some/where/QC report (é).pdf", []byte("%PDF-1.7\n"))},
		Attachment{Source: imf.NewSource("assetmap.xml", []byte("<notes/>"))},
		Attachment{Source: imf.NewSource("stdin", []byte("%PDF-1.7\n"))})
	requireSame(t, source, before)
	paths := requireValid(t, r.Dir)
	got := sidecarsOf(t, r.Dir)
	want := []string{
		"chapters.xml text/xml", "chapters-2.xml text/xml", "chapters.csv text/csv",
		"ad-breaks.json application/json", "QC_report____.pdf application/pdf", "assetmap-2.xml text/xml",
		"stdin.pdf application/pdf",
	}
	if !slices.Equal(got, want) || r.CPL.String() != sampleCPL || r.CPLPath != "" {
		t.Errorf("got %q and %+v", got, r)
	}
	for _, name := range []string{"chapters.xml", "chapters.csv", "ad-breaks.json"} {
		if readText(filepath.Join(r.Dir, name)) != readText(testkit.Repo("samples", name)) {
			t.Errorf("%s was changed", name)
		}
	}
	if s := readText(filepath.Join(r.Dir, "chapters-2.xml")); !strings.Contains(s, "<startCount>1500<") {
		t.Errorf("the list was not placed on the composition: %s", s)
	}

	var scm struct {
		Assets []struct {
			ID  string `xml:"Id"`
			CPL string `xml:"AssociatedCPLList>CPLId"`
		} `xml:"SidecarAssetList>SidecarAsset"`
	}
	testkit.NoError(t, xml.Unmarshal([]byte(readText(oneFile(t, r.Dir, "SCM_*"))), &scm))
	if len(scm.Assets) != len(want) || paths[scm.Assets[0].ID] != "chapters.xml" || scm.Assets[0].CPL != sampleCPL {
		t.Errorf("the map has %v", scm)
	}
	t.Run("schemas", func(t *testing.T) { requireSchemas(t, writtenXML(r)...) })

	more := mustAttach(t, r.Dir, SidecarOptions{To: "JSON"}, inPlace,
		Attachment{Source: sampleInput(t, "chapters.xml")})
	requireValid(t, r.Dir)
	if more.CPL != r.CPL || !slices.Contains(sidecarsOf(t, r.Dir), "chapters.json application/json") {
		t.Errorf("got %v", sidecarsOf(t, r.Dir))
	}
}

func TestSidecarBringsItsImages(t *testing.T) {
	dir := copySample(t)
	writeText(t, filepath.Join(dir, "dusk.png"), "not ours")
	cpl := readText(filepath.Join(dir, "CPL.xml"))
	r := mustAttach(t, dir, SidecarOptions{To: "json"}, inPlace,
		Attachment{Source: sampleInput(t, "chapters.csv"), Options: format.Options{Dir: testkit.Repo("samples")}})
	if requireValid(t, dir)[sampleCPL] != "CPL.xml" || readText(filepath.Join(dir, "CPL.xml")) != cpl ||
		readText(filepath.Join(dir, "dusk.png")) != "not ours" {
		t.Error("a file of the package was touched")
	}
	doc, images := readText(filepath.Join(dir, "chapters.json")), 0
	for _, a := range r.Written {
		if a.Type == "image/png" {
			original, _, _ := strings.Cut(strings.TrimSuffix(a.Path, ".png"), "-")
			images++
			if !strings.Contains(doc, fmt.Sprintf("%q", a.Path)) ||
				readText(filepath.Join(dir, a.Path)) != readText(testkit.Repo("samples", "stills", original+".png")) {
				t.Errorf("%s is not the image, or the document does not name it: %s", a.Path, doc)
			}
		}
	}
	if images != 3 || len(sidecarsOf(t, dir)) != 4 {
		t.Errorf("got %v", sidecarsOf(t, dir))
	}
}

func TestSidecarRefusals(t *testing.T) {
	p, good := mustOpen(t, copySample(t), Options{}), Attachment{Source: eventsAt("25 1")}
	for says, c := range map[string]struct {
		files []Attachment
		to    string
	}{
		"nothing to attach":   {},
		"option To xml":       {[]Attachment{good}, "csv"},
		"empty":               {[]Attachment{good, {Source: imf.NewSource("a.txt", nil)}}, ""},
		"part of the package": {[]Attachment{{Source: sampleInput(t, "package/CPL.xml"), AsIs: true}}, ""},
		"option AsIs": {[]Attachment{{Source: imf.NewSource("a.csv", []byte("Name,Start\nA,10:00:00:99\n"))}},
			""},
		"before its start": {[]Attachment{{Source: eventsAt("25 1", "5..2")}}, ""},
	} {
		parent := t.TempDir()
		_, err := p.Sidecar(t.Context(), c.files, SidecarOptions{To: c.to},
			Output{Dir: filepath.Join(parent, "out")}, imf.Env{})
		refused(t, err, says)
		requireSame(t, parent, nil)
	}
}

func TestMoreSidecarsKeepToTheTimelineOfTheirCPL(t *testing.T) {
	source := copySample(t)
	dir := mustAttach(t, source, SidecarOptions{}, newDir(t), Attachment{Source: eventsAt("25 1")}).Dir
	list := Attachment{
		Source:  imf.NewSource("qc.csv", []byte("Name,Start\nHum,10:00:02:00\n")),
		Options: format.Options{Rate: rate25},
	}
	for start, with := range map[string][]string{"50": {source}, "900050": nil} {
		env, found := newEnv()
		p := mustOpen(t, dir, Options{With: with})
		r := testkit.Must(p.Sidecar(t.Context(), []Attachment{list}, SidecarOptions{}, newDir(t), env))
		got := readText(filepath.Join(r.Dir, "qc.xml"))
		if !strings.Contains(got, "<startCount>"+start+"<") || found.Has(rule.SidecarNoTimeline) != (with == nil) {
			t.Errorf("with %v, got %v and %s", with, *found, got)
		}
	}
}

func TestSidecarReadsASheetByItsNamedColumns(t *testing.T) {
	opt := format.Options{Columns: markers.Columns{Start: "2", Name: "1"}}
	r := mustAttach(t, copySample(t), SidecarOptions{}, newDir(t),
		Attachment{Source: imf.NewSource("qc.csv", []byte("Was,Wo\nHum,10:00:02:00\n")), Options: opt},
		Attachment{Source: sampleInput(t, "stills/dusk.png"), Options: opt})
	if got, want := sidecarsOf(t, r.Dir), []string{"qc.xml text/xml", "dusk.png image/png"}; !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
	if got := readText(filepath.Join(r.Dir, "qc.xml")); !strings.Contains(got, "<startCount>50<") {
		t.Errorf("got %s", got)
	}
}

func TestStartThatMovesNothingIsReported(t *testing.T) {
	opt := format.Options{Start: "10:00:00:00"}
	for name, unused := range map[string]bool{"chapters.xml": true, "camera.mxf": true, "qc.csv": false} {
		_, added := mustAdd(t, copySample(t), sampleInput(t, name),
			AddOptions{Wrap: format.WrapOptions{Options: opt}}, newDir(t))
		env, attached := newEnv()
		p := mustOpen(t, copySample(t), Options{})
		testkit.Must(p.Sidecar(t.Context(), []Attachment{{Source: sampleInput(t, name), Options: opt}},
			SidecarOptions{}, newDir(t), env))
		if added.Has(rule.StartUnused) != unused || attached.Has(rule.StartUnused) != unused {
			t.Errorf("%s: add reported %v, and sidecar %v", name, *added, *attached)
		}
	}
}
