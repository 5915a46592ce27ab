package main

import (
	"os"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// oneEvent makes a document with the event "pt".
func oneEvent(encoding, rate, content string) string {
	return `<?xml version="1.0" encoding="` + encoding + `"?>` + "\n" +
		`<document xmlns="` + simplescheme.Namespace + `">` +
		`<id>urn:example:1</id><editRate>` + rate + `</editRate><objects/>` +
		`<events><event><id>pt</id>` + content + `</event></events></document>`
}

func TestAtMeansTheWholeFrame(t *testing.T) {
	inScratch(t)
	save(t, "fine.xml", oneEvent("UTF-8", "1000 1", "<startCount>1030</startCount><endCount>1030</endCount>"))
	save(t, "coarse.xml", oneEvent("UTF-8", "1 1", "<startCount>5</startCount><endCount>5</endCount>"))
	must(t, "add samples/package fine.xml -o fine")
	must(t, "add samples/package coarse.xml -o coarse")
	for line, want := range map[string]string{
		"events fine --at 10:00:01:00":   "pt",
		"events fine --at 10:00:01:01":   "No events",
		"events coarse --at 10:00:05:00": "pt",
		"events coarse --at 10:00:05:24": "No events",
	} {
		says(t, must(t, line), want)
	}
}

func TestEventThatNeverPlays(t *testing.T) {
	inScratch(t)
	for content, warned := range map[string]bool{
		"<endCount>0</endCount>":                           true,
		"<endCount>1</endCount>":                           false,
		"<startCount>0</startCount><endCount>0</endCount>": false,
	} {
		save(t, "e.xml", oneEvent("UTF-8", "25 1", content))
		o := try(t, "", "add samples/package e.xml --dry-run")
		if o.status != exitDone || strings.Contains(o.stderr, rule.EventsOutside.Code) != warned {
			t.Errorf("%s: got %+v", content, o)
		}
	}
}

func TestBytesAgainstTheDeclaredEncoding(t *testing.T) {
	inScratch(t)
	save(t, "bad.xml", oneEvent("Shift_JIS", "25 1", "<n xmlns='urn:x'>\xff\xfe\x81 \x80</n>"))
	for _, command := range []string{"validate bad.xml", "convert bad.xml"} {
		o := try(t, "", command)
		if o.status == exitDone {
			t.Errorf("%s passed", command)
		}
		says(t, o.stdout+o.stderr, "bad.xml:2", "claims to be Shift_JIS")
	}
	save(t, "saved.xml", oneEvent("GB2312", "25 1", "<n xmlns='urn:x'>第一章节。</n>"))
	o := try(t, "", "convert saved.xml")
	says(t, o.stdout, "第一章节。")
	says(t, o.stderr, `declares the encoding "GB2312" but is UTF-8`)
}

func TestFinalCutBundleIsAnInput(t *testing.T) {
	inScratch(t)
	for _, folder := range []string{"cut.fcpxmld", "renamed", "empty.fcpxmld"} {
		if err := os.Mkdir(folder, 0o777); err != nil {
			t.Fatal(err)
		}
	}
	const project = `<fcpxml version="1.11"><resources><format id="f" frameDuration="1/25s"/></resources>
<project><sequence format="f" tcStart="36000s"><spine><gap offset="36000s" duration="10s">
<marker start="2s" value="Gull"/></gap></spine></sequence></project></fcpxml>`
	save(t, "cut.fcpxmld/Info.fcpxml", project)
	save(t, "renamed/Info.fcpxml", project)
	must(t, "add samples/package cut.fcpxmld -o out")
	must(t, "wrap cut.fcpxmld -o cut.mxf")
	for _, input := range []string{"cut.fcpxmld", "cut.fcpxmld/", "renamed", "out", "cut.mxf"} {
		says(t, must(t, "events "+input), "50 50 marker-1 Gull")
	}
	says(t, must(t, "convert cut.fcpxmld --to csv"), "10:00:02:00", "Gull")
	says(t, must(t, "info cut.fcpxmld"), "fcpxml")
	says(t, must(t, "validate cut.fcpxmld"), "passed")
	says(t, must(t, "view cut.fcpxmld -o cut.html"), "validation passed")
	must(t, "sidecar samples/package cut.fcpxmld --to xml -o beside")
	says(t, must(t, "info beside"), "cut.xml")
	tells(t, "sidecar samples/package cut.fcpxmld --as-is -o whole", 1, "a folder cannot be attached", "zip")
	must(t, "sidecar samples/package cut.fcpxmld/Info.fcpxml --as-is -o whole")
	says(t, try(t, "", "convert empty.fcpxmld").stderr, "empty.fcpxmld/Info.fcpxml")
}
