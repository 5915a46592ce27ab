package imp

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestManyInsertionsRemoveNothing(t *testing.T) {
	var before, after string
	for i := range 200 {
		before += fmt.Sprintf("<s>\n<id>%d</id>\n<a/>\n</s>\n", i)
		after += fmt.Sprintf("<s>\n<id>%d</id>\n<a/>\n<b>\n<a/>\n</b>\n</s>\n", i)
	}
	diff := unifiedDiff("a", "b", before, after)
	added := strings.Count(diff, "\n+") - 1
	removed := strings.Count(diff, "\n-")
	if added != 600 || removed != 0 {
		t.Errorf("%d lines added and %d removed", added, removed)
	}
}

func TestDiffGivesTheNewText(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	text := func() (s string) {
		for range 1 + rng.IntN(40) {
			s += fmt.Sprintln(rng.IntN(30))
		}
		return s
	}
	for range 300 {
		before, after := text(), text()
		diff := unifiedDiff("a", "b", before, after)
		if got := patch(t, before, diff); got != after {
			t.Fatalf("got %q, want %q from\n%s", got, after, diff)
		}
	}
}

// patch applies a diff, and requires that it is true of the old text.
func patch(t *testing.T, before, diff string) (after string) {
	old, next := strings.SplitAfter(before, "\n"), 0
	for line := range strings.Lines(strings.TrimPrefix(diff, "--- a\n+++ b\n")) {
		switch line[0] {
		case '@':
			first, _, _ := strings.Cut(strings.Fields(line)[1][1:], ",")
			n, _ := strconv.Atoi(first)
			after, next = after+strings.Join(old[next:n-1], ""), n-1
			continue
		case '+', ' ':
			after += line[1:]
		}
		if line[0] != '+' {
			if old[next] != line[1:] {
				t.Fatalf("line %d is %q, not %q", next+1, old[next], line)
			}
			next++
		}
	}
	return after + strings.Join(old[next:], "")
}
