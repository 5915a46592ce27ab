package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file hands a sheet's times, and what it says about them, to its list.

// A timeColumn is the column of a sheet that a time stands in.
type timeColumn struct {
	title  string
	number int // from 1
	role   role

	lacksHours bool // its timecodes are mm:ss:ff
	commas     bool // commas separate the cells, so one in a number is no decimal mark
}

// sheetTimes keeps one timeColumn for all the times of a column.
type sheetTimes struct {
	timeColumns [timeRoles]*timeColumn
	otherEnd    int // a column of ends that gave way to the durations, if above 0
}

var (
	// These end a heading with a unit of bare numbers, or a form of clock times, that is not read.
	foreignUnit = pattern(`(?i)(?:^|[^a-z])(min|mins|minutes|h|hrs|hours|samples|fields|feet|ticks|microseconds|ns|` +
		`nanoseconds)\W*$`)
	foreignForm = pattern(`(?i)\b(h?h:mm|s?s:ff)\W*$`)

	// These end a heading with forms of timecode that are read.
	framesForm = pattern(`(?i)m:ss:ff\W*$`)
	hoursForm  = pattern(`(?i)h:mm:ss:ff`)

	timecodeHeading  = pattern(`(?i)(^|[^a-z])(tc|smpte|som|rec|record|timeline)([^a-z]|in|$)|time.?code`)
	clockHeading     = pattern(`(?i)elapsed|run(ning)?.?time|clock`)
	onlyRate         = pattern(`(?i)^[\d.,]+ ?fps\b`)
	lastFrameHeading = pattern(`(?i)\b(eom|lfoa)\b`) // which only some facilities use for the last frame

	rateHeadings = []string{
		"fps", "framerate", "rate", "editrate", "timebase", "tcrate", "timecoderate",
		"bildrate", "cadence", "cadencia", "フレームレート",
	}
	countingHeadings = []string{"dropframe", "timeformat", "tcformat", "timecodeformat", "tcmode", "fcm"}
)

// prepareTimes takes in what a sheet says about its times, once its columns are
// known. top is its title rows and headings.
func (s *sheet) prepareTimes(top string) error {
	if err := s.checkUnits(); err != nil {
		return err
	}
	// The unit of the start or the end holds for the other times too.
	shared := cmp.Or(s.unit[roleStart].ofNumbers(), s.unit[roleEnd].ofNumbers())
	for r := range timeRoles {
		s.unit[r] = cmp.Or(s.unit[r], shared)
	}
	s.stateHeadings(cellAt(s.headings, s.column[roleStart]), cellAt(s.headings, s.column[roleEnd]))
	s.stateColumns()
	titles := top
	if s.headings != nil { // they are the last line
		lastBreak := strings.LastIndexByte(strings.TrimRight(top, "\n"), '\n')
		titles = top[:max(lastBreak, 0)]
	}
	for line := range strings.Lines(titles) {
		s.stated.title(line)
	}
	for _, heading := range s.headings {
		s.stated.findRates(heading, "the heading")
	}
	return nil
}

// stateHeadings takes in what the headings of the start and the end say.
func (s *sheet) stateHeadings(start, end string) {
	switch {
	case clockHeading().MatchString(start):
		s.stated.times = state(TimesClock, "the heading", start)
	case s.unit[roleStart] == inTimecode || timecodeHeading().MatchString(start):
		s.stated.times = state(TimesTimecode, "the heading", start)
	}
	if ends := endsHeaded(end); ends != "" {
		s.stated.ends = state(ends, "the heading", end)
	}
	s.stated.endsMayBeInclusive = lastFrameHeading().MatchString(end)
	s.stated.findCounting(start, "the heading")
	s.stated.findCounting(end, "the heading")
}

// stateColumns takes in the first cell of a column of rates or of countings.
func (s *sheet) stateColumns() {
	rows := s.table
	first := rows.find(func(row []string) bool { return looksLikeTime(timeAt(row, s.column[roleStart])) })
	for i, heading := range s.headings {
		name := squash(heading)
		cell := cellAt(first, i)
		isRate := slices.Contains(rateHeadings, name) || name == "format" && onlyRate().MatchString(cell)
		if cell == "" || !isRate && !slices.Contains(countingHeadings, name) {
			continue
		}
		before := len(s.stated.rates)
		s.stated.findRates(heading+": "+cell, "the column")
		s.stated.findCounting(heading+": "+cell, "the column")
		if len(s.stated.rates) > before && !s.opt.Rate.Valid() {
			s.checkOneRate(i, cell, s.stated.rates[before].value)
		}
	}
}

