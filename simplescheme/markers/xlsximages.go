package markers

import (
	"bytes"
	"io"
	"io/fs"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/filetype"
	"github.com/imf-tev/imf-tev/simplescheme/markers/internal/workbook"
)

// rowPictures are the pictures that lie on a workbook's sheet.
type rowPictures struct {
	byRow    map[int]workbook.Picture // the first of each
	attached map[string][]byte        // by id
}

func newRowPictures(pictures []workbook.Picture) rowPictures {
	p := rowPictures{map[int]workbook.Picture{}, map[string][]byte{}}
	for _, picture := range pictures {
		if _, taken := p.byRow[picture.Row]; !taken {
			p.byRow[picture.Row] = picture
		}
	}
	return p
}

// rowPicture makes the picture in the row last read a resource, and returns its id
// or "". The id is the text of the row's image cell, if that can name it.
func (s *sheet) rowPicture(name string) (id string) {
	picture, ok := s.pictures.byRow[s.table.line]
	if !ok {
		return ""
	}
	id = s.pictureID(name, picture)
	if !s.images[id] {
		s.pictures.attached[id] = picture.Data
		open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(picture.Data)), nil }
		s.addImage(imf.Resource{ID: id, Size: int64(len(picture.Data)), Open: open})
	}
	return id
}

// pictureID returns name if it suits the picture, and else makes one from the row.
func (s *sheet) pictureID(name string, picture workbook.Picture) string {
	isPath := fs.ValidPath(name) && withoutControls(name) == name
	isSameKind := hasImageExtension(name) && filetype.OfFile(name).MIME == filetype.OfFile(picture.Extension).MIME
	if isPath && isSameKind && !s.isOtherImage(name, picture.Data) {
		return name
	}
	for n := s.table.line; ; n++ {
		id := "picture-" + strconv.Itoa(n) + withoutControls(picture.Extension)
		if !s.isOtherImage(id, picture.Data) {
			return id
		}
	}
}

// isOtherImage reports whether an id is taken by a file, or by another picture.
func (s *sheet) isOtherImage(id string, data []byte) bool {
	return s.images[id] && !bytes.Equal(s.pictures.attached[id], data)
}
