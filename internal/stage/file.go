// Package stage writes files and folders all or nothing: under a temporary
// name, synced, and then renamed.
package stage

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/assetmap"
	"github.com/imf-tev/imf-tev/internal/source"
)

// File makes path hold what write writes, or leaves it as it was. It replaces
// an existing file only if force is set, and never one of a package.
func File(path string, force bool, write func(io.Writer) error) (err error) {
	if err := CheckFile(path, force); err != nil {
		return err
	}
	removeParents, err := makeParents(path)
	if err != nil {
		return err
	}
	temp := tempName(filepath.Dir(path))
	defer func() {
		os.Remove(temp)
		if err != nil {
			removeParents()
		}
	}()
	if err := create(temp, path, regularFile(path), true, write); err != nil {
		return err
	}
	if force {
		err = os.Rename(temp, path)
	} else {
		err = renameToFreeName(temp, path)
	}
	switch {
	case errors.Is(err, fs.ErrExist):
		return exists(path)
	case err != nil:
		return source.Explain(path, err)
	}
	SyncFolder(os.Open, filepath.Dir(path))
	return nil
}

// renameToFreeName fails if a file appeared at path while we wrote. A hard link
// checks and renames in one step. FAT and many shares have no links, so there the
// check comes just before the rename.
func renameToFreeName(temp, path string) error {
	if link(temp, path) == nil {
		return nil
	}
	found, err := os.Lstat(path)
	if err != nil {
		return os.Rename(temp, path)
	}
	if ours, err := os.Stat(temp); err == nil && source.SameFile(ours, found) {
		return nil // NFS may report failure for a link that it made (link(2))
	}
	return fs.ErrExist
}

// CheckFile refuses what [File] would refuse, and creates nothing.
func CheckFile(path string, force bool) error {
	info, _ := os.Stat(path)
	dir, name := filepath.Split(path)
	return checkFile(source.OnVolume(dir), name, path, info, force)
}

// CheckFileIn is like [CheckFile] for a name in any folder.
func CheckFileIn(dir imf.Folder, name string, force bool) error {
	info, _ := dir.Stat(name)
	return checkFile(dir, name, dir.Label(name), info, force)
}

// checkFile takes nil as the info of a file that is absent.
func checkFile(dir imf.Folder, name, label string, info fs.FileInfo, force bool) error {
	found := info != nil
	if found && !info.Mode().IsRegular() {
		return imf.Place{File: label}.Failf("this is a folder or a device").Advise("name a file to write")
	}
	if found || assetmap.IsName(name) {
		if err := newGuard(dir).check(name); err != nil {
			return err
		}
	}
	if found && !force {
		return exists(label)
	}
	return nil
}

// regularFile returns nil unless there is a file at path.
func regularFile(path string) fs.FileInfo {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return info
	}
	return nil
}

func exists(path string) error {
	return imf.Place{File: path}.Failf("%w", fs.ErrExist).Advise("choose another name or give %s", imf.OptionForce)
}

func tempName(dir string) string { return filepath.Join(dir, ".imf-tev-"+rand.Text()[:12]+".part") }

// makeParents creates the folders above path and returns how to remove them.
func makeParents(path string) (undo func(), err error) {
	var missing []string
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		missing = append(missing, dir)
	}
	undo = func() {
		for _, dir := range missing {
			os.Remove(dir)
		}
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		undo()
		return nil, source.Explain(filepath.Dir(path), err)
	}
	return undo, nil
}
