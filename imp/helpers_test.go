package imp

import (
	"crypto/sha1"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

const (
	sampleCPL   = "urn:uuid:34cbe5fb-2f57-43bd-b4a3-dd11bb3dad5b"
	samplePKL   = "urn:uuid:196fe3a3-a868-4a61-b77e-a601383c9d44"
	sampleImage = "urn:uuid:b138d993-1788-4379-b78f-e8544e387ef4"
	otherID     = "urn:uuid:00000000-0000-4000-8000-00000000abcd"
)

// samplePackage has one CPL of 4500 frames at 25, which starts at 10:00:00:00.
var samplePackage = testkit.Repo("samples", "package")

var envCount atomic.Int64

// newEnv returns an environment whose ids no other has.
func newEnv() (imf.Env, *testkit.Findings) {
	return testkit.Env(strconv.FormatInt(envCount.Add(1), 10))
}

// refused requires an error that says each of some things.
func refused(t testing.TB, err error, says ...string) {
	t.Helper()
	for _, s := range says {
		if err == nil || !strings.Contains(err.Error(), s) {
			t.Fatalf("got the error %v, want one that says %q", err, s)
		}
	}
}

// requireSays requires a text to hold each of some things.
func requireSays(t testing.TB, text string, says ...string) {
	t.Helper()
	for _, s := range says {
		if !strings.Contains(text, s) {
			t.Fatalf("no %q in %s", s, text)
		}
	}
}

// finding returns the first finding of a rule, which must say each of some things.
func finding(t testing.TB, found *testkit.Findings, r *rule.Rule, says ...string) imf.Finding {
	t.Helper()
	i := slices.IndexFunc(*found, func(f imf.Finding) bool { return f.Code == r.Code })
	if i < 0 {
		t.Fatalf("no %s in %v", r.Code, *found)
	}
	requireSays(t, (*found)[i].String(), says...)
	return (*found)[i]
}

func copyDir(t testing.TB, from string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "package")
	testkit.NoError(t, os.CopyFS(dir, os.DirFS(from)))
	return dir
}

func copySample(t testing.TB) string { return copyDir(t, samplePackage) }

func sampleInput(t testing.TB, name string) imf.Source {
	return testkit.Source(t, testkit.Repo("samples", name))
}

func mustOpen(t testing.TB, path string, opt Options) *Package {
	t.Helper()
	p, err := Open(path, opt, imf.Env{})
	testkit.NoError(t, err)
	t.Cleanup(func() { p.Close() })
	return p
}

func newDir(t testing.TB) Output { return Output{Dir: filepath.Join(t.TempDir(), "out")} }

var inPlace = Output{InPlace: true}

// mustAdd adds an input to the package at path.
func mustAdd(t testing.TB, path string, input imf.Source, opt AddOptions, out Output) (*Result, *testkit.Findings) {
	t.Helper()
	env, found := newEnv()
	r, err := mustOpen(t, path, Options{}).Add(t.Context(), input, opt, out, env)
	testkit.NoError(t, err)
	return r, found
}

// tryAdd is mustAdd for an edit that may fail.
func tryAdd(t testing.TB, path string, input imf.Source, opt AddOptions, out Output) error {
	t.Helper()
	_, err := mustOpen(t, path, Options{}).Add(t.Context(), input, opt, out, imf.Env{})
	return err
}

// mustEvents plays a carrier of a package, or its default one for "".
func mustEvents(t testing.TB, p *Package, track string) *simplescheme.Document {
	t.Helper()
	doc, err := p.Events(t.Context(), EventsOptions{Track: track}, imf.Env{})
	testkit.NoError(t, err)
	return doc
}

// withChapters returns a supplemental package of ours.
func withChapters(t testing.TB) string {
	r, _ := mustAdd(t, samplePackage, sampleInput(t, "chapters.xml"), AddOptions{}, newDir(t))
	return r.Dir
}

// eventsAt returns a document with an event for each "start..end", where either
// may be left out.
func eventsAt(rate string, spans ...string) imf.Source {
	var events strings.Builder
	for i, span := range spans {
		fmt.Fprintf(&events, "<event><id>e%d</id>", i)
		start, end, _ := strings.Cut(span, "..")
		if start != "" {
			fmt.Fprintf(&events, "<startCount>%s</startCount>", start)
		}
		if end != "" {
			fmt.Fprintf(&events, "<endCount>%s</endCount>", end)
		}
		events.WriteString("</event>")
	}
	const document = `<?xml version="1.0" encoding="UTF-8"?><document xmlns=%q><id>%s</id>` +
		`<editRate>%s</editRate><objects/><events>%s</events></document>`
	return imf.NewSource("events.xml", fmt.Appendf(nil, document, simplescheme.Namespace, otherID, rate, &events))
}

