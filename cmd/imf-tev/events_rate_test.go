package main

import (
	"strings"
	"testing"
)

// At 2 a second, frames 6 to 7 of 25 round to the first half second, which holds frame 0.
func TestAtWithRateFindsAnEventThatRoundsIntoTheFrame(t *testing.T) {
	inScratch(t)
	save(t, "list.csv", "Name,Start (frames),End (frames)\nNear,6,7\nFar,100,101\n")
	must(t, "add samples/package list.csv -o out")
	if got := must(t, "events out --at 0"); strings.Contains(got, "Near") {
		t.Errorf("without --rate, got:\n%s", got)
	}
	got := must(t, "events out --at 0 --rate 2")
	if !strings.Contains(got, "Near") || strings.Contains(got, "Far") {
		t.Errorf("with --rate, got:\n%s", got)
	}
}
