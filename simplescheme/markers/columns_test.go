package markers

import (
	"slices"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

// sheetOf joins lines, in which @5 is the timecode of second 5.
func sheetOf(lines ...string) string {
	text := strings.Join(lines, "\n") + "\n"
	return pattern(`@(\d)`)().ReplaceAllString(text, "00:00:0${1}:00")
}

// A sheetCase is a sheet at 25 fps, and the events and notes that it gives.
type sheetCase struct {
	name, in string
	want     []string
	notes    string
}

func runSheets(t *testing.T, cases []sheetCase) {
	var reads []readCase
	for _, c := range cases {
		reads = append(reads, readCase{name: c.name, in: c.in, opt: at25, want: c.want, notes: c.notes})
	}
	runReads(t, CSV, reads)
}

const (
	columnsFound   = "columns-found"
	columnsGuessed = "columns-guessed"
)

func TestColumnsOfTimes(t *testing.T) {
	runSheets(t, []sheetCase{
		{"French", sheetOf("Début,Fin,Titre", "@1,@2,A", "@3,@4,B"), events("25..50 A", "75..100 B"), columnsFound},
		{"Japanese", sheetOf("担当,開始TC,終了TC,内容", "x,@1,@2,黒味"), events("25..50 黒味 +担当=x"), columnsFound},
		{"end first", sheetOf("Ende,Anfang,Titel", "@2,@1,A"), events("25..50 A"), columnsFound},
		{"duration", sheetOf("Таймкод;Описание;Длительность", "@1;A;@2"), events("25..75 A"), columnsFound},
		{"loose accents", sheetOf("Titre,De\u0301but,Dure\u0301e", "A,@1,@2"), events("25..75 A"), columnsFound},
		{"seconds", sheetOf("Inizio (s);Fine (s);Titolo", "1;2;A"), events("25..50 A"), columnsFound},
		{"seconds in German", sheetOf("Name;Position (Sekunden)", "A;1,52"), events("38..38 A"), ""},
		{"minutes and seconds", sheetOf("Name,Insert at", "A,1m 5s"), events("1625..1625 A"), columnsFound},
		{"a last frame", sheetOf("Start,End (last frame),Name", "@1,@2,A"), events("25..51 A"), columnsFound},
		{"the advertisements' length", sheetOf("Name,Cue Point,Pod Length", "A,@1,2:00"),
			events("25..25 A +Pod Length=2:00"), columnsFound},
		{"by their sum", sheetOf("Kezdet,Hossz,Vége,Megjegyzés", "@1,@5,@6,A"), events("25..150 A"), columnsFound},
		{"too small to be ends", sheetOf("a,b,c", "@5,@1,A"), events("125..150 A"), columnsGuessed},
		{"two pairs", sheetOf("a,b,c,d,e", "@1,@2,@7,@8,A"),
			events("25..50 A +c=00:00:07:00 +d=00:00:08:00"), columnsGuessed},
		{"source and master", sheetOf("TC source;TC master;Titre", "@1;@5;A"),
			events("125..125 A +TC source=00:00:01:00"), columnsFound},
		{"known end, other word", sheetOf("Timecode,To,Description", "@1,@2,A"), events("25..50 A"), columnsFound},
		{"a duration outranks EOM", sheetOf("SOM,EOM,Duration,Name", "@1,00:00:01:24,@1,A"),
			events("25..50 A +EOM=00:00:01:24"), ""},
		{"the programme's duration", sheetOf("Début,Durée programme,Titre", "@1,@9,A"),
			events("25..25 A +Durée programme=00:00:09:00"), columnsFound + " end-unused"},
		{"position in the picture", sheetOf("Position,Code temporel,Défaut", "haut,@1,A"),
			events("25..25 A +Position=haut"), columnsFound},
		{"time of day", sheetOf("Time,TC programme,Name", "14:32,@1,A"),
			events("21800..21800 A +TC programme=00:00:01:00"), columnsGuessed},
		{"cue out and in", sheetOf("Name,Cue Out,Cue In", "A,@1,@2"), events("25..50 A"), columnsFound},
		{"cue in and out", sheetOf("Name,Cue In,Cue Out", "A,@1,@2"), events("25..50 A"), ""},
		{"cue out alone", sheetOf("Name,Cue Out,Duration", "A,@1,@2"), events("25..75 A"), columnsFound},
		{"one column", sheetOf("Cue Point", "@1", "@2"), events("25..25 ", "50..50 "), columnsFound + " unnamed"},
		{"no headings", sheetOf("Notes on cut 3", "1,@1,@2,A", "2,@3,@4,B"),
			events("25..50 A +Column 1=1", "75..100 B +Column 1=2"), columnsFound},
	})
	runReads(t, CSV, []readCase{
		{name: "only ends", opt: at25, in: sheetOf("Fin,Titre", "@1,A"), err: "no heading says where markers start"},
		{name: "only sources", opt: at25, in: sheetOf("Source In,Source Out", "@1,@2"), err: "no heading says"},
		{name: "first row mistyped", opt: at25, in: sheetOf("00:00:0O:00,A", "@1,B", "@2,C"), err: "list:1:"},
		{name: "cut drop-frame", opt: at25, in: sheetOf("00:10:00;02;A", "00:20:00;02;B"), err: "inside the times"},
	})
}

func TestColumnOfNames(t *testing.T) {
	runSheets(t, []sheetCase{
		{"description", sheetOf("Error Code,In Time,Issue Description", "Tick,@1,A"),
			events("25..25 A +Error Code=Tick"), columnsFound},
		{"the film's title", sheetOf("Title,Timecode,Comment", "Dusk,@1,A", "Dusk,@2,B"),
			events("25..25 A +Title=Dusk", "50..50 B +Title=Dusk"), columnsFound},
		{"the same in Dutch", sheetOf("Titel;Tijdcode;Opmerking", "Dusk;@1;A", "Dusk;@2;B"),
			events("25..25 A +Titel=Dusk", "50..50 B +Titel=Dusk"), columnsFound},
		{"markers that share a name", sheetOf("Start,Name,Comment", "@1,Break,a", "@2,Break,b"),
			events("25..25 Break comment=a", "50..50 Break comment=b"), columnsFound},
		{"the same as we write it", sheetOf("Start,End,Name,Comment", "@1,,Break,a", "@2,,Break,b"),
			events("25..25 Break comment=a", "50..50 Break comment=b"), ""},
		{"the reviewer's name", sheetOf("Timecode,Name,Title,Notes", "@1,QC desk,A,a", "@2,QC desk,B,b"),
			events("25..25 A comment=a +Name=QC desk", "50..50 B comment=b +Name=QC desk"), columnsFound},
		{"a shared name and scenes", sheetOf("Timecode,Name,Scene", "@1,Break,Pier", "@2,Break,Lamp"),
			events("25..25 Break +Scene=Pier", "50..50 Break +Scene=Lamp"), ""},
		{"not a person", sheetOf("Start,Created By,Shot", "@1,someone,A", "@2,another,B"),
			events("25..25 A +Created By=someone", "50..50 B +Created By=another"), columnsFound},
	})
}

func TestRowsOfHeadings(t *testing.T) {
	runSheets(t, []sheetCase{
		{"merged", sheetOf("Timecode,,Issue", "In,Out,", "@1,@2,A"), events("25..50 A"), ""},
		{"merged in Swedish", sheetOf("Tidkod,,Fel", "Från,Till,", "@1,@2,A"), events("25..50 A"), columnsFound},
		{"source and record", sheetOf("Source,,Record,,Note", "In,Out,In,Out,", "@1,@2,@3,@4,A"),
			events("75..100 A +Source In=00:00:01:00 +Source Out=00:00:02:00"), ""},
		{"units", sheetOf("Start,End,Name", "(frames),(frames),", "1,2,A"), events("1..2 A"), ""},
		{"translated", sheetOf("TC In,TC Out,Name", "Début,Fin,Nom", "@1,@2,A"), events("25..50 A"), columnsFound},
		{"a title with a gap", sheetOf("Date,2024,,By,ed", "Event,In,Out,,", "A,@1,@2,,"), events("25..50 A"), ""},
		{"a title like headings", sheetOf("Title,Dusk,From,Lab", "In,Out,Issue,Type", "@1,@2,A,"),
			events("25..50 A"), ""},
		{"titles with times", sheetOf("Programme;Dusk", "Durée;@9", "Défaut;Code temporel", "A;@1"),
			events("25..25 A"), columnsFound},
		{"many titles", strings.Repeat("title,x\n", 49) + sheetOf("Start,Name", "@1,A"), events("25..25 A"), ""},
		{"sections", sheetOf("In,Out,Note", "@1,@2,A", "Track,In,Out,Note", "L,@3,@4,B", "In,Out,Note", "@5,@6,C"),
			events("25..50 A", "75..100 B +Track=L", "125..150 C"), ""},
	})
	runReads(t, CSV, []readCase{
		{name: "too many titles", in: strings.Repeat("title,x\n", 300) + sheetOf("Start,Name", "@1,A"),
			err: "limit of 50 filled rows; remove the rows"},
		{name: "one title too many", in: strings.Repeat("title,x\n", 50) + sheetOf("Start,Name", "@1,A"),
			err: "limit of 50 filled rows"},
		{name: "too many above other headings", in: strings.Repeat("note\n", 70) + sheetOf("Début;Titre", "@1;A"),
			err: "limit of 50 filled rows"},
		{name: "far too many above them", in: strings.Repeat("note\n", 300) + sheetOf("Début;Titre", "@1;A"),
			err: "limit of 50 filled rows"},
		{name: "too many above numbers", in: strings.Repeat("note\n", 70) + sheetOf("Frame,Name", "1,A"),
			err: "limit of 50 filled rows"},
		{name: "a unit that is not read", opt: at25, in: sheetOf("Start,Name", "hh:mm,", "01:30:12,A"),
			err: "is in hh:mm"},
		{name: "a section in other units", opt: at25, in: sheetOf("Frame,Name", "1,A", "Seconds,Name", "2,B"),
			err: "list:3: another table begins here"},
	})
}

func TestSeveralMarkersInARow(t *testing.T) {
	runSheets(t, []sheetCase{
		{"numbered", sheetOf("Title,Break 1,Break 2,Break 3", "Dusk,@1,@2,-"),
			events("25..25 Break 1 +Title=Dusk", "50..50 Break 2 +Title=Dusk"), columnsFound},
		{"pairs", sheetOf("Break 1 In,Break 1 Out,Break 2 In,Break 2 Out", "@1,@2,@3,@4"),
			events("25..50 Break 1", "75..100 Break 2"), ""},
		{"ordinals", sheetOf("First Break,Second Break", "@1,@2"),
			events("25..25 First Break", "50..50 Second Break"), columnsFound},
		{"letters", sheetOf("Break A,Break B", "@1,@2"), events("25..25 Break A", "50..50 Break B"), columnsFound},
		{"words", sheetOf("Break One,Break Two", "@1,@2"), events("25..25 Break One", "50..50 Break Two"),
			columnsFound},
		{"one heading", sheetOf("Episode,Breaks,", "7,@1,@2"),
			events("25..25 Breaks 1 +Episode=7", "50..50 Breaks 2 +Episode=7"), columnsFound},
		{"several programmes", sheetOf("Break 1,Break 2", "@1,@2", "@3,"),
			events("25..25 Break 1", "50..50 Break 2", "75..75 Break 1"), "assumed " + columnsFound},
		{"after the programme's start", sheetOf("SOM,Break 1,Break 2", "@0,@1,@2"),
			events("25..25 Break 1 +SOM=00:00:00:00", "50..50 Break 2 +SOM=00:00:00:00"), columnsFound},
		{"not breaks", sheetOf("TC 1,TC 2,Name", "@1,@2,A"), events("25..50 A"), columnsFound},
		{"in one cell", sheetOf("Timecode,Name", "@1 - @2,A", "@3,B", `"@4, @5",C`),
			events("25..50 A", "75..75 B", "100..100 C", "125..125 C"), ""},
	})
}

func TestRowsThatAreNotMarkers(t *testing.T) {
	runSheets(t, []sheetCase{
		{"throughout", sheetOf("In,Out,Name", "@1,@2,A", "Throughout,,B"),
			events("25..50 A", ".. B +In=Throughout"), "untimed"},
		{"throughout, first", sheetOf("Throughout,A", "@1,B", "@2,C"),
			events(".. A +Column 1=Throughout", "25..25 B", "50..50 C"), columnsFound + " untimed"},
		{"no time", sheetOf("In,Name", "@1,A", ",B"), events("25..25 A", ".. B"), "untimed"},
		{"to the end", sheetOf("In,Out,Name", "@1,End,A"), events("25.. A +Out=End"), "untimed"},
		{"a form", sheetOf("#,In,Name", "1,@1,A", "2,,", "Signed:,QC,ok"), events("25..25 A +#=1"), "skipped"},
	})
	runReads(t, CSV, []readCase{
		{name: "a time among words", opt: at25, in: sheetOf("In,Name", "@1,A", "about 1:30,B"), err: "is not a time"},
	})
}

func TestTotals(t *testing.T) {
	const ranges = "Name,In,Out\nA,@3,00:00:04:20\nB,@6,00:00:07:20"
	both := events("75..120 A", "150..195 B")
	runSheets(t, []sheetCase{
		{"of durations", sheetOf("Name,In,Out,Dur", "A,@1,@2,@1", ",,TOTAL,@1"), events("25..50 A"), "total"},
		{"of something", sheetOf("Name,In,Dur", "A,@1,@1", "Total music,,@1"), events("25..50 A"), "total"},
		{"the sum", sheetOf(ranges, "Total,00:00:03:15,"), both, "total"},
		{"the running time", sheetOf(ranges, "Running time,00:00:03:15,"), both, "total"},
		{"the span", sheetOf(ranges, "Total,@3,00:00:07:20"), both, "total"},
		{"a label that is no name", sheetOf(ranges, "Total duration,@9,"), both, "total"},
		{"of each section", sheetOf("Name,In,Out", "A,@2,@3", "Sum,@1,", "B,@5,@7", "Sum,@2,", "Total,@3,"),
			events("50..75 A", "125..175 B"), "total"},
		{"among numbers", sheetOf("Segment,In,Out", "1,@0,@2", "Total,@2,"), events("0..50 1"), "total"},
	})
}

func TestMarkersNamedLikeTotals(t *testing.T) {
	runSheets(t, []sheetCase{
		{"among points", sheetOf("Name,In", "A,@1", "Total,@5"), events("25..25 A", "125..125 Total"), ""},
		{"out of order", sheetOf("In,Name", "@5,A", "@1,Sum"), events("125..125 A", "25..25 Sum"), ""},
		{"after a number", sheetOf("Name,In", "12,@1", "Total,@5"), events("25..25 12", "125..125 Total"), ""},
		{"among ranges", sheetOf("In,Out,Name", "@4,@5,A", "@2,,Runtime", "@7,@8,B", "@9,,Total black"),
			events("100..125 A", "50..50 Runtime", "175..200 B", "225..225 Total black"), ""},
		{"with an end", sheetOf("Name,In,Out", "A,@3,@4", "Total,@1,@2", "Total loss of sound,@1,"),
			events("75..100 A", "25..50 Total", "25..25 Total loss of sound"), ""},
		{"next, and the sum", sheetOf("Name,In,Out", "A,@0,@2", "Sum,@2,"), events("0..50 A", "50..50 Sum"),
			"maybe-total"},
		{"in another hour", sheetOf("Name,In", "A,01:00:00:00", "Total,@2"),
			events("90000..90000 A", "50..50 Total"), "maybe-total"},
	})
}

func TestQuotationMarks(t *testing.T) {
	const edl = "012  A1 V C @1 @2 @3 @4\n* LOC: @3 RED x"
	const avid = "ed\t@3\tV1\tred\tx\t1"
	const table = "Start\tEnd\tName\n@1\t@2\tx\n@3\t@4\ty"
	inCell := func(text string) string { return " comment=see\n" + strings.TrimSpace(sheetOf(text)) }
	runSheets(t, []sheetCase{
		{"dittos", sheetOf("In,Name,Type", "@1,A,x", `@2,B,"`, `@3,C,"`, `",D,y`),
			events("25..25 A kind=x", "50..50 B kind=x", "75..75 C kind=x", "75..75 D kind=y"), ""},
		{"dittos side by side", sheetOf("In,Name,Type", "@1,A,x", `@2,","`),
			events("25..25 A kind=x", "50..50 A kind=x"), ""},
		{"a ditto and inches", sheetOf("In,Name", "@1,A", `@2,"`, `@3,12"`),
			events("25..25 A", "50..50 A", `75..75 12"`), ""},
		{"a quoted comma", sheetOf("In,Name,Type", `@1,",",x`), events("25..25 , kind=x"), ""},
		{"whole rows", sheetOf("Name,In", `"We sail,@1`, `or not",@2`),
			events(`25..25 "We sail`, `50..50 or not"`), "quotation-mark"},
		{"either", sheetOf("In,Name", `@1,"We sail`, `@2,or not"`),
			events("25..25 We sail\n00:00:02:00,or not"), "quotation-mark"},
		{"lines in a cell", sheetOf("In,Name,Out,Dur", `@1,"a`, `b",@2,@1`), events("25..50 a\nb"), ""},
		{"an EDL in a cell", sheetOf("In,Name,Comment", `@1,A,"see`, edl+`"`), events("25..25 A" + inCell(edl)), ""},
		{"an Avid marker in a cell", sheetOf("In,Name,Comment", `@1,A,"see`, avid+`"`),
			events("25..25 A" + inCell(avid)), ""},
		{"a table in a cell", sheetOf("Début,Titre,Commentaire", `@1,A,"see`, table+`"`),
			events("25..25 A" + inCell(table)), columnsFound},
	})
}

func TestPlainLines(t *testing.T) {
	runSheets(t, []sheetCase{
		{"chapters", sheetOf("0:00 Dusk, then night", "1:30 Lamp"), events("0..0 Dusk, then night", "2250..2250 Lamp"),
			""},
		{"time last", sheetOf("1. Dusk - 0:00", "2. Lamp (1:30)"), events("0..0 Dusk", "2250..2250 Lamp"), ""},
		{"a mail", sheetOf("Notes:", "- @1 trim", "- @2 - @3 too loud"), events("25..25 trim", "50..75 too loud"), ""},
		{"decimal commas", sheetOf("00:00:01,200 A", "00:00:02,000 B"), events("30..30 A", "50..50 B"), ""},
		{"saved by a spreadsheet", sheetOf(`"0:00 A, b"`, "0:01 C"), events("0..0 A, b", "25..25 C"), ""},
	})
}

func TestRowsGivenAsCells(t *testing.T) {
	env, found := testkit.Env("")
	l := newList(inMemory(""), at25, env)
	err := l.readRows([]numberedRow{
		{1, []string{"Rapport"}},
		{3, []string{"Début", "Fin", "Titre"}},
		{4, []string{"00:00:01:00", "00:00:02:00", `"a", b`}},
		{9, []string{"Total"}},
	})
	if err != nil {
		t.Fatal(err)
	}
	doc, err := l.document()
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(t, doc); !slices.Equal(got, events(`25..50 "a", b`)) || codes(found) != columnsFound+" total" {
		t.Errorf("got %q and %v", got, *found)
	}
}
