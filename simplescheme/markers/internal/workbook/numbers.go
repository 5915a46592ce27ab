package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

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
	shown   map[styledNumber]string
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
	f.shown = map[styledNumber]string{}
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

// apply returns a stored number as its style shows it. But where a format such
// as mm:ss.0 hides the hours or the frame of a time, it gives the whole time.
func (f *formats) apply(stored, style string) (text string, restored bool) {
	number, err := strconv.ParseFloat(stored, 64)
	if err != nil || math.IsNaN(number) || math.Abs(number) >= maxFormatted {
		return stored, false
	}
	format := f.lookUp(style)
	if format == nil {
		return general(number), false
	}
	if format.clock.step > 0 && number >= 0 && number < maxDays {
		return format.clock.show(number)
	}
	key := styledNumber{number, format}
	text, seen := f.shown[key]
	if !seen {
		text = f.show(number, format)
		f.shown[key] = text
	}
	return text, false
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

const (
	day     = 24 * time.Hour
	maxDays = 100_000 // within a time.Duration
)

// A clockFormat is a number format for a plain time, such as [h]:mm:ss.000. These
// decide frames, so they are applied here, in whole milliseconds.
type clockFormat struct {
	hourDigits int           // 0 if it has no hours
	elapsed    bool          // its first part does not wrap around
	decimals   int           // of the seconds
	step       time.Duration // the least that it shows; 0 if it is no such format
}

var clockCode = sync.OnceValue(func() *regexp.Regexp {
	const locale, textSection = `(?:\[\$-[^]]*\])?`, `(?:;@)?`
	const clock = `(\[?)(?:(hh?)\]?:)?mm?\]?(:ss?(?:\.(0{1,3}))?)?( am/pm)?`
	return regexp.MustCompile(`^` + locale + clock + textSection + `$`)
})

// parseClockFormat takes a format with AM/PM for one of 24 hours, which says the same.
func parseClockFormat(code string) clockFormat {
	found := clockCode().FindStringSubmatch(strings.ToLower(strings.ReplaceAll(code, `\`, "")))
	if found == nil {
		return clockFormat{}
	}
	bracket, hours, seconds, decimals, halfDays := found[1], found[2], found[3], found[4], found[5]
	c := clockFormat{hourDigits: len(hours), elapsed: bracket != "", decimals: len(decimals)}
	switch {
	case seconds != "":
		c.step = time.Second / time.Duration(math.Pow10(c.decimals))
	case halfDays != "":
		c.step = time.Second // or 10:30 AM would pass for minutes and seconds
	case hours != "":
		c.step = time.Minute
	}
	return c
}

// show writes a count of days, and reports whether the format would hide part of it.
func (c clockFormat) show(days float64) (text string, restored bool) {
	t := time.Duration(math.Round(days*float64(day.Milliseconds()))) * time.Millisecond
	if !c.elapsed {
		t %= day
	}
	hidesHours := c.hourDigits == 0 && !c.elapsed && t >= time.Hour
	hidesFraction := t%c.step != 0
	restored = hidesHours || hidesFraction
	if restored {
		c.hourDigits = 2
		c.step = time.Millisecond
		if t%time.Second != 0 {
			c.decimals = 3
		}
	}
	text = fmt.Sprintf("%02d", t/time.Minute)
	if c.hourDigits > 0 {
		text = fmt.Sprintf("%0*d:%02d", c.hourDigits, t/time.Hour, t%time.Hour/time.Minute)
	}
	if c.step < time.Minute {
		text += fmt.Sprintf(":%02d", t%time.Minute/time.Second)
	}
	if c.decimals > 0 {
		text += fmt.Sprintf(".%03d", t%time.Second/time.Millisecond)[:1+c.decimals]
	}
	return text, restored
}
