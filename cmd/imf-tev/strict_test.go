package main

import (
	"maps"
	"os"
	"testing"
)

func TestStrictWritesNothing(t *testing.T) {
	inScratch(t)
	t.Setenv("SOURCE_DATE_EPOCH", "") // so --reproducible warns
	must(t, "add samples/package samples/chapters.xml -o out --strict")
	must(t, "wrap samples/chapters.xml -o whole.mxf --strict")
	save(t, "latin.csv", "Start,Name\n00:00:05:00,Caf\xe9\n")
	if err := os.Mkdir("full", 0o777); err != nil {
		t.Fatal(err)
	}
	save(t, "full/mine.txt", "mine")
	before := tree(t, ".")
	for _, line := range []string{
		"add samples/package samples/chapters.xml --reproducible -o new",
		"add samples/package samples/chapters.xml --reproducible --in-place --json",
		"add samples/package samples/chapters.xml --reproducible --dry-run",
		"add samples/package samples/chapters.xml -o full --force",
		"remove out --track events --reproducible --in-place",
		"conform samples/recut --from out --reproducible -o new",
		"sidecar samples/package samples/stills/dusk.png --reproducible -o new",
		"wrap samples/chapters.xml --reproducible -o new/a.mxf",
		"wrap samples/chapters.xml --reproducible -o -",
		"unwrap whole.mxf -o full --force",
		"convert latin.csv --rate 25",
		"convert latin.csv --rate 25 -o " + os.DevNull,
		"convert latin.csv --rate 25 -o full/mine.txt --force",
		"events latin.csv --rate 25",
		"events latin.csv --rate 25 --json",
		"view latin.csv --rate 25 -o page.html",
	} {
		o := try(t, "", line+" --strict")
		if o.status != exitInput || o.stdout != "" {
			t.Errorf("%s: exit %d, and printed %.200q", line, o.status, o.stdout)
		}
		says(t, o.stderr, "warning: ", "nothing was written")
		if !maps.Equal(tree(t, "."), before) {
			t.Fatalf("%s changed the folder", line)
		}
	}
}

func TestStrictLetsCleanWorkThrough(t *testing.T) {
	inScratch(t)
	const line = "convert samples/chapters.xml --to json"
	if got, want := must(t, line+" --strict"), must(t, line); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
