package imf

import (
	"cmp"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
)

// A Folder is a folder in any file system: a zip, memory, or an object store.
// It is an [fs.FS] itself. Pass it as one, and messages use its Name.
//
// Files that are an [io.ReaderAt] are read by range. Others are read from their
// start as far as is needed, and opened again to go back.
type Folder struct {
	FS   fs.FS
	Dir  string // within FS; empty for its root
	Name string // for messages only, such as "s3://bucket/prefix"; by default Dir
}

// Label returns what messages call a file of the folder.
func (f Folder) Label(name string) string {
	base := cmp.Or(f.Name, f.Dir)
	if scheme, rest, ok := strings.Cut(base, "://"); ok {
		return scheme + "://" + path.Join(rest, name)
	}
	return filepath.Join(base, filepath.FromSlash(name))
}

// Open implements [fs.FS].
func (f Folder) Open(name string) (fs.File, error) { return inFolder(f, name, fs.FS.Open) }

// Stat implements [fs.StatFS].
func (f Folder) Stat(name string) (fs.FileInfo, error) { return inFolder(f, name, fs.Stat) }

// ReadDir implements [fs.ReadDirFS].
func (f Folder) ReadDir(name string) ([]fs.DirEntry, error) { return inFolder(f, name, fs.ReadDir) }

// inFolder applies do to a name, which may not lead out of the folder.
func inFolder[T any](f Folder, name string, do func(fs.FS, string) (T, error)) (T, error) {
	if f.FS == nil || !fs.ValidPath(name) {
		var none T
		return none, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	return do(f.FS, path.Join(f.Dir, name))
}

// A Sink takes the files of one output, and makes all of them appear or none.
// Its methods are called one at a time. After any Write comes either a Commit
// that succeeds, or Abort.
//
// A sink that can fail to discard something may also have the method
//
//	Leftovers() []Finding
//
// The library calls it after Abort, and reports what it returns.
type Sink interface {
	// Write calls content once, to fill a new file, and returns any error of
	// it. The name has no folder. The file that lists the others, an
	// ASSETMAP or a manifest, comes last, and should be the last to appear.
	Write(name string, content func(io.Writer) error) error

	// Commit makes the files appear.
	Commit(env Env) error

	// Abort discards whatever was written, also after a Commit that failed.
	Abort()
}

// A FolderSink is a [Sink] whose destination may hold files already. The library
// then guards it as it does a folder on disk: it must be empty unless Force is
// given, and neither the source nor the files of another package are replaced.
type FolderSink interface {
	Sink

	// Existing returns the destination as it is before any Write. It may be
	// absent. Packages in the folders above its Dir are protected too.
	Existing() Folder

	// Retire names the files of Existing that the output supersedes, an ASSETMAP
	// last. It is called before any Write, if at all, and changes nothing yet.
	// Commit must then take these steps, so that the destination is never without
	// an ASSETMAP:
	//  1. Copy the files into backup, a new folder within Existing, unless that is "".
	//  2. Make the new files appear.
	//  3. Remove the old files that no new one has replaced.
	Retire(names []string, backup string)
}
