package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

// A counter labels frames. It shares no code with package timecode.
type counter struct {
	base int64
	drop bool
}

// frame returns the number of the first frame of a labelled second.
func (c counter) frame(second int64) int64 {
	if !c.drop {
		return second * c.base
	}
	minute, skipped := second/60, c.base/15
	if second%60 == 0 && minute%10 != 0 {
		return second*c.base - skipped*(minute-minute/10) + skipped
	}
	return second*c.base - skipped*(minute-minute/10)
}

// label returns the labelled second that holds a frame, and the label's last part.
func (c counter) label(frame int64) (second, part int64) {
	second = frame / c.base
	for c.frame(second+1) <= frame {
		second++
	}
	return second, c.base - (c.frame(second+1) - frame)
}

func clockOf(second int64, sep string) string {
	return fmt.Sprintf("%02d%s%02d%[2]s%02[4]d", second/3600, sep, second/60%60, second%60)
}

// A typedSheet is random events on a random composition, in a random style.
type typedSheet struct {
	rate    imf.Rate // of the composition
	counter counter
	start   int64 // in labelled seconds
	minutes int64

	form       string // how times are written
	list       counter
	step       int64 // frames of the composition in one of the list
	listStart  int64
	ends       string // "points", "exclusive", "inclusive" or "durations"
	hasLengths bool   // beside the ends
	abutting   bool
	hasTitle   bool       // it states the rate, the counting and the start
	events     [][2]int64 // in the list's frames
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

func randomSheet(rng *rand.Rand) typedSheet {
	base := pick[int64](rng, 24, 25, 30, 30, 50, 60)
	s := typedSheet{rate: imf.Rate{Num: base, Den: 1}, counter: counter{base: base}, step: 1}
	if base%6 == 0 && rng.IntN(4) > 0 {
		s.rate = imf.Rate{Num: base * 1000, Den: 1001}
		s.counter.drop = base%30 == 0 && rng.IntN(2) == 0
	}
	s.start = pick[int64](rng, 0, 3600, 3590, 36000, 35970)
	s.minutes = pick[int64](rng, 3, 25, 50, 130)
	s.form = pick(rng, "colons", "colons", "semicolons", "dots", "digits", "no frames",
		"frames", "seconds", "ms", "clock")
	s.list, s.listStart = s.counter, s.start
	if base >= 50 && rng.IntN(3) == 0 {
		s.list.base, s.step = base/2, 2
	}
	if s.rate.Den == 1001 && base%30 == 0 && rng.IntN(4) == 0 {
		s.list.drop = !s.list.drop
	}
	if rng.IntN(4) == 0 {
		s.listStart = pick[int64](rng, 0, 3600, 36000)
	}
	if !s.isTimecode() {
		s.listStart = 0
	}
	s.ends = pick(rng, "points", "exclusive", "inclusive", "durations")
	s.hasLengths = rng.IntN(4) == 0
	s.abutting = rng.IntN(2) == 0
	s.hasTitle = rng.IntN(3) == 0
	isFramed := s.form == "frames" || s.isTimecode() && s.form != "no frames"
	if !isFramed && s.ends == "inclusive" || s.form == "no frames" && s.ends == "durations" {
		s.ends = "exclusive"
	}
	s.hasLengths = s.hasLengths && isFramed
	s.makeEvents(rng)
	return s
}

func (s *typedSheet) isTimecode() bool {
	return !slices.Contains([]string{"frames", "seconds", "ms", "clock"}, s.form)
}

func (s *typedSheet) makeEvents(rng *rand.Rand) {
	count := 1 + rng.Int64N(12)
	slot := (s.minutes*60 - 10) * s.list.base / count
	origin := s.list.frame(s.listStart)
	in := func(i int64) int64 {
		frame := i*slot/2 + rng.Int64N(slot/2-2*s.list.base)
		if s.form != "no frames" {
			return frame
		}
		second, _ := s.list.label(origin + frame)
		return s.list.frame(second) - origin
	}
	for i := range count {
		e := [2]int64{in(2 * i), in(2*i + 1)}
		if s.abutting && i > 0 && s.ends != "points" {
			e[0] = s.events[i-1][1]
		}
		if s.ends == "points" {
			e[1] = e[0]
		}
		s.events = append(s.events, e)
	}
}

// time writes a frame of the list, counted from origin.
func (s *typedSheet) time(origin, frame int64) string {
	second, part := s.list.label(origin + frame)
	ms := (2000*frame*s.step*s.rate.Den + s.rate.Num) / (2 * s.rate.Num)
	switch s.form {
	case "dots":
		return fmt.Sprintf("%s.%02d", clockOf(second, "."), part)
	case "digits":
		return strconv.FormatInt(second/3600*1e6+second/60%60*1e4+second%60*100+part, 10)
	case "no frames":
		return strings.TrimPrefix(clockOf(second, ":"), "0")
	case "frames":
		return strconv.FormatInt(frame, 10)
	case "seconds":
		return fmt.Sprintf("%d.%03d0", ms/1000, ms%1000)
	case "ms":
		return strconv.FormatInt(ms, 10)
	case "clock":
		return fmt.Sprintf("%s.%03d", clockOf(ms/1000, ":"), ms%1000)
	}
	if s.form == "semicolons" && s.list.drop {
		return fmt.Sprintf("%s;%02d", clockOf(second, ":"), part)
	}
	return fmt.Sprintf("%s:%02d", clockOf(second, ":"), part)
}

func (s *typedSheet) listRate() string {
	if s.rate.Den == 1 {
		return strconv.FormatInt(s.list.base, 10)
	}
	return map[int64]string{24: "23.976", 30: "29.97", 60: "59.94"}[s.list.base]
}

// text types the sheet. It returns the flags that say all about it.
func (s *typedSheet) text(rng *rand.Rand) (sheet, flags string) {
	languages := [][4]string{
		{"Start", "End", "Duration", "Name"}, {"TC In", "TC Out", "Dur", "Description"},
		{"Début", "Fin", "Durée", "Nom"},
		{"Anfang", "Ende", "Dauer", "Titel"}, {"開始", "終了", "長さ", "名前"},
	}
	if slices.Contains([]string{"digits", "frames", "seconds", "ms"}, s.form) {
		languages = languages[:1] // nothing but a heading marks a bare number as a time
	} else if s.form == "clock" {
		languages = slices.Delete(languages, 1, 2)
	}
	words, sep := pick(rng, languages...), pick(rng, ",", "\t")
	counting := map[bool]string{false: "non-drop-frame", true: "drop-frame"}[s.list.drop]
	rows := [][]string{{"Harbour Lights"}, {"Checked", "12 March"}}[:rng.IntN(3)]
	if s.hasTitle {
		initials := map[bool]string{false: "NDF", true: "DF"}[s.list.drop]
		rows = append(rows, []string{"Frame rate", s.listRate() + " " + pick(rng, counting, initials)})
		rows = append(rows, []string{"Start timecode", clockOf(s.listStart, ":") + ":00"})
	}
	row := func(start, end, length, name string) {
		cells := []string{start}
		if s.ends == "exclusive" || s.ends == "inclusive" {
			cells = append(cells, end)
		}
		if s.ends == "durations" || s.hasLengths && s.ends != "points" {
			cells = append(cells, length)
		}
		rows = append(rows, append(cells, name))
	}
	row(words[0], words[1], words[2], words[3])
	origin := s.list.frame(s.listStart)
	for i, e := range s.events {
		end := e[1]
		if s.ends == "inclusive" {
			end--
		}
		row(s.time(origin, e[0]), s.time(origin, end), s.time(0, e[1]-e[0]), fmt.Sprintf("Shot %c", 'A'+i))
	}
	for _, cells := range rows {
		sheet += strings.Join(cells, sep) + "\n"
	}
	flags = "--rate " + s.listRate() + " --start 00:00:00:00 --times " + s.form
	if s.isTimecode() {
		flags = fmt.Sprintf("--rate %s --times timecode --%s --start %s:00",
			s.listRate(), counting, clockOf(s.listStart, ":"))
	}
	if s.ends == "inclusive" || s.ends == "exclusive" {
		flags += " --ends " + s.ends
	}
	return sheet, flags
}

// mayMislead reports whether the sheet departs from the default in a way that
// neither it nor the composition shows.
func (s *typedSheet) mayMislead() bool {
	origin, midSecond, fitsUnmoved := s.list.frame(s.listStart), 0, true
	for _, e := range s.events {
		second, part := s.list.label(origin + e[0])
		midSecond += int(min(part, 1))
		fitsUnmoved = fitsUnmoved && second >= s.start-1 && second <= s.start+s.minutes*60
	}
	isUnmarked := s.form == "dots" || s.form == "digits" || s.form == "no frames"
	hidesEnds := s.ends == "inclusive" && !s.hasLengths && (!s.abutting || len(s.events) == 1)
	hidesRate := s.step > 1 && (s.form == "frames" || s.isTimecode() && midSecond < 5)
	hidesCounting := s.isTimecode() && s.list.drop != s.counter.drop &&
		(isUnmarked || s.list.drop && s.form == "colons")
	hidesStart := s.isTimecode() && s.listStart != s.start && fitsUnmoved
	return hidesEnds || !s.hasTitle && (hidesRate || hidesCounting || hidesStart)
}

func (s *typedSheet) frames() string {
	var frames []string
	for _, e := range s.events {
		counts := []string{fmt.Sprint(e[0] * s.step), fmt.Sprint(e[1] * s.step)}
		frames = append(frames, strings.Join(slices.Compact(counts), "-"))
	}
	return strings.Join(frames, " ")
}

// A sheetReader returns the frames of a sheet, and anything that was warned of or refused.
type sheetReader func(t *testing.T, s typedSheet, sheet, flags string) (frames, flagged string)

// addSheet adds the sheet to a CPL with the program.
func addSheet(t *testing.T, s typedSheet, sheet, flags string) (frames, flagged string) {
	playlist := cpltest.Composition(s.rate, cpltest.Picture(cpltest.Shots("picture", 0, s.minutes*60*s.counter.base)))
	playlist = strings.NewReplacer("01:00:00:00", clockOf(s.start, ":")+":00",
		"<TimecodeDropFrame>false", fmt.Sprint("<TimecodeDropFrame>", s.counter.drop)).Replace(playlist)
	dir := t.TempDir()
	save(t, filepath.Join(dir, "cpl.xml"), playlist)
	save(t, filepath.Join(dir, "sheet.csv"), sheet)
	r := readList(t, filepath.Join(dir, "cpl.xml"), filepath.Join(dir, "sheet.csv"), flags)
	if r.status != exitDone {
		return "", r.stderr
	}
	scale, _, _ := r.rate.Floor(1, s.rate) // the events of a list at half the rate are listed so
	frames = regexp.MustCompile(`\d+`).ReplaceAllStringFunc(r.frames, func(count string) string {
		n, _ := strconv.ParseInt(count, 10, 64)
		return fmt.Sprint(n * scale)
	})
	return frames, strings.Join(r.warnings, "")
}

// readSheet reads the sheet for the composition as add does, but writes nothing,
// and so is quick enough for thousands.
func readSheet(t *testing.T, s typedSheet, sheet, flags string) (frames, flagged string) {
	opt := format.Options{From: "csv"}
	cmd := new(cobra.Command)
	inputFlags(cmd, &opt)
	if err := cmd.ParseFlags(split(flags)); err != nil {
		t.Fatal(err)
	}
	start := timecode.Timecode{Frames: s.counter.frame(s.start), Base: s.counter.base, Drop: s.counter.drop}
	opt.Timeline = timecode.Timeline{Rate: s.rate, Start: start, Duration: s.minutes * 60 * s.counter.base}
	env := imf.Env{OptionName: flagOf, OnFinding: func(f imf.Finding) {
		if f.Severity == imf.SeverityWarning {
			flagged += f.String() + "\n"
		}
	}}
	doc, err := format.Read(t.Context(), imf.NewSource("sheet.csv", []byte(sheet)), opt, env)
	if err != nil {
		return "", env.Spell(err.Error())
	}
	scale, _, _ := doc.EditRate.Floor(1, s.rate)
	s.events, s.step = nil, scale
	for e := range doc.All() {
		start, _ := e.Start.Int64()
		end, _ := e.End.Int64()
		s.events = append(s.events, [2]int64{start, end})
		if start < 0 || start*scale >= opt.Timeline.Duration {
			flagged += "add warns of a marker outside the composition\n"
		}
	}
	return s.frames(), flagged
}

// adviceLeadsRight reports whether a user who has given some flags gets the right
// frames, or can by adding those that one message after another offers.
func adviceLeadsRight(t *testing.T, s typedSheet, sheet string, given []string) bool {
	frames, flagged := readSheet(t, s, sheet, strings.Join(given, " "))
	return frames == s.frames() || slices.ContainsFunc(advisedFlags(flagged), func(flag string) bool {
		name, _, _ := strings.Cut(strings.Replace(flag, "--non-", "--", 1), " ")
		isNew := !strings.Contains(strings.Join(given, " "), name[2:])
		return isNew && adviceLeadsRight(t, s, sheet, append(slices.Clip(given), flag))
	})
}

// With the flags, the frames are always right. Without them, they are right,
// warned of or refused whenever there is evidence against the default, and the
// advice then leads to them.
func TestRandomSheets(t *testing.T) {
	for name, c := range map[string]struct {
		read   sheetReader
		sheets uint64
	}{"added": {addSheet, 25}, "read": {readSheet, 1000}} {
		t.Run(name, func(t *testing.T) {
			outcomes := map[string]int{}
			for seed := range c.sheets {
				rng := rand.New(rand.NewPCG(seed, c.sheets))
				s := randomSheet(rng)
				sheet, flags := s.text(rng)
				fail := func(flags, frames, flagged string) {
					t.Errorf("seed %d, flags %q: %+v\n%sgot  %s\nwant %s\n%s",
						seed, flags, s, sheet, frames, s.frames(), flagged)
				}
				if frames, flagged := c.read(t, s, sheet, flags); frames != s.frames() || flagged != "" {
					fail(flags, frames, flagged)
				}
				frames, flagged := c.read(t, s, sheet, "")
				switch {
				case frames != s.frames() && flagged != "" && !s.mayMislead() && !adviceLeadsRight(t, s, sheet, nil):
					fail("as advised", frames, flagged)
				case frames == s.frames() && flagged == "":
					outcomes["right"]++
				case frames == s.frames():
					outcomes["right, with a warning"]++
				case frames == "":
					outcomes["refused"]++
				case flagged != "":
					outcomes["wrong, with a warning"]++
				case s.mayMislead():
					outcomes["wrong, with no evidence"]++
				default:
					fail("", frames, flagged)
				}
			}
			t.Log(outcomes)
			if uint64(outcomes["right"]) < c.sheets/4 {
				t.Errorf("few sheets were simply right: %v", outcomes)
			}
		})
	}
}
