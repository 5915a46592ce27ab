package imp

import (
	"bytes"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

// How often each step reads a file through. Whatever reads text first scans it for its encoding.
const (
	readsToParse      = 2
	readsToCopy       = 1
	readsToSeekStart  = 2 // a search for words that the document lacks
	readsToFindStart  = 1 // the same search, which ends early
	readsForPlaylist  = 2 // the scan before its title is parsed, and the load for parsing it all
	readsForPackaging = 1 // the load of a PKL or an ASSETMAP
)

// padded returns XML that is much longer than the start by which it is recognised.
func padded(xml string) string {
	end := strings.LastIndex(xml, "</")
	return xml[:end] + strings.Repeat("<!-- padding -->\n", 20_000) + xml[end:]
}

func paddedEvents(name string, spans ...string) imf.Source {
	xml := testkit.Must(io.ReadAll(eventsAt("25 1", spans...).Reader()))
	return imf.NewSource(name, []byte(padded(string(xml))))
}

// A loggedPackage is open through a log of its reads.
type loggedPackage struct {
	*Package
	log *testkit.ReadLog
}

// padCPL pads the CPL of a package, and lists its assets in list0.xml.
func padCPL(t *testing.T, dir string) string {
	name := oneFile(t, dir, "CPL*.xml")
	relist(t, dir, func() { writeText(t, name, padded(readText(name))) })
	return dir
}

func openLogged(t *testing.T, dir string) loggedPackage {
	log := &testkit.ReadLog{FS: os.DirFS(dir)}
	p := testkit.Must(OpenFS(log, ".", Options{}, imf.Env{}))
	t.Cleanup(func() { p.Close() })
	return loggedPackage{p, log}
}

func requirePasses(t *testing.T, log *testkit.ReadLog, name string, want int) {
	t.Helper()
	if got := log.Passes(name); got != want {
		t.Errorf("%s was read through %d times, want %d", name, got, want)
	}
}

func (p loggedPackage) requireXMLParsedOnce(t *testing.T) {
	t.Helper()
	requirePasses(t, p.log, p.Playlists[0].Path, readsForPlaylist)
	requirePasses(t, p.log, "list0.xml", readsForPackaging)
	requirePasses(t, p.log, assetMapName, readsForPackaging)
}

func requireHeaderParsedOnce(t *testing.T, log *testkit.ReadLog, name string) {
	t.Helper()
	if got := log.HeaderParses(name); got != 1 {
		t.Errorf("the header of %s was parsed %d times", name, got)
	}
}

// countedInputs returns a folder of the inputs that TestInputsAreParsedOnce names.
func countedInputs(t *testing.T) fs.FS {
	dir := t.TempDir()
	for _, src := range []imf.Source{paddedEvents("plain.xml", "1..2"), paddedEvents("overhangs.xml", "1..9000")} {
		writeText(t, filepath.Join(dir, src.Name), string(testkit.Must(io.ReadAll(src.Reader()))))
	}
	var fromList bytes.Buffer
	opt := format.Options{Rate: rate25, Start: "10:00:00:00"}
	testkit.NoError(t, format.Convert(t.Context(), &fromList, sampleInput(t, "qc.csv"), "xml", opt, imf.Env{}))
	writeText(t, filepath.Join(dir, "has-start.xml"), padded(fromList.String()))
	writeText(t, filepath.Join(dir, "wrapped.mxf"), readText(oneFile(t, withChapters(t), "*.mxf")))
	writeText(t, filepath.Join(dir, "camera.mxf"), readText(testkit.Repo("samples", "camera.mxf")))
	return os.DirFS(dir)
}

func TestInputsAreParsedOnce(t *testing.T) {
	inputs := countedInputs(t)
	dir := padCPL(t, copySample(t))
	stored := map[string]int{
		"plain.xml":     readsToSeekStart + readsToParse + readsToCopy,
		"has-start.xml": readsToFindStart + readsToParse + readsToCopy,
		"overhangs.xml": readsToSeekStart + 2*readsToParse + readsToCopy, // again to count them for the warning
	}
	marked := map[string]int{
		"plain.xml":     readsToSeekStart + readsToParse,
		"has-start.xml": readsToFindStart + 2*readsToParse, // its start decides how the events are read
		"overhangs.xml": readsToSeekStart + readsToParse,
	}
	dryRun := Output{DryRun: true}
	for command, c := range map[string]struct {
		passes map[string]int
		run    func(*Package, imf.Source) (*Result, error)
	}{
		"add": {stored, func(p *Package, src imf.Source) (*Result, error) {
			return p.Add(t.Context(), src, AddOptions{}, dryRun, imf.Env{})
		}},
		"sidecar": {stored, func(p *Package, src imf.Source) (*Result, error) {
			return p.Sidecar(t.Context(), []Attachment{{Source: src}}, SidecarOptions{}, dryRun, imf.Env{})
		}},
		"mark": {marked, func(p *Package, src imf.Source) (*Result, error) {
			return p.Mark(t.Context(), src, MarkOptions{}, dryRun, imf.Env{})
		}},
	} {
		t.Run(command, func(t *testing.T) {
			for _, name := range testkit.Must(fs.Glob(inputs, "*")) {
				p := openLogged(t, dir)
				log := &testkit.ReadLog{FS: inputs}
				testkit.Must(c.run(p.Package, log.Source(t, name)))
				p.requireXMLParsedOnce(t)
				if hasExtension(name, ".mxf") {
					requireHeaderParsedOnce(t, log, name)
				} else {
					requirePasses(t, log, name, c.passes[name])
				}
			}
		})
	}
}

func TestCarriersAreParsedOnce(t *testing.T) {
	cut := loneCut(t, rate25, cpltest.Shots("p", 0, 100))
	r, _ := mustAdd(t, cut, paddedEvents("notes.xml", "1..20"), AddOptions{}, newDir(t))
	trackFile := filepath.Base(oneFile(t, r.Dir, "*.mxf"))
	mustAttach(t, r.Dir, SidecarOptions{}, inPlace,
		Attachment{Source: paddedEvents("beside.xml", "1..20")}, pdfNamed("qc.pdf"))
	dir := padCPL(t, r.Dir)

	t.Run("events", func(t *testing.T) {
		p := openLogged(t, dir)
		playlist := testkit.Must(p.CPL(imf.Env{}))
		doc := testkit.Must(p.JoinEvents(t.Context(), p.Carriers(playlist),
			EventsOptions{Playlist: playlist}, imf.Env{}))
		if got := timesOf(testkit.Must(doc.Collect())); got != "notes/e0 1..20, beside/e0 1..20" {
			t.Errorf("got %s", got)
		}
		p.requireXMLParsedOnce(t)
		requirePasses(t, p.log, "beside.xml", readsToParse)
		requirePasses(t, p.log, trackFile, readsToParse)
		requireHeaderParsedOnce(t, p.log, trackFile)
	})
	t.Run("conform", func(t *testing.T) {
		old := openLogged(t, dir)
		next := mustOpen(t, newCut(t), Options{})
		testkit.Must(next.Conform(t.Context(), old.Package, ConformOptions{All: true}, newDir(t), imf.Env{}))
		old.requireXMLParsedOnce(t)
		requirePasses(t, old.log, "beside.xml", readsToParse)
		requirePasses(t, old.log, trackFile, readsToParse+readsToCopy)
		requireHeaderParsedOnce(t, old.log, trackFile)
	})
}

// Picture headers can be very large, so memory would grow with the number of files.
func TestCacheKeepsOnlyTheHeadersOfTimedEventsFiles(t *testing.T) {
	cut := loneCut(t, rate25, cpltest.Shots("p", 0, 100))
	r, _ := mustAdd(t, cut, eventsAt("25 1", "1..2"), AddOptions{}, newDir(t))
	want := []string{oneFile(t, r.Dir, "*.mxf")}
	camera := readText(testkit.Repo("samples", "camera.mxf"))
	addAsset(t, r.Dir, listed{id: cpltest.ID("p").String(), path: "picture.mxf", mimeType: typeMXF}, camera)
	addAsset(t, r.Dir, listed{id: otherID, path: "unused.mxf", mimeType: typeMXF}, camera)

	cache := new(Cache)
	p := mustOpen(t, r.Dir, Options{Cache: cache})
	checked(t, r.Dir, CheckOptions{Cache: cache})
	mustEvents(t, p, "events")
	mustEvents(t, p, "image")
	if got := slices.Sorted(maps.Keys(cache.memos)); !slices.Equal(got, want) {
		t.Errorf("the cache holds the headers of %q, want %q", got, want)
	}
}
