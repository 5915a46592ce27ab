package workbook

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

// A Row has its cells as a CSV file of the sheet would.
type Row struct {
	Number int // from 1
	Cells  []string
	Hidden bool

	// Columns, from 0, of cells that the user should be told of:
	Uncomputed []int // formulas with no stored value, which are empty in Cells
	Restored   []int // times of which Cells has more than their format shows

	// Unrounded has the numbers that Cells gives with fewer decimals than are stored.
	Unrounded []Cell
}

// A Cell is some text in a column, counted from 0.
type Cell struct {
	Column int
	Text   string
}

// Rows returns the rows of a sheet that are not empty, all of one width.
func (b *Book) Rows(sheet Sheet) ([]Row, error) {
	var rows []Row
	number, width := 0, 0
	err := b.scan(sheet.part, func(e element) error {
		if e.name != "row" {
			return nil
		}
		number++
		if stated := e.attr("r"); stated != "" {
			number, _ = strconv.Atoi(stated)
		}
		if number < 1 || number > maxRows {
			return damaged("a row has the number %.20q", e.attr("r"))
		}
		row := Row{Number: number, Hidden: e.isTrue("hidden")}
		if err := b.readRow(e, &row); err != nil {
			return err
		}
		if len(row.Cells) == 0 {
			return nil
		}
		rows = append(rows, row)
		width = max(width, len(row.Cells))
		if b.cells+int64(len(rows))*int64(width) > maxCells {
			return pastLimit(maxCells, "cells")
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	b.cells += int64(len(rows)) * int64(width)
	for i := range rows {
		rows[i].widen(width)
	}
	return rows, nil
}

func (r *Row) widen(width int) {
	if missing := width - len(r.Cells); missing > 0 {
		r.Cells = append(r.Cells, make([]string, missing)...)
	}
}

// CellName returns a name such as B7.
func (r Row) CellName(column int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, r.Number) // Rows has checked both
	return name
}

func (b *Book) readRow(e element, row *Row) error {
	column := -1
	return e.each(func(e element) error {
		if e.name != "c" {
			return nil
		}
		column++
		if name := e.attr("r"); name != "" {
			number, _ := excelize.ColumnNameToNumber(strings.TrimRight(name, "0123456789"))
			column = number - 1
		}
		if column < 0 || column >= maxColumns {
			return damaged("row %d has a cell named %.20q", row.Number, e.attr("r"))
		}
		return b.readCell(e, row, column)
	})
}

// storedValue reads to the end of a cell, and returns what the file has in it.
func storedValue(cell element) (value string, isFormula bool, err error) {
	err = cell.each(func(e element) (err error) {
		switch e.name {
		case "f":
			isFormula = true
		case "v":
			value, err = e.text()
			value = unescape(value)
		case "is":
			value, err = richText(e)
		}
		return err
	})
	return strings.TrimSpace(value), isFormula, err
}

// The types of cell (ECMA-376 part 1, 18.18.11). Others hold their text as it is shown.
const (
	booleanCell     = "b"
	dateCell        = "d"
	numberCell      = "n"
	sharedTextCell  = "s"
	formulaTextCell = "str"
)

func (b *Book) readCell(cell element, row *Row, column int) error {
	value, isFormula, err := storedValue(cell)
	if err != nil {
		return err
	}
	kind := cmp.Or(cell.attr("t"), numberCell)
	if value == "" {
		if isFormula && kind != formulaTextCell {
			row.widen(column + 1)
			row.Uncomputed = append(row.Uncomputed, column)
		}
		return nil
	}
	switch kind {
	case sharedTextCell:
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(b.strings) {
			return damaged("the text of cell %s is missing", row.CellName(column))
		}
		value = b.strings[i]
	case booleanCell:
		value = strings.ToUpper(strconv.FormatBool(value == "1" || value == "true"))
	case dateCell:
		value = b.showNumber(b.formats.serial(value), cell.attr("s"), row, column)
	case numberCell:
		value = b.showNumber(value, cell.attr("s"), row, column)
	}
	if len(b.formats.shown) > maxShown {
		return pastLimit(maxShown, "different numbers with a format")
	}
	if value == "" {
		return nil
	}
	row.widen(column + 1)
	row.Cells[column] = value
	return b.charge(uint64(len(value)))
}

// showNumber applies a style to a number, and notes in the row what the style hides.
func (b *Book) showNumber(stored, style string, row *Row, column int) string {
	shown := b.formats.apply(stored, style)
	if shown.restored {
		row.Restored = append(row.Restored, column)
	}
	if shown.unrounded != "" {
		row.Unrounded = append(row.Unrounded, Cell{column, shown.unrounded})
	}
	return shown.text
}

func (b *Book) readStrings(part string) error {
	return b.scan(part, func(e element) error {
		if e.name != "si" {
			return nil
		}
		text, err := richText(e)
		b.strings = append(b.strings, strings.TrimSpace(text))
		return err
	})
}

// richText joins the runs of a text, without the readings that Japanese Excel adds.
func richText(e element) (string, error) {
	var joined strings.Builder
	err := e.each(func(e element) error {
		if e.name != "t" && e.name != "rPh" {
			return nil
		}
		text, err := e.text()
		if e.name == "t" {
			joined.WriteString(text)
		}
		return err
	})
	return unescape(joined.String()), err
}

// pattern returns a regular expression that is compiled on first use.
func pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

var escapedCharacter = pattern(`_x[0-9A-Fa-f]{4}_`)

// unescape undoes escapes such as _x000D_, and gives line feeds for line ends.
func unescape(s string) string {
	if strings.Contains(s, "_x") {
		s = escapedCharacter().ReplaceAllStringFunc(s, func(escape string) string {
			code, _ := strconv.ParseUint(strings.Trim(escape, "_x"), 16, 16)
			return string(rune(code))
		})
	}
	return strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
}
