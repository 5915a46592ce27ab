package workbook

import (
	"path"
	"strconv"
	"strings"
)

// A Picture lies on a sheet.
type Picture struct {
	Row       int    // of its top left corner, from 1
	Extension string // such as ".png"
	Data      []byte
}

// Pictures returns the pictures that are anchored in the rows of a sheet.
func (b *Book) Pictures(sheet Sheet) ([]Picture, error) {
	related, err := b.relations(sheet.part)
	drawing := related.first("drawing")
	if err != nil || drawing == "" {
		return nil, err
	}
	media, err := b.relations(drawing)
	if err != nil {
		return nil, err
	}
	var pictures []Picture
	unpacked := map[string][]byte{}
	err = b.scan(drawing, func(anchor element) error {
		if anchor.name != "oneCellAnchor" && anchor.name != "twoCellAnchor" {
			return nil
		}
		row, id, err := readAnchor(anchor)
		part := media[id].part
		if err != nil || row == 0 || part == "" {
			return err // a shape, a chart, or a link to a picture elsewhere
		}
		if unpacked[part] == nil {
			unpacked[part], err = b.unpack(part)
		} else {
			err = b.charge(uint64(len(unpacked[part])))
		}
		pictures = append(pictures, Picture{row, strings.ToLower(path.Ext(part)), unpacked[part]})
		return err
	})
	return pictures, err
}

// readAnchor returns the row in which a drawing begins, and the relation to its picture.
func readAnchor(anchor element) (row int, id string, err error) {
	err = anchor.each(func(e element) error {
		switch {
		case e.name == "blip" && id == "":
			id = e.attr("embed")
		case e.name == "row" && row == 0: // from comes before to
			text, err := e.text()
			above, _ := strconv.Atoi(strings.TrimSpace(text))
			row = above + 1
			return err
		}
		return nil
	})
	return row, id, err
}
