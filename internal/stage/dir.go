package stage

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// syncSingly is how many files of a folder are synced as they are written. A
// sync waits for the disk however small the file, so the rest go together.
const syncSingly = 16

// A Dir is a folder of files that appears at Commit or not at all.
type Dir struct {
	path, temp string
	existed    bool
	names      []string
	undo       func()
}

// NewDir begins a folder at path, which must be absent or empty unless force is
// set. Even then only files of the same name are replaced: the folder might be
// somebody's master.
func NewDir(path string, force bool) (*Dir, error) {
	d := &Dir{path: filepath.Clean(path), undo: func() {}}
	if err := CheckDir(path, force); err != nil {
		return nil, err
	}
	if _, err := os.Stat(d.path); err == nil {
		d.existed, d.temp = true, tempName(d.path) // inside, as it may be a mount point
	} else {
		if d.undo, err = makeParents(d.path); err != nil {
			return nil, err
		}
		d.temp = tempName(filepath.Dir(d.path))
	}
	if err := os.Mkdir(d.temp, 0o777); err != nil {
		d.undo()
		return nil, source.Explain(path, err)
	}
	return d, nil
}

// CheckDir refuses what [NewDir] would refuse, and creates nothing.
func CheckDir(path string, force bool) error {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return imf.Place{File: path}.Failf("this is a file").Advise("name a folder to write")
	}
	switch entries, err := os.ReadDir(path); {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return source.Explain(path, err)
	case len(entries) > 0 && !force:
		return imf.Place{File: path}.Failf("%w", errNotEmpty{}).Advise("choose another or give %s", imf.OptionForce)
	}
	return nil
}

// errNotEmpty is [fs.ErrExist] in words that suit a folder.
type errNotEmpty struct{}

func (errNotEmpty) Error() string { return "the folder already exists and is not empty" }
func (errNotEmpty) Unwrap() error { return fs.ErrExist }

// Write adds a file. Files appear in the order written, so the one that makes
// the others known should be the last.
func (d *Dir) Write(name string, write func(io.Writer) error) error {
	if !filepath.IsLocal(name) || filepath.Base(name) != name {
		return imf.Place{File: d.path}.Failf("%.100q is not a plain file name", name)
	}
	if err := create(filepath.Join(d.temp, name), filepath.Join(d.path, name), len(d.names) < syncSingly, write); err != nil {
		return err
	}
	d.names = append(d.names, name)
	return nil
}

// Commit puts the files in place, and reports older files left beside them.
func (d *Dir) Commit(env imf.Env) error {
	if len(d.names) > syncSingly {
		if err := syncMany(d.temp, d.names[syncSingly:]); err != nil {
			return source.Explain(d.path, err)
		}
	}
	if !d.existed {
		SyncFolder(os.Open, d.temp)
		if err := os.Rename(d.temp, d.path); err != nil {
			return source.Explain(d.path, err)
		}
		SyncFolder(os.Open, filepath.Dir(d.path))
		d.undo = func() {}
		return nil
	}
	entries, _ := os.ReadDir(d.path)
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool {
		return e.Name() == filepath.Base(d.temp) || slices.Contains(d.names, e.Name())
	})
	if len(entries) > 0 {
		env.Report(rule.OutputShared.At(imf.Place{File: d.path}, "files already in the folder stay there: %d", len(entries)))
		if err := env.Approve(); err != nil {
			return err
		}
	}
	if err := d.moveIn(); err != nil {
		return err
	}
	d.Abort()
	SyncFolder(os.Open, d.path)
	return nil
}

// moveIn moves the files into a folder that exists, and puts back what they
// replaced if one cannot be moved.
func (d *Dir) moveIn() (err error) {
	var done [][2]string
	defer func() {
		if err != nil {
			for _, m := range slices.Backward(done) {
				os.Rename(m[1], m[0])
			}
		}
	}()
	move := func(from, to string) error {
		err := os.Rename(from, to)
		if err == nil {
			done = append(done, [2]string{from, to})
		}
		return err
	}
	for _, name := range d.names {
		target := filepath.Join(d.path, name)
		if info, err := os.Lstat(target); err == nil {
			if info.IsDir() {
				return imf.Place{File: target}.Failf("a folder is in the way of this file").Advise("move it or write elsewhere")
			}
			if err := move(target, tempName(d.temp)); err != nil {
				return source.Explain(target, err)
			}
		}
		if err := move(filepath.Join(d.temp, name), target); err != nil {
			return source.Explain(target, err)
		}
	}
	return nil
}

// Abort removes what was not committed. It is meant to be deferred.
func (d *Dir) Abort() {
	os.RemoveAll(d.temp)
	d.undo()
}
