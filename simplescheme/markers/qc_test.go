package markers

import (
	"cmp"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func qcReportOf(tests, after string) string {
	return `<Report xmlns="tag:qc.ebu.ch,2026-04"><ItemResults>` + tests + `</ItemResults>` + after + `</Report>`
}

func qcTestOf(name, verdict, outputs string) string {
	return `<ItemResult><EBUQCName>` + name + `</EBUQCName>` + verdict + `<Outputs>` + outputs +
		`</Outputs></ItemResult>`
}

func qcAt(start, end string) string {
	return `<Locator><Start>` + start + `</Start><End>` + end + `</End></Locator>`
}

func qcBlack(start, end, after string) string {
	return qcReportOf(qcTestOf("Black Frames", "", "<Output>"+qcAt(start, end)+"</Output>"), after)
}

func qcTiming(rate string) string {
	return `<ExtensionProperties><TimingExtensionMediaPlaybackEditUnits xmlns="tag:qc.ebu.ch,2026-04:extensions:timing">` +
		`<EditRate>` + rate + `</EditRate></TimingExtensionMediaPlaybackEditUnits></ExtensionProperties>`
}

func TestEBUQC(t *testing.T) {
	const failed, passed = "<CheckResult>false</CheckResult>", "<CheckResult>true</CheckResult>"
	black := func(span string) []string { return events(span + " Black Frames kind=black") }
	cases := []readCase{
		{name: "counts at the report's rate", in: qcBlack("50", "75", qcTiming("25/1")), rate: fps25,
			want: black("50..75")},
		{name: "counts with no rate", in: qcBlack("50", "75", ""), err: "need a frame rate"},
		{name: "said to be seconds", in: qcBlack("2", "3", ""), opt: withTimes(at25, TimesSeconds),
			want: black("50..75")},
		{name: "one frame, inclusive", in: qcBlack("50", "50", ""), opt: withEnds(at25, EndsInclusive),
			want:  black("50..51"),
			notes: "assumed"},
		{name: "a start alone", in: qcBlack("50", "", ""), opt: withEnds(at25, EndsInclusive), want: black("50..50"),
			notes: "assumed"},
		{name: "timecodes", in: qcBlack("10:00:02:00", "10:00:03:00", ""), opt: composition(fps25, "10:00:00:00", 1),
			want: black("50..75")},
		{name: "clock times", in: qcBlack("00:00:02.000", "00:00:03.000", ""), opt: at25, want: black("50..75")},
		{name: "samples", in: qcBlack("48048", "96096", qcTiming("48000/1")), opt: composition(fps2997, "", 1),
			rate: fps2997, want: black("30..60")},
		{name: "another rate", in: qcBlack("50", "75", qcTiming("25/1")), opt: composition(fps24, "", 1),
			err: "runs at 25"},
		{name: "the edition of 2017", opt: withTimes(at25, TimesFrames), want: black("1..2"),
			in: strings.Replace(qcBlack("1", "2", ""), "tag:qc.ebu.ch,2026-04", "tag:ebu.ch,2017:ns:imf:qc:1.0", 1)},
		{name: "a group", opt: withTimes(at25, TimesFrames),
			in: qcReportOf(qcTestOf("Audio Silence", failed,
				`<Group><Name>Mute</Name>`+qcAt("5", "9")+`<Track>2</Track>`+
					`<Output><Name>Level</Name><Value>-90</Value><Annotation><Text>Reel change</Text></Annotation>`+
					`<Severity>3</Severity></Output></Group>`), ""),
			want: events("5..9 Audio Silence comment=Reel change colour=red kind=silence " +
				"+Result=fail +Severity=3 +Value=-90 +Output=Level +Group=Mute +Track=2")},
		{name: "the whole programme", notes: "report-unfinished",
			in: qcReportOf(qcTestOf("Loudness", failed, "<Output><Value>-20</Value></Output>")+
				qcTestOf("Black", passed, "")+
				qcTestOf("Black Bars", "<ExecutionStatus>error</ExecutionStatus>", ""), ""),
			want: events(".. Loudness colour=red kind=loudness +Result=fail +Value=-20",
				".. Black kind=passed +Result=pass",
				".. Black Bars kind=black bars +Result=error")},
		{name: "no time", in: qcBlack("soon", "", ""), err: `"soon" is not a time`},
		{name: "no rate", in: qcBlack("1", "2", qcTiming("0/1")), err: "not an edit rate"},
		{name: "a profile", in: `<Profile xmlns="tag:qc.ebu.ch,2026-01"/>`, err: "no ItemResults"},
	}
	for i := range cases {
		cases[i].opt.Ends = cmp.Or(cases[i].opt.Ends, EndsExclusive)
	}
	runReads(t, EBUQC, cases)
	runReads(t, EBUQC, []readCase{
		{name: "ends unsaid", in: qcBlack("50", "75", qcTiming("25/1")), want: black("50..75"), notes: "assumed"},
	})
}

func TestEBUQCSaysWhatItAssumed(t *testing.T) {
	var reading imf.Reading
	src := testkit.Source(t, testkit.Corpus(t, "delivery/ebu-qc/report-2026-01.xml"))
	doc, err := Read(src, EBUQC, Options{Rate: fps24}, imf.Env{OnReading: func(r imf.Reading) { reading = r }})
	testkit.NoError(t, err)
	want := []string{
		"86602..86718 Digital Tape Dropouts comment=No Comment colour=red kind=dropout +Result=fail +Value=92.00%",
		"86874..87005 Black Frames Report comment=No Comment kind=black",
		"87118..87262 Black Frames Report",
	}
	if got := describe(t, doc); !slices.EqualFunc(got, want, strings.HasPrefix) {
		t.Errorf("got %q", got)
	}
	if reading.Times.Evidence != imf.EvidenceDefault || reading.Ends.Evidence != imf.EvidenceDefault {
		t.Errorf("the reading is %+v", reading)
	}
}

const (
	logInput = "Input #0, mxf, from 'black_start:9.mxf':\n  Duration: 00:00:04.00, start: 0.000000\n" +
		"  Stream #0:0: Video: jpeg2000, 1920x1080, 25 fps, 25 tbr\n"
	logEnd = "frame=  100 fps=0.0 q=-0.0 Lsize=N/A time=00:00:04.00\n"
)

func logBlack(start, end string) string {
	return "[blackdetect @ 0x1] black_start:" + start + " black_end:" + end + " black_duration:1\n"
}

func TestFFmpegLog(t *testing.T) {
	const printed = "frame:250025 pts:250025 pts_time:10428.1\nlavfi.black_start=10428.1\n" +
		"frame:250075 pts:250075 pts_time:10430.2\nlavfi.black_end=10430.2\n"
	film := Options{Rate: fps2398}
	black := func(span string) []string { return events(span + " Black kind=black") }
	runReads(t, FFmpegLog, []readCase{
		{name: "the log's own rate", in: logInput + logBlack("1", "2.04") + logEnd, rate: fps25, want: black("25..51")},
		{name: "nothing found", in: logInput + logEnd, notes: "none"},
		{name: "after progress", in: logInput + "frame=1 speed=4x  \r" + logBlack("1", "2"), want: black("25..50")},
		{name: "wrapped by a console", in: "[blackdetect @ 01] black_start:1 \nblack_end:2 black_duration:1\n",
			opt:  at25,
			want: black("25..50")},
		{name: "black to the end, after the summary", in: logInput + logEnd + logBlack("3", "3.96"),
			want: black("75..100")},
		{name: "black to the end, before it", in: logInput + logBlack("3", "3.96") + logEnd, want: black("75..100"),
			notes: "assumed"},
		{name: "black to a last frame that is not", want: black("75..99"),
			in: "ffmpeg version 5.1.9 Copyright\n" + logInput + logBlack("3", "3.96") + logEnd},
		{name: "six digits", in: logBlack("10428.1", "10430.2"), opt: film, want: black("250024..250075"),
			notes: "imprecise"},
		{name: "six decimals", in: logBlack("10428.126042", "10430.211458"), opt: film, want: black("250025..250075")},
		{name: "printed frames", in: printed, opt: film, want: black("250025..250075")},
		{name: "both", in: printed + logBlack("10428.1", "10430.2"), opt: film, want: black("250025..250075")},
		{name: "channels", opt: at25,
			in: "[silencedetect @ 0x2] channel: 0 | silence_start: -2.08333e-05\n" +
				"[silencedetect @ 0x2] channel: 1 | silence_start: 1\n" +
				"[freezedetect @ 0x3] lavfi.freezedetect.freeze_start: 2\n" +
				"[silencedetect @ 0x2] channel: 0 | silence_end: 3 | silence_duration: 3\n" +
				"[silencedetect @ 0x2] channel: 1 | silence_end: 4 | silence_duration: 3\n",
			want: events("0..75 Silence kind=silence +Channel=1", "25..100 Silence kind=silence +Channel=2",
				"50.. Freeze kind=freeze")},
		{name: "another rate", in: logInput + logBlack("1", "2"), opt: composition(fps24, "", 1), err: "runs at 25"},
		{name: "no time", in: logBlack("NOPTS", "2"), err: `"NOPTS" is not a time`},
		{name: "no start", in: "[silencedetect @ 0x2] silence_end: 4\n", err: "did not start"},
		{name: "no log", in: "words\n", forced: true, err: "not a log"},
	})
}

// The clip is black on frames 25 to 74 and from 260 to its end at 300, frozen
// on 150 to 199, and silent on 101 to 169.
func TestFFmpegFindsTheFrames(t *testing.T) {
	ffmpeg := testkit.Tool(t, "ffmpeg")
	for _, rate := range []imf.Rate{fps2398, fps25} {
		samples := 48000 * rate.Den / rate.Num
		picture := fmt.Sprintf("color=s=32x32:r=%d/%d,trim=end_frame=300,format=yuv420p,geq=cb=128:cr=128:"+
			"lum='if(between(N,25,74)+gte(N,260),16,if(between(N,150,199),128,80+120*mod(N,2)))'", rate.Num, rate.Den)
		sound := fmt.Sprintf("aevalsrc='0.5*not(between(n,%d,%d))':s=48000:d=8", 101*samples, 170*samples-1)
		log, err := exec.CommandContext(t.Context(), ffmpeg, "-nostdin",
			"-f", "lavfi", "-i", picture, "-f", "lavfi", "-i", sound,
			"-vf", "blackdetect=d=1,freezedetect=d=1", "-af", "silencedetect=d=1", "-f", "null", "-").CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, log)
		}
		doc, _ := read(t, inMemory(string(log)), FFmpegLog, Options{})
		got := describe(t, doc)
		slices.Sort(got)
		want := events("101..170 Silence kind=silence", "150..200 Freeze kind=freeze", "25..75 Black kind=black",
			"25..75 Freeze kind=freeze", "260..300 Black kind=black", "260..300 Freeze kind=freeze")
		if !slices.Equal(got, want) || !doc.EditRate.Equal(rate) {
			t.Errorf("at %s got %q at %s from %s", rate, got, doc.EditRate, log)
		}
	}
}
