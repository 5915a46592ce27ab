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

// OnVolume returns a folder on disk as part of its whole volume, so that the
// folders that are really above it can be read. It need not exist.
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
	if !filepath.IsAbs(path) {
		if here, err := os.Getwd(); err == nil && filepath.VolumeName(here) == "" {
			path = filepath.Join(Resolve(here), path)
		} else if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
	}
	return path
}

// A volume is like [os.DirFS], but takes names that are not UTF-8.
type volume string

func (v volume) Open(name string) (fs.File, error) { return os.Open(filepath.Join(string(v), name)) }
func (v volume) Stat(name string) (fs.FileInfo, error) {
	return os.Stat(filepath.Join(string(v), name))
}
