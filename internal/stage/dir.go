package stage

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// syncSingly is how many files of a folder are synced as they are written. Each
// sync waits for the disk, however small the file, so the rest are synced together.
const syncSingly = 16

// A Dir is the [imf.FolderSink] of a disk: a folder of files that appears at
// Commit or not at all. Write to it through an [Output], which has the guards.
type Dir struct {
	path          string
	existed       bool
	temp          string   // where the files wait for Commit; empty until the first is written
	removeParents func()   // removes the folders made above path
	names         []string // of the files written, in order
	unsynced      []string
	retired       []string // see [imf.FolderSink.Retire]
	backup        string
}

// NewDir begins a folder at path, and creates nothing yet.
func NewDir(path string) (*Dir, error) {
	d := &Dir{path: filepath.Clean(path), removeParents: func() {}}
	info, err := os.Stat(d.path)
	d.existed = err == nil
	if d.existed && !info.IsDir() {
		return nil, imf.Place{File: path}.Failf("this is a file").Advise("name a folder to write")
	}
	return d, nil
}

// Existing implements [imf.FolderSink].
func (d *Dir) Existing() imf.Folder { return source.OnVolume(d.path) }

// Retire implements [imf.FolderSink].
func (d *Dir) Retire(names []string, backup string) { d.retired, d.backup = names, backup }

// makeTemp makes the temporary folder, unless it is there.
func (d *Dir) makeTemp() error {
	if d.temp != "" {
		return nil
	}
	parent := d.path // an existing folder may be a mount point, and no rename crosses one
	if !d.existed {
		removeParents, err := makeParents(d.path)
		if err != nil {
			return err
		}
		d.removeParents = removeParents
		parent = filepath.Dir(d.path)
	}
	d.temp = tempName(parent)
	if err := os.Mkdir(d.temp, 0o777); err != nil {
		return source.Explain(d.path, err)
	}
	return nil
}

// Write adds a file. Files appear in the order written, so the one that lists the
// others should be the last.
func (d *Dir) Write(name string, write func(io.Writer) error) error {
	if filepath.Base(name) != name {
		return imf.Place{File: d.path}.Failf("%.100q is not a plain file name", name)
	}
	return d.WriteLike(name, d.replacedBy(name), write)
}

// replacedBy returns the file that a new one takes the place of, or nil: the one
// of its name, else the last that is retired.
func (d *Dir) replacedBy(name string) fs.FileInfo {
	info := regularFile(filepath.Join(d.path, name))
	if info == nil && len(d.retired) > 0 {
		return regularFile(filepath.Join(d.path, d.retired[len(d.retired)-1]))
	}
	return info
}

// WriteLike is Write for a file that gets the owner and permissions of another. In a
// folder that is new, the name may lead through sub-folders.
func (d *Dir) WriteLike(name string, like fs.FileInfo, write func(io.Writer) error) error {
	if !filepath.IsLocal(name) {
		return imf.Place{File: d.path}.Failf("%.100q is not a plain file name", name)
	}
	if err := d.makeTemp(); err != nil {
		return err
	}
	staged := filepath.Join(d.temp, name)
	if filepath.Dir(name) != "." {
		if _, err := makeParents(staged); err != nil {
			return err
		}
	}
	readOnly := like != nil && like.Mode()&0o200 == 0 // it could not be opened again to be synced
	syncNow := len(d.names) < syncSingly || readOnly
	if err := create(staged, filepath.Join(d.path, name), like, syncNow, write); err != nil {
		return err
	}
	d.names = append(d.names, name)
	if !syncNow {
		d.unsynced = append(d.unsynced, name)
	}
	return nil
}

// Commit puts the files in place.
func (d *Dir) Commit(env imf.Env) error {
	if err := d.makeTemp(); err != nil {
		return err
	}
	if len(d.unsynced) > 0 {
		if err := syncMany(d.temp, d.unsynced); err != nil {
			return source.Explain(d.path, err)
		}
	}
	if d.existed {
		return d.merge(env)
	}
	SyncFolder(os.Open, d.temp)
	if err := os.Rename(d.temp, d.path); err != nil {
		return source.Explain(d.path, err)
	}
	SyncFolder(os.Open, filepath.Dir(d.path))
	return nil
}

// Abort removes what was not committed.
func (d *Dir) Abort() {
	if d.temp != "" {
		os.RemoveAll(d.temp)
	}
	d.removeParents()
}

// Leftovers returns a warning if Abort could not remove the temporary folder.
func (d *Dir) Leftovers() []imf.Finding {
	if _, err := os.Lstat(d.temp); err != nil {
		return nil
	}
	at := imf.Place{File: d.temp}
	return []imf.Finding{rule.OutputLeftover.At(at, "this temporary folder could not be removed")}
}
