package imp

import (
	"fmt"
	"strings"

	"github.com/aymanbagabas/go-udiff"
)

// contextLines is how many unchanged lines a diff shows on each side of a change.
const contextLines = 3

// formatDiff writes edits, which are in order and of whole lines, as a unified diff.
// udiff.ToUnified would count lines from the top of the text for each edit, which takes
// many seconds on a large CPL.
func formatDiff(beforeName, afterName, before string, edits []udiff.Edit) string {
	if len(edits) == 0 {
		return ""
	}
	w := diffWriter{old: before}
	w.out.Grow(likelySize(edits))
	fmt.Fprintf(&w.out, "--- %s\n+++ %s\n", beforeName, afterName)
	rest := edits
	for len(rest) > 0 {
		n := 1 // how many edits are near enough to share a hunk
		for n < len(rest) && countLines(before[rest[n-1].End:rest[n].Start]) <= 2*contextLines {
			n++
		}
		w.writeHunk(rest[:n])
		rest = rest[n:]
	}
	return w.out.String()
}

// likelySize is enough for most diffs. A large one would be copied many times as it grew.
func likelySize(edits []udiff.Edit) (size int) {
	const perHunk = 500 // its heading, its context and the signs of its lines
	for _, e := range edits {
		size += e.End - e.Start + len(e.New) + perHunk
	}
	return size
}

// countLines also counts a last line that has no end.
func countLines(text string) (n int) {
	for range strings.Lines(text) {
		n++
	}
	return n
}

type diffWriter struct {
	out   strings.Builder
	old   string
	done  int // the offset in old at which the latest hunk ended
	line  int // how many lines of old come before that
	grown int // how many lines the hunks so far have added, less those they removed
}

func (w *diffWriter) writeHunk(edits []udiff.Edit) {
	start := edits[0].Start
	end := edits[len(edits)-1].End
	for range contextLines {
		start -= len(lastLine(w.old[:start]))
		end += len(firstLine(w.old[end:]))
	}
	oldStart := w.line + countLines(w.old[w.done:start])
	oldEnd := oldStart + countLines(w.old[start:end])
	newStart := oldStart + w.grown
	for _, e := range edits {
		w.grown += countLines(e.New) - countLines(w.old[e.Start:e.End])
	}
	fmt.Fprintf(&w.out, "@@ -%s +%s @@\n", hunkRange(oldStart, oldEnd), hunkRange(newStart, oldEnd+w.grown))
	for _, e := range edits {
		w.writeLines(' ', w.old[start:e.Start])
		w.writeLines('-', w.old[e.Start:e.End])
		w.writeLines('+', e.New)
		start = e.End
	}
	w.writeLines(' ', w.old[start:end])
	w.done = end
	w.line = oldEnd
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

func (w *diffWriter) writeLines(sign byte, text string) {
	for line := range strings.Lines(text) {
		w.out.WriteByte(sign)
		w.out.WriteString(line)
		if !strings.HasSuffix(line, "\n") {
			w.out.WriteString("\n\\ No newline at end of file\n")
		}
	}
}
