package markers

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestSheet(t *testing.T) {
	named := func(c Columns) Options { return Options{Rate: fps25, Columns: c} }
	runReads(t, CSV, []readCase{
		{name: "parts", opt: at25,
			in:   "Start,End,Name,Comment,Color,Type,Severity\n00:00:01:00,00:00:02:05,A,\"b, \"\"c\"\"\nd\",Red,QC,minor\n",
			want: events("25..55 A comment=b, \"c\"\nd colour=red kind=QC +Severity=minor")},
		{name: "tabs", format: TSV, opt: at25, in: "TC In\tTC Out\tTitle\n00:00:01:00\t\t\"Hello\" she said\n",
			want: events(`25..25 "Hello" she said`)},
		{name: "duration", opt: at25,
			in:   "Timecode,Duration,Name\n00:00:01:00,00:00:02:00,A\n00:00:01:00,10f,B\n00:00:01:00,2s,C\n",
			want: events("25..75 A", "25..35 B", "25..75 C")},
		{name: "duration disagrees", opt: at25, in: "In,Out,Duration,Name\n00:00:01:00,00:00:01:20,00:00:02:00,A\n",
			want: events("25..45 A"), notes: "duration-differs"},
		{name: "comment names", opt: at25, in: "Start,Notes\n00:00:01:00,A\n", want: events("25..25 A")},
		{name: "timecode outranks frames", opt: at25, in: "Start Frame,Start TC,Name\n26,00:00:01:00,A\n",
			want: events("25..25 A +Start Frame=26")},
		{name: "guarded times", opt: at25, in: "Start,End,Name\n'00:00:01:00,=\"00:00:02:00\",'Tis\n",
			want: events("25..50 'Tis")},
		{name: "open", opt: at25, in: "Start,End,Name\nopen,open,A\n00:00:01:00,Open,B\n",
			want: events(".. A", "25.. B")},
		{name: "preamble", opt: at25,
			in:   "sep=;\nProject;Dusk\nStart;10:00:00:00\n\nStart;Name;\n00:00:01:00;A;x\nStart;Name;\n",
			want: events("25..25 A +Column 3=x")},
		{name: "captions", opt: at25, in: "Start,End,Name\nReel 1,,\n00:00:01:00,,A\nTotal,,1\n",
			want: events("25..25 A"), notes: "skipped total"},
		{name: "control characters", opt: at25, in: "Start,Name\n00:00:01:00,A\vB\n",
			want: events("25..25 A B"), notes: "text-changed"},
		{name: "no names", opt: at25, in: "Start,Status\n00:00:01:00,A\n",
			want: events("25..25  +Status=A"), notes: "unnamed"},
		{name: "padded", opt: at25, in: "\"Start \", Name ,\"Colour\",\"Shot \"\n\" 00:00:01:00\", A ,\" Red \",x\n",
			want: events("25..25 A colour=red +Shot=x")},
		{name: "NUL", opt: at25, in: "Start,Name\n00:00:01:00,A\x00\n", err: "list:2: this is not text"},
		{name: "no rows", in: "Start,End,Name\n", notes: "none"},

		{name: "chapters", opt: at25, in: "Chapter #,Chapter Start (25 fps),Chapter Description\n1,00:00:01:00,A\n",
			want: events("25..25 A kind=chapter +Chapter #=1")},
		{name: "patterns", in: "Start (HH:MM:SS.mmm),Ends at,Scene Name\n00:00:01.500,00:00:02.000,A\n",
			want: events("1500..2000 A")},
		{name: "record outranks source", opt: at25, in: "Name,Start,End,Record In,Record Out\nA,1f,2f,3f,4f\n",
			want: events("3..4 A +Start=1f +End=2f")},
		{name: "an end goes with its start", opt: at25, in: "Name,End,In,Out\nA,9f,1f,2f\n",
			want: events("1..2 A +End=9f")},
		{name: "timecode outranks a time of day", opt: at25,
			in:   "Timestamp,Time,Timecode,Note\n14:32:10,14:32,00:00:01:00,A\n",
			want: events("25..25 A +Timestamp=14:32:10 +Time=14:32")},
		{name: "people", opt: at25, in: "From,To,First,Last,TC,Name\na,b,c,d,00:00:01:00,A\n",
			want: events("25..25 A +From=a +To=b +First=c +Last=d")},
		{name: "no end", opt: at25, in: "From,To,Name\n1f,-,A\n2f,N/A,B\n3f,4f,C\n",
			want: events("1..1 A", "2..2 B", "3..4 C")},
		{name: "last frames", opt: at25, in: "First Frame,Last Frame,Duration,Name\n0,24,25,A\n25,49,25,B\n",
			want: events("0..25 A", "25..50 B")},
		{name: "inclusive", opt: at25, in: "TC In,TC Out (incl.),Name\n00:00:00:00,00:00:00:24,A\n",
			want: events("0..25 A")},
		{name: "inclusive clock", opt: at25, in: "In,Out inclusive,Name\n0:00,0:01,A\n",
			err: "names last frames, but the end is a clock time"},
		{name: "ends a frame short", opt: at25, in: "In,Out,Name\n0f,24f,A\n25f,49f,B\n",
			want: events("0..24 A", "25..49 B"), notes: "ends-short"},
		{name: "a point on every frame", opt: at25, in: "In,Out,Name\n0f,0f,A\n1f,1f,B\n",
			want: events("0..0 A", "1..1 B")},
		{name: "unknown end", opt: at25, in: "Start,Other,Name\n00:00:01:00,00:00:02:00,A\n",
			want: events("25..25 A +Other=00:00:02:00"), notes: "end-unused"},
		{name: "unknown duration", in: "Start,Duration (min),Name\n0:01,2,A\n",
			want: events("1000..1000 A +Duration (min)=2"), notes: "end-unused"},
		{name: "frames after a point", opt: at25, in: "Start,Name\n00:00:01.12,A\n",
			want: events("28..28 A"), notes: "assumed"},
		{name: "short duration after a timecode", opt: at25, in: "Start,Duration,Name\n00:00:01:00,2:12,A\n",
			want: events("25..3325 A"), notes: "assumed"},
		{name: "duration without hours", opt: at25, in: "Start,Duration,Name\n00:00:01:00,00:02:12,A\n",
			want: events("25..3325 A"), notes: "assumed"},
		{name: "durations that cannot be frames", opt: at25,
			in:   "Start,Duration,Name\n00:00:01:00,0:02,A\n00:00:04:00,0:30,B\n",
			want: events("25..75 A", "100..850 B")},
		{name: "clock duration after a clock time", opt: at25, in: "Start,Duration,Name\n0:01,0:02,A\n",
			want: events("25..75 A")},
		{name: "timecode without frames", opt: Options{Rate: fps2398}, in: "TC,Name\n00:16:41,A\n",
			want: events("24024..24024 A")},
		{name: "the same where it is the same", opt: at25, in: "TC,Name\n00:00:02,A\n", want: events("50..50 A")},
		{name: "hundredths", opt: at25, in: "Start,Name\n00:00:01.12,A\n00:00:01.80,B\n",
			want: events("28..28 A", "45..45 B")},
		{name: "milliseconds after a colon", opt: at25, in: "Start,Name\n00:00:01:020,A\n",
			err: "frames or in milliseconds"},
		{name: "rate in a title", opt: composition(fps25, "", 3), in: "Frame rate,23.976\nIn,Name\n00:00:01:00,A\n",
			err: "as option Rate 23.976 or option Rate 25"},
		{name: "rate in a heading", opt: composition(fps25, "", 3), in: "In (24 fps),Name\n00:00:01:00,A\n",
			err: "names the rate 24 and"},
		{name: "rate in a column", opt: composition(fps25, "", 3), in: "In,Name,FPS\n00:00:01:00,A,30\n",
			err: "names the rate 30 and"},
		{name: "rate with the same timecode", opt: composition(fps2398, "", 3), in: "In (24 fps),Name\n00:00:01:00,A\n",
			want: events("24..24 A")},
		{name: "rate that is given", opt: withRate(composition(fps25, "", 3), fps25),
			in: "In (24 fps),Name\n00:00:01:00,A\n", want: events("25..25 A")},

		{name: "frames", opt: at25, in: "Start (frames),Duration,Name\n-5,10,A\n", want: events("-5..5 A")},
		{name: "counts", opt: at25, in: "startCount,endCount,name\n9007199254740993,9007199254740995,A\n",
			want: events("9007199254740993..9007199254740995 A")},
		{name: "seconds", in: "Start time (s),End,Name\n1,2,A\n", rate: milliseconds, want: events("1000..2000 A")},
		{name: "decimal comma", in: "start_seconds;Name\n1,500;A\n", want: events("1500..1500 A")},
		{name: "milliseconds", opt: at25, in: "start_ms,name\n1000,A\n", want: events("25..25 A")},
		{name: "fractions are seconds", in: "start,end,title\n0,12.5,A\n13,14,B\n",
			want: events("0..12500 A", "13000..14000 B"), notes: "assumed"},
		{name: "clock", in: "Time,Title\n0:00,A\n75:30,B\n1:15:31.25,C\n",
			want: events("0..0 A", "4530000..4530000 B", "4531250..4531250 C")},
		{name: "bare numbers", opt: at25, in: "Start,Name\n0,A\n250,B\n",
			err: `list:3: column "Start": "250" could be seconds or frames; give option Times frames, option Times seconds or option Times ms`},
		{name: "bare duration", opt: at25, in: "Start,Duration,Name\n00:00:01:00,5,A\n",
			err: "option DurationColumn 2:frames"},
		{name: "starts are not seconds", opt: at25, in: "Starts,Ends,Name\n5,6,A\n", err: "could be seconds or frames"},
		{name: "thousands", opt: at25, in: "Frame;Name\n1.000;A\n", err: "could be thousands"},
		{name: "thousands of seconds", in: "Seconds,Name\n\"1,500\",A\n", err: "could be thousands"},
		{name: "thousands are no fraction", in: "Start;Name\n1.500;A\n", err: "could be seconds or frames"},
		{name: "part of a frame", opt: at25, in: "Frame,Name\n1.5,A\n", err: "not a whole number of frames"},
		{name: "frames or hundredths", opt: at25, in: "Timecode,Name\n00:00:01.12,A\n",
			want: events("37..37 A"), notes: "assumed"},
		{name: "past 64 bits", opt: at25, in: "Frame,Name\n99999999999999999999,A\n", err: "does not fit in 64 bits"},
		{name: "sum past 64 bits", opt: at25, in: "Frame,Duration\n9223372036854775807,1\n",
			err: "does not fit in 64 bits"},

		{name: "named", opt: named(Columns{Start: "beginn", Duration: "Dauer:frames", Name: "3"}),
			in:     "Liste\nBeginn,Dauer,Titel,End\n00:00:01:00,5,A,x\n00:00:02:00,5,B,\n",
			forced: true, want: events("25..30 A +End=x", "50..55 B")},
		{name: "minutes", opt: named(Columns{Duration: "2"}), in: "Start (frames),Duration (minutes),Name\n100,2,A\n",
			err: "is in minutes, which is not read"},
		{name: "minutes in a second column", opt: named(Columns{Duration: "2"}),
			in: "Start (min),Duration (min),Name\n1:30,2.5,A\n", err: `"Duration (min)" is in min`},
		{name: "minutes and seconds", opt: named(Columns{Duration: "2"}),
			in: "Start,Duration (min),Name\n0:04,2:30,A\n", want: events("100..3850 A")},
		{name: "a unit overrules the heading", opt: named(Columns{End: "2:frames"}),
			in: "Start,End (samples),Name\n0,100,A\n", want: events("0..100 A")},
		{name: "frames without hours", opt: named(Columns{Start: "1"}), in: "Start (mm:ss:ff),Name\n01:30:12,A\n",
			want: events("2262..2262 A")},
		{name: "hours without seconds", opt: named(Columns{End: "2"}), in: "Start,End (HH:MM),Name\n0:00,01:30,A\n",
			err: "is in HH:MM"},
		{name: "a whole timecode", opt: named(Columns{Start: "1"}), in: "Beginn (hh:mm:ss:ff),Name\n00:00:01:12,A\n",
			want: events("37..37 A")},
		{name: "no headings", opt: named(Columns{Start: "2", Name: "1"}), in: "A,00:00:01:00,x\nB,00:00:02:00,\n",
			want: events("25..25 A +Column 3=x", "50..50 B")},
		{name: "unknown headings", opt: at25, forced: true, in: "Bild,Titel\n25,A\n",
			err: `list:1: no heading says where markers start (this row has "Bild", "Titel"); give that column the heading Start, or name it with option StartColumn`},
		{name: "no such column", opt: named(Columns{Name: "Titel"}), in: "Start,Name\n00:00:01:00,A\n",
			err: `no column "Titel"; give option NameColumn one of "Start", "Name"`},
		{name: "no such start", opt: named(Columns{Start: "Beginn"}), in: "Start,Name\n00:00:01:00,A\n",
			err: `no column "Beginn"; give option StartColumn`},
		{name: "two starts", opt: at25, in: "Start,start,Name\n00:00:01:00,00:00:02:00,A\n",
			err: "columns 1 and 2 are both headed"},
		{name: "columns of a cue list", format: WebVTT, opt: named(Columns{Name: "1"}), in: "WEBVTT\n",
			err: "has no columns"},

		{name: "typing slip", opt: at25, in: "Start,End,Name\n00:00:01:0O,,A\n",
			err: `list:2: column "Start": "00:00:01:0O" is not a time; write`},
		{name: "line after a long cell", opt: at25, in: "Start,Name\n00:00:01:00,\"a\nb\"\n\n00:00:01:25,B\n",
			err: "list:5: column \"Start\": timecode 00:00:01:25: frames run from 0 to 24"},
		{name: "no start", opt: at25, in: "Start,End,Name\n00:00:01:00,,A\n,00:00:02:00,B\n",
			err: `list:3: column "Start" is empty`},
		{name: "backwards", opt: at25, in: "Start,End,Name\n00:00:02:00,00:00:01:00,A\n",
			err: "list:2: the marker ends before it starts"},
		{name: "backwards within a frame", opt: at25, in: "Start,End,Name\n1.002s,1.001s,A\n",
			err: "ends before it starts"},
		{name: "unquoted comma", opt: at25, in: "Start,Name,Comment\n00:00:01:00,Wind, rain,x\n",
			err: "list:2: the row has 4 cells under 3 headings"},
		{name: "split drop-frame", opt: Options{Rate: fps2997}, in: "Start;Name\n00:00:01;05;\n",
			err: "put quotation marks around"},
		{name: "open quotation", opt: at25, in: "Start,Name\n00:00:01:00,A\n00:00:02:00,\"B\n00:00:03:00,C\n",
			err: "list:3: a quotation mark opens a cell"},
		{name: "stray quotations", opt: at25, in: "Start,Name\n00:00:01:00,\"B\n00:00:03:00,\"C\" D\n",
			want: events(`25..25 "B`, `75..75 "C" D`)},
		{name: "too wide", opt: at25, in: "Start,Name\n00:00:01:00,A\n" + strings.Repeat(",", maxColumns),
			err: "limit of 16384 columns"},
		{name: "too heavy", opt: at25,
			in: "Frame,Name," + strings.Repeat("x", 1<<20) + "\n" + strings.Repeat("1,A,b\n", 600), forced: true,
			err: "limit of 512 MiB"},
		{name: "empty", forced: true, err: "the file is empty"},
		{name: "workbook", in: "PK\x03\x04\x00\x00xl/workbook.xml", forced: true, err: "this is not text"},
	})
}

