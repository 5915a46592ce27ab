package markers

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// images remembers which files are resources already.
type images map[string]bool

func hasImageExtension(name string) bool { return filetype.IsImage(filetype.OfFile(name).MIME) }

// image makes the file that a cell names a resource and returns its id, which
// is its path from the list's folder. It returns "" for a cell that is text.
//
// In the image column a file must be there. Another column may name a source
// frame that was never meant to be delivered, so its files are taken only if they exist.
func (s *sheet) image(column int, cell string) (id string, err error) {
	inImageColumn := column == s.column[roleImage]
	cell = strings.TrimSpace(cell)
	imagesAreElsewhere := !inImageColumn && s.column[roleImage] >= 0
	mayBeImage := hasImageExtension(cell) || s.opt.Columns.Image != ""
	if imagesAreElsewhere || !mayBeImage {
		return "", nil
	}
	if s.opt.Dir == nil || strings.Contains(cell, "://") {
		if inImageColumn {
			s.notes.count(rule.MarkersImageKept, s.table.line,
				"images named by an address, or by a list that has no folder, and so not attached")
		}
		return "", nil
	}
	name := path.Clean(strings.ReplaceAll(cell, `\`, "/"))
	err = s.attach(name)
	switch {
	case err == nil:
		return name, nil
	case inImageColumn:
		return "", err
	}
	return "", nil
}

// attach makes a resource of a file in the list's folder.
func (s *sheet) attach(name string) error {
	if s.images[name] {
		return nil
	}
	hasDrive := len(name) > 1 && name[1] == ':'
	if !fs.ValidPath(name) || hasDrive {
		return imf.Failf("the image %.200q is not named from the list's own folder", name).
			Advise("put it in that folder or below, and write its path from there")
	}
	if withoutControls(name) != name {
		return imf.Failf("the image's name %.200q has a control character", name).Advise("rename it")
	}
	dir := s.opt.Dir
	info, err := fs.Stat(dir, name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return imf.Failf("the image %.200q is not in the list's folder", name).
			Advise("put it there, mend the name, or empty the cell")
	case err != nil:
		return imf.Failf("the image cannot be read from the list's folder (%w)", source.Explain(name, err)).
			Advise("put a copy of it there")
	case !info.Mode().IsRegular():
		return imf.Failf("the image %.200q is not a regular file", name).Advise("name one")
	}
	open := func() (io.ReadCloser, error) { return dir.Open(name) }
	s.addImage(imf.Resource{ID: name, Size: info.Size(), Open: open})
	return nil
}

func (s *sheet) addImage(r imf.Resource) {
	if s.images == nil {
		s.images = images{}
	}
	s.images[r.ID] = true
	s.resources = append(s.resources, r)
}
