package imp

import (
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff"
)

// unifiedDiff returns the changes from before to after as a unified diff. Package
// udiff alone gives up after a hundred changed lines, so the texts are first lined
// up by the lines that each has once, such as ids.
func unifiedDiff(beforeName, afterName, before, after string) string {
	var edits []udiff.Edit
	var done anchor
	end := anchor{len(before), len(after)}
	for _, next := range append(inOrder(anchors(before, after)), end) {
		oldPart := before[done.before:next.before]
		newPart := after[done.after:next.after]
		edits = append(edits, editsBetween(oldPart, newPart, done.before)...)
		done = next
	}
	return formatDiff(beforeName, afterName, before, edits)
}

// An anchor gives the offsets of a line that each text has exactly once.
type anchor struct{ before, after int }

// anchors returns them in the order of after.
func anchors(before, after string) []anchor {
	inBefore, inAfter := offsets(before), offsets(after)
	var found []anchor
	for line := range strings.Lines(after) {
		if at, ok := inBefore[line]; ok && at != repeated && inAfter[line] != repeated {
			found = append(found, anchor{at, inAfter[line]})
		}
	}
	return found
}

// repeated is the offset of a line that a text has more than once.
const repeated = -1

// offsets returns where each line of a text starts.
func offsets(text string) map[string]int {
	found := map[string]int{}
	at := 0
	for line := range strings.Lines(text) {
		if _, seen := found[line]; seen {
			found[line] = repeated
		} else {
			found[line] = at
		}
		at += len(line)
	}
	return found
}

// inOrder returns the most anchors that are in the order of before too: their
// longest increasing subsequence.
func inOrder(all []anchor) []anchor {
	var ends []int // for each length, the chain of that length that ends soonest
	previous := make([]int, len(all))
	for i, a := range all {
		n, _ := slices.BinarySearchFunc(ends, a.before, func(end, at int) int { return all[end].before - at })
		if n > 0 {
			previous[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, i)
		}
		ends[n] = i
	}
	chain := make([]anchor, len(ends))
	for n := len(ends) - 1; n >= 0; n-- {
		chain[n] = all[ends[n]]
		if n > 0 {
			ends[n-1] = previous[ends[n]]
		}
	}
	return chain
}

// editsBetween compares what lies between two anchors, from an offset of the old text.
func editsBetween(before, after string, offset int) []udiff.Edit {
	if before == after {
		return nil
	}
	for line := range strings.Lines(before) {
		if line != firstLine(after) {
			break
		}
		offset += len(line)
		before, after = before[len(line):], after[len(line):]
	}
	for before != "" && lastLine(before) == lastLine(after) {
		n := len(lastLine(before))
		before, after = before[:len(before)-n], after[:len(after)-n]
	}
	if before == "" || after == "" { // the usual case, which needs no search and no copy
		return []udiff.Edit{{Start: offset, End: offset + len(before), New: after}}
	}
	edits := udiff.Lines(before, after)
	for i := range edits {
		edits[i].Start += offset
		edits[i].End += offset
	}
	return edits
}

func firstLine(text string) string {
	for line := range strings.Lines(text) {
		return line
	}
	return ""
}

func lastLine(text string) string {
	withoutEnd := strings.TrimSuffix(text, "\n")
	return text[strings.LastIndexByte(withoutEnd, '\n')+1:]
}
