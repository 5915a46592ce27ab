package stage

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func replaceSync(t *testing.T, with func(*os.File) error) {
	original := syncFile
	syncFile = func(f Syncer) error { return with(f.(*os.File)) }
	t.Cleanup(func() { syncFile = original })
}

func TestFileIsSyncedWholeBeforeItAppears(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	var synced []string
	replaceSync(t, func(f *os.File) error {
		if _, err := os.Stat(path); err == nil {
			t.Error("the file has its name before it is on the disk")
		}
		data, err := os.ReadFile(f.Name())
		synced = append(synced, string(data))
		return err
	})
	wantErr(t, File(path, false, writes("whole", nil)), nil)
	if !slices.Equal(synced, []string{"whole"}) {
		t.Errorf("synced %q, want the whole file once", synced)
	}
}

// A network drive may report that it is full only when it is synced.
func TestFailedSyncLeavesNothing(t *testing.T) {
	replaceSync(t, func(*os.File) error { return errFull })
	root := t.TempDir()
	wantErr(t, File(filepath.Join(root, "a"), false, writes("one", nil)), errFull)

	dir, err := NewDir(filepath.Join(root, "b"))
	wantErr(t, err, nil)
	wantErr(t, dir.Write("a", writes("one", nil)), errFull)
	dir.Abort()
	holds(t, root, nil)
}

func TestAbortTellsOfAFolderThatStays(t *testing.T) {
	if runtime.GOOS == "windows" || os.Getuid() == 0 {
		t.Skip("permissions do not stop this user")
	}
	root := t.TempDir()
	dir := testkit.Must(NewDir(root))
	wantErr(t, dir.Write("a", writes("one", nil)), nil)
	wantErr(t, os.Chmod(root, 0o555), nil)
	defer os.Chmod(root, 0o755)
	env, found := testkit.Env("")
	Abort(dir, env)
	if !found.Has(rule.OutputLeftover) {
		t.Errorf("got %v", *found)
	}
}
