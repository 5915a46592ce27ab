package imp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"
)

// contextLines is how many unchanged lines a diff shows on each side of a change.
const contextLines = 3

// A lineEdit puts new lines in the place of the old ones from start up to end.
type lineEdit struct {
	start, end int
	added      []string
}

// formatDiff writes edits, which are in order and of whole lines, as a unified diff.
// udiff.ToUnified would count lines from the top of the text for each edit, which takes
// many seconds on a large CPL.
func formatDiff(beforeName, afterName, before string, edits []udiff.Edit) string {
	if len(edits) == 0 {
		return ""
	}
	w := diffWriter{old: slices.Collect(strings.Lines(before))}
	fmt.Fprintf(&w.out, "--- %s\n+++ %s\n", beforeName, afterName)
	rest := toLineEdits(w.old, edits)
	for len(rest) > 0 {
		n := 1 // how many edits are near enough to share a hunk
		for n < len(rest) && rest[n].start-rest[n-1].end <= 2*contextLines {
			n++
		}
		w.writeHunk(rest[:n])
		rest = rest[n:]
	}
	return w.out.String()
}

func toLineEdits(old []string, edits []udiff.Edit) []lineEdit {
	var line, lineStart int
	lineAt := func(offset int) int {
		for lineStart < offset {
			lineStart += len(old[line])
			line++
		}
		return line
	}
	converted := make([]lineEdit, len(edits))
	for i, e := range edits {
		converted[i] = lineEdit{lineAt(e.Start), lineAt(e.End), slices.Collect(strings.Lines(e.New))}
	}
	return converted
}

type diffWriter struct {
	out   strings.Builder
	old   []string
	grown int // how many lines the hunks so far have added, less those they removed
}

func (w *diffWriter) writeHunk(edits []lineEdit) {
	start := max(edits[0].start-contextLines, 0)
	end := min(edits[len(edits)-1].end+contextLines, len(w.old))
	newStart := start + w.grown
	for _, e := range edits {
		w.grown += len(e.added) - (e.end - e.start)
	}
	fmt.Fprintf(&w.out, "@@ -%s +%s @@\n", hunkRange(start, end), hunkRange(newStart, end+w.grown))
	done := start
	for _, e := range edits {
		w.writeLines(' ', w.old[done:e.start])
		w.writeLines('-', w.old[e.start:e.end])
		w.writeLines('+', e.added)
		done = e.end
	}
	w.writeLines(' ', w.old[done:end])
}

// hunkRange spells a range of lines as diff -u does, counting from 1.
func hunkRange(start, end int) string {
	switch count := end - start; count {
	case 0:
		return fmt.Sprintf("%d,0", start)
	case 1:
		return fmt.Sprint(start + 1)
	default:
		return fmt.Sprintf("%d,%d", start+1, count)
	}
}

func (w *diffWriter) writeLines(sign byte, lines []string) {
	for _, line := range lines {
		w.out.WriteByte(sign)
		w.out.WriteString(line)
		if !strings.HasSuffix(line, "\n") {
			w.out.WriteString("\n\\ No newline at end of file\n")
		}
	}
}