// Every text format gives the same events however the file was saved.
func TestSavedOtherwise(t *testing.T) {
	doc := document(fps25, event("25", "50", Marker{Name: "Größe"}), event("75", "100", Marker{Name: "Two"}))
	encodeAs := func(e encoding.Encoding) func(string) string {
		return func(s string) string { return testkit.Must(e.NewEncoder().String(s)) }
	}
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return encodeAs(unicode.UTF16(order, bom))
	}
	replace := func(old, with string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, old, with) }
	}
	variants := map[string]func(string) string{
		"mark":      func(s string) string { return "\ufeff" + s },
		"UTF-16":    utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":  utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"1252":      encodeAs(charmap.Windows1252),
		"CRLF":      replace("\n", "\r\n"),
		"CR":        replace("\n", "\r"),
		"spaced":    func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", "\n\n") },
		"no ending": strings.TrimSpace,
	}
	for _, format := range writable {
		clean, _ := write(t, doc, format, at25)
		if format == Premiere {
			clean, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().String(clean)
		}
		clean = unixLines(strings.TrimPrefix(clean, "\ufeff"))
		d, _ := read(t, inMemory(clean), format, at25)
		want := describe(t, d)
		check := func(name, in string) {
			t.Run(string(format)+"/"+name, func(t *testing.T) {
				d, _ := read(t, inMemory(in), format, at25)
				if !slices.Equal(describe(t, d), want) {
					t.Errorf("got %q, want %q", describe(t, d), want)
				}
			})
		}
		for name, vary := range variants {
			check(name, vary(clean))
		}
		if !slices.Contains([]Format{OTIO, WebVTT, FFMetadata}, format) {
			check("title", "Episode 1, notes\n\n"+clean)
		}
		if slices.Contains([]Format{CSV, Avid, Premiere}, format) {
			check("semicolons", strings.NewReplacer(",", ";", "\t", ";").Replace(clean))
		}
		if format != Avid {
			head, rest, _ := strings.Cut(clean, "\n")
			check("upper case", strings.ToUpper(head)+"\n"+rest)
		}
	}
}

