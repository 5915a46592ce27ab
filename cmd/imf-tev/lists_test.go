package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// A listResult is what came of reading a list.
type listResult struct {
	outcome
	frames   string   // each event as START or START-END
	rate     imf.Rate // of the frames
	names    []string
	text     string // of all the events
	warnings []string
	wrote    bool
}

// readList adds a list to a composition, or converts it if there is none.
func readList(t *testing.T, composition, file, flags string) listResult {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	line := fmt.Sprintf("add '%s' '%s' %s -o '%s'", composition, file, flags, out)
	if composition == "" {
		line = fmt.Sprintf("convert '%s' %s -o '%s'", file, flags, out)
	}
	r := listResult{outcome: try(t, "", line)}
	for message := range strings.Lines(r.stderr) {
		if strings.Contains(message, "warning: ") && strings.Contains(message, filepath.Base(file)) {
			r.warnings = append(r.warnings, message)
		}
	}
	_, err := os.Stat(out)
	r.wrote = err == nil
	if r.status != exitDone {
		return r
	}
	listing := mustJSON[struct {
		EditRate imf.Rate
		Events   []struct {
			StartCount, EndCount string
			Fields               map[string]map[string]any
		}
	}](t, "events --json '"+out+"'")
	var frames []string
	for _, e := range listing.Events {
		fields := e.Fields[markers.URI]
		if fields == nil {
			continue // the composition's own
		}
		frames = append(frames, strings.Join(slices.Compact([]string{e.StartCount, e.EndCount}), "-"))
		r.names = append(r.names, fmt.Sprint(fields["name"]))
		r.text += fmt.Sprintln(fields)
	}
	r.frames, r.rate = strings.Join(frames, " "), listing.EditRate
	return r
}

// hasFrames compares frames. A wanted START stands for an event of any length.
func (r listResult) hasFrames(want string) bool {
	return slices.EqualFunc(strings.Fields(r.frames), strings.Fields(want), func(got, want string) bool {
		return got == want || strings.HasPrefix(got, want+"-")
	})
}

func listFile(name string) string { return filepath.Join("testdata", "lists", name) }

func compositionFile(t *testing.T, name string) string {
	if inCorpus, ok := strings.CutPrefix(name, "corpus/"); ok {
		return testkit.Corpus(t, inCorpus+".xml")
	}
	if name == "" {
		return ""
	}
	return listFile(filepath.Join("compositions", name+".xml"))
}

