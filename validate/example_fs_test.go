package validate_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"testing/fstest"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/trackfile"
	"github.com/imf-tev/imf-tev/validate"
)

// A package, its original and a sheet with thumbnails come in one zip. The new
// package goes to memory and is validated there, so no file is written.
func ExampleFS() {
	ctx, env := context.Background(), imf.Env{}
	archive := delivery()
	original := []imf.Folder{{FS: archive, Dir: "package"}}

	p := must(imp.OpenFS(archive, "version", imp.Options{WithFolders: original}, env))
	defer p.Close()

	sheet := imf.NewSource("chapters.csv", must(fs.ReadFile(archive, "chapters.csv")))
	var add imp.AddOptions
	add.Wrap.Folder = imf.Folder{FS: archive} // where the sheet's images are
	out := memory{}
	result := must(p.Add(ctx, sheet, add, imp.Output{Sink: out}, env))

	written := imf.Folder{FS: fstest.MapFS(out), Name: "new package"}
	check := validate.Options{Package: imp.CheckOptions{WithFolders: original}}
	report := must(validate.FS(ctx, written, ".", check, env))
	fmt.Println(report.Path, "passed:", report.Passed, "with", report.Package.TrackFiles, "tracks of events")

	edited := must(imp.OpenFS(written, ".", imp.Options{}, env))
	defer edited.Close()
	file := must(edited.OpenAsset(result.Written[0].ID))
	defer file.Close()
	for _, res := range must(trackfile.NewReader(file.Source, env)).Resources {
		fmt.Println(res.ID, res.MIMEType, res.Size)
	}
	// Output:
	// new package passed: true with 2 tracks of events
	// stills/dusk.png image/png 667
	// stills/storm.png image/png 705
	// stills/morning.png image/png 684
}

// memory is an [imf.Sink]. Nobody else sees it, so Commit has nothing to do.
type memory fstest.MapFS

func (m memory) Write(name string, content func(io.Writer) error) error {
	var buf bytes.Buffer
	err := content(&buf)
	m[name] = &fstest.MapFile{Data: buf.Bytes()}
	return err
}

func (m memory) Commit(imf.Env) error { return nil }
func (m memory) Abort()               { clear(m) }

// delivery stands for a zip that was received: the samples, and in "version" a
// supplemental package of the one in "package".
func delivery() *zip.Reader {
	samples, version := os.DirFS("../samples"), memory{}
	p := must(imp.OpenFS(samples, "package", imp.Options{}, imf.Env{}))
	defer p.Close()
	breaks := imf.NewSource("breaks.csv", []byte("Start,Name\n10:01:00:00,Break 1\n"))
	must(p.Add(context.Background(), breaks, imp.AddOptions{}, imp.Output{Sink: version}, imf.Env{}))

	var buf bytes.Buffer
	w := zip.NewWriter(&buf)
	for name, file := range version {
		must(must(w.Create("version/" + name)).Write(file.Data))
	}
	if err := errors.Join(w.AddFS(samples), w.Close()); err != nil {
		panic(err)
	}
	return must(zip.NewReader(bytes.NewReader(buf.Bytes()), int64(buf.Len())))
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}
