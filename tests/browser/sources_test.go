package browser

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/view"
)

func TestSourceUnderTheCursor(t *testing.T) {
	// The feature gets TLC in place of its timecode, and the credits go missing.
	pictures := t.TempDir()
	testkit.NoError(t, os.CopyFS(pictures, os.DirFS(testkit.Repo("samples", "pictures"))))
	testkit.NoError(t, os.Remove(filepath.Join(pictures, "credits.mxf")))
	var feature bytes.Buffer
	opt := format.Options{From: "edl-sources", Rate: imf.Rate{Num: 25, Den: 1}, Start: "10:00:00:00"}
	testkit.NoError(t, format.Convert(t.Context(), &feature, testkit.Source(t, testkit.Repo("samples", "cut.edl")),
		"tlc-mxf", opt, imf.Env{}))
	testkit.NoError(t, os.WriteFile(filepath.Join(pictures, "feature.mxf"), feature.Bytes(), 0o666))

	p := testkit.Must(imp.Open(testkit.Repo("samples", "package"), imp.Options{With: []string{pictures}}, imf.Env{}))
	defer p.Close()
	var page bytes.Buffer
	testkit.NoError(t, view.Package(t.Context(), &page, p, view.Options{}, imf.Env{}))

	b := newTab(t)
	b.open(b.save(page.Bytes()))
	for _, c := range [][2]string{ // the feature starts at 10:00:10:00
		{"10:00:09:24", "00:00:09:24 ident.mxf"},
		{"10:01:05:00", "10:31:30:12 B002C011 Keeper"},
		{"10:01:26:00", "11:02:41:03 A001C007 Storm · 10:31:51:12 B002C011 Keeper"},
		{"10:01:52:00", "no label"},
		{"10:02:15:01", "00:00:00:01 A004C001 Night"},
		{"10:02:36:00", "10:33:00:12 B002C011 Dawn"},
		{"10:02:55:00", "no label"},
	} {
		b.enter("g", c[0], kb.Enter)
		b.shows("#cursor", c[0])
		b.shows("#source", c[1])
	}
}