func eventsTracks(t testing.TB, path string) (tracks []cpl.Track) {
	for _, track := range testkit.Must(mustOpen(t, path, Options{}).CPL(imf.Env{})).Tracks {
		if track.Kind == cpl.Events {
			tracks = append(tracks, track)
		}
	}
	return tracks
}

// snapshot returns every file below dir with its content, and every folder with "/".
func snapshot(t testing.TB, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	testkit.NoError(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && name != "." {
			data, _ := os.ReadFile(filepath.Join(dir, name))
			files[name] = string(data)
			if e.IsDir() {
				files[name] = "/"
			}
		}
		return err
	}))
	return files
}

func requireSame(t testing.TB, dir string, before map[string]string) {
	t.Helper()
	if now := snapshot(t, dir); !maps.Equal(now, before) {
		t.Fatalf("%s changed: it holds %v, and held %v", dir, slices.Sorted(maps.Keys(now)),
			slices.Sorted(maps.Keys(before)))
	}
}

// oneFile returns the only file of dir that matches a pattern.
func oneFile(t testing.TB, dir, pattern string) string {
	t.Helper()
	names := testkit.Must(filepath.Glob(filepath.Join(dir, pattern)))
	if len(names) != 1 {
		t.Fatalf("%s matches %v", pattern, names)
	}
	return names[0]
}

func readText(name string) string { return string(testkit.Must(os.ReadFile(name))) }

func writeText(t testing.TB, name, s string) {
	t.Helper()
	testkit.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
	testkit.NoError(t, os.WriteFile(name, []byte(s), 0o666))
}

// rewrite replaces the first match of an expression in the file of dir that
// matches a pattern.
func rewrite(t testing.TB, dir, pattern, expr, with string) {
	t.Helper()
	name, re := oneFile(t, dir, pattern), regexp.MustCompile("(?s)"+expr)
	s := readText(name)
	at := re.FindStringSubmatchIndex(s)
	if at == nil {
		t.Fatalf("%s has no %s", name, expr)
	}
	writeText(t, name, s[:at[0]]+string(re.ExpandString(nil, with, s, at))+s[at[1]:])
}

func sha1Of(s string) string {
	sum := sha1.Sum([]byte(s))
	return base64.StdEncoding.EncodeToString(sum[:])
}

// plainList is an ASSETMAP or a PKL as the standard library reads it, so that
// our output is not judged by our own reader.
type plainList struct {
	XMLName xml.Name
	ID      string `xml:"Id"`
	Assets  []struct {
		ID          string `xml:"Id"`
		PackingList bool
		Path        string `xml:"ChunkList>Chunk>Path"`
		Length      int    `xml:"ChunkList>Chunk>Length"`
		Hash, Type  string
		Size        int
	} `xml:"AssetList>Asset"`
}

func readPlain(t testing.TB, name string) (l plainList) {
	t.Helper()
	testkit.NoError(t, xml.Unmarshal([]byte(readText(name)), &l))
	return l
}

// requireWhole requires that the lists of dir agree with each other and with
// its files, and returns the paths of its assets by Id.
func requireWhole(t testing.TB, dir string) map[string]string {
	t.Helper()
	paths, packed := map[string]string{}, 0
	assets := readPlain(t, filepath.Join(dir, assetMapName)).Assets
	for _, a := range assets {
		paths[a.ID] = a.Path
		if size := len(readText(filepath.Join(dir, a.Path))); a.Length != 0 && a.Length != size {
			t.Fatalf("%s has %d bytes, and the ASSETMAP says %d", a.Path, size, a.Length)
		}
	}
	for _, a := range assets {
		if !a.PackingList {
			continue
		}
		pkl := readPlain(t, filepath.Join(dir, a.Path))
		packed += 1 + len(pkl.Assets)
		if pkl.ID != a.ID {
			t.Fatalf("PKL %s is listed as %s", pkl.ID, a.ID)
		}
		for _, e := range pkl.Assets {
			if s := readText(filepath.Join(dir, paths[e.ID])); len(s) != e.Size || sha1Of(s) != e.Hash {
				t.Fatalf("%s does not match the PKL", paths[e.ID])
			}
		}
	}
	if packed != len(assets) {
		t.Fatalf("the ASSETMAP has %d assets, and the PKLs account for %d", len(assets), packed)
	}
	return paths
}

