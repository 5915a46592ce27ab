package markers

import (
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme"
)

func mmcOf(content string) string {
	return `<Presentation xmlns="` + mmcNamespace + `">` + content + `</Presentation>`
}

func mmcMarkers(timesAndLabels ...string) string {
	var list string
	for pair := range slices.Chunk(timesAndLabels, 2) {
		list += "<Marker><Timecode>" + pair[0] + "</Timecode><Label>" + pair[1] + "</Label></Marker>"
	}
	return "<Markers>" + list + "</Markers>"
}

func TestReadMMC(t *testing.T) {
	two := `<MediaManifest xmlns="` + mmcNamespace + `"><FrameRate multiplier="1000/1001">24</FrameRate>` +
		`<Presentation PresentationID="a:feature">` + mmcMarkers("60.060", "FPCI") + `</Presentation>` +
		`<Presentation PresentationID="a:trailer">` + mmcMarkers("1.001", "FPCI") + `</Presentation></MediaManifest>`
	runReads(t, MMC, []readCase{
		{name: "a pair out of order", in: mmcOf(mmcMarkers("3.960", "LFEI", "2.000", "FFEI")), opt: at25,
			want: events("50..100 FFEI kind=intro +label=FFEI")},
		{name: "a pair on one frame", in: mmcOf(mmcMarkers("2.0", "FFCB", "2.0", "LFCB")), opt: at25,
			want: events("50..51 FFCB kind=break +label=FFCB")},
		{name: "a pair with no rate", in: mmcOf(mmcMarkers("2.0", "FFCB", "3.0", "LFCB")), err: "need a frame rate"},
		{name: "a house label", in: mmcOf(mmcMarkers("2.0", "promo")), opt: at25,
			want: events("50..50 promo +label=promo")},
		{name: "drop-frame", opt: Options{Rate: fps2997}, want: events("1800..1800 A kind=chapter +DisplayLabel fr=B"),
			in: mmcOf(`<Chapters><Chapter><EntryTimecode dropframe="true">00:01:00:02</EntryTimecode>` +
				`<DisplayLabel>A</DisplayLabel><DisplayLabel language="fr">B</DisplayLabel></Chapter></Chapters>`)},
		{name: "two presentations", in: two, err: "2 presentations"},
		{name: "one of two", in: two, opt: Options{Presentation: "feature"}, rate: fps2398,
			want: events("1440..1440 FPCI kind=break +label=FPCI")},
		{name: "none of two", in: two, opt: Options{Presentation: "x"}, err: `no presentation "x"`},
		{name: "no time", in: mmcOf("<Markers><Marker/></Markers>"), err: "has no Timecode"},
	})
}

func TestReadMovieLabsSample(t *testing.T) {
	doc, _ := read(t, testkit.Source(t, testkit.Corpus(t, "delivery/mmc/manifest-v1.11-chapters.xml")), MMC, at25)
	got := describe(t, doc)
	if len(got) != 1 || !strings.HasPrefix(got[0], "123848..123848  kind=chapter") { // 01:22:33:23
		t.Errorf("got %q", got)
	}
}

func programme() *simplescheme.Document {
	return document(fps2398,
		event("1441", "1441", Marker{Name: "Mid <roll>", Kind: "break"}),
		event("0", "0", Marker{Name: "Dusk & dawn", Kind: "chapter"}),
		event("24", "49", Marker{Kind: "intro"}),
		event("2400", "3120", Marker{Kind: "Ad Break"}),
		event("10", "20", Marker{Name: "Hum", Kind: "sound"}))
}

func into(manifest string) Options {
	src := inMemory(manifest)
	return Options{Into: &src}
}

func sampleManifest(t *testing.T) string {
	content, err := os.ReadFile(testkit.Repo("samples", "manifest.xml"))
	testkit.NoError(t, err)
	return string(content)
}

// captures returns the first group of each match, with spaces between.
func captures(expr, text string) string {
	var all []string
	for _, found := range regexp.MustCompile(expr).FindAllStringSubmatch(text, -1) {
		all = append(all, found[1])
	}
	return strings.Join(all, " ")
}