func TestImages(t *testing.T) {
	opt := at25
	opt.Dir = fstest.MapFS{"stills/a.png": {Data: []byte("PNG")}, "b.JPG": {}, "c.j2k": {}, "dir.png/x": {}}
	list := func(cell string) string { return "Start,Name,Image\n00:00:01:00,A," + cell + "\n" }
	runReads(t, CSV, []readCase{
		{name: "path", opt: opt, in: list(`.\stills\a.png`), want: events("25..25 A image=stills/a.png")},
		{name: "any column", opt: opt, in: "Start,Name,Source,Grab\n00:00:01:00,A,gone.dpx,b.JPG\n",
			want: events("25..25 A image=b.JPG +Source=gone.dpx")},
		{name: "words", opt: opt, in: list("too dark"), want: events("25..25 A +Image=too dark")},
		{name: "codestream", opt: opt, in: list("c.j2k"), want: events("25..25 A image=c.j2k")},
		{name: "address", opt: opt, in: list("https://example.com/a.png"),
			want: events("25..25 A +Image=https://example.com/a.png"), notes: "image-not-attached"},
		{name: "no folder", opt: at25, in: list("b.JPG"),
			want: events("25..25 A +Image=b.JPG"), notes: "image-not-attached"},
		{name: "missing", opt: opt, in: list("c.png"),
			err: `list:2: column "Image": the image "c.png" is not in the list's folder`},
		{name: "folder", opt: opt, in: list("dir.png"), err: "not a regular file"},
		{name: "above", opt: opt, in: list("stills/../../a.png"), err: "not named from the list's own folder"},
		{name: "absolute", opt: opt, in: list("/a.png"), err: "not named from the list's own folder"},
		{name: "drive", opt: opt, in: list(`C:\a.png`), err: "not named from the list's own folder"},
	})

	doc, _ := read(t, inMemory(list("stills/a.png")+"00:00:02:00,B,./stills/a.png\n"), CSV, opt)
	if len(doc.Resources) != 1 || doc.Resources[0].ID != "stills/a.png" || doc.Resources[0].Size != 3 {
		t.Fatalf("resources %+v", doc.Resources)
	}
	r, err := doc.Resources[0].Open()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if data, _ := io.ReadAll(r); string(data) != "PNG" {
		t.Errorf("the resource holds %q", data)
	}
}

