package trackfile

import (
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func manifestOf(name, more string) imf.Source {
	return imf.NewSource(name, []byte(`<manifest xmlns="`+manifestNamespace+`"><file path="events.xml"/>`+
		more+"</manifest>"))
}

func TestListIsNotFollowedAsAManifest(t *testing.T) {
	dir := folderWith(t, map[string]string{"events.xml": xmlDocument})
	for _, name := range []string{"chapters.csv", "CUT.EDL", "markers.txt", "qc.xlsx"} {
		_, err := ReadManifest(manifestOf(name, ""), dir, imf.Env{})
		wantError(t, err, "rename it")
	}
	for _, name := range []string{"a.csv.xml", "stdin", "tmp.Xq3"} {
		testkit.Must(ReadManifest(manifestOf(name, ""), dir, imf.Env{})).Close()
	}
}

func TestManifestNamesFilesFromOutside(t *testing.T) {
	top := folderWith(t, map[string]string{"outside.txt": "secret"})
	dir := filepath.Join(top, "recv")
	err := os.CopyFS(dir, os.DirFS(folderWith(t, map[string]string{"events.xml": xmlDocument, "a.txt": "a"})))
	if err != nil {
		t.Fatal(err)
	}
	outside := map[string]bool{
		"a.txt": false, "../recv/a.txt": false, filepath.Join(dir, "a.txt"): false,
		"../outside.txt": true, `..\outside.txt`: true, filepath.Join(top, "outside.txt"): true,
	}
	if os.Symlink("../outside.txt", filepath.Join(dir, "link.txt")) == nil {
		outside["link.txt"] = true
	}
	for path, want := range outside {
		env, found := testkit.Env("")
		testkit.Must(ReadManifest(manifestOf("m.xml",
			`<ancillary_resources><resource path="`+path+`"/></ancillary_resources>`), dir, env)).Close()
		if found.Has(rule.ManifestOutside) != want ||
			want && !strings.Contains((*found)[0].Message, filepath.Base(path)[3:]) {
			t.Errorf("%s: got %v", path, *found)
		}
	}
}

// bmx's schema allows these elements and attributes, and no others.
func TestManifestKeepsToTheSchemaOfBmx(t *testing.T) {
	allowed := map[string][]string{
		"/manifest":                              {"xmlns"},
		"/manifest/file":                         {"path", "mime_type", "character_encoding"},
		"/manifest/file/event_schemes":           nil,
		"/manifest/file/event_schemes/uri":       nil,
		"/manifest/ancillary_resources":          nil,
		"/manifest/ancillary_resources/resource": {"path", "id", "mime_type"},
	}
	dir := t.TempDir()
	testkit.Must(Unwrap(t.Context(), readerOf(t, content("in", xmlDocument, memoryResource("a", "", "a"))), dir,
		UnwrapOptions{}, imf.Env{}))
	doc := etree.NewDocument()
	if err := doc.ReadFromFile(filepath.Join(dir, manifestName)); err != nil {
		t.Fatal(err)
	}
	for _, el := range doc.FindElements("//*") {
		var attrs []string
		for _, a := range el.Attr {
			attrs = append(attrs, a.Key)
		}
		if want, ok := allowed[el.GetPath()]; !ok || !slices.Equal(attrs, want) {
			t.Errorf("%s has %v", el.GetPath(), attrs)
		}
	}
}

func TestManifestTiming(t *testing.T) {
	dir := folderWith(t, map[string]string{"events.xml": xmlDocument})
	for more, want := range map[string]int64{
		`<?imf-tev-timing edit_rate="25/1" duration="77"?>`:                          77,
		"<?imf-tev-timing\r\n duration = '77' edit_rate='25' ?>":                     77,
		`<timing xmlns="urn:imf-tev:manifest:1" edit_rate="25/1" duration="77"/>`:    77,
		`<!-- <?imf-tev-timing edit_rate="25/1" duration="77"?> --><?other a="b" ?>`: 0,
	} {
		m := testkit.Must(ReadManifest(manifestOf("m.xml", more), dir, imf.Env{}))
		m.Close()
		if m.Duration != want || m.EditRate.Valid() != (want > 0) {
			t.Errorf("%s: got %+v", more, m.Descriptor)
		}
	}
	_, err := ReadManifest(manifestOf("m.xml", "<?imf-tev-timing 25 fps?>"), dir, imf.Env{})
	wantError(t, err, "malformed")
}

func TestManifestStartIsWhole(t *testing.T) {
	for seconds, want := range map[[2]int64]string{{1, 100}: "1", {-1, 10}: "-3"} {
		env, found := testkit.Env("")
		r := &Reader{Offset: big.NewRat(seconds[0], seconds[1])}
		r.Descriptor.EditRate = imf.Rate{Num: 25, Den: 1}
		if got := r.manifestStart(env); got != want || !found.Has(rule.ManifestStartRounded) {
			t.Errorf("%v: got %s and %v", seconds, got, *found)
		}
	}
}