// checkOneRate warns if a later timecode has another rate beside it than the first,
// whose cell in that column gives rate.
func (s *sheet) checkOneRate(column int, first string, rate imf.Rate) {
	rows := s.table
	checked := first
	for row := range rows.rows() {
		cell := cellAt(row, column)
		if cell == checked || notationOf(timeAt(row, s.column[roleStart])) != asLabel {
			continue
		}
		checked = cell
		var other statements
		other.findRates("fps: "+cell, "")
		if len(other.rates) > 0 && timecode.BaseOf(other.rates[0].value) != timecode.BaseOf(rate) {
			s.notes.advise(rule.MarkersAssumed,
				fmt.Sprintf("the column %.40q has %.20q and, on line %d, %.20q, but a list is read at one rate",
					s.title(column), first, rows.line, cell),
				fmt.Sprintf("split the list by rate, or give the rate of all its timecodes with %s", imf.OptionRate))
			return
		}
	}
}

// checkUnits refuses times that their heading gives in a way that is not read,
// such as minutes or hh:mm, and that would be taken for other times. A unit
// given with the column's flag is believed.
func (s *sheet) checkUnits() error {
	for r := range timeRoles {
		title := cellAt(s.headings, s.column[r])
		form := asFrames
		found := foreignUnit().FindStringSubmatch(title)
		if found == nil && !framesForm().MatchString(title) {
			found = foreignForm().FindStringSubmatch(title)
			form = asClock
		}
		if found == nil || s.unit[r] != noUnit {
			continue
		}
		rows := s.table
		for row := range rows.rows() {
			if notationOf(timeAt(row, s.column[r])) == form {
				return s.errorf(0, "the column %.40q is in %s, which is not read", title, found[1]).
					Advise("write its times as timecodes (00:01:30:12), seconds or frames, and change its heading")
			}
		}
	}
	return nil
}

// times gives a mark the times of a row.
func (s *sheet) times(m *mark, row []string) (err error) {
	if timeAt(row, s.column[roleStart]) == "" {
		return imf.Failf("column %.40q is empty", s.title(s.column[roleStart])).
			Advise("give the marker a start, or remove the row")
	}
	m.start, err = s.time(row, roleStart)
	if err != nil {
		return err
	}
	hasLength := !isBlank(timeAt(row, s.column[roleDuration]))
	switch {
	case !isBlank(timeAt(row, s.column[roleEnd])):
		m.end, err = s.time(row, roleEnd)
		if hasLength {
			length, _ := s.time(row, roleDuration) // the end wins, so a faulty length is passed over
			m.check = &length
		}
	case hasLength:
		m.end, err = s.time(row, roleDuration)
		m.relative = true
		m.check = s.checkingEnd(row)
	default:
		m.end = m.start
	}
	return err
}

// checkingEnd returns the end of a row from a column that gave way to the durations, or nil.
func (s *sheet) checkingEnd(row []string) *moment {
	if s.otherEnd <= 0 || s.inSection {
		return nil
	}
	end, err := s.parse(timeAt(row, s.otherEnd), s.unit[roleStart])
	if err != nil {
		return nil
	}
	return &end
}

// isBlank reports whether a cell is empty, or has what people put in one that is.
func isBlank(cell string) bool {
	if cell != "" && isDigit(cell[0]) {
		return false
	}
	return strings.Trim(cell, "-–—") == "" || strings.EqualFold(cell, "n/a")
}

// time takes in the start, the end or the duration of a row.
func (s *sheet) time(row []string, r role) (moment, error) {
	cell := timeAt(row, s.column[r])
	if strings.EqualFold(cell, openTime) {
		return moment{}, nil
	}
	column := s.timeColumn(r)
	if column.lacksHours && strings.Count(cell, ":") == 2 && notationOf(cell) == asClock {
		cell = "00:" + cell
	}
	m, err := s.parse(cell, s.unit[r])
	m.column = column
	return m, m.column.explain(err)
}

func (s *sheet) timeColumn(r role) *timeColumn {
	if s.timeColumns[r] == nil {
		title := s.title(s.column[r])
		s.timeColumns[r] = &timeColumn{
			title: title, number: s.column[r] + 1, role: r, commas: s.table.sep == ',',
			lacksHours: framesForm().MatchString(title) && !hoursForm().MatchString(title),
		}
	}
	return s.timeColumns[r]
}

// explain names the column in an error. Either may be nil.
func (c *timeColumn) explain(err error) error {
	if c == nil || err == nil {
		return err
	}
	return fmt.Errorf("column %.40q: %w", c.title, err)
}

// givenUnit returns the unit that the options give with the column, if any.
func (c *timeColumn) givenUnit(named Columns) unit {
	if c == nil {
		return noUnit
	}
	_, u := cutColumnUnit(named.specs()[c.role])
	return u
}
