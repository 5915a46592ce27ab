package trackfile

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/source"
)

// FileResource returns a file as a resource, with its MIME type detected. An
// empty id stands for the file's name. The file is not held open.
func FileResource(id, path string) (imf.Resource, error) {
	return resourceIn(source.Disk{}, path, path, id)
}

// FileResourceFS is like [FileResource] for a name within fsys.
func FileResourceFS(id string, fsys fs.FS, name string) (imf.Resource, error) {
	return resourceIn(fsys, name, source.FolderOf(fsys).Label(name), id)
}

// resourceIn is FileResource within fsys; messages call the file label.
func resourceIn(fsys fs.FS, name, label, id string) (imf.Resource, error) {
	f, err := source.OpenFS(fsys, name, label)
	if err != nil {
		return imf.Resource{}, err
	}
	defer f.Close()
	head, err := readHead(f.Reader(), label)
	if err != nil {
		return imf.Resource{}, err
	}
	return imf.Resource{
		ID:       cmp.Or(id, filepath.Base(name)),
		MIMEType: filetype.Detect(head, name),
		Size:     f.Size,
		Open:     opener(fsys, name, label),
	}, nil
}

// opener returns the Open function of a resource. Its errors call the file label.
func opener(fsys fs.FS, name, label string) func() (io.ReadCloser, error) {
	return func() (io.ReadCloser, error) {
		f, err := fsys.Open(name)
		if err != nil {
			return nil, source.Explain(label, err)
		}
		return f, nil
	}
}

// ParseResource is [FileResource] for "PATH" or "ID=PATH". Either part may hold
// an equals sign: the longest PATH that exists is taken.
func ParseResource(spec string) (imf.Resource, error) {
	id, path := "", spec
	for {
		_, err := os.Stat(path)
		_, rest, found := strings.Cut(path, "=")
		if err == nil || !found {
			return FileResource(id, path)
		}
		id = strings.TrimSuffix(spec, "="+rest)
		path = rest
	}
}

// DirResources returns the files in and below a folder as resources, in order
// of name. An id is the path within the folder, with forward slashes. Hidden
// files and those that Windows leaves in folders are passed over, and a
// symbolic link may not lead out of the folder.
func DirResources(dir string) ([]imf.Resource, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, source.Explain(dir, err)
	}
	defer root.Close()
	resources, err := FolderResources(imf.Folder{FS: source.Root{Root: root}, Name: dir})

	// The resources outlive root, so each opens the folder again when it is read.
	folder := source.Confined(dir)
	for i, res := range resources {
		resources[i].Open = opener(folder, res.ID, folder.Label(res.ID))
	}
	return resources, err
}

// FolderResources is like [DirResources] for a folder in any file system.
func FolderResources(dir imf.Folder) ([]imf.Resource, error) {
	var resources []imf.Resource
	err := fs.WalkDir(dir, ".", func(name string, entry fs.DirEntry, err error) error {
		path := dir.Label(name)
		switch {
		case err != nil:
			return source.Explain(path, err)
		case name != "." && isClutter(entry.Name()) && entry.IsDir():
			return fs.SkipDir
		case entry.IsDir() || isClutter(entry.Name()):
			return nil
		case len(resources) == MaxResources:
			return tooManyResources(dir.Label("."))
		case entry.Type()&fs.ModeSymlink != 0:
			if _, err := dir.Stat(name); err != nil {
				return imf.Place{File: path}.Failf("this link leads out of the folder or to nothing").
					Advise("copy the file in, or name it with %s", imf.OptionResource)
			}
		}
		res, err := resourceIn(dir, name, path, name)
		resources = append(resources, res)
		return err
	})
	if err != nil {
		return nil, err
	}
	return resources, nil
}

func isClutter(name string) bool {
	isHidden := strings.HasPrefix(name, ".")
	return isHidden || strings.EqualFold(name, "Thumbs.db") || strings.EqualFold(name, "desktop.ini")
}

func tooManyResources(name string) error {
	return imf.Place{File: name}.Failf("more than 4,095 ancillary resources cannot fit in a track file").
		Advise("use fewer, or divide the events among several files")
}

func resourceLabel(id string) string { return fmt.Sprintf("resource %.100q", id) }

func openResource(res imf.Resource) (io.ReadCloser, error) {
	if res.Open == nil {
		return nil, fmt.Errorf("%s has no Open function", resourceLabel(res.ID))
	}
	return res.Open()
}

// resourceHead returns as much of a resource as shows its type.
func resourceHead(res imf.Resource) ([]byte, error) {
	r, err := openResource(res)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return readHead(r, resourceLabel(res.ID))
}

func readHead(r io.Reader, name string) ([]byte, error) {
	head := make([]byte, filetype.HeadSize)
	n, err := io.ReadFull(r, head)
	if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
		return nil, source.Explain(name, err)
	}
	return head[:n], nil
}
