package markers

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// maxExtraColumns keeps events that each have a field of their own from making
// a table that grows with the square of their number.
const maxExtraColumns = 256

func writeCSV(x *export) error { return writeSheet(x, ',') }

func writeTSV(x *export) error { return writeSheet(x, '\t') }

// A sheetWriter has the columns that a survey of the events found in use.
type sheetWriter struct {
	*export
	used     [partCount]bool // by the marker's parts
	intended bool
	extras   []string
	columns  map[string][]int // a name may come twice in one marker
	unicode  bool             // some text is not ASCII

	timeSuffix string // after the headings of times, if they have a unit
	timeText   func(int64) string
}

// timeCells is how many cells of a row that is written are times. They come first.
const timeCells = 2

func newSheetWriter(x *export) (s *sheetWriter, err error) {
	s = &sheetWriter{export: x, columns: map[string][]int{}}
	s.used[0] = true // the name always has a column
	s.timeSuffix, s.timeText, err = s.chooseTimes()
	return s, err
}

func writeSheet(x *export, sep byte) error {
	s, err := newSheetWriter(x)
	if err != nil {
		return err
	}
	if s.unicode {
		x.w.WriteString("\ufeff") // without it Excel assumes a legacy encoding
	}
	// The ; of drop-frame is a separator in many countries.
	quoteTimes := x.start.Drop && s.timeSuffix == ""
	var line []byte
	writeRow := func(cells []string) error {
		line = line[:0]
		for i, cell := range cells {
			if i < timeCells && !quoteTimes {
				line = append(line, cell...) // a negative number is no formula
			} else {
				line = appendCell(line, cell)
			}
			line = append(line, sep)
		}
		line[len(line)-1] = '\n'
		_, err := x.w.Write(line)
		return err
	}
	if err := writeRow(s.headings()); err != nil {
		return err
	}
	return s.eachRow(writeRow)
}

func (s *sheetWriter) headings() []string {
	cells := []string{"Start" + s.timeSuffix, "End" + s.timeSuffix}
	for i, p := range new(Marker).parts() {
		if s.used[i] {
			cells = append(cells, capitalised(p.name))
		}
	}
	if s.intended {
		cells = append(cells, capitalised(intendedField))
	}
	for _, name := range s.extras {
		if !isPlainHeading(name) {
			name = extraPrefix + name
		}
		cells = append(cells, name)
	}
	return cells
}

// eachRow gives write the cells of each event, in a slice that is used again.
func (s *sheetWriter) eachRow(write func(cells []string) error) error {
	timeCell := func(n int64, open bool) string {
		if open {
			return openTime
		}
		return s.timeText(n)
	}
	var cells []string
	all := holds{comment: true, colour: true, kind: true, image: true, intended: true, extra: true}
	return s.each(all, func(it exportEvent) error {
		cells = append(cells[:0], timeCell(it.start, it.noStart), timeCell(it.end, it.noEnd))
		for i, p := range it.parts() {
			if s.used[i] {
				cells = append(cells, *p.value)
			}
		}
		switch {
		case it.Intended:
			cells = append(cells, intendedText)
		case s.intended:
			cells = append(cells, "")
		}
		values, complete := s.extraCells(it.Extra, false)
		if !complete {
			s.notes.count(rule.MarkersDropped, 0,
				"events with further fields past the limit of "+strconv.Itoa(maxExtraColumns)+" columns")
		}
		cells = append(cells, values...)
		return write(cells)
	})
}

// isPlainHeading reports whether a further field's name reads back as that.
func isPlainHeading(name string) bool {
	_, known := recognise(name)
	hasMeaning := known || looksLikeTime(name) || strings.EqualFold(name, resolveHeading)
	isTrimmed := name != "" && name == strings.TrimSpace(name)
	return isTrimmed && !hasMeaning && !strings.HasPrefix(name, extraPrefix)
}

// chooseTimes surveys the events and picks the most readable notation that
// holds all their times: timecode, clock time, or else the counts themselves.
func (s *sheetWriter) chooseTimes() (suffix string, text func(int64) string, err error) {
	s.rate = cmp.Or(s.opt.labelRate(), s.doc.EditRate)
	s.keepOpen = true
	if err := s.survey(s.addColumnsFor); err != nil {
		return "", nil, err
	}
	if s.rate.Compare(maxFrameRate) <= 0 {
		if err := s.setLabels(); err != nil {
			return "", nil, err
		}
		if s.holdsAllTimes() {
			return "", s.label, nil
		}
	}
	s.max = maxClock(s.rate)
	s.min = -s.max
	if s.rate.Equal(milliseconds) && s.holdsAllTimes() {
		return "", func(n int64) string { return clockText(n, '.') }, nil
	}
	s.rate = cmp.Or(s.opt.rate(), s.doc.EditRate)
	s.min, s.max = farPast+1, farFuture-1
	s.notes.once(rule.MarkersCounts,
		"the times are written as counts at "+s.rate.String()+", since timecode cannot hold them")
	return " (frames)", func(n int64) string { return strconv.FormatInt(n, 10) }, nil
}

func (s *sheetWriter) holdsAllTimes() bool { return s.min <= s.first && s.last <= s.max }

// addColumnsFor makes room for an event.
func (s *sheetWriter) addColumnsFor(it exportEvent) {
	checkUnicode := func(text string) {
		s.unicode = s.unicode || strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
	}
	for i, p := range it.parts() {
		s.used[i] = s.used[i] || *p.value != ""
		checkUnicode(*p.value)
	}
	s.intended = s.intended || it.Intended
	for i, e := range it.Extra {
		it.Extra[i].Name = withoutControls(e.Name)
		checkUnicode(e.Name)
		checkUnicode(e.Value)
	}
	s.extraCells(it.Extra, true)
}

// extraCells puts further fields in their columns, adding any that are missing
// if grow is set.
func (s *sheetWriter) extraCells(extra []Extra, grow bool) (values []string, complete bool) {
	values = make([]string, len(s.extras))
	complete = true
	for _, e := range extra {
		columns := s.columns[e.Name]
		free := slices.IndexFunc(columns, func(column int) bool { return values[column] == "" })
		switch {
		case free >= 0:
			values[columns[free]] = e.Value
		case grow && len(s.extras) < maxExtraColumns:
			s.columns[e.Name] = append(columns, len(s.extras))
			s.extras = append(s.extras, e.Name)
			values = append(values, e.Value)
		default:
			complete = false
		}
	}
	return values, complete
}
