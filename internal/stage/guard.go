package stage

import (
	"io/fs"
	"path"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/assetmap"
)

// Exists returns an error with the given text that is also [fs.ErrExist].
func Exists(cause string) error { return existsError(cause) }

type existsError string

func (e existsError) Error() string { return string(e) }
func (existsError) Unwrap() error   { return fs.ErrExist }

// A guard keeps writers away from the files of packages. No option turns it off.
type guard struct {
	dir  imf.Folder
	maps []*assetmap.Map // of the packages that dir is, or is in
}

func newGuard(dir imf.Folder) guard { return guard{dir, assetmap.Around(dir)} }

// isOfFolder reports whether an ASSETMAP is the folder's own, and not one above it.
func isOfFolder(m *assetmap.Map) bool { return m.Up == "." }

// check refuses to write a name in the folder if that would replace an ASSETMAP, or
// a file that an ASSETMAP lists.
func (g guard) check(name string) error {
	at := imf.Place{File: g.dir.Label(name)}
	const advice = "write to another name or folder"
	file, statErr := g.dir.Stat(name)
	for _, m := range g.maps {
		switch {
		case isOfFolder(m) && assetmap.IsName(name): // under another spelling, it would hide the old one
			return at.Failf("%w", Exists("this is the ASSETMAP of a package, which is never overwritten")).
				Advise(advice)
		case statErr != nil: // there is no file to protect
		case m.Err != nil:
			return at.Failf("%w (%v)", Exists("the file may belong to a package whose ASSETMAP cannot be read"), m.Err).
				Advise(advice)
		case m.Lists(name) || m.Reaches(file):
			return at.Failf("%w, as %s lists it", Exists("this file belongs to a package"), m.Label).Advise(advice)
		}
	}
	return nil
}

// isShared reports whether a file of the folder's package is listed by another
// package too: one above the folder, or one in a sub-folder on the way to the file.
func (g guard) isShared(name string) bool {
	maps := g.maps
	if sub := path.Dir(name); sub != "." {
		maps = assetmap.Around(imf.Folder{FS: g.dir.FS, Dir: path.Join(g.dir.Dir, sub)})
	}
	for _, m := range maps {
		isOwn := m.Down == path.Dir(name)
		if !isOwn && m.Lists(path.Base(name)) {
			return true
		}
	}
	return false
}
