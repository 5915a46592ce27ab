package markers

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/transform"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestEDLNotes(t *testing.T) {
	const (
		head   = "TITLE: Review\nFCM: NON-DROP FRAME\n\n"
		event  = "001  001      V     C        00:00:10:00 00:00:10:01 00:00:10:00 00:00:10:01  \n"
		marker = " |C:ResolveColorRed |M:N |D:1\n\n"
		second = "002  001      V     C        00:00:20:00 00:00:20:01 00:00:20:00 00:00:20:01  \n" + marker
		cut    = "004  A001 V C 05:00:00:00 05:00:10:00 00:01:00:02 00:01:10:02"
	)
	var cases []readCase
	for name, note := range map[string]string{
		"bullets":        "Please fix:\n* flash frame\n* boom in shot\nThanks",
		"last bullet":    "* one\n* two",
		"timecodes":      "again at\n00:00:20:00, 00:00:31:05, 00:00:44:10\nsee stills",
		"four timecodes": "4 hits at 00:00:20:00 00:00:31:05 00:00:44:10 00:00:50:00\nsee stills",
		"paragraphs":     "one\n\ntwo",
		"a quoted event": "see\n" + cut + "\n* FROM CLIP NAME: x\nFCM: DROP FRAME\nthanks",
	} {
		cases = append(cases, readCase{name: name, opt: at25, in: head + event + note + marker + second,
			want: events("250..251 N comment="+note+" colour=red", "500..501 N colour=red")})
	}
	runReads(t, EDL, append(cases,
		readCase{name: "under a cut", opt: at25, in: cut + "\n* FROM CLIP NAME: x\n* fix\nit" + marker,
			want: events("1502..1503 N comment=* fix\nit colour=red")},
		readCase{name: "damaged second event", opt: at25, in: head + event + marker + second[:70] + "\n" + marker,
			err: "list:7: the event is damaged"},
		readCase{name: "a locator of several lines", opt: at25,
			in: cut + "\r\n* LOC: 00:01:01:00 RED Replace screen\r00:01:05:00\r\rtake 4\r\n* FROM CLIP NAME: x\r\n" +
				"* LOC: 00:01:02:00 RED B\r\nM2   A001 050.0 05:00:00:00\r\n",
			want: events("1525..1525 Replace screen\n00:01:05:00\n\ntake 4 colour=red", "1550..1550 B colour=red")},
		readCase{name: "film", opt: at25, in: "TITLE: Notes\nFCM: FILM\n* LOC: 00:00:10:00 red   Flash frame\n",
			want: events("250..250 Flash frame colour=red")},
	))
}

func TestEDLMarkerTable(t *testing.T) {
	const (
		cut   = "TITLE: R\nFCM: NON-DROP FRAME\n001  A001 V C 05:00:00:00 05:02:00:00 01:00:00:00 01:02:00:00\n"
		table = "*\n* ==========\n* Marker Metadata\n* ----------\n* \n* Sequence name: Reel 1\n" +
			"* Number  Color   Marker Name   Start TC    End TC      Duration    Track  Part        Comment\n"
		flash = "*      1  Red     editor1       01:00:10:00                         V1                 Flash frame\n"
		want  = "240..240 Flash frame colour=red +User=editor1 +Track=V1"
	)
	opt := Options{Rate: fps24, Start: "01:00:00:00"}
	runReads(t, EDL, []readCase{
		{name: "rows", opt: opt, in: cut + table + flash +
			"*      2  Blue    Ann Lee 2     01:01:00:12 01:01:02:00 1:12        TC1    Act 2       Boom at 01:01:01:00\n" +
			"*      3  Green                 01:01:30:00                         A2\n",
			want: events(want, "1452..1488 Boom at 01:01:01:00 colour=blue +User=Ann Lee 2 +Track=TC1 +Part=Act 2",
				"2160..2160  colour=green +Track=A2")},
		{name: "alone", opt: opt, in: table + flash, want: events(want)},
		{name: "spaces lost", opt: opt, in: cut + table + strings.Join(strings.Fields(flash), " "), want: events(want)},
		{name: "also as a locator", opt: opt, want: events("24..24 Other colour=red", want),
			in: cut + "* LOC: 01:00:10:00 RED FLASH FRAME\n* LOC: 01:00:01:00 RED Other\n" + table + flash},
		{name: "several lines", opt: opt, in: cut + table + flash + "2 frames\n*     long\n* ==========\n* End\n",
			want: events(strings.Replace(want, "frame", "frame\n2 frames\nlong", 1))},
		{name: "no start", opt: opt, in: cut + table + "*  1  Red  editor1  15+00  V1  A\n", err: "list:11: the row"},
	})
}

