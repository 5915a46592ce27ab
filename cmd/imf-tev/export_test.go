package main

import (
	"os"
	"testing"
)

func TestBreaksKeepTheirFramesThroughManifestSheetAndCPL(t *testing.T) {
	inScratch(t)
	must(t, "convert samples/breaks.csv --rate 25 --start 10:00:00:00 --into samples/manifest.xml -o manifest.xml")
	must(t, "convert manifest.xml --start 10:00:00:00 -o again.csv")
	must(t, "mark samples/package again.csv -o marked")
	says(t, must(t, "events marked --track markers --to esam"), `nptPoint="60.000"`,
		`startOffset="PT130S" duration="PT2S"`)

	must(t, "events marked --track markers --into samples/manifest.xml -o again.xml")
	first, _ := os.ReadFile("manifest.xml")
	second, err := os.ReadFile("again.xml")
	if err != nil || string(first) != string(second) {
		t.Errorf("got %s, %v; want %s", second, err, first)
	}
	says(t, must(t, "convert samples/chapters.csv --rate 25 --start 10:00:00:00 --label chapter --to mmc"),
		`<manifest:Chapter index="4">`, ">170.000<")
}