func TestWriteMMC(t *testing.T) {
	out, found := write(t, programme(), MMC, Options{})
	// Frame 1441 is at 60.1017 s.
	const want = "0.000 Dusk &amp; dawn 0.418 Hum FF-sound 0.793 Hum LF-sound 1.001 FFEI 2.002 LFEI " +
		"60.102 Mid &lt;roll&gt; FPCI 100.100 FFCB 130.089 LFCB"
	if got := captures(`>([^<\n]+)</`, out); got != want || codes(found) != "" {
		t.Errorf("got %s, %v", got, *found)
	}
	doc, _ := read(t, inMemory(out), MMC, Options{Rate: fps2398})
	spans := captures(`(?m)^(\d+\.\.\d+)`, strings.Join(describe(t, doc), "\n"))
	if spans != "0..0 10..20 24..49 1441..1441 2400..3120" {
		t.Errorf("read back as %s", spans)
	}
}

func TestManifestReportsALostLabel(t *testing.T) {
	for _, c := range []struct{ kind, label, notes string }{
		{"break", "FFCB", ""},
		{"break", "Sponsored", "dropped"},
		{"chapter", "Sponsored", "dropped"},
	} {
		m := Marker{Name: "A", Kind: c.kind, Extra: []Extra{{"label", c.label}}}
		_, found := write(t, document(fps25, event("25", "50", m)), MMC, Options{})
		if codes(found) != c.notes {
			t.Errorf("%+v: got %v", c, *found)
		}
	}
}

func TestManifestIsOtherwiseUntouched(t *testing.T) {
	lists := regexp.MustCompile(`(?s)\r?\n *<(manifest:)?Chapters>.*</(manifest:)?Markers>`)
	plain := sampleManifest(t)
	for name, manifest := range map[string]string{
		"plain":     plain,
		"Windows":   "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n") + "<!-- kept -->",
		"no prefix": strings.NewReplacer("manifest:", "", "xmlns:manifest", "xmlns").Replace(plain),
	} {
		out, _ := write(t, programme(), MMC, into(manifest))
		if out == manifest || lists.ReplaceAllString(out, "") != manifest {
			t.Errorf("%s: got %s", name, out)
		}
		again, found := write(t, programme(), MMC, into(out))
		if again != out || !strings.Contains(codes(found), "replaced") {
			t.Errorf("%s: the second time got %s, %v", name, again, *found)
		}
	}
}

func TestManifestPassesTheSchema(t *testing.T) {
	xmllint, schema := testkit.Tool(t, "xmllint"), testkit.Corpus(t, "delivery/mmc/manifest-v1.10.xsd")
	chapter := document(fps25, event("0", "0", Marker{Kind: "chapter"}))
	marker := document(fps25, event("25", "25", Marker{Name: "FPCI"}))
	manifest := sampleManifest(t)
	// Each goes into the result of the one before.
	for _, doc := range []*simplescheme.Document{marker, chapter, programme()} {
		manifest, _ = write(t, doc, MMC, into(manifest))
		lint := exec.CommandContext(t.Context(), xmllint, "--nonet", "--noout", "--schema", schema, "-")
		lint.Stdin = strings.NewReader(manifest)
		if said, err := lint.CombinedOutput(); err != nil {
			t.Fatalf("%s in %s", said, manifest)
		}
	}
}

func TestWriteESAM(t *testing.T) {
	point := func(at, name string) simplescheme.Event { return event(at, at, Marker{Name: name}) }
	for name, c := range map[string]struct {
		doc                     *simplescheme.Document
		label                   string
		points, lengths, warned string
	}{
		"by kind":      {programme(), "", "60.102 60.102 100.100 130.130", "PT0S PT30.030S", "skipped"},
		"CPL markers":  {document(fps25, point("250", "FFCB"), point("999", "LFCB")), "", "10.000 40.000", "PT30S", ""},
		"with no kind": {document(fps25, point("250", "A")), "", "10.000 10.000", "PT0S", "assumed"},
		"ten hours in": {document(fps25, point("900025", "FPCI")), "", "36001.000 36001.000", "PT0S", "assumed"},
		"by a label":   {document(fps25, event("25", "50", Marker{Kind: "x"})), "break", "1.000 2.000", "PT1S", ""},
	} {
		out, found := write(t, c.doc, ESAM, Options{Label: c.label})
		points, lengths := captures(`nptPoint="(.*?)"`, out), captures(`"52" duration="(.*?)"`, out)
		if points != c.points || lengths != c.lengths || codes(found) != c.warned {
			t.Errorf("%s: got %s; %s; %v", name, points, lengths, *found)
		}
	}
}

