package stage

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

var errFull = errors.New("disk full")

func writes(s string, then error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return errors.Join(err, then)
	}
}

// holds requires exactly these files below root; a folder's content is "".
func holds(t *testing.T, root string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, _ error) error {
		if data, _ := os.ReadFile(filepath.Join(root, name)); name != "." {
			got[name] = string(data)
		}
		return nil
	})
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func wantErr(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestFile(t *testing.T) {
	root := t.TempDir()
	path := filepath.Join(root, "new", "a")
	wantErr(t, File(path, false, writes("half", errFull)), errFull)
	holds(t, root, nil)
	wantErr(t, File(path, false, writes("one", nil)), nil)
	wantErr(t, File(path, false, writes("two", nil)), fs.ErrExist)
	wantErr(t, File(path, true, writes("half", errFull)), errFull)
	holds(t, root, map[string]string{"new": "", "new/a": "one"})
	wantErr(t, File(path, true, writes("two", nil)), nil)
	holds(t, root, map[string]string{"new": "", "new/a": "two"})
}

// anotherWrites stands for another program that creates path while we write.
func anotherWrites(path string) func(io.Writer) error {
	return func(io.Writer) error { return os.WriteFile(path, []byte("theirs"), 0o666) }
}

func TestFileThatAppearsMeanwhileIsKept(t *testing.T) {
	root := t.TempDir()
	path := filepath.Join(root, "a")
	wantErr(t, File(path, false, anotherWrites(path)), fs.ErrExist)
	holds(t, root, map[string]string{"a": "theirs"})
}

func fill(path string, force bool, env imf.Env, content string, last error, names ...string) error {
	d, err := NewOutput(nil, path, false)
	if err != nil {
		return err
	}
	defer d.Abort()
	if err := d.RequireEmpty(force); err != nil {
		return err
	}
	for _, name := range names {
		if err := d.Write(name, writes(content, nil)); err != nil {
			return err
		}
	}
	if last != nil {
		return last
	}
	return d.Commit(env)
}

func TestDir(t *testing.T) {
	root := t.TempDir()
	path := filepath.Join(root, "new", "out")
	env, found := testkit.Env("")
	wantErr(t, fill(path, false, env, "1", errFull, "a"), errFull)
	if fill(path, false, env, "1", nil, "../a") == nil {
		t.Error("a name left the folder")
	}
	holds(t, root, nil)

	wantErr(t, fill(path, false, env, "1", nil, "a", "b"), nil)
	wantErr(t, fill(path, false, env, "2", nil, "a"), fs.ErrExist)
	wantErr(t, fill(path, true, env, "2", nil, "a"), nil)
	holds(t, path, map[string]string{"a": "2", "b": "1"})
	if !found.Has(rule.OutputShared) {
		t.Error("the file left behind was not reported")
	}

	wantErr(t, os.Mkdir(filepath.Join(path, "c"), 0o777), nil)
	if fill(path, true, env, "3", nil, "a", "d", "c") == nil {
		t.Error("a folder was replaced")
	}
	holds(t, path, map[string]string{"a": "2", "b": "1", "c": ""})
}

func TestManyAndLargeFiles(t *testing.T) {
	root := t.TempDir()
	want := map[string]string{}
	for i := range 3 * syncSingly {
		want[strconv.Itoa(i)] = "x"
	}
	names := slices.Collect(maps.Keys(want))
	wantErr(t, fill(root, false, imf.Env{}, "x", nil, names...), nil)
	wantErr(t, syncEach(root, names), nil)
	wantErr(t, syncEach(root, []string{"absent"}), fs.ErrNotExist)

	want["large"] = strings.Repeat("y", writebackSize+1)
	wantErr(t, File(filepath.Join(root, "large"), false, writes(want["large"], nil)), nil)
	holds(t, root, want)
}
