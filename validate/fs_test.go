package validate_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/trackfile"
	"github.com/imf-tev/imf-tev/validate"
)

func TestFSAgreesWithPath(t *testing.T) {
	dir := testkit.Repo("samples")
	archive := imf.Folder{FS: delivery(), Name: dir}
	names := []string{"package", "package/CPL.xml", "package/PKL.xml", "chapters.csv", "camera.mxf", "stills"}
	for _, name := range names {
		want := must(validate.Path(t.Context(), filepath.Join(dir, name), validate.Options{}, imf.Env{}))
		got := must(validate.FS(t.Context(), archive, name, validate.Options{}, imf.Env{}))
		for i := range want.Findings { // a folder is called "dir/" or "dir"
			want.Findings[i].Place.File = filepath.Clean(want.Findings[i].Place.File)
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestSourceAgreesWithPathOnLists(t *testing.T) {
	for _, name := range []string{"PKL.xml", "ASSETMAP.xml"} {
		path := testkit.Repo("samples", "package", name)
		want := must(validate.Path(t.Context(), path, validate.Options{}, imf.Env{}))
		src := imf.NewSource(path, must(os.ReadFile(path)))
		got := must(validate.Source(t.Context(), src, validate.Options{}, imf.Env{}))
		if !got.Passed || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

// chapters returns the sample chapters, with their three images.
func chapters(t *testing.T) *simplescheme.Document {
	archive := delivery()
	sheet := imf.NewSource("chapters.csv", must(fs.ReadFile(archive, "chapters.csv")))
	opt := format.Options{Rate: imf.Rate{Num: 25, Den: 1}, Start: "10:00:00:00", Folder: imf.Folder{FS: archive}}
	return must(format.Read(t.Context(), sheet, opt, imf.Env{}))
}

func TestDanglingImageFailsStrictValidation(t *testing.T) {
	for _, to := range []string{"xml", "json"} {
		doc := chapters(t)
		check := func() *validate.Report {
			var file bytes.Buffer
			must(format.WrapDocument(t.Context(), &file, doc, format.WrapOptions{To: to}, imf.Env{}))
			src := imf.NewSource("a.mxf", file.Bytes())
			return must(validate.Source(t.Context(), src, validate.Options{Strict: true}, imf.Env{}))
		}
		if report := check(); !report.Passed {
			t.Errorf("%s with its images: %v", to, report.Findings)
		}
		doc.Resources = doc.Resources[1:]
		if report := check(); report.Passed || report.Findings[0].Code != rule.TrackImageMissing.Code {
			t.Errorf("%s without one: %v", to, report.Findings)
		}
	}
}

func TestManifestInMemory(t *testing.T) {
	var file bytes.Buffer
	must(format.WrapDocument(t.Context(), &file, chapters(t), format.WrapOptions{}, imf.Env{}))
	r := must(trackfile.NewReader(imf.NewSource("a.mxf", file.Bytes()), imf.Env{}))
	out := memory{}
	names := must(trackfile.UnwrapTo(t.Context(), r, out, imf.Env{}))
	folder := imf.Folder{FS: fstest.MapFS(out), Name: "s3://bucket/prefix"}
	report := must(validate.FS(t.Context(), folder, "manifest.xml", validate.Options{Strict: true}, imf.Env{}))
	if len(out) != 5 || !report.Passed || report.Kind != "manifest" {
		t.Fatalf("%q: %+v", names, report)
	}
	delete(out, names[1])
	report = must(validate.FS(t.Context(), folder, "manifest.xml", validate.Options{}, imf.Env{}))
	if report.Passed || !strings.Contains(report.Findings[0].String(), "s3://bucket/prefix/"+names[1]) {
		t.Errorf("without %s: %v", names[1], report.Findings)
	}
}

func TestSchemaInMemory(t *testing.T) {
	files := fstest.MapFS{
		"schemas/top.json":  {Data: []byte(`{"$ref": "part.json"}`)},
		"schemas/part.json": {Data: []byte(`{"required": ["title"]}`)},
	}
	opt := validate.Options{Schema: must(validate.OpenSchemaFS(files, "schemas/top.json"))}
	for document, passes := range map[string]bool{`{"title": 1}`: true, `{"other": 1}`: false} {
		report := must(validate.Source(t.Context(), imf.NewSource("a.json", []byte(document)), opt, imf.Env{}))
		if report.Passed != passes {
			t.Errorf("%s: %v", document, report.Findings)
		}
	}
}

func TestEditInMemoryNeedsNoTemporaryFolder(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	files := fstest.MapFS{
		"big.csv": {Data: []byte("Start,Name,Image\n10:00:01:00,A,big.png\n")},
		"big.png": {Data: append(must(fs.ReadFile(delivery(), "stills/dusk.png")), make([]byte, 5<<20)...)},
	}
	p := must(imp.OpenFS(delivery(), "version", imp.Options{}, imf.Env{}))
	defer p.Close()
	var add imp.AddOptions
	add.Wrap.Folder = imf.Folder{FS: files}
	out := memory{}
	must(p.Add(t.Context(), imf.NewSource("big.csv", files["big.csv"].Data), add, imp.Output{Sink: out}, imf.Env{}))

	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	if err := errors.Join(w.AddFS(fstest.MapFS(out)), w.Close()); err != nil {
		t.Fatal(err)
	}
	archive := must(zip.NewReader(bytes.NewReader(buf.Bytes()), int64(buf.Len())))
	report := must(validate.FS(t.Context(), archive, ".", validate.Options{}, imf.Env{}))
	if !report.Passed || report.Package.TrackFiles != 2 || report.Package.HashedBytes < 5<<20 {
		t.Errorf("got %+v of %+v", report, report.Package)
	}
}