// requireValid is requireWhole, and that Check has no warning or error but
// for files that lie beside the package.
func requireValid(t testing.TB, dir string) map[string]string {
	t.Helper()
	env, found := newEnv()
	testkit.Must(Check(t.Context(), dir, CheckOptions{}, env))
	for _, f := range *found {
		if f.Severity != imf.SeverityInfo && f.Code != rule.PackageFileStray.Code {
			t.Fatal(f)
		}
	}
	return requireWhole(t, dir)
}

// xmllint holds XML files to SMPTE's schemas.
func xmllint(t testing.TB, names ...string) ([]byte, error) {
	t.Helper()
	flags := []string{"--nonet", "--noout", "--schema", testkit.Corpus(t, "xsd", "imf-all.xsd")}
	cmd := exec.Command(testkit.Tool(t, "xmllint"), append(flags, names...)...)
	cmd.Env = append(os.Environ(), "XML_CATALOG_FILES="+testkit.Corpus(t, "xsd", "catalog.xml"))
	return cmd.CombinedOutput()
}

func requireSchemas(t testing.TB, names ...string) {
	t.Helper()
	if out, err := xmllint(t, names...); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}

// writtenXML returns the package's own XML files that an edit wrote.
func writtenXML(r *Result) (names []string) {
	for _, a := range r.Written {
		// the corpus has no schema for an OPL
		if a.Kind != KindTrackFile && a.Kind != KindSidecar && a.Kind != KindOPL {
			names = append(names, filepath.Join(r.Dir, a.Path))
		}
	}
	return names
}

// A listed is an asset for writeLists.
type listed struct {
	id, path, mimeType string
	hash               string // by default that of the file
}

// writeLists gives dir an ASSETMAP and a PKL for each group of assets.
func writeLists(t testing.TB, dir string, groups ...[]listed) {
	const head = "<IssueDate>2026-01-15T09:00:00Z</IssueDate><Issuer>Test</Issuer>"
	const entry = "\n<Asset><Id>%s</Id>%s<ChunkList><Chunk><Path>%s</Path></Chunk></ChunkList></Asset>"
	const packEntry = "\n<Asset><Id>%s</Id><Hash>%s</Hash><Size>%d</Size><Type>%s</Type>" +
		"<HashAlgorithm Algorithm=%q/></Asset>"
	const pkl = "<PackingList xmlns=%q><Id>%s</Id>%s<Creator>Test</Creator><AssetList>%s</AssetList></PackingList>"
	const assetMap = "<AssetMap xmlns=%q><Id>urn:uuid:00000000-0000-4000-8000-000000000200</Id>" +
		"<Creator>Test</Creator><VolumeCount>1</VolumeCount>%s<AssetList>%s</AssetList></AssetMap>"
	var mapped strings.Builder
	for i, group := range groups {
		var packed strings.Builder
		for _, a := range group {
			name := filepath.Join(dir, a.path)
			if a.hash == "" {
				a.hash = sha1Of(readText(name))
			}
			fmt.Fprintf(&mapped, entry, a.id, "", a.path)
			fmt.Fprintf(&packed, packEntry, a.id, a.hash, testkit.Must(os.Stat(name)).Size(), a.mimeType, algorithmSHA1)
		}
		id, name := fmt.Sprintf("urn:uuid:00000000-0000-4000-8000-0000000001%02d", i), fmt.Sprintf("list%d.xml", i)
		writeText(t, filepath.Join(dir, name), fmt.Sprintf(pkl, pkl2016, id, head, &packed))
		fmt.Fprintf(&mapped, entry, id, "<PackingList>true</PackingList>", name)
	}
	writeText(t, filepath.Join(dir, assetMapName), fmt.Sprintf(assetMap, assetMapNamespace, head, &mapped))
}

// relist lets a test change the files of a package, and then lists them afresh,
// together with any more.
func relist(t testing.TB, dir string, change func(), more ...listed) {
	p := mustOpen(t, dir, Options{})
	var assets []listed
	for _, a := range p.Assets {
		if a.Kind == KindPackingList {
			testkit.NoError(t, os.Remove(filepath.Join(dir, a.Path)))
		} else {
			assets = append(assets, listed{id: a.ID.String(), path: a.Path, mimeType: a.Type})
		}
	}
	change()
	writeLists(t, dir, append(assets, more...))
}

// addAsset writes a file into a package, and lists it.
func addAsset(t testing.TB, dir string, a listed, content string) {
	relist(t, dir, func() { writeText(t, filepath.Join(dir, a.path), content) }, a)
}

func symlink(t testing.TB, target, name string) {
	t.Helper()
	os.Remove(name)
	if err := os.Symlink(target, name); err != nil {
		t.Skip("no symbolic links here:", err)
	}
}
