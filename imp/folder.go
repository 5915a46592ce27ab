package imp

import (
	"crypto/sha256"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/assetmap"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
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

	lastCPL *parsedCPL // nil until one has been read
	cache   *Cache     // nil unless the options gave one
}

func newFolder(fsys imf.Folder) *folder {
	return &folder{fsys: fsys, path: fsys.Name, read: map[string][sha256.Size]byte{}}
}

// subFolder is openFolder within fsys.
func subFolder(fsys fs.FS, name string) (*folder, string, error) {
	dir, base, err := source.Locate(fsys, name)
	if err != nil || base == "." {
		return newFolder(dir), base, err
	}
	top := source.FolderOf(fsys) // nothing above it is looked at
	if m := mapAbove(imf.Folder{FS: top, Dir: path.Dir(name)}, base); m != nil {
		dir, _, err = source.Locate(fsys, path.Join(path.Dir(name), m.Up))
		base = path.Join(m.Down, base)
	}
	return newFolder(dir), base, err
}

// mapAbove returns the ASSETMAP of the package that a file in a sub-folder belongs
// to. It returns nil if none lists the file, or the one beside it does.
func mapAbove(dir imf.Folder, name string) *assetmap.Map {
	if assetmap.IsName(name) {
		return nil
	}
	for _, m := range assetmap.Around(dir) {
		if !m.Lists(name) {
			continue
		}
		if m.Up == "." {
			return nil
		}
		return m
	}
	return nil
}

// climb joins dir and up, such as "../..". It keeps the path as the user wrote it, unless
// a symbolic link in dir would make that lead to another folder.
func climb(dir, up string) string {
	spelt := filepath.Join(dir, up)
	actual := filepath.Join(source.Resolve(dir), up)
	if source.Resolve(spelt) == actual {
		return spelt
	}
	return actual
}

// openFolder opens the folder that path is, or the package or else the folder that
// it is in, and returns the name of path within that.
func openFolder(path string) (*folder, string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, "", source.Explain(path, err)
	}
	dir, name := path, "."
	if !info.IsDir() {
		dir, name, err = folderOfFile(path)
		if err != nil {
			return nil, "", err
		}
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, "", source.Explain(dir, err)
	}
	f := newFolder(imf.Folder{FS: source.Root{Root: root}, Name: dir})
	f.root = root
	f.disk = rootDisk{stage.Root{Root: root}}
	return f, name, nil
}

// folderOfFile returns the folder of the package that lists a file on disk, else the
// file's own folder, and the file's name within that.
func folderOfFile(path string) (dir, name string, err error) {
	// A link that the user names is the user's own, and may lead anywhere.
	if link, err := os.Lstat(path); err == nil && link.Mode()&fs.ModeSymlink != 0 {
		target, err := filepath.EvalSymlinks(path)
		if err != nil {
			return "", "", source.Explain(path, err)
		}
		path = target
	}
	dir, name = filepath.Split(path)
	if dir == "" {
		dir = "."
	}
	if m := mapAbove(source.OnVolume(dir), name); m != nil {
		return climb(dir, m.Up), m.Down + "/" + name, nil
	}
	return dir, name, nil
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
		return nil, f.place(name).Failf("the file has %d bytes, past the limit of %d for a package's XML",
			file.Size, source.MaxText)
	}
	data := make([]byte, file.Size)
	if _, err := io.ReadFull(file.Reader(), data); err != nil {
		return nil, f.place(name).Failf("%w", err)
	}
	return data, nil
}

// load is readAll for a file that an edit depends on, so that unchanged checks it.
func (f *folder) load(name string) (imf.Source, error) {
	src, _, err := f.loadWithDigest(name)
	return src, err
}

func (f *folder) loadWithDigest(name string) (imf.Source, [sha256.Size]byte, error) {
	data, err := f.readAll(name)
	digest := sha256.Sum256(data)
	if _, known := f.read[name]; err == nil && !known {
		f.read[name] = digest
	}
	return imf.NewSource(f.label(name), data), digest, err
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
	name, err := assetmap.Find(f.fsys)
	if err != nil {
		return "", source.Explain(f.path, err)
	}
	return name, nil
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

// peek returns the text of the root's children up to the one named last,
// without parsing the rest of the file. It gives what it found before any fault.
func (f *folder) peek(name, last string) map[string]string {
	found := map[string]string{}
	file, err := f.open(name)
	if err != nil {
		return found
	}
	defer file.Close()
	s, _, err := xmlscan.Open(file.Source, imf.Env{})
	if err != nil {
		return found
	}
	var content []byte
	for {
		kind, err := s.Next()
		switch {
		case err != nil:
			return found
		case kind == xmlscan.Text && s.Depth() == 2:
			content = append(content, s.Text()...)
		case kind == xmlscan.End && s.Depth() == 1:
			found[s.Name().Local] = strings.TrimSpace(string(content))
			content = content[:0]
			if s.Name().Local == last {
				return found
			}
		}
	}
}
