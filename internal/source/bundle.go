package source

import (
	"io/fs"
	"path"
	"path/filepath"
	"strings"
)

// Bundled returns the file to read if name is a bundle: a folder that a program
// exports in place of a file. The only kind is Final Cut Pro's .fcpxmld, which is
// also recognised under another name.
func Bundled(fsys fs.FS, name string) (file string, ok bool) {
	folder := strings.TrimRight(filepath.ToSlash(name), "/")
	has := func(entry string) bool {
		_, err := fs.Stat(fsys, inFolder(folder, entry))
		return err == nil
	}
	info, err := fs.Stat(fsys, name)
	if err != nil || !info.IsDir() {
		return "", false
	}
	const content = "Info.fcpxml"
	isNamedAsBundle := strings.EqualFold(path.Ext(folder), ".fcpxmld")
	isRenamedBundle := !isNamedAsBundle && has(content) && !has("ASSETMAP.xml")
	if isNamedAsBundle || isRenamedBundle {
		return inFolder(folder, content), true
	}
	return "", false
}

// inFolder does not clean the path, as a ".." in it may follow a link.
func inFolder(folder, entry string) string {
	if folder == "." {
		return entry
	}
	return folder + "/" + entry
}

// OpenInput is like [OpenFS], but also opens the file in a bundle (see [Bundled]).
// Messages then call that file by the bundle's label.
func OpenInput(fsys fs.FS, name, label string) (*File, error) {
	file, ok := Bundled(fsys, name)
	if !ok {
		return OpenFS(fsys, name, label)
	}
	label = strings.TrimRightFunc(label, func(r rune) bool { return r == '/' || r == filepath.Separator })
	f, err := OpenFS(fsys, file, inFolder(label, path.Base(file)))
	if err == nil {
		f.Name = label
	}
	return f, err
}