func TestAvidNotes(t *testing.T) {
	const first, last = "Ed\t00:00:01:00\tV1\tred\t", "Ed\t00:00:02:00\tV1\tred\tZ"
	const fields = " colour=red +User=Ed +Track=V1"
	const z = "50..51 Z" + fields
	runReads(t, Avid, []readCase{
		{name: "returns", opt: at25, in: first + "A\r00:00:40:03\r\rtake 4\t5\n" + last + "\r\t1\n",
			want: events("25..30 A\n00:00:40:03\n\ntake 4"+fields, z)},
		{name: "line feeds", opt: at25, in: first + "\nA\nB\t5\t\tRed\r\n" + last,
			want: events("25..30 A\nB"+fields, z)},
		{name: "no durations", opt: at25, in: first + "A\rB\n" + last, want: events("25..26 A\nB"+fields, z)},
		{name: "a marker without its tabs", opt: at25, in: first + "A\n" + strings.ReplaceAll(last, "\t", " "),
			err: "list:2: this is not an Avid marker"},
	})
}

func TestFFMetadataNumbers(t *testing.T) {
	chapter := func(base, start, end string) string {
		return ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=" + base + "\nSTART=" + start + "\nEND=" + end + "\n"
	}
	want := events("4000..65451  kind=chapter")
	runReads(t, FFMetadata, []readCase{
		{name: "floats", in: chapter("1/1000.0", "4000.", "65451.0"), want: want},
		{name: "signs and remarks", in: chapter(" 1/1000 # ms", " +04000", "65451 ; credits"), want: want},
		{name: "fractions", in: chapter("1/1000", "4000.25", "65451.99999999999"), want: want, notes: "rounded"},
		{name: "exponent", in: chapter("1/1000", "4e+03", "6.5451e4"), want: want, notes: "assumed"},
		{name: "grouped", in: chapter("1/1000", "4,000", "5000"), err: "list:4: START"},
		{name: "vast", in: chapter("1/1000", "1e30", "5000"), err: "list:4: START"},
		{name: "fractional base", in: chapter("1/29.97", "0", "1"), err: "is not a time base"},
	})
}

// Each cell is the rate at which the media of its row plays, by Apple's chart
// and, for 23.98, by real exports. A ? marks what neither settles.
func TestConformEveryPair(t *testing.T) {
	timelines := strings.Fields("23.98 24 25 29.97 30 50 59.94 60")
	for _, row := range []string{
		"23.98: 23.98  24     25     24?    24     24     24     24",
		"24:    23.98  24     25     24?    24?    25?    24?    24?",
		"25:    23.98  24     25     25?    25?    25     25?    25?",
		"29.97: 29.97? 29.97? 29.97? 29.97  30     29.97? 29.97  30",
		"30:    30?    30?    30?    29.97  30     30?    29.97  30",
		"47.95: 47.95  48     50     47.95? 47.95? 50     47.95? 47.95?",
		"48:    47.95  48     50     48?    48?    50     48?    48?",
		"50:    47.95  48     50     50?    50?    50     50?    50?",
		"59.94: 59.94? 59.94? 59.94? 59.94  60     59.94? 59.94  60",
		"60:    60?    60?    60?    59.94  60     60?    59.94  60",
	} {
		rate := func(s string) imf.Rate {
			r, err := imf.ParseRate(strings.TrimRight(s, ":?"))
			testkit.NoError(t, err)
			return r
		}
		cells := strings.Fields(row)
		for i, want := range cells[1:] {
			frame, known := conformedFrame(rate(cells[0]), rate(timelines[i]))
			if frame.Cmp(rate(want).Seconds(1)) != 0 || known == strings.HasSuffix(want, "?") {
				t.Errorf("%s in %s plays at %s (known: %t), want %s",
					cells[0], timelines[i], new(big.Rat).Inv(frame), known, want)
			}
		}
	}
}

func finalCutAt(frame, spine string) string {
	return strings.NewReplacer(`frameDuration="1/24s"`, `frameDuration="`+frame+`"`, `tcStart="3600s"`, "").
		Replace(finalCut("", spine))
}

