package markers

import "strings"

// A timeForm is how a cell shows that it is a time. A later form is surer to be
// a time on the timeline than an earlier one.
type timeForm int

const (
	notTime     timeForm = iota
	numberForm           // 250, which is a time only if its heading says so
	minutesForm          // 1:30
	clockForm            // 0:01:30, 1:30.5 or 90s
	labelForm            // 00:01:30:12 or 00.01.30.12
)

// maxTime is longer than any time.
const maxTime = 40

func formOf(cell string) timeForm {
	beginsAsNumber := cell != "" && (isDigit(cell[0]) || cell[0] == '-')
	if !beginsAsNumber || len(cell) > maxTime {
		return notTime
	}
	hasOnlyFullStops := strings.Count(cell, ".") == 3 && !strings.Contains(cell, ":")
	if hasOnlyFullStops && len(cell) >= len("0.00.00.00") {
		cell = strings.ReplaceAll(cell, ".", ":")
	}
	rest, u, _ := cutUnit(withoutLetters(cell))
	form := notationOf(rest)
	switch {
	case form == absent:
		return notTime
	case form == asLabel:
		return labelForm
	case form == asFrames && u == noUnit:
		return numberForm
	case form == asFrames || strings.Count(rest, ":") == 2 || strings.ContainsAny(rest, ".,"):
		return clockForm
	case len(rest)-strings.IndexByte(rest, ':') == len(":30"):
		return minutesForm
	}
	return notTime // such as 16:9
}

// withoutLetters respells a time such as "8m 20s". Unlike spaces or dashes, letters
// show that it is no date.
func withoutLetters(cell string) string {
	if !strings.Contains(cell, "m") {
		return cell
	}
	return withColons(cell)
}

// formAt is the form of a cell's time, or of the first if it has several.
func formAt(row []string, column int) timeForm {
	cell := timeAt(row, column)
	form := formOf(cell)
	if form != notTime {
		return form
	}
	if spans := spansIn(cell); spans != nil {
		return formOf(spans[0].start)
	}
	return notTime
}

// isTime reports whether a cell is a time under any heading.
func isTime(cell string) bool { return formAt([]string{cell}, 0) > numberForm }

var toColons = strings.NewReplacer(";", ":", ".", ":")

// roughMillis gives a time exactly enough to put it in order with others of its
// form, before any rate is known: frames count as thousandths.
func roughMillis(cell string) (int64, bool) {
	form := formOf(cell)
	if form == notTime {
		return 0, false
	}
	rest, _, _ := cutUnit(withoutLetters(cell))
	frames := "0"
	if form == labelForm {
		i := lastSeparator(rest)
		rest, frames = toColons.Replace(rest[:i]), rest[i+1:]
	}
	whole, err := parseClock(rest)
	if err != nil {
		return 0, false
	}
	part, err := parseClock(frames)
	return whole.n/1e6 + part.n/1e9, err == nil
}
