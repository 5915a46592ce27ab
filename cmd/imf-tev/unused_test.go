package main

import (
	"strings"
	"testing"
)

func TestUnusedFlagsAreNoted(t *testing.T) {
	inScratch(t)
	must(t, "add samples/package samples/chapters.csv -o out")
	for line, want := range map[string]string{
		"info samples/chapters.xml --cpl x":                       "--cpl has no effect",
		"info samples/camera.mxf --with out":                      "--with has no effect",
		"info samples/chapters.xml --start 10:00:00:00":           "--start has no effect",
		"info out --rate 25":                                      "--rate has no effect on a package",
		"info out --start 10:00:00:00 --drop-frame":               "--drop-frame has no effect on a package",
		"events out --sheet x --strict":                           "--sheet has no effect on a package",
		"events out --from csv":                                   "--from has no effect on a package",
		"events out --drop-frame":                                 "--drop-frame has no effect here without --start",
		"events samples/chapters.xml --ends inclusive":            "--ends has no effect",
		"view out --name-column 2 -o a.html":                      "--name-column has no effect on a package",
		"view samples/chapters.xml --times clock -o b.html":       "--times has no effect",
		"convert samples/chapters.xml --to csv --non-drop-frame":  "--non-drop-frame has no effect",
		"convert samples/chapters.xml --to json --sheet QC":       `"QC" changed no event`,
		"wrap samples/chapters.xml --start-column In -o some.mxf": `"In" changed no event`,
	} {
		tells(t, line, exitDone, want)
	}
	for _, line := range []string{
		"info out --cpl 34cbe5fb --with samples/package",
		"events out --start 01:00:00:00 --non-drop-frame",
		"events samples/breaks.csv --rate 25 --ends inclusive --non-drop-frame",
	} {
		if got := try(t, "", line); strings.Contains(got.stderr, "no effect") {
			t.Errorf("imf-tev %s says: %s", line, got.stderr)
		}
	}
}
