package source

import (
	"io/fs"
	"os"
	"path"

	"github.com/imf-tev/imf-tev/imf"
)

// FolderOf returns fsys as a Folder, with its name if it has one.
func FolderOf(fsys fs.FS) imf.Folder {
	if folder, ok := fsys.(imf.Folder); ok {
		return folder
	}
	return imf.Folder{FS: fsys}
}

// Locate returns a folder and ".", or for a file its folder and its name there.
func Locate(fsys fs.FS, name string) (imf.Folder, string, error) {
	top := FolderOf(fsys)
	info, err := top.Stat(name)
	if err != nil {
		return top, "", Explain(top.Label(name), err)
	}
	dir, base := name, "."
	if !info.IsDir() {
		dir, base = path.Dir(name), path.Base(name)
	}
	return imf.Folder{FS: top.FS, Dir: path.Join(top.Dir, dir), Name: top.Label(dir)}, base, nil
}

// Disk is an fs.FS that takes the system's own paths, absolute ones too.
type Disk struct{}

func (Disk) Open(name string) (fs.File, error)     { return os.Open(name) }
func (Disk) Stat(name string) (fs.FileInfo, error) { return os.Stat(name) }

// A Root is an open folder on disk that no path or symbolic link can leave. Its
// Stat lets a caller refuse a named pipe, which Open would wait on.
type Root struct{ *os.Root }

func (r Root) Open(name string) (fs.File, error) { return r.OpenFile(name, os.O_RDONLY|largeFile, 0) }

// Confined is like a [Root] that need not be closed, so lazy resources can keep it.
func Confined(dir string) imf.Folder { return imf.Folder{FS: confined(dir), Name: dir} }

type confined string

func (dir confined) Open(name string) (fs.File, error)     { return inRoot(dir, name, Root.Open) }
func (dir confined) Stat(name string) (fs.FileInfo, error) { return inRoot(dir, name, Root.Stat) }

func inRoot[T any](dir confined, name string, do func(Root, string) (T, error)) (T, error) {
	root, err := os.OpenRoot(string(dir))
	if err != nil {
		var none T
		return none, err
	}
	defer root.Close()
	return do(Root{root}, name)
}
