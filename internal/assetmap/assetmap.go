// Package assetmap tells which files belong to an IMF package. Every writer needs
// that much, so as not to overwrite them. Package imp reads the rest of an ASSETMAP.
package assetmap

import (
	"bytes"
	"io"
	"io/fs"
	"net/url"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// Name is what ST 429-9 calls the file.
const Name = "ASSETMAP.xml"

// IsName reports whether a reader would take a file of this name for an ASSETMAP.
func IsName(name string) bool {
	return strings.EqualFold(name, Name) || strings.EqualFold(name, "ASSETMAP")
}

// Find returns the name of a folder's ASSETMAP, or "".
func Find(dir fs.FS) (string, error) {
	entries, err := fs.ReadDir(dir, ".")
	found := ""
	for _, e := range entries {
		if e.Name() == Name {
			return Name, nil
		}
		if IsName(e.Name()) {
			found = e.Name()
		}
	}
	return found, err
}

// LocalName cleans a relative path as any system writes it. It returns "" for
// one that leaves the folder or starts with a drive or a URI scheme.
func LocalName(s string) string {
	name := path.Clean(strings.ReplaceAll(s, `\`, "/"))
	first, _, _ := strings.Cut(name, "/")
	if name == "." || !fs.ValidPath(name) || strings.HasSuffix(first, ":") {
		return ""
	}
	return name
}

// Unescaped returns the other reading of a path with %-escapes, or "". A Path is
// a URI, but most tools write file names into it as they are.
func Unescaped(name string) string {
	s, err := url.PathUnescape(name)
	if err != nil || s == name {
		return ""
	}
	return LocalName(s)
}

// A Map is an ASSETMAP, as seen from its own folder or from one below it.
type Map struct {
	Up    string // the way from that folder to the package: ".", "..", "../.." and so on
	Down  string // the way back
	Label string // the file, for messages
	Err   error  // why the file could not be read

	paths     map[string]bool // in the form that Fold gives
	files     []fs.FileInfo
	malformed []byte // the text, if it is not XML
}

// Around returns the ASSETMAP of dir and those above it in dir.FS, the nearest
// first. A folder that cannot be listed has none.
func Around(dir imf.Folder) []*Map {
	var maps []*Map
	top := imf.Folder{FS: dir.FS, Dir: path.Clean(dir.Dir)}
	up, down := ".", "."
	for {
		if name, _ := Find(top); name != "" {
			m := &Map{Up: up, Down: down, Label: dir.Label(path.Join(up, name)), paths: map[string]bool{}}
			m.Err = m.read(top, name)
			maps = append(maps, m)
		}
		parent := path.Dir(top.Dir)
		if parent == top.Dir {
			return maps
		}
		up = path.Join(up, "..")
		down = path.Join(path.Base(top.Dir), down)
		top.Dir = parent
	}
}

func (m *Map) read(top imf.Folder, name string) error {
	file, err := source.OpenFS(top, name, m.Label)
	if err != nil {
		return err
	}
	defer file.Close()
	doc, err := xmldoc.Parse(file.Source, imf.Env{})
	if err != nil {
		m.malformed, err = io.ReadAll(io.LimitReader(file.Reader(), source.MaxText))
		return err
	}
	for _, el := range doc.Root.FindElements("AssetList/Asset/ChunkList/Chunk/Path") {
		written := LocalName(xmldoc.Value(el))
		for _, listed := range []string{written, Unescaped(written)} {
			m.paths[Fold(listed)] = true
			if info, err := top.Stat(listed); err == nil {
				m.files = append(m.files, info)
			}
		}
	}
	return nil
}

// Lists reports whether the ASSETMAP has the path of a file in the folder that
// it is seen from. Case and Unicode form do not count, as on many disks. Of an
// ASSETMAP that is not XML, the text is searched for the file's name.
func (m *Map) Lists(name string) bool {
	return m.paths[Fold(path.Join(m.Down, name))] || bytes.Contains(m.malformed, []byte(path.Base(name)))
}

// Reaches reports whether a path of the ASSETMAP leads to a file, as through a link.
func (m *Map) Reaches(file fs.FileInfo) bool {
	for _, listed := range m.files {
		if source.SameFile(listed, file) {
			return true
		}
	}
	return false
}

// Fold returns one spelling for names that differ only in case or Unicode form.
func Fold(name string) string { return strings.ToLower(norm.NFC.String(name)) }