// Each row of cases.tsv is a list as people or programs write it. Its outcome is
// right (these frames; the text gives the names or, after +, something they
// hold), warns or refuses (with the text), or right unless it does one of those.
func TestLists(t *testing.T) {
	table, err := os.ReadFile(listFile("cases.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSuffix(string(table), "\n"), "\n")[1:] {
		cells := strings.Split(row, "\t")
		file, flags, wanted, frames, text := cells[0], cells[2], cells[3], cells[4], cells[5]
		t.Run(file, func(t *testing.T) {
			composition := compositionFile(t, cells[1])
			r := readList(t, composition, listFile(file), flags)
			isRight := r.status == exitDone && r.hasFrames(frames)
			warns := r.status == exitDone && strings.Contains(strings.Join(r.warnings, ""), text) && len(r.warnings) > 0
			refuses := r.status == exitInput && strings.Contains(r.stderr, text) && !r.wrote
			held, isPart := strings.CutPrefix(text, "+")
			hasText := text == "" || isPart && strings.Contains(r.text, held) || strings.Join(r.names, "|") == text
			passes := map[string]bool{
				"right":            isRight && hasText,
				"warns":            warns && (frames == "" || isRight),
				"refuses":          refuses,
				"right-or-flagged": isRight || warns || refuses,
				"right-or-refuses": isRight || refuses,
			}
			if !passes[wanted] {
				t.Errorf("want %s %q %q\ngot exit %d %q %q\n%s",
					wanted, frames, text, r.status, r.frames, r.names, r.stderr)
			}
			if wanted != "warns" {
				return
			}
			strict := readList(t, composition, listFile(file), flags+" --strict")
			if strict.status != exitInput || strict.wrote {
				t.Errorf("with --strict: exit %d, wrote %t", strict.status, strict.wrote)
			}
		})
	}
}

var advisedFlag = regexp.MustCompile(`--(?:non-)?drop-frame|--[a-z-]+ [\w:;.]+( --start [\d:;]+)?`)

// advisedFlags returns the flags that a message names, as a shell would pass them.
func advisedFlags(message string) []string {
	return advisedFlag.FindAllString(strings.ReplaceAll(message, `"`, ""), -1)
}

// Every flag that a warning or a refusal offers gives the frames that it stands
// for, and leaves no doubt.
func TestAdviceLeadsToTheFrames(t *testing.T) {
	for _, c := range []struct {
		file, composition string
		frames            []string // for each flag in turn
	}{
		{"colons-01h.csv", "2997df-01h", []string{"17982 71928", "18000 72000"}},
		{"colons-00h.csv", "2997df-00h", []string{"18000 72000", "17982 71928"}},
		{"no-frames-005950.csv", "25-005950-long", []string{"89750-90000 150000-150250", "0-250 60250-60500"}},
		{"no-frames-01h.csv", "25-01h-long", []string{"90125-90250 150000-150250", "125-250 60000-60250"}},
		{"slate-before-01h.csv", "25-00h-long", []string{"89750 90000 105000", "0 15000"}},
		{"from-programme-start.csv", "25-005950", []string{"375 1750", "125 1500"}},
		{"own-start.xml", "25-095930", []string{"125", "875"}},
		{"audition-time-format.csv", "25-00h", []string{"1070", "895"}},
		{"digits.csv", "25-10h", []string{"125-250 1500-1762"}},
		{"som-eom.csv", "25-10h", []string{"0-14999 15250-29999 30250-44999", "0-15000 15250-30000 30250-45000"}},
	} {
		t.Run(c.file, func(t *testing.T) {
			composition := compositionFile(t, c.composition)
			first := readList(t, composition, listFile(c.file), "")
			flags := advisedFlags(first.stderr)
			if len(flags) < len(c.frames) || len(first.warnings) > 1 {
				t.Fatalf("want one message with %d flags, got:\n%s", len(c.frames), first.stderr)
			}
			for i, want := range c.frames {
				r := readList(t, composition, listFile(c.file), flags[i])
				if r.frames != want || strings.Contains(r.stderr, "this reading") {
					t.Errorf("%s gives %q, want %q\n%s", flags[i], r.frames, want, r.stderr)
				}
			}
		})
	}
}

func TestTheReadingIsShown(t *testing.T) {
	composition, list := compositionFile(t, "2997df-00h"), listFile("drop-frame-in-title.csv")
	out := filepath.Join(t.TempDir(), "out")
	const want = "as timecode at 29.97 drop-frame from 00:00:00;00: " +
		"2 markers, first at frame 17982 (00:10:00;00), last at frame 71928 (00:40:00;00)"
	for _, command := range []string{"add " + composition, "sidecar " + composition, "convert", "wrap"} {
		line := fmt.Sprintf("%s %s -o '%s", command, list, out+split(command)[0])
		says(t, must(t, line+"' --reproducible"), want)
		readings := mustJSON[struct{ Readings []imf.Reading }](t, line+"2' --json --reproducible").Readings
		counting := imf.ReadingPart{Value: "drop-frame", Evidence: "file", Detail: `the title "Frame rate,29.97 DF"`}
		if len(readings) != 1 || readings[0].Counting != counting || readings[0].Last.Count != 71928 {
			t.Errorf("%s: got %+v", command, readings)
		}
	}
	says(t, must(t, fmt.Sprintf("add %s %s --entry-point 982 --dry-run", composition, list)), "first at frame 17000")

	piped := try(t, "", "convert "+list)
	says(t, piped.stderr, want)
	if !strings.HasSuffix(piped.stdout, "</document>\n") {
		t.Errorf("standard output is not the document alone:\n%s", piped.stdout)
	}
	for _, flags := range []string{"--json", "--drop-frame --non-drop-frame", "--times hours", "--ends open"} {
		if o := try(t, "", "convert "+list+" "+flags); o.status != exitUsage {
			t.Errorf("%s: got %+v", flags, o)
		}
	}
	says(t, try(t, "", "convert --drop-frame "+listFile("own-start.xml")).stderr, "changed no event")
}