func TestFinalCutConform(t *testing.T) {
	clip := func(offset, start, marker string) string {
		return fmt.Sprintf(`<asset-clip offset=%q start=%q duration="200s"><conform-rate srcFrameRate="23.98"/>`+
			`<marker start=%q duration="1001/24000s" value="M"/></asset-clip>`, offset, start, marker)
	}
	frame2400 := clip("0s", "0s", "1001/10s")
	runReads(t, FCPXML, []readCase{
		{name: "30", in: finalCutAt("1/30s", frame2400), want: events("3000..3000 M")},
		{name: "50", in: finalCutAt("1/50s", frame2400), want: events("5000..5000 M")},
		{name: "59.94", in: finalCutAt("1001/60000s", frame2400), want: events("5994..5994 M"), notes: "rounded"},
		{name: "60", in: finalCutAt("1/60s", frame2400), want: events("6000..6000 M")},
		{name: "29.97", in: finalCutAt("1001/30000s", frame2400), want: events("2997..2997 M"), notes: "assumed"},

		// The times of a real project, for which Final Cut Pro shows 00:00:16:29,
		// 00:00:52:12, 00:01:26:30, 00:02:10:36 and 00:03:36:12.
		{name: "trimmed at 50", notes: "rounded", in: finalCutAt("1/50s",
			clip("0s", "13013/5000000s", "199199/12000s")+
				clip("158400/5000s", "49390341/1000000s", "839839/12000s")+
				clip("346200/5000s", "54353299/625000s", "417417/4000s")+
				clip("621600/5000s", "13969956/78125s", "4445441/24000s")+
				clip("1053600/5000s", "1910481573/5000000s", "1550549/4000s")),
			want: events("829..829 M", "2612..2612 M", "4330..4330 M", "6536..6536 M", "10812..10812 M")},
	})
}

func TestFinalCutDropFrameAtARateThatHasNone(t *testing.T) {
	doc, _ := read(t, inMemory(strings.Replace(plainProject, "NDF", "DF", 1)), FCPXML, Options{})
	if got := StartOf(doc).String(); got != "01:00:00:00" {
		t.Errorf("the project starts at %s", got)
	}
}

// The DTD says that a missing duration is that of the media.
func TestFinalCutImpliedDuration(t *testing.T) {
	const media = `<asset id="a" start="100s" duration="10s"/><media id="c"><sequence duration="5s"/></media>`
	after := func(clip string) string {
		return finalCut(media, clip+`<gap duration="9s">`+fcpMarker("1s")+`</gap>`)
	}
	runReads(t, FCPXML, []readCase{
		{name: "an asset", in: after(`<asset-clip ref="a"/>`), want: events("264..264 1s")},
		{name: "the rest of one", in: after(`<asset-clip ref="a" start="104s"/>`), want: events("168..168 1s")},
		{name: "a compound clip", in: after(`<ref-clip ref="c"/>`), want: events("144..144 1s")},
	})
}

func TestFinalCutTransitions(t *testing.T) {
	project := func(frame, offset, marker string) string {
		return finalCutAt(frame, `<gap offset="0s" duration="20s"/><transition offset="`+offset+
			`" duration="1s"><marker start="`+marker+`" value="M"/></transition>`)
	}
	runReads(t, FCPXML, []readCase{
		{name: "at its start", in: project("1/24s", "19/2s", "3600s"), want: events("228..228 M")},
		{name: "at its middle", in: project("1/24s", "19/2s", "7201/2s"), want: events("240..240 M")},
		{name: "from zero", in: project("1/24s", "19/2s", "1/2s"), want: events("240..240 M")},
		{name: "from the hour", in: project("1001/24000s", "1001/100s", "86412012/24000s"), want: events("252..252 M")},
		{name: "from the nearest frame", in: project("1001/30000s", "1001/100s", "107999892/30000s"),
			want: events("300..300 M")},
		{name: "from 01:00:00:00", in: project("1001/30000s", "1001/100s", "108109001/30000s"),
			want: events("301..301 M")},
	})
}

