package workbook

import (
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/xuri/excelize/v2"
)

const (
	maxFormatLength = 255  // as in Excel
	maxFormats      = 1000 // Excel allows 250; numbers in any more are read as they are stored
	maxFormatted    = 1e15 // Excel keeps 15 digits

	// maxShown bounds the time that excelize takes, some 50 µs a number.
	maxShown = 250_000
)

// textFormat is the number of the format Text.
const textFormat = 49

// builtIn has the formats for times that a workbook names by number alone
// (ECMA-376 part 1, 18.8.30).
var builtIn = map[int]string{
	18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0",
}

// formats shows numbers as their cells' styles say.
type formats struct {
	from1904 bool
	codes    map[int]string // the workbook's own formats
	ofStyle  []int

	known   map[int]*numberFormat
	shown   map[styledNumber]shownNumber
	scratch *excelize.File // excelize formats a number only in a cell
}

type styledNumber struct {
	number float64
	format *numberFormat
}

// A numberFormat is a format that is in use.
type numberFormat struct {
	style int // in the scratch file
	clock clockFormat
}

func (b *Book) readStyles(part string) error {
	f := &b.formats
	f.codes = map[int]string{}
	f.known = map[int]*numberFormat{}
	f.shown = map[styledNumber]shownNumber{}
	return b.scan(part, func(list element) error {
		if list.name != "numFmts" && list.name != "cellXfs" {
			return nil
		}
		return list.each(func(e element) error {
			id, _ := strconv.Atoi(e.attr("numFmtId"))
			switch e.name {
			case "numFmt":
				f.codes[id] = e.attr("formatCode")
			case "xf":
				f.ofStyle = append(f.ofStyle, id)
			}
			return nil
		})
	})
}

// A shownNumber is a number with its format applied.
type shownNumber struct {
	text      string
	restored  bool   // text is a whole time, of which the format hides a part
	unrounded string // text with all its decimals, if the format hides some
}

// apply returns a stored number as its style shows it. But where a format such
// as mm:ss.0 hides the hours or the frame of a time, it gives the whole time.
func (f *formats) apply(stored, style string) shownNumber {
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil || math.IsNaN(number) || math.Abs(number) >= maxFormatted {
		return shownNumber{text: stored}
	}
	format := f.lookUp(style)
	if format == nil {
		return shownNumber{text: general(number)}
	}
	if format.clock.step > 0 && number >= 0 && number < maxDays {
		text, restored := format.clock.show(number)
		return shownNumber{text: text, restored: restored}
	}
	key := styledNumber{number, format}
	shown, seen := f.shown[key]
	if !seen {
		shown.text = f.show(number, format)
		shown.unrounded = unrounded(shown.text, number)
		f.shown[key] = shown
	}
	return shown
}

// unrounded gives back its decimals to a number that is shown as 95 or 95.0s. It
// returns "" if none is hidden, or if the text is not the number rounded.
func unrounded(text string, number float64) string {
	digits := strings.TrimRightFunc(text, func(r rune) bool { return r == ' ' || unicode.IsLetter(r) })
	rounded, err := strconv.ParseFloat(digits, 64)
	if err != nil || general(rounded) == general(number) || math.Abs(rounded-number) > 0.5 {
		return ""
	}
	return general(number) + text[len(digits):]
}

// general drops the noise past the 15th digit that sums of fractions leave.
func general(number float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// lookUp returns nil for a style that shows numbers as they are.
func (f *formats) lookUp(style string) *numberFormat {
	i, _ := strconv.Atoi(style)
	if i < 0 || i >= len(f.ofStyle) {
		return nil
	}
	id := f.ofStyle[i]
	format, seen := f.known[id]
	if !seen && len(f.known) < maxFormats {
		format = f.newFormat(id)
		f.known[id] = format
	}
	return format
}

func (f *formats) newFormat(id int) *numberFormat {
	code, isOwn := f.codes[id]
	if !isOwn {
		code = builtIn[id]
	}
	isPlain := id == 0 || id == textFormat || code == "@" || strings.EqualFold(code, "General")
	if isPlain || len(code) > maxFormatLength {
		return nil
	}
	if f.scratch == nil {
		f.scratch = excelize.NewFile()
		if err := f.scratch.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &f.from1904}); err != nil {
			return nil
		}
	}
	wanted := &excelize.Style{NumFmt: id}
	if code != "" {
		wanted = &excelize.Style{CustomNumFmt: &code}
	}
	style, err := f.scratch.NewStyle(wanted)
	if err != nil {
		return nil
	}
	return &numberFormat{style, parseClockFormat(code)}
}

// show gives the number as it is if excelize cannot apply the format.
func (f *formats) show(number float64, format *numberFormat) (text string) {
	const cell = "A1"
	defer func() {
		if recover() != nil {
			text = general(number) // a format is any text, and excelize trusts it
		}
	}()
	err := f.scratch.SetCellDefault(firstSheet, cell, general(number))
	if err == nil {
		err = f.scratch.SetCellStyle(firstSheet, cell, cell, format.style)
	}
	if err == nil {
		text, err = f.scratch.GetCellValue(firstSheet, cell)
	}
	if err != nil {
		return general(number)
	}
	return strings.TrimSpace(text)
}

// serial turns a date or a time of the strict form into the usual count of days.
func (f *formats) serial(iso string) string {
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if f.from1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	for _, layout := range [...]string{"2006-01-02T15:04:05", time.DateOnly, time.TimeOnly} {
		t, err := time.Parse(layout, strings.TrimSuffix(iso, "Z"))
		if err != nil {
			continue
		}
		if t.Year() < 1900 {
			epoch = t.Truncate(day) // a time alone
		}
		return general(float64(t.Sub(epoch)) / float64(day))
	}
	return iso
}