func openRoot(t *testing.T, dir string) *os.Root {
	t.Helper()
	root, err := os.OpenRoot(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { root.Close() })
	return root
}

func TestImageLinkedFromOutside(t *testing.T) {
	dir, outside := t.TempDir(), filepath.Join(t.TempDir(), "a.png")
	if err := os.WriteFile(outside, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(outside, filepath.Join(dir, "a.png")); err != nil {
		t.Skip(err)
	}
	_, err := Read(inMemory("Time,Image\n0:01,a.png\n"), CSV, Options{Dir: openRoot(t, dir).FS()}, imf.Env{})
	if err == nil || !strings.Contains(err.Error(), "cannot be read from the list's folder") {
		t.Errorf("got %v", err)
	}
}

func TestSampleChapters(t *testing.T) {
	opt := composition(fps25, "10:00:00:00", 3)
	opt.Dir = openRoot(t, testkit.Repo("samples")).FS()
	doc, found := read(t, testkit.Source(t, testkit.Repo("samples", "chapters.csv")), CSV, opt)
	const second = "250..1500 Dusk comment=The lamp is lit image=stills/dusk.png"
	got := describe(t, doc)
	if len(*found) > 0 || len(doc.Resources) != 3 || got[1] != second {
		t.Errorf("got %q, %d resources, notes %v", got, len(doc.Resources), *found)
	}
}
