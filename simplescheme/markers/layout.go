package markers

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A layout says where a table has what.
type layout struct {
	headings []string
	column   [roleCount]int // -1 if there is none
	unit     [roleCount]unit

	inSection bool // the headings are not the first in the sheet
}

func newLayout(headings []string) layout {
	cols := layout{headings: headings}
	for r := range cols.column {
		cols.column[r] = -1
	}
	return cols
}

// timeIndexes returns the columns of the start, the end and the duration.
func (cols *layout) timeIndexes() []int { return cols.column[:timeRoles] }

// title names a column for a message or for a further field.
func (cols *layout) title(column int) string {
	text := cellAt(cols.headings, column)
	if !isFilled(text) {
		return "Column " + strconv.Itoa(column+1)
	}
	if name, ok := strings.CutPrefix(text, extraPrefix); ok {
		return name
	}
	return unguard(strings.TrimSpace(text))
}

var columnOptions = [...]imf.Option{
	imf.OptionStartColumn, imf.OptionEndColumn, imf.OptionDurationColumn,
	imf.OptionNameColumn, imf.OptionCommentColumn, imf.OptionImageColumn,
}

// specs returns the columns in the order of their roles.
func (c Columns) specs() [len(columnOptions)]string {
	return [...]string{c.Start, c.End, c.Duration, c.Name, c.Comment, c.Image}
}

// findColumn looks up a value of [Columns]; it returns -1 if there is no such
// column. A number is not checked against the width.
func findColumn(headings []string, spec string) (int, unit) {
	spec, u := cutColumnUnit(spec)
	spec = strings.TrimSpace(spec)
	if n, err := strconv.Atoi(spec); err == nil && n > 0 {
		return n - 1, u
	}
	return slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(strings.TrimSpace(h), spec) }), u
}

// cutColumnUnit splits a value of [Columns] such as "Dur:frames".
func cutColumnUnit(spec string) (string, unit) {
	i := strings.LastIndexByte(spec, ':')
	if i <= 0 || unitOf(spec[i+1:]) == noUnit {
		return spec, noUnit
	}
	return spec[:i], unitOf(spec[i+1:])
}

// statedUnit finds a unit at the end of any heading, as in "Cue (frames)".
func statedUnit(text string) unit {
	// Under the wrong separator a heading is a whole line, so it is not split into words.
	text = strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	before := strings.TrimRightFunc(text, unicode.IsLetter)
	lastWord := text[len(before):]
	if lastWord == "" {
		return noUnit
	}
	return unitOf(strings.ToLower(lastWord))
}

// layoutOf gives each role the column that the user named, or else the best
// that is left.
func layoutOf(headings []string, width int, named Columns) (layout, error) {
	cols := newLayout(headings)
	for r, spec := range named.specs() {
		if spec == "" {
			continue
		}
		i, u := findColumn(headings, spec)
		if i < 0 || i >= width {
			return cols, imf.Failf("there is no column %.60q", spec).
				Advise("give %s one of %s, or its number", columnOptions[r], quoteAll(headings))
		}
		cols.column[r] = i
		cols.unit[r] = cmp.Or(u, statedUnit(cellAt(headings, i)))
	}
	known := make([]heading, len(headings))
	for i, text := range headings {
		h, ok := recognise(text)
		if !ok {
			h = heading{role: noRole, word: -1}
		}
		known[i] = h
	}
	// To name one of end and duration is to prefer it to the other.
	endIsNamed := named.End != "" || named.Duration != ""
	for r := range roleCount {
		givesEnd := r == roleEnd || r == roleDuration
		if cols.column[r] >= 0 || givesEnd && endIsNamed {
			continue
		}
		if err := cols.choose(r, known); err != nil {
			return cols, err
		}
	}
	return cols, nil
}

// choose gives a role the best of the columns that have none.
func (cols *layout) choose(r role, known []heading) error {
	start := cols.column[roleStart]
	var best heading
	for i, h := range known {
		if h.role != r || slices.Contains(cols.column[:], i) {
			continue
		}
		pairsWithStart := r == roleEnd && start >= 0 && start < len(known) && h.word == known[start].word
		if pairsWithStart {
			h.rank += math.MinInt32 // ahead of all others
		} else if vocabulary[r][h.word] == "to" && h.unit == noUnit {
			continue // without a From, as likely a person
		}
		text := cols.headings[i]
		switch {
		case cols.column[r] < 0 || h.rank < best.rank:
			cols.column[r], cols.unit[r] = i, h.unit
			best = h
		case r.isTime() && squash(text) == squash(cols.headings[cols.column[r]]):
			return imf.Failf("columns %d and %d are both headed %.60q", cols.column[r]+1, i+1, text).
				Advise("rename one, or choose by number with %s", columnOptions[r])
		}
	}
	return nil
}

// quoteAll lists a few cells for a message.
func quoteAll(cells []string) string {
	named := slices.DeleteFunc(slices.Clone(cells), func(c string) bool { return c == "" })
	quoted := text.List(named, 12, ", ", func(c string) string { return fmt.Sprintf("%.40q", c) })
	return cmp.Or(quoted, "the columns")
}
