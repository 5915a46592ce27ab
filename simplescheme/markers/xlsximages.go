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
	kind := filetype.OfFile(picture.Extension)
	id = name
	isFit := fs.ValidPath(name) && withoutControls(name) == name &&
		hasImageExtension(name) && filetype.OfFile(name).MIME == kind.MIME
	for n := s.table.line; !isFit || s.isOtherImage(id, picture.Data); n++ {
		id, isFit = "picture-"+strconv.Itoa(n)+withoutControls(picture.Extension), true
	}
	if s.images[id] {
		return id
	}
	if s.images == nil {
		s.images = images{}
	}
	s.images[id], s.pictures.attached[id] = true, picture.Data
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(picture.Data)), nil }
	s.resources = append(s.resources, imf.Resource{ID: id, Size: int64(len(picture.Data)), Open: open})
	return id
}

// isOtherImage reports whether an id is taken by a file, or by another picture.
func (s *sheet) isOtherImage(id string, data []byte) bool {
	return s.images[id] && !bytes.Equal(s.pictures.attached[id], data)
}
