package source

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// SameFile is [os.SameFile] for disks whose inode numbers may be wrong. Some
// shares give many files one number, so size and time must agree too. Others give
// one file a number for each mount, so a false answer proves nothing.
func SameFile(a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// OnVolume returns a folder on disk as a Dir in the file system of its whole volume,
// with links resolved, so that the folders above it can be read. It need not exist.
func OnVolume(dir string) imf.Folder {
	resolved := Resolve(dir)
	top := filepath.VolumeName(resolved) + string(filepath.Separator)
	within := filepath.ToSlash(strings.TrimPrefix(resolved, top))
	return imf.Folder{FS: volume(top), Dir: within, Name: cmp.Or(dir, ".")}
}

// Resolve returns an absolute path without links, as far as the path exists.
func Resolve(path string) string {
	// Links come first: after one, ".." is not the folder that the text names.
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	if filepath.IsAbs(path) {
		return path
	}
	// Only Abs knows what a path such as C:x means on Windows.
	if here, err := os.Getwd(); err == nil && filepath.VolumeName(here) == "" {
		return filepath.Join(Resolve(here), path)
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// A volume is like [os.DirFS], but takes names that are not UTF-8.
type volume string

func (v volume) Open(name string) (fs.File, error) { return os.Open(filepath.Join(string(v), name)) }
func (v volume) Stat(name string) (fs.FileInfo, error) {
	return os.Stat(filepath.Join(string(v), name))
}
