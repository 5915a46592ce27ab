package imp

import (
	"crypto/sha256"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A folder is where a package's files are. On disk it is an [os.Root], which no
// path and no symbolic link can leave.
type folder struct {
	fsys imf.Folder
	path string   // as the user gave it
	root *os.Root // nil unless on disk
	disk disk     // likewise

	// read holds the digest of each file that load returned, by which an
	// in-place edit knows that the package is still the one it read.
	read map[string][sha256.Size]byte
}

func newFolder(fsys imf.Folder) *folder {
	return &folder{fsys: fsys, path: fsys.Name, read: map[string][sha256.Size]byte{}}
}

// subFolder is openFolder within fsys.
func subFolder(fsys fs.FS, name string) (*folder, string, error) {
	dir, name, err := source.Locate(fsys, name)
	return newFolder(dir), name, err
}

// openFolder opens the folder that path is or is in, and returns the name of
// path within it.
func openFolder(path string) (*folder, string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, "", source.Explain(path, err)
	}
	dir, name := path, "."
	if !info.IsDir() {
		// A link that the user names is the user's own, and may lead anywhere.
		if link, err := os.Lstat(path); err == nil && link.Mode()&fs.ModeSymlink != 0 {
			if path, err = filepath.EvalSymlinks(path); err != nil {
				return nil, "", source.Explain(dir, err)
			}
		}
		if dir, name = filepath.Split(path); dir == "" {
			dir = "."
		}
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, "", source.Explain(dir, err)
	}
	f := newFolder(imf.Folder{FS: source.Root{Root: root}, Name: dir})
	f.root, f.disk = root, rootDisk{root}
	return f, name, nil
}

func (f *folder) close() error {
	if f.root == nil {
		return nil
	}
	return f.root.Close()
}

// label returns the path by which the user finds a file.
func (f *folder) label(name string) string { return f.fsys.Label(name) }

func (f *folder) place(name string) imf.Place { return imf.Place{File: f.label(name)} }

func (f *folder) open(name string) (*source.File, error) {
	return source.OpenFS(f.fsys, name, f.label(name))
}

// readAll reads an XML file whole.
func (f *folder) readAll(name string) ([]byte, error) {
	file, err := f.open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if file.Size > source.MaxText {
		return nil, f.place(name).Failf("the file has %d bytes, past the limit of %d for a package's XML", file.Size, source.MaxText)
	}
	data := make([]byte, file.Size)
	if _, err := io.ReadFull(file.Reader(), data); err != nil {
		return nil, f.place(name).Failf("%w", err)
	}
	return data, nil
}

// load is readAll for a file that an edit will rest on.
func (f *folder) load(name string) (imf.Source, error) {
	data, err := f.readAll(name)
	if _, known := f.read[name]; err == nil && !known {
		f.read[name] = sha256.Sum256(data)
	}
	return imf.NewSource(f.label(name), data), err
}

// unchanged fails if a file is no longer what load first returned.
func (f *folder) unchanged() error {
	for _, name := range slices.Sorted(maps.Keys(f.read)) {
		data, err := f.readAll(name)
		if err != nil || sha256.Sum256(data) != f.read[name] {
			return f.place(name).Failf("%w", ErrChanged).Advise("nothing was written, so run the command again")
		}
	}
	return nil
}

// findAssetMap returns the name of the folder's ASSETMAP, or "".
func (f *folder) findAssetMap() (string, error) {
	entries, err := fs.ReadDir(f.fsys, ".")
	if err != nil {
		return "", source.Explain(f.path, err)
	}
	found := ""
	for _, e := range entries {
		name := e.Name()
		if name == assetMapName {
			return name, nil
		}
		if strings.EqualFold(name, assetMapName) || strings.EqualFold(name, "ASSETMAP") {
			found = name
		}
	}
	return found, nil
}

// detect recognises an XML file of the package.
func (f *folder) detect(name string) (Kind, error) {
	file, err := f.open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	if kind, ok := Detect(file.Source); ok {
		return kind, nil
	}
	return KindOther, nil
}
