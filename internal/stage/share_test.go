package stage

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

// inject replaces a call of the system until the test ends.
func inject[F any](t *testing.T, call *F, with F) {
	original := *call
	*call = with
	t.Cleanup(func() { *call = original })
}

func unsupported(*os.Root, string, string) error { return errors.ErrUnsupported }

func TestFileWithoutLinks(t *testing.T) {
	inject(t, &link, func(string, string) error { return errors.ErrUnsupported })
	root := t.TempDir()
	wantErr(t, File(filepath.Join(root, "a"), false, writes("ours", nil)), nil)
	late := filepath.Join(root, "b")
	wantErr(t, File(late, false, anotherWrites(late)), fs.ErrExist)
	holds(t, root, map[string]string{"a": "ours", "b": "theirs"})
}

func TestLinkThatIsMadeAndReportsFailure(t *testing.T) {
	inject(t, &link, func(from, to string) error { return errors.Join(os.Link(from, to), fs.ErrExist) })
	root := t.TempDir()
	wantErr(t, File(filepath.Join(root, "a"), false, writes("ours", nil)), nil)
	holds(t, root, map[string]string{"a": "ours"})
}

func TestFileWithoutSync(t *testing.T) {
	for _, refusal := range []error{errors.ErrUnsupported, syscall.EINVAL} {
		replaceSync(t, func(*os.File) error { return refusal })
		root := t.TempDir()
		wantErr(t, File(filepath.Join(root, "a"), false, writes("ours", nil)), nil)
		holds(t, root, map[string]string{"a": "ours"})
	}
}

func TestRenameByWholePathsStaysInTheRoot(t *testing.T) {
	inject(t, &renameInRoot, unsupported)
	top := folderOf(t, map[string]string{"in/a": "a", "outside": "theirs"})
	opened, err := os.OpenRoot(filepath.Join(top, "in"))
	wantErr(t, err, nil)
	defer opened.Close()
	root := Root{opened}
	wantErr(t, root.Rename("a", "b"), nil)
	wantErr(t, root.Rename("b", "../outside"), errors.ErrUnsupported)
	wantErr(t, root.Rename("../outside", "b"), errors.ErrUnsupported)
	holds(t, top, map[string]string{"in": "", "in/b": "a", "outside": "theirs"})
}

var earlierPackage = map[string]string{"ASSETMAP.xml": "old map", "same": "old", "sub": "", "sub/gone": "old"}

// supersede writes a package over earlierPackage.
func supersede(t *testing.T, before func(root string)) (root string, err error) {
	root = folderOf(t, map[string]string{"ASSETMAP.xml": "old map", "same": "old", "sub/gone": "old"})
	out, err := NewOutput(nil, root, false)
	wantErr(t, err, nil)
	defer out.Abort()
	out.Supersede([]string{"same", "sub/gone", "ASSETMAP.xml"}, "backups/1")
	for _, name := range []string{"fresh", "same", "ASSETMAP.xml"} {
		wantErr(t, out.Write(name, writes("new", nil)), nil)
	}
	before(root)
	return root, out.Commit(imf.Env{})
}

// Before each rename the folder is looked at as a killed process would leave it.
func TestSupersedingNeverLacksAnAssetMap(t *testing.T) {
	for _, hasLinks := range []bool{true, false} {
		if !hasLinks {
			inject(t, &linkInRoot, unsupported)
		}
		renames := 0
		inject(t, &renameInRoot, func(root *os.Root, from, to string) error {
			renames++
			for name, want := range map[string]string{
				"ASSETMAP.xml": "old map", "sub/gone": "old",
				"backups/1/ASSETMAP.xml": "old map", "backups/1/same": "old",
			} {
				if got, _ := root.ReadFile(name); string(got) != want {
					t.Errorf("before %s is renamed, %s is %q", to, name, got)
				}
			}
			return errors.ErrUnsupported
		})
		root, err := supersede(t, func(string) {})
		wantErr(t, err, nil)
		want := map[string]string{"fresh": "new", "same": "new", "ASSETMAP.xml": "new", "backups": "", "backups/1": ""}
		for name, content := range earlierPackage {
			want["backups/1/"+name] = content
		}
		holds(t, root, want)
		if renames != 3 {
			t.Errorf("%d renames", renames)
		}
	}
}

func TestFailedSupersedingIsUndone(t *testing.T) {
	for _, lost := range []string{"fresh", "same", "ASSETMAP.xml"} {
		root, err := supersede(t, func(root string) {
			staged, _ := filepath.Glob(filepath.Join(root, "*.part", lost))
			wantErr(t, os.Remove(staged[0]), nil)
		})
		wantErr(t, err, fs.ErrNotExist)
		holds(t, root, earlierPackage)
	}
}

func TestReplacedFileKeepsItsMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a new file takes its access from its folder")
	}
	root := folderOf(t, map[string]string{"a": "", "b": ""})
	a, b := filepath.Join(root, "a"), filepath.Join(root, "b")
	wantErr(t, errors.Join(os.Chmod(a, 0o660), os.Chmod(b, 0o660)), nil)
	wantErr(t, File(a, true, writes("new", nil)), nil)
	wantErr(t, fill(root, true, imf.Env{}, "new", nil, "b"), nil)
	for _, path := range []string{a, b} {
		if mode := regularFile(path).Mode(); mode != 0o660 {
			t.Errorf("%s has the mode %v", path, mode)
		}
	}
}
