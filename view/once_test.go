package view

import (
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/viewtest"
	"github.com/imf-tev/imf-tev/validate"
)

// packageWithOddCPL returns a package with one track file. Its CPL has a fault that
// reading forgives, and is so long that only parsing reads it in one call.
func packageWithOddCPL(t *testing.T) (dir, cplName, trackFile string) {
	dir = viewtest.PackageWith(t, imp.AddOptions{}, viewtest.Sample(t, "chapters.xml"))
	cplName = testkit.Must(fs.Glob(os.DirFS(dir), "CPL*.xml"))[0]
	trackFile = testkit.Must(fs.Glob(os.DirFS(dir), "*.mxf"))[0]
	path := filepath.Join(dir, cplName)
	text := string(testkit.Must(os.ReadFile(path)))
	text = strings.ReplaceAll(text, "<TrackFileId>urn:uuid:", "<TrackFileId>")
	text += "<!--" + strings.Repeat(" ", 1<<20) + "-->"
	testkit.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	return dir, cplName, trackFile
}

// validatedPage takes the steps of the view command.
func validatedPage(t *testing.T, fsys fs.FS, name string, cache *imp.Cache) ([]byte, testkit.Findings) {
	env, found := testkit.Env("")
	p := testkit.Must(imp.OpenFS(fsys, name, imp.Options{Cache: cache}, env))
	defer p.Close()
	testkit.Must(p.CPL(env))
	check := validate.Options{Package: imp.CheckOptions{NoHashes: true, Cache: cache}}
	report := testkit.Must(validate.FS(t.Context(), fsys, name, check, env))
	var page bytes.Buffer
	testkit.NoError(t, Package(t.Context(), &page, p, Options{Report: report}, env))
	return page.Bytes(), *found
}

func TestACacheParsesEachFileOnce(t *testing.T) {
	dir, cplName, trackFile := packageWithOddCPL(t)
	for _, name := range []string{".", cplName} {
		wantPage, want := validatedPage(t, os.DirFS(dir), name, nil)
		log := &testkit.ReadLog{FS: os.DirFS(dir)}
		page, found := validatedPage(t, log, name, new(imp.Cache))
		if len(want) == 0 || !slices.Equal(found, want) {
			t.Errorf("%s: the findings are %v with a cache, and %v without", name, found, want)
		}
		if !bytes.Equal(page, wantPage) {
			t.Errorf("%s: the cache changed the page", name)
		}
		if n := log.Loads(cplName); n != 1 {
			t.Errorf("%s: the CPL was loaded %d times", name, n)
		}
		if n := log.HeaderParses(trackFile); n != 1 {
			t.Errorf("%s: the track file's header was parsed %d times", name, n)
		}
	}
}

func TestACacheKeepsTheFindingsOfRealPackages(t *testing.T) {
	for _, assetMap := range testkit.Glob(t, "imp/*/ASSETMAP.xml") {
		fsys := os.DirFS(filepath.Dir(assetMap))
		for _, name := range readableCPLs(fsys) {
			wantPage, want := validatedPage(t, fsys, name, nil)
			page, found := validatedPage(t, fsys, name, new(imp.Cache))
			if !slices.Equal(found, want) || !bytes.Equal(page, wantPage) {
				t.Errorf("%s of %s: the cache changed the page or the findings", name, assetMap)
			}
		}
	}
}

func readableCPLs(fsys fs.FS) (names []string) {
	p := testkit.Must(imp.OpenFS(fsys, ".", imp.Options{}, imf.Env{}))
	defer p.Close()
	for _, playlist := range p.Playlists {
		if _, err := p.ReadCPL(playlist, imf.Env{}); err == nil {
			names = append(names, playlist.Path)
		}
	}
	return names
}

func TestEachOperationParsesAHeaderOnce(t *testing.T) {
	dir, _, trackFile := packageWithOddCPL(t)
	testkit.NoError(t, os.WriteFile(filepath.Join(dir, "camera.mxf"),
		testkit.Must(os.ReadFile(testkit.Repo("samples", "camera.mxf"))), 0o666))
	ctx, env := t.Context(), imf.Env{}
	operations := map[string]func(imf.Source){
		"read":     func(src imf.Source) { testkit.Must(format.Read(ctx, src, format.Options{}, env)) },
		"prepare":  func(src imf.Source) { testkit.Must(format.Prepare(ctx, src, format.WrapOptions{}, env)).Close() },
		"validate": func(src imf.Source) { testkit.Must(validate.Source(ctx, src, validate.Options{}, env)) },
		"view":     func(src imf.Source) { testkit.NoError(t, Input(ctx, io.Discard, src, Options{}, env)) },
		"convert": func(src imf.Source) {
			testkit.NoError(t, format.Convert(ctx, io.Discard, src, "json", format.Options{}, env))
		},
	}
	for operation, run := range operations {
		for _, name := range []string{trackFile, "camera.mxf"} {
			log := &testkit.ReadLog{FS: os.DirFS(dir)}
			run(log.Source(t, name))
			if n := log.HeaderParses(name); n != 1 {
				t.Errorf("%s parsed the header of %s %d times", operation, name, n)
			}
		}
	}

	log := &testkit.ReadLog{FS: os.DirFS(dir)}
	testkit.Must(validate.FS(ctx, log, ".", validate.Options{}, env))
	if n := log.HeaderParses(trackFile); n != 1 {
		t.Errorf("validating the package parsed the track file's header %d times", n)
	}
}

// The view command checks an input and then shows it, from one parse of its header.
func TestCheckingLeavesASharedHeaderAsItWas(t *testing.T) {
	src := viewtest.Sample(t, "camera.mxf")
	want := inputPage(t, src, Options{}, imf.Env{})
	src = source.WithMemo(src)
	testkit.Must(validate.Source(t.Context(), src, validate.Options{}, imf.Env{}))
	for range 2 {
		if !bytes.Equal(inputPage(t, src, Options{}, imf.Env{}), want) {
			t.Error("the page changed")
		}
	}
}
