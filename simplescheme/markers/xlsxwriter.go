package markers

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme/markers/internal/workbook"
)

// An xlsxWriter writes the cells of a CSV file as a workbook, with thumbnails.
type xlsxWriter struct {
	*sheetWriter
	table       workbook.Table
	imageColumn int // or -1

	resources      map[string]imf.Resource
	shown          map[string]bool
	pictures, size int64 // of the thumbnails so far
}

func writeXLSX(x *export) error {
	s, err := newSheetWriter(x)
	if err != nil {
		return err
	}
	headings := s.headings()
	w := &xlsxWriter{
		sheetWriter: s,
		table:       workbook.Table{Name: "Markers"},
		imageColumn: slices.Index(headings, "Image"),
		resources:   map[string]imf.Resource{},
		shown:       map[string]bool{},
	}
	for _, r := range x.doc.Resources {
		w.resources[r.ID] = r
	}
	if err := w.addCells(headings); err != nil {
		return err
	}
	err = s.eachRow(func(cells []string) error {
		if err := w.addCells(cells); err != nil {
			return err
		}
		return w.addThumbnail(cellAt(cells, w.imageColumn))
	})
	if err != nil {
		return err
	}
	if left := len(w.resources) - len(w.shown); left > 0 {
		x.notes.once(rule.ResourcesLeft, text.Count(left, "ancillary resource")+" not written with the events")
	}
	return w.table.Write(x.w)
}

func (w *xlsxWriter) addCells(cells []string) error {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		// A cell of text is never a formula, but reading takes such an apostrophe off.
		if strings.HasPrefix(cell, "'") && formulaLike(cell) {
			cells[i] = "'" + cell
		}
		if len(cell) > workbook.MaxCellLength && len(utf16.Encode([]rune(cell))) > workbook.MaxCellLength {
			w.notes.count(rule.MarkersDropped, 0,
				fmt.Sprintf("texts cut to the limit of %d characters in a cell", workbook.MaxCellLength))
		}
	}
	return w.table.AddRow(cells)
}

func (w *xlsxWriter) addThumbnail(id string) error {
	r, ok := w.resources[id]
	if !ok || id == "" || r.Open == nil {
		return nil
	}
	if w.pictures == workbook.MaxPictures || r.Size > workbook.MaxPictureBytes-w.size {
		w.notes.count(rule.MarkersDropped, 0, fmt.Sprintf(
			"thumbnails past the limit of %d, or of %d MiB", workbook.MaxPictures, workbook.MaxPictureBytes>>20))
		return nil
	}
	content, err := r.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	data, err := io.ReadAll(io.LimitReader(content, workbook.MaxPictureBytes))
	if err != nil {
		return err
	}
	if w.table.AddThumbnail(w.imageColumn, id, data) {
		w.shown[id] = true
		w.pictures++
		w.size += int64(len(data))
	}
	return nil
}
