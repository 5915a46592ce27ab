package main

import (
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/rule"
)

func TestWorkbookInAndOut(t *testing.T) {
	inScratch(t)
	must(t, "add samples/package samples/chapters.csv -o out")
	if o := try(t, "", "events out -o notes.xlsx"); o.status != exitDone || o.stderr != "" {
		t.Fatalf("exit %d: %s", o.status, o.stderr)
	}
	must(t, "add samples/package notes.xlsx --sheet markers -o back")
	if got, want := must(t, "events back --to csv"), must(t, "events out --to csv"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	says(t, must(t, "events notes.xlsx --rate 25 --name-column Image"), "stills/dusk.png")
	tells(t, "convert notes.xlsx --sheet QC", exitInput, `there is no sheet "QC"`, `--sheet one of "Markers"`)
	tells(t, "convert samples/qc.csv --sheet 1", exitInput, "has no sheets")
}

func TestUnknownExtension(t *testing.T) {
	inScratch(t)
	for line, want := range map[string]string{
		"convert samples/chapters.xml -o a.xls":          "so XML is written",
		"events samples/chapters.xml -o b.xls":           "so a table of plain text is written",
		"convert samples/chapters.xml -o c.xls --to csv": "",
		"convert samples/chapters.xml -o d.XML":          "",
		"events samples/chapters.xml -o e.txt":           "",
	} {
		o := try(t, "", line)
		noted := strings.Contains(o.stderr, rule.ExtensionUnknown.Code)
		if o.status != exitDone || noted != (want != "") || !strings.Contains(o.stderr, want) {
			t.Errorf("%s: exit %d: %s", line, o.status, o.stderr)
		}
	}
}

func TestExceptIntended(t *testing.T) {
	inScratch(t)
	save(t, "meant.csv", "Start,End,Kind,Name,Intended\n10:00:48:00,10:00:55:12,Sound,Generator,yes\n"+
		"10:01:00:00,10:01:39:24,sound,Storm,yes\n10:02:22:00,10:02:34:00,picture,Sky,no\n")
	must(t, "add samples/package samples/qc.csv -o out")
	must(t, "add out meant.csv --in-place")
	got := must(t, "events out --track qc --except meant --to csv")
	if strings.Contains(got, "Hum") || strings.Count(got, "\n") != 6 {
		t.Errorf("only the hum is covered, but got\n%s", got)
	}
	tells(t, "events out --except qc", exitDone, rule.IntendedNone.Code, "Hum")
	tells(t, "events out --except other", exitInput, `"other"`)
	tells(t, "events samples/qc.csv --except meant", exitUsage, "--except")
}
