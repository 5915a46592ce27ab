package markers

import (
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/internal/rule"
)

// findScenes finds PySceneDetect's headings, which may follow a row of cuts,
// and returns the columns of the start and the end. Its first releases wrote
// only starts.
//
// The clock times are read, because the frame numbers start from 0 or 1 by
// release and a spreadsheet may have spoilt the seconds.
func findScenes(content string) (t table, start, end int) {
	t, row := findRow(content, func(row []string) bool {
		first := squash(row[0])
		if first == "scene" { // of the first releases
			return len(row) > 3 && squash(strings.Join(row[1:], "")) == "timecodeframetimems"
		}
		return first == "scenenumber" && squash(cellAt(row, 1)) == "startframe"
	})
	column := func(names ...string) int {
		return slices.IndexFunc(row, func(h string) bool { return slices.Contains(names, squash(h)) })
	}
	return t, column("starttimecode", "timecode"), column("endtimecode")
}

func isSceneDetect(head string) bool {
	t, start, _ := findScenes(head)
	next := t.peek()
	return start >= 0 && (next == nil || notationOf(timeAt(next, start)) != asLabel)
}

func readSceneDetect(l *list, content string) error {
	t, start, end := findScenes(content)
	if start < 0 {
		return l.errorf(0, "PySceneDetect's headings (Scene Number, Start Frame, Start Timecode) were not found").
			Advise("save the list with list-scenes, or read it as csv")
	}
	for row := range t.rows() {
		isCaption := filled(row) == 1 && !allDigits(row[0])
		if isCaption && end < 0 {
			break // the cuts follow once more, for mkvmerge
		}
		if isCaption && !slices.ContainsFunc(row, hasTimeInside) {
			l.notes.count(rule.MarkersSkipped, t.line, noteCaptions)
			continue
		}
		if timeAt(row, start) == "" {
			return l.errorf(t.line, "the scene has no start timecode").Advise("give it one, or remove the row")
		}
		m := mark{line: t.line, Marker: Marker{Name: "Scene " + row[0], Kind: "scene"}}
		var err error
		m.start, err = l.parse(timeAt(row, start), noUnit)
		if err == nil && end >= 0 {
			m.end, err = l.parse(timeAt(row, end), noUnit)
		}
		if err != nil {
			return l.at(t.line, err)
		}
		if end < 0 && len(l.marks) > 0 {
			l.marks[len(l.marks)-1].end = l.store(m.start)
		}
		if err := l.add(m); err != nil {
			return err
		}
	}
	return l.at(t.line, t.err)
}
