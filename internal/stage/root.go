package stage

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// The calls that some network file systems lack. Tests replace them.
var (
	renameInRoot = (*os.Root).Rename
	linkInRoot   = (*os.Root).Link
	link         = os.Link
)

// A Root is an [os.Root] for a folder that may be on a network share, and have
// several users.
type Root struct{ *os.Root }

// Rename tries again with whole paths if the root's own rename fails.
// On Windows [os.Root.Rename] names its target relative to a handle, which SMB
// does not allow (MS-FSCC, FileRenameInformation).
func (r Root) Rename(from, to string) error {
	err := renameInRoot(r.Root, from, to)
	if err == nil {
		return nil
	}
	// These look-ups fail for a path that leaves the root.
	_, errFrom := r.Lstat(from)
	_, errTo := r.Stat(path.Dir(to))
	if errFrom != nil || errTo != nil {
		return err
	}
	top := r.Name() + string(filepath.Separator)
	return os.Rename(top+filepath.FromSlash(from), top+filepath.FromSlash(to))
}

// MakeFolders creates a folder and those above it, each with the owner and
// permissions of the root itself.
func (r Root) MakeFolders(name string) error {
	if info, err := r.Stat(name); err == nil && info.IsDir() {
		return nil
	}
	if parent := path.Dir(name); parent != name {
		if err := r.MakeFolders(parent); err != nil {
			return err
		}
	}
	if err := r.Mkdir(name, 0o777); err != nil {
		return err
	}
	top, err := r.Stat(".")
	if err != nil {
		return err
	}
	CopyFolderAccess(r.Open, name, top)
	return nil
}

// CreateLike creates a new file with the owner and permissions of another, which
// may be nil.
func (r Root) CreateLike(name string, like fs.FileInfo) (*os.File, error) {
	f, err := r.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		CopyAccess(f, like)
	}
	return f, err
}

// duplicate gives the content of a file a second name: by a link, or else a copy.
func (r Root) duplicate(from, to string) error {
	if linkInRoot(r.Root, from, to) == nil {
		return nil
	}
	r.Remove(to) // NFS may report failure for a link that it made
	old, err := r.Open(from)
	if err != nil {
		return err
	}
	defer old.Close()
	info, err := old.Stat()
	if err != nil {
		return err
	}
	f, err := r.CreateLike(to, info)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, old)
	return errors.Join(err, Sync(f), f.Close())
}

// CopyAccess gives f the owner, group and mode of another file or a folder, as
// far as the user and the file system may set them. With nil it does nothing.
func CopyAccess(f *os.File, like fs.FileInfo) {
	if like == nil {
		return
	}
	user, group, ok := ownerOf(like)
	if !ok {
		return
	}
	if f.Chown(user, group) != nil {
		f.Chown(-1, group) // only root may give a file away
	}
	mode := like.Mode().Perm()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		mode |= like.Mode() & (fs.ModeSetgid | fs.ModeSticky)
	} else if like.IsDir() {
		mode &^= 0o111
	}
	f.Chmod(mode)
}

// CopyFolderAccess is [CopyAccess] for a folder that is not open.
func CopyFolderAccess(open func(string) (*os.File, error), dir string, like fs.FileInfo) {
	if f, err := open(dir); err == nil {
		CopyAccess(f, like)
		f.Close()
	}
}
