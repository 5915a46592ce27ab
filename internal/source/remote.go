package source

import (
	"io/fs"

	"github.com/imf-tev/imf-tev/imf"
)

// A Remote file system is one whose bytes must be downloaded.
type Remote interface {
	fs.FS
	Remote()
}

// IsRemote reports whether fsys is [Remote], or a folder in one that is.
func IsRemote(fsys fs.FS) bool {
	if folder, ok := fsys.(imf.Folder); ok {
		return IsRemote(folder.FS)
	}
	_, ok := fsys.(Remote)
	return ok
}

// A Prefetcher is a file that can fetch ahead of its reader.
type Prefetcher interface{ WillReadAll() }

// WillReadAll says that f is about to be read once, from its start to its end.
func WillReadAll(f *File) {
	if p, ok := f.Closer.(Prefetcher); ok {
		p.WillReadAll()
	}
}