func TestESAMIsLikeTheSample(t *testing.T) {
	sample, err := os.ReadFile(testkit.Corpus(t, "delivery/esam/signal-processing.xml"))
	testkit.NoError(t, err)
	breaks := document(fps25, event("250", "1000", Marker{Kind: "break"}), event("1875", "2625", Marker{Kind: "break"}))
	out, _ := write(t, breaks, ESAM, Options{})
	for _, expr := range []string{
		`<(Response\w+|sig:\w+|Cond\w+)`, `xmlns(?::sig)?="(.*?)"`, `nptPoint="(\d+\.\d\d)`, `SignalID(?:Ref)?="(.*?)"`,
		`segmentEventId="(.*?)"`, `segmentTypeId="(.*?)"`, `upid(?:Type)?="(.*?)"`, `(?:startOffset|duration)="(.*?)"`,
	} {
		if got, want := captures(expr, out), captures(expr, string(sample)); got != want || want == "" {
			t.Errorf("%s: got %s, want %s", expr, got, want)
		}
	}
}

func TestDistributionRefusals(t *testing.T) {
	inMillis := document(milliseconds, event("0", "900", Marker{Kind: "intro"}))
	_, readErr := Read(inMemory(""), ESAM, Options{}, imf.Env{})
	for want, err := range map[string]error{
		"written but not read":   readErr,
		"no event is a break":    Write(io.Discard, inMillis, ESAM, Options{}, imf.Env{}),
		"names last frames":      Write(io.Discard, inMillis, MMC, Options{}, imf.Env{}),
		"namespace of MovieLabs": Write(io.Discard, programme(), MMC, into("<a/>"), imf.Env{}),
		"no TrackMetadata":       Write(io.Discard, programme(), MMC, into(mmcOf("")), imf.Env{}),
		"no events to put":       Write(io.Discard, document(fps25), MMC, into(sampleManifest(t)), imf.Env{}),
		"limit of 100000":        Write(io.Discard, manyMarkers(maxMMC/2+1), MMC, Options{}, imf.Env{}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// What these readers accept is a sound document, and its manifest reads again.
func FuzzExchange(f *testing.F) {
	f.Add(qcBlack("50", "75", qcTiming("25/1")))
	f.Add(qcBlack("00:00:02:00", "", ""))
	f.Add(logInput + "frame:25 pts:25\nlavfi.black_start=1\n[a @ 1] channel: 0 | silence_start: 2\n" +
		logEnd + logBlack("3", "3.96"))
	f.Add(mmcOf("<TrackMetadata/>" + mmcMarkers("2.0", "FFCB", "3.0", "LFCB")))
	f.Add(avidXMLOf("TC", "25", "COM", "a//b", "DATE", "1//2"))
	f.Add(xmemlOf(xmeml25+"<timecode><frame>9</frame></timecode>",
		xmemlClip(-1, 50, 4, 9, xmemlRemap("speed", "50")+xmemlSequence("a", xmemlMarker(3, 5)))))
	f.Fuzz(func(t *testing.T, in string) {
		_ = Write(io.Discard, programme(), MMC, into(in), imf.Env{}) // it may refuse, but not panic
		for _, format := range []Format{EBUQC, FFmpegLog, MMC, XMEML, AvidXML} {
			for _, opt := range []Options{{}, composition(fps25, "", 10)} {
				doc, err := Read(inMemory(in), format, opt, imf.Env{})
				if err != nil {
					continue
				}
				if err := simplescheme.Write(io.Discard, doc, simplescheme.XML); err != nil {
					t.Fatalf("read as %s: %v", format, err)
				}
				_ = Write(io.Discard, doc, ESAM, at25, imf.Env{})
				out, _ := write(t, doc, MMC, at25)
				if _, err := Read(inMemory(out), MMC, at25, imf.Env{}); err != nil {
					t.Fatalf("read as %s: %v in %s", format, err, out)
				}
			}
		}
	})
}
