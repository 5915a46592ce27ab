package workbook

import (
	"bytes"
	"image"
	_ "image/gif" // the kinds of picture that every spreadsheet program shows
	_ "image/jpeg"
	_ "image/png"
	"io"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/product"
)

const (
	// MaxCellLength is the most UTF-16 units that Excel keeps in a cell.
	MaxCellLength = excelize.TotalCellChars

	// MaxPictures and MaxPictureBytes bound the thumbnails of a [Table], so that it
	// can be read again. Excelize compares each picture with all before it.
	MaxPictures     = 5000
	MaxPictureBytes = maxUnpacked / 2
)

const (
	firstSheet = "Sheet1" // of a new excelize.File

	minWidth, maxWidth = 10, 60 // of a column, in characters
	widthMargin        = 3

	thumbnailWidth, thumbnailHeight = 160, 90 // pixels
	thumbnailMargin                 = 2
	thumbnailColumnWidth            = 24 // characters
	thumbnailRowHeight              = 72 // points
)

// A Table is a sheet to be written, whose first row is headings. Every cell is text.
type Table struct {
	Name string

	rows       [][]string
	widths     []int
	thumbnails []thumbnail
}

type thumbnail struct {
	row, column int // from 1
	picture     *excelize.Picture
}

// AddRow keeps cells, and refuses a row that Excel or [Open] could not read.
func (t *Table) AddRow(cells []string) error {
	for i, cell := range cells {
		if i == len(t.widths) {
			t.widths = append(t.widths, minWidth)
		}
		for line := range strings.Lines(cell) {
			t.widths[i] = min(max(t.widths[i], utf8.RuneCountInString(line)+widthMargin), maxWidth)
		}
	}
	t.rows = append(t.rows, cells)
	if len(t.rows) > maxRows || len(t.rows)*len(t.widths) > maxCells {
		return imf.Failf("the events are past the limit of %d rows or %d cells in a workbook", maxRows, maxCells).
			Advise("write csv")
	}
	return nil
}

// AddThumbnail puts a picture over a cell of the last row, whole but shown small.
// It reports false for one that a workbook cannot show.
func (t *Table) AddThumbnail(column int, description string, data []byte) bool {
	size, kind, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil || size.Width == 0 || size.Height == 0 {
		return false
	}
	scale := min(thumbnailWidth/float64(size.Width), thumbnailHeight/float64(size.Height))
	picture := &excelize.Picture{Extension: "." + kind, File: data, Format: &excelize.GraphicOptions{
		AltText: description, ScaleX: scale, ScaleY: scale, OffsetX: thumbnailMargin, OffsetY: thumbnailMargin,
		LockAspectRatio: true, Positioning: "oneCell",
	}}
	t.thumbnails = append(t.thumbnails, thumbnail{len(t.rows), column + 1, picture})
	t.widths[column] = max(t.widths[column], thumbnailColumnWidth)
	return true
}

// Write writes the table as a workbook.
func (t *Table) Write(w io.Writer) error {
	f := excelize.NewFile()
	defer f.Close()
	if err := f.SetSheetName(firstSheet, t.Name); err != nil {
		return err
	}
	if err := f.SetDocProps(&excelize.DocProperties{Creator: product.Name}); err != nil {
		return err
	}
	if err := t.setUpPage(f); err != nil {
		return err
	}
	for _, thumb := range t.thumbnails {
		cell, _ := excelize.CoordinatesToCellName(thumb.column, thumb.row) // AddRow has checked both
		if err := f.AddPictureFromBytes(t.Name, cell, thumb.picture); err != nil {
			return err
		}
	}
	if err := t.writeCells(f); err != nil {
		return err
	}
	// Excelize lists the kinds of picture in a random order, and output must be reproducible.
	kinds := f.ContentTypes.Defaults
	sort.Slice(kinds, func(i, j int) bool { return kinds[i].Extension < kinds[j].Extension })
	return f.Write(w)
}

// setUpPage makes the sheet print one page wide.
func (t *Table) setUpPage(f *excelize.File) error {
	if err := f.SetSheetProps(t.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}); err != nil {
		return err
	}
	return f.SetPageLayout(t.Name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)})
}

func (t *Table) writeCells(f *excelize.File) error {
	// In the format Text, nothing that is typed later becomes a time or a formula either.
	wrapped := &excelize.Alignment{Vertical: "top", WrapText: true}
	body, err := f.NewStyle(&excelize.Style{NumFmt: textFormat, Alignment: wrapped})
	if err != nil {
		return err
	}
	heading, err := f.NewStyle(&excelize.Style{
		NumFmt: textFormat, Alignment: wrapped, Font: &excelize.Font{Bold: true, Family: "Calibri", Size: 11},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E7E6E6"}},
	})
	if err != nil {
		return err
	}
	sheet, err := f.NewStreamWriter(t.Name)
	if err != nil {
		return err
	}
	if err := t.layOut(sheet, body); err != nil {
		return err
	}
	heights := map[int]float64{}
	for _, thumb := range t.thumbnails {
		heights[thumb.row] = thumbnailRowHeight
	}
	style := heading
	for i, row := range t.rows {
		cells := make([]any, len(row))
		for column, text := range row {
			if text != "" {
				cells[column] = excelize.Cell{StyleID: style, Value: text}
			}
		}
		first, _ := excelize.CoordinatesToCellName(1, i+1)
		if err := sheet.SetRow(first, cells, excelize.RowOpts{Height: heights[i+1]}); err != nil {
			return err
		}
		style = body
	}
	return sheet.Flush()
}

// layOut sizes the columns and freezes the headings.
func (t *Table) layOut(sheet *excelize.StreamWriter, style int) error {
	if err := sheet.SetColStyle(1, len(t.widths), style); err != nil {
		return err
	}
	for i, width := range t.widths {
		if err := sheet.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	return sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}
