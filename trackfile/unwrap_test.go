package trackfile

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func readerOf(t *testing.T, c Content) *Reader {
	t.Helper()
	out, _ := wrap(t, c, WrapOptions{}, imf.Env{})
	return testkit.Must(NewReader(out, imf.Env{}))
}

// roundTrip unwraps c, wraps the manifest, and returns the names of the files.
func roundTrip(t *testing.T, c Content) []string {
	t.Helper()
	root := t.TempDir()
	dir, first := filepath.Join(root, "out"), readerOf(t, c)
	names := testkit.Must(Unwrap(t.Context(), first, dir, UnwrapOptions{}, imf.Env{}))
	if len(testkit.Must(os.ReadDir(root))) != 1 || len(testkit.Must(os.ReadDir(dir))) != len(c.Resources)+2 {
		t.Errorf("the files are not just %v in the folder", names)
	}
	again, _ := wrapManifest(t, filepath.Join(dir, manifestName))
	got, want := facts(testkit.Must(NewReader(again, imf.Env{})))[1:], facts(first)[1:]
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	return names
}

func TestUnwrapNames(t *testing.T) {
	c := content("in", yamlDocument)
	c.Descriptor = Descriptor{
		imf.Rate{Num: 30000, Den: 1001}, 77, "application/yaml", "UTF-8",
		[]string{"http://example.com/?a=1&b=2", houseScheme},
	}
	want := []string{"events.yaml"}
	for _, tt := range [][2]string{
		{"green.png", "green.png"}, {"GREEN.PNG", "GREEN-2.PNG"}, {"still:red", "still_red.png"},
		{"first.jpg", "first.jpg.png"},
		{"../../up.png", "_.._up.png"}, {"/etc/passwd", "_etc_passwd"}, {`C:\a`, "C__a"}, {"..", "_"}, {"NUL", "_NUL"},
		{"manifest.xml", "manifest-2.xml"}, {"events.yaml", "events-2.yaml"}, {" a\t<&\"\r\n🎬", "_a_______"},
	} {
		data := tt[0]
		if strings.HasSuffix(strings.ToLower(tt[1]), ".png") {
			data = pngBytes + data
		}
		c.Resources, want = append(c.Resources, memoryResource(tt[0], "", data)), append(want, tt[1])
	}
	if got := roundTrip(t, c); !slices.Equal(got, append(want, manifestName)) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestMostResources(t *testing.T) {
	limitOpenFiles(t, 256)
	roundTrip(t, content("in", jsonDocument, manyResources(MaxResources)...))
}

func TestUnwrapReplacesOnlyItsOwnFiles(t *testing.T) {
	dir := folderWith(t, map[string]string{"ASSETMAP.xml": "theirs"})
	r := readerOf(t, content("in", xmlDocument, memoryResource("ASSETMAP.xml", "", "ours")))
	if _, err := Unwrap(t.Context(), r, dir, UnwrapOptions{}, imf.Env{}); !errors.Is(err, fs.ErrExist) {
		t.Fatalf("got %v", err)
	}
	for range 2 {
		testkit.Must(Unwrap(t.Context(), r, dir, UnwrapOptions{Force: true}, imf.Env{}))
		if string(testkit.Must(os.ReadFile(filepath.Join(dir, "ASSETMAP.xml")))) != "theirs" ||
			len(testkit.Must(os.ReadDir(dir))) != 4 {
			t.Errorf("the folder holds %v", testkit.Must(os.ReadDir(dir)))
		}
	}
}

func TestUnwrapKeepsAnOffset(t *testing.T) {
	dir := t.TempDir()
	testkit.Must(Unwrap(t.Context(), testkit.Must(NewReader(change(withFiller).source(), imf.Env{})), dir,
		UnwrapOptions{}, imf.Env{}))
	_, err := ReadManifest(testkit.Source(t, filepath.Join(dir, manifestName)), dir, imf.Env{})
	wantError(t, err, `start="50" would shift the events`)
}

func TestUnwrapAnIDThatXMLCannotHold(t *testing.T) {
	env, found := testkit.Env("")
	dir := t.TempDir()
	testkit.Must(Unwrap(t.Context(), testkit.Must(NewReader(editSub(propResourceID, "a\x01").source(), imf.Env{})), dir,
		UnwrapOptions{}, env))
	if !found.Has(rule.TrackManifestText) || string(testkit.Must(os.ReadFile(filepath.Join(dir, "a_")))) != noteBytes {
		t.Errorf("found %v", *found)
	}
}

func TestUnwrapLeavesNothingOnFailure(t *testing.T) {
	for want, during := range map[string]func(path string, cancel func()){
		"context canceled": func(_ string, cancel func()) { cancel() },
		"cut short":        func(path string, _ func()) { os.Truncate(path, 100) },
	} {
		in, out := filepath.Join(t.TempDir(), "a.mxf"), t.TempDir()
		testkit.Must(WrapFile(t.Context(), in, content("in", xmlDocument, memoryResource("a", "", noteBytes)),
			WrapOptions{}, imf.Env{}))
		r := testkit.Must(OpenReader(in, imf.Env{}))
		ctx, cancel := context.WithCancel(t.Context())
		_, err := Unwrap(ctx, r.Reader, filepath.Join(out, "new"), UnwrapOptions{},
			imf.Env{OnProgress: func(string, int64, int64) { during(in, cancel) }})
		cancel()
		r.Close()
		wantError(t, err, want)
		wantNothingIn(t, out)
	}
}
