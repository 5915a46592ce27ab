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

// A RemoteFile is an open file of a [Remote] file system.
type RemoteFile interface {
	// Probe reads the start of the file, and so fails if it is forbidden or archived.
	Probe() error

	// WillReadAll lets the file fetch ahead of its reader, and keep nothing.
	WillReadAll()
}

// probe makes a remote file that cannot be read fail when it is opened, as one on
// disk does.
func probe(f fs.File) error {
	if remote, ok := f.(RemoteFile); ok {
		return remote.Probe()
	}
	return nil
}

// WillReadAll says that f is about to be read once, from its start to its end.
func WillReadAll(f *File) {
	if remote, ok := f.Closer.(RemoteFile); ok {
		remote.WillReadAll()
	}
}