func TestReasonsForLeavingOut(t *testing.T) {
	fcp := func(values ...int) string {
		points := ""
		for i, v := range values {
			points += fmt.Sprintf(`<timept time="%ds" value="%ds"/>`, 10*i, v)
		}
		return finalCut("", `<clip offset="3600s" duration="5s"><timeMap>`+points+`</timeMap><gap duration="60s">`+
			fcpMarker("30s")+`</gap></clip>`)
	}
	otio := func(effect string) string {
		return otioTimeline("null", otioClip(0, 50, `"effects": [`+effect+`], `+otioMarked(10, 0, "")))
	}
	for _, c := range []struct {
		format     Format
		in, reason string
	}{
		{FCPXML, fcp(5, 5), "is frozen"},
		{FCPXML, fcp(20, 0), "is reversed"},
		{FCPXML, fcp(0, 10, 40), "varies in speed"},
		{FCPXML, fcp(0, 20, 40), "that the cut does not use"},
		{OTIO, otio(`{"OTIO_SCHEMA": "FreezeFrame.1", "time_scalar": 0.0}`), "is frozen"},
		{OTIO, otio(`{"OTIO_SCHEMA": "LinearTimeWarp.1", "time_scalar": -1.0}`), "is reversed"},
		{OTIO, otio(`{"OTIO_SCHEMA": "TimeEffect.1"}`), "varies in speed"},
	} {
		_, found := read(t, inMemory(c.in), c.format, Options{})
		if !slices.ContainsFunc(*found, func(f imf.Finding) bool { return strings.Contains(f.Message, c.reason) }) {
			t.Errorf("%s: got %v, want %q", c.format, *found, c.reason)
		}
	}
}

func TestResolveRetimedClips(t *testing.T) {
	timeline := func(speed string, media, start, marker int) string {
		return otioTimeline("null", otioClip(start, 200, `"metadata": {"Resolve_OTIO": {}}, `+
			`"media_reference": {"available_range": `+otioSpan(media, 2000)+`}, `+
			`"effects": [{"OTIO_SCHEMA": "LinearTimeWarp.1", "time_scalar": `+speed+`}], `+otioMarked(marker, 1, "")))
	}
	runReads(t, OTIO, []readCase{
		{name: "either reading fits", in: timeline("2.0", 0, 0, 100), want: events("100..101 M"), notes: "assumed"},
		{name: "trimmed", in: timeline("2.0", 0, 400, 250), want: events("50..51 M")},
		{name: "slowed", in: timeline("0.5", 0, 400, 950), want: events("150..151 M")},
		{name: "media with a timecode", in: timeline("2.0", 86400, 86800, 86650), want: events("50..51 M")},
		{name: "only the media's frames fit", in: timeline("2.0", 0, 400, 500), want: events("50..51 M"),
			notes: "assumed"},
		{name: "unused", in: timeline("2.0", 0, 400, 100), notes: "none skipped"},
		{name: "full speed", in: timeline("1.0", 0, 400, 450), want: events("50..51 M")},
	})
}

func TestOTIONumbers(t *testing.T) {
	plain := otioTimeline("null", otioClip(0, 50, otioMarked(10, 0, "")))
	with := func(old, replacement string) string { return strings.Replace(plain, old, replacement, 1) }
	want := events("10..10 M")
	runReads(t, OTIO, []readCase{
		{name: "not finite", in: with("{", `{"metadata": {"a": [-Infinity, NaN, Inf, -Inf, Infinity]}, `), want: want},
		{name: "in a marker", in: with(`"name": "M"`, `"name": "M \" NaN", "metadata": {"gain": -Infinity}`),
			want: events(`10..10 M " NaN +gain=-Infinity`)},
		{name: "endless media", want: want, in: with(`"markers"`,
			`"media_reference": {"available_range": `+strings.Replace(otioSpan(0, 7), "7", "Infinity", 1)+
				`}, "markers"`)},
		{name: "nearly zero", in: with(`"value": 0`, `"value": 5e-324`), want: want},
		{name: "nearly whole", in: with(`"value": 10`, `"value": 9.`+strings.Repeat("9", 50)), want: want},
		{name: "exponent", in: with(`"value": 10`, `"value": 1.0E+001`), want: want},
		{name: "a rate of 32 bits", rate: fps2398, want: want,
			in: strings.NewReplacer("24.0", "23.976024627685547", "24", "23.976023976023978").Replace(plain)},
		{name: "no time", in: with(`"value": 10`, `"value": NaN`), err: `"NaN" is not a number that a time can have`},
	})
}

func TestFloatWordsAcrossReads(t *testing.T) {
	in := strings.NewReader(`[-1,-Infinity,"\\",NaN,"Inf\"Inf",Inf]`)
	got, err := io.ReadAll(transform.NewReader(iotest.OneByteReader(in), new(floatQuoter)))
	if want := `[-1,"-Infinity","\\","NaN","Inf\"Inf","Inf"]`; err != nil || string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}
